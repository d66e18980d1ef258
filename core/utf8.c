#include "core/utf8.h"

#include <string.h>

#define ASCII_DELETE 0x7f

size_t utf8_length(const char *at)
{
    /* RFC 3629, section 4: each range of lead bytes, and the second bytes that may follow. */
    static const struct {
        uint8_t first, last, low, high, length;
    } forms[] = {
        {0xc2, 0xdf, 0x80, 0xbf, 2}, {0xe0, 0xe0, 0xa0, 0xbf, 3}, {0xe1, 0xec, 0x80, 0xbf, 3},
        {0xed, 0xed, 0x80, 0x9f, 3}, {0xee, 0xef, 0x80, 0xbf, 3}, {0xf0, 0xf0, 0x90, 0xbf, 4},
        {0xf1, 0xf3, 0x80, 0xbf, 4}, {0xf4, 0xf4, 0x80, 0x8f, 4},
    };
    const uint8_t *bytes = (const uint8_t *)at;
    if (bytes[0] <= ASCII_DELETE)
        return 1;
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        if (bytes[0] < forms[i].first || bytes[0] > forms[i].last)
            continue;
        bool valid = bytes[1] >= forms[i].low && bytes[1] <= forms[i].high;
        for (size_t next = 2; valid && next < forms[i].length; next++)
            valid = (bytes[next] & 0xc0) == 0x80;
        return valid ? forms[i].length : 0;
    }
    return 0;
}

size_t utf8_encode(uint32_t code_point, char out[UTF8_LONGEST])
{
    static const uint32_t limits[UTF8_LONGEST - 1] = {0x80, 0x800, 0x10000};
    static const uint8_t leads[UTF8_LONGEST] = {0x00, 0xc0, 0xe0, 0xf0};
    size_t last = 0;
    while (last < COUNT_OF(limits) && code_point >= limits[last])
        last++;
    for (size_t i = last; i > 0; i--, code_point >>= 6)
        out[i] = (char)(0x80 | (code_point & 0x3f));
    out[0] = (char)(leads[last] | code_point);
    return last + 1;
}

bool utf8_is_valid(const char *words)
{
    for (size_t length = 0; *words != '\0'; words += length)
        if ((length = utf8_length(words)) == 0)
            return false;
    return true;
}

/* Windows-1252 is the start of Unicode, but for 80h to 9Fh. Five of those mean nothing. */
static uint32_t western_character(uint8_t byte)
{
    static const uint16_t own[] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178,
    };
    size_t index = byte - (ASCII_DELETE + 1U);
    return index < COUNT_OF(own) ? own[index] : byte;
}

void utf8_from_western(char *out, const char *in)
{
    for (size_t length = 0; *in != '\0'; in += MAX(length, 1)) {
        length = utf8_length(in);
        memcpy(out, in, length);
        out += length > 0 ? length : utf8_encode(western_character((uint8_t)*in), out);
    }
    *out = '\0';
}

static void copy(char *out, size_t size, const char *in, bool mask_controls)
{
    size_t used = 0;
    while (*in != '\0') {
        char replacement[UTF8_LONGEST];
        const char *from = in;
        size_t length = utf8_length(in);
        bool control = (uint8_t)*in < ' ' || *in == ASCII_DELETE;
        in += MAX(length, 1);
        if (mask_controls && *from == '\t') {
            from = " ";
        } else if (length == 0 || (mask_controls && control)) {
            length = utf8_encode(REPLACEMENT_CHARACTER, replacement);
            from = replacement;
        }
        if (used + length >= size)
            break;
        if (length == 1)
            out[used] = *from;
        else
            memcpy(out + used, from, length);
        used += length;
    }
    out[used] = '\0';
}

void utf8_repair(char *out, size_t size, const char *in)
{
    copy(out, size, in, false);
}

void utf8_printable(char *out, size_t size, const char *in)
{
    copy(out, size, in, true);
}
