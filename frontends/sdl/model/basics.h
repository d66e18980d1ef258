/* What all parts of the debugger share. `model/` knows nothing of SDL or of drawing. */
#ifndef FRONTENDS_SDL_MODEL_BASICS_H
#define FRONTENDS_SDL_MODEL_BASICS_H

#include "emu/vpanel.h"

#ifndef COUNT_OF
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#endif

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
/* Fills the error in, and returns false. */
FORMAT(2) bool say_error(vp_error *error, const char *format, ...);

#endif
