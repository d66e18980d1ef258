/* The values of a scenario: keys, numbers, quantities, bounds and lists of words. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/names.h"
#include "emu/scenario/runner.h"

#define LIST_BYTES 400

void runner_fail(runner *r, const node *n, const char *format, ...)
{
    char message[sizeof(vp_error)];
    vp_error line;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    vp_error_set(&line, "%s", message);
    error_locate(&line, n->document->path, n->line);
    outcome_fail(r, n, message);
    result_fail(r->result, VP_FAILED, line.message);
}

bool runner_warn(runner *r, const node *n, const char *message)
{
    vp_error line;
    vp_error_set(&line, "warning: %s", message);
    error_locate(&line, n->document->path, n->line);
    return r->checking || string_list_add(&r->result->warnings, line.message) ||
           fail(r->error, OUT_OF_MEMORY);
}

bool runner_refuse_unknown(runner *r, const node *n, const char *what, const char *const *names)
{
    char list[LIST_BYTES];
    text out = text_over(list, sizeof list);
    const char *nearest = name_nearest_listed(n->text, names);
    if (nearest != NULL)
        return refuse(r, n, "unknown %s '%.80s'; did you mean '%s'?", what, n->text, nearest);
    for (size_t i = 0; names[i] != NULL; i++)
        text_add(&out, "%s%s", i > 0 ? ", " : "", names[i]);
    return refuse(r, n, "unknown %s '%.80s'; expected %s%s", what, n->text,
                  *list != '\0' ? "one of " : "none", list);
}

static bool find_in(const char *const *names, const char *name, size_t *index)
{
    for (*index = 0; names[*index] != NULL; ++*index)
        if (name_equals(names[*index], name))
            return true;
    return false;
}

bool value_check_keys(runner *r, const node *map, const char *const *keys)
{
    uint64_t seen = 0;
    size_t index = 0;
    if (map->kind != NODE_MAP)
        return refuse(r, map, "expected a map, with keys such as '%s'", keys[0]);
    for (size_t i = 0; i < map->count; i += 2) {
        if (!find_in(keys, map->items[i]->text, &index))
            return runner_refuse_unknown(r, map->items[i], "key", keys);
        if (seen >> index & 1)
            return refuse(r, map->items[i], "'%s' is given twice", keys[index]);
        seen |= UINT64_C(1) << index;
    }
    return true;
}

bool value_needed(runner *r, const node *map, const char *key, const node **value)
{
    *value = node_get(map, key);
    return *value != NULL || refuse(r, map, "'%s' is missing", key);
}

bool value_text(runner *r, const node *n)
{
    if (n->kind != NODE_TEXT)
        return refuse(r, n, "expected a single value, not a list or a map");
    return *n->text != '\0' || refuse(r, n, "the value is missing");
}

bool value_choice(runner *r, const node *n, const char *const *choices, size_t *index)
{
    return value_text(r, n) &&
           (find_in(choices, n->text, index) || runner_refuse_unknown(r, n, "value", choices));
}

bool value_flag(runner *r, const node *n, bool *flag)
{
    size_t index = 0;
    bool good = value_choice(r, n, KEYS("false", "true", "no", "yes"), &index);
    *flag = index % 2 != 0;
    return good;
}

/* A leading zero is refused, since "010" may mean 8, 10 or 16. */
bool value_parse_number(const char *words, uint64_t *value)
{
    enum { BINARY = 2, DECIMAL = 10, HEXADECIMAL = 16 };
    size_t length = strlen(words);
    bool suffixed = length > 1 && strchr("hH", words[length - 1]) != NULL;
    bool prefixed = !suffixed && length > 2 && words[0] == '0' && strchr("xXbB", words[1]) != NULL;
    unsigned base = suffixed ? HEXADECIMAL : DECIMAL;
    if (prefixed)
        base = strchr("xX", words[1]) != NULL ? HEXADECIMAL : BINARY;
    *value = 0;
    for (size_t i = prefixed ? 2 : 0; i < length - suffixed; i++) {
        if (hex_digit(words[i]) >= base)
            return false;
        *value = MIN(*value * base + hex_digit(words[i]), UINT64_C(1) << 40);
    }
    return length > 0 && (base != DECIMAL || words[0] != '0' || *value < BYTE_BITS);
}

