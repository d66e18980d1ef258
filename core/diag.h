/* The log of diagnostics. Its size is fixed: repeats fold into a count. */
#ifndef CORE_DIAG_H
#define CORE_DIAG_H

#include <stdarg.h>

#include "core/rules.h"
#include "core/util.h"

typedef enum { NOTE, WARNING, ERROR, SEVERITY_COUNT } severity;

/* A place in the input. It carries its own excerpt, because streamed input cannot be reread. */
typedef struct {
    const char *file; /* NULL if unknown */
    uint64_t line;
    char excerpt[64];
} origin;

/* What went wrong, apart from the words for it. */
typedef struct {
    rule rule;
    severity severity;
    const char *fix;
    const origin *origin;
    uint64_t time_ns;
    uint32_t subject;   /* findings fold only if their subjects are equal */
    const char *prefix; /* put before the message; may be NULL */
} finding;

typedef struct {
    rule rule;
    severity severity;
    uint32_t subject;
    const char *format;
    const char *fix;
    origin origin; /* of the first occurrence, as are the time and the message */
    uint64_t time_ns;
    uint64_t count;
    char message[320];
} diagnostic;

_Static_assert(RULE_COUNT <= 32, "sets of rules fit 32 bits");

/* Past this many kinds, a finding folds into any other of its rule and severity. */
#define DIAG_DISTINCT_LIMIT 200

typedef struct {
    diagnostic entries[DIAG_DISTINCT_LIMIT + RULE_COUNT * SEVERITY_COUNT]; /* in time order */
    size_t count;
    bool allowed[RULE_COUNT];
    bool muted;
    /* A bit for each rule that an input cannot prove: dropped, or else made a note. */
    uint32_t hushed, doubted;
} diag_log;

/* `format` and the fix must outlive the log. */
__attribute__((format(printf, 3, 0))) void diag_vreport(diag_log *log, const finding *given,
                                                        const char *format, va_list arguments);
PRINTF_LIKE(3) void diag_report(diag_log *log, const finding *found, const char *format, ...);

#endif
