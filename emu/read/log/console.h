/*
 * The lines of a trace, as they come out of a serial console or another program's log: with times
 * and tags before them, other output around them, and perhaps in other words than ours.
 */
#ifndef EMU_READ_LOG_CONSOLE_H
#define EMU_READ_LOG_CONSOLE_H

#include "core/clock.h"
#include "emu/read/remarks.h"
#include "emu/text/lines.h"

#define PREFIX_LIMIT_BYTES 256

/* The letters of what comes before an action, which tell one writer's lines from another's. */
typedef struct {
    char letters[PREFIX_LIMIT_BYTES];
} log_tag;

typedef struct {
    line_reader *lines;
    bool allows_others; /* the caller may set it */
    remark_list remarks;

    /* Of the line that was last given. */
    char *text;       /* as a trace has it; the caller may change it */
    bool is_doubtful; /* it starts as an action does, and may be other output all the same */
    uint64_t time_ns, tick_ns; /* TIME_NEVER if it has none; and the least step that shows */

    bool is_stray;   /* the last failure was other output, which `allows_others` would pass over */
    bool is_foreign; /* the traffic is in another's words, which have no waits */
    bool has_delays;

    /* The rest is the reader's own. */
    bool has_begun, has_prefix, has_colours, had_noise, is_c, is_in_comment;
    log_tag tag;
    const char *more_calls;
    uint64_t others, first_other;
    vp_error first_refusal;
    char *buffer;
    size_t capacity;
} console_log;

/* console.c. The log starts zeroed. */
void console_open(console_log *l, line_reader *lines);
void console_close(console_log *l);
/* Reads on to the next line that says something. */
line_result console_next(console_log *l, vp_error *error);
/* Counts the last line as other output after all. */
void console_pass_over(console_log *l);
/* True if the text has a line that can only be a command or a panel. */
bool console_has_traffic(const char *head);

/* actions.c */

typedef enum {
    FITS_NOT,
    FITS_ROUGHLY, /* it may be damaged, or be words of another kind */
    FITS_WELL,
} fit;

typedef struct {
    const char *keyword; /* ours; NULL if the word is none */
    const char *arguments;
    fit fit;
    bool is_foreign, is_misspelt;
} found_action;

/* Takes the text to start with an action, or with a slip of the hand for one. */
found_action action_at(const char *at);
/* "unknown action ...", for the word that starts there. */
void action_refuse(const char *at, vp_error *error);

/* prefix.c */

/* True if it has taken some out. */
bool prefix_strip_colours(char *line);
/* True if what comes before `at` has the shape of times, levels and tags. */
bool prefix_ends_at(const char *line, const char *at);
log_tag prefix_tag(const char *line, const char *end);
/* TIME_NEVER if it has none whose unit is known. */
uint64_t prefix_time_ns(const char *line, const char *end, uint64_t *tick_ns);

/* c_calls.c */

#define CALL_LINE_BYTES 64

typedef enum { CALL_NONE, CALL_READ, CALL_UNCLEAR } call_result;

/* "SendCommand(0x06);" gives "cmd 6". It then moves `at` past the call. */
call_result call_take(const char **at, char line[CALL_LINE_BYTES]);
/* Skips blanks, braces, semicolons and comments. */
const char *call_skip_filler(const char *at, bool *is_in_comment);
/* A loop or a choice, whose effect the text does not show. */
bool call_is_control(const char *at);

#endif
