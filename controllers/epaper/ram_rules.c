/* Writes that do not fit their window: `ram-overrun` and `ram-underrun`. */
#include <inttypes.h>
#include <string.h>

#include "controllers/epaper/epd.h"

void epd_begin_write(epd *e, uint8_t plane_index, area window)
{
    e->write = (ram_write){
        .plane = plane_index, .window = window, .swapped = misfit_find_swapped_address(&e->chip)};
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

void epd_note_sent(epd *e, size_t plane_index, area part, bool varied)
{
    sent_part *sent = &e->sent[plane_index];
    if (varied == sent->varied)
        sent->bounds = area_union(sent->bounds, part);
    else if (varied)
        *sent = (sent_part){part, true};
}

static shape find_shear(const epd *e)
{
    const ram_write *w = &e->write;
    picture_write sent = {.count = w->count,
                          .samples = e->write_bytes,
                          .sample_count = MIN(w->count, sizeof e->write_bytes),
                          .are_bits = true,
                          .starts_mid_line = w->starts_mid_line,
                          .window = window_shape(w->window, w->by_columns)};
    if (!w->by_columns) {
        sent.turned_length = (w->window.lines + BYTE_BITS - 1) / BYTE_BITS;
        sent.glass_lines = e->chip.module->gates;
    }
    return w->varied ? misfit_find_shear(&sent) : (shape){0};
}

static const char *shear_effect(shape sent, shape window)
{
    return sent.length > window.length
               ? "its lines are longer than the window's, so the picture is sheared"
               : "its lines are shorter than the window's, so the picture is sheared";
}

/* For more data than the window holds, or as much in lines of another length. */
static void report_overrun(epd *e, shape sheared)
{
    chip *c = &e->chip;
    ram_write *w = &e->write;
    shape window = window_shape(w->window, w->by_columns);
    uint32_t capacity = area_bytes(w->window);
    bool whole_glass = capacity * BYTE_BITS >= (uint32_t)c->module->sources * c->module->gates;
    bool spoilt = w->excess_varied && !whole_glass;
    const char *effect = spoilt ? "part of the picture has no place" : "the rest is not shown";
    if (w->wraps) {
        spoilt |= w->varied && w->count % capacity > window.length;
        effect = "the rest wraps round and overwrites its start";
    }
    if (sheared.length > 0) {
        spoilt = true;
        effect = shear_effect(sheared, window);
    }
    chip_report(c, RULE_RAM_OVERRUN, spoilt ? ERROR : WARNING,
                "make the buffer and the programmed size agree",
                "%s got %s for a window of %" PRIu32 " (%u lines of %u): %s%s",
                chip_command_text(c, c->blame->code).text, count_text(w->count, "byte").text,
                capacity, w->window.lines, w->window.columns, effect,
                misfit_explain(c, w->swapped, sheared, window).text);
    w->reported |= spoilt;
}

static bool covers(area outer, area inner)
{
    return area_bytes(area_overlap(outer, inner)) == area_bytes(inner);
}

/*
 * A driver with an address counter may mean to write a band of its window, but not a band that
 * ends in mid-line.
 */
static bool is_cut_short(const ram_write *w)
{
    uint32_t line_bytes = write_line_bytes(w);
    return w->varied && w->count > line_bytes && (!w->wraps || w->count % line_bytes != 0);
}

static void hold_shortfall(epd *e, uint32_t earlier, uint32_t overwritten, shape sheared)
{
    const ram_write *w = &e->write;
    shortfall *held = &e->shortfalls[w->plane];
    shortfall found = {.window = w->window,
                       .count = earlier + w->count,
                       .overwritten = overwritten,

                       .sheared = sheared.length > 0,
                       .varied = w->varied && earlier == 0,
                       .cut_short = earlier == 0 && is_cut_short(w),
                       .sent = sheared,
                       .by_columns = w->by_columns,
                       .swapped = w->swapped,
                       .cause = *e->chip.blame};
    if (held->count == 0 || (found.sheared && !held->sheared)) /* the worst one is kept */
        *held = found;
}

void epd_end_write(epd *e, bool adds_up)
{
    const ram_write *w = &e->write;
    shortfall *held = &e->shortfalls[w->plane];
    uint32_t capacity = area_bytes(w->window);
    if (w->count == 0 || capacity == 0)
        return;
    epd_note_sent(e, w->plane, w->window, w->varied);
    bool replaces = covers(w->window, held->window);
    uint32_t earlier = adds_up && replaces && covers(held->window, w->window) ? held->count : 0;
    uint32_t overwritten =
        replaces && !adds_up ? MIN(held->overwritten + held->count, capacity) : 0;
    if (replaces)
        *held = (shortfall){0};
    else if (held->count > 0 && area_bytes(area_overlap(held->window, w->window)) > 0)
        held->sent_later += MIN(w->count, capacity);
    shape sheared = earlier == 0 || w->count > capacity ? find_shear(e) : (shape){0};
    if (w->count > capacity || (w->count == capacity && sheared.length > 0))
        report_overrun(e, sheared);
    else if ((uint64_t)earlier + w->count < capacity)
        hold_shortfall(e, earlier, overwritten, sheared);
    if (w->varied && !w->reported && sheared.length == 0)
        misfit_report_misplaced(&e->chip, w->swapped);
}

/* The bytes that the write lacks, less the lines of a window that is taller than the glass. */
static uint32_t missing_on_glass(const epd *e, const shortfall *held)
{
    const module *m = e->chip.module;
    uint32_t wanted = area_bytes(held->window);
    if (m->first_gate == 0 && held->window.line == 0 && !held->by_columns)
        wanted = MIN(wanted, (uint32_t)held->window.columns * m->gates);
    return wanted - MIN(wanted, held->count);
}

/* A window whose end is one line too far is common, and does no harm. */
static void report_shortfall(epd *e, const shortfall *held, bool shows, bool leaves_noise)
{
    chip *c = &e->chip;
    shape window = window_shape(held->window, held->by_columns);
    uint32_t missing = missing_on_glass(e, held);
    severity level = missing > held->sent_later ? WARNING : NOTE;
    const char *effect = "the rest shows what RAM held before";
    if (missing > window.length && ((held->cut_short && shows) || (held->varied && leaves_noise))) {
        level = ERROR;
        effect = "the picture is cut short, and the rest shows what RAM held before";
    }
    if (shows && missing > window.length && 2 * held->overwritten >= missing &&
        held->overwritten > 2 * held->count) {
        level = ERROR;
        effect =
            "each such command starts again at the window's corner, so the picture is cut short";
    }
    if (held->sheared) {
        level = ERROR;
        effect = shear_effect(held->sent, window);
    }
    chip_report(c, RULE_RAM_UNDERRUN, level, "send the whole window, or program a smaller one",
                "%s got %" PRIu32 " of the window's %" PRIu32
                " bytes (%u lines of %u) before a refresh: %s%s",
                chip_command_text(c, held->cause.code).text, held->count, area_bytes(held->window),
                held->window.lines, held->window.columns, effect,
                misfit_explain(c, held->swapped, held->sent, window).text);
}

void epd_report_shortfalls(epd *e, const refresh *r, unsigned unwritten_planes)
{
    chip *c = &e->chip;
    const cause *refresh_cause = c->blame;
    for (size_t i = 0; i < PLANES; i++) {
        shortfall *held = &e->shortfalls[i];
        c->blame = &held->cause;
        if (held->count > 0)
            report_shortfall(e, held, i == r->picture_plane || !r->has_old_plane,
                             (unwritten_planes & BIT(i)) != 0);
        *held = (shortfall){0};
    }
    c->blame = refresh_cause;
}
