/* The start and end of a refresh: RAM bits choose each pixel's row, and the rules look on. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "controllers/epaper/epd.h"

/* Hurried refreshes are sustained once several span the rest time, or there are many. */
#define SEVERAL_REFRESHES 10
#define MANY_REFRESHES 30
/* The GDEW0154T8 is to be set within 0.1 V (7-2), and a UC8176 may itself be 0.2 V off. */
#define VCOM_SLACK_MV 300

static uint64_t choose_rows(const uint8_t row_of_bits[WAVE_DATA_ROWS], uint8_t high, uint8_t low)
{
    uint64_t ones = spread_bits(low);
    uint64_t twos = spread_bits(high);
    return (~twos & ~ones & EACH_BYTE) * row_of_bits[0] + (~twos & ones) * row_of_bits[1] +
           (twos & ~ones) * row_of_bits[2] + (twos & ones) * row_of_bits[3];
}

/* Returns a bit for each row that some pixel follows. */
static unsigned latch_line(const epd *e, const refresh *r, size_t line, ink_pixel *pixels)
{
    const module *m = e->chip.module;
    const int16_t *positions = &r->pixel_of_source[m->first_source];
    /* The negative positions, of sources that are not driven, fall in front. */
    uint8_t by_position[-SCAN_IDLE + EPD_MAX_SOURCES];
    uint8_t *rows = by_position - SCAN_IDLE;
    memset(by_position, ROW_UNDRIVEN, -SCAN_IDLE);
    for (size_t column = 0; column < e->chip.cls->sources / BYTE_BITS; column++)
        store_word(rows + column * BYTE_BITS,
                   choose_rows(r->row_of_bits, e->planes[1].bytes[line][column],
                               e->planes[0].bytes[line][column]));
    unsigned used = 0;
    for (size_t i = 0, count = m->sources; i < count; i++) {
        uint8_t row = rows[positions[i]];
        pixels[i].row = row;
        used |= BIT(row);
    }
    return used;
}

static void latch_line_outside(const module *m, const refresh *r, bool scanned, ink_pixel *pixels)
{
    const int16_t *positions = &r->pixel_of_source[m->first_source];
    for (size_t i = 0, count = m->sources; i < count; i++)
        pixels[i].row = scanned || positions[i] < 0 ? ROW_UNDRIVEN : ROW_UNSCANNED;
}

static unsigned latch_rows(epd *e, const refresh *r)
{
    const module *m = e->chip.module;
    unsigned used = 0;
    for (size_t gate = 0; gate < m->gates; gate++) {
        int16_t line = r->line_of_gate[m->first_gate + gate];
        ink_pixel *pixels = &e->glass.pixels[gate * m->sources];
        if (line >= 0)
            used |= latch_line(e, r, (size_t)line, pixels);
        else
            latch_line_outside(m, r, line == SCAN_IDLE, pixels);
    }
    e->glass.pixels[e->glass.count].row = ROW_BORDER;
    return used;
}

/* Returns false if the waveform is empty, which makes other complaints about it pointless. */
static bool check_luts(chip *c, const refresh *r, unsigned used_rows)
{
    const char *fix = "send the LUTs after every reset, or load a waveform from OTP";
    bool any_loaded = false;
    unsigned driving_rows = 0;
    for (uint32_t row = 0; row < WAVE_DATA_ROWS; row++) {
        any_loaded |= r->luts[row].loaded;
        driving_rows |= wave_drives_after(&r->wave, row, 0) ? BIT(row) : 0;
    }
    if (driving_rows == 0) {
        bool is_explained =
            c->errors & (RULE_BIT(RULE_PARAMETER_COUNT) | RULE_BIT(RULE_COMMAND_WHILE_BUSY));
        chip_report(c, RULE_UNINITIALISED_LUT, is_explained ? NOTE : ERROR, fix,
                    "%s, so the glass does not change",
                    any_loaded ? "the refresh plays LUTs that put no field on any pixel"
                               : "the refresh starts with no LUT loaded");
        return false;
    }
    for (size_t row = 0; row < WAVE_DATA_ROWS; row++) {
        const lut_status *lut = &r->luts[row];
        const char *name = epd_names_of(c)->luts[row].in_words;
        if (!(used_rows & BIT(row)))
            continue;
        /* Grey drivers empty a LUT on purpose, to spare some pixels while the rest are driven. */
        if (!lut->loaded)
            chip_report(c, RULE_UNINITIALISED_LUT, lut->keeps ? NOTE : ERROR, fix,
                        "%s was never loaded, so the sources that use it stay at 0 V", name);
        else if (!lut->keeps && !(driving_rows & BIT(row)))
            chip_report(c, RULE_UNINITIALISED_LUT, (used_rows & driving_rows) ? NOTE : ERROR,
                        "check its frame and repeat counts",
                        "%s is empty, so the pixels that use it do not change", name);
    }
    return true;
}

