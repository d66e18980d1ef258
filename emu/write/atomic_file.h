/* Writing a file so that it is replaced whole or not at all. */
#ifndef EMU_WRITE_ATOMIC_FILE_H
#define EMU_WRITE_ATOMIC_FILE_H

#include <stdio.h>

#include "core/text.h"
#include "emu/vpanel.h"

/* Returns false, with errno set, if it fails for a reason that `out` does not record. */
typedef bool file_writer(FILE *out, const void *content);

/* "-" is standard output. A device or a pipe is written to directly, and a link is followed. */
bool atomic_file_write(const char *path, file_writer *writer, const void *content, vp_error *error);

/* Makes the folder and those above it, where they are missing. */
bool path_make_folder(const char *path, vp_error *error);
/* Adds a slash and the name, with %XX for each byte that could make it mean more than a name. */
void path_add_name(text *out, const char *name);

#endif
