#include "core/text.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

phrase milli_text(int64_t value, const char *unit)
{
    phrase result = {""};
    text out = text_over(result.text, sizeof result.text);
    uint64_t size = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    text_add(&out, "%s%" PRIu64, value < 0 ? "-" : "", size / MILLI);

    unsigned fraction = (unsigned)(size % MILLI);
    int digits = 3;
    for (; fraction != 0 && fraction % 10 == 0; fraction /= 10)
        digits--;
    if (fraction != 0)
        text_add(&out, ".%0*u", digits, fraction);
    if (*unit != '\0')
        text_add(&out, " %s", unit);
    return result;
}

/* `units` go up by factors of 1000. */
static phrase scaled_text(uint64_t value, const char *const *units, size_t unit_count)
{
    size_t unit = 0;
    uint64_t scale = 1;
    for (; unit + 1 < unit_count && value / scale >= MILLI; unit++)
        scale *= MILLI;
    uint64_t thousandths = value / scale * MILLI + (value % scale * MILLI + scale / 2) / scale;
    return milli_text((int64_t)thousandths, units[unit]);
}

phrase duration_text(uint64_t ns)
{
    static const char *const units[] = {"ns", "us", "ms", "s"};
    return scaled_text(ns, units, COUNT_OF(units));
}

phrase rate_text(uint64_t hz)
{
    static const char *const units[] = {"Hz", "kHz", "MHz"};
    return scaled_text(hz, units, COUNT_OF(units));
}

phrase exact_rate_text(uint64_t hz)
{
    return hz % MILLI == 0 ? rate_text(hz) : milli_text((int64_t)hz * MILLI, "Hz");
}

phrase count_text(uint64_t count, const char *noun)
{
    phrase result;
    snprintf(result.text, sizeof result.text, "%" PRIu64 " %s%s", count, noun,
             count == 1 ? "" : "s");
    return result;
}

text text_over(char *buffer, size_t size)
{
    buffer[0] = '\0';
    return (text){.start = buffer, .size = size};
}

void text_add(text *out, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int added = vsnprintf(out->start + out->length, out->size - out->length, format, arguments);
    va_end(arguments);
    if (added > 0)
        out->length = MIN(out->length + (size_t)added, out->size - 1);
}

void text_separate(text *out, const char *separator)
{
    if (out->length > 0)
        text_add(out, "%s", separator);
}
