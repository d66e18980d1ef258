#include "emu/read/capture/formats/decimal.h"

#include "core/words.h"

#define ROOM_FOR_A_DIGIT (INT64_MAX / 10 - 1)
#define EXPONENT_LIMIT 400

/* Digits that no longer fit are dropped, and the exponent makes up for them. */
static const char *take_mantissa(const char *at, int64_t *digits, int64_t *exponent)
{
    bool in_fraction = false;
    bool any = false;
    for (; is_digit(*at) || (!in_fraction && (*at == '.' || *at == ',')); at++) {
        if (!is_digit(*at)) {
            in_fraction = true;
        } else if (*digits < ROOM_FOR_A_DIGIT) {
            *digits = *digits * 10 + (*at - '0');
            *exponent -= in_fraction;
            any = true;
        } else {
            *exponent += !in_fraction;
        }
    }
    return any ? at : NULL;
}

static const char *take_exponent(const char *at, int64_t *exponent)
{
    if (*at != 'e' && *at != 'E')
        return at;
    bool negative = *++at == '-';
    int64_t power = 0;
    at += negative || *at == '+';
    if (!is_digit(*at))
        return NULL;
    for (; is_digit(*at); at++)
        power = MIN(power * 10 + (*at - '0'), EXPONENT_LIMIT);
    *exponent += negative ? -power : power;
    return at;
}

const char *decimal_parse(const char *at, int exponent, int64_t *value)
{
    bool negative = *at == '-';
    int64_t digits = 0;
    int64_t power = exponent;
    at = take_mantissa(at + (negative || *at == '+'), &digits, &power);
    at = at != NULL ? take_exponent(at, &power) : NULL;
    for (; power > 0 && digits != 0; power--) {
        if (digits >= ROOM_FOR_A_DIGIT)
            return NULL;
        digits *= 10;
    }
    for (; power < 0 && digits != 0; power++)
        digits = (digits + (power == -1 ? 5 : 0)) / 10;
    *value = negative ? -digits : digits;
    return at;
}
