#include "core/diag.h"

#include <stdio.h>
#include <string.h>

#include "core/text.h"

static diagnostic *find_kin(diag_log *log, const finding *found, const char *format)
{
    diagnostic *loose = NULL;
    for (size_t i = 0; i < log->count; i++) {
        diagnostic *entry = &log->entries[i];
        if (entry->rule != found->rule || entry->severity != found->severity)
            continue;
        if (entry->subject == found->subject && strcmp(entry->format, format) == 0)
            return entry;
        loose = entry;
    }
    return log->count >= DIAG_DISTINCT_LIMIT ? loose : NULL;
}

/* A command is judged when the next one arrives, so findings can come slightly out of order. */
static diagnostic *insert_at_time(diag_log *log, uint64_t time_ns)
{
    size_t at = log->count;
    while (at > 0 && log->entries[at - 1].time_ns > time_ns)
        at--;
    memmove(&log->entries[at + 1], &log->entries[at], (log->count - at) * sizeof(diagnostic));
    log->count++;
    return &log->entries[at];
}

static const char *const chip_prefixes[BIT(DIAG_CHIPS)] = {"",
                                                           "chip 0: ", "chip 1: ", "both chips: "};

static void fold(diagnostic *entry, uint8_t chips)
{
    uint64_t count = ++entry->count_by_chip[chips >> 1];
    entry->count = MAX(entry->count, count);
    if (entry->chips == 0 || (chips & ~entry->chips) == 0)
        return;
    char before[sizeof entry->message];
    memcpy(before, entry->message, sizeof before);
    const char *prefix = chip_prefixes[entry->chips];
    entry->chips |= chips;
    text out = text_over(entry->message, sizeof entry->message);
    text_add(&out, "%s%s", chip_prefixes[entry->chips], before + strlen(prefix));
}

static bool is_explained(const diag_log *log, rule broken, severity level)
{
    return (log->explained | (level == WARNING ? log->warnings_explained : 0)) & RULE_BIT(broken);
}

/* One cause gives one diagnostic. What follows from it stays in the log, as notes. */
static void explain_by(diag_log *log, rule cause)
{
    log->explained |= rule_table[cause].explains;
    log->warnings_explained |= rule_table[cause].explains_own_warnings ? RULE_BIT(cause) : 0;
    for (diagnostic *d = log->entries; d < log->entries + log->count; d++)
        if (is_explained(log, d->rule, d->severity))
            d->severity = NOTE;
}

void diag_vreport(diag_log *log, const finding *given, const char *format, va_list arguments)
{
    if (log->muted || log->allowed[given->rule] || (log->suppressed & RULE_BIT(given->rule)))
        return;
    if (log->on_firing != NULL)
        log->on_firing(log->context, given->rule, given->time_ns);
    bool demoted = (log->demoted & RULE_BIT(given->rule)) && given->severity > NOTE;
    finding found = *given;
    if (demoted || is_explained(log, found.rule, found.severity))
        found.severity = NOTE;
    diagnostic *entry = find_kin(log, &found, format);
    if (entry == NULL && log->count == COUNT_OF(log->entries))
        return;
    if (entry == NULL) {
        entry = insert_at_time(log, found.time_ns);
        *entry = (diagnostic){.rule = found.rule,
                              .severity = found.severity,
                              .subject = found.subject,
                              .format = format,
                              .fix = found.fix,
                              .origin = *found.origin,
                              .busy_origin =
                                  found.busy_origin != NULL ? *found.busy_origin : (origin){0},
                              .time_ns = found.time_ns,
                              .chips = found.chips};
        text out = text_over(entry->message, sizeof entry->message);
        text_add(&out, "%s%s", chip_prefixes[found.chips],
                 demoted ? "unproven by this capture: " : "");
        vsnprintf(out.start + out.length, out.size - out.length, format, arguments);
        if (found.severity == ERROR)
            explain_by(log, found.rule);
    }
    fold(entry, found.chips);
}

void diag_report(diag_log *log, const finding *found, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vreport(log, found, format, arguments);
    va_end(arguments);
}

void diag_excuse(diag_log *log, rule excused, uint64_t since_ns)
{
    for (diagnostic *d = log->entries; d < log->entries + log->count; d++)
        if (d->rule == excused && d->severity == WARNING && d->time_ns >= since_ns)
            d->severity = NOTE;
}
