/* The SPFD5408B's GRAM, scan and gamma path against its datasheet, whose sections are cited. */
#include <math.h>

#include "tests/support/support.h"

#define SETTLE "delay 150ms|"
#define WINDOW(x0, x1, y0, y1) REG("50", x0) REG("51", x1) REG("52", y0) REG("53", y1)
#define AT(x, y) REG("20", x) REG("21", y)
#define WHITE_LINE(y) AT("0", y) "GRAM ffff*240|"
#define FOSC_HZ 311040.0 /* assumed */

static bool is_white(const vp_machine *m, uint32_t x, uint32_t y)
{
    return vp_lightness(m, x, y) > 50;
}

/* The one line of the picture that is white, or -1. */
static int white_line(const vp_machine *m)
{
    int found = -1;
    for (uint32_t y = 0; y < 320; y++) {
        assert_false(found >= 0 && is_white(m, 0, y));
        found = is_white(m, 0, y) ? (int)y : found;
    }
    return found;
}

static uint32_t gram_at(vp_machine *m, unsigned x, unsigned y)
{
    uint32_t got[2];
    play(m, AT("%x", "%x") "cmd 22", x, y);
    vp_read_words(m, got, 2);
    return got[1];
}

static double ms_to_fmark(vp_machine *m)
{
    uint64_t from_ns = vp_now_ns(m);
    assert_true(vp_wait_fmark(m, NULL));
    return (double)(vp_now_ns(m) - from_ns) / 1e6;
}

TEST(fmark_pulses_follow_the_frame_frequency_formula)
{
    static const struct {
        unsigned r90, r08, r60, r0a;
        double clocks; /* 6.2.39, times the interval of 6.2.10 */
    } rows[] = {
        {0x0010, 0x0202, 0x2700, 0x8, 16 * 324},
        {0x001f, 0x0808, 0x2700, 0x9, 31 * 336 * 2},
        {0x0113, 0x020e, 0x1d00, 0xb, 19 * 2 * 256 * 4},
        {0x0310, 0x0302, 0x1500, 0xd, 16 * 8 * 181 * 6},
        {0x0210, 0x0202, 0x2700, 0xc, 16 * 4 * 324 * 4}, /* disabled, so as a listed neighbour */
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(TFT);
        play(m, TFT_READY "PANEL1 %x|PORCHES %x|GATE_SCAN %x|FMARK_CONTROL %x|wait-fmark",
             rows[i].r90, rows[i].r08, rows[i].r60, rows[i].r0a);
        assert_near(ms_to_fmark(m), 1000 * rows[i].clocks / FOSC_HZ, 2e-6);
        vp_close(m);
    }
}

TEST(fmark_is_high_for_the_line_that_fmp_names_even_after_a_year)
{
    const double line_ms = 16000 / FOSC_HZ;
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SETUP TFT_FILL("0") "FMARK_CONTROL 8|FMARK_LINE 64|" TFT_ON "delay 31536000s");
    assert_false(vp_get_pin(m, VP_PIN_FMARK));
    assert_near(ms_to_fmark(m), 100 * line_ms, 2e-6);
    assert_true(vp_get_pin(m, VP_PIN_FMARK));
    vp_delay(m, (uint64_t)(line_ms * 1e6) - 1);
    assert_true(vp_get_pin(m, VP_PIN_FMARK));
    vp_delay(m, 2);
    assert_false(vp_get_pin(m, VP_PIN_FMARK));
    close_clean(m);
}

TEST(the_fmark_pin_stays_low_in_the_frames_that_fmi_leaves_out)
{
    const uint64_t frame_ns = (uint64_t)(16 * 324 * 1e9 / FOSC_HZ);
    vp_machine *m = open_panel(TFT);
    play(m, TFT_READY "FMARK_CONTROL b|wait-fmark|delay 10us"); /* 6.2.10: every fourth frame */
    for (unsigned frame = 0; frame <= 8; frame++, vp_delay(m, frame_ns))
        assert_int_equal(vp_get_pin(m, VP_PIN_FMARK), frame % 4 == 0);
    close_clean(m);
}

/* The scan is at line 100 or so. Lines behind it wait for the next frame, and those ahead do not.
 */
static int tear_of_column(const char *entry_mode, const char *first, const char *last,
                          const char *start)
{
    vp_machine *m = open_panel(TFT);
    play(m,
         TFT_READY
         "FMARK_CONTROL 8|FMARK_LINE 64|delay 50ms|ENTRY_MODE %s|WINDOW_VSA %s|WINDOW_VEA %s|"
         "ADDRESS_H 0|ADDRESS_V %s|wait-fmark|GRAM ffff*41",
         entry_mode, first, last, start);
    int found = severity_of(m, "tearing");
    vp_close(m);
    return found;
}

