/* A user's own module, described in YAML. docs/modules.md has the keys. */
#ifndef EMU_READ_MODULE_FILE_H
#define EMU_READ_MODULE_FILE_H

#include <limits.h>

#include "emu/vpanel.h"

/* True if a panel's name is the path of such a file. */
bool module_file_is_named(const char *panel);
/* From those bytes, or without any, from the file at `path`. */
vp_machine *module_file_open(const char *path, const void *bytes, size_t size, vp_error *error);

/* A path as it is meant in a file: relative to that file's folder. */
bool path_beside(const char *file, const char *path, char out[PATH_MAX], vp_error *error);

#endif
