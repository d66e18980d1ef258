/* What a reader has found and assumed, for the user. */
#ifndef EMU_READ_REMARKS_H
#define EMU_READ_REMARKS_H

#include <stdarg.h>

#include "core/util.h"

#define REMARK_LIMIT 32
#define REMARK_BYTES 600

typedef struct {
    char lines[REMARK_LIMIT][REMARK_BYTES];
    size_t count;
} remark_list;

__attribute__((format(printf, 2, 0))) void remarks_vadd(remark_list *list, const char *format,
                                                        va_list arguments);
PRINTF_LIKE(2) void remarks_add(remark_list *list, const char *format, ...);

#endif
