#include "controllers/spfd5408b/spfd.h"

static uint32_t at(const chip *c, ram_cell cell)
{
    uint32_t word = spfd_of_const(c)->gram[cell.y][cell.x];
    return (word & PIXEL_MASK) | (word & UNWRITTEN ? RAM_UNWRITTEN : 0);
}

static void unwrite(chip *c, ram_cell cell)
{
    spfd_of(c)->gram[cell.y][cell.x] |= UNWRITTEN;
}

static uint32_t extent(const axis *a)
{
    return a->high >= a->low ? a->high - a->low + 1U : 0;
}

static ram_cursor cursor(const chip *c)
{
    const spfd *s = spfd_of_const(c);
    const axis *axes = s->walk.axes;
    return (ram_cursor){axes[ACROSS].low,    axes[DOWN].low, extent(&axes[ACROSS]),
                        extent(&axes[DOWN]), s->at[ACROSS],  s->at[DOWN]};
}

static bool shown_by(const chip *c, size_t source, size_t gate, ram_cell *cell)
{
    const scan_plan *plan = &spfd_of_const(c)->plan;
    *cell = (ram_cell){0, (uint32_t)(plan->mirrored ? SPFD_COLUMNS - 1 - source : source),
                       (uint32_t)plan->shows[gate]};
    return plan->shows[gate] >= 0;
}

static shape write_shape(const chip *c)
{
    const spfd *s = spfd_of_const(c);
    return s->front.index.code == GRAM ? spfd_window_shape(s) : (shape){0};
}

const ram_view spfd_ram_view = {1, at, unwrite, cursor, shown_by, write_shape};
