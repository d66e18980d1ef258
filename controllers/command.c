#include "controllers/command.h"

const command *command_set_find(const command_set *set, uint8_t code)
{
    for (; set != NULL; set = set->base)
        for (size_t i = 0; i < set->command_count; i++)
            if (set->commands[i].code == code)
                return &set->commands[i];
    return NULL;
}

const field *command_set_field(const command_set *set, size_t id)
{
    for (; set != NULL; set = set->base)
        if (id < set->field_count && set->fields[id].name != NULL)
            return &set->fields[id];
    return NULL;
}

const field *command_set_next_field(const command_set *set, uint8_t code, size_t *id)
{
    const command *cmd = command_set_find(set, code);
    size_t bytes = cmd != NULL ? MAX(cmd->params, cmd->replies) : 0; /* a base's may be longer */
    size_t count = 0;
    for (const command_set *each = set; each != NULL; each = each->base)
        count = MAX(count, each->field_count);
    while (*id < count) {
        const field *f = command_set_field(set, (*id)++);
        if (f != NULL && f->command == code && field_extent(f) <= bytes)
            return f;
    }
    return NULL;
}

bool command_always_harmless(const chip *c)
{
    (void)c;
    return true;
}
