/*
 * The waveforms in built-in modules' OTP. Makers keep theirs secret, so these are of our own
 * design, in a form that each chip encodes its own way.
 */
#ifndef CONTROLLERS_EPAPER_FACTORY_H
#define CONTROLLERS_EPAPER_FACTORY_H

#include "controllers/module.h"
#include "core/epaper/waveform.h"

#define DESIGN_GROUPS 5
#define DESIGN_BW_GROUPS 3 /* of a full waveform; red comes after them */

typedef enum {
    TO_WHITE,
    TO_BLACK,
    TO_RED,
    TO_LIGHT_GREY,
    TO_DARK_GREY,
    UNDRIVEN,
    DESIGN_INKS
} design_ink;

typedef struct {
    /* Four two-bit codes, the first phase highest: 0 V, black, white, red. All chips agree. */
    uint8_t levels[DESIGN_INKS];
    uint8_t frames[WAVE_PHASES];
    uint8_t repeat;
} design_group;

/* Groups that play come first; the rest are zero. */
typedef struct {
    design_group groups[DESIGN_GROUPS];
} design;

/* A waveform for each of these upper limits, in C, covers the rated range and more. */
#define DESIGN_RANGES 10
extern const int8_t design_limits[DESIGN_RANGES];

/* `frames` is the length at 25 C. All of them stretch in the cold. */

/* Any ink to any other, balanced for black and white. On black-and-white film, red gives white. */
design design_full(const module *m, uint32_t frames, int32_t celsius);
/* One pulse. */
design design_fast(const module *m, uint32_t frames, int32_t celsius);
/* Black or white by way of the opposite, with no shaking. */
design design_short(const module *m, uint32_t frames, int32_t celsius);
/* Through black to white, then back as far as each grey. */
design design_grey(const module *m, uint32_t frames, int32_t celsius);

/* A waveform to make, and what each row of the chip's LUT is to give. */
typedef struct {
    design (*make)(const module *m, uint32_t frames, int32_t celsius);
    uint32_t ms;
    design_ink inks[WAVE_DATA_ROWS];
} recipe;

#endif
