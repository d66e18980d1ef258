/* The pixels that were sent, against their window and the scan. */
#include <inttypes.h>
#include <string.h>

#include "controllers/tft/tft.h"

#define SAMPLED_PIXELS 8192

static phrase write_command(const tft *t)
{
    return chip_command_text(&t->chip, t->chip.cls->tft->write_code);
}

static uint32_t pixels_before_counter(const tft *t)
{
    uint32_t steps[AXES];
    for (size_t i = 0; i < AXES; i++) {
        const axis *a = &t->walk.axes[i];
        if (!axis_holds(a, t->at[i]))
            return 0;
        steps[i] = axis_offset(a, t->at[i]);
    }
    return steps[!t->walk.fast] * tft_window_shape(t).length + steps[t->walk.fast];
}

void tft_judge_unfinished(tft *t)
{
    chip *c = &t->chip;
    const cause *outer = c->blame;
    c->blame = &t->unfinished.cause;
    if (t->unfinished.open)
        chip_report(c, RULE_RAM_UNDERRUN, ERROR, "send the whole window, or program a smaller one",
                    "%s got %s, and no more followed: the picture is cut short in mid-line",
                    write_command(t).text, count_text(t->unfinished.count, "pixel").text);
    c->blame = outer;
    t->unfinished.open = false;
}

void tft_begin_burst(tft *t, const cause *why, bool by_video)
{
    const axis *axes = t->walk.axes;
    tft_end_burst(t);
    t->unfinished.open &= memcmp(t->at, t->stopped_at, sizeof t->at) != 0;
    tft_judge_unfinished(t);
    t->burst = (gram_burst){.open = true,
                            .by_video = by_video,
                            .cause = *why,
                            .from_corner = t->at[ACROSS] == axes[ACROSS].start &&
                                           t->at[DOWN] == axes[DOWN].start,
                            .skipped = pixels_before_counter(t),
                            .frame = NO_FRAME};
}

phrase tft_window_text(const tft *t)
{
    size_t x = t->chip.cls->tft->has_host_axes ? t->walk.fast : ACROSS;
    const axis *axes = t->walk.axes;
    phrase result = {""};
    text out = text_over(result.text, sizeof result.text);
    text_add(&out, "x %u to %u, y %u to %u", axes[x].low, axes[x].high, axes[!x].low,
             axes[!x].high);
    return result;
}

static misfit_cause explain(const tft *t, shape sent)
{
    return misfit_explain(&t->chip, misfit_find_swapped_address(&t->chip), sent,
                          tft_window_shape(t));
}

/* Returns true if it is an error. Drivers often put single pixels or lines outside the window. */
static bool judge_window(tft *t)
{
    chip *c = &t->chip;
    const gram_burst *b = &t->burst;
    const axis *across = &t->walk.axes[ACROSS];
    const axis *down = &t->walk.axes[DOWN];
    const tft_fixes *fixes = &c->cls->tft->fixes;
    const shape none = {0};
    shape least = c->cls->tft->least_window;
    bool is_reversed = across->low > across->high || down->low > down->high;
    bool spoilt = is_reversed ? b->count > 1 : b->varied && b->stray > c->cls->gates;
    if (is_reversed)
        chip_report(c, RULE_INVALID_WINDOW, spoilt ? ERROR : WARNING, fixes->reversed_window,
                    "pixels are written to the window %s, which is back to front%s",
                    tft_window_text(t).text, explain(t, none).text);
    else if (b->stray > 0)
        chip_report(c, RULE_ADDRESS_OUTSIDE_WINDOW, spoilt ? ERROR : WARNING, fixes->outside_window,
                    "%s went outside the window %s, and a real chip may put them elsewhere%s",
                    count_text(b->stray, "pixel").text, tft_window_text(t).text,
                    explain(t, none).text);
    else if (!tft_in_gram(t, across->high, down->high))
        chip_report(c, RULE_INVALID_WINDOW, WARNING, fixes->past_gram,
                    "pixels are written to the window %s, which reaches past GRAM",
                    tft_window_text(t).text);
    else if (axis_length(across) < least.length || axis_length(down) < least.lines)
        chip_report(c, RULE_INVALID_WINDOW, NOTE, "nothing: working drivers use such windows",
                    "the window %s is smaller than the datasheet's least, %" PRIu32 " by %" PRIu32,
                    tft_window_text(t).text, least.length, least.lines);
    return spoilt;
}

