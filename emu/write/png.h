/* Pictures as PNG. */
#ifndef EMU_WRITE_PNG_H
#define EMU_WRITE_PNG_H

#include "emu/read/image.h"

bool image_write(const image *from, const char *path, vp_error *error);
/* The bytes of a PNG file, or NULL. The caller frees them. */
uint8_t *image_encode(const image *from, size_t *size);

#endif
