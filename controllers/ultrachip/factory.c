/* The OTP of built-in modules, in each chip's own layout. */
#include "controllers/epaper/factory.h"

#include <string.h>

#include "controllers/ultrachip/uc.h"

#define FACTORY_REVISION 1
#define FACTORY_RED_MV 5000

/* The fields of a page take their codes from the registers. */
static void set_registers(chip *c)
{
    chip_reset_registers(c);
    c->reg[PLL][0] = uc_traits_of(c)->factory_pll;
    reg_store_value(c, UC_VDH, INT16_MAX);
    reg_store_value(c, UC_VDL, INT16_MIN);
    reg_store_value(c, UC_VDHR, FACTORY_RED_MV);
    reg_store_value(c, UC_VDCS, module_vcom_mv(c->module));
}

/* `inks` says what each of LUTWW to LUTBB is to give; DESIGN_INKS leaves one undriven. */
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
            bytes[0] = lut > 0 && inks[lut - 1] < DESIGN_INKS ? group->levels[inks[lut - 1]] : 0;
            memcpy(bytes + 1, group->frames, WAVE_PHASES);
            bytes[1 + WAVE_PHASES] = group->repeat;
        }
    }
}

static uint32_t lut_frames_in(const chip *c, uint32_t ms)
{
    uint64_t frame_ns = period_ns(uc_frame(c, uc_traits_of(c)->factory_pll), 1);
    uint64_t frames = (ms * NS_PER_MS + frame_ns / 2) / frame_ns;
    return (uint32_t)MAX(frames, UC_CLOSING_FRAMES) - UC_CLOSING_FRAMES;
}

/* The last range is hotter than any glass survives: drivers force it to get a fast update. */
void uc_manufacture(chip *c)
{
    static const design_ink red_mode[] = {TO_WHITE, TO_RED, TO_WHITE, TO_BLACK};
    static const design_ink two_colours[] = {TO_WHITE, TO_WHITE, TO_BLACK, TO_BLACK};
    static const design_ink changes_only[] = {DESIGN_INKS, TO_WHITE, TO_BLACK, DESIGN_INKS};
    const uc_otp_layout *layout = uc_traits_of(c)->otp;
    const module *m = c->module;
    uint8_t *cells = epd_of(c)->otp.cells;
    if (m->factory.full_ms == 0)
        return;
    set_registers(c);
    cells[0] = UC_CHECK_CODE;
    store_little_endian(cells + layout->revision_at, FACTORY_REVISION, 2);
    memcpy(cells + layout->limits_at, design_limits, sizeof design_limits);
    if (layout->ranges > DESIGN_RANGES + 1)
        cells[layout->limits_at + DESIGN_RANGES] = INT8_MAX;
    for (size_t range = 0; range <= DESIGN_RANGES; range++) {
        int32_t celsius = design_limits[MIN(range, DESIGN_RANGES - 1)];
        bool fast = range == DESIGN_RANGES && m->factory.fast_ms > 0;
        design made = fast ? design_fast(m, lut_frames_in(c, m->factory.fast_ms), celsius)
                           : design_full(m, lut_frames_in(c, m->factory.full_ms), celsius);
        const design_ink *inks = fast ? changes_only : two_colours;
        write_page(c, cells + layout->first_page + range * layout->page_bytes, &made,
                   m->factory.red_mode ? red_mode : inks);
    }
}

void uc_store_defaults(chip *c)
{
    const uc_otp_layout *layout = uc_traits_of(c)->otp;
    uint8_t *bank = epd_of(c)->otp.cells;
    bank[layout->defaults_key_at] = UC_CHECK_CODE;
    for (const uc_default *d = layout->defaults; d->count > 0; d++)
        memcpy(bank + d->at, &c->reg[d->code][d->first], d->count);
}
