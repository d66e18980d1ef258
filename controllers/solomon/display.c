/* The display stage: the LUT as a waveform, and which RAM bit reaches which pixel. */
#include <inttypes.h>

#include "controllers/solomon/ssd.h"

enum { OPTION_AS_ZERO = 4, OPTION_INVERTED = 8 };
enum { VBD_LUT, VBD_FIXED };
#define THIRD_LEVEL 3U
/* Table 6-6. Assumed: the third level, which VCOM lacks, leaves it at DC. */
int16_t ssd_level_mv(const chip *c, unsigned level, bool vcom)
{
    static const size_t fields[WAVE_LEVELS] = {[1] = F_VSH1, F_VSL, F_VSH2};
    if (level == 0 || (vcom && level == THIRD_LEVEL))
        return 0;
    return (int16_t)reg_value(c, fields[level]);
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

static void build_waveform(const chip *c, waveform *wave)
{
    const ssd_traits *traits = ssd_traits_of(c);
    *wave = (waveform){.vcom = traits->decode_row(c, SSD_VCOM_ROW),
                       .driven_rows = BIT(WAVE_DATA_ROWS) - 1};
    for (size_t row = 0; row < WAVE_DATA_ROWS; row++)
        wave->rows[row] = traits->decode_row(c, row);
    for (size_t group = 0; group < WAVE_GROUPS; group++)
        wave_add_frames(wave, wave_group_frames(&wave->vcom.groups[group]),
                        traits->frame(c, group));
    build_border(c, wave);
}

/* 8.1 and 8.2. The scan starts at RAM row SCN, so a start does not shift the picture. */
static void map_gates(const chip *c, int16_t *line_of_gate)
{
    size_t count = (size_t)reg_value(c, F_MUX);
    size_t start = (size_t)reg_value(c, F_SCN);
    size_t half = (count + 1) / 2;
    size_t gates = c->cls->gates;
    for (size_t gate = 0; gate < gates; gate++)
        line_of_gate[gate] = SCAN_UNUSED;
    for (size_t i = 0; i < count && start + i < gates; i++) {
        size_t turn = reg_flag(c, F_SM) ? 2 * (i % half) + i / half : i;
        size_t gate = start + (turn ^ reg_code(c, F_GD));
        if (gate < gates)
            line_of_gate[reg_flag(c, F_TB) ? gates - 1 - gate : gate] = (int16_t)(start + i);
    }
}

static void check_gate_order(chip *c)
{
    int32_t gates = reg_value(c, F_MUX);
    if (gates < c->cls->gates && (reg_flag(c, F_SM) || reg_flag(c, F_TB)))
        chip_report(c, RULE_NOT_MODELLED, NOTE, "check the order of the lines on a real module",
                    "the datasheet shows SM and TB only with all %d gates, so their order with "
                    "%" PRId32 " is assumed",
                    c->cls->gates, gates);
}

static void map_outputs(const chip *c, refresh *r)
{
    for (size_t source = 0; source < c->cls->sources; source++)
        r->pixel_of_source[source] = (int16_t)source;
    map_gates(c, r->line_of_gate);
}

static unsigned after_option(unsigned bit, uint32_t option)
{
    if (option & OPTION_AS_ZERO)
        bit = 0;
    return option & OPTION_INVERTED ? !bit : bit;
}

/* With the old picture in the red RAM, LUT0 and LUT3 are for pixels that stay as they are. */
static void map_ram(const chip *c, refresh *r)
{
    map_outputs(c, r);
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS; bits++) { /* tables 6-4 and 6-5 */
        r->row_of_bits[bits] = (uint8_t)(after_option(bits >> 1, reg_code(c, F_RED_OPTION)) << 1 |
                                         after_option(bits & 1, reg_code(c, F_BW_OPTION)));
        r->luts[bits] = (lut_status){.loaded = c->loaded[WRITE_LUT],
                                     .keeps = bits == 0 || bits == WAVE_DATA_ROWS - 1};
    }
    r->picture_plane = BW_RAM;
    r->has_old_plane = film_is_linear(c->module->film);
}

