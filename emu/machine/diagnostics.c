/* The log of diagnostics, as its user sees it. */
#include <string.h>

#include "core/utf8.h"
#include "emu/machine/error.h"
#include "emu/machine/list.h"
#include "emu/machine/machine.h"
#include "emu/machine/names.h"

_Static_assert((int)VP_NOTE == NOTE && (int)VP_WARNING == WARNING && (int)VP_ERROR == ERROR,
               "the public severities are the core's");

const vp_diagnostic *diagnostic_show(const diagnostic *d, shown_diagnostic *out)
{
    source_place at = place_of(&d->origin);
    text busy_stack = text_over(out->busy_stack, sizeof out->busy_stack);
    place_add_stack(&busy_stack, &d->busy_origin);
    utf8_printable(out->excerpt, sizeof out->excerpt, at.excerpt);
    out->view = (vp_diagnostic){.rule = rule_table[d->rule].name,
                                .severity = (vp_severity)d->severity,
                                .time_ns = d->time_ns,
                                .file = at.file,
                                .line = at.line,
                                .excerpt = out->excerpt,
                                .message = d->message,
                                .fix = d->fix,
                                .count = d->count,
                                .stack = at.stack,
                                .busy_stack = out->busy_stack,
                                .lacks_debug_info = at.lacks_debug_info};
    return &out->view;
}

const vp_diagnostic *vp_diagnostic_at(vp_machine *m, size_t index)
{
    if (index >= m->board.log.count)
        return NULL;
    return diagnostic_show(&m->board.log.entries[index], &m->inspected.diagnostic);
}

size_t vp_diagnostic_count(const vp_machine *m, vp_severity least)
{
    size_t count = 0;
    for (size_t i = 0; i < m->board.log.count; i++)
        count += m->board.log.entries[i].severity >= (severity)least;
    return count;
}

static const char *copy_text(char **room, const char *words)
{
    const char *copy = words != NULL ? *room : NULL;
    if (words != NULL)
        *room = stpcpy(*room, words) + 1;
    return copy;
}

/* One block holds the pointers, the structs and their texts. */
vp_diagnostic **vp_diagnostic_list(const vp_machine *m)
{
    const diag_log *log = &m->board.log;
    size_t texts_size = 0;
    for (const diagnostic *d = log->entries; d < log->entries + log->count; d++) {
        source_place at = place_of(&d->origin);
        texts_size += sizeof d->message + strlen(d->fix) + 1 + strlen(at.stack) + 1 +
                      (at.file != NULL ? strlen(at.file) + 1 : 0);
    }
    void *items = NULL;
    vp_diagnostic **list = list_create(log->count, sizeof(shown_diagnostic), texts_size, &items);
    char *room = list != NULL ? (char *)((shown_diagnostic *)items + log->count) : NULL;
    for (size_t i = 0; list != NULL && i < log->count; i++) {
        shown_diagnostic *shown = (shown_diagnostic *)items + i;
        diagnostic_show(&log->entries[i], shown);
        list[i] = &shown->view;
        list[i]->file = copy_text(&room, list[i]->file);
        list[i]->message = copy_text(&room, list[i]->message);
        list[i]->fix = copy_text(&room, list[i]->fix);
        list[i]->stack = copy_text(&room, list[i]->stack);
    }
    return list;
}

bool vp_allow(vp_machine *m, const char *name, vp_error *error)
{
    const rule_info *info = name_find_rule(name, error);
    if (info != NULL)
        m->board.log.allowed[info - rule_table] = true;
    return info != NULL;
}

bool vp_report(vp_machine *m, const char *name, vp_severity level, const char *message,
               const char *fix, vp_error *error)
{
    const rule_info *info = name_find_rule(name, error);
    if (info == NULL)
        return false;
    machine_notify(m,
                   (notice){ON_REPORT, level, .detail = (const char *const[]){name, message, fix}});
    char printable[sizeof m->board.log.entries[0].message];
    utf8_printable(printable, sizeof printable, fix);
    finding found = board_finding(&m->board, (rule)(info - rule_table), MIN((severity)level, ERROR),
                                  machine_keep_name(m, printable));
    utf8_printable(printable, sizeof printable, message);
    for (const char *letter = printable; *letter != '\0'; letter++)
        found.subject = found.subject * UINT8_MAX + (uint8_t)*letter;
    if (found.fix == NULL)
        return fail(error, OUT_OF_MEMORY);
    diag_report(&m->board.log, &found, "%s", printable);
    return true;
}
