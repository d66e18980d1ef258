/* The LUT in 32h as a waveform, whatever its layout. */
#include <string.h>

#include "controllers/solomon/ssd.h"

enum { VBD_LUT, VBD_FIXED };

/* Drivers send a LUT alone, or with the rest of its waveform setting. */
static const struct {
    const char *chip;
    uint8_t lut_bytes, setting_bytes;
} layouts[LUT_LAYOUTS] = {
    [FOR_SSD1675A] = {"SSD1675A", 70, 76},
    [FOR_SSD1675B] = {"SSD1675B", 100, 107},
    [FOR_SSD1680] = {"SSD1680 and SSD1681", 153, 159},
    [FOR_SSD1683] = {"SSD1683", 227, 233},
};

/* Table 6-6. Assumed: the third level, which VCOM lacks, leaves it at DC. */
int16_t ssd_level_mv(const chip *c, unsigned level, bool vcom)
{
    static const size_t fields[WAVE_LEVELS] = {[1] = F_VSH1, F_VSL, F_VSH2};
    if (level == 0 || (vcom && level == SSD_THIRD_LEVEL))
        return 0;
    return (int16_t)reg_value(c, fields[level]);
}

void ssd_decode_levels(const chip *c, size_t row, size_t groups, wave_lut *into)
{
    const uint8_t *levels = c->reg[WRITE_LUT] + row * groups;
    for (size_t i = 0; i < groups; i++)
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            into->groups[i].mv[phase] =
                ssd_level_mv(c, wave_level(levels[i], phase), row == SSD_VCOM_ROW);
}

void ssd_encode_levels(chip *c, size_t groups, const design *made, const design_ink *inks)
{
    for (size_t row = 0; row < WAVE_DATA_ROWS; row++)
        for (size_t i = 0; i < DESIGN_GROUPS; i++)
            c->reg[WRITE_LUT][row * groups + i] = made->groups[i].levels[inks[row]];
}

void ssd_check_vcom_levels(chip *c, size_t groups)
{
    const uint8_t *vcom = c->reg[WRITE_LUT] + SSD_VCOM_ROW * groups;
    bool undefined = false;
    for (size_t i = 0; i < groups; i++)
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            undefined |= wave_level(vcom[i], phase) == SSD_THIRD_LEVEL;
    if (undefined && c->current.count > 0)
        chip_report(c, RULE_RESERVED_VALUE, NOTE, "use levels 00, 01 and 10 in LUT4",
                    "WRITE_LUT (32h) gives VCOM level 11, which the datasheet does not define; it "
                    "is taken as the DC level");
}

void ssd_close_lut(chip *c)
{
    ssd *s = ssd_of(c);
    uint64_t count = c->current.count;
    if (count == 0)
        return;
    s->unmatched = false;
    s->lut_unplayed = true;
    s->otp_mode = 0;
    s->lut_is_for = FOR_THIS_CHIP;
    for (unsigned other = FOR_THIS_CHIP + 1; other < LUT_LAYOUTS; other++)
        if (layouts[other].lut_bytes != c->by_code[WRITE_LUT]->params &&
            (count == layouts[other].lut_bytes || count == layouts[other].setting_bytes))
            s->lut_is_for = (uint8_t)other;
}

void ssd_check_lut_layout(chip *c)
{
    uint8_t layout = ssd_of(c)->lut_is_for;
    if (layout != FOR_THIS_CHIP)
        chip_report(c, RULE_PARAMETER_COUNT, ERROR, "send a LUT in this chip's layout",
                    "this display runs on a LUT laid out for the %s; the %s takes %u bytes, and "
                    "finds its levels and timings in other places",
                    layouts[layout].chip, c->cls->name, c->by_code[WRITE_LUT]->params);
}

/* A border that follows VCOM sees no field, just as one that floats. */
static void build_border(const chip *c, waveform *wave)
{
    wave_lut *border = &wave->rows[ROW_BORDER];
    uint32_t option = reg_code(c, F_VBD);
    if (option != VBD_LUT && option != VBD_FIXED)
        return;
    wave->driven_rows |= BIT(ROW_BORDER);
    *border = wave->rows[reg_code(c, F_VBD_LUT)];
    for (size_t i = 0; option == VBD_FIXED && i < WAVE_GROUPS; i++)
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            border->groups[i].mv[phase] = ssd_level_mv(c, reg_code(c, F_VBD_LEVEL), false);
}

void ssd_tie_border_to_vcom(const chip *c, waveform *wave, unsigned level)
{
    wave_group *groups = wave->rows[ROW_BORDER].groups;
    int16_t mv = ssd_level_mv(c, level, false);
    for (size_t i = 0; reg_code(c, F_VBD) == VBD_LUT && i < WAVE_GROUPS; i++)
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            if (groups[i].mv[phase] == mv)
                groups[i].mv[phase] = WAVE_FLOATING;
}

/* Assumed, where rows have their own timing: the longest plays out, and the rest stay at VSS. */
void ssd_build_waveform(const chip *c, waveform *wave)
{
    const ssd_traits *traits = ssd_traits_of(c);
    *wave = (waveform){.vcom = traits->decode_row(c, SSD_VCOM_ROW),
                       .driven_rows = BIT(WAVE_DATA_ROWS) - 1};
    uint32_t frames = wave_lut_frames(&wave->vcom);
    for (size_t row = 0; row < WAVE_DATA_ROWS; row++) {
        wave->rows[row] = traits->decode_row(c, row);
        frames = MAX(frames, wave_lut_frames(&wave->rows[row]));
    }
    for (size_t group = 0; group < WAVE_GROUPS; group++)
        wave_add_frames(wave, wave_group_frames(&wave->vcom.groups[group]),
                        traits->frame(c, group));
    wave_add_frames(wave, frames + traits->closing_frames - wave_frames(wave), traits->frame(c, 0));
    build_border(c, wave);
}

void ssd_describe_lut(const chip *c, text *out)
{
    const epd_names *names = epd_names_of(c);
    for (size_t row = 0; row <= SSD_VCOM_ROW; row++) {
        wave_lut lut = ssd_traits_of(c)->decode_row(c, row);
        const char *name = row < SSD_VCOM_ROW ? names->luts[row].name : names->vcom_lut;
        if ((row == SSD_VCOM_ROW && !wave_lut_drives(&lut)) ||
            (row > 0 && strcmp(name, names->luts[row - 1].name) == 0))
            continue;
        text_separate(out, " | ");
        text_add(out, "%s, ", name);
        epd_describe_lut(&lut, out);
    }
}