TEST(a_write_tears_whichever_way_it_crosses_the_scan)
{
    assert_int_equal(tear_of_column("1038", "50", "78", "50"), VP_WARNING);
    assert_int_equal(tear_of_column("1018", "50", "78", "78"), VP_WARNING);
    assert_int_equal(tear_of_column("1038", "80", "a8", "80"), SILENT);
    assert_int_equal(tear_of_column("1018", "10", "38", "38"), SILENT);
}

TEST(gates_are_scanned_in_the_order_of_tables_6_3_and_6_28)
{
    static const struct {
        unsigned sm, gs, scn, line, gate;
    } rows[] = {
        {0, 0, 0, 0, 1},   {0, 0, 0, 319, 320}, {0, 1, 0, 0, 320},   {0, 1, 0, 3, 317},
        {1, 0, 0, 1, 3},   {1, 0, 0, 159, 319}, {1, 0, 0, 160, 2},   {1, 0, 0, 319, 320},
        {1, 1, 0, 0, 320}, {1, 1, 0, 159, 2},   {1, 1, 0, 160, 319}, {1, 1, 0, 319, 1},
        {0, 0, 1, 0, 9},   {0, 1, 1, 0, 312},   {0, 0, 39, 0, 313},  {0, 1, 39, 0, 8},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(TFT); /* G1 is at the top */
        play(m,
             TFT_SETUP TFT_FILL("ffff") AT("0", "%x") "GRAM 0*240|SOURCE_OUTPUT %x|"
                                                      "GATE_SCAN %x|" TFT_ON SETTLE,
             rows[i].line, rows[i].sm << 10, rows[i].gs << 15 | 0x2700 | rows[i].scn);
        for (uint32_t gate = 1; gate <= 320; gate++)
            assert_int_equal(is_white(m, 7, gate - 1), gate != rows[i].gate);
        vp_close(m);
    }
}

TEST(both_modules_are_upright_and_red_with_their_drivers_settings)
{
    for (unsigned flip = 0; flip < 2; flip++) {
        static uint8_t rgb[240 * 320 * 3];
        vp_machine *m = open_panel(flip ? TFT "-flip" : TFT);
        play(m, TFT_SETUP "GATE_SCAN %x|" TFT_FILL("0") "GRAM f800|" TFT_ON SETTLE,
             flip << 15 | 0x2700);
        vp_picture(m, rgb);
        assert_true(rgb[0] > 250 && rgb[1] < 10 && rgb[2] < 10 && rgb[3] < 10);
        play(m, "SOURCE_OUTPUT 0|" SETTLE); /* table 7-1 */
        vp_picture(m, rgb);
        assert_true(rgb[0] < 10 && rgb[(size_t)239 * 3] > 250);
        close_clean(m);
    }
}

TEST(the_counter_walks_its_window_in_all_eight_directions)
{
    for (unsigned mode = 0; mode < 16; mode++) {
        unsigned vertical = mode & 1;
        unsigned right = mode >> 1 & 1;
        unsigned down = mode >> 2 & 1;
        unsigned org = mode >> 3;
        vp_machine *m = open_panel(TFT);
        play(m,
             "ENTRY_MODE %x|" WINDOW("a", "c", "14", "15") AT("%x", "%x") "GRAM 0 1 2 3 4 5 6|"
                                                                          "ENTRY_MODE 0|",
             org << 7 | (mode & 7) << 3, org ? 0 : 12 - 2 * right, org ? 0 : 21 - down);
        for (unsigned i = 0; i < 6; i++) {
            unsigned across = vertical ? i / 2 : i % 3;
            unsigned line = vertical ? i % 2 : i / 3;
            assert_int_equal(
                gram_at(m, right ? 10 + across : 12 - across, down ? 20 + line : 21 - line),
                i == 0 ? 6 : i);
        }
        vp_close(m);
    }
}

