/* The lines of the file that the present instant comes from. */
#ifndef FRONTENDS_SDL_MODEL_SOURCE_H
#define FRONTENDS_SDL_MODEL_SOURCE_H

#include "frontends/sdl/model/basics.h"

#define SOURCE_LIMIT_MIB 64

typedef struct {
    char *path;
    char *bytes;
    char **lines;
    size_t count; /* zero if it is no text, is too large, or cannot be read */
} source_file;

/* Does nothing if it has that file already. */
void source_load(source_file *s, const char *path);
void source_free(source_file *s);

#endif
