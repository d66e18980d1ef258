/* The waits that a report lists. A long run's older ones are kept in a temporary file. */
#ifndef EMU_READ_WAIT_LOG_H
#define EMU_READ_WAIT_LOG_H

#include <stdio.h>

#include "emu/machine/observer.h"

typedef struct {
    observer observer;
    FILE *older; /* NULL while all are in memory */
    uint8_t *recent;
    size_t size, capacity; /* of `recent`, in bytes */
    bool lost;             /* memory ran out */
} wait_log;

typedef bool wait_visitor(void *context, const wait_record *wait);

/* Every machine that a reader makes has one. NULL stays NULL, and failure closes the machine. */
vp_machine *wait_log_attach(vp_machine *m, vp_error *error);
const wait_log *wait_log_of(const vp_machine *m);
/* Fails, naming `path` as what they were for, if any was lost. */
bool wait_log_check(const wait_log *log, const char *path, vp_error *error);
/* After wait_log_check: each in its order, until the visitor or a read fails. */
bool wait_log_visit(const wait_log *log, wait_visitor *visit, void *context);

#endif