/* The brightness of the pixel that went to this place of the window, counted from its corner. */
static uint8_t sample_at(const tft *t, uint32_t along, uint32_t line)
{
    size_t at[AXES];
    for (size_t i = 0; i < AXES; i++) {
        const axis *a = &t->walk.axes[i];
        at[i] = (a->start + (i == t->walk.fast ? along : line) * a->step) & a->mask;
    }
    uint32_t pixel =
        tft_in_gram(t, at[ACROSS], at[DOWN]) ? tft_pixel_at(t, at[ACROSS], at[DOWN]) : 0;
    /* The weights differ so that pure colours do. */
    return (uint8_t)((pixel >> 2 * CODE_BITS & CODE_MASK) + 2 * (pixel >> CODE_BITS & CODE_MASK) +
                     (pixel & CODE_MASK) / 2);
}

/* GRAM still holds the last window's worth of the burst. The middle of that is sampled. */
static shape find_shear(const tft *t)
{
    const gram_burst *b = &t->burst;
    shape window = tft_window_shape(t);
    if (!b->varied || (!b->from_corner && b->skipped == 0) || b->by_video || t->walk.shrink > 1 ||
        b->count <= window.length)
        return (shape){0};
    uint8_t samples[SAMPLED_PIXELS];
    uint64_t held = MIN(b->count, (uint64_t)window.length * window.lines);
    size_t count = (size_t)MIN(held, sizeof samples);
    uint64_t first = b->skipped + b->count - (held + count) / 2;
    uint32_t along = (uint32_t)(first % window.length);
    uint32_t line = (uint32_t)(first / window.length % window.lines);
    for (size_t i = 0; i < count; i++) {
        samples[i] = sample_at(t, along, line);
        if (++along == window.length) {
            along = 0;
            line = (line + 1) % window.lines;
        }
    }
    return misfit_find_shear(&(picture_write){.count = b->count,
                                              .samples = samples,
                                              .sample_count = count,
                                              .starts_mid_line = b->skipped % window.length != 0,
                                              .window = window,
                                              .turned_length = window.lines});
}

static void judge_short(tft *t, uint64_t capacity)
{
    const gram_burst *b = &t->burst;
    bool whole_gram = capacity == (uint64_t)t->chip.cls->sources * t->chip.cls->gates;
    uint32_t length = tft_window_shape(t).length;
    t->unfinished = *b;
    t->unfinished.open = b->varied && b->from_corner && !b->by_video &&
                         b->count > UINT64_C(2) * length && b->count % length != 0 &&
                         capacity - b->count > length;
    memcpy(t->stopped_at, t->at, sizeof t->at);
    if (b->by_video)
        chip_report(&t->chip, RULE_RAM_UNDERRUN, WARNING, t->chip.cls->tft->fixes.short_video,
                    "a frame on the RGB interface had %s for a window of %" PRIu64,
                    count_text(b->count, "pixel").text, capacity);
    else if (b->from_corner && !whole_gram)
        chip_report(&t->chip, RULE_RAM_UNDERRUN, NOTE, "nothing, if that is meant",
                    "%s got %s for a window of %" PRIu64, write_command(t).text,
                    count_text(b->count, "pixel").text, capacity);
}

/* Returns true if it is an error. Some drivers send one pixel too many after every glyph. */
static bool judge_long(tft *t, uint64_t capacity)
{
    const gram_burst *b = &t->burst;
    uint64_t extra = b->by_video ? b->count - capacity : b->count % capacity;
    severity level = extra > tft_window_shape(t).length && !b->by_video ? ERROR : WARNING;
    level = b->varied && (b->by_video || b->count > capacity + 1) ? level : NOTE;
    if (extra > 0)
        chip_report(&t->chip, RULE_RAM_OVERRUN, level, "make the picture and the window agree",
                    "%s came for the window %s, which takes %" PRIu64
                    "; the rest wraps round and overwrites its start%s",
                    count_text(b->count, "pixel").text, tft_window_text(t).text, capacity,
                    explain(t, (shape){0}).text);
    return level == ERROR;
}

/* A picture that fits its window, but starts inside it and so wraps. */
static void report_roll(tft *t)
{
    chip_report(&t->chip, RULE_RAM_OVERRUN, ERROR,
                "set the address to the window's corner, after the window",
                "a picture began %s into the window %s, so it is shifted and its end wraps round",
                count_text(t->burst.skipped, "pixel").text, tft_window_text(t).text);
}

