/* Numbers as programs write them, read quickly and without a locale. */
#ifndef EMU_READ_CAPTURE_FORMATS_DECIMAL_H
#define EMU_READ_CAPTURE_FORMATS_DECIMAL_H

#include "core/util.h"

/*
 * Returns how many digits there are; more than 19 overflow. Eight bytes past any digit must be
 * readable, since the first eight are taken at once where they can be.
 */
static inline size_t take_digits(const uint8_t *at, uint64_t *value)
{
    uint64_t eight = load_word(at) ^ '0' * EACH_BYTE;
    size_t count = 0;
    *value = 0;
    if (((eight | (eight + 6 * EACH_BYTE)) & 0xf0 * EACH_BYTE) == 0) { /* all are under ten */
        eight = (eight * 10 + (eight >> 8)) & UINT64_C(0x00ff00ff00ff00ff);
        eight = (eight * 100 + (eight >> 16)) & UINT64_C(0x0000ffff0000ffff);
        *value = (eight * 10000 + (eight >> 32)) & UINT32_MAX;
        count = sizeof eight;
    }
    for (; at[count] >= '0' && at[count] <= '9'; count++)
        *value = *value * 10 + at[count] - '0';
    return count;
}

/*
 * "-3.017", "0,5" or "9.375e-006", times ten to that power and rounded. Returns what follows, or
 * NULL if it is no number or does not fit.
 */
const char *decimal_parse(const char *at, int exponent, int64_t *value);

#endif
