/* A refresh: which RAM bit reaches which pixel, and which LUT it chooses there. */
#include "controllers/ultrachip/uc.h"

#define ROW(lut) ((lut)-LUTWW)

void uc_request_refresh(uc *u, area window, bool follow_vcom)
{
    u->refresh_area = area_overlap(window, uc_whole_area(u));
    u->follow_vcom = follow_vcom;
    u->complete[0] = u->complete[1] = false;
    /* Assumed: it waits for a power-on under way. */
    if (uc_traits_of(&u->epd.chip)->enqueue_refresh != NULL)
        uc_traits_of(&u->epd.chip)->enqueue_refresh(&u->epd.chip);
    else
        chip_enqueue(&u->epd.chip, UC_REFRESH);
}

void uc_run_drf(chip *c)
{
    uc *u = uc_of(c);
    uc_request_refresh(u, uc_active_area(u), false);
}

bool uc_is_refreshing(const chip *c)
{
    return chip_has_job(c, UC_REFRESH) || (c->job_count > 0 && c->jobs[0].cause.code == DRF);
}

bool uc_refresh_is_whole(const uc *u)
{
    bool whole = area_bytes(u->refresh_area) == area_bytes(uc_whole_area(u));
    return (whole || u->partial) && !u->follow_vcom;
}

bool uc_drf_is_harmless(const chip *c)
{
    return uc_is_refreshing(c) && uc_refresh_is_whole(uc_of_const(c));
}

bool uc_would_draw_more(const chip *c)
{
    return c->current.busy_task != UC_REFRESH || !uc_refresh_is_whole(uc_of_const(c));
}

/* One axis of the scan. Reversal is within the resolution, and windows count before it. */
typedef struct {
    size_t outputs, start, size;
    bool forward;
    size_t window_first, window_size;
    int16_t outside;
} axis;

static void map_axis(int16_t *map, axis a)
{
    for (size_t output = 0; output < a.outputs; output++)
        map[output] = SCAN_UNUSED;
    for (size_t i = 0; i < a.size; i++) {
        size_t output = a.start + (a.forward ? i : a.size - 1 - i);
        bool inside = i >= a.window_first && i < a.window_first + a.window_size;
        if (output < a.outputs)
            map[output] = (int16_t)(inside ? (int16_t)i : a.outside);
    }
}

static void map_outputs(const uc *u, area window, refresh *r)
{
    const chip *c = &u->epd.chip;
    uc_size size = uc_resolution(u);
    uc_size start = {(uint16_t)reg_value(c, UC_HST), (uint16_t)reg_value(c, UC_VST)};
    bool scans_all = chip_field(c, UC_PT_SCAN) == NULL || reg_flag(c, UC_PT_SCAN);
    map_axis(r->pixel_of_source, (axis){c->cls->sources, start.sources, size.sources,
                                        reg_flag(c, UC_SHL), (size_t)window.column * BYTE_BITS,
                                        (size_t)window.columns * BYTE_BITS, SCAN_IDLE});
    map_axis(r->line_of_gate,
             (axis){c->cls->gates, start.gates, size.gates, reg_flag(c, UC_UD), window.line,
                    window.lines, scans_all ? SCAN_IDLE : SCAN_SKIPPED});
}

static bool ignores_old(const chip *c)
{
    return uc_traits_of(c)->can_ignore_old && reg_code(c, UC_DDX) > 1;
}

/* The DDX tables of command 50h. */
static uint8_t row_for(const uc *u, const uc_settings *s, unsigned first_bit, unsigned second_bit)
{
    static const uint8_t by_old_and_new_white[2][2] = {{LUTBB, LUTBW}, {LUTWB, LUTWW}};
    const chip *c = &u->epd.chip;
    unsigned white = reg_code(c, UC_DDX) & 1;
    unsigned not_red = reg_code(c, UC_DDX) >> 1;
    if (reg_flag(c, UC_BWR)) {
        if (u->follow_vcom && first_bit == second_bit)
            return ROW_UNDRIVEN;
        first_bit = ignores_old(c) ? !second_bit : first_bit;
        return (uint8_t)ROW(by_old_and_new_white[first_bit == white][second_bit == white]);
    }
    if (second_bit != not_red && !s->ignores_red)
        return ROW(LUTBW);
    return first_bit == white ? ROW(LUTWB) : ROW(LUTBB);
}

static void map_all_outputs(const chip *c, refresh *r)
{
    map_outputs(uc_of_const(c), (area){0, PLANE_LINE_BYTES, 0, EPD_MAX_GATES}, r);
}

static bool ram_bit(const chip *c, size_t plane_index, ink_kind wanted)
{
    uint32_t ddx = reg_code(c, UC_DDX);
    if (plane_index > 0 && !reg_flag(c, UC_BWR))
        return (wanted == INK_RED) != ((ddx >> 1) != 0);
    return (wanted != INK_BLACK) == ((ddx & 1) != 0);
}

