/* What a debugger may know of a chip's RAM. It counts in pixels. */
#ifndef CONTROLLERS_RAM_VIEW_H
#define CONTROLLERS_RAM_VIEW_H

#include "controllers/misfit.h"

#define RAM_UNWRITTEN BIT(31)

typedef struct {
    uint32_t plane, x, y;
} ram_cell;

typedef struct {
    uint32_t left, top, width, height; /* the window */
    uint32_t x, y;                     /* the address counter */
} ram_cursor;

typedef struct {
    uint32_t planes;
    uint32_t word_pixels; /* in each word that is written: eight to a byte, or one */
    const char *(*plane_name)(const chip *c, size_t plane);
    uint32_t (*at)(const chip *c, ram_cell cell); /* perhaps with RAM_UNWRITTEN */
    void (*unwrite)(chip *c, ram_cell cell);
    ram_cursor (*cursor)(const chip *c);
    /* What those outputs would show, as the registers are now. False if nothing. */
    bool (*shown_by)(const chip *c, size_t source, size_t gate, ram_cell *cell);
    /* The lines that data would fill now, in bytes or a TFT's pixels. Zero if it goes elsewhere. */
    shape (*write_shape)(const chip *c);
} ram_view;

#endif
