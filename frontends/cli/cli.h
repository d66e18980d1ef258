/* The `vpanel` command line. It uses nothing but the public API. */
#ifndef FRONTENDS_CLI_CLI_H
#define FRONTENDS_CLI_CLI_H

#include <stdio.h>

#include "emu/vpanel.h"

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

#define NS_PER_MS 1e6
#define NS_PER_S 1e9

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
    OPT_SCREENSHOT,
    OPT_SIZE,
    OPT_SCALE,
    OPT_WORDS,
    OPT_VPT,
    OPT_PANEL,
    OPT_BUS,
    OPT_MAP,
    OPT_SAMPLE_RATE,
    OPT_TEMPERATURE,
    OPT_STATE,
    OPT_ALLOW,
    OPT_STRICT,
    OPT_NOTES,
    OPT_COLOR,
    OPT_HELP,
    OPT_COUNT
} option_id;

#define OPTION(id) (UINT64_C(1) << (id))
#define ALLOW_LIMIT 64
#define BREAK_LIMIT 32

typedef struct {
    const char *operand; /* the first of: */
    char **operands;
    size_t operand_count;
    const char *value[OPT_COUNT]; /* NULL if absent, "" for a flag that is present */
    const char *allowed[ALLOW_LIMIT];
    size_t allowed_count;
    const char *breaks[BREAK_LIMIT];
    size_t break_count;
    bool lists; /* the command prints as it reads */
} arguments;

typedef struct {
    const char *name;
    const char *operand; /* what it takes, ending in "..." if several; or NULL */
    const char *summary;
    const char *examples;
    uint64_t options;
    int (*run)(const arguments *args);
} subcommand;

/* options.c */
bool parse_arguments(const subcommand *sub, int count, char **words, arguments *args);
void print_options(uint64_t options);
const char *option_name(size_t index);

/* terminal.c */

typedef enum { PLAIN, BOLD, DIM, RED, YELLOW, CYAN, GREEN, STYLE_COUNT } style;

typedef struct {
    FILE *file;
    bool colour;
} terminal;

terminal terminal_for(FILE *file, const arguments *args);
__attribute__((format(printf, 3, 4))) void put(terminal t, style look, const char *format, ...);
/* Prints users' text with its control characters masked. */
void put_user_text(terminal t, style look, const char *text);
void print_wrapped(const char *text);
/* Prints "vpanel: error: ..." and returns EXIT_BAD_INPUT. */
__attribute__((format(printf, 1, 2))) int complain(const char *format, ...);

/* diagnostics.c: prints them and the summary, and returns the exit status that they call for. */
int print_diagnostics(vp_machine *machine, const arguments *args);

/* play.c */
int run_replay(const arguments *args);
int run_decode(const arguments *args);

/* Either may be NULL. */
bool same_file(const char *a, const char *b);

/* launch.c */
bool path_beside_program(const char *name, char *path, size_t size);
int run_view(const arguments *args);

/* run.c */
int run_scenarios(const arguments *args);

/* find.c */
typedef struct {
    char *path;
    bool named; /* by the user, and not found in a folder */
    vp_scenario *scenario;
    char *fault;
} found_file;

typedef struct {
    found_file *files;
    size_t count;
} file_list;

bool find_scenarios(const arguments *args, file_list *list);

/* pool.c */
#define THREAD_LIMIT 256

typedef struct {
    size_t count;
    void (*work)(void *context, size_t index);
    void (*report)(void *context, size_t index); /* one at a time */
    void *context;
} job_list;

bool run_jobs(const job_list *jobs, size_t threads);

/* words.c */
int print_words(vp_trace *trace, const arguments *args);

/* commentary.c: what is said on standard error while an input is read. */
typedef struct {
    terminal out;
    const vp_trace *trace;
    bool live; /* it is a terminal */
    bool bar_shown;
    size_t remarks;
    double started_s, drawn_s;
} commentary;

commentary commentary_start(const vp_trace *trace, const arguments *args);
/* Prints new remarks, and progress if the input is taking long. */
void commentary_update(commentary *c);
void commentary_end(commentary *c);

/* listing.c */
typedef struct {
    terminal out;
    bool several_chips;
    bool headed;
} listing;

void list_event(void *context, const vp_event *event);

/* catalogue.c */
int run_panels(const arguments *args);
int run_rules(const arguments *args);
int run_explain(const arguments *args);

#endif
