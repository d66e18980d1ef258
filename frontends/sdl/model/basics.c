#include "frontends/sdl/model/basics.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LONGEST_NS 3.2e18 /* a century */

static const struct {
    const char *name;
    double ns;
} units[] = {{"s", 1e9}, {"ms", 1e6}, {"us", 1e3}, {"ns", 1}};

short_text time_text(uint64_t ns, int digits)
{
    short_text said;
    size_t i = 0;
    while (ns > 0 && (double)ns < units[i].ns)
        i++;
    double value = (double)ns / units[i].ns;
    int whole_digits = snprintf(NULL, 0, "%.0f", value);
    snprintf(said.text, sizeof said.text, "%.*g %s", MAX(digits, whole_digits), value,
             units[i].name);
    return said;
}

bool parse_time(const char *words, uint64_t *ns)
{
    short_text number;
    char *end = NULL;
    size_t length = strspn(words, "0123456789.,");
    const char *unit = words + length + strspn(words + length, " ");
    snprintf(number.text, sizeof number.text, "%.*s", (int)MIN(length, sizeof number.text), words);
    char *comma = strchr(number.text, ',');
    if (comma != NULL && *words != '0' && strlen(comma) == strlen(",000"))
        return false; /* it could mark thousands */
    if (comma != NULL)
        *comma = '.';
    double value = strtod(number.text, &end);
    for (size_t i = 0; length > 0 && end == number.text + length && i < COUNT_OF(units); i++) {
        if (strcasecmp(unit, units[i].name) == 0 || (value == 0 && *unit == '\0')) {
            *ns = (uint64_t)MIN(value * units[i].ns + 0.5, LONGEST_NS);
            return true;
        }
    }
    return false;
}

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

bool say_error(vp_error *error, const char *format, ...)
{
    vp_error said; /* an argument may be the old message */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(said.message, sizeof said.message, format, arguments);
    va_end(arguments);
    *error = said;
    return false;
}
