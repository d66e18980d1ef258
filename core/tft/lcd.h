/*
 * The cells of a TFT, by gate line. Each moves exponentially from the light that it had when its
 * line was last charged, towards the light that the charge asks for. So it is known at any instant.
 */
#ifndef CORE_TFT_LCD_H
#define CORE_TFT_LCD_H

#include "core/colour.h"
#include "core/state.h"
#include "core/tft/crystal.h"

/* It bounds only buffers for one line. */
#define LCD_MOST_PIXELS 480
#define LCD_MOST_CELLS ((size_t)LCD_MOST_PIXELS * RGB_BYTES)

/* The only temperature for which the cell is modelled. */
#define LCD_TEMPERATURE_MC 25000

/* After this long, the slower direction is within one part in LC_WHITE of its end. */
#define LCD_SETTLE_NS UINT64_C(96000000)

typedef struct {
    const crystal *kind;
    size_t lines, cells; /* a line has three cells for each pixel */
    uint16_t *from, *towards;
    uint64_t *since_ns; /* by line */
} lcd;

/* With no field on any cell. Returns false if memory is short; destroy it either way. */
bool lcd_create(lcd *l, const crystal *kind, size_t pixels, size_t lines);
void lcd_destroy(lcd *l);
void lcd_charge(lcd *l, size_t line, const uint16_t *towards, uint64_t ns);
void lcd_light(const lcd *l, size_t line, uint64_t ns, uint16_t *light);
/* The same, had the line been charged towards `light` at that earlier instant. */
void lcd_light_if_charged(const lcd *l, size_t line, uint64_t charged_ns, uint64_t ns,
                          uint16_t *light);
void lcd_visit_state(lcd *l, state_visitor *v);

#endif