TEST(scaling_keeps_the_pixels_of_table_9_2_and_drops_the_surplus)
{
    static const struct {
        unsigned n, width, height;
    } rows[] = {{2, 8, 8}, {2, 11, 9}, {4, 8, 8}, {4, 23, 10}};
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        unsigned n = rows[i / 2].n;
        unsigned width = rows[i / 2].width;
        unsigned height = rows[i / 2].height;
        unsigned vertical = i % 2;
        vp_machine *m = open_panel(TFT);
        play(m, "ENTRY_MODE %x|SCALING %x|" WINDOW("0", "%x", "0", "%x") "cmd 22",
             0x30 | vertical << 3, height % n << 8 | width % n << 4 | (n - 1), width / n - 1,
             height / n - 1);
        for (uint32_t at = 0; at < width * height; at++) {
            uint32_t named =
                vertical ? at % height << 8 | at / height : at / width << 8 | at % width;
            vp_data_words(m, &named, 1);
        }
        for (unsigned y = 0; y < height / n; y++)
            for (unsigned x = 0; x < width / n; x++)
                assert_int_equal(gram_at(m, x, y), y * n << 8 | x * n);
        assert_int_equal(severity_of(m, "ram-overrun"), SILENT);
        assert_int_equal(severity_of(m, "ram-underrun"), SILENT);
        vp_close(m);
    }
}

TEST(scrolling_moves_the_base_image_and_not_the_partial_ones)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SETUP TFT_FILL("0") WHITE_LINE("a") TFT_ON "SCROLL 1e|" SETTLE);
    assert_int_equal(white_line(m), 10);
    play(m, "BASE_IMAGE 7|" SETTLE);
    assert_int_equal(white_line(m), 300);
    play(m, "PARTIAL1_AT 32|PARTIAL1_FROM 8|PARTIAL1_TO b|PARTIAL2_AT c8|PARTIAL2_FROM a|"
            "PARTIAL2_TO a|DISPLAY 1012|" SETTLE);
    assert_int_equal(white_line(m), 52);
    play(m, "DISPLAY 2012|" SETTLE);
    assert_int_equal(white_line(m), 200);
    play(m, "DISPLAY 3012|BASE_IMAGE 1|" SETTLE); /* NDL = 0: the rest is white */
    for (uint32_t y = 0; y < 320; y++)
        assert_int_equal(is_white(m, 0, y), y != 50 && y != 51 && y != 53);
    close_clean(m);
}

TEST(the_non_lit_area_follows_pts_and_is_scanned_at_its_interval)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SETUP "BASE_IMAGE 5|NON_LIT 2f|DISPLAY 12|delay 490ms");
    assert_true(is_white(m, 0, 0));
    play(m, "delay 40ms"); /* table 6-9: 31 frames */
    assert_false(is_white(m, 0, 0));
    play(m, "NON_LIT 300|" SETTLE);
    assert_true(is_white(m, 0, 0));
    vp_close(m);
}

static vp_machine *grey_ramp(const char *settings)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SETUP TFT_FILL("0") "ENTRY_MODE d030|cmd 22");
    for (uint32_t grey = 0; grey < 64; grey++)
        vp_data_words(m, (uint32_t[]){grey >> 4, (grey * 0x1041) & 0xffff}, 2);
    play(m, "%s|" TFT_ON SETTLE, settings);
    return m;
}

TEST(rev_reverses_the_greys_and_col_keeps_only_the_ends)
{
    vp_machine *plain = grey_ramp("");
    vp_machine *reversed = grey_ramp("BASE_IMAGE 0|");
    vp_machine *eight = grey_ramp("");
    play(eight, "DISPLAY 11a|" SETTLE);
    for (uint32_t grey = 0; grey < 64; grey++) {
        assert_true(grey == 0 || vp_lightness(plain, grey, 0) > vp_lightness(plain, grey - 1, 0));
        assert_true(vp_lightness(reversed, grey, 0) == vp_lightness(plain, 63 - grey, 0));
        assert_true(vp_lightness(eight, grey, 0) == vp_lightness(plain, grey < 32 ? 0 : 63, 0));
    }
    close_clean(plain);
    close_clean(reversed);
    close_clean(eight);
}

