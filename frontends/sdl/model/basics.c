#include "frontends/sdl/model/basics.h"

#include <stdio.h>
#include <string.h>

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

const char *base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}
