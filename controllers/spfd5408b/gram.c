/* GRAM, and the address counter that walks its window (6.2.5, 6.2.6, 9.3; kin). */
#include <stdlib.h>
#include <string.h>

#include "controllers/spfd5408b/spfd.h"

/* Assumed: outside its window the counter runs on, and wraps at the width of its register. */
static const struct {
    size_t low, high, increments, surplus, address;
    uint16_t mask;
} axis_fields[AXES] = {
    [ACROSS] = {F_HSA, F_HEA, F_ID0, F_RCH, F_AD_H, 0xff},
    [DOWN] = {F_VSA, F_VEA, F_ID1, F_RCV, F_AD_V, 0x1ff},
};

void spfd_forget_gram(spfd *s)
{
    uint64_t seed = s->forgettings++;
    for (size_t line = 0; line < SPFD_LINES; line++)
        for (size_t column = 0; column < SPFD_COLUMNS; column++)
            s->gram[line][column] = ((uint32_t)noise_next(&seed) & PIXEL_MASK) | UNWRITTEN;
}

static axis plan_axis(const chip *c, size_t which, unsigned shrink)
{
    axis a = {.low = (uint16_t)reg_code(c, axis_fields[which].low),
              .high = (uint16_t)reg_code(c, axis_fields[which].high),
              .mask = axis_fields[which].mask};
    bool increments = reg_flag(c, axis_fields[which].increments);
    unsigned length = ((unsigned)(a.high - a.low) & a.mask) + 1;
    a.start = increments ? a.low : a.high;
    a.end = increments ? a.high : a.low;
    a.step = increments ? 1 : a.mask;
    a.sent =
        (uint16_t)(length * shrink + (shrink > 1 ? reg_code(c, axis_fields[which].surplus) : 0));
    return a;
}

void spfd_plan_walk(spfd *s)
{
    const chip *c = &s->chip;
    static const uint8_t shrinks[] = {1, 2, 2, 4}; /* table 9-1, where the third is disabled */
    uint8_t shrink = shrinks[reg_code(c, F_RSZ)];
    s->walk = (gram_walk){.axes = {plan_axis(c, ACROSS, shrink), plan_axis(c, DOWN, shrink)},
                          .fast = reg_flag(c, F_AM) ? DOWN : ACROSS,
                          .shrink = shrink,
                          .swaps = reg_flag(c, F_BGR)};
}

/* With ORG, the only address is 0, and it means the corner where the window starts. */
static void load_axis(spfd *s, size_t which)
{
    const chip *c = &s->chip;
    s->at[which] = reg_flag(c, F_ORG) ? s->walk.axes[which].start
                                      : (uint16_t)reg_code(c, axis_fields[which].address);
    s->sent[ACROSS] = s->sent[DOWN] = 0;
}

void spfd_load_address(spfd *s)
{
    load_axis(s, ACROSS);
    load_axis(s, DOWN);
}

/* Inferred from drivers: without ORG, a new window leaves the counter where it is. */
void spfd_run_walk(chip *c)
{
    spfd *s = spfd_of(c);
    spfd_plan_walk(s);
    s->sent[ACROSS] = s->sent[DOWN] = 0;
    if (reg_flag(c, F_ORG))
        spfd_load_address(s);
}

void spfd_run_address(chip *c)
{
    size_t which = c->current.cause.code == ADDRESS_H ? ACROSS : DOWN;
    load_axis(spfd_of(c), which);
    if (reg_flag(c, F_ORG) && reg_flag(c, axis_fields[which].address))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "send 0, or clear ORG in R03h",
                    "%s is not 0 while ORG is set; writing starts at the window's corner",
                    chip_command_text(c, c->current.cause.code).text);
}

uint32_t spfd_pixel_at_counter(const spfd *s)
{
    if (s->at[ACROSS] >= SPFD_COLUMNS || s->at[DOWN] >= SPFD_LINES)
        return UINT32_MAX;
    return s->gram[s->at[DOWN]][s->at[ACROSS]] & PIXEL_MASK;
}

/* Table 9-2: of the host's picture, every Nth row and column is kept, and the surplus is not. */
static bool survives_scaling(spfd *s)
{
    const gram_walk *w = &s->walk;
    bool kept = true;
    for (size_t i = 0; i < AXES; i++) {
        unsigned length = ((unsigned)(w->axes[i].high - w->axes[i].low) & w->axes[i].mask) + 1;
        kept &= s->sent[i] % w->shrink == 0 && s->sent[i] / w->shrink < length;
    }
    size_t slow = !w->fast;
    if (++s->sent[w->fast] >= w->axes[w->fast].sent) {
        s->sent[w->fast] = 0;
        s->sent[slow] = (uint16_t)((s->sent[slow] + 1) % w->axes[slow].sent);
    }
    return kept;
}

