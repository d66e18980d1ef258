/* Source lines for addresses in an ELF file, from its DWARF or its stabs. */
#ifndef EMU_READ_DEBUG_INFO_H
#define EMU_READ_DEBUG_INFO_H

#include <libelf.h>

#include "core/util.h"

/* Its texts last until the file is closed. */
typedef struct {
    const char *folder; /* that a relative `file` counts from, or NULL */
    const char *file;
    uint64_t line;
    const char *function;
    size_t function_length;
} source_line;

typedef struct debug_info debug_info;

/* NULL only if memory is short. A file that cannot be read has no lines. */
debug_info *debug_info_open(const char *path);
/* NULL is allowed. */
void debug_info_close(debug_info *info);
/* Gives a line for the address, and one for each call that was inlined around it; at most `room`.
 */
size_t debug_info_find(const debug_info *info, uint64_t address, source_line *lines, size_t room);

/* stabs.c. Debian's avr-gcc writes these for a plain -g, and libdw does not read them. */
bool stabs_find(Elf *elf, uint64_t address, source_line *found);

#endif
