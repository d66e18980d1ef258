/* What all parts of the debugger share. `model/` knows nothing of SDL or of drawing. */
#ifndef FRONTENDS_SDL_MODEL_BASICS_H
#define FRONTENDS_SDL_MODEL_BASICS_H

#include "frontends/host/common.h"

#define NEVER UINT64_MAX
#define NOTHING SIZE_MAX
#define CHANNELS 3
#define FORMAT(at) __attribute__((format(printf, at, (at) + 1)))

typedef struct {
    char text[48];
} short_text;

/* In the largest unit that suits, with so many significant digits. */
short_text time_text(uint64_t ns, int digits);
const char *base_name(const char *path);

#endif