static uint32_t swap_red_and_blue(uint32_t pixel)
{
    return (pixel & CODE_MASK) << 2 * CODE_BITS | (pixel & CODE_MASK << CODE_BITS) |
           pixel >> 2 * CODE_BITS;
}

/* Some pixels of a write, with their times. */
typedef struct {
    const uint32_t *pixels;
    size_t next, count;
    const beat *times;
    uint64_t last_ns;
} feed;

/* True if the scan's next look at this gate is already noted, and is after this write. */
static inline bool is_settled(const spfd *s, uint16_t gate, uint64_t last_ns)
{
    return s->due[gate].ns > last_ns && s->due[gate].frame == s->burst.frame;
}

/* The scan is followed lazily, so it must have had its look at a line before the line changes.
 * Returns true if the rest of the line needs no such care. */
static inline bool store_pixel(spfd *s, const feed *from, size_t index, size_t line, size_t column)
{
    uint32_t pixel = from->pixels[index];
    const uint16_t *gates = s->plan.gates_showing[line];
    bool was_settled = true;
    pixel = s->walk.swaps ? swap_red_and_blue(pixel) : pixel;
    for (size_t k = 0; k < PARTIAL_IMAGES && gates[k] != NO_GATE; k++) {
        if (is_settled(s, gates[k], from->last_ns))
            continue;
        was_settled = false;
        if (s->gram[line][column] != pixel)
            spfd_gate_changes(s, gates[k], beat_ns(from->times, index));
    }
    s->gram[line][column] = pixel;
    return was_settled;
}

static void copy_pixels(uint32_t *to, ptrdiff_t step, const uint32_t *pixels, size_t count,
                        bool swaps)
{
    if (step == 1 && swaps) {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            to[i] = swap_red_and_blue(pixels[i]);
    } else if (step == 1) {
        memcpy(to, pixels, count * sizeof *to);
    } else {
        for (size_t i = 0; i < count; i++)
            *(to - i) = swaps ? swap_red_and_blue(pixels[i]) : pixels[i];
    }
}

/* Stores pixels along the fast axis, all within GRAM. */
static void store_run(spfd *s, const feed *from, size_t count)
{
    const gram_walk *w = &s->walk;
    ptrdiff_t step = w->axes[w->fast].step == 1 ? 1 : -1;
    size_t column = s->at[ACROSS];
    size_t line = s->at[DOWN];
    size_t i = from->next;
    size_t end = i + count;
    if (w->fast == DOWN) {
        for (; i < end; line += (size_t)step)
            store_pixel(s, from, i++, line, column);
        return;
    }
    for (bool settled = false; i < end && !settled; column += (size_t)step)
        settled = store_pixel(s, from, i++, line, column);
    if (i < end)
        copy_pixels(&s->gram[line][column], step, from->pixels + i, end - i, w->swaps);
}

static bool holds(const axis *a, unsigned at)
{
    return at >= a->low && at <= a->high;
}

/* Takes that many steps, of which only the last may carry. Returns true if it does. */
static bool advance(const axis *a, uint16_t *at, size_t steps)
{
    uint16_t last = (uint16_t)((*at + (steps - 1) * a->step) & a->mask);
    *at = last == a->end ? a->start : (uint16_t)((last + a->step) & a->mask);
    return last == a->end;
}

/* Writes to the end of the window's row or column where that is plain, and else one pixel. */
static size_t write_some(spfd *s, const feed *from)
{
    static const uint16_t sizes[AXES] = {SPFD_COLUMNS, SPFD_LINES};
    const gram_walk *w = &s->walk;
    const axis *fast = &w->axes[w->fast];
    bool in_window = holds(&w->axes[ACROSS], s->at[ACROSS]) && holds(&w->axes[DOWN], s->at[DOWN]);
    size_t count = 1;
    if (w->shrink > 1 && !survives_scaling(s))
        return count;
    if (in_window && w->shrink == 1 && fast->high < sizes[w->fast])
        count = MIN(from->count - from->next, (size_t)abs(fast->end - s->at[w->fast]) + 1);
    if (s->at[ACROSS] < SPFD_COLUMNS && s->at[DOWN] < SPFD_LINES)
        store_run(s, from, count);
    s->burst.stray += !in_window;
    if (advance(fast, &s->at[w->fast], count) && advance(&w->axes[!w->fast], &s->at[!w->fast], 1))
        s->burst.frame = NO_FRAME; /* what follows is another picture */
    return count;
}

void spfd_write_pixels(spfd *s, const uint32_t *pixels, size_t count, const beat *times)
{
    gram_burst *b = &s->burst;
    b->first_pixel = b->count == 0 ? pixels[0] : b->first_pixel;
    b->count += count;
    for (size_t i = 0; i < count && !b->varied; i++)
        b->varied = pixels[i] != b->first_pixel;
    feed from = {pixels, 0, count, times, beat_ns(times, count - 1)};
    while (from.next < count)
        from.next += write_some(s, &from);
}
