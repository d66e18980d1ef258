/* The OTP of built-in modules. One frame rate serves all of a chip's waveforms. */
#include <string.h>

#include "controllers/solomon/ssd.h"

/* Assumed: this range holds every temperature that drivers force to get the short waveform. */
#define SHORT_ABOVE_C 80
#define SHORT_UP_TO_C 120
#define WARM_ABOVE_C 20 /* where the full waveform no longer stretches */

static recipe full_recipe(const factory_otp *f)
{
    bool red = f->red_mode;
    return (recipe){design_full,
                    f->full_ms,
                    {TO_BLACK, TO_WHITE, red ? TO_RED : TO_BLACK, red ? TO_RED : TO_WHITE}};
}

/* Inferred from drivers that never write 22h: three colours need the full waveform in both modes.
 */
static recipe mode_2_recipe(const chip *c)
{
    const factory_otp *f = &c->module->factory;
    if (f->red_mode)
        return full_recipe(f);
    if (ssd_traits_of(c)->mode_2_is_differential)
        return (recipe){design_fast, f->fast_ms, {UNDRIVEN, TO_WHITE, TO_BLACK, UNDRIVEN}};
    return (recipe){design_fast, f->fast_ms, {TO_BLACK, TO_WHITE, TO_BLACK, TO_WHITE}};
}

static void load_lut(chip *c, const recipe *r, int32_t celsius)
{
    const ssd_traits *traits = ssd_traits_of(c);
    memset(c->reg[WRITE_LUT], 0, sizeof c->reg[WRITE_LUT]);
    traits->encode(c, &(design){0}, r->inks); /* a LUT may hold its own frame rate */
    uint64_t frame_ns = period_ns(traits->frame(c, 0), 1);
    uint32_t frames = (uint32_t)((r->ms * NS_PER_MS + frame_ns / 2) / frame_ns);
    design made = r->make(c->module, frames - traits->closing_frames, celsius);
    traits->encode(c, &made, r->inks);
}

/* They cover all that the temperature register can hold: its highest, if no sensor answers. */
static void write_ranges(chip *c, size_t first, size_t count, const recipe *r)
{
    int32_t steps = ssd_steps_per_degree(c);
    for (size_t i = 0; i < count && r->ms > 0; i++) {
        load_lut(c, r, design_limits[i]);
        ssd_store_setting(c, first + i, (i > 0 ? design_limits[i - 1] : INT8_MIN) * steps,
                          i < count - 1 ? design_limits[i] * steps : -INT8_MIN * steps - 1);
    }
}

static void write_mode_2(chip *c, size_t first, size_t count)
{
    recipe r = mode_2_recipe(c);
    reg_store(c, F_MODE, 1);
    write_ranges(c, first, count, &r);
    store_little_endian(c->reg[OPTIONS] + 1, (uint64_t)(BIT(count) - 1) << first, sizeof(uint32_t));
}

/* The last match wins. So a full waveform comes after mode 2, for a host that clears 37h. */
static void write_waveforms(chip *c)
{
    const factory_otp *f = &c->module->factory;
    int32_t steps = ssd_steps_per_degree(c);
    size_t first = ssd_traits_of(c)->first_mode_2;
    size_t count = first > 0 ? BYTE_BITS : DESIGN_RANGES;
    size_t next = MAX(first + count, (size_t)2 * DESIGN_RANGES);
    write_mode_2(c, first, count);

    recipe r = full_recipe(f);
    reg_store(c, F_MODE, 0);
    write_ranges(c, DESIGN_RANGES, DESIGN_RANGES, &r);
    if (first > DESIGN_RANGES)
        ssd_store_setting(c, next++, WARM_ABOVE_C * steps, -INT8_MIN * steps - 1);

    if (f->short_ms == 0)
        return;
    r.make = design_short;
    r.ms = f->short_ms;
    load_lut(c, &r, ROOM_MC / MILLI);
    ssd_store_setting(c, next, SHORT_ABOVE_C * steps, SHORT_UP_TO_C * steps);
}

void ssd_manufacture(chip *c)
{
    enum { GATE_20_V = 0x17, END_NORMALLY = 0x22 };
    const module *m = c->module;
    if (m->factory.full_ms == 0)
        return;
    chip_reset_registers(c);
    reg_store(c, F_MUX, (uint32_t)m->first_gate + m->gates - 1);
    reg_store(c, F_VGH, GATE_20_V);
    reg_store(c, F_EOPT, END_NORMALLY);
    reg_store_value(c, F_VCOM, module_vcom_mv(m));
    write_waveforms(c);

    reg_store(c, F_PING_PONG, m->factory.ping_pong);
    ssd_store_default(c, OPTIONS);
    if (memchr(ssd_traits_of(c)->setting_registers, WRITE_VCOM, SSD_SETTING_REGISTERS) == NULL)
        ssd_store_default(c, WRITE_VCOM);
}
