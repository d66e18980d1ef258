/* The window, and the pixels that are written to it and read from it. */
#include <inttypes.h>

#include "controllers/dcs/dcs.h"

#define CHUNK_TRANSFERS 1024
/* Far past RAM, and small enough for a window's length to fit its type. */
#define COUNTER_MASK 0x7fffU

/* i208: the host's columns step first whatever MV is, and MX and MY mirror RAM's own axes. */
void dcs_plan_walk(dcs *d)
{
    const dcs_window *w = &d->window;
    gram_walk *walk = &d->tft.walk;
    *walk = (gram_walk){.fast = w->mv ? DOWN : ACROSS, .shrink = 1, .flips = {w->mx, w->my}};
    for (size_t i = 0; i < AXES; i++) {
        uint16_t first = MIN(w->first[i], COUNTER_MASK);
        uint16_t last = MIN(w->last[i], COUNTER_MASK);
        size_t along = i != w->mv;
        walk->axes[along] = (axis){first, last, first, last, 1, COUNTER_MASK};
        walk->sent[along] = (uint16_t)axis_length(&walk->axes[along]);
    }
}

void dcs_take_window(dcs *d)
{
    const chip *c = &d->tft.chip;
    dcs_flips flips = dcs_flips_of(c);
    d->window = (dcs_window){{(uint16_t)reg_code(c, F_XS), (uint16_t)reg_code(c, F_YS)},
                             {(uint16_t)reg_code(c, F_XE), (uint16_t)reg_code(c, F_YE)},
                             reg_flag(c, F_MX) != flips.mx,
                             reg_flag(c, F_MY) != flips.my,
                             reg_flag(c, F_MV) != flips.mv};
    dcs_plan_walk(d);
    for (size_t i = 0; i < AXES; i++)
        d->tft.at[i] = d->tft.walk.axes[i].start;
}

void dcs_run_write(chip *c)
{
    if (c->current.cause.code == RAMWR)
        dcs_take_window(dcs_of(c));
    dcs_of(c)->bit_count = 0;
    tft_begin_burst(tft_of(c), &c->current.cause, false);
}

/* Pixels take their own way in, with their times. */
void dcs_discard(chip *c, const uint8_t *bytes, size_t count)
{
    (void)c, (void)bytes, (void)count;
}

/* Returns how many pixels the transfers complete. */
static size_t gather(dcs *d, packing p, const uint32_t *transfers, size_t count, uint32_t *pixels)
{
    uint32_t mask = BIT(p.transfer_bits) - 1;
    size_t made = 0;
    if (d->bit_count == 0 && p.pixel_bits == 2 * p.transfer_bits) { /* nearly all traffic */
        made = count / 2;
#pragma omp simd
        for (size_t i = 0; i < made; i++)
            pixels[i] =
                (transfers[2 * i] & mask) << p.transfer_bits | (transfers[2 * i + 1] & mask);
    }
    uint64_t bits = d->bits;
    for (size_t i = 2 * made; i < count; i++) {
        bits = bits << p.transfer_bits | (transfers[i] & mask);
        d->bit_count += p.transfer_bits;
        if (d->bit_count < p.pixel_bits)
            continue;
        d->bit_count -= p.pixel_bits;
        pixels[made++] = (uint32_t)(bits >> d->bit_count & ((UINT64_C(1) << p.pixel_bits) - 1));
    }
    d->bits = (uint32_t)bits & (BIT(d->bit_count) - 1);
    return made;
}

/* i192: without WEMODE, pixels past the window's end are dropped. */
static size_t count_taken(dcs *d, size_t count)
{
    chip *c = &d->tft.chip;
    shape window = tft_window_shape(&d->tft);
    uint64_t capacity = (uint64_t)window.length * window.lines;
    uint64_t room = capacity - MIN(d->tft.burst.skipped + d->tft.burst.count, capacity);
    if (count <= room || chip_field(c, F_WEMODE) == NULL || reg_flag(c, F_WEMODE))
        return count;
    chip_report(
        c, RULE_RAM_OVERRUN, WARNING, "make the picture and the window agree",
        "more pixels came than the window %s takes; with WEMODE clear, the rest are dropped",
        tft_window_text(&d->tft).text);
    return (size_t)room;
}

