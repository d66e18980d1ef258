/* What is left of a run once its machine has gone. */
#ifndef EMU_SCENARIO_RESULT_H
#define EMU_SCENARIO_RESULT_H

#include "emu/machine/machine.h"

#define FAILURE_LIMIT 20

typedef struct {
    char **items;
    size_t count;
} string_list;

struct vp_result {
    char *name, *file;
    vp_verdict verdict;
    char *failures[FAILURE_LIMIT + 1];
    size_t failure_count;
    string_list warnings;
    struct golden_use *goldens; /* held until the updates are written */
    string_list updates;        /* the golden pictures that were written */
    char *html;                 /* its part of the page, or NULL */
};

typedef struct {
    vp_result *const *results;
    size_t count;
} result_list;

/* NULL if memory is short. */
vp_result *result_create(const char *name, const char *file);
void result_fail(vp_result *r, vp_verdict verdict, const char *message);
/* Adds a copy, unless it is there already. False if memory is short. */
bool string_list_add(string_list *list, const char *item);
void string_list_free(string_list *list);
/* Adds the machine's errors and warnings, unless their rules are excused. */
void result_add_diagnostics(vp_result *r, const vp_machine *m, bool strict, rule_set excused);
/* Takes the run's part of the page, if it was recorded. False if memory is short. */
bool result_close(vp_result *r, const vp_machine *m);

#endif