TEST(supplies_follow_tables_6_17_to_6_26)
{
    static const struct {
        unsigned r10, r11, r12, r13, r29, r2a;
        double volts[7]; /* VCI1, DDVDH, VGH, VGL, VREG1OUT, VCOMH, the swing */
    } rows[] = {
        {0x10b0, 7, 0x188, 0x0000, 0x00, 0x00, {3, 6, 18, -15, 4, 4 * 0.69, 4 * 0.70}},
        {0x11b0,
         0,
         0x18e,
         0x1b00,
         0x1f,
         0x00,
         {2.82, 5.64, 16.92, -11.28, 4.75, 4.75, 4.75 * 1.24}},
        {0x14b0, 1, 0x10a, 0x0f00, 0x1f, 0x8b, {2.67, 5.34, 13.35, -10.68, 4.84, 4.84 * 0.8, 4.84}},
        {0x17b0, 4, 0x188, 0x0500, 0x15, 0x1f, {2.28, 4.56, 9.12, -6.84, 4, 4 * 0.9, 4 * 0.8}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(TFT);
        assert_null(vp_optics_of(m));
        play(m,
             "env vci 3V|POWER1 %x|POWER2 %x|POWER3 %x|POWER4 %x|"
             "NVM2 %x|NVM3 %x|" TFT_ON,
             rows[i].r10, rows[i].r11, rows[i].r12, rows[i].r13, rows[i].r29, rows[i].r2a);
        const vp_optics *o = vp_optics_of(m);
        const int32_t mv[] = {o->vci1_mv,
                              o->ddvdh_mv,
                              o->vgh_mv,
                              o->vgl_mv,
                              o->vreg1out_mv,
                              o->vcomh_mv,
                              o->vcomh_mv - o->vcoml_mv};
        for (size_t k = 0; k < COUNT_OF(mv); k++)
            assert_near(mv[k], 1000 * rows[i].volts[k], 1);
        vp_close(m);
    }
}

TEST(each_bt_code_gives_the_gate_voltages_of_table_6_17)
{
    static const int vgh[] = {6, 6, 6, 5, 5, 5, 4, 4};
    static const int vgl[] = {-5, -4, -3, -5, -4, -3, -4, -3};
    vp_machine *m = open_panel(TFT);
    play(m, "env vci 2.5V|" TFT_SUPPLY "POWER2 7|" TFT_ON);
    for (unsigned bt = 0; bt < COUNT_OF(vgh); bt++) {
        play(m, "POWER1 1%xb0|", bt);
        assert_int_equal(vp_optics_of(m)->vgh_mv, 2500 * vgh[bt]);
        assert_int_equal(vp_optics_of(m)->vgl_mv, 2500 * vgl[bt]);
    }
    vp_close(m);
}

TEST(the_evaluation_boards_trims_give_a_gamma_near_2_2_and_wrong_supplies_spoil_it)
{
    vp_machine *m = grey_ramp("");
    assert_between(vp_optics_of(m)->gamma, 2.0, 2.4);
    assert_between(vp_optics_of(m)->contrast, 300, 500);
    double mid = vp_lightness(m, 32, 0);
    play(m, "POWER3 188|" SETTLE);
    assert_true(vp_lightness(m, 32, 0) > mid + 15 && vp_optics_of(m)->gamma < 1.8);
    play(m, "POWER3 10a|" SETTLE);
    assert_true(vp_lightness(m, 32, 0) < mid - 15 && vp_optics_of(m)->gamma > 2.6);
    vp_close(m);
}

TEST(each_trim_moves_the_greys_around_its_own_and_no_others)
{
    /* 6.2.25, by grey: the registers with its positive and its negative trim. */
    static const struct {
        int grey;
        unsigned positive, negative;
    } taps[] = {{-1},
                {0, 0x30, 0x35},
                {1, 0x31, 0x34},
                {2, 0x32, 0x33},
                {4, 0x38, 0x3f},
                {8, 0x39, 0x3e},
                {13, 0x36, 0x37},
                {20, 0x3a, 0x3d},
                {27, 0x3b, 0x3c},
                {36, 0x3c, 0x3b},
                {43, 0x3d, 0x3a},
                {50, 0x37, 0x36},
                {55, 0x3e, 0x39},
                {59, 0x3f, 0x38},
                {61, 0x33, 0x32},
                {62, 0x34, 0x31},
                {63, 0x35, 0x30},
                {64}};
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SUPPLY TFT_ON);
    const vp_optics before = *vp_optics_of(m);
    for (size_t i = 1; i < COUNT_OF(taps) - 1; i++) {
        play(m, REG("%x", "f00") REG("%x", "f"), taps[i].positive, taps[i].negative);
        const vp_optics *after = vp_optics_of(m);
        for (int grey = 0; grey < 64; grey++) {
            bool near = grey > taps[i - 1].grey && grey < taps[i + 1].grey;
            assert_int_equal(after->positive_mv[grey] != before.positive_mv[grey], near);
            assert_int_equal(after->negative_mv[grey] != before.negative_mv[grey], near);
        }
        play(m, REG("%x", "0") REG("%x", "0"), taps[i].positive, taps[i].negative);
    }
    vp_close(m);
}

