/* From LUT bytes and voltage settings to a waveform. Row n is the LUT at LUTWW + n. */
#include <string.h>

#include "controllers/ultrachip/uc.h"

/* The chip's unit frame x N / M. Where the rate is given outright, M is that rate and there is no
 * N. */
period uc_frame(const chip *c, uint8_t pll)
{
    const field *m = chip_field(c, UC_M);
    const field *n = chip_field(c, UC_N);
    period frame = uc_traits_of(c)->frame;
    frame.cycles *= n != NULL ? (uint32_t)field_value(n, field_code(n, &pll)) : 1;
    frame.hz *= (uint32_t)field_value(m, field_code(m, &pll));
    return frame;
}

field uc_place_field(const chip *c, const uc_place *place)
{
    const field *f = chip_field(c, place->id);
    return (field){
        .byte = place->at, .msb = (uint8_t)(place->lsb + f->msb - f->lsb), .lsb = place->lsb};
}

/* The codes of the fields that a refresh runs on. Those that the chip lacks are zero. */
typedef struct {
    uint32_t of[UC_FIELD_COUNT];
} field_codes;

static field_codes register_codes(const chip *c)
{
    field_codes codes;
    for (size_t id = 0; id < UC_FIELD_COUNT; id++)
        codes.of[id] = reg_code(c, id);
    return codes;
}

static int32_t value_of(const chip *c, const field_codes *codes, size_t id)
{
    return field_value(chip_field(c, id), codes->of[id]);
}

static uc_settings settings_from(const uc *u, const field_codes *codes)
{
    const chip *c = &u->epd.chip;
    const uc_traits *traits = uc_traits_of(c);
    uc_settings s = {.vdh_mv = value_of(c, codes, UC_VDH),
                     .vdl_mv = value_of(c, codes, UC_VDL),
                     .vdhr_mv = value_of(c, codes, UC_VDHR),
                     .vcom_dc_mv = value_of(c, codes, UC_VDCS),
                     .vgh_mv = value_of(c, codes, UC_VGHL_LV),
                     .vcom_hv = codes->of[UC_VCOM_HV] != 0,
                     .vcend = codes->of[UC_VCEND] != 0,
                     .xon = codes->of[UC_XON_HIGH] << BYTE_BITS | codes->of[UC_XON],
                     .kwe = codes->of[UC_KWE_HIGH] << BYTE_BITS | codes->of[UC_KWE],
                     .vcom_h = codes->of[UC_VCOM_H]};
    field_store(chip_field(c, UC_M), &s.pll, codes->of[UC_M]);
    if (chip_field(c, UC_N) != NULL)
        field_store(chip_field(c, UC_N), &s.pll, codes->of[UC_N]);
    for (uint8_t lut = 0; lut < UC_LUTS; lut++) {
        s.luts[lut] = c->reg[LUTC + lut];
        s.groups[lut] = traits->groups != NULL ? traits->groups(u, LUTC + lut) : UC_GROUPS;
    }
    return s;
}

uc_settings uc_register_settings(const uc *u)
{
    field_codes codes = register_codes(&u->epd.chip);
    return settings_from(u, &codes);
}

uc_settings uc_page_settings(const uc *u, const uc_otp_layout *layout, const uint8_t *page)
{
    const chip *c = &u->epd.chip;
    field_codes codes = register_codes(c);
    for (const uc_place *p = layout->places; p->id != 0; p++) {
        field stored = uc_place_field(c, p);
        codes.of[p->id] = field_code(&stored, page);
    }
    uc_settings s = settings_from(u, &codes);
    for (size_t lut = 0; lut < UC_LUTS; lut++)
        s.luts[lut] = page + layout->lut_at[reg_code(c, UC_BWR)][lut];
    return s;
}

static int32_t level_mv(const uc_settings *s, size_t lut, size_t group, unsigned level)
{
    const int32_t source[WAVE_LEVELS] = {0, s->vdh_mv, s->vdl_mv, s->vdhr_mv};
    const int32_t vcom[WAVE_LEVELS] = {0, s->vdh_mv, s->vdl_mv, WAVE_FLOATING};
    const int32_t vcom_high[WAVE_LEVELS] = {0, s->vgh_mv - s->vcom_dc_mv,
                                            -s->vgh_mv - s->vcom_dc_mv, WAVE_FLOATING};
    if (lut > 0)
        return source[level];
    return s->vcom_hv || (s->vcom_h & BIT(group)) ? vcom_high[level] : vcom[level];
}

wave_lut uc_decode_lut(const chip *c, const uc_settings *s, size_t lut)
{
    wave_lut decoded = {0};
    for (size_t i = 0; i < s->groups[lut]; i++) {
        const uint8_t *bytes = s->luts[lut] + i * UC_GROUP_BYTES;
        wave_group *group = &decoded.groups[i];
        group->repeat = bytes[1 + WAVE_PHASES];
        memcpy(group->frames, bytes + 1, WAVE_PHASES);
        if (wave_group_frames(group) == 0 && uc_traits_of(c)->lut_ends_at_empty_group)
            break;
        group->repeat = s->skipped & BIT(i) ? 0 : group->repeat;
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            group->mv[phase] = (int16_t)level_mv(s, lut, i, wave_level(bytes[0], phase));
    }
    return decoded;
}

