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

/* The right number of lines, each of the wrong length: every line starts further astray. */
static bool is_sheared(const epd *e)
{
    const ram_write *w = &e->write;
    size_t programmed = write_line_bytes(w);
    size_t sent = w->count / write_lines(w);
    if (!w->varied || write_lines(w) == 1 || w->count % write_lines(w) != 0)
        return false;
    if (w->count % programmed != 0)
        return true;
    /* It is also a whole number of right lines. The reading that makes a smoother picture wins. */
    size_t from = MAX(sent, programmed);
    return 4 * roughness(e, sent, from) < 3 * roughness(e, programmed, from);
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

void epd_report_shortfalls(epd *e)
{
    chip *c = &e->chip;
    const cause *refresh_cause = c->blame;
    for (shortfall *held = e->shortfalls; held < e->shortfalls + PLANES; held++) {
        if (held->count == 0)
            continue;
        c->blame = &held->cause;
        chip_report(
            c, RULE_RAM_UNDERRUN, held->sheared ? ERROR : WARNING,
            "send the whole window, or program a smaller one",
            "%s got %" PRIu32 " of the window's %" PRIu32 " bytes before a refresh: %s",
            chip_command_text(c, held->cause.code).text, held->count, area_bytes(held->window),
            held->sheared ? "its lines are shorter than the window's, so the picture is sheared"
                          : "the rest shows what RAM held before");
        *held = (shortfall){0};
    }
    c->blame = refresh_cause;
}