TEST(an_off_centre_vcom_flickers_by_frame_or_by_line)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SETUP TFT_FILL("8410") TFT_ON);
    double centred = vp_optics_of(m)->flicker;
    assert_true(centred < 0.03);
    for (unsigned vcm = 12; vcm <= 16; vcm += 4) {
        play(m, "NVM2 %x|" SETTLE, vcm);
        assert_true(vp_optics_of(m)->flicker > 10 * centred);
    }
    double mean = vp_lightness(m, 0, 100);
    play(m, "env exposure frame");
    double first = vp_lightness(m, 0, 100);
    assert_true(vp_lightness(m, 0, 101) == first);
    play(m, "delay 16.667ms");
    assert_true((first - mean) * (vp_lightness(m, 0, 100) - mean) < -25);
    play(m, "WAVEFORM 600|");
    assert_true(fabs(vp_lightness(m, 0, 100) - vp_lightness(m, 0, 101)) > 10);
    close_clean(m);
}

TEST(dc_is_laid_at_the_vcom_register_in_use)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_READY "NVM3 9f|"); /* 6.2.24: VCMSEL picks VCM2 */
    vp_finish(m);
    const vp_diagnostic *d = vp_diagnostic_at(m, 0);
    assert_string_equal(d->rule, "dc-imbalance");
    assert_contains(d->excerpt, "cmd 2a");
    vp_close(m);
}

TEST(a_line_changes_when_the_scan_reaches_it_and_darkens_faster_than_it_brightens)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_READY "FMARK_CONTROL 8|" SETTLE
                      "wait-fmark|" WHITE_LINE("a0") "FMARK_LINE a2|wait-fmark");
    assert_true(vp_lightness(m, 0, 160) < 3);
    play(m, "delay 8ms");
    assert_near(vp_lightness(m, 0, 160), 116 * cbrt(1 - exp(-1)) - 16, 0.2);
    play(m, SETTLE "wait-fmark|" AT("0", "a0") "GRAM 0*240|wait-fmark|delay 2ms");
    assert_near(vp_lightness(m, 0, 160), 116 * cbrt(exp(-1)) - 16, 0.2);
    close_clean(m);
}

TEST(in_vsync_mode_nothing_is_scanned_until_vsync)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SETUP TFT_FILL("0") "PORCHES 808|INTERFACE 20|" TFT_ON
                                    "vsync|" SETTLE WHITE_LINE("5") SETTLE);
    assert_int_equal(white_line(m), -1);
    play(m, "vsync|" SETTLE);
    assert_int_equal(white_line(m), 5);
    close_clean(m);
}

TEST(an_undriven_glass_is_white_and_only_deep_standby_and_power_loss_forget)
{
    static const struct {
        const char *off, *on;
        bool forgets;
    } rows[] = {
        {"DISPLAY 110|", TFT_ON},
        {"DISPLAY 102|", TFT_ON},
        {"POWER1 02b0|", TFT_SUPPLY},
        {"POWER1 1230|", TFT_SUPPLY},
        {"POWER1 1280|", TFT_SUPPLY},
        {"POWER2 61|", TFT_SUPPLY},
        {"POWER2 601|", TFT_SUPPLY},
        {"POWER3 183|", TFT_SUPPLY},
        {"POWER1 12b2|BASE_IMAGE 0|", "POWER1 12b0|"},
        {"pin rst 0|", "pin rst 1|" TFT_SETUP TFT_ON},
        {"POWER1 4|", "POWER1 0|" TFT_SETUP TFT_ON, true},
        {"env vci 0V|", "env vci 3.3V|" TFT_SETUP TFT_ON, true},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(TFT);
        play(m, TFT_READY SETTLE "%s" SETTLE, rows[i].off);
        assert_true(vp_lightness(m, 9, 9) > 99.9);
        play(m, "%s", rows[i].on);
        vp_finish(m);
        assert_int_equal(severity_of(m, "uninitialised-ram") != SILENT, rows[i].forgets);
        assert_true(rows[i].forgets || vp_lightness(m, 9, 9) < 3);
        vp_close(m);
    }
}

TEST(in_sleep_r12h_takes_vrh_and_nothing_else)
{
    vp_machine *m = open_panel(TFT);
    play(m, "env vci 3V|" TFT_SETUP "POWER1 12b2|POWER3 108|POWER1 12b0|" TFT_ON);
    assert_int_equal(vp_optics_of(m)->vreg1out_mv, 4000); /* 6.2.14: still from 2.5 V, now x 1.6 */
    vp_close(m);
}

#define MARKED(rate, line)                                                                         \
    "bus i80-16 " rate "|" TFT_READY "FMARK_CONTROL 8|" REG("d", line) SETTLE "wait-fmark"