/* The closing frames are left out if VCOM ends by floating. */
static uint32_t closing_frames(const chip *c, const uc_settings *s, const wave_lut *vcom)
{
    if (chip_field(c, UC_VCEND) != NULL)
        return s->vcend ? 0 : UC_CLOSING_FRAMES;
    int16_t last_mv = 0;
    for (const wave_group *group = vcom->groups; group < vcom->groups + WAVE_GROUPS; group++)
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            if (group->repeat > 0 && group->frames[phase] > 0)
                last_mv = group->mv[phase];
    return last_mv == WAVE_FLOATING ? 0 : UC_CLOSING_FRAMES;
}

static void build_border(const chip *c, waveform *wave)
{
    /* By BWR, DDX[0] and VBD: the tables of command 50h. Zero floats. */
    static const uint8_t luts[2][2][4] = {
        {{0, LUTBW, LUTWB, LUTBB}, {LUTBB, LUTWB, LUTBW, 0}},
        {{0, LUTBW, LUTWB, 0}, {0, LUTWB, LUTBW, 0}},
    };
    uint8_t lut = luts[reg_code(c, UC_BWR)][reg_code(c, UC_DDX) & 1][reg_code(c, UC_VBD)];
    if (lut == 0)
        return;
    wave->rows[ROW_BORDER] = wave->rows[lut - LUTWW];
    wave->driven_rows |= BIT(ROW_BORDER);
}

/*
 * With all gates on, every pixel of a column is on its source at once, even on gates that are not
 * scanned. That has one meaning only while all the LUTs give the same level.
 */
static void build_all_gates_on(chip *c, const uc_settings *s, size_t first_row, waveform *wave)
{
    const wave_lut *model = &wave->rows[first_row];
    wave_lut *unscanned = &wave->rows[ROW_UNSCANNED];
    *unscanned = *model;
    for (size_t i = 0; i < WAVE_GROUPS; i++) {
        bool on = (s->xon & BIT(i)) != 0;
        for (size_t row = first_row; on && row < WAVE_DATA_ROWS; row++)
            on = memcmp(&wave->rows[row].groups[i], &model->groups[i], sizeof(wave_group)) == 0;
        if (!on && (s->xon & BIT(i)))
            chip_report(c, RULE_NOT_MODELLED, WARNING, "give all LUTs the same level in that group",
                        "XON turns all gates on in group %zu while the LUTs differ; real pixels of "
                        "a column would mix, but here each keeps to its own LUT",
                        i + 1);
        for (size_t phase = 0; !on && phase < WAVE_PHASES; phase++)
            unscanned->groups[i].mv[phase] = WAVE_FLOATING;
    }
    /* Past its end a LUT gives 0 V, but gates that are off again must stay cut off from VCOM. */
    if (wave_lut_frames(unscanned) >= wave_lut_frames(&wave->vcom) || !wave_lut_drives(&wave->vcom))
        wave->driven_rows |= BIT(ROW_UNSCANNED);
}

/* Inferred from measured BUSY times: each LUT has its own counters, and the longest ends last. */
void uc_build_waveform(uc *u, const uc_settings *s, waveform *wave)
{
    chip *c = &u->epd.chip;
    size_t first_row = reg_flag(c, UC_BWR) ? 0 : 1; /* red mode has no use for LUTWW */
    *wave = (waveform){.vcom = uc_decode_lut(c, s, 0)};
    uint32_t frames = wave_lut_frames(&wave->vcom);
    for (size_t row = first_row; row < WAVE_DATA_ROWS; row++) {
        wave->rows[row] = uc_decode_lut(c, s, row + 1);
        wave->driven_rows |= (uint8_t)BIT(row);
        frames = MAX(frames, wave_lut_frames(&wave->rows[row]));
    }
    wave_add_frames(wave, frames + closing_frames(c, s, &wave->vcom), uc_frame(c, s->pll));
    if (uc_traits_of(c)->build_border != NULL)
        uc_traits_of(c)->build_border(c, s, wave);
    else
        build_border(c, wave);
    if (s->xon != 0)
        build_all_gates_on(c, s, first_row, wave);
}

bool uc_has_unplayed_groups(const chip *c, const uc_settings *s, uint8_t code)
{
    bool more = false;
    for (size_t group = s->groups[code - LUTC]; group < c->by_code[code]->params / UC_GROUP_BYTES;
         group++)
        more |= c->reg[code][(group + 1) * UC_GROUP_BYTES - 1] != 0; /* its repeat count */
    return more && reg_flag(c, UC_REG_EN);
}

void uc_check_unplayed_groups(chip *c, const uc_settings *s)
{
    for (uint8_t code = LUTC; code <= LUTBB && reg_flag(c, UC_BWR); code++)
        if (uc_has_unplayed_groups(c, s, code))
            chip_report(c, RULE_PARAMETER_COUNT, WARNING, "fit the waveform into seven groups",
                        "%s has groups after its first %d, which black/white mode leaves unplayed",
                        chip_command_text(c, code).text, UC_GROUPS);
}

void uc_describe_lut(const chip *c, text *out)
{
    uc_settings s = uc_register_settings(uc_of_const(c));
    wave_lut lut = uc_decode_lut(c, &s, (size_t)c->current.cause.code - LUTC);
    text_separate(out, ", ");
    epd_describe_lut(&lut, out);
}

void uc_describe_pll(const chip *c, text *out)
{
    text_separate(out, ": ");
    text_add(out, "%s", milli_text(period_millihertz(uc_frame(c, c->reg[PLL][0])), "Hz").text);
}
