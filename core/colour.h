/* Between CIE L*a*b* (D65), linear light and 8-bit sRGB, by IEC 61966-2-1. */
#ifndef CORE_COLOUR_H
#define CORE_COLOUR_H

#include "core/util.h"

#define RGB_BYTES 3

typedef struct {
    double l, a, b;
} lab;

void colour_lab_to_srgb(lab colour, uint8_t rgb[RGB_BYTES]);
/* Linear red, green and blue, each from 0 to 1. */
lab colour_light_to_lab(const double light[RGB_BYTES]);
/* Fills in the sRGB code for each 16-bit amount of linear light. */
void colour_make_srgb_table(uint8_t codes[UINT16_MAX + 1]);

#endif
