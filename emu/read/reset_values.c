#include "emu/read/reset_values.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "controllers/chip.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"

#define SEPARATORS " \t,;"

/* "61", "61h" or "0x61", of up to so many bytes. Moves past it. */
static bool take_hex(const char **words, size_t bytes, uint16_t *word)
{
    char *end = NULL;
    if (!isxdigit((unsigned char)**words))
        return false;
    unsigned long value = strtoul(*words, &end, 16);
    end += *end == 'h' || *end == 'H';
    *words = end + strspn(end, SEPARATORS);
    *word = (uint16_t)value;
    return value >> bytes * BYTE_BITS == 0 && (*end == '\0' || *words > end);
}

static const command *find_register(const chip_class *cls, const char *word)
{
    for (size_t code = 0; code < COMMAND_CODES; code++) {
        const command *cmd = command_set_find(cls->commands, (uint8_t)code);
        if (cmd != NULL && name_equals(word, cmd->name))
            return cmd;
    }
    uint16_t code = 0;
    return take_hex(&word, 1, &code) && *word == '\0'
               ? command_set_find(cls->commands, (uint8_t)code)
               : NULL;
}

static bool add_bytes(reset_value *value, const command *cmd, size_t word_bytes, const node *given,
                      vp_error *error)
{
    const char *form = word_bytes > 1 ? "a word in hexadecimal, such as 000e"
                                      : "bytes in hexadecimal, such as 98 00 98";
    size_t most = MIN(cmd->params, RESET_VALUE_BYTES);
    if (given->kind != NODE_TEXT)
        return fail(error, "expected %s", form);
    for (const char *words = given->text; *words != '\0';) {
        uint16_t word = 0;
        if (value->count == most)
            return fail(error, "%s takes at most %s here", cmd->name,
                        count_text(word_bytes > 1 ? most / word_bytes : most,
                                   word_bytes > 1 ? "word" : "byte")
                            .text);
        if (!take_hex(&words, word_bytes, &word))
            return fail(error, "expected %s, not '%.40s'", form, given->text);
        for (size_t i = sizeof word - word_bytes; i < sizeof word; i++)
            value->bytes[value->count++] = word_byte(word, i);
    }
    return true;
}

static bool read_register(module *m, size_t index, const node *key, const node *given,
                          vp_error *error)
{
    const command *cmd = find_register(m->controller, key->text);
    reset_value *value = &m->reset_values[index];
    if (cmd == NULL || cmd->params == 0 || cmd->stream != NULL)
        return fail(error,
                    "the %s has no register '%.40s'; give its name, or its code in hexadecimal",
                    m->controller->name, key->text);
    for (size_t i = 0; i < index; i++)
        if (m->reset_values[i].code == cmd->code)
            return fail(error, "%s is given twice", cmd->name);
    value->code = cmd->code;
    for (size_t i = 0; i < (given->kind == NODE_LIST ? given->count : 1); i++)
        if (!add_bytes(value, cmd, m->controller->host->value_bytes,
                       given->kind == NODE_LIST ? given->items[i] : given, error))
            return false;
    return value->count > 0 || fail(error, "%s has no bytes", cmd->name);
}

bool reset_values_read(module *m, const node *map, const node **at, vp_error *error)
{
    *at = map;
    if (map->kind != NODE_MAP)
        return fail(error, "expected registers and their bytes, as in {TRES: 98 00 98}");
    if (map->count / 2 > MOST_RESET_VALUES)
        return fail(error, "there are more than the limit of %d registers", MOST_RESET_VALUES);
    memset(m->reset_values, 0, sizeof m->reset_values);
    for (size_t i = 0; i < map->count; i += 2)
        if (!read_register(m, i / 2, *at = map->items[i], map->items[i + 1], error))
            return false;
    return true;
}
