/* Pictures in memory: 8-bit sRGB, top row first. */
#ifndef EMU_READ_IMAGE_H
#define EMU_READ_IMAGE_H

#include "core/colour.h"
#include "emu/vpanel.h"

#define IMAGE_SIDE_LIMIT 4096
#define QUARTERS 4 /* of a turn */

typedef struct {
    uint32_t width, height;
    uint8_t *rgb; /* NULL if it could not be made; the owner frees it */
} image;

typedef struct {
    uint32_t x, y, width, height;
} region;

static inline uint8_t *image_at(const image *from, uint32_t x, uint32_t y)
{
    return from->rgb + ((size_t)y * from->width + x) * RGB_BYTES;
}

image image_create(uint32_t width, uint32_t height);
image image_of_glass(const vp_machine *m);
/* Any PNG. What is transparent becomes white. If memory is short, it has a size but no pixels. */
image image_read(const char *path, vp_error *error);
/* A part of it, turned clockwise by so many quarters. */
image image_cut(const image *from, region part, unsigned quarter_turns);

#endif