TEST(each_rule_fires_and_just_does_not)
{
    static const rule_case cases[] = {
        /* A slow write trails the scan, and a fast one leads it. */
        {"tearing", VP_WARNING, MARKED("3MHz", "3"), "delay 8.33ms", "", TFT_FILL("ffff")},
        {"tearing", VP_WARNING, MARKED("12MHz", "0"), "delay 8.33ms", "", TFT_FILL("ffff")},
        {"tearing", VP_WARNING, MARKED("1MHz", "3"), TFT_FILL("ffff"), TFT_FILL("0"), ""},
        {"uninitialised-ram", VP_WARNING, TFT_SETUP "cmd 22|data 0*76799", "", "data 0", TFT_ON},
        {"command-while-asleep", VP_WARNING, "POWER1 2|", "NVM2 1|", "POWER4 0|", ""},
        {"command-while-asleep", VP_ERROR, "POWER1 2|", "", "POWER1 0|", "GRAM 0|"},
        {"command-while-asleep", VP_WARNING, "", "POWER1 4|", "POWER1 2|", "POWER2 0|"},
        {"command-while-asleep", VP_WARNING, "POWER1 2|", "POWER3 8d|", "POWER3 d|", ""},
        {"address-outside-window", VP_WARNING, "", AT("f0", "0"), AT("ef", "13f"), "cmd 22|read 2"},
        {"power-sequence", VP_WARNING, TFT_SUPPLY, "delay 79ms", "delay 80ms", TFT_ON},
        {"power-sequence", VP_WARNING, TFT_READY, "", "DISPLAY 0|", "POWER1 0|"},
        {"power-sequence", VP_WARNING, TFT_READY, "", "DISPLAY 0|", "POWER1 12b2|"},
        {"power-sequence", VP_ERROR, TFT_SETUP, "POWER1 2b0|", "", TFT_ON},
        {"power-sequence", VP_ERROR, TFT_SETUP TFT_FILL("0"), "", TFT_ON, ""},
        {"power-sequence", VP_ERROR, TFT_READY RESET, "", TFT_SETUP TFT_ON, TFT_FILL("1")},
        {"power-sequence", VP_ERROR, TFT_READY "DISPLAY 0|", "POWER1 190|", "", TFT_ON},
        {"power-sequence", VP_WARNING, TFT_READY "INTERFACE 20|vsync", "delay 1s", "delay 0.5s",
         ""},
        {"parameter-count", VP_ERROR, "", "cmd 21", "cmd 22", "data 1f*240"},
        {"unknown-command", VP_WARNING, "", "cmd 2200", "cmd 0022", "data 0"},
        {"temperature-range", VP_WARNING, TFT_READY, "env temperature 86C", "env temperature 85C",
         ""},
        {"ram-underrun", VP_ERROR, "", WINDOW("0", "a", "0", "9"), WINDOW("0", "9", "0", "9"),
         "GRAM (0 1)*50|"},
        {"power-sequence", VP_WARNING, TFT_SETUP, "DISPLAY 12|", TFT_ON, ""},
        {"power-sequence", VP_WARNING, TFT_READY "INTERFACE 10|", "", "vsync", ""},
        {"power-sequence", VP_WARNING, TFT_READY, "env vci 3.4V", "", ""},
        {"dc-imbalance", VP_NOTE, TFT_READY, "NVM2 12|", "NVM2 11|", ""},
        {"dc-imbalance", VP_NOTE, TFT_READY "NVM2 12|", "delay 1s", "delay 0.9s", "NVM2 e|"},
        {"resolution-mismatch", VP_WARNING, TFT_READY, "GATE_SCAN 2600|", "", ""},
        {"unknown-command", VP_WARNING, "", "cmd 2c", "cmd 6a", "data 0"},
        {"unknown-command", VP_NOTE, "", "cmd e5", "cmd 6a", "data 0"},
        {"invalid-window", VP_ERROR, "", WINDOW("9", "0", "0", "9"), WINDOW("0", "9", "0", "9"),
         "GRAM 0 1|"},
        {"invalid-window", VP_WARNING, "cmd 51", "data f0", "data ef", "GRAM 0|"},
        {"invalid-window", VP_NOTE, "cmd 51", "data 3", "data 4", "GRAM 0|"},
        {"invalid-window", VP_WARNING, TFT_READY "PARTIAL1_TO 9|DISPLAY 3012|", "PARTIAL2_AT 9|",
         "PARTIAL2_AT a|", ""},
        {"address-outside-window", VP_WARNING, WINDOW("a", "14", "0", "9"), "", AT("a", "0"),
         "GRAM 0|"},
        {"ram-overrun", VP_WARNING, WINDOW("0", "9", "0", "9") "GRAM (0 1)*50|", "data 0*2",
         "data 0*100", ""},
        {"ram-underrun", VP_ERROR, "", WINDOW("0", "a", "0", "a"), WINDOW("0", "9", "0", "9"),
         "GRAM (0 1)*50|"},
        {"reset-too-short", VP_WARNING, "pin rst 0", "delay 999us", "delay 1ms", "pin rst 1"},
        {"wait-timeout", VP_ERROR, TFT_READY, "", "FMARK_CONTROL 8|", "wait|wait-fmark"},
        {"wait-timeout", VP_ERROR, TFT_READY "FMARK_CONTROL 8|", "FMARK_LINE 144|",
         "FMARK_LINE 143|", "wait-fmark"},
    };
    check_rule_cases(TFT, cases, COUNT_OF(cases));
}

