#include "controllers/tft/tft.h"

static uint32_t at(const chip *c, ram_cell cell)
{
    uint32_t word = tft_line(tft_of_const(c), cell.y)[cell.x];
    return (word & PIXEL_MASK) | (word & UNWRITTEN ? RAM_UNWRITTEN : 0);
}

static void unwrite(chip *c, ram_cell cell)
{
    tft_line(tft_of(c), cell.y)[cell.x] |= UNWRITTEN;
}

static uint32_t extent(const axis *a)
{
    return a->high >= a->low ? a->high - a->low + 1U : 0;
}

/* Where so many counts lie in GRAM. Those past its edge are left out. */
static uint32_t first_place(const tft *t, size_t along, uint32_t count, uint32_t *length)
{
    uint32_t size = along == ACROSS ? t->chip.cls->sources : t->chip.cls->gates;
    if (!t->walk.flips[along])
        return count;
    *length = count < size ? MIN(*length, size - count) : 0;
    return *length > 0 ? size - count - *length : size;
}

static ram_cursor cursor(const chip *c)
{
    const tft *t = tft_of_const(c);
    const axis *axes = t->walk.axes;
    ram_cursor found = {.width = extent(&axes[ACROSS]), .height = extent(&axes[DOWN])};
    found.left = first_place(t, ACROSS, axes[ACROSS].low, &found.width);
    found.top = first_place(t, DOWN, axes[DOWN].low, &found.height);
    found.x = first_place(t, ACROSS, t->at[ACROSS], &(uint32_t){1});
    found.y = first_place(t, DOWN, t->at[DOWN], &(uint32_t){1});
    return found;
}

static bool shown_by(const chip *c, size_t source, size_t gate, ram_cell *cell)
{
    const scan_plan *plan = &tft_of_const(c)->plan;
    *cell = (ram_cell){0, (uint32_t)(plan->mirrored ? c->cls->sources - 1U - source : source),
                       (uint32_t)plan->shows[gate]};
    return plan->shows[gate] >= 0;
}

static shape write_shape(const chip *c)
{
    const tft_class *cls = c->cls->tft;
    return cls->present_code(c) == cls->write_code ? tft_window_shape(tft_of_const(c)) : (shape){0};
}

static const char *plane_name(const chip *c, size_t plane)
{
    (void)c, (void)plane;
    return "GRAM";
}

const ram_view tft_ram_view = {1, 1, plane_name, at, unwrite, cursor, shown_by, write_shape};
