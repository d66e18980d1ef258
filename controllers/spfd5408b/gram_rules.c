/* The pixels that were sent, against their window and the scan. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "controllers/spfd5408b/spfd.h"

#define NARROWEST_WINDOW 5 /* 6.2.29: HEA - HSA is at least 4 */
#define SAMPLED_PIXELS 8192

static uint32_t pixels_before_counter(const spfd *s)
{
    uint32_t steps[AXES];
    for (size_t i = 0; i < AXES; i++) {
        const axis *a = &s->walk.axes[i];
        if (s->at[i] < a->low || s->at[i] > a->high)
            return 0;
        steps[i] = (uint32_t)abs(s->at[i] - a->start);
    }
    return steps[!s->walk.fast] * spfd_window_shape(s).length + steps[s->walk.fast];
}

void spfd_judge_unfinished(spfd *s)
{
    chip *c = &s->chip;
    const cause *outer = c->blame;
    c->blame = &s->unfinished.cause;
    if (s->unfinished.open)
        chip_report(c, RULE_RAM_UNDERRUN, ERROR, "send the whole window, or program a smaller one",
                    "GRAM (22h) got %s, and no more followed: the picture is cut short in mid-line",
                    count_text(s->unfinished.count, "pixel").text);
    c->blame = outer;
    s->unfinished.open = false;
}

void spfd_begin_burst(spfd *s, const cause *why, bool by_video)
{
    const axis *axes = s->walk.axes;
    spfd_end_burst(s);
    s->unfinished.open &= memcmp(s->at, s->stopped_at, sizeof s->at) != 0;
    spfd_judge_unfinished(s);
    s->burst = (gram_burst){.open = true,
                            .by_video = by_video,
                            .cause = *why,
                            .from_corner = s->at[ACROSS] == axes[ACROSS].start &&
                                           s->at[DOWN] == axes[DOWN].start,
                            .skipped = pixels_before_counter(s),
                            .frame = NO_FRAME};
}

static phrase window_text(const spfd *s)
{
    const axis *axes = s->walk.axes;
    phrase result = {""};
    text out = text_over(result.text, sizeof result.text);
    text_add(&out, "x %u to %u, y %u to %u", axes[ACROSS].low, axes[ACROSS].high, axes[DOWN].low,
             axes[DOWN].high);
    return result;
}

static misfit_cause explain(const spfd *s, shape sent)
{
    return misfit_explain(&s->chip, misfit_find_swapped_address(&s->chip), sent,
                          spfd_window_shape(s));
}

/* Returns true if it is an error. Drivers often put single pixels or lines outside the window. */
static bool judge_window(spfd *s)
{
    chip *c = &s->chip;
    const gram_burst *b = &s->burst;
    const axis *across = &s->walk.axes[ACROSS];
    const axis *down = &s->walk.axes[DOWN];
    const shape none = {0};
    bool is_reversed = across->low > across->high || down->low > down->high;
    bool spoilt = is_reversed ? b->count > 1 : b->varied && b->stray > SPFD_LINES;
    if (is_reversed)
        chip_report(c, RULE_INVALID_WINDOW, spoilt ? ERROR : WARNING,
                    "keep each start at or below its end, whichever way I/D steps",
                    "pixels are written to the window %s, which is back to front%s",
                    window_text(s).text, explain(s, none).text);
    else if (b->stray > 0)
        chip_report(c, RULE_ADDRESS_OUTSIDE_WINDOW, spoilt ? ERROR : WARNING,
                    "set R20h and R21h after the window, to an address inside it",
                    "%s went outside the window %s, and a real chip may put them elsewhere%s",
                    count_text(b->stray, "pixel").text, window_text(s).text, explain(s, none).text);
    else if (across->high >= SPFD_COLUMNS || down->high >= SPFD_LINES)
        chip_report(c, RULE_INVALID_WINDOW, WARNING, "end the window by column 239 and line 319",
                    "pixels are written to the window %s, which reaches past GRAM",
                    window_text(s).text);
    else if (across->high - across->low + 1 < NARROWEST_WINDOW || down->low == down->high)
        chip_report(c, RULE_INVALID_WINDOW, NOTE, "nothing: working drivers use such windows",
                    "the window %s is smaller than the datasheet's least, 5 by 2",
                    window_text(s).text);
    return spoilt;
}