/* A demo's few updates do no harm. A limit that is borrowed from another module proves nothing. */
static void check_rest(epd *e, uint64_t previous_ns)
{
    chip *c = &e->chip;
    const module *m = c->module;
    uint64_t now_ns = c->board->now_ns;
    uint64_t rest_ns = m->rest_s * NS_PER_S;
    if (previous_ns == TIME_NEVER || now_ns - previous_ns >= rest_ns) {
        e->hurried_refreshes = 0;
        e->hurried_since_ns = now_ns;
        return;
    }
    e->hurried_since_ns = e->hurried_refreshes > 0 ? e->hurried_since_ns : previous_ns;
    uint32_t count = e->hurried_refreshes = MIN(e->hurried_refreshes, UINT32_MAX - 2) + 1;
    uint64_t span_ns = now_ns - e->hurried_since_ns;
    const char *fix = "update less often, or pass --allow refresh-too-often";
    const char *whose = m->rest_is_borrowed ? "a sibling module's" : "the module's";
    if (count >= MANY_REFRESHES || (count >= SEVERAL_REFRESHES && span_ns >= rest_ns))
        chip_report(c, RULE_REFRESH_TOO_OFTEN, m->rest_is_borrowed ? NOTE : WARNING, fix,
                    "%" PRIu32 " refreshes have come in %s; %s rated life assumes at least %" PRIu32
                    " s between two",
                    count + 1, duration_text(span_ns).text, whose, m->rest_s);
    else
        chip_report(c, RULE_REFRESH_TOO_OFTEN, NOTE, fix,
                    "this refresh starts %s after the last; %s rated life assumes at least %" PRIu32
                    " s",
                    duration_text(now_ns - previous_ns).text, whose, m->rest_s);
}

static void check_vcom(chip *c, int32_t set_mv)
{
    const module *m = c->module;
    if (abs(set_mv - module_vcom_mv(m)) > VCOM_SLACK_MV)
        chip_report(c, RULE_VCOM_MISMATCH, NOTE,
                    "set the level that the module's maker gives, or that the chip measures",
                    "the refresh runs with VCOM at %s, and this module's level is %s%s; real ink "
                    "may come out paler, or drift",
                    milli_text(set_mv, "V").text, m->vcom_mv == 0 ? "assumed to be " : "",
                    milli_text(module_vcom_mv(m), "V").text);
}

static void check_module_limits(epd *e, const refresh *r)
{
    chip *c = &e->chip;
    const module *m = c->module;
    const board *b = c->board;
    uint64_t previous_ns = e->last_refresh_ns;
    e->last_refresh_ns = b->now_ns;
    if (c->index > 0)
        return; /* the glass is the same one */
    if (b->temperature_mc < m->coldest_mc || b->temperature_mc > m->hottest_mc)
        chip_report(c, RULE_TEMPERATURE_RANGE, WARNING, "put the update off until it is in range",
                    "the refresh runs at %s, outside the module's rated %s to %s",
                    milli_text(b->temperature_mc, "C").text, milli_text(m->coldest_mc, "C").text,
                    milli_text(m->hottest_mc, "C").text);
    check_vcom(c, r->vcom_dc_mv);
    check_rest(e, previous_ns);
}

/* A slow nominal clock is first multiplied up, so that a small tolerance is not rounded away. */
static period true_frame(const board *b, period nominal)
{
    uint32_t factor = b->oscillator_ppm != 0 ? (uint32_t)MAX(NS_PER_MS / nominal.hz, 1) : 1;
    return (period){nominal.cycles * factor, board_oscillator_hz(b, nominal.hz * factor)};
}

/* Causes come before what follows from them, which `errors` then turns into notes. */
static void judge_refresh(epd *e, const refresh *r, unsigned used_rows)
{
    chip *c = &e->chip;
    unwritten_use unwritten = epd_weigh_unwritten(e, r);
    chip_judge_losses(c);
    epd_report_shortfalls(e, r, unwritten.level == ERROR ? unwritten.planes : 0);
    epd_check_resolution(e, r);
    if (check_luts(c, r, used_rows))
        epd_report_unwritten(e, unwritten);
    epd_check_ink(e, r, e->last_refresh_ns == TIME_NEVER);
    check_module_limits(e, r);
    c->errors = 0;
    memset(e->sent, 0, sizeof e->sent);
}

uint64_t epd_start_refresh(epd *e, const refresh *r)
{
    chip *c = &e->chip;
    c->alarm_ns = TIME_NEVER;
    glass_start(&e->glass, c->board->now_ns, &r->wave);
    for (size_t i = 0; i < WAVE_GROUPS && r->wave.segments[i].frame.hz > 0; i++)
        e->glass.wave.segments[i].frame = true_frame(c->board, r->wave.segments[i].frame);
    unsigned used_rows = latch_rows(e, r);
    judge_refresh(e, r, used_rows);
    return wave_length_ns(&e->glass.wave);
}

void epd_end_refresh(epd *e)
{
    chip *c = &e->chip;
    if (!e->glass.driving)
        return;
    imbalance found = glass_finish(&e->glass, c->board->now_ns);
    if (found.pixels > 0)
        chip_report(
            c, RULE_DC_IMBALANCE, WARNING, "in a fast update, drive only the pixels that change",
            "net charge on %s has grown with each of five updates, to as much as %s "
            "towards %s; the picture will burn in",
            count_text(found.pixels, "pixel").text, milli_text(abs(found.worst_mvs), "V s").text,
            found.worst_mvs > 0 ? "black" : "white");
    epd_rails_idle(e);
}