TEST(values_beyond_the_datasheet_are_reported_and_those_at_its_limits_are_not)
{
    static const rule_case cases[] = {
        {"reserved-value", VP_NOTE, TFT_READY, "POWER2 7|", "POWER2 1|", ""},
        {"reserved-value", VP_WARNING, "env vci 3.3V|" TFT_READY, "POWER2 7|", "POWER2 1|", ""},
        {"reserved-value", VP_WARNING, "env vci 3.3V|" TFT_READY, "POWER1 10b0|", "POWER1 14b0|",
         ""},
        /* Section 2 and the pins: VGH of 10 V, VGL of -13.5 V, and VREG1OUT 0.5 V under DDVDH. */
        {"reserved-value", VP_WARNING, TFT_READY "POWER1 17b0|POWER3 188|", "env vci 2.8V",
         "env vci 2.81V", ""},
        {"reserved-value", VP_WARNING, TFT_READY "POWER1 13b0|POWER2 7|", "env vci 2.71V",
         "env vci 2.7V", ""},
        {"reserved-value", VP_WARNING, TFT_READY, "POWER3 109|", "POWER3 108|", ""},
        {"reserved-value", VP_WARNING, TFT_READY, "PORCHES 908|", "PORCHES 808|", ""},
        {"reserved-value", VP_WARNING, "cmd 51", "data 13f", "data ef", ""},
        {"reserved-value", VP_NOTE, "cmd 13", "data 1c00", "data 1b00", ""},
        {"reserved-value", VP_WARNING, "ENTRY_MODE b0|cmd 20", "data 1", "data 0", ""},
        {"reserved-value", VP_NOTE, "cmd 7", "data 21", "data 0", ""},
        {"reserved-value", VP_WARNING, "cmd 4", "data 10", "data 11", ""},
        {"reserved-value", VP_WARNING, "cmd 4", "data 100", "data 101", ""},
    };
    check_rule_cases(TFT, cases, COUNT_OF(cases));
}

TEST(vcoml_and_the_wait_after_standby_are_checked)
{
    static const rule_case cases[] = {
        /* 6.2.14 */
        {"power-sequence", VP_WARNING, "POWER1 4|POWER1 0", "delay 9.9ms", "delay 10ms",
         "ENTRY_MODE 1030"},
        /* VREG1OUT is 4.625 V, and VDV = 0 swings 0.7 of it: from 0.99 of it, VCOML is above 0 V.
         */
        {"reserved-value", VP_WARNING, "env vci 3.3V|" TFT_READY, "POWER4 0|NVM2 1e", "",
         "delay 1s"},
    };
    check_rule_cases(TFT, cases, COUNT_OF(cases));
}

/* 6.2.22 to 6.2.24 */
TEST(nvm_is_module_data_and_keeps_a_uid_that_is_written)
{
    write_text("nvm.yaml", "base: " TFT "\nreset-values: {NVM1: 0008, NVM2: 000e}\n");
    vp_machine *m = open_panel("nvm.yaml");
    play(m, "bus i80-16 2MHz|" REG("a4", "1") "cmd 28|read 1 = 8|cmd 29|read 1 = e|" REG("28", "9")
                REG("29", "3") RESET REG("a4", "1") "cmd 28|read 1 = 9|cmd 29|read 1 = e");
    close_clean(m);
}

/* 6.2.38 */
TEST(a_partial_images_position_counts_from_the_edge_of_the_glass)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SETUP TFT_FILL("0") "GATE_SCAN 1d05|PARTIAL1_AT 64|PARTIAL1_TO 9|"
                                    "DISPLAY 1012|delay 1s");
    for (uint32_t y = 99; y <= 110; y++)
        assert_int_equal(vp_lightness(m, 0, y) < 20, y >= 100 && y < 110);
    vp_close(m);
}

