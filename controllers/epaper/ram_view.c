#include "controllers/epaper/epd.h"

static uint32_t at(const chip *c, ram_cell cell)
{
    const plane *p = &epd_of_const(c)->planes[cell.plane];
    uint32_t byte = p->bytes[cell.y][cell.x / BYTE_BITS];
    return (byte >> (BYTE_BITS - 1 - cell.x % BYTE_BITS) & 1) |
           (p->written[cell.y][cell.x / BYTE_BITS] ? 0 : RAM_UNWRITTEN);
}

static void unwrite(chip *c, ram_cell cell)
{
    epd_of(c)->planes[cell.plane].written[cell.y][cell.x / BYTE_BITS] = false;
}

/* A chip with no counter of its own fills the last write's window from its corner. */
static ram_cursor cursor(const chip *c)
{
    const ram_write *w = &epd_of_const(c)->write;
    area a = w->window;
    if (c->cls->epaper->ram_cursor != NULL)
        return c->cls->epaper->ram_cursor(c);
    uint32_t place = area_bytes(a) > 0 ? MIN(w->count, area_bytes(a) - 1) : 0;
    uint32_t columns = MAX(a.columns, 1U);
    return (ram_cursor){a.column * BYTE_BITS,
                        a.line,
                        a.columns * BYTE_BITS,
                        a.lines,
                        (a.column + place % columns) * BYTE_BITS,
                        a.line + place / columns};
}

static bool shown_by(const chip *c, size_t source, size_t gate, ram_cell *cell)
{
    refresh r;
    c->cls->epaper->map_outputs(c, &r);
    *cell = (ram_cell){0, (uint32_t)r.pixel_of_source[source], (uint32_t)r.line_of_gate[gate]};
    return r.pixel_of_source[source] >= 0 && r.line_of_gate[gate] >= 0;
}

static shape write_shape(const chip *c)
{
    const ram_write *w = &epd_of_const(c)->write;
    const command *cmd = c->by_code[c->current.cause.code];
    bool fills_ram =
        c->current.status == STATUS_TAKEN && cmd->stream != NULL && (cmd->flags & CMD_PICTURE);
    return fills_ram ? window_shape(w->window, w->by_columns) : (shape){0};
}

static const char *plane_name(const chip *c, size_t plane_index)
{
    return epd_names_of(c)->planes[plane_index].name;
}

const ram_view epd_ram_view = {PLANES,  BYTE_BITS, plane_name, at,
                               unwrite, cursor,    shown_by,   write_shape};
