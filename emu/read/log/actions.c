/* Telling an action from other words that a console shows, by the shape of its arguments. */
#include <ctype.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/read/log/console.h"

#define SHORTEST_MISSPELT 3 /* letters of a keyword; a shorter one is near to too many words */
#define LONGEST_WORD (sizeof "0x3ffff" - 1)

static bool is_end(const char *at)
{
    return *at == '\0' || *at == '#';
}

static fit fit_if(bool holds)
{
    return holds ? FITS_WELL : FITS_NOT;
}

static fit fits_words(const char *at)
{
    token first = words_take(&(const char *){at});
    size_t length = strspn(at, "0123456789abcdefABCDEFxX*() \t,;\"");
    if (length > 0 && is_end(at + length) && strcspn(first.text, "*") <= LONGEST_WORD + 1)
        return FITS_WELL;
    bool starts_well = strpbrk(first.text, "0123456789") != NULL || name_equals(first.text, "ff");
    return starts_well ? FITS_ROUGHLY : FITS_NOT;
}

static fit fits_number(const char *at)
{
    return fit_if(is_digit(*at) || *at == '.');
}

static fit fits_pin(const char *at)
{
    token name = words_take(&at);
    return fit_if(name_equals(name.text, "rst") || name_equals(name.text, "id"));
}

static fit fits_env(const char *at)
{
    words_take(&at);
    token value = words_take(&at);
    return fit_if(*value.text != '\0' && strlen(at) <= strlen("mV"));
}

static fit fits_bus(const char *at)
{
    return fit_if(name_starts_with(at, "spi") || name_starts_with(at, "i80"));
}

/* A module's name has a digit in it, and a file's a dot. */
static fit fits_panel(const char *at)
{
    token name = words_take(&(const char *){at});
    const char *rest = skip_separators(at + strlen(name.text));
    return fit_if(strstr(at, ".yaml") != NULL || strstr(at, ".yml") != NULL ||
                  (is_end(rest) && strpbrk(name.text, "0123456789/") != NULL));
}

static fit fits_label(const char *at)
{
    return name_starts_with(at, "for ") ? FITS_ROUGHLY : FITS_WELL;
}

static fit fits_nothing(const char *at)
{
    return fit_if(is_end(at));
}

static const struct {
    const char *word;
    fit (*fits)(const char *arguments);
    const char *ours; /* if it is another's word */
} shapes[] = {
    {"data", fits_words},      {"cmd", fits_words},        {"delay", fits_number},
    {"wait", fits_label},      {"read", fits_number},      {"pin", fits_pin},
    {"cs", fits_number},       {"snap", fits_label},       {"env", fits_env},
    {"panel", fits_panel},     {"bus", fits_bus},          {"dots", fits_words},
    {"blank", fits_number},    {"hsync", fits_nothing},    {"vsync", fits_nothing},
    {"rgb", fits_number},      {"wait-fmark", fits_label}, {"wait-te", fits_label},
    {"d", fits_words, "data"}, {"c", fits_words, "cmd"},   {"command", fits_words, "cmd"},
    {"r", fits_words, "read"},
};

static const char *keyword_at(size_t index)
{
    return index < COUNT_OF(shapes) && shapes[index].ours == NULL ? shapes[index].word : NULL;
}

/* One letter is missing, added or changed; or two have changed places. */
static bool is_slip_for(const char *word, const char *keyword)
{
    while (*word != '\0' && *word == *keyword)
        word++, keyword++;
    const char *word_on = word + (*word != '\0');
    const char *keyword_on = keyword + (*keyword != '\0');
    return strcmp(word_on, keyword) == 0 || strcmp(word, keyword_on) == 0 ||
           strcmp(word_on, keyword_on) == 0 ||
           (*word_on != '\0' && word[0] == *keyword_on && word[1] == keyword[0] &&
            strcmp(word + 2, keyword + 2) == 0);
}

/* Many English words are near to "wait", so that one must stand alone or have its letters mixed. */
static bool is_misspelling(const char *word, size_t index, const char *arguments)
{
    const char *keyword = shapes[index].word;
    bool is_mixed = strlen(word) == strlen(keyword) && strspn(keyword, word) == strlen(keyword);
    return strlen(keyword) >= SHORTEST_MISSPELT && is_slip_for(word, keyword) &&
           shapes[index].fits(arguments) == FITS_WELL &&
           (shapes[index].fits != fits_label || is_end(arguments) || is_mixed);
}

found_action action_at(const char *at)
{
    token word = {""};
    size_t length = 0;
    for (; length < sizeof word.text - 1 && (isalpha((uint8_t)at[length]) || at[length] == '-');
         length++)
        word.text[length] = (char)(at[length] | ('a' - 'A'));
    at += length;
    const char *after = at + strspn(at, " ");
    bool has_mark = *after == ':' || *after == '=';
    if (length == 0 || (!has_mark && !is_end(at) && separator_length(at) == 0))
        return (found_action){0};

    found_action found = {.arguments = skip_separators(has_mark ? after + 1 : at)};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        if (strcmp(word.text, shapes[i].word) != 0)
            continue;
        found.fit = shapes[i].fits(found.arguments);
        found.is_foreign = shapes[i].ours != NULL;
        if (found.is_foreign && (found.fit == FITS_NOT || strchr("([", *found.arguments) != NULL))
            return (found_action){0}; /* a log level, as in "D (123) tag:" */
        found.keyword = found.is_foreign ? shapes[i].ours : shapes[i].word;
        return found;
    }
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        found.is_misspelt |= is_misspelling(word.text, i, found.arguments);
    return found;
}

void action_refuse(const char *at, vp_error *error)
{
    token word = words_take(&at);
    size_t length = strlen(word.text);
    if (length > 1 && word.text[length - 1] == ':')
        word.text[length - 1] = '\0';
    error_unknown(error, "action", word.text, keyword_at,
                  "a line starts with panel, bus, cmd, data, read, pin, cs, delay, wait, env "
                  "or snap; or, for a TFT, wait-te, rgb, vsync, hsync, dots or blank");
}