/* The brightness of the pixel that went to this place of the window, counted from its corner. */
static uint8_t sample_at(const spfd *s, uint32_t along, uint32_t line)
{
    size_t at[AXES];
    for (size_t i = 0; i < AXES; i++) {
        const axis *a = &s->walk.axes[i];
        at[i] = (a->start + (i == s->walk.fast ? along : line) * a->step) & a->mask;
    }
    bool in_gram = at[ACROSS] < SPFD_COLUMNS && at[DOWN] < SPFD_LINES;
    uint32_t pixel = in_gram ? s->gram[at[DOWN]][at[ACROSS]] : 0;
    /* The weights differ so that pure colours do. */
    return (uint8_t)((pixel >> 2 * CODE_BITS & CODE_MASK) + 2 * (pixel >> CODE_BITS & CODE_MASK) +
                     (pixel & CODE_MASK) / 2);
}

/* GRAM still holds the last window's worth of the burst. The middle of that is sampled. */
static shape find_shear(const spfd *s)
{
    const gram_burst *b = &s->burst;
    shape window = spfd_window_shape(s);
    if (!b->varied || (!b->from_corner && b->skipped == 0) || b->by_video || s->walk.shrink > 1 ||
        b->count <= window.length)
        return (shape){0};
    uint8_t samples[SAMPLED_PIXELS];
    uint64_t held = MIN(b->count, (uint64_t)window.length * window.lines);
    size_t count = (size_t)MIN(held, sizeof samples);
    uint64_t first = b->skipped + b->count - (held + count) / 2;
    uint32_t along = (uint32_t)(first % window.length);
    uint32_t line = (uint32_t)(first / window.length % window.lines);
    for (size_t i = 0; i < count; i++) {
        samples[i] = sample_at(s, along, line);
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

static void judge_short(spfd *s, uint64_t capacity)
{
    const gram_burst *b = &s->burst;
    bool whole_gram = capacity == (uint64_t)SPFD_COLUMNS * SPFD_LINES;
    uint32_t length = spfd_window_shape(s).length;
    s->unfinished = *b;
    s->unfinished.open = b->varied && b->from_corner && !b->by_video &&
                         b->count > UINT64_C(2) * length && b->count % length != 0 &&
                         capacity - b->count > length;
    memcpy(s->stopped_at, s->at, sizeof s->at);
    if (b->by_video)
        chip_report(&s->chip, RULE_RAM_UNDERRUN, WARNING,
                    "match the window to the host's picture, and check RIM in R0Ch and EPL in R0Fh",
                    "a frame on the RGB interface had %s for a window of %" PRIu64,
                    count_text(b->count, "pixel").text, capacity);
    else if (b->from_corner && !whole_gram)
        chip_report(&s->chip, RULE_RAM_UNDERRUN, NOTE, "nothing, if that is meant",
                    "GRAM (22h) got %s for a window of %" PRIu64,
                    count_text(b->count, "pixel").text, capacity);
}

/* Returns true if it is an error. Some drivers send one pixel too many after every glyph. */
static bool judge_long(spfd *s, uint64_t capacity)
{
    const gram_burst *b = &s->burst;
    uint64_t extra = b->by_video ? b->count - capacity : b->count % capacity;
    severity level = extra > spfd_window_shape(s).length && !b->by_video ? ERROR : WARNING;
    level = b->varied && (b->by_video || b->count > capacity + 1) ? level : NOTE;
    if (extra > 0)
        chip_report(&s->chip, RULE_RAM_OVERRUN, level, "make the picture and the window agree",
                    "%s came for the window %s, which takes %" PRIu64
                    "; the rest wraps round and overwrites its start%s",
                    count_text(b->count, "pixel").text, window_text(s).text, capacity,
                    explain(s, (shape){0}).text);
    return level == ERROR;
}

/* A picture that fits its window, but starts inside it and so wraps. */
static void report_roll(spfd *s)
{
    chip_report(&s->chip, RULE_RAM_OVERRUN, ERROR,
                "set the address to the window's corner, after the window",
                "a picture began %s into the window %s, so it is shifted and its end wraps round",
                count_text(s->burst.skipped, "pixel").text, window_text(s).text);
}

/* Returns true if it is an error. */
static bool judge_count(spfd *s)
{
    const gram_burst *b = &s->burst;
    shape window = spfd_window_shape(s);
    uint64_t capacity = (uint64_t)window.length * window.lines;
    if (b->count < capacity && s->chip.board->cut_short)
        return false;
    shape sheared = find_shear(s);
    bool rolls = b->varied && b->count == capacity && b->skipped > 0 && !b->by_video;
    if (sheared.length > 0)
        chip_report(
            &s->chip, b->count < capacity ? RULE_RAM_UNDERRUN : RULE_RAM_OVERRUN, ERROR,
            "make the picture and the window agree; ends are inclusive, so send x + width - 1",
            "%s came for the window %s, in lines that are %s than the window's, so the "
            "picture is sheared%s",
            count_text(b->count, "pixel").text, window_text(s).text,
            sheared.length > window.length ? "longer" : "shorter", explain(s, sheared).text);
    else if (rolls)
        report_roll(s);
    else if (b->count < capacity)
        judge_short(s, capacity);
    else
        return judge_long(s, capacity);
    return sheared.length > 0 || rolls;
}

static void judge_burst(spfd *s)
{
    const gram_burst *b = &s->burst;
    bool spoilt = judge_window(s);
    if (!b->by_video || b->whole_frame) /* 8.4: the switch-over cuts frames */
        spoilt |= judge_count(s);
    if (b->varied && !spoilt)
        misfit_report_misplaced(&s->chip, misfit_find_swapped_address(&s->chip));
}

void spfd_end_burst(spfd *s)
{
    chip *c = &s->chip;
    const cause *outer = c->blame;
    if (s->burst.open && s->burst.count > 0) {
        c->blame = &s->burst.cause;
        judge_burst(s);
        c->blame = outer;
        s->drawn_cause = s->has_drawn ? s->drawn_cause : s->burst.cause;
        s->has_drawn = true;
    }
    s->burst.open = false;
}

static bool holds_picture(const uint32_t line[SPFD_COLUMNS])
{
    for (size_t column = 1; column < SPFD_COLUMNS; column++)
        if (line[column] != line[column - 1] && !((line[column] | line[column - 1]) & UNWRITTEN))
            return true;
    return false;
}

void spfd_judge_lost_lines(spfd *s)
{
    chip *c = &s->chip;
    const module *m = c->module;
    size_t unscanned = 0;
    size_t lost = 0;
    for (size_t gate = m->first_gate; gate < (size_t)m->first_gate + m->gates; gate++)
        unscanned += s->plan.shows[gate] == SHOWS_NOTHING;
    if (!s->plan.lit || !reg_flag(c, F_BASEE) || unscanned == 0)
        return;
    for (size_t line = 0; line < SPFD_LINES; line++)
        lost += s->plan.gates_showing[line][0] == NO_GATE && holds_picture(s->gram[line]);
    cause blamed = {s->written_at[GATE_SCAN], s->on_cause.time_ns, GATE_SCAN};
    c->blame = c->loaded[GATE_SCAN] ? &blamed : &s->on_cause;
    if (lost > 1)
        chip_report(
            c, RULE_RESOLUTION_MISMATCH, ERROR,
            "set NL and SCN in R60h to cover the glass: 2700h for 320 lines",
            "the picture is cut short, as the chip is set to too few gates: it scans %zu of "
            "the glass's %u, so %s of what was sent are never shown",
            m->gates - unscanned, m->gates, count_text(lost, "line").text);
    c->blame = &c->current.cause;
}

void spfd_describe_gram(const chip *c, text *out)
{
    const spfd *s = spfd_of_const(c);
    const transaction *t = &c->current;
    if (t->reading) {
        text_add(out, " the pixel at %u,%u", s->at[ACROSS], s->at[DOWN]);
        return;
    }
    text_add(out, "%s for %s", count_text(t->count / RGB_BYTES, "pixel").text, window_text(s).text);
    if (t->count > 0 && s->burst.open && !s->burst.by_video && !s->burst.varied)
        text_add(out, ", all R %u G %u B %u", t->bytes[0], t->bytes[1], t->bytes[2]);
}
