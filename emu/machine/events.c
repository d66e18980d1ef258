/* What the machine tells its user: diagnostics, and events for a listener. */
#include <stdio.h>

#include "core/utf8.h"
#include "emu/history/replay_log.h"
#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/machine/names.h"

#define EVENT_TEXT_BYTES 2048

_Static_assert((int)VP_NOTE == NOTE && (int)VP_WARNING == WARNING && (int)VP_ERROR == ERROR,
               "the public severities are the core's");

const vp_diagnostic *vp_diagnostic_at(vp_machine *m, size_t index)
{
    if (index >= m->board.log.count)
        return NULL;
    const diagnostic *d = &m->board.log.entries[index];
    utf8_printable(m->shown_excerpt, sizeof m->shown_excerpt, d->origin.excerpt);
    m->shown = (vp_diagnostic){.rule = rule_table[d->rule].name,
                               .severity = (vp_severity)d->severity,
                               .time_ns = d->time_ns,
                               .file = d->origin.file,
                               .line = d->origin.line,
                               .excerpt = m->shown_excerpt,
                               .message = d->message,
                               .fix = d->fix,
                               .count = d->count};
    return &m->shown;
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

static void tell_command(void *context, const chip *c)
{
    const vp_machine *m = context;
    const transaction *t = &c->current;
    bool has_code = t->fate != FATE_NO_COMMAND;
    const command *cmd = has_code ? c->by_code[t->cause.code] : NULL;
    char buffer[EVENT_TEXT_BYTES];
    text out = text_over(buffer, sizeof buffer);
    chip_describe_command(c, &out);
    vp_event event = {.kind = VP_EVENT_COMMAND,
                      .time_ns = t->cause.time_ns,
                      .file = t->cause.origin.file,
                      .line = t->cause.origin.line,
                      .name = cmd != NULL ? cmd->name : "?",
                      .text = buffer,
                      .chip = c->index,
                      .code = has_code ? t->cause.code : -1,
                      .count = t->count,
                      .bytes = t->bytes,
                      .kept = (size_t)MIN(t->count, sizeof t->bytes),
                      .end_ns = tape_command_end_ns(m, c)};
    m->listener(m->listener_context, &event);
}

void vp_listen(vp_machine *m, vp_listener *listener, void *context)
{
    m->listener = listener;
    m->listener_context = context;
    for (size_t i = 0; i < m->module.chips; i++) {
        m->chips[i]->listener = listener != NULL ? tell_command : NULL;
        m->chips[i]->listener_context = m;
    }
}

void machine_list_commands(vp_machine *m)
{
    for (size_t i = 0; m->listener != NULL && i < m->module.chips; i++)
        chip_list_command(m->chips[i]);
}

void machine_tell(vp_machine *m, vp_event_kind kind, uint64_t time_ns, const char *name,
                  const char *format, ...)
{
    if (m->listener == NULL)
        return;
    char buffer[EVENT_TEXT_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(buffer, sizeof buffer, format, arguments);
    va_end(arguments);
    machine_list_commands(m);
    vp_event event = {.kind = kind,
                      .time_ns = time_ns,
                      .file = m->board.origin.file,
                      .line = m->board.origin.line,
                      .name = name,
                      .text = buffer,
                      .end_ns = time_ns};
    m->listener(m->listener_context, &event);
}
