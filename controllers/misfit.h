/*
 * Why a picture does not fit its window. The data itself shows how long its lines are, since each
 * line of a picture is much like the one before.
 */
#ifndef CONTROLLERS_MISFIT_H
#define CONTROLLERS_MISFIT_H

#include "controllers/command.h"

/* In the units that are written: bytes on e-paper, pixels on a TFT. */
typedef struct {
    uint32_t length, lines;
} shape;

typedef struct {
    uint64_t count;         /* of units written */
    const uint8_t *samples; /* a run of them */
    size_t sample_count;
    bool are_bits; /* a sample is eight pixels, and not the brightness of one */
    bool starts_mid_line;
    shape window;
    uint32_t turned_length; /* of a line, if the picture were the window turned; or zero */
    uint32_t glass_lines;   /* if lines run across the glass; or zero */
} picture_write;

/* The picture's own shape, if its lines are not as long as the window's. Otherwise all zero. */
shape misfit_find_shear(const picture_write *w);

/* An address that fits its field only with its two bytes swapped. */
typedef struct {
    const field *field; /* NULL if there is none */
    uint16_t sent;
} swapped_address;

/* Looks through the chip's registers. One that places the picture comes before one that does not.
 */
swapped_address misfit_find_swapped_address(const chip *c);

typedef struct {
    char text[160];
} misfit_cause;

/* The likely mistake, to end a message with: "; ...", or nothing. `sent` may be all zero. */
misfit_cause misfit_explain(const chip *c, swapped_address swapped, shape sent, shape window);

/* For a picture that fits its window, and so breaks no other rule. */
void misfit_report_misplaced(chip *c, swapped_address swapped);

#endif
