/* Users' text, made safe to show or store whatever bytes it holds. */
#ifndef CORE_UTF8_H
#define CORE_UTF8_H

#include "core/util.h"

#define UTF8_LONGEST 4
#define REPLACEMENT_CHARACTER 0xfffdU

/* The length of the well-formed character that starts here, or 0. */
size_t utf8_length(const char *at);
/* Returns the bytes written. */
size_t utf8_encode(uint32_t code_point, char out[UTF8_LONGEST]);

bool utf8_is_valid(const char *words);
/* Takes each malformed byte for Windows-1252. `out` needs UTF8_LONGEST bytes for each of `in`. */
void utf8_from_western(char *out, const char *in);

/* Copy as much as fits, with U+FFFD for each malformed byte. The second also masks controls. */
void utf8_repair(char *out, size_t size, const char *in);
void utf8_printable(char *out, size_t size, const char *in);

#endif
