/* Where something came from, as users are told of it: a line of the input, or of the firmware. */
#ifndef EMU_MACHINE_PLACE_H
#define EMU_MACHINE_PLACE_H

#include "core/diag.h"
#include "core/text.h"

#define STACK_TEXT_BYTES 2048

typedef struct {
    const char *file; /* NULL if unknown */
    uint64_t line;
    const char *excerpt;
    const char *stack; /* "FILE:LINE function\n" for each call, innermost first; or "" */
    bool lacks_debug_info;
} source_place;

/* What the machine knows of one. Its place is looked up only when it is first wanted. */
typedef struct call_stack {
    const source_place *(*look_up)(struct call_stack *self);
} call_stack;

/* The firmware's, where that is known, and otherwise the input's. It may point into `o`. */
source_place place_of(const origin *o);
/* Adds the lines of its stack; or if it has none, "FILE:LINE\n"; or nothing if that is unknown. */
void place_add_stack(text *out, const origin *o);

#endif
