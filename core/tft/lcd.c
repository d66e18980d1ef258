#include "core/tft/lcd.h"

#include <stdlib.h>
#include <string.h>

#include "core/detmath.h"

/* Assumed, from textbook formulas: the field drives a cell faster than it relaxes. */
#define RELAXING_NS 8e6
#define DRIVEN_NS 2e6
#define SHARE_BITS 16

bool lcd_create(lcd *l, const crystal *kind, size_t pixels, size_t lines)
{
    size_t cells = pixels * RGB_BYTES;
    uint16_t at_rest = lc_light_at_rest(kind);
    *l = (lcd){kind,
               lines,
               cells,
               malloc(lines * cells * sizeof *l->from),
               malloc(lines * cells * sizeof *l->towards),
               calloc(lines, sizeof *l->since_ns)};
    if (l->from == NULL || l->towards == NULL || l->since_ns == NULL)
        return false;
#pragma omp simd
    for (size_t i = 0; i < lines * cells; i++)
        l->from[i] = l->towards[i] = at_rest;
    return true;
}

void lcd_destroy(lcd *l)
{
    free(l->from);
    free(l->towards);
    free(l->since_ns);
}

void lcd_visit_state(lcd *l, state_visitor *v)
{
    state_visit_grid(v, "cell.from", STATE_GRID(l->from, l->lines, l->cells, l->cells, UINT64_MAX));
    state_visit_grid(v, "cell.towards",
                     STATE_GRID(l->towards, l->lines, l->cells, l->cells, UINT64_MAX));
    state_visit_grid(v, "cell.since_ns", STATE_GRID(l->since_ns, l->lines, 1, 1, UINT64_MAX));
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

/* One of the two gaps is always zero, which spares a branch. `light` may be either input. */
static void move_cells(const lcd *l, const uint16_t *from, const uint16_t *towards,
                       uint64_t elapsed_ns, uint16_t *light)
{
    bool rests_dark = l->kind->normally_black;
    uint16_t brightening = share_left(elapsed_ns, rests_dark ? DRIVEN_NS : RELAXING_NS);
    uint16_t darkening = share_left(elapsed_ns, rests_dark ? RELAXING_NS : DRIVEN_NS);
    size_t count = l->cells;
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        uint16_t start = from[i];
        uint16_t goal = towards[i];
        uint16_t lower = MIN(start, goal);
        light[i] = (uint16_t)(goal - part_of((uint16_t)(goal - lower), brightening) +
                              part_of((uint16_t)(start - lower), darkening));
    }
}

void lcd_light(const lcd *l, size_t line, uint64_t ns, uint16_t *light)
{
    move_cells(l, l->from + line * l->cells, l->towards + line * l->cells, ns - l->since_ns[line],
               light);
}

static bool is_heading_for(const lcd *l, size_t line, const uint16_t *towards)
{
    return memcmp(l->towards + line * l->cells, towards, l->cells * sizeof *towards) == 0;
}

void lcd_charge(lcd *l, size_t line, const uint16_t *towards, uint64_t ns)
{
    if (is_heading_for(l, line, towards))
        return;
    lcd_light(l, line, ns, l->from + line * l->cells);
    memcpy(l->towards + line * l->cells, towards, l->cells * sizeof *towards);
    l->since_ns[line] = ns;
}

void lcd_light_if_charged(const lcd *l, size_t line, uint64_t charged_ns, uint64_t ns,
                          uint16_t *light)
{
    uint16_t from[LCD_MOST_CELLS];
    if (is_heading_for(l, line, light)) {
        lcd_light(l, line, ns, light);
        return;
    }
    lcd_light(l, line, charged_ns, from);
    move_cells(l, from, light, ns - charged_ns, light);
}
