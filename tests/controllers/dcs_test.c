/* The DCS chips' RAM, scan, light and rules. Pages: i ILI9341, v ST7789VW, s ST7735S. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/support.h"

#define SETTLE "delay 100ms|"
#define CLEAR "RAMWR 00*153600|"
#define ST7789_READY DCS_AWAKE "INVON|" CLEAR DCS_ON
#define ILI9341_READY DCS_AWAKE "MADCTL 48|" CLEAR DCS_ON
#define WHITE_ROW(y) "RASET 00 " y " 00 " y "|RAMWR ff*480|"

static bool is_white(const vp_machine *m, uint32_t x, uint32_t y)
{
    return vp_lightness(m, x, y) > 50;
}

/* The one row of the picture that is white, or -1. */
static int white_row(const vp_machine *m)
{
    int found = -1;
    for (uint32_t y = 0; y < vp_panel_of(m)->height; y++) {
        assert_false(found >= 0 && is_white(m, 0, y));
        found = is_white(m, 0, y) ? (int)y : found;
    }
    return found;
}

static uint32_t colour_at(const vp_machine *m, uint32_t x, uint32_t y)
{
    uint8_t *picture = take_picture(m, &(size_t){0});
    const uint8_t *rgb = picture + (size_t)3 * (y * vp_panel_of(m)->width + x);
    uint32_t colour = (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
    free(picture);
    return colour;
}

static double ms_to_te_edge(vp_machine *m)
{
    uint64_t ns = vp_next_te_ns(m) - vp_now_ns(m);
    bool level = vp_get_pin(m, VP_PIN_TE);
    vp_delay(m, ns - 1);
    assert_int_equal(vp_get_pin(m, VP_PIN_TE), level);
    vp_delay(m, 1);
    assert_int_equal(vp_get_pin(m, VP_PIN_TE), !level);
    return (double)ns / 1e6;
}

TEST(te_keeps_the_frame_rates_of_the_datasheets_tables)
{
    static const struct {
        const char *panel, *set_up;
        double hz, porch_share;
    } rows[] = {
        {ILI9341, "", 70, 4.0 / 324}, /* i155 */
        {ILI9341, "cmd b1|data 00 10|", 119, 4.0 / 324},
        {ILI9341, "cmd b1|data 00 1f|", 61, 4.0 / 324},
        {ILI9341, "cmd b1|data 01 18|", 79 / 2.0, 4.0 / 324},
        {ILI9341, "cmd b2|data 00 13|IDMON|", 100, 4.0 / 324},
        {ST7789, "", 60, 24.0 / 344}, /* v285 */
        {ST7789, "cmd c6|data 1f|", 39, 24.0 / 344},
        {ST7789, "cmd c6|data 05|", 90, 24.0 / 344},
        {ST7735, "", 60, 122.0 / 282}, /* s159 */
        {"st7735-80x160", "cmd b1|data 01 2c 2d|", 850e3 / 42 / 253, 91.0 / 253},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(rows[i].panel);
        play(m, DCS_AWAKE "%sTEON 00|" SETTLE "wait-te", rows[i].set_up);
        double high_ms = ms_to_te_edge(m);
        double frame_ms = high_ms + ms_to_te_edge(m);
        assert_near(1000 / frame_ms, rows[i].hz, 0.025 * rows[i].hz); /* the tables are rounded */
        assert_near(high_ms / frame_ms, rows[i].porch_share, 1e-5);
        close_clean(m);
    }
}

TEST(te_marks_each_line_in_mode_two_and_moves_with_ste)
{
    const double line_ms = 27 / 615.0;
    uint8_t line[3];
    vp_machine *m = open_panel(ILI9341);
    play(m, DCS_AWAKE "bus spi4 6MHz|STE 00 64|wait-te|cmd 45");
    vp_read(m, line, sizeof line);
    assert_int_equal((line[0] << 16 | line[1] << 8 | line[2]) >> 7, 100);
    play(m, "delay 1ms|TEON 01|wait-te");
    assert_near(ms_to_te_edge(m) + ms_to_te_edge(m), line_ms, 2e-6);
    play(m, "TEOFF");
    assert_int_equal(vp_next_te_ns(m), UINT64_MAX);
    play(m, "TEON 00|SLPIN");
    assert_int_equal(vp_next_te_ns(m), UINT64_MAX);
    close_clean(m);
}

TEST(a_host_that_polls_a_dead_te_is_told_and_let_go)
{
    vp_machine *m = open_panel(ST7789);
    play(m, ST7789_READY);
    while (!vp_read_pin(m, VP_PIN_TE))
        assert_true(vp_now_ns(m) < 62 * NS_PER_S);
    assert_int_equal(severity_of(m, "wait-timeout"), VP_ERROR);
    vp_close(m);
}

TEST(madctl_puts_the_first_pixels_where_the_table_does)
{
    static const struct {
        unsigned madctl;
        uint32_t first[2], second[2];
    } rows[] = {
        /* v125 */
        {0x00, {0, 0}, {1, 0}},         {0x80, {0, 319}, {1, 319}},     {0x40, {239, 0}, {238, 0}},
        {0xc0, {239, 319}, {238, 319}}, {0x20, {0, 0}, {0, 1}},         {0xa0, {0, 319}, {0, 318}},
        {0x60, {239, 0}, {239, 1}},     {0xe0, {239, 319}, {239, 318}}, {0x14, {0, 0}, {1, 0}}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(ST7789);
        play(m,
             ST7789_READY "MADCTL %x|CASET 00 00 00 01|RASET 00 00 00 00|RAMWR ff ff 07 e0|"
                          "MADCTL 00|" SETTLE,
             rows[i].madctl);
        assert_int_equal(colour_at(m, rows[i].first[0], rows[i].first[1]) & 0xf0f0f0, 0xf0f0f0);
        assert_int_equal(colour_at(m, rows[i].second[0], rows[i].second[1]) & 0xe0f0e0, 0x00f000);
        close_clean(m);
    }
}

TEST(every_module_is_upright_and_red_with_its_own_settings)
{
    static const struct {
        const char *panel, *set_up;
        unsigned x, y;
    } rows[] = {
        {ILI9341, "MADCTL 48", 0, 0},
        {ILI9341, "MADCTL 08|cmd b6|data 0a a2 27", 0, 0}, /* SS in place of MX */
        {ST7789, "INVON", 0, 0},
        {ST7789, "INVON|cmd c0|data 0c|MADCTL 08", 0, 0}, /* v276 */
        {"st7789-240x240", "INVON", 0, 0},
        {"st7789-135x240", "INVON", 52, 40},
        {ST7735, "INVOFF", 0, 0},
        {"st7735-128x128", "MADCTL 08", 2, 1},
        {"st7735-80x160", "INVON|MADCTL 08", 26, 1},
        {"st7735-80x160-col24", "MADCTL 08", 24, 0},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(rows[i].panel);
        const vp_panel *p = vp_panel_of(m);
        unsigned last_y = rows[i].y + p->height - 1;
        play(m, DCS_AWAKE "%s|CASET 00 %x 00 %x|RASET 00 %x %x %x|RAMWR f8 00 00*%u|" DCS_ON,
             rows[i].set_up, rows[i].x, rows[i].x + p->width - 1, rows[i].y, last_y >> 8,
             last_y & 0xff, 2 * p->width * p->height - 2);
        assert_int_equal(colour_at(m, 0, 0) & 0xc0e0e0, 0xc00000);
        assert_int_equal(colour_at(m, p->width - 1, p->height - 1) & 0xe0e0e0, 0);
        vp_finish(m);
        assert_int_equal(severity_of(m, "colour-setting"), SILENT);
        close_clean(m);
    }
}

TEST(scrolling_and_the_partial_area_count_in_the_order_of_the_scan)
{
    static const struct {
        const char *set_up;
        int row; /* that shows row 20 of RAM */
    } rows[] = {
        {"VSCSAD 00 05", 15}, /* i207 */
        {"VSCSAD 00 1e", 310},
        {"VSCRDEF 00 0a 01 18 00 1e|VSCSAD 00 0f", 15},
        {"VSCRDEF 00 0a 01 18 00 1e|VSCSAD 00 19", 285},
        {"VSCRDEF 00 1e 01 22 00 00|VSCSAD 00 40", 20},
        {"MADCTL 10|VSCSAD 00 05", 25},
        {"MADCTL 80|VSCSAD 00 05", 15},
        {"VSCSAD 00 05|NORON", 20},
        {"PTLAR 00 0a 00 14|PTLON", 20}, /* i118 */
        {"PTLAR 00 15 00 40|PTLON", -1},
        {"PTLAR 01 00 00 14|PTLON", 20},
        {"MADCTL 10|PTLAR 00 0a 00 14|PTLON", -1},
        {"DISPOFF", -1},
        {"SLPIN", -1},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(ST7789);
        play(m, ST7789_READY WHITE_ROW("14") "%s|" SETTLE, rows[i].set_up);
        assert_int_equal(white_row(m), rows[i].row);
        close_clean(m);
    }
}

#define ILI9341_GAMMA                                                                              \
    "cmd c0|data 23|cmd c5|data 3e 28|cmd e0|data 0f 31 2b 0c 0e 08 4e f1 37 07 10 03 0e 09 00|"   \
    "cmd e1|data 00 0e 14 03 11 07 31 c1 48 08 0f 0c 31 36 0f|"
#define ST7789_GAMMA                                                                               \
    "cmd c3|data 12|cmd e0|data d0 04 0d 11 13 2b 3f 54 4c 18 0d 0b 1f 23|"                        \
    "cmd e1|data d0 04 0c 11 13 2c 3f 44 51 2f 1f 1f 20 23|"

/* Worked out apart from this code, from the ladders of i225 and v142 and the manual's curves. */
TEST(the_ladders_give_the_greys_of_their_formulas)
{
    static const unsigned codes[] = {0, 8, 16, 24, 32, 40, 48, 56, 62, 63};
    static const struct {
        const char *panel, *set_up;
        uint8_t srgb[COUNT_OF(codes)];
    } rows[] = {
        {ILI9341, "MADCTL 48|", {24, 49, 86, 116, 143, 170, 195, 221, 244, 255}},
        {ILI9341, "MADCTL 48|" ILI9341_GAMMA, {15, 37, 64, 102, 126, 159, 207, 241, 255, 255}},
        {ST7789, "INVON|", {3, 21, 36, 51, 68, 86, 115, 162, 222, 254}},
        {ST7789, "INVON|" ST7789_GAMMA, {3, 41, 68, 96, 126, 160, 200, 238, 255, 255}},
        {ST7789, "INVON|IDMON|", {3, 3, 3, 3, 254, 254, 254, 254, 254, 254}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(rows[i].panel);
        play(m, DCS_AWAKE "%sCOLMOD 66|RAMWR", rows[i].set_up);
        for (size_t k = 0; k < COUNT_OF(codes); k++)
            play(m, "data %x*3", codes[k] << 2);
        play(m, DCS_ON);
        for (uint32_t k = 0; k < COUNT_OF(codes); k++)
            assert_near(colour_at(m, k, 0) & 0xff, rows[i].srgb[k], 2);
        vp_close(m);
    }
}

TEST(a_software_reset_keeps_ram_madctl_and_colmod_and_the_pin_keeps_only_ram)
{
    vp_machine *m = open_panel(ST7789);
    play(m, ST7789_READY "MADCTL 80|SWRESET|delay 120ms|SLPOUT|delay 5ms|INVON|" WHITE_ROW("00")
                DCS_ON);
    assert_int_equal(white_row(m), 319);
    play(m, RESET "delay 120ms|SLPOUT|delay 5ms|INVON|" DCS_ON);
    assert_int_equal(white_row(m), 319);
    assert_contains(decoded(m, "RAMWR 00*720"), "240 pixels");
    vp_close(m);
}

TEST(the_glass_stays_blank_while_an_st7735_raises_its_supplies)
{
    vp_machine *m = open_panel(ST7735);
    play(m, "RAMWR 00*61440|DISPON|SLPOUT|delay 105ms"); /* s187: 81 ms, and two frames */
    assert_true(is_white(m, 0, 0));
    play(m, SETTLE);
    assert_false(is_white(m, 0, 0));
    close_clean(m);
}

/* Rows of 16 pixels that are alike, so that a wrong width shows. */
#define STRIPES(rows) "RAMWR (ff*8 00*24)*" rows "|"
#define WINDOW_OF(last_x) "CASET 00 00 00 " last_x "|RASET 00 00 00 0f|"

TEST(the_rules_fire_on_the_mistake_and_not_beside_it)
{
    static const rule_case cases[] = {
        {"power-sequence", VP_WARNING, RESET, "delay 119ms|", "delay 120ms|", "SLPOUT"},
        {"power-sequence", VP_WARNING, "SLPOUT|", "delay 4ms|", "delay 5ms|", "NORON"},
        {"power-sequence", VP_WARNING, "SLPOUT|delay 120ms|SLPIN|", "delay 50ms|", "delay 120ms|",
         "SLPOUT"},
        {"power-sequence", VP_ERROR, "", "COLMOD 55|", DCS_AWAKE, CLEAR DCS_ON},
        {"power-sequence", VP_ERROR, DCS_AWAKE CLEAR, "", DCS_ON, ""},
        {"power-sequence", VP_WARNING, ST7789_READY "DISPOFF|RAMWR (12 34 56 78)*120|", "", DCS_ON,
         ""},
        {"ram-underrun", VP_ERROR, ST7789_READY, "COLMOD 66|", "", CLEAR "RAMWR (12 34)*76800"},
        {"ram-overrun", VP_ERROR, ST7789_READY, "", "COLMOD 66|", "RAMWR (10 20 30)*76800"},
        {"ram-overrun", VP_ERROR, ST7789_READY, WINDOW_OF("0e"), WINDOW_OF("0f"), STRIPES("16")},
        {"invalid-window", VP_WARNING, ST7789_READY, "CASET 00 ef 00 f0|", "CASET 00 ee 00 ef|",
         "RASET 00 00 00 00|RAMWR ff*4"},
        {"reserved-value", VP_WARNING, ST7789_READY, "VSCRDEF 00 00 00 f0 00 00|",
         "VSCRDEF 00 00 00 f0 00 50|", "VSCSAD 00 10"},
        {"reserved-value", VP_WARNING, ST7789_READY "VSCRDEF 00 10 01 30 00 00|", "VSCSAD 00 0f",
         "VSCSAD 00 10", ""},
        {"incomplete-word", VP_WARNING, ST7789_READY, "RAMWR ff*481|", "RAMWR ff*480|", "NORON"},
        {"colour-setting", VP_NOTE, ST7789_READY, "INVOFF", "INVOFF|INVON", ""},
        {"colour-setting", VP_NOTE, ST7789_READY, "MADCTL 08", "MADCTL 00", ""},
        {"wait-timeout", VP_ERROR, ST7789_READY, "", "TEON 00|", "wait-te"},
        {"tearing", VP_WARNING, ST7789_READY "TEON 00|wait-te|delay 2ms|", "bus spi4 20MHz|",
         "bus spi4 62.5MHz|", "RAMWR ff*153600"},
        {"not-modelled", VP_WARNING, ST7789_READY, "cmd b0|data 11 f0", "cmd b0|data 00 f0", ""},
        {"not-modelled", VP_NOTE, ST7789_READY, "cmd 55|data 01", "cmd 55|data 00", ""},
    };
    check_rule_cases(ST7789, cases, COUNT_OF(cases));
}

static void assert_said(vp_machine *m, const char *rule, const char *words)
{
    bool found = false;
    vp_finish(m);
    for (size_t i = 0; vp_diagnostic_at(m, i) != NULL; i++) {
        const vp_diagnostic *d = vp_diagnostic_at(m, i);
        found |= d->severity == VP_ERROR && strcmp(d->rule, rule) == 0 &&
                 strstr(d->message, words) != NULL;
    }
    assert_true(found);
    vp_close(m);
}

TEST(an_offset_that_a_rotation_moves_is_named)
{
    static const char turned[] = "MADCTL c0|RASET 00 00 00 ef|RAMWR (12 34)*57600|" DCS_ON;
    vp_machine *m = open_panel("st7789-240x240");
    play(m, DCS_AWAKE "%s", turned);
    assert_said(m, "uninitialised-ram", "starts at x 0, y 80");

    m = open_panel("st7789-240x240");
    play(m, ST7789_READY "%s", turned);
    assert_said(m, "invalid-window", "starts at x 0, y 80");

    m = open_panel("st7789-135x240");
    play(m, DCS_AWAKE "MADCTL 60|CASET 00 00 00 ef|RASET 00 00 00 86|RAMWR 00*64800|" DCS_ON);
    assert_said(m, "uninitialised-ram", "starts at x 40, y 53");
}

static void play_bands(vp_machine *m, unsigned first, unsigned last, unsigned lines,
                       const char *pixel)
{
    for (unsigned y = first; y < last; y += lines)
        play(m, "RASET %x %x %x %x|RAMWR (%s)*%u", y >> 8, y & 0xff, (y + lines - 1) >> 8,
             (y + lines - 1) & 0xff, pixel, 120 * lines);
}

TEST(a_picture_in_bands_or_lines_is_judged_as_one)
{
    vp_machine *m = open_panel("st7789-240x240");
    play(m, ST7789_READY "MADCTL c0");
    play_bands(m, 0, 240, 20, "12 34 56 78");
    assert_said(m, "invalid-window", "starts at x 0, y 80");

    m = open_panel("st7789-240x240");
    play(m, ST7789_READY "MADCTL c0");
    play_bands(m, 0, 320, 20, "12 34 56 78");
    close_clean(m);

    m = open_panel(ILI9341);
    play(m, ILI9341_READY "COLMOD 66");
    play_bands(m, 0, 320, 1, "12 34 56 78");
    assert_said(m, "ram-underrun", "has 16 bits a pixel");
}

TEST(a_picture_beside_the_glass_is_no_fault_if_a_scroll_brings_it_in)
{
    vp_machine *m = open_panel("st7789-240x240");
    play(m, ST7789_READY "RASET 00 50 01 3f|RAMWR (12 34 56 78)*28800|VSCSAD 00 50");
    close_clean(m);
}

TEST(gross_mistakes_are_named_by_their_causes)
{
    static const struct {
        const char *lines, *rule, *words;
    } rows[] = {
        {ST7789_READY "RASET 00 00 00 3f|", "ram-overrun", "lost the high byte"},
        {ST7789_READY "CASET 00 00 ef 00|RASET 00 00 3f 01|", "invalid-window", "x 0 to 61184"},
        {ST7789_READY "CASET 00 00 01 3f|RASET 00 00 00 ef|", "invalid-window", "lies across"},
        {"SLPOUT|delay 5ms|", "uninitialised-ram", "with no COLMOD"},
        {"cmd cf|data 00 c1 30|cmd ed|data 64 03 12 81|cmd cb|data 39 2c 00 34 02|cmd f7|data "
         "20|cmd ea|data 00 00|cmd c0|data 23|" DCS_AWAKE,
         "wrong-controller", "for the ILI9341"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(ST7789);
        play(m, "%sRAMWR (12 34 56 78)*38400|" DCS_ON, rows[i].lines);
        assert_said(m, rows[i].rule, rows[i].words);
    }
}

TEST(a_ramp_with_its_bytes_swapped_gets_a_warning)
{
    for (size_t swaps = 0; swaps < 2; swaps++) {
        vp_machine *m = open_panel(ST7789);
        play(m, ST7789_READY "CASET 00 00 00 3f|RASET 00 00 00 3f|RAMWR");
        for (unsigned i = 0; i < 64 * 64; i++) {
            unsigned word = i % 64 / 2 << 11 | i % 64 << 5 | i / 128;
            uint8_t bytes[2];
            bytes[swaps] = (uint8_t)(word >> 8);
            bytes[!swaps] = (uint8_t)word;
            vp_data(m, bytes, sizeof bytes);
        }
        vp_finish(m);
        assert_int_equal(severity_of(m, "colour-setting"), swaps ? VP_WARNING : SILENT);
        vp_close(m);
    }
}

TEST(a_clear_in_the_wrong_format_before_the_set_up_is_no_fault)
{
    vp_machine *m = open_panel(ST7789);
    play(m, "RAMWR (12 34)*76800|" ST7789_READY);
    close_clean(m);
}

TEST(a_module_file_chooses_ram_crystal_and_inversion)
{
    vp_error error;
    write_text("own.yaml", "controller: st7735\nsize: 128x160\nram: 132x162\nsource-offset: 2\n"
                           "gate-offset: 1\ncrystal: IPS\ninverts: true\n");
    vp_machine *m = open_panel("own.yaml");
    assert_false(is_white(m, 0, 0));
    play(m, DCS_AWAKE "RAMWR 00*268 ff*2 00*42498|" DCS_ON);
    assert_int_equal(white_row(m), 0);
    close_clean(m);

    write_text("own.yaml", "base: st7735-80x160\ncontroller: st7735\nram: 130x161\n");
    assert_null(vp_open("own.yaml", &error));
    assert_contains(error.message, "own.yaml:3: ram: the ST7735 has no RAM of 130x161");
}

RUN_TESTS(T(te_keeps_the_frame_rates_of_the_datasheets_tables),
          T(te_marks_each_line_in_mode_two_and_moves_with_ste),
          T(a_host_that_polls_a_dead_te_is_told_and_let_go),
          T(madctl_puts_the_first_pixels_where_the_table_does),
          T(every_module_is_upright_and_red_with_its_own_settings),
          T(scrolling_and_the_partial_area_count_in_the_order_of_the_scan),
          T(the_ladders_give_the_greys_of_their_formulas),
          T(a_software_reset_keeps_ram_madctl_and_colmod_and_the_pin_keeps_only_ram),
          T(the_glass_stays_blank_while_an_st7735_raises_its_supplies),
          T(the_rules_fire_on_the_mistake_and_not_beside_it),
          T(an_offset_that_a_rotation_moves_is_named),
          T(a_picture_in_bands_or_lines_is_judged_as_one),
          T(a_picture_beside_the_glass_is_no_fault_if_a_scroll_brings_it_in),
          T(gross_mistakes_are_named_by_their_causes),
          T(a_ramp_with_its_bytes_swapped_gets_a_warning),
          T(a_clear_in_the_wrong_format_before_the_set_up_is_no_fault),
          T(a_module_file_chooses_ram_crystal_and_inversion))
