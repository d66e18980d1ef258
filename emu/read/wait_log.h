/* The waits that a report lists. A long run's older ones are kept in a temporary file. */
#ifndef EMU_READ_WAIT_LOG_H
#define EMU_READ_WAIT_LOG_H

#include <stdio.h>

#include "emu/vpanel.h"

typedef struct {
    const char *label; /* may be NULL */
    uint64_t start_ns, ns;
    bool timed_out;
} wait_record;

/* Starts zeroed. */
typedef struct {
    FILE *older; /* NULL while all are in memory */
    uint8_t *recent;
    size_t size, capacity; /* of `recent`, in bytes */
    bool lost;             /* memory ran out */
} wait_log;

typedef bool wait_visitor(void *context, const wait_record *wait);

/* The label is copied. */
void wait_log_add(wait_log *log, wait_record wait);
/* Fails, naming `path` as what they were for, if any was lost. */
bool wait_log_check(const wait_log *log, const char *path, vp_error *error);
/* After waits_check: each in its order, until the visitor or a read fails. */
bool wait_log_visit(const wait_log *log, wait_visitor *visit, void *context);
void waits_free(wait_log *log);

#endif
