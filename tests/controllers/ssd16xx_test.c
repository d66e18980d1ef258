/* The SSD1675A, SSD1680, SSD1681 and SSD1683, where they differ from the SSD1675B. */
#include "tests/support/support.h"

#define A "ssd1675a-160x296"
#define SSD1680 "ssd1680-176x296"
#define SSD1681 "ssd1681-200x200"
#define SSD1683 "ssd1683-400x300"

#define SLOW_BUS "bus spi4 2MHz|"
#define RUN(stages) "UPDATE_CTRL2 " stages "|ACTIVATE|wait|"
#define FILL(bw, red) "FILL_BW " bw "|wait|FILL_RED " red "|wait|"
#define ALL_WHITE FILL("e5", "e5")
#define PLANES_1681(bw, red) "WRITE_BW " bw "*5000|WRITE_RED " red "*5000|"

/* Group 0 of an SSD1680's LUT: the levels of LUT0 to LUT3, its seven timing bytes, and FR. */
#define LUT_1680(l0, l1, l2, l3, timing, rate)                                                     \
    "WRITE_LUT " l0 " 00*11 " l1 " 00*11 " l2 " 00*11 " l3 " 00*23 " timing " 00*77 " rate " 00*"  \
    "8|"
#define PULSE_1680 LUT_1680("40", "80", "40", "80", "30 00 00 00 00 00 00", "20")
/* Group 0 of each row of an SSD1683's, in three-colour mode and in black/white mode. */
#define ROW_1683(phase, rest) "01 " phase " 00 00 00 01 01 00*" rest " "
#define LUT_3_COLOUR(r, w, b)                                                                      \
    "WRITE_LUT 00*56 " ROW_1683(r, "49") ROW_1683(w, "49") ROW_1683(b, "49") "02 00 00|"
#define LUT_BW(ww, bw, wb, bb)                                                                     \
    "WRITE_LUT 00*42 " ROW_1683(ww, "35") ROW_1683(bw, "35") ROW_1683(wb, "35")                    \
        ROW_1683(bb, "49") "02 00 00|"

static double busy_after(const char *panel, const char *set_up, const char *stages)
{
    vp_machine *m = open_panel(panel);
    play(m, "%sUPDATE_CTRL2 %s|ACTIVATE", set_up, stages);
    double ms = busy_ms(m);
    vp_close(m);
    return ms;
}

#define FRAMES_262 LUT_1680("40", "80", "40", "80", "83 83 00 00 00 00 00", "20")
#define LUT_A(frames) "DRIVER_OUTPUT f9 00 00|WRITE_LUT 40 00*34 " frames " 00*34|"

