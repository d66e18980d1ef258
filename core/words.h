/*
 * Words on a line. Beside blanks, they may be set apart by what a spreadsheet or a C array leaves
 * behind: commas, semicolons and double quotes.
 */
#ifndef CORE_WORDS_H
#define CORE_WORDS_H

#include "core/util.h"

/* Cut short if it is too long to be any name. */
typedef struct {
    char text[64];
} token;

static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Its value, or more than 15 if it is no hexadecimal digit. */
static inline unsigned hex_digit(char c)
{
    /* One more than the value, so that all other characters can be left at zero. */
    static const uint8_t values[UINT8_MAX + 1] = {
        ['0'] = 1,  2,  3,  4,  5,  6,  7, 8, 9, 10, /* digits */
        ['A'] = 11, 12, 13, 14, 15, 16,              /* capitals */
        ['a'] = 11, 12, 13, 14, 15, 16,
    };
    return values[(uint8_t)c] - 1U;
}

/* The length of the separator that starts here, or 0. */
static inline size_t separator_length(const char *at)
{
    char c = *at;
    if (c == ' ' || c == '\t' || c == ',' || c == ';' || c == '"' || c == '\f')
        return 1;
    return c == '\xc2' && at[1] == '\xa0' ? 2 : 0; /* a no-break space */
}

static inline const char *skip_separators(const char *at)
{
    for (size_t length; (length = separator_length(at)) > 0;)
        at += length;
    return at;
}

/* Takes the next word and the separators around it. */
token words_take(const char **at);
/* Cuts separators off the end. */
void words_trim_end(char *line);

#endif
