/* A file, played to its end: what happened in it, and a history to go back in. */
#ifndef FRONTENDS_SDL_MODEL_RECORDING_H
#define FRONTENDS_SDL_MODEL_RECORDING_H

#include "frontends/sdl/model/basics.h"

#define EVENT_LIMIT 2000000

typedef struct {
    uint64_t ns, end_ns;
    size_t order; /* in which it was heard */
    const char *file;
    uint64_t line;
    const char *name;
    char *text;
    uint64_t count;       /* of bytes */
    const uint8_t *bytes; /* the first of them */
    size_t kept;
    int32_t code;  /* -1 unless it is a command */
    uint8_t chips; /* a bit for each */
    bool is_command;
} event;

/* A diagnostic, or else an expectation. */
typedef struct {
    const char *name;
    uint64_t time_ns;
    const char *file;
    uint64_t line;
    vp_severity severity;
    size_t order;
    const vp_diagnostic *diagnostic;
    const vp_expectation *expectation;
} finding;

typedef struct {
    char *path;
    const char *name; /* of a scenario's run, or NULL */
    vp_scenario *scenario;
    vp_result *result;
    vp_machine *machine;
    vp_panel panel;
    vp_past *past, *scout; /* one for the present instant, and one to look elsewhere */
    uint64_t start_ns, end_ns;
    event *events;
    size_t event_count, event_room, longest_name;
    bool overflowed;
    uint64_t last_line; /* the greatest number of one */
    vp_diagnostic **diagnostics;
    finding *findings;
    uint32_t most_current_na;
    size_t finding_count, moment_count;
} recording;

/*
 * A file that ends in .yaml or .yml is a scenario. One that runs programs must be the operand of
 * the options. NULL on failure.
 */
recording *recording_load(const char *path, const arguments *options, vp_error *error);
void recording_free(recording *r);

/* How many events, or moments, have come by that instant. */
size_t events_until(const recording *r, uint64_t ns);
size_t moments_until(const recording *r, uint64_t ns);
/* The last command by that instant to any of those chips, or NULL. */
const event *command_until(const recording *r, uint64_t ns, unsigned chips);

/* findings.c */
bool findings_gather(recording *r);
bool finding_has_passed(const finding *f);
/* The first failed expectation or error of a run that fails, or NOTHING. */
size_t first_failure(const recording *r);

#endif
