/* Writes that do not fit their window: `ram-overrun` and `ram-underrun`. */
#include <inttypes.h>

#include "controllers/epaper/epd.h"

static uint32_t capacity(const ram_write *w)
{
    return (uint32_t)w->line_bytes * w->lines;
}

void epd_begin_write(epd *e, uint8_t plane_index, uint16_t line_bytes, uint16_t lines)
{
    e->write = (ram_write){.plane = plane_index, .line_bytes = line_bytes, .lines = lines};
}

void epd_count_write(epd *e, const uint8_t *bytes, size_t count)
{
    ram_write w = e->write;
    for (size_t i = 0; i < count; i++) {
        bool differs = bytes[i] != w.last_byte;
        w.varied |= differs && w.count > 0;
        w.excess_varied |= differs && w.count > capacity(&w);
        w.last_byte = bytes[i];
        w.count += w.count < UINT32_MAX;
    }
    e->write = w;
}

/* The right number of lines, each of the wrong length: every line starts further astray. */
static bool is_sheared(const ram_write *w)
{
    return w->varied && w->lines > 1 && w->count % w->lines == 0 && w->count % w->line_bytes != 0;
}

static bool window_is_whole_glass(const epd *e)
{
    const module *m = e->chip.module;
    return capacity(&e->write) * BYTE_BITS >= (uint32_t)m->sources * m->gates;
}

static void report_overrun(epd *e)
{
    chip *c = &e->chip;
    const ram_write *w = &e->write;
    bool lost = w->excess_varied && !window_is_whole_glass(e);
    const char *effect = lost ? "part of the picture has no place" : "the rest is not shown";
    if (w->wraps) {
        lost |= w->varied && w->count % capacity(w) > w->line_bytes;
        effect = "the rest wraps round and overwrites its start";
    }
    if (is_sheared(w))
        effect = "its lines are longer than the window's, so the picture is sheared";
    chip_report(c, RULE_RAM_OVERRUN, lost || is_sheared(w) ? ERROR : WARNING,
                "make the buffer and the programmed size agree",
                "%s got %s for a window of %" PRIu32 " (%u lines of %u): %s",
                chip_command_text(c, c->blame->code).text, count_text(w->count, "byte").text,
                capacity(w), w->lines, w->line_bytes, effect);
}

void epd_end_write(epd *e, uint32_t earlier)
{
    const ram_write *w = &e->write;
    if (w->count == 0 || capacity(w) == 0)
        return;
    shortfall *held = &e->shortfalls[w->plane];
    *held = (shortfall){0};
    if (w->count > capacity(w))
        report_overrun(e);
    else if ((uint64_t)earlier + w->count < capacity(w))
        *held = (shortfall){.count = earlier + w->count,
                            .capacity = capacity(w),
                            .sheared = earlier == 0 && is_sheared(w),
                            .cause = *e->chip.blame};
}

void epd_report_shortfalls(epd *e)
{
    chip *c = &e->chip;
    const cause *refresh_cause = c->blame;
    for (shortfall *held = e->shortfalls; held < e->shortfalls + PLANES; held++) {
        if (held->capacity == 0)
            continue;
        c->blame = &held->cause;
        chip_report(c, RULE_RAM_UNDERRUN, held->sheared ? ERROR : WARNING,
                    "send the whole window, or program a smaller one",
                    "%s got %" PRIu32 " of the window's %" PRIu32 " bytes before a refresh: %s",
                    chip_command_text(c, held->cause.code).text, held->count, held->capacity,
                    held->sheared
                        ? "its lines are shorter than the window's, so the picture is sheared"
                        : "the rest shows what RAM held before");
        *held = (shortfall){0};
    }
    c->blame = refresh_cause;
}
