/* What all the programs share: options, messages and outputs. It uses nothing but the public API.
 */
#ifndef FRONTENDS_HOST_COMMON_H
#define FRONTENDS_HOST_COMMON_H

#include <stdio.h>

#include "emu/vpanel.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#ifndef NS_PER_S /* tests have these from the core, as integers */
#define NS_PER_MS 1e6
#define NS_PER_S 1e9
#endif

enum { EXIT_CLEAN, EXIT_FAULTS, EXIT_BAD_INPUT };

typedef enum {
    OPT_PNG,
    OPT_SNAPS,
    OPT_REPORT,
    OPT_VCD,
    OPT_ANIMATE,
    OPT_HTML,
    OPT_JUNIT,
    OPT_OUT,
    OPT_UPDATE,
    OPT_JOBS,
    OPT_FILTER,
    OPT_SHARD,
    OPT_AT,
    OPT_BREAK,
    OPT_LAYER,
    OPT_PROBE,
    OPT_BESIDE,
    OPT_SCREENSHOT,
    OPT_SIZE,
    OPT_SCALE,
    OPT_RECORD,
    OPT_WINDOW,
    OPT_PINS,
    OPT_BOARD,
    OPT_LIBRARIES,
    OPT_INTERPRETER,
    OPT_MCU,
    OPT_CLOCK,
    OPT_FOR,
    OPT_WORDS,
    OPT_VPT,
    OPT_PANEL,
    OPT_BUS,
    OPT_LOG,
    OPT_MAP,
    OPT_SAMPLE_RATE,
    OPT_TEMPERATURE,
    OPT_STATE,
    OPT_ALLOW,
    OPT_STRICT,
    OPT_NOTES,
    OPT_COLOR,
    OPT_HELP,
    OPT_SCENARIO,
    OPT_COUNT
} option_id;

#define OPTION(id) (UINT64_C(1) << (id))
#define REPEAT_LIMIT 64

/* The values of an option that may be repeated. */
typedef struct {
    const char *items[REPEAT_LIMIT];
    size_t count;
} value_list;

typedef struct {
    const char *operand; /* the first of: */
    char **operands;
    size_t operand_count;
    const char *value[OPT_COUNT]; /* NULL if absent, "" for a flag that is present */
    value_list allowed, breaks, libraries;
    const char *firmware; /* stands for the place of a diagnostic that has none */
    bool lists;           /* the command prints as it reads */
} arguments;

typedef struct {
    const char *name;
    const char *operand; /* what it takes, with "..." if several and in [] if optional; or NULL */
    const char *summary;
    const char *examples;
    uint64_t options;
    int (*run)(const arguments *args);
    const char *program; /* instead: one beside vpanel that takes all the words */
} subcommand;

#define INPUT_OPTIONS                                                                              \
    (OPTION(OPT_PANEL) | OPTION(OPT_LOG) | OPTION(OPT_MAP) | OPTION(OPT_SAMPLE_RATE) |             \
     OPTION(OPT_BUS) | OPTION(OPT_TEMPERATURE) | OPTION(OPT_STATE) | OPTION(OPT_ALLOW))
#define OUTPUT_OPTIONS                                                                             \
    (OPTION(OPT_PNG) | OPTION(OPT_REPORT) | OPTION(OPT_VCD) | OPTION(OPT_ANIMATE) |                \
     OPTION(OPT_HTML))

/* options.c */
extern const char option_exit_statuses[];
void option_print_help(const char *command, const subcommand *sub);
bool option_parse_all(const subcommand *sub, int count, char **words, arguments *args);
const char *option_name(size_t index);

/* terminal.c: prints "vpanel: error: ..." and returns EXIT_BAD_INPUT. */
__attribute__((format(printf, 1, 2))) int terminal_complain(const char *format, ...);

/* diagnostics.c: prints them and the summary, and returns the exit status that they call for. */
int host_print_diagnostics(vp_machine *machine, const arguments *args);

/* setup.c */

/* Puts the name before the message, and returns false. */
bool option_blame(const char *name, vp_error *error);
/* True if --filter is absent, or is part of the name in any letter case. */
bool option_matches_filter(const arguments *args, const char *name);
/* --bus, --map and --sample-rate. */
bool setup_prepare_trace(vp_trace *trace, const arguments *args, vp_error *error);
/* That of --panel, or else the trace's own. */
vp_machine *setup_open_machine(const vp_trace *trace, const arguments *args, vp_error *error);
/* --allow and --state. A state file that will be written need not exist yet. */
bool setup_prepare_machine(vp_machine *machine, const arguments *args, bool keep_state,
                           vp_error *error);
/* --temperature, and what the outputs need. */
bool setup_start_machine(vp_machine *machine, const arguments *args, vp_error *error);

/* outputs.c. After a false return, the message is empty if it has been printed already. */

/* Call before any file is opened. A limit on file size, and perhaps a closed pipe, then fail the
 * write instead of ending the program. */
void output_guard(bool pipes_too);
/* False, after complaining, if a write to standard output has just failed. */
bool output_check_listing(void);

typedef struct {
    bool keeps_state;
    void (*finish)(vp_machine *machine, void *context); /* in place of vp_finish, if it is set */
    void *context;
} run_end;

/* Ends the run, and writes the outputs. */
bool output_finish_machine(vp_machine *machine, const arguments *args, run_end end,
                           vp_error *error);
bool path_beside_program(const char *name, char *path, size_t size);

/* overwrite.c */

/*
 * False, after complaining, if an output would replace another, or `input`, which may be NULL, or
 * any scenario, trace or capture.
 */
bool output_check_paths(const arguments *args, const char *input);
/* Either may be NULL. */
bool path_same_file(const char *a, const char *b);

#endif
