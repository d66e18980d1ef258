/* GRAM, and the address counter that walks its window. */
#include <stdlib.h>
#include <string.h>

#include "controllers/tft/tft.h"

void tft_forget_gram(tft *t)
{
    uint64_t seed = t->noise_seed++;
    for (uint32_t *pixel = t->gram, *end = tft_line(t, t->chip.cls->gates); pixel < end; pixel++)
        *pixel = ((uint32_t)noise_next(&seed) & PIXEL_MASK) | UNWRITTEN;
}

uint32_t tft_pixel_at(const tft *t, size_t across, size_t down)
{
    if (!tft_in_gram(t, across, down))
        return UINT32_MAX;
    return tft_line(t, tft_place(t, DOWN, down))[tft_place(t, ACROSS, across)] & PIXEL_MASK;
}

uint32_t tft_pixel_at_counter(const tft *t)
{
    return tft_pixel_at(t, t->at[ACROSS], t->at[DOWN]);
}

/* Of the host's picture, every Nth row and column is kept, and the surplus is not. */
static bool survives_scaling(tft *t)
{
    const gram_walk *w = &t->walk;
    bool kept = true;
    for (size_t i = 0; i < AXES; i++)
        kept &= t->sent[i] % w->shrink == 0 && t->sent[i] / w->shrink < axis_length(&w->axes[i]);
    size_t slow = !w->fast;
    if (++t->sent[w->fast] >= w->sent[w->fast]) {
        t->sent[w->fast] = 0;
        t->sent[slow] = (uint16_t)((t->sent[slow] + 1) % w->sent[slow]);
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
static inline bool is_settled(const tft *t, uint16_t gate, uint64_t last_ns)
{
    return t->due[gate].ns > last_ns && t->due[gate].frame == t->burst.frame;
}

/* The scan is followed lazily, so it must have had its look at a line before the line changes.
 * Returns true if the rest of the line needs no such care. */
static inline bool store_pixel(tft *t, const feed *from, size_t index, size_t line, size_t column)
{
    uint32_t pixel = from->pixels[index];
    uint32_t *held = &tft_line(t, line)[column];
    const uint16_t *gates = t->plan.gates_showing[line];
    bool was_settled = true;
    pixel = t->walk.swaps ? swap_red_and_blue(pixel) : pixel;
    for (size_t k = 0; k < GATES_A_LINE && gates[k] != NO_GATE; k++) {
        if (is_settled(t, gates[k], from->last_ns))
            continue;
        was_settled = false;
        if (*held != pixel)
            tft_gate_changes(t, gates[k], beat_ns(from->times, index));
    }
    *held = pixel;
    return was_settled;
}

static void copy_pixels(uint32_t *to, ptrdiff_t step, const uint32_t *pixels, size_t count,
                        bool swaps)
{
    if (step == 1 && swaps) { /* NOLINT(bugprone-branch-clone): it cannot see into the loops */
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            to[i] = swap_red_and_blue(pixels[i]);
    } else if (step == 1) {
        memcpy(to, pixels, count * sizeof *to);
    } else if (swaps) {
        for (size_t i = 0; i < count; i++)
            *(to - i) = swap_red_and_blue(pixels[i]);
    } else {
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            *(to - i) = pixels[i];
    }
}

/* Stores pixels along the fast axis, all within GRAM. */
static void store_run(tft *t, const feed *from, size_t count)
{
    const gram_walk *w = &t->walk;
    ptrdiff_t step = (w->axes[w->fast].step == 1) != w->flips[w->fast] ? 1 : -1;
    size_t column = tft_place(t, ACROSS, t->at[ACROSS]);
    size_t line = tft_place(t, DOWN, t->at[DOWN]);
    size_t i = from->next;
    size_t end = i + count;
    if (w->fast == DOWN) {
        for (; i < end; line += (size_t)step)
            store_pixel(t, from, i++, line, column);
        return;
    }
    for (bool settled = false; i < end && !settled; column += (size_t)step)
        settled = store_pixel(t, from, i++, line, column);
    if (i < end)
        copy_pixels(&tft_line(t, line)[column], step, from->pixels + i, end - i, w->swaps);
}

/* Writes to the end of the window's row or column where that is plain, and else one pixel. */
static size_t write_some(tft *t, const feed *from)
{
    const uint16_t sizes[AXES] = {t->chip.cls->sources, t->chip.cls->gates};
    const gram_walk *w = &t->walk;
    const axis *fast = &w->axes[w->fast];
    bool in_window =
        axis_holds(&w->axes[ACROSS], t->at[ACROSS]) && axis_holds(&w->axes[DOWN], t->at[DOWN]);
    size_t count = 1;
    if (w->shrink > 1 && !survives_scaling(t))
        return count;
    if (in_window && w->shrink == 1 && fast->high < sizes[w->fast])
        count = MIN(from->count - from->next, (size_t)abs(fast->end - t->at[w->fast]) + 1);
    if (tft_in_gram(t, t->at[ACROSS], t->at[DOWN]))
        store_run(t, from, count);
    t->burst.stray += !in_window;
    if (axis_advance(fast, &t->at[w->fast], count) &&
        axis_advance(&w->axes[!w->fast], &t->at[!w->fast], 1))
        t->burst.frame = NO_FRAME; /* what follows is another picture */
    return count;
}

void tft_write_pixels(tft *t, const uint32_t *pixels, size_t count, const beat *times)
{
    gram_burst *b = &t->burst;
    b->first_pixel = b->count == 0 ? pixels[0] : b->first_pixel;
    b->count += count;
    for (size_t i = 0; i < count && !b->varied; i++)
        b->varied = pixels[i] != b->first_pixel;
    feed from = {pixels, 0, count, times, beat_ns(times, count - 1)};
    while (from.next < count)
        from.next += write_some(t, &from);
}