/* From the headers of GxEPD2 and GxEPD2_4G, whose clock starts 1 ms after the command. */
TEST(busy_times_are_within_2_5_percent_of_hardware)
{
    static const struct {
        const char *panel, *set_up, *stages;
        double measured_ms;
    } rows[] = {
        {"gdey0213b74", "", "c0", 91.0},
        {"gdey0213b74", "", "f8", 94.6},
        {"gdey042t81", "", "f8", 96},
        {"gdeh0154d67", "", "83", 139.6},
        {"depg0290bs", LUT_1680("40", "80", "40", "80", "20 00 00 00 00 00 00", "20"), "cc", 735},
        {"depg0290bs", LUT_1680("40", "80", "40", "80", "20 00 00 00 00 00 00", "20"), "cc", 736.7},
        {"depg0290bs", FRAMES_262, "c4", 5406.8},
        {"gdey0213b74", FRAMES_262, "c7", 5392},
        {"gdeh0154d67", FRAMES_262, "c7", 5517},
        {"gdey042t81", "WRITE_LUT 0a 1a 00 00 00 01 01 00*217 02 00 00|", "cf", 5403},
        {"gdeh0213b72", "", "c3", 172.6},
        {"gdeh0213b72", LUT_A("5a"), "c4", 1686},
        {"gdeh0213b72", LUT_A("0a") RUN("c0"), "04", 192.4},
        /* Waveforms from OTP are made to last as long as the real ones. */
        {"gdey0213b74", "TEMP_SENSOR 80|", "f4", 3502},
        {"gdey0213b74", "WRITE_TEMP 64|", "d4", 1617},
        {"gdeh0154d67", "TEMP_SENSOR 80|", "fc", 457},
        {"gdey0213z98", "TEMP_SENSOR 80|", "f7", 14589},
        {"gdey042t81", "WRITE_TEMP 6e|", "d4", 1140},
        {"gdey042t81", "TEMP_SENSOR 80|", "fc", 358},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_near((busy_after(rows[i].panel, rows[i].set_up, rows[i].stages) - 1) /
                        rows[i].measured_ms,
                    1, 0.025);
    assert_near((busy_after("gdeh0213b72", "", "c0") - 1) / 91.3, 1,
                0.0255); /* 2.5 % to one place */
}

TEST(the_window_after_a_reset_is_the_whole_ram)
{
    static const struct {
        const char *panel;
        uint32_t width, height;
    } chips[] = {{A, 160, 296}, {SSD1680, 176, 296}, {SSD1681, 200, 200}, {SSD1683, 400, 300}};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        uint32_t bytes = chips[i].width / 8 * chips[i].height;
        vp_machine *m = open_panel(chips[i].panel);
        play(m, "TEMP_SENSOR 80|WRITE_BW ff*%u fe|WRITE_RED 00*%u|" RUN("f7"), bytes - 1, bytes);
        assert_ink(m, chips[i].width - 1, chips[i].height - 1, 'B');
        assert_ink(m, chips[i].width - 2, chips[i].height - 1, 'W');
        close_clean(m);
    }
}

TEST(an_ssd1680_repeats_its_pairs_and_has_a_rate_for_each_group)
{
    /* ((2 + 3) x 4 + (5 + 6) x 2) x 3 frames at 50 Hz, then 10 at 100 Hz. */
    const char *lut = "WRITE_LUT 40 00*59 02 03 03 05 06 01 02 0a 00*76 24 00*8|" RUN("c0");
    assert_near(busy_after(SSD1680, lut, "04"), 126 * 20 + 10 * 10, 0.01);
    vp_machine *m = open_panel(SSD1681);
    assert_contains(decoded(m, lut), "FR=50 Hz, 100 Hz | LUT0, 136 frames");
    vp_close(m);
}

TEST(an_ssd1683_counts_plays_as_they_are_and_the_longest_row_ends_last)
{
    static const double rates[][2] = {{1, 25}, {5, 125}, {9, 37.5}, {12, 112.5}};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        vp_machine *m = open_panel(SSD1683);
        /* LUTW: ((2 + 3) x 4, and a pair that is skipped) x 3; then a group that is skipped. */
        play(m,
             "WRITE_LUT 00*112 03 82 03 05 06 04 00 00 3f 00 00 00 01 01 00*98 %02x 00 00|" RUN(
                 "c0") "UPDATE_CTRL2 04|ACTIVATE",
             (unsigned)rates[i][0]);
        assert_near(busy_ms(m), 60 * 1000 / rates[i][1], 0.01);
        vp_close(m);
    }
}

/* Pixels 0 to 3 have (26h, 24h) = 00, 01, 10 and 11. */
#define FOUR_PAIRS "WRITE_BW 55*15000|WRITE_RED 33*15000|"

static void assert_inks(const char *lut, const char *stages, const char *inks)
{
    vp_machine *m = open_panel(SSD1683);
    play(m, FOUR_PAIRS "%sUPDATE_CTRL2 %s|ACTIVATE|wait", lut, stages);
    for (uint32_t x = 0; x < 4; x++)
        assert_ink(m, x, 0, inks[x]);
    vp_close(m);
}

