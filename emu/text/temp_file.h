/* Temporary files, for what would otherwise grow in memory with the length of a run. */
#ifndef EMU_TEXT_TEMP_FILE_H
#define EMU_TEXT_TEMP_FILE_H

#include <stdio.h>

#include "emu/vpanel.h"

/* In $TMPDIR, or else /tmp. It has no name, so closing it removes it. NULL on failure. */
FILE *temp_file_open(vp_error *error);
/* Flushes it. Fails, naming `path` as what it was for, if any write to it has failed. */
bool temp_file_check(FILE *file, const char *path, vp_error *error);
/* After temp_file_check. It leaves the file ready for more. */
bool temp_file_copy(FILE *file, FILE *out);

#endif
