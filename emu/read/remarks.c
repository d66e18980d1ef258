#include "emu/read/remarks.h"

#include <stdio.h>

#include "core/utf8.h"

void remarks_vadd(remark_list *list, const char *format, va_list arguments)
{
    char line[REMARK_BYTES];
    vsnprintf(line, sizeof line, format, arguments);
    if (list->count < REMARK_LIMIT)
        utf8_printable(list->lines[list->count++], REMARK_BYTES, line);
}

void remarks_add(remark_list *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remarks_vadd(list, format, arguments);
    va_end(arguments);
}
