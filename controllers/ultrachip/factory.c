/* The OTP of built-in modules, in each chip's own layout. */
#include "controllers/epaper/factory.h"

#include <string.h>

#include "controllers/ultrachip/uc.h"

#define FACTORY_RED_MV 5000

/* The fields of a page take their codes from the registers. */
static void set_registers(chip *c)
{
    chip_reset_registers(c);
    c->reg[PLL][0] = uc_traits_of(c)->factory_pll[!c->module->factory.red_mode];
    reg_store_value(c, UC_VDH, INT16_MAX);
    reg_store_value(c, UC_VDL, INT16_MIN);
    reg_store_value(c, UC_VDHR, FACTORY_RED_MV);
    reg_store(c, UC_KWE, BIT(DESIGN_BW_GROUPS) - 1);
    reg_store_value(c, UC_VDCS, module_vcom_mv(c->module));
}

/* `inks` says what each of LUTWW to LUTBB is to give. */
static void write_page(const chip *c, uint8_t *page, const design *made, const design_ink *inks)
{
    const uc_otp_layout *layout = uc_traits_of(c)->otp;
    const uint8_t *lut_at = layout->lut_at[!c->module->factory.red_mode];
    memset(page, 0, layout->page_bytes);
    for (const uc_place *p = layout->places; p->id != 0; p++) {
        field stored = uc_place_field(c, p);
        field_store(&stored, page, reg_code(c, p->id));
    }
    for (size_t lut = 0; lut < UC_LUTS; lut++) {
        for (size_t i = 0; i < DESIGN_GROUPS && lut_at[lut] != 0; i++) {
            const design_group *group = &made->groups[i];
            uint8_t *bytes = page + lut_at[lut] + i * UC_GROUP_BYTES;
            bytes[0] = lut > 0 ? group->levels[inks[lut - 1]] : 0;
            memcpy(bytes + 1, group->frames, WAVE_PHASES);
            bytes[1 + WAVE_PHASES] = group->repeat;
        }
    }
}

static uint32_t lut_frames_in(const chip *c, uint32_t ms)
{
    uint64_t frame_ns = period_ns(uc_frame(c, c->reg[PLL][0]), 1);
    uint64_t frames = (ms * NS_PER_MS + frame_ns / 2) / frame_ns;
    return (uint32_t)MAX(frames, UC_CLOSING_FRAMES) - UC_CLOSING_FRAMES;
}

static void write_range(chip *c, size_t range, int8_t limit, const recipe *r)
{
    const uc_otp_layout *layout = uc_traits_of(c)->otp;
    uint8_t *cells = epd_of(c)->otp.cells;
    design made = r->make(c->module, lut_frames_in(c, r->ms), limit);
    if (range + 1 < layout->ranges)
        cells[layout->limits_at + range] = (uint8_t)limit;
    write_page(c, cells + layout->first_page + range * layout->page_bytes, &made, r->inks);
}

/*
 * The last ranges are hotter than any glass survives: drivers force them to get the other
 * waveforms. Their limits are those of a real UC8179.
 */
static void write_ranges(chip *c)
{
    const factory_otp *f = &c->module->factory;
    const recipe red = {design_full, f->full_ms, {TO_WHITE, TO_RED, TO_WHITE, TO_BLACK}};
    const recipe plain = {design_full, f->full_ms, {TO_WHITE, TO_WHITE, TO_BLACK, TO_BLACK}};
    const recipe *full = f->red_mode ? &red : &plain;
    const struct {
        int8_t limit;
        recipe recipe;
    } hot[] = {
        {90, {design_short, f->short_ms, {TO_WHITE, TO_WHITE, TO_BLACK, TO_BLACK}}},
        {100, {design_grey, f->grey_ms, {TO_WHITE, TO_LIGHT_GREY, TO_DARK_GREY, TO_BLACK}}},
        {INT8_MAX, {design_fast, f->fast_ms, {UNDRIVEN, TO_WHITE, TO_BLACK, UNDRIVEN}}},
    };
    size_t first_hot = f->short_ms > 0 || f->grey_ms > 0 ? 0 : COUNT_OF(hot) - 1;
    size_t ordinary =
        MIN(DESIGN_RANGES, uc_traits_of(c)->otp->ranges - (COUNT_OF(hot) - first_hot));
    size_t range = 0;
    for (; range < ordinary; range++)
        write_range(c, range, design_limits[range + 1 < ordinary ? range : DESIGN_RANGES - 1],
                    full);
    for (size_t i = first_hot; i < COUNT_OF(hot); i++)
        write_range(c, range++, hot[i].limit,
                    hot[i].recipe.ms > 0 && !f->red_mode ? &hot[i].recipe : full);
}

void uc_manufacture(chip *c)
{
    const uc_otp_layout *layout = uc_traits_of(c)->otp;
    uint8_t *cells = epd_of(c)->otp.cells;
    if (c->module->factory.full_ms == 0)
        return;
    set_registers(c);
    cells[0] = UC_CHECK_CODE;
    memcpy(cells + layout->revision_at, layout->factory_revision, sizeof layout->factory_revision);
    if (layout->border_lut_at != 0)
        memset(cells + layout->border_lut_at, 0, (size_t)UC_LUT_BYTES);
    write_ranges(c);
}

void uc_store_defaults(chip *c)
{
    const uc_otp_layout *layout = uc_traits_of(c)->otp;
    uint8_t *bank = epd_of(c)->otp.cells;
    bank[layout->defaults_key_at] = UC_CHECK_CODE;
    for (const uc_default *d = layout->defaults; d->count > 0; d++) {
        if (d->field != 0)
            bank[d->at] = (uint8_t)reg_code(c, d->field);
        else
            memcpy(bank + d->at, &c->reg[d->code][d->first], d->count);
    }
}
