/* A driver's calls, pasted from its source. A function's name tells what it sends. */
#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/names.h"
#include "emu/read/log/console.h"

/* The first row with a part of the name counts. A row without a unit takes no number. */
static const struct {
    const char *part, *action, *unit;
} meanings[] = {
    {"micro", "delay", "us"},
    {"delay_us", "delay", "us"},
    {"delayus", "delay", "us"},
    {"sleep_us", "delay", "us"},
    {"usleep", "delay", "us"},
    {"delay", "delay", "ms"},
    {"sleep_ms", "delay", "ms"},
    {"msleep", "delay", "ms"},
    {"busy", "wait"},
    {"idle", "wait"},
    {"chkstatus", "wait"},
    {"reset", "reset"},
    {"dat", "data", ""},
    {"comm", "cmd", ""},
    {"cmd", "cmd", ""},
    {"index", "cmd", ""},
    {"reg", "cmd", ""},
};

static bool is_name_part(char c)
{
    return isalnum((uint8_t)c) || (c != '\0' && strchr("_.->", c) != NULL);
}

static bool has_part(const char *name, const char *end, const char *part)
{
    for (; name + strlen(part) <= end; name++)
        if (name_starts_with(name, part))
            return true;
    return false;
}

/* A literal, as C has it, up to the closing bracket. */
static bool take_literal(const char *at, const char *close, uint64_t *value)
{
    char *end = NULL;
    at += strspn(at, " ");
    bool is_binary = name_starts_with(at, "0b");
    *value = strtoull(is_binary ? at + strlen("0b") : at, &end, is_binary ? 2 : 0);
    return is_digit(*at) && end + strspn(end, "uUlL ") == close;
}

call_result call_take(const char **at, char line[CALL_LINE_BYTES])
{
    const char *name_end = *at;
    while (is_name_part(*name_end))
        name_end++;
    const char *open = name_end + strspn(name_end, " ");
    const char *close = *open == '(' ? open + strcspn(open, ";#") : open;
    while (close > open && *close != ')')
        close--;
    size_t row = 0;
    while (row < COUNT_OF(meanings) && !has_part(*at, name_end, meanings[row].part))
        row++;
    if (close == open || row == COUNT_OF(meanings) ||
        strchr(";#", close[1 + strspn(close + 1, " \t")]) == NULL)
        return CALL_NONE;

    uint64_t value = 0;
    if (meanings[row].unit == NULL)
        snprintf(line, CALL_LINE_BYTES, "%s", meanings[row].action);
    else if (!take_literal(open + 1, close, &value))
        return CALL_UNCLEAR;
    else if (*meanings[row].unit != '\0')
        snprintf(line, CALL_LINE_BYTES, "%s %" PRIu64 "%s", meanings[row].action, value,
                 meanings[row].unit);
    else
        snprintf(line, CALL_LINE_BYTES, "%s %02" PRIx64, meanings[row].action, value);
    *at = close + 1;
    return CALL_READ;
}

const char *call_skip_filler(const char *at, bool *is_in_comment)
{
    for (;;) {
        const char *end = *is_in_comment ? strstr(at, "*/") : NULL;
        if (*is_in_comment && end == NULL)
            return at + strlen(at);
        at = *is_in_comment ? end + strlen("*/") : at;
        at += strspn(at, " \t{};");
        *is_in_comment = strncmp(at, "/*", strlen("/*")) == 0;
        if (!*is_in_comment)
            return strncmp(at, "//", strlen("//")) == 0 ? at + strlen(at) : at;
        at += strlen("/*");
    }
}

bool call_is_control(const char *at)
{
    static const char *const words[] = {"for",    "while", "do",     "if",      "else",
                                        "switch", "#if",   "#ifdef", "#ifndef", "#else"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (strncmp(at, words[i], strlen(words[i])) == 0 && !is_name_part(at[strlen(words[i])]))
            return true;
    return false;
}
