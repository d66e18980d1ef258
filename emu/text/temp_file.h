/* Temporary files, for what would otherwise grow in memory with the length of a run. */
#ifndef EMU_TEXT_TEMP_FILE_H
#define EMU_TEXT_TEMP_FILE_H

#include <stdio.h>

#include "emu/vpanel.h"

/* In $TMPDIR, or else /tmp. It has no name, so closing it removes it. NULL on failure. */
FILE *spool_open(vp_error *error);
/* Flushes it. Fails, naming `path` as what it was for, if any write to it has failed. */
bool spool_check(FILE *spool, const char *path, vp_error *error);
/* After spool_check. It leaves the spool ready for more. */
bool spool_copy(FILE *spool, FILE *out);

#endif
