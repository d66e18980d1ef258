/*
 * What the page's worker calls. There is one run at a time. Results are JSON, and are valid until
 * the next call. Times are doubles, which hold every nanosecond of 104 days.
 */
#ifndef FRONTENDS_WEB_WEB_H
#define FRONTENDS_WEB_WEB_H

#include <jansson.h>

#include "emu/vpanel.h"

#define LISTED_COMMANDS 10000

typedef struct {
    vp_trace *trace;
    vp_machine *machine;
    vp_past *past; /* NULL if there is no history, or it did not fit */
    vp_error error;
    json_t *commands, *remarks;
    uint64_t command_count;
    uint8_t *rgb;
} web_run;

extern web_run the_run;

/* run.c. `options` is a JSON object, with the names of the program's options and "history". */
bool web_open(const char *path, const char *options);
/* Plays so many steps. Returns the share that is done, 2 at the end, or -1 on failure. */
double web_step(uint32_t count);
const uint8_t *web_picture(double ns);
bool web_write_report(const char *path);
/* Plays the input again, and writes it as a trace. */
bool web_write_trace(const char *input, const char *options, const char *path);

/* describe.c */
const char *web_panels(void);
/* The message of the last failure, and the modules that it names. */
const char *web_failure(void);
const char *web_result(void);
/* BUSY, and the waveform or the gamma curve, at the instant of the last picture. */
const char *web_instant(double ns);

vp_machine *machine_at(double ns);
/* Bytes that are not UTF-8 become question marks. NULL gives "". */
json_t *json_text(const char *words);

#endif
