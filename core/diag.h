/* The log of diagnostics. Its size is fixed: repeats fold into a count. */
#ifndef CORE_DIAG_H
#define CORE_DIAG_H

#include <stdarg.h>

#include "core/rules.h"
#include "core/util.h"

#define DIAG_CHIPS 2

typedef enum { NOTE, WARNING, ERROR, SEVERITY_COUNT } severity;

/* A place in the input. It carries its own excerpt, because streamed input cannot be reread. */
typedef struct {
    const char *file; /* NULL if unknown */
    uint64_t line;
    char excerpt[64];
    struct call_stack *calls; /* of firmware that is running, or NULL */
} origin;

/* What went wrong, apart from the words for it. */
typedef struct {
    rule rule;
    severity severity;
    const char *fix;
    const origin *origin;
    uint64_t time_ns;
    uint32_t subject;          /* findings fold only if their subjects are equal */
    uint8_t chips;             /* in a cascade, the bit of the chip that it concerns; else zero */
    const origin *busy_origin; /* for a dropped command, where the work began; else NULL */
} finding;

typedef struct {
    rule rule;
    severity severity;
    uint32_t subject;
    const char *format;
    const char *fix;
    origin origin; /* of the first occurrence, as are the time and the message */
    origin busy_origin;
    uint64_t time_ns;
    uint64_t count; /* in a cascade, the greater of the chips' counts */
    uint64_t count_by_chip[DIAG_CHIPS];
    uint8_t chips;
    char message[400];
} diagnostic;

/* Past this many kinds, a finding folds into any other of its rule and severity. */
#define DIAG_DISTINCT_LIMIT 200

typedef struct {
    diagnostic entries[DIAG_DISTINCT_LIMIT + RULE_COUNT * SEVERITY_COUNT]; /* in time order */
    size_t count;
    bool allowed[RULE_COUNT];
    bool muted;
    /* Rules that an input cannot prove: dropped, or else made a note. */
    rule_set suppressed, demoted;
    /* Rules whose findings, or only whose warnings, follow from an error in the log. */
    rule_set explained, warnings_explained;
    /* Hears of each finding, repeats too. It may be NULL. */
    void (*on_firing)(void *context, rule fired, uint64_t ns);
    void *context;
} diag_log;

/* `format` and the fix must outlive the log. */
__attribute__((format(printf, 3, 0))) void diag_vreport(diag_log *log, const finding *given,
                                                        const char *format, va_list arguments);
PRINTF_LIKE(3) void diag_report(diag_log *log, const finding *found, const char *format, ...);
/* Makes notes of the rule's warnings from that instant on, which have turned out harmless. */
void diag_excuse(diag_log *log, rule excused, uint64_t since_ns);

#endif
