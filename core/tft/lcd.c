#include "core/tft/lcd.h"

#include <string.h>

#include "core/detmath.h"

/* Assumed, from textbook formulas: the field drives a cell dark faster than it relaxes. */
#define BRIGHTENING_NS 8e6
#define DARKENING_NS 2e6
#define SHARE_BITS 16

const state_field lcd_line_state[] = {
    STATE(lcd_line, from, uint16_t),
    STATE(lcd_line, towards, uint16_t),
    STATE(lcd_line, since_ns, uint64_t),
    STATE_END,
};

void lcd_start(lcd_line *line)
{
    for (size_t i = 0; i < LCD_CELLS; i++)
        line->from[i] = line->towards[i] = TN_WHITE;
    line->since_ns = 0;
}

/* The share of the way that is still to go, in units of 2^-SHARE_BITS. */
static uint16_t share_left(uint64_t elapsed_ns, double time_constant_ns)
{
    if (elapsed_ns >= LCD_SETTLE_NS)
        return 0;
    return (uint16_t)(det_exp(-(double)elapsed_ns / time_constant_ns) * UINT16_MAX);
}

static uint16_t part_of(uint16_t whole, uint16_t share)
{
    return (uint16_t)((uint32_t)whole * share >> SHARE_BITS);
}

/* One of the two gaps is always zero. Without a branch, compilers turn the loop into vectors. */
void lcd_light(const lcd_line *line, uint64_t ns, uint16_t light[LCD_CELLS])
{
    uint16_t brightening = share_left(ns - line->since_ns, BRIGHTENING_NS);
    uint16_t darkening = share_left(ns - line->since_ns, DARKENING_NS);
    uint16_t now[LCD_CELLS];
    for (size_t i = 0; i < LCD_CELLS; i++) {
        uint16_t from = line->from[i];
        uint16_t towards = line->towards[i];
        uint16_t lower = MIN(from, towards);
        now[i] = (uint16_t)(towards - part_of((uint16_t)(towards - lower), brightening) +
                            part_of((uint16_t)(from - lower), darkening));
    }
    memcpy(light, now, sizeof now);
}

void lcd_charge(lcd_line *line, const uint16_t towards[LCD_CELLS], uint64_t ns)
{
    if (memcmp(line->towards, towards, sizeof line->towards) == 0)
        return;
    lcd_light(line, ns, line->from);
    memcpy(line->towards, towards, sizeof line->towards);
    line->since_ns = ns;
}
