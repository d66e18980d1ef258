/* What is left of a run once its machine has gone, as the writers of results read it. */
#ifndef EMU_WRITE_RESULT_H
#define EMU_WRITE_RESULT_H

#include "emu/vpanel.h"

#define FAILURE_LIMIT 20

typedef struct {
    char **items;
    size_t count;
} string_list;

enum { OUTCOME_FILE, OUTCOME_FAILURE, OUTCOME_TEXTS };

/* An expectation, and what it points to. */
typedef struct {
    vp_expectation view;
    char *texts[OUTCOME_TEXTS];
    uint8_t *pictures[2];
} outcome;

struct vp_result {
    char *name, *file;
    vp_verdict verdict;
    uint64_t panel_ns;
    char *failures[FAILURE_LIMIT + 1];
    size_t failure_count;
    string_list warnings;
    struct golden_use *goldens; /* held until the updates are written */
    string_list updates;        /* the golden pictures that were written */
    char *html;                 /* its part of the page, or NULL */
    char *output;               /* of its firmware, or NULL */
    outcome *outcomes;
    size_t outcome_count;
};

typedef struct {
    vp_result *const *results;
    size_t count;
} result_list;

#endif