static const epd_names *names(const chip *c)
{
    static const epd_names by_bwr[] = {
        {{{"LUTWW", "LUTWW (21h)"},
          {"LUTR", "LUTR (22h)"},
          {"LUTW", "LUTW (23h)"},
          {"LUTB", "LUTB (24h)"}},
         "LUTC",
         {{"B/W", "the black/white plane, 10h"}, {"RED", "the red plane, 13h"}}},
        {{{"LUTWW", "LUTWW (21h)"},
          {"LUTBW", "LUTBW (22h)"},
          {"LUTWB", "LUTWB (23h)"},
          {"LUTBB", "LUTBB (24h)"}},
         "LUTC",
         {{"OLD", "the old plane, 10h"}, {"NEW", "the new plane, 13h"}}},
    };
    return &by_bwr[reg_code(c, UC_BWR)];
}

const epd_class uc_epaper = {ram_bit, map_all_outputs, names};

static void choose_rows(const uc *u, const uc_settings *s, refresh *r)
{
    const chip *c = &u->epd.chip;
    bool two_colours = reg_flag(c, UC_BWR);
    for (unsigned i = 0; i < WAVE_DATA_ROWS; i++) {
        r->row_of_bits[i] = row_for(u, s, i & 1, i >> 1);
        r->luts[i] = (lut_status){.loaded = c->loaded[LUTWW + i] || !reg_flag(c, UC_REG_EN),
                                  .keeps = two_colours && (i == ROW(LUTWW) || i == ROW(LUTBB))};
    }
    r->picture_plane = two_colours;
    r->has_old_plane = two_colours;
    r->is_masked = u->follow_vcom;
}

/* Assumed: a refresh that cannot start takes no time. */
uint64_t uc_start_refresh(chip *c)
{
    uc *u = uc_of(c);
    const uc_traits *traits = uc_traits_of(c);
    if (u->epd.rails_unknown)
        epd_set_rails(&u->epd, true);
    const char *unpowered = uc_no_power_reason(u);
    if (unpowered != NULL) {
        chip_report(c, RULE_REFRESH_WITHOUT_POWER, ERROR,
                    "send PON (04h) first, with the booster and the internal supplies enabled",
                    "the refresh has no drive voltages, so the glass does not change: %s",
                    unpowered);
        return 0;
    }
    if (u->program_mode && u->image_bytes > 0)
        chip_report(c, RULE_OTP_MISUSE, ERROR, "reset the chip to leave program mode",
                    "the chip is still in program mode, so DTM1 (10h) filled the OTP image and "
                    "this refresh does not show it");
    uc_settings settings = uc_register_settings(u);
    refresh r = {0};
    map_outputs(u, u->refresh_area, &r);
    if (!reg_flag(c, UC_REG_EN) && !uc_otp_settings(u, &settings)) {
        r.picture_plane = reg_flag(c, UC_BWR);
        epd_check_resolution(&u->epd, &r); /* it may show that the driver is for another module */
        return 0;
    }
    if (traits->check_refresh != NULL && !traits->check_refresh(u, &settings))
        return 0;
    r.vcom_dc_mv = settings.vcom_dc_mv;
    uc_build_waveform(u, &settings, &r.wave);
    choose_rows(u, &settings, &r);
    uc_report_left_out(u, &settings, &r);
    return epd_start_refresh(&u->epd, &r);
}

bool uc_copies_new_to_old(const chip *c)
{
    return reg_flag(c, UC_BWR) &&
           (uc_traits_of(c)->new_becomes_old || (reg_flag(c, UC_N2OCP) && !ignores_old(c)));
}

void uc_end_refresh(chip *c)
{
    uc *u = uc_of(c);
    if (u->epd.glass.driving && uc_copies_new_to_old(c))
        plane_copy(&u->epd.planes[0], &u->epd.planes[1], u->refresh_area);
    epd_end_refresh(&u->epd);
}

void uc_describe_refresh(const chip *c, text *out)
{
    const uc *u = uc_of_const(c);
    const glass *g = &u->epd.glass;
    area a = u->refresh_area;
    if (c->current.count < c->by_code[c->current.cause.code]->params)
        return;
    text_separate(out, ": ");
    text_add(out, "refresh %ux%u at %u,%u from %s", a.columns * BYTE_BITS, a.lines,
             a.column * BYTE_BITS, a.line, reg_flag(c, UC_REG_EN) ? "registers" : "OTP");
    if (u->epd.last_refresh_ns != TIME_NEVER && g->started_ns >= c->current.cause.time_ns)
        text_add(out, ", %s at %s = %s", count_text(wave_frames(&g->wave), "frame").text,
                 milli_text(period_millihertz(g->wave.segments[0].frame), "Hz").text,
                 duration_text(wave_length_ns(&g->wave)).text);
}