TEST(what_is_left_out_says_so_when_it_is_used)
{
    static const rule_case cases[] = {
        {"not-modelled", VP_NOTE, "cmd 10", "data 1290", "data 12b0", ""},
        {"not-modelled", VP_NOTE, "cmd 11", "data 27", "data 67", ""},
        {"not-modelled", VP_NOTE, "cmd 11", "data 207", "data 7", ""},
        {"not-modelled", VP_NOTE, "cmd 12", "data 8d", "data 18d", "data 0"},
        {"not-modelled", VP_NOTE, "cmd 92", "data 100", "data 0", ""},
        {"not-modelled", VP_NOTE, "cmd 93", "data 3", "data 0", ""},
        {"not-modelled", VP_NOTE, "cmd 95", "data 110", "data 3e", ""},
        {"not-modelled", VP_NOTE, "cmd 97", "data 100", "data 0", ""},
        {"not-modelled", VP_NOTE, "cmd 98", "data 1", "data 0", ""},
        {"not-modelled", VP_NOTE, "cmd a4", "data 1", "data 0", ""},
        {"not-modelled", VP_NOTE, "", "cmd 17", "cmd 6a", "data 1"},
        {"not-modelled", VP_NOTE, "", "cmd 3", "cmd 0", "read 1"},
        {"not-modelled", VP_NOTE, "env temperature -20C|" TFT_SETUP, TFT_ON, "", ""},
        {"not-modelled", VP_NOTE, TFT_READY, "env temperature 60C", "env temperature 25C", ""},
    };
    check_rule_cases(TFT, cases, COUNT_OF(cases));
}

TEST(decode_names_registers_and_gives_real_units)
{
    vp_machine *m = open_panel(TFT);
    const char *text = decoded(m, TFT_SETUP "PANEL1 110|GRAM f800*3|cmd 0|read 1");
    assert_contains(text, "I/D0=increment, AM=horizontal");
    assert_contains(text, "DDVDH 5.874 V");
    assert_contains(text, "V2RP=25, V5RN=35");
    assert_contains(text, "DIVI=2, RTNI=16 clocks: 30 Hz");
    assert_contains(text, "3 pixels for x 0 to 239, y 0 to 319, all R 63 G 0 B 0");
    vp_close(m);
}

RUN_TESTS(T(fmark_pulses_follow_the_frame_frequency_formula),
          T(fmark_is_high_for_the_line_that_fmp_names_even_after_a_year),
          T(the_fmark_pin_stays_low_in_the_frames_that_fmi_leaves_out),
          T(a_write_tears_whichever_way_it_crosses_the_scan),
          T(gates_are_scanned_in_the_order_of_tables_6_3_and_6_28),
          T(both_modules_are_upright_and_red_with_their_drivers_settings),
          T(the_counter_walks_its_window_in_all_eight_directions),
          T(scaling_keeps_the_pixels_of_table_9_2_and_drops_the_surplus),
          T(scrolling_moves_the_base_image_and_not_the_partial_ones),
          T(the_non_lit_area_follows_pts_and_is_scanned_at_its_interval),
          T(rev_reverses_the_greys_and_col_keeps_only_the_ends),
          T(supplies_follow_tables_6_17_to_6_26),
          T(each_bt_code_gives_the_gate_voltages_of_table_6_17),
          T(the_evaluation_boards_trims_give_a_gamma_near_2_2_and_wrong_supplies_spoil_it),
          T(each_trim_moves_the_greys_around_its_own_and_no_others),
          T(an_off_centre_vcom_flickers_by_frame_or_by_line),
          T(dc_is_laid_at_the_vcom_register_in_use),
          T(a_line_changes_when_the_scan_reaches_it_and_darkens_faster_than_it_brightens),
          T(in_vsync_mode_nothing_is_scanned_until_vsync),
          T(an_undriven_glass_is_white_and_only_deep_standby_and_power_loss_forget),
          T(in_sleep_r12h_takes_vrh_and_nothing_else), T(each_rule_fires_and_just_does_not),
          T(values_beyond_the_datasheet_are_reported_and_those_at_its_limits_are_not),
          T(vcoml_and_the_wait_after_standby_are_checked),
          T(nvm_is_module_data_and_keeps_a_uid_that_is_written),
          T(a_partial_images_position_counts_from_the_edge_of_the_glass),
          T(what_is_left_out_says_so_when_it_is_used),
          T(decode_names_registers_and_gives_real_units))
