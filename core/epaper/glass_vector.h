/*
 * The loops over all pixels, in AVX2. Each does as many of the first pixels as it can, exactly as
 * glass.c would, and returns their count. Call them only if glass_has_vectors.
 */
#ifndef CORE_EPAPER_GLASS_VECTOR_H
#define CORE_EPAPER_GLASS_VECTOR_H

#include "core/epaper/glass.h"

/* Assumed: tolerant of single fast updates (3.5 V s), and of vendors' slightly uneven LUTs. */
#define IMBALANCE_LIMIT_MVS 30000
#define VECTOR_PIXELS 8

/* What a waveform does to the pixels of each row. */
typedef struct {
    int32_t mvs[VECTOR_PIXELS];
    int32_t counts[VECTOR_PIXELS]; /* -1 if growth adds to a streak, as red's does not; else 0 */
} impulses;

bool glass_has_vectors(void);
size_t vector_play(forecast *f, ink_pixel *pixels, size_t count);
/* Stops before any eight of which one would be past the limit. */
size_t vector_add_impulses(const impulses *by_row, ink_pixel *pixels, size_t count);

#endif
