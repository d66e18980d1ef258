/* How any kind of glass gives its picture. */
#ifndef CORE_CANVAS_H
#define CORE_CANVAS_H

#include "core/colour.h"

/* Where a sheet's lines go in an RGB picture. Steps are in bytes, and may be negative. */
typedef struct {
    uint8_t *first;
    ptrdiff_t pixel_step, line_step;
    size_t line_pixels;
} canvas;

typedef struct {
    lab colour;
    int32_t net_mvs;
} pixel_reading;

#endif
