#include "emu/machine/error.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "core/text.h"
#include "core/utf8.h"

bool vp_error_set(vp_error *error, const char *format, ...)
{
    if (error == NULL)
        return false;
    char raw[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    utf8_printable(error->message, sizeof error->message, raw);
    return false;
}

void error_locate(vp_error *error, const char *file, uint64_t line)
{
    if (error != NULL)
        vp_error_set(error, "%s:%" PRIu64 ": %s", file, line, error->message);
}

void error_unknown(vp_error *error, const char *what, const char *word,
                   const char *(*name_at)(size_t index), const char *otherwise)
{
    const char *nearest = vp_nearest_name(word, name_at);
    if (nearest != NULL)
        vp_error_set(error, "unknown %s '%.80s'; did you mean '%s'?", what, word, nearest);
    else
        vp_error_set(error, "unknown %s '%.80s'; %s", what, word, otherwise);
}

void error_prefix(vp_error *error, const char *place)
{
    if (error != NULL)
        vp_error_set(error, "%s: %s", place, error->message);
}

void error_advise(vp_error *error, const char *advice)
{
    if (error == NULL)
        return;
    size_t length = strlen(error->message);
    text rest = text_over(error->message + length, sizeof error->message - length);
    text_add(&rest, "\n  ");
    utf8_printable(rest.start + rest.length, rest.size - rest.length, advice);
}