TEST(the_display_mode_lays_out_an_ssd1683s_lut)
{
    assert_inks(LUT_3_COLOUR("30", "30", "70"), "c7", "BWWW");
    assert_inks(LUT_3_COLOUR("30", "70", "30"), "c7", "WBWW");
    assert_inks(LUT_3_COLOUR("70", "30", "30"), "c7", "WWBB");
    assert_inks(LUT_BW("30", "30", "30", "70"), "cf", "BWWW");
    assert_inks(LUT_BW("30", "30", "70", "30"), "cf", "WBWW");
    assert_inks(LUT_BW("30", "70", "30", "30"), "cf", "WWBW");
    assert_inks(LUT_BW("70", "30", "30", "30"), "cf", "WWWB");
}

static uint32_t first_black(const char *panel, const char *range)
{
    vp_machine *m = open_panel(panel);
    uint32_t x = 0;
    play(m, ALL_WHITE "UPDATE_CTRL1 00 %s|X_COUNTER 02|WRITE_BW 7f|" PULSE_1680 RUN("c7"), range);
    while (x < 100 && ink_at(m, x, 0) != 'B')
        x++;
    vp_close(m);
    return x;
}

TEST(the_source_range_moves_the_picture_on_glass_that_starts_at_s8)
{
    assert_int_equal(first_black("depg0213bn", "00"), 8);
    assert_int_equal(first_black("depg0213bn", "80"), 16);
    assert_int_equal(first_black("gdey0213b74", "00"), 16);
    assert_int_equal(first_black("gdey0213b74", "80"), 16);
    assert_int_equal(first_black(SSD1680, "80"), 24);
}

TEST(mode_2_from_otp_is_differential_and_ping_pong_keeps_it_right)
{
    vp_machine *m = open_panel("watchy");
    play(m, "TEMP_SENSOR 80|" PLANES_1681("ff", "ff") RUN("f7") "WRITE_BW 0f*5000|" RUN("ff"));
    assert_ink(m, 0, 0, 'B');
    play(m, "DEEP_SLEEP 01|" RESET "TEMP_SENSOR 80|WRITE_BW f0*5000|" RUN("ff"));
    assert_ink(m, 0, 0, 'W');
    assert_ink(m, 4, 0, 'B');
    assert_int_equal(severity_of(m, "stale-ram"), SILENT);

    play(m, PLANES_1681("ff", "ff") RUN("ff"));
    assert_ink(m, 4, 0, 'B');
    assert_int_equal(severity_of(m, "stale-ram"), VP_ERROR);
    vp_close(m);
}

TEST(the_ssd1675a_has_its_ping_pong_bit_in_the_fifth_byte)
{
    vp_machine *m = open_panel(A);
    play(m,
         SLOW_BUS FILL("e5", "65") "OPTIONS 00 00 00 00 40 12 34|WRITE_LUT 80 00*6 80 00*27 10 "
                                   "00*34|" RUN("cf") "READ_RAM|read 2 = xx 00|READ_OPTIONS|read 8 "
                                                      "= 00 xx 00 00 00 40 12 34");
    assert_int_equal(severity_of(m, "read-mismatch"), SILENT);
    vp_close(m);
}

TEST(a_forced_temperature_gives_the_short_waveform_until_the_sensor_is_read)
{
    vp_machine *m = open_panel("gdey0213b74");
    play(m, "TEMP_SENSOR 80|" FILL("65",
                                   "65") "WRITE_TEMP 64 00|" RUN("91") "UPDATE_CTRL2 c7|ACTIVATE");
    assert_near(busy_ms(m), 90 + 1520 + 141, 1);
    assert_ink(m, 0, 0, 'B');
    play(m, "UPDATE_CTRL2 f7|ACTIVATE");
    assert_near(busy_ms(m), 96 + 3400 + 141, 1);
    close_clean(m);
}

