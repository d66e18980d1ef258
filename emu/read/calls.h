/* The call stacks that firmware has been seen in. A machine keeps each once. */
#ifndef EMU_READ_CALLS_H
#define EMU_READ_CALLS_H

#include "emu/machine/machine.h"
#include "emu/read/debug_info.h"

#define STACK_LIMIT 65536 /* later ones have no place */

/* An ELF file, once an address in it has been looked up. */
typedef struct program_file {
    struct program_file *next;
    const char *path;
    debug_info *info;
} program_file;

typedef struct known_stack {
    call_stack base;
    struct known_stack *next; /* with the same hash */
    program_file **programs;  /* the machine's list */
    source_place *place;      /* NULL until it is looked up */
    uint32_t number;          /* from 1, in the order in which they were first seen */
    size_t count;
    vp_call calls[];
} known_stack;

/* calls.c. The machine's copy of those calls; NULL if there are none, or too many stacks. */
known_stack *calls_keep(vp_machine *m, const vp_call *calls, size_t count);

/* call_lines.c. One block, which the caller frees; NULL if memory is short. */
source_place *calls_look_up(const known_stack *stack);

#endif