bool value_number(runner *r, const node *n, uint64_t most, uint64_t *value)
{
    if (!value_text(r, n))
        return false;
    if (!value_parse_number(n->text, value))
        return refuse(r, n, "expected a number such as 97, 0x61 or 61h, not '%.40s'", n->text);
    return *value <= most ||
           refuse(r, n, "'%.40s' is more than the limit of %" PRIu64, n->text, most);
}

bool value_optional(runner *r, const node *map, const char *key, uint64_t most, uint64_t *value)
{
    return node_get(map, key) == NULL || value_number(r, node_get(map, key), most, value);
}

bool value_quantity(runner *r, const node *n, const quantity *kind, int64_t *value)
{
    return value_text(r, n) &&
           (quantity_parse(n->text, kind, value, r->error) || node_blame(n, r->error));
}

bool value_bounds(runner *r, const node *map, const quantity *kind, bounds *b)
{
    const node *least = node_get(map, "min");
    const node *most = node_get(map, "max");
    *b = (bounds){.bounded_below = least != NULL, .bounded_above = most != NULL};
    if ((least != NULL && !value_quantity(r, least, kind, &b->least)) ||
        (most != NULL && !value_quantity(r, most, kind, &b->most)))
        return false;
    return least == NULL || most == NULL || b->least <= b->most ||
           refuse(r, least, "the minimum is above the maximum");
}

void runner_check_bounds(runner *r, const node *n, const char *what, int64_t value, bounds b,
                         phrase (*say)(int64_t))
{
    if (b.bounded_below && value < b.least)
        runner_fail(r, n, "%s is %s, under the minimum of %s", what, say(value).text,
                    say(b.least).text);
    if (b.bounded_above && value > b.most)
        runner_fail(r, n, "%s is %s, over the maximum of %s", what, say(value).text,
                    say(b.most).text);
}

static bool take_listed_words(runner *r, const node *list, unsigned bits, bool allow_wild)
{
    if (list->count == 0)
        return refuse(r, list, "the list is empty");
    if (!hex_list_reserve(&r->words, list->count, r->error))
        return node_blame(list, r->error);
    for (size_t i = 0; i < list->count; i++) {
        uint64_t value = 0;
        r->words.wild[i] = allow_wild && name_equals(list->items[i]->text, "xx");
        if (!r->words.wild[i] && !value_number(r, list->items[i], BIT(bits) - 1, &value))
            return false;
        r->words.values[i] = (uint32_t)value;
    }
    r->words.count = list->count;
    return true;
}

/* NULL unless YAML and a trace would read it as different numbers. */
static const char *base_in_yaml(const char *words)
{
    const char *bits = strncmp(words, "0b", strlen("0b")) == 0 ? words + strlen("0b") : "";
    if (*bits != '\0' && bits[strspn(bits, "01")] == '\0')
        return "binary";
    bool all_digits = words[strspn(words, "0123456789")] == '\0';
    return all_digits && *words != '0' && words[1] != '\0' ? "decimal" : NULL;
}

bool value_words(runner *r, const node *n, unsigned bits, bool allow_wild)
{
    if (n->kind == NODE_LIST)
        return take_listed_words(r, n, bits, allow_wild);
    if (!value_text(r, n))
        return false;
    const char *base = n->quoted ? NULL : base_in_yaml(n->text);
    if (base != NULL)
        return refuse(r, n,
                      "%.20s is %s to YAML and hexadecimal to a trace; write 0x%.20s, or "
                      "[%.20s] for %s",
                      n->text, base, n->text, n->text, base);
    char *line = strdup(n->text);
    if (line == NULL)
        return fail(r->error, OUT_OF_MEMORY);
    for (char *at = strchr(line, '\n'); at != NULL; at = strchr(at, '\n'))
        *at = ' ';
    bool good = hex_list_parse(line, bits, allow_wild, &r->words, r->error);
    free(line);
    return good || node_blame(n, r->error);
}

size_t node_item_count(const node *n)
{
    return n->kind == NODE_LIST ? n->count : 1;
}

const node *node_item_at(const node *n, size_t index)
{
    return n->kind == NODE_LIST ? n->items[index] : n;
}

bool value_rotation(runner *r, const node *map, size_t *turns)
{
    const node *rotate = node_get(map, "rotate");
    return rotate == NULL || value_choice(r, rotate, KEYS("0", "90", "180", "270", "any"), turns);
}