TEST(a_search_that_finds_nothing_leaves_the_lut)
{
    vp_machine *m = open_panel("depg0290bs");
    play(m, FILL("65", "e5") PULSE_1680 RUN("f8") RUN("cf"));
    assert_ink(m, 0, 0, 'B');
    close_clean(m);

    m = open_panel("depg0290bs");
    play(m, ALL_WHITE RUN("ff"));
    assert_int_equal(severity_of(m, "no-waveform"), VP_ERROR);
    vp_close(m);
}

TEST(registers_read_as_each_datasheet_says)
{
    static const char *const reads[][2] = {
        {A,
         "READ_STATUS|read 1 = 21|" RUN("c0") "HV_DETECT|wait|READ_STATUS|read 1 = 01|" RUN("03")},
        {SSD1680, "READ_STATUS|read 1 = 01|READ_TEMP|read 2 = 7f f0"},
        {SSD1683, "READ_TEMP|read 1 = 7f|env temperature -24.5C|TEMP_SENSOR 80|" RUN(
                      "a1") "READ_TEMP|read 1 = e7"},
        {SSD1683, "USER_ID 5a*10|OTP_MODE 03|cmd 17|data 36|wait|READ_USER_ID|read 2 = 5a 5a"},
        /* As read from a real module: settings 24 to 31 are for mode 2. */
        {"gdeh0154d67", "READ_OPTIONS|read 6 = 00 xx 00 00 00 ff"},
        {A, RUN("80") "OTP_MODE 03|OPTIONS 80 00*6|cmd 36|wait|WRITE_VCOM "
                      "28|PROGRAM_VCOM|wait|SW_RESET|wait|READ_OPTIONS|read 2 = 80 28"},
        /* The check value of CRC-16/CCITT-FALSE. */
        {SSD1683, "WRITE_BW 31 32 33 34 35 36 37 38 39|READ_SELECT 10 09 00|cmd 34|wait|cmd "
                  "35|read 2 = 29 b1"},
    };
    for (size_t i = 0; i < COUNT_OF(reads); i++) {
        vp_machine *m = open_panel(reads[i][0]);
        play(m, SLOW_BUS "%s", reads[i][1]);
        close_clean(m);
    }
}

/* Figure 6-7 of the SSD1681: the ranges start at 5724, which is past one RAM. */
TEST(waveforms_are_programmed_from_both_rams_where_one_is_too_small)
{
    write_text("blank.yaml", "base: " SSD1681 "\notp: blank\n");
    vp_machine *m = open_panel("blank.yaml");
    play(m, "WRITE_BW 40 00*59 30 00*83 20 00*8 22 17 41 a8 32 3c 00*4841|WRITE_RED 00*724 00 f8 "
            "7f 00*4273|" RUN("80") "OTP_MODE 03|cmd 30|wait|" PLANES_1681(
                "00", "00") "TEMP_SENSOR 80|UPDATE_CTRL2 f4|ACTIVATE");
    assert_near(busy_ms(m), 96 + 48 * 20, 1);
    assert_ink(m, 0, 0, 'B');
    vp_close(m);
}

