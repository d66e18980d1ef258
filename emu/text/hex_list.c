#include "emu/text/hex_list.h"

#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"

#define NO_GROUP SIZE_MAX
#define DIGIT_BITS 4U
#define NOT_HEX 16U

void hex_list_free(hex_list *list)
{
    free(list->values);
    free(list->wild);
}

bool hex_list_reserve(hex_list *list, size_t count, vp_error *error)
{
    if (count <= list->capacity)
        return true;
    if (count > HEX_LIST_LIMIT)
        return fail(error, "the line has more than the limit of %d words; split it",
                    HEX_LIST_LIMIT);
    size_t capacity = MIN(2 * count, HEX_LIST_LIMIT);
    uint32_t *values = realloc(list->values, capacity * sizeof *values);
    if (values == NULL)
        return fail(error, OUT_OF_MEMORY);
    list->values = values;
    bool *wild = realloc(list->wild, capacity * sizeof(bool));
    if (wild == NULL)
        return fail(error, OUT_OF_MEMORY);
    list->wild = wild;
    list->capacity = capacity;
    return true;
}

static bool ends_word(const char *at)
{
    return *at == '\0' || *at == '*' || *at == '(' || *at == ')' || *at == '=' ||
           separator_length(at) > 0;
}

bool hex_list_take_count(const char **at, size_t *count, vp_error *error)
{
    const char *start = skip_separators(*at);
    const char *next = start;
    *count = 0;
    for (; is_digit(*next); next++)
        *count = MIN(*count * 10 + (size_t)(*next - '0'), HEX_LIST_LIMIT + 1U);
    /* A comma between digits may be a thousands mark: "ff*2,888" is not "ff*2 888". */
    bool grouped = *next == ',' && strspn(next + 1, "0123456789") == 3;
    if (next == start || !ends_word(next) || *next == '*' || grouped)
        return fail(error, "expected a count in plain decimal digits, not '%.20s'", start);
    if (*count == 0 || *count > HEX_LIST_LIMIT)
        return fail(error, "the count %.*s is not from 1 to %d", (int)MIN(next - start, 20), start,
                    HEX_LIST_LIMIT);
    *at = next;
    return true;
}

static bool is_x(char c)
{
    return c == 'x' || c == 'X';
}

static bool reject_word(const char *start, const char *why, vp_error *error)
{
    return fail(error, "'%s' %s", words_take(&start).text, why);
}

static bool take_value(const char **at, unsigned bits, bool allow_wild, hex_list *list,
                       vp_error *error)
{
    const char *start = *at;
    bool wild = is_x(start[0]) && is_x(start[1]);
    const char *digits = wild || (start[0] == '0' && is_x(start[1])) ? start + 2 : start;
    const char *next = digits;
    unsigned value = 0;
    for (; !wild && hex_digit(*next) < NOT_HEX; next++)
        value = MIN(value * NOT_HEX + hex_digit(*next), BIT(bits));
    if ((next == digits && !wild) || !ends_word(next))
        return reject_word(start, "is not a hexadecimal word", error);
    if (wild && !allow_wild)
        return reject_word(start, "is allowed only after 'read N ='", error);
    bool too_wide = value >= BIT(bits) || next - digits > (bits + DIGIT_BITS - 1) / DIGIT_BITS;
    if (too_wide && bits == BYTE_BITS)
        return reject_word(start, "is wider than a byte; put a space between bytes", error);
    if (too_wide)
        return fail(error, "'%s' is wider than this bus's %u bits", words_take(&start).text, bits);
    if (list->count == list->capacity && !hex_list_reserve(list, list->count + 1, error))
        return false;
    if (allow_wild)
        list->wild[list->count] = wild;
    list->values[list->count++] = value;
    *at = next;
    return true;
}

/* Repeats the words from `first` on, if a `*` comes next. */
static bool take_repeat(const char **at, size_t first, bool allow_wild, hex_list *list,
                        vp_error *error)
{
    size_t times = 0;
    *at = skip_separators(*at);
    if (**at != '*')
        return true;
    ++*at;
    if (!hex_list_take_count(at, &times, error))
        return false;
    size_t length = list->count - first;
    size_t total = first + (size_t)MIN((uint64_t)length * times, HEX_LIST_LIMIT + 1U);
    if (!hex_list_reserve(list, total, error))
        return false;
    while (list->count < total) { /* doubling */
        size_t copied = MIN(list->count - first, total - list->count);
        memcpy(list->values + list->count, list->values + first, copied * sizeof(uint32_t));
        if (allow_wild)
            memcpy(list->wild + list->count, list->wild + first, copied * sizeof(bool));
        list->count += copied;
    }
    return true;
}

/* Most of a long trace is "3f 00 a5". The last such byte is left, in case a `*` follows it. */
static const char *take_plain_bytes(const char *at, hex_list *list)
{
    enum { WIDTH = sizeof "3f" };
    size_t count = list->count;
    for (unsigned high, low;
         count < list->capacity && (high = hex_digit(at[0])) < NOT_HEX &&
         (low = hex_digit(at[1])) < NOT_HEX && at[2] == ' ' && hex_digit(at[WIDTH]) < NOT_HEX;
         at += WIDTH)
        list->values[count++] = high * NOT_HEX + low;
    list->count = count;
    return at;
}

bool hex_list_parse(const char *words, unsigned bits, bool allow_wild, hex_list *list,
                    vp_error *error)
{
    size_t group = NO_GROUP;
    list->count = 0;
    for (const char *at = skip_separators(words); *at != '\0'; at = skip_separators(at)) {
        at = allow_wild || bits < BYTE_BITS ? at : take_plain_bytes(at, list);
        size_t first = list->count;
        if (*at == '(') {
            if (group != NO_GROUP)
                return fail(error, "groups do not nest");
            group = first;
            at++;
            continue;
        }
        if (*at == ')') {
            if (group == NO_GROUP || group == list->count)
                return fail(error, "')' closes no group of words");
            first = group;
            group = NO_GROUP;
            at++;
        } else if (!take_value(&at, bits, allow_wild, list, error)) {
            return false;
        }
        if (!take_repeat(&at, first, allow_wild, list, error))
            return false;
    }
    if (group != NO_GROUP)
        return fail(error, "'(' is never closed");
    return list->count > 0 || fail(error, "expected hexadecimal words, such as '98 00 98'");
}
