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

void diag_vreport(diag_log *log, const finding *given, const char *format, va_list arguments)
{
    if (log->muted || log->allowed[given->rule] || (log->hushed & BIT(given->rule)))
        return;
    bool doubted = (log->doubted & BIT(given->rule)) && given->severity > NOTE;
    finding judged = *given;
    const finding *found = &judged;
    judged.severity = doubted ? NOTE : given->severity;
    diagnostic *entry = find_kin(log, found, format);
    if (entry != NULL) {
        entry->count++;
        return;
    }
    entry = insert_at_time(log, found->time_ns);
    *entry = (diagnostic){.rule = found->rule,
                          .severity = found->severity,
                          .subject = found->subject,
                          .format = format,
                          .fix = found->fix,
                          .origin = *found->origin,
                          .time_ns = found->time_ns,
                          .count = 1};
    text out = text_over(entry->message, sizeof entry->message);
    if (doubted)
        text_add(&out, "unproven by this capture: ");
    if (found->prefix != NULL)
        text_add(&out, "%s", found->prefix);
    vsnprintf(out.start + out.length, out.size - out.length, format, arguments);
}

void diag_report(diag_log *log, const finding *found, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    diag_vreport(log, found, format, arguments);
    va_end(arguments);
}