TEST(the_ssd1680s_rules_fire_on_the_right_side_of_their_limits)
{
    static const rule_case cases[] = {
        {"reserved-value", VP_WARNING, "", "GATE_VOLTAGE 18", "GATE_VOLTAGE 00", ""},
        {"reserved-value", VP_WARNING, "", "SOURCE_VOLTAGE 41 a8 08", "SOURCE_VOLTAGE 41 a8 0a",
         ""},
        {"reserved-value", VP_WARNING, ALL_WHITE LUT_1680("c0", "c0", "c0", "c0", "30 00*6", "20"),
         "SOURCE_VOLTAGE 41 00 32", "SOURCE_VOLTAGE 41 a8 32", RUN("c7")},
        {"unknown-command", VP_WARNING, "", "DUMMY_LINES 30", "cmd 3f|data 22", ""},
        {"unknown-command", VP_NOTE, "", "ANALOG_BLOCK 54", "", ""},
        {"parameter-count", VP_ERROR, ALL_WHITE, "WRITE_LUT 80*35 10 00*34", PULSE_1680, RUN("c7")},
        {"not-modelled", VP_WARNING, ALL_WHITE, "WRITE_LUT 80*48 00*12 10 00*83 20 00*5 80 00 00",
         PULSE_1680, RUN("c7")},
        {"command-while-busy", VP_NOTE, "UPDATE_CTRL2 b1|ACTIVATE", "", "wait",
         "Y_COUNTER 01 00|wait"},
        {"command-while-busy", VP_WARNING, ALL_WHITE "UPDATE_CTRL2 f7|ACTIVATE|delay 92ms", "",
         "wait", "Y_COUNTER 01 00|wait"},
    };
    check_rule_cases(SSD1680, cases, COUNT_OF(cases));
}

TEST(and_so_do_the_ssd1683s)
{
    static const rule_case cases[] = {
        {"reserved-value", VP_WARNING, "", "SOURCE_VOLTAGE a8 a8 32", "SOURCE_VOLTAGE 21 cc 32",
         ""},
        {"reserved-value", VP_WARNING, "", "WRITE_LUT 00*224 06 00 00", "WRITE_LUT 00*224 05 00 00",
         ""},
        {"unknown-command", VP_WARNING, "", "VCOM_CONTROL 04 63", "", ""},
        {"no-waveform", VP_ERROR, FILL("e5", "65") RUN("f7"), RUN("cf"), RUN("c7"), ""},
        {"not-modelled", VP_WARNING, ALL_WHITE, "", "UPDATE_CTRL1 40 00", RUN("f7")},
        {"otp-misuse", VP_ERROR, "", "", "OTP_MODE 03", "cmd 17|data 2a|wait"},
        {"parameter-count", VP_ERROR, ALL_WHITE, PULSE_1680, LUT_3_COLOUR("b0", "b0", "70"),
         RUN("c7")},
        {"power-sequence", VP_WARNING, "", "env vci 2.25V", "env vci 2.3V", RUN("c3")},
    };
    check_rule_cases(SSD1683, cases, COUNT_OF(cases));
}

TEST(powering_off_a_chip_that_sleeps_loses_no_picture)
{
    vp_machine *m = open_panel(A);
    play(m, "DEEP_SLEEP 01|UPDATE_CTRL2 c3|ACTIVATE|NOP");
    assert_int_equal(severity_of(m, "command-while-asleep"), VP_WARNING);
    play(m, "UPDATE_CTRL2 c7|ACTIVATE|NOP");
    assert_int_equal(severity_of(m, "command-while-asleep"), VP_ERROR);
    vp_close(m);
}

RUN_TESTS(T(busy_times_are_within_2_5_percent_of_hardware),
          T(the_window_after_a_reset_is_the_whole_ram),
          T(an_ssd1680_repeats_its_pairs_and_has_a_rate_for_each_group),
          T(an_ssd1683_counts_plays_as_they_are_and_the_longest_row_ends_last),
          T(the_display_mode_lays_out_an_ssd1683s_lut),
          T(the_source_range_moves_the_picture_on_glass_that_starts_at_s8),
          T(mode_2_from_otp_is_differential_and_ping_pong_keeps_it_right),
          T(the_ssd1675a_has_its_ping_pong_bit_in_the_fifth_byte),
          T(a_forced_temperature_gives_the_short_waveform_until_the_sensor_is_read),
          T(a_search_that_finds_nothing_leaves_the_lut), T(registers_read_as_each_datasheet_says),
          T(waveforms_are_programmed_from_both_rams_where_one_is_too_small),
          T(the_ssd1680s_rules_fire_on_the_right_side_of_their_limits), T(and_so_do_the_ssd1683s),
          T(powering_off_a_chip_that_sleeps_loses_no_picture))