static void record(chip *c, const uint32_t *transfers, size_t count)
{
    size_t i = 0;
    for (; i < count && c->current.count < REGISTER_BYTES; i++)
        c->current.bytes[c->current.count++] = (uint8_t)transfers[i];
    c->current.count += count - i;
    c->tally.data_count += count;
}

void dcs_take_pixels(dcs *d, const uint32_t *transfers, size_t count, beat times)
{
    chip *c = &d->tft.chip;
    packing p = dcs_packing(c, reg_code(c, F_DBI));
    uint32_t each = p.pixel_bits / p.transfer_bits;
    /* Where two pixels share a transfer, they do not come at an even pace. */
    size_t chunk = p.pixel_bits % p.transfer_bits == 0 ? CHUNK_TRANSFERS : 1;
    record(c, transfers, count);
    for (size_t done = 0; done < count; done += chunk) {
        uint32_t pixels[CHUNK_TRANSFERS];
        uint64_t first_end = done + (chunk > 1 ? each - 1 - d->bit_count / p.transfer_bits : 0);
        beat pixel_times = {times.start_ns,
                            times.first_cycles + first_end * times.spacing.cycles,
                            {each * times.spacing.cycles, times.spacing.hz}};
        size_t made =
            count_taken(d, gather(d, p, transfers + done, MIN(count - done, chunk), pixels));
        if (made == 0)
            continue;
        dcs_widen(c, pixels, made);
        tft_write_pixels(&d->tft, pixels, made, &pixel_times);
    }
}

void dcs_close_write(chip *c)
{
    dcs *d = dcs_of(c);
    packing p = dcs_packing(c, reg_code(c, F_DBI));
    bool is_padding = p.pixel_bits % p.transfer_bits != 0 && d->bit_count == p.transfer_bits / 2;
    c->errors = 0;
    tft_end_burst(&d->tft);
    if (d->bit_count > 0 && !is_padding && !c->board->cut_short && c->errors == 0)
        chip_report(c, RULE_INCOMPLETE_WORD, WARNING,
                    "send whole pixels, in the format that COLMOD (3Ah) sets",
                    "%s ended after %u of a pixel's %u bits, which are lost",
                    chip_command_text(c, c->blame->code).text, d->bit_count, p.pixel_bits);
    d->bit_count = 0;
}

void dcs_describe_write(const chip *c, text *out)
{
    const tft *t = tft_of_const(c);
    uint32_t first = t->burst.first_pixel;
    text_add(out, "%s for %s", count_text(t->burst.count, "pixel").text, tft_window_text(t).text);
    if (t->burst.count > 0 && !t->burst.varied)
        text_add(out, ", all R %" PRIu32 " G %" PRIu32 " B %" PRIu32, first >> 2 * CODE_BITS,
                 first >> CODE_BITS & CODE_MASK, first & CODE_MASK);
}

void dcs_run_read(chip *c)
{
    if (c->current.cause.code == RAMRD)
        dcs_take_window(dcs_of(c));
}

/* Where the counter would be after so many more pixels. */
static void look_ahead(const tft *t, uint64_t pixels, uint16_t at[AXES])
{
    for (size_t i = 0; i < AXES; i++) {
        size_t along = i != t->walk.fast;
        const axis *a = &t->walk.axes[along];
        pixels += (uint32_t)(t->at[along] - a->start) & COUNTER_MASK;
        at[along] = (uint16_t)((a->start + pixels % axis_length(a)) & COUNTER_MASK);
        pixels /= axis_length(a);
    }
}

/* i64: three bytes a pixel, whatever the format. Assumed: their two low bits are zero. */
uint8_t dcs_reply_ram(const chip *c, uint64_t index)
{
    uint16_t at[AXES] = {0};
    look_ahead(tft_of_const(c), index / RGB_BYTES, at);
    uint32_t pixel = tft_pixel_at(tft_of_const(c), at[ACROSS], at[DOWN]);
    return (uint8_t)((pixel >> CODE_BITS * (RGB_BYTES - 1 - index % RGB_BYTES)) << 2);
}

void dcs_close_read(chip *c)
{
    tft *t = tft_of(c);
    uint16_t at[AXES] = {0};
    look_ahead(t, c->current.count / RGB_BYTES, at);
    t->at[ACROSS] = at[ACROSS];
    t->at[DOWN] = at[DOWN];
}
