/* From CIE L*a*b* (D65) to 8-bit sRGB, by IEC 61966-2-1. */
#ifndef CORE_COLOUR_H
#define CORE_COLOUR_H

#include "core/film.h"

#define RGB_BYTES 3

void lab_to_srgb(lab colour, uint8_t rgb[RGB_BYTES]);

#endif
