#include "emu/error.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

#include "emu/input/utf8.h"

void error_set(vp_error *error, const char *format, ...)
{
    if (error == NULL)
        return;
    char raw[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    utf8_printable(error->message, sizeof error->message, raw);
}

void error_locate(vp_error *error, const char *file, uint64_t line)
{
    if (error != NULL)
        error_set(error, "%s:%" PRIu64 ": %s", file, line, error->message);
}

void error_unknown(vp_error *error, const char *what, const char *word,
                   const char *(*name_at)(size_t index), const char *otherwise)
{
    const char *nearest = vp_nearest_name(word, name_at);
    if (nearest != NULL)
        error_set(error, "unknown %s '%.80s'; did you mean '%s'?", what, word, nearest);
    else
        error_set(error, "unknown %s '%.80s'; %s", what, word, otherwise);
}
