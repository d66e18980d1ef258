/* Writes that do not fit their window: `ram-overrun` and `ram-underrun`. */
#include <inttypes.h>
#include <string.h>

#include "controllers/epaper/epd.h"

void epd_begin_write(epd *e, uint8_t plane_index, area window)
{
    e->write = (ram_write){.plane = plane_index, .window = window};
}

void epd_count_write(epd *e, const uint8_t *bytes, size_t count)
{
    ram_write w = e->write;
    if (w.count < sizeof e->write_bytes)
        memcpy(e->write_bytes + w.count, bytes, MIN(count, sizeof e->write_bytes - w.count));
    for (size_t i = 0; i < count; i++) {
        bool differs = bytes[i] != w.last_byte;
        w.varied |= differs && w.count > 0;
        w.excess_varied |= differs && w.count > area_bytes(w.window);
        w.last_byte = bytes[i];
        w.count += w.count < UINT32_MAX;
    }
    e->write = w;
}

static uint32_t write_lines(const ram_write *w)
{
    return w->by_columns ? w->window.columns : w->window.lines;
}

/* How often a byte differs from the one above it, if lines are this long. */
static size_t roughness(const epd *e, size_t line_bytes, size_t from)
{
    size_t rough = 0;
    for (size_t i = from; i < MIN(e->write.count, sizeof e->write_bytes); i++)
        rough += e->write_bytes[i] != e->write_bytes[i - line_bytes];
    return rough;
}

static bool is_smoother(const epd *e, size_t sent)
{
    size_t programmed = write_line_bytes(&e->write);
    size_t from = MAX(sent, programmed);
    return 4 * roughness(e, sent, from) < 3 * roughness(e, programmed, from);
}

/* The right number of lines, each of the wrong length: every line starts further astray. */
static bool is_sheared(const epd *e)
{
    const ram_write *w = &e->write;
    uint32_t gates = e->chip.module->gates;
    if (!w->varied || write_lines(w) == 1)
        return false;
    /* If it is also a whole number of right lines, the reading with the smoother picture wins. */
    if (w->count % write_lines(w) == 0)
        return w->count % write_line_bytes(w) != 0 || is_smoother(e, w->count / write_lines(w));
    /* A picture the size of the glass, sent into a window that was left at another size. */
    return !w->by_columns && w->count % gates == 0 && is_smoother(e, w->count / gates);
}

static void report_overrun(epd *e)
{
    chip *c = &e->chip;
    const ram_write *w = &e->write;
    uint32_t capacity = area_bytes(w->window);
    bool whole_glass = capacity * BYTE_BITS >= (uint32_t)c->module->sources * c->module->gates;
    bool spoilt = w->excess_varied && !whole_glass;
    const char *effect = spoilt ? "part of the picture has no place" : "the rest is not shown";
    if (w->wraps) {
        spoilt |= w->varied && w->count % capacity > write_line_bytes(w);
        effect = "the rest wraps round and overwrites its start";
    }
    if (is_sheared(e)) {
        spoilt = true;
        effect = "its lines are longer than the window's, so the picture is sheared";
    }
    chip_report(c, RULE_RAM_OVERRUN, spoilt ? ERROR : WARNING,
                "make the buffer and the programmed size agree",
                "%s got %s for a window of %" PRIu32 " (%u lines of %u): %s",
                chip_command_text(c, c->blame->code).text, count_text(w->count, "byte").text,
                capacity, w->window.lines, w->window.columns, effect);
}

static bool covers(area outer, area inner)
{
    return area_bytes(area_overlap(outer, inner)) == area_bytes(inner);
}

void epd_end_write(epd *e, bool adds_up)
{
    const ram_write *w = &e->write;
    shortfall *held = &e->shortfalls[w->plane];
    uint32_t capacity = area_bytes(w->window);
    if (w->count == 0 || capacity == 0)
        return;
    bool replaces = covers(w->window, held->window);
    uint32_t earlier = adds_up && replaces && covers(held->window, w->window) ? held->count : 0;
    if (replaces)
        *held = (shortfall){0};
    if (w->count > capacity)
        report_overrun(e);
    if ((uint64_t)earlier + w->count >= capacity)
        return;
    shortfall found = {w->window, earlier + w->count, earlier == 0 && is_sheared(e),
                       *e->chip.blame};
    if (held->count == 0 || (found.sheared && !held->sheared)) /* the worst one is kept */
        *held = found;
}

/* A window left at the RAM's size can be taller than the glass. */
static bool fills_glass(const epd *e, const shortfall *held)
{
    const module *m = e->chip.module;
    return m->first_gate == 0 && held->window.line == 0 &&
           held->count == (uint32_t)held->window.columns * m->gates;
}

void epd_report_shortfalls(epd *e)
{
    chip *c = &e->chip;
    const cause *refresh_cause = c->blame;
    for (shortfall *held = e->shortfalls; held < e->shortfalls + PLANES; held++) {
        if (held->count == 0)
            continue;
        severity mild = fills_glass(e, held) ? NOTE : WARNING;
        c->blame = &held->cause;
        chip_report(
            c, RULE_RAM_UNDERRUN, held->sheared ? ERROR : mild,
            "send the whole window, or program a smaller one",
            "%s got %" PRIu32 " of the window's %" PRIu32 " bytes before a refresh: %s",
            chip_command_text(c, held->cause.code).text, held->count, area_bytes(held->window),
            held->sheared ? "its lines are shorter than the window's, so the picture is sheared"
                          : "the rest shows what RAM held before");
        *held = (shortfall){0};
    }
    c->blame = refresh_cause;
}
