/* The display stage: which RAM bit reaches which pixel, and which row of the LUT it chooses. */
#include <inttypes.h>

#include "controllers/solomon/ssd.h"

enum { OPTION_AS_ZERO = 4, OPTION_INVERTED = 8 };

/* With the source range bit of the SSD1680. */
#define NARROW_FIRST 8U
#define NARROW_SOURCES 160U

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

/*
 * Inferred from drivers: in the narrow range, RAM column 0 drives S8. Glass that fits that range
 * lies within it, so glass that shows column 0 in the wide range too does not move.
 */
static void map_sources(const chip *c, int16_t *pixel_of_source)
{
    const module *m = c->module;
    size_t first = 0;
    size_t count = c->cls->sources;
    if (reg_flag(c, F_SOURCE_RANGE)) {
        first = m->sources > NARROW_SOURCES ? NARROW_FIRST : MIN(m->first_source, NARROW_FIRST);
        count = NARROW_SOURCES;
    }
    for (size_t source = 0; source < c->cls->sources; source++)
        pixel_of_source[source] =
            (int16_t)(source - first < count ? (int)(source - first) : SCAN_UNUSED);
}

static void map_outputs(const chip *c, refresh *r)
{
    map_sources(c, r->pixel_of_source);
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
    static const epd_names numbered = {{{"LUT0", "LUT0 in 32h"},
                                        {"LUT1", "LUT1 in 32h"},
                                        {"LUT2", "LUT2 in 32h"},
                                        {"LUT3", "LUT3 in 32h"}},
                                       "LUT4",
                                       SSD_RAM_NAMES};
    return ssd_traits_of(c)->names != NULL ? ssd_traits_of(c)->names(c) : &numbered;
}

const epd_class ssd_epaper = {ram_bit, map_outputs, names, ssd_ram_cursor};

/* No refresh depends on these commands, so it is not spoilt because one was dropped. */
static void excuse_losses(chip *c)
{
    static const uint8_t unrelated[] = {PROGRAM_INIT, WRITE_INIT,   HV_DETECT,   VCI_DETECT,
                                        SENSE_TIME,   PROGRAM_VCOM, CRC,         PROGRAM_OPTS,
                                        USER_ID,      OTP_MODE,     READ_SELECT, PROGRAM_PASSWORD,
                                        PROGRAM_AUTO, END_OPTION};
    for (size_t i = 0; i < COUNT_OF(unrelated); i++)
        c->lost[unrelated[i]] = false;
}

/* 6.9. Returns false if there is nothing to play. */
static bool check_search(chip *c)
{
    const char *fix = "send a LUT with 32h, or clear bit 3 of 22h for a full refresh; check too "
                      "the temperature, and the modes in 37h";
    phrase temperature = milli_text(reg_value(c, F_TEMPERATURE), "C");
    if (!ssd_of(c)->unmatched)
        return true;
    bool plays = ssd_traits_of(c)->search_can_fail && c->loaded[WRITE_LUT];
    chip_report(c, RULE_NO_WAVEFORM, plays ? NOTE : ERROR, fix,
                "OTP had no waveform for that display mode at %s, so %s", temperature.text,
                plays ? "the LUT from before plays" : "the glass does not change");
    return plays;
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
    if (!check_search(c))
        return 0;
    refresh r = {.vcom_dc_mv = reg_value(c, F_VCOM)};
    ssd_build_waveform(c, &r.wave);
    map_ram(c, &r);
    ssd_check_lut_layout(c);
    if (ssd_traits_of(c)->check_display != NULL)
        ssd_traits_of(c)->check_display(c, &r);
    s->lut_unplayed = false;
    excuse_losses(c);
    check_gate_order(c);
    return epd_start_refresh(&s->epd, &r);
}

/* Inferred from drivers of the SSD1680: ping-pong swaps the RAMs, and does not copy. */
void ssd_end_display(chip *c)
{
    epd *e = epd_of(c);
    if (e->glass.driving && reg_flag(c, F_MODE) && reg_flag(c, F_PING_PONG))
        plane_swap(&e->planes[BW_RAM], &e->planes[RED_RAM], epd_whole_ram(c));
    epd_end_refresh(e);
}
