/* What the machine tells a listener. */
#include <stdio.h>

#include "emu/machine/machine.h"

#define EVENT_TEXT_BYTES 2048

uint64_t machine_command_end_ns(vp_machine *m, const chip *c)
{
    last_word *seen = &m->last_words[c->index];
    if (seen->command_ns != c->current.cause.time_ns || seen->count != c->current.count)
        *seen = (last_word){c->current.cause.time_ns, c->current.count, m->board.now_ns};
    return m->times_commands && seen->count > 0 ? seen->ns : seen->command_ns;
}

static void tell_command(const chip *c)
{
    vp_machine *m = c->owner;
    const transaction *t = &c->current;
    bool has_code = t->status != STATUS_NO_COMMAND;
    const command *cmd = has_code ? c->by_code[t->cause.code] : NULL;
    char buffer[EVENT_TEXT_BYTES];
    text out = text_over(buffer, sizeof buffer);
    chip_describe_command(c, &out);
    source_place at = place_of(&t->cause.origin);
    vp_event event = {.kind = VP_EVENT_COMMAND,
                      .time_ns = t->cause.time_ns,
                      .file = at.file,
                      .line = at.line,
                      .name = cmd != NULL ? cmd->name : "?",
                      .text = buffer,
                      .chip = c->index,
                      .code = has_code ? t->cause.code : -1,
                      .count = t->count,
                      .bytes = t->bytes,
                      .kept = (size_t)MIN(t->count, sizeof t->bytes),
                      .end_ns = machine_command_end_ns(m, c)};
    m->listener(m->listener_context, &event);
}

void vp_listen(vp_machine *m, vp_listener *listener, void *context)
{
    m->listener = listener;
    m->listener_context = context;
    for (size_t i = 0; i < m->module.chips; i++)
        m->chips[i]->listener = listener != NULL ? tell_command : NULL;
}

void machine_list_commands(vp_machine *m)
{
    for (size_t i = 0; m->listener != NULL && i < m->module.chips; i++) {
        chip *c = m->chips[i];
        if (c->job_count == 0 || !c->cls->tasks[c->jobs[0].task].prepares)
            chip_list_command(c);
    }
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
    source_place at = place_of(board_origin(&m->board));
    vp_event event = {.kind = kind,
                      .time_ns = time_ns,
                      .file = at.file,
                      .line = at.line,
                      .name = name,
                      .text = buffer,
                      .end_ns = time_ns};
    m->listener(m->listener_context, &event);
}

uint64_t vp_command_count(const vp_machine *m)
{
    uint64_t count = 0;
    for (size_t i = 0; i < m->module.chips; i++)
        count += m->chips[i]->command_count;
    return count;
}
