/* A command in words, for `decode` and for diagnostics. */
#include <stdio.h>

#include "controllers/chip.h"

phrase chip_command_text(const chip *c, uint8_t code)
{
    phrase result;
    if (c->by_code[code] != NULL)
        snprintf(result.text, sizeof result.text, "%s (%02Xh)", c->by_code[code]->name, code);
    else
        snprintf(result.text, sizeof result.text, "command %02Xh", code);
    return result;
}

static void describe_fields(const chip *c, text *out)
{
    const transaction *t = &c->current;
    size_t id = 0;
    for (const field *f; (f = command_set_next_field(c->cls->commands, t->cause.code, &id));) {
        if (f->name[0] == '\0' || field_extent(f) > t->count)
            continue;
        text_separate(out, ", ");
        field_describe(f, field_code(f, t->bytes), out);
    }
}

void chip_describe_command(const chip *c, text *out)
{
    static const char *const dropped[] = {
        [STATUS_NO_COMMAND] = "data with no command",
        [STATUS_UNKNOWN] = "not a command of this chip",
        [STATUS_BUSY] = "dropped: busy",
        [STATUS_ASLEEP] = "dropped: asleep",
        [STATUS_IN_RESET] = "dropped: in reset",
        [STATUS_UNSTARTED] = "dropped: no reset since power-up",
        [STATUS_UNPOWERED] = "dropped: no supply",
    };
    const transaction *t = &c->current;
    const command *cmd = c->by_code[t->cause.code];
    if (t->status != STATUS_TAKEN) {
        text_add(out, "%s", dropped[t->status]);
        return;
    }
    if (t->reading)
        text_add(out, "read");
    else
        describe_fields(c, out);
    if (cmd->describe != NULL)
        cmd->describe(c, out);
    if (out->length == 0)
        text_add(out, "%s", cmd->title);
}
