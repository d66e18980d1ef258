/*
 * One gate line of a TFT. Each cell moves exponentially from the light that it had when the line
 * was last charged, towards the light that the charge asks for. So it is known at any instant.
 */
#ifndef CORE_TFT_LCD_H
#define CORE_TFT_LCD_H

#include "core/colour.h"
#include "core/state.h"
#include "core/tft/tn.h"

#define LCD_PIXELS 240
#define LCD_CELLS ((size_t)LCD_PIXELS * RGB_BYTES)
/* The only temperature for which the cell is modelled. */
#define LCD_TEMPERATURE_MC 25000
/* After this long, the slower direction is within one part in TN_WHITE of its end. */
#define LCD_SETTLE_NS UINT64_C(96000000)

typedef struct {
    uint16_t from[LCD_CELLS], towards[LCD_CELLS];
    uint64_t since_ns;
} lcd_line;

extern const state_field lcd_line_state[];

void lcd_start(lcd_line *line);
void lcd_charge(lcd_line *line, const uint16_t towards[LCD_CELLS], uint64_t ns);
void lcd_light(const lcd_line *line, uint64_t ns, uint16_t light[LCD_CELLS]);

#endif
