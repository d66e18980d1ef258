/* The `vpanel` command line. It uses nothing but the public API. */
#ifndef FRONTENDS_CLI_CLI_H
#define FRONTENDS_CLI_CLI_H

#include "frontends/host/terminal.h"

/* play.c */
int run_replay(const arguments *args);
int run_decode(const arguments *args);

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
