#include "Print.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

size_t Print::write(const uint8_t *bytes, size_t count)
{
    size_t done = 0;
    while (done < count && write(bytes[done]) != 0)
        done++;
    return done;
}

size_t Print::printf(const char *format, ...)
{
    char *text = nullptr;
    va_list values;
    va_start(values, format);
    int length = vasprintf(&text, format, values);
    va_end(values);
    if (length < 0)
        return 0;
    size_t done = write(text, static_cast<size_t>(length));
    free(text);
    return done;
}

size_t Print::print(double value, int decimals)
{
    constexpr double MOST = 4294967040.0; /* the last float that fits 32 bits */
    if (isnan(value))
        return print("nan");
    if (fabs(value) > MOST)
        return print(isinf(value) ? "inf" : "ovf");
    String digits(value, decimals);
    digits.trim();
    return print(digits);
}
