/* Quantities and sentences for messages. Integer arithmetic keeps the locale out of them. */
#ifndef CORE_TEXT_H
#define CORE_TEXT_H

#include "core/util.h"

/* Returned by value, so that `duration_text(ns).text` can be a printf argument. */
typedef struct {
    char text[48];
} phrase;

/* value / 1000 without trailing zeros, then the unit: "-2.35 V". */
phrase milli_text(int64_t value, const char *unit);
/* In the largest of s, ms, us and ns that fits, to three decimals: "1.54 s". */
phrase duration_text(uint64_t ns);
/* "4 MHz". */
phrase rate_text(uint64_t hz);

/* The same, in the largest unit that loses nothing. */
phrase exact_rate_text(uint64_t hz);
/* "1 byte", "3 bytes". */
phrase count_text(uint64_t count, const char *noun);

/* A string that grows in the caller's buffer, and is cut short when that is full. */
typedef struct {
    char *start;
    size_t size;
    size_t length;
} text;

text text_over(char *buffer, size_t size);
PRINTF_LIKE(2) void text_add(text *out, const char *format, ...);
/* Adds the separator unless the text is still empty. */
void text_separate(text *out, const char *separator);

#endif