/* Returns true if it is an error. */
static bool judge_count(tft *t)
{
    const gram_burst *b = &t->burst;
    shape window = tft_window_shape(t);
    uint64_t capacity = (uint64_t)window.length * window.lines;
    if (b->count < capacity && t->chip.board->cut_short)
        return false;
    shape sheared = find_shear(t);
    bool rolls = b->varied && b->count == capacity && b->skipped > 0 && !b->by_video;
    if (sheared.length > 0)
        chip_report(
            &t->chip, b->count < capacity ? RULE_RAM_UNDERRUN : RULE_RAM_OVERRUN, ERROR,
            "make the picture and the window agree; ends are inclusive, so send x + width - 1",
            "%s came for the window %s, in lines that are %s than the window's, so the "
            "picture is sheared%s",
            count_text(b->count, "pixel").text, tft_window_text(t).text,
            sheared.length > window.length ? "longer" : "shorter", explain(t, sheared).text);
    else if (rolls)
        report_roll(t);
    else if (b->count < capacity)
        judge_short(t, capacity);
    else
        return judge_long(t, capacity);
    return sheared.length > 0 || rolls;
}

static void judge_burst(tft *t)
{
    const gram_burst *b = &t->burst;
    const tft_class *cls = t->chip.cls->tft;
    if (cls->judge_burst != NULL && cls->judge_burst(&t->chip))
        return;
    bool spoilt = judge_window(t);
    if (!b->by_video || b->whole_frame) /* the switch-over cuts frames */
        spoilt |= judge_count(t);
    if (b->varied && !spoilt)
        misfit_report_misplaced(&t->chip, misfit_find_swapped_address(&t->chip));
}

void tft_end_burst(tft *t)
{
    chip *c = &t->chip;
    const cause *outer = c->blame;
    if (t->burst.open && t->burst.count > 0) {
        c->blame = &t->burst.cause;
        judge_burst(t);
        c->blame = outer;
        t->drawn_cause = t->has_drawn ? t->drawn_cause : t->burst.cause;
        t->has_drawn = true;
    }
    t->burst.open = false;
}

static bool holds_picture(const uint32_t *line, size_t columns)
{
    for (size_t column = 1; column < columns; column++)
        if (line[column] != line[column - 1] && !((line[column] | line[column - 1]) & UNWRITTEN))
            return true;
    return false;
}

void tft_judge_lost_lines(tft *t, const char *fix)
{
    chip *c = &t->chip;
    const module *m = c->module;
    size_t unscanned = 0;
    size_t lost = 0;
    for (size_t gate = m->first_gate; gate < (size_t)m->first_gate + m->gates; gate++)
        unscanned += t->plan.shows[gate] == SHOWS_NOTHING;
    if (!t->plan.lit || unscanned == 0)
        return;
    for (size_t line = 0; line < c->cls->gates; line++)
        lost += t->plan.gates_showing[line][0] == NO_GATE &&
                holds_picture(tft_line(t, line), c->cls->sources);
    if (lost > 1)
        chip_report(
            c, RULE_RESOLUTION_MISMATCH, ERROR, fix,
            "the picture is cut short, as the chip is set to too few gates: it scans %zu of "
            "the glass's %u, so %s of what was sent are never shown",
            m->gates - unscanned, m->gates, count_text(lost, "line").text);
}

void tft_describe_gram(const chip *c, text *out)
{
    const tft *t = tft_of_const(c);
    const transaction *sent = &c->current;
    if (sent->reading) {
        text_add(out, " the pixel at %u,%u", t->at[ACROSS], t->at[DOWN]);
        return;
    }
    text_add(out, "%s for %s", count_text(sent->count / RGB_BYTES, "pixel").text,
             tft_window_text(t).text);
    if (sent->count > 0 && t->burst.open && !t->burst.by_video && !t->burst.varied)
        text_add(out, ", all R %u G %u B %u", sent->bytes[0], sent->bytes[1], sent->bytes[2]);
}

void tft_describe_frame_rate(const chip *c, const raster_timing *t, text *out)
{
    if (c->current.reading)
        return;
    text_separate(out, ": ");
    text_add(out, "%s", milli_text(period_millihertz(raster_frame_time(t)), "Hz").text);
}