/* On black-and-white film, the red RAM holds the old picture. */
static bool ram_bit(const chip *c, size_t plane_index, ink_kind wanted)
{
    bool for_red = plane_index == RED_RAM && !film_is_linear(c->module->film);
    uint32_t option = reg_code(c, plane_index == RED_RAM ? F_RED_OPTION : F_BW_OPTION);
    return (for_red ? wanted == INK_RED : wanted != INK_BLACK) != ((option & OPTION_INVERTED) != 0);
}

static const epd_names *names(const chip *c)
{
    static const epd_names always = {
        {{"LUT0", "LUT0 in 32h"},
         {"LUT1", "LUT1 in 32h"},
         {"LUT2", "LUT2 in 32h"},
         {"LUT3", "LUT3 in 32h"}},
        "LUT4",
        {{"BW", "the black/white RAM, 24h"}, {"RED", "the red RAM, 26h"}}};
    (void)c;
    return &always;
}

const epd_class ssd_epaper = {ram_bit, map_outputs, names, ssd_ram_cursor};

/* No refresh depends on these commands, so it is not spoilt because one was dropped. */
static void excuse_losses(chip *c)
{
    static const uint8_t unrelated[] = {PROGRAM_INIT, WRITE_INIT,   HV_DETECT,  VCI_DETECT,
                                        SENSE_TIME,   PROGRAM_VCOM, CRC,        PROGRAM_OPTS,
                                        USER_ID,      OTP_MODE,     READ_SELECT};
    for (size_t i = 0; i < COUNT_OF(unrelated); i++)
        c->lost[unrelated[i]] = false;
}

uint64_t ssd_start_display(chip *c)
{
    ssd *s = ssd_of(c);
    if (s->epd.rails_unknown) {
        s->clock_on = true;
        epd_set_rails(&s->epd, true);
    }
    if (!s->epd.rails_on) {
        chip_report(c, RULE_REFRESH_WITHOUT_POWER, ERROR,
                    "set bits 7 and 6 of 22h, as in C7h or F7h",
                    "the sequence %02Xh displays with the analog block off, so the glass does not "
                    "change",
                    c->reg[UPDATE_CTRL2][0]);
        return 0;
    }
    if (s->unmatched) { /* 6.9 */
        chip_report(c, RULE_NO_WAVEFORM, ERROR,
                    "check the temperature and the modes in 37h, or send a LUT with 32h",
                    "OTP had no waveform for that display mode at %s, so the glass does not change",
                    milli_text(reg_value(c, F_TEMPERATURE), "C").text);
        return 0;
    }
    ssd_traits_of(c)->check_display(c);
    s->lut_unplayed = false;
    excuse_losses(c);
    check_gate_order(c);
    refresh r = {.vcom_dc_mv = reg_value(c, F_VCOM)};
    build_waveform(c, &r.wave);
    map_ram(c, &r);
    return epd_start_refresh(&s->epd, &r);
}

/* Inferred from the kin SSD1680: ping-pong swaps the RAMs, and does not copy. */
void ssd_end_display(chip *c)
{
    epd *e = epd_of(c);
    if (e->glass.driving && reg_flag(c, F_MODE) && reg_flag(c, F_PING_PONG))
        plane_swap(&e->planes[BW_RAM], &e->planes[RED_RAM], epd_whole_ram(c));
    epd_end_refresh(e);
}

void ssd_note_lut(chip *c, const uint8_t *vcom, size_t groups)
{
    bool undefined = false;
    ssd_of(c)->unmatched = false;
    ssd_of(c)->lut_unplayed = true;
    for (size_t i = 0; i < groups; i++)
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            undefined |= wave_level(vcom[i], phase) == THIRD_LEVEL;
    if (undefined)
        chip_report(c, RULE_RESERVED_VALUE, NOTE, "use levels 00, 01 and 10 in LUT4",
                    "WRITE_LUT (32h) gives VCOM level 11, which the datasheet does not define; it "
                    "is taken as the DC level");
}

void ssd_describe_lut(const chip *c, text *out)
{
    for (size_t row = 0; row <= SSD_VCOM_ROW; row++) {
        wave_lut lut = ssd_traits_of(c)->decode_row(c, row);
        if (row == SSD_VCOM_ROW && !wave_lut_drives(&lut))
            break;
        text_separate(out, " | ");
        text_add(out, "LUT%zu, ", row);
        epd_describe_lut(&lut, out);
    }
}
