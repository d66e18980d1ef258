/* What loggers and terminals put before a line. No logger is known by name: only shapes are. */
#include <ctype.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/names.h"
#include "emu/read/log/console.h"

#define ESCAPE '\x1b'
#define DIGITS "0123456789"
#define SIXTY 60
#define MOST_DIGITS 13 /* of a time, so that it fits */

bool prefix_strip_colours(char *line)
{
    char *to = strchr(line, ESCAPE);
    if (to == NULL)
        return false;
    for (const char *at = to; *at != '\0';) {
        if (at[0] != ESCAPE || at[1] != '[') {
            *to++ = *at++;
            continue;
        }
        at += 2 + strspn(at + 2, DIGITS ";?"); /* and one letter ends it: ECMA-48, section 5.4 */
        at += *at != '\0';
    }
    *to = '\0';
    return true;
}

static bool is_word_among(const char *start, const char *end, const char *const *list)
{
    for (; *list != NULL; list++)
        if ((size_t)(end - start) == strlen(*list) && name_starts_with(start, *list))
            return true;
    return false;
}

bool prefix_ends_at(const char *line, const char *at)
{
    static const char *const last_words[] = {"trace", "verbose", "debug", "dbg", "info",
                                             "inf",   "notice",  "v",     "d",   "i",
                                             "s",     "ms",      "us",    NULL};
    const char *end = at;
    while (end > line && separator_length(end - 1) == 1)
        end--;
    if (end == line || strchr("]>):|", end[-1]) != NULL || (uint8_t)end[-1] < ' ' ||
        (uint8_t)end[-1] > INT8_MAX)
        return true;
    const char *start = end;
    while (start > line && start[-1] != ' ' && start[-1] != '\t')
        start--;
    const char *after_time = start + strspn(start, DIGITS ":.,+-TZ");
    return end < at && (after_time >= end || is_word_among(after_time, end, last_words));
}

log_tag prefix_tag(const char *line, const char *end)
{
    log_tag tag = {""};
    for (size_t length = 0; line < end && length < sizeof tag.letters - 1; line++)
        if (isalpha((uint8_t)*line))
            tag.letters[length++] = *line;
    return tag;
}

static uint64_t take_number(const char **at)
{
    uint64_t value = 0;
    for (size_t count = 0; is_digit(**at); ++*at)
        value = count++ < MOST_DIGITS ? value * 10 + (uint64_t)(**at - '0') : value;
    return value;
}

/* ".123", ",123" or Zephyr's ".123,456". The tick is the unit as it comes in. */
static uint64_t take_fraction_ns(const char **at, uint64_t *tick_ns)
{
    uint64_t ns = 0;
    while ((**at == '.' || **at == ',') && is_digit((*at)[1])) {
        for (++*at; is_digit(**at); ++*at) {
            ns += *tick_ns / 10 * (uint64_t)(**at - '0');
            *tick_ns = MAX(*tick_ns / 10, 1);
        }
    }
    return ns;
}

/* The unit of the number from `start` to `end`, or 0 if nothing shows it. */
static uint64_t unit_ns_of(const char *line, const char *start, const char *end)
{
    static const struct {
        const char *name;
        uint64_t ns;
    } units[] = {{"us", NS_PER_US}, {"ms", NS_PER_MS}, {"s", NS_PER_S}};
    const char *after = end + strspn(end, DIGITS ".");
    const char *name = after + (*after == ' ');
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (strncmp(name, units[i].name, strlen(units[i].name)) == 0 &&
            !isalpha((uint8_t)name[strlen(units[i].name)]))
            return units[i].ns;
    if (*end == '.' && after - end > (ptrdiff_t)strlen(".12")) /* dmesg's seconds */
        return NS_PER_S;
    /* ESP-IDF's "I (123)", and the Arduino core's "[   123]". */
    bool follows_level = start - line >= (ptrdiff_t)strlen("I (") && start[-1] == '(' &&
                         start[-2] == ' ' && isupper((uint8_t)start[-3]);
    bool is_padded = *line == '[' && start == line + 1 + strspn(line + 1, " ");
    return (follows_level && *end == ')') || (is_padded && *end == ']' && end[1] == '[') ? NS_PER_MS
                                                                                         : 0;
}

static uint64_t take_time_ns(const char *line, const char **at, uint64_t *tick_ns)
{
    const char *start = *at;
    uint64_t count = take_number(at);
    bool is_clock = (*at)[0] == ':' && strspn(*at + 1, DIGITS) == 2 && (*at)[3] == ':' &&
                    strspn(*at + 4, DIGITS) == 2;
    for (int part = 0; is_clock && part < 2; part++) {
        ++*at;
        count = count * SIXTY + take_number(at);
    }
    uint64_t unit_ns = *tick_ns = is_clock ? NS_PER_S : unit_ns_of(line, start, *at);
    if (unit_ns == 0 || count > TIME_LIMIT_NS / unit_ns)
        return TIME_NEVER;
    return count * unit_ns + take_fraction_ns(at, tick_ns);
}

/* Of a terminal's time and the firmware's own, the second is the truer. */
uint64_t prefix_time_ns(const char *line, const char *end, uint64_t *tick_ns)
{
    uint64_t found_ns = TIME_NEVER;
    for (const char *at = line; at < end; at++) {
        uint64_t step_ns = 0;
        bool starts_number = is_digit(*at) && (at == line || at[-1] == 'T' ||
                                               !(isalnum((uint8_t)at[-1]) || at[-1] == '.'));
        uint64_t ns = starts_number ? take_time_ns(line, &at, &step_ns) : TIME_NEVER;
        if (ns != TIME_NEVER && (found_ns == TIME_NEVER || step_ns <= NS_PER_MS)) {
            found_ns = ns;
            *tick_ns = step_ns;
        }
    }
    return found_ns;
}
