/* The JD79686A against its user guide, whose sections the comments cite. */
#include <string.h>

#include "tests/support/support.h"

#define BW "zjy648480-0583aaamfgn"
#define BLANK_RED "jd79686a-648x480-bwr"
#define CASCADE "jd79686a-1600x600"

#define SIZE "TRES 02 88 01 e0|"
#define PLANES(first, second) "DTM1 " first "*38880|DTM2 " second "*38880|"
#define LUTS(c, ww, bw, wb, bb) "LUTC " c "|LUTWW " ww "|LUTBW " bw "|LUTWB " wb "|LUTBB " bb "|"
#define PULSES(frames)                                                                             \
    LUTS(UC_PULSE("00", frames), UC_PULSE("80", frames), UC_PULSE("80", frames),                   \
         UC_PULSE("40", frames), UC_PULSE("40", frames))
#define READY RESET "PSR bf|" SIZE PULSES("19") PLANES("ff", "ff")
#define KEY "DUMMY 00|TDY 60 a5|"
#define POWER_CYCLE "env vci 0V|delay 1s|env vci 3.3V|delay 1ms|" RESET

/* 2.5.1 and 2.5.2 */
#define BW_LUT(a, b, c) a " 19 01 19 01 01 " b " 14 01 14 01 02 " c " 19 01 19 01 01 00*24"
#define RED_LUT(a, b, c, d, e, f, g)                                                               \
    a " 51 51 51 54 01 " b " 28 28 00 00 05 " c " 14 01 14 01 0f " d " 28 28 14 00 05 " e          \
      " 04 3c 02 1e 07 " f " 03 32 02 1e 04 " g " 10 10 00 00 01"
#define GUIDE_RED_LUTS                                                                             \
    LUTS(RED_LUT("00", "00", "00", "00", "00", "00", "00"), "00*42",                               \
         RED_LUT("a8", "80", "48", "18", "b4", "b4", "f0"),                                        \
         RED_LUT("90", "10", "48", "80", "00", "00", "00"),                                        \
         RED_LUT("90", "80", "48", "10", "00", "00", "00"))

TEST(the_guides_black_and_white_waveform_is_clean_from_either_ink)
{
    vp_machine *m = open_panel(BW);
    play(m, READY LUTS(BW_LUT("00", "00", "00"), BW_LUT("40", "84", "80"), BW_LUT("40", "84", "80"),
                       BW_LUT("08", "84", "04"), BW_LUT("08", "84", "04")) PLANES("ff", "55")
                UC_UPDATE PLANES("55", "33") UC_ON "DRF");
    assert_near(busy_ms(m), (188 + 2) * 20, 0.01);
    for (uint32_t x = 0; x < 4; x++)
        assert_near(vp_lightness(m, x, 0), x < 2 ? 23 : 66, 0.5);
    play(m, UC_OFF);
    close_clean(m);
}

TEST(the_guides_red_waveform_is_clean_from_any_ink_at_both_red_levels)
{
    for (unsigned vshr = 0x1a; vshr <= 0x28; vshr += 0x28 - 0x1a) { /* 5 V and 6.4 V */
        vp_machine *m = open_panel(BLANK_RED);
        play(m,
             RESET "PSR af|PWR 03 00 3f 3f %02x|" SIZE GUIDE_RED_LUTS PLANES("92", "24") UC_UPDATE
             "DTM1 (ff 00 00)*12960|DTM2 (00 00 ff)*12960|" UC_ON "DRF",
             vshr);
        assert_near(busy_ms(m), (2901 + 2) * 20, 0.01);
        for (uint32_t from = 0; from < 3; from++) {
            assert_near(vp_lightness(m, from, 0), 66, 0.5);
            assert_near(vp_lightness(m, 8 + from, 0), 23, 0.5);
            assert_ink(m, 8 + from, 0, 'B');
            assert_ink(m, 16 + from, 0, 'R');
        }
        play(m, UC_OFF);
        close_clean(m);
    }
}

TEST(frame_rates_follow_the_table)
{
    write_text("small.yaml", "controller: jd79686a\nsize: 8x8\n");
    check_frame_rates("small.yaml", RESET "PSR bf|" PULSES("62"));
}

TEST(lutc_and_lutr_grow_to_ten_groups_in_red_mode_only)
{
    static const struct {
        unsigned psr, stages, frames;
    } rows[] = {{0xaf, 0x00, 7 * 2},
                {0xaf, 0x01, 8 * 2},
                {0xaf, 0x03, 10 * 2},
                {0xaf, 0x0c, 7 * 1 + 3 * 9},
                {0xbf, 0x0f, 7 * 2}};
    vp_machine *m = open_panel(BW);
    play(m, READY PULSES("01") "LUTC (00 01 00 00 00 01)*7 (00 09 00 00 00 01)*3|"
                               "LUTBW (80 02 00 00 00 01)*10|" UC_ON);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        play(m, "PSR %02x|SET_STG %02x|DRF", rows[i].psr, rows[i].stages);
        assert_near(busy_ms(m), (rows[i].frames + 2) * 20, 0.01);
    }
    vp_close(m);
}

TEST(vcom_h_swings_vcom_to_the_gate_level_in_its_groups)
{
    vp_machine *m = open_panel(BW);
    play(m, READY "LUTWW 00*42|LUTC 40 32 00 00 00 01 80 32 00 00 00 01 00*30|"
                  "VDCS 12|LUTC_OPTION 00 00 00 02|" UC_UPDATE);
    assert_near(vp_net_volt_seconds(m, 0, 0), -15 + (20 - 1), 0.01);
    close_clean(m);
}

#define WINDOW "00 10 00 05 00 10 00 02"

TEST(a_window_refresh_spares_the_rest_and_with_dfv_the_unchanged)
{
    for (unsigned dfv = 0; dfv <= 1; dfv++) {
        vp_machine *m = open_panel(BW);
        play(m,
             READY PLANES("00", "00") "PDTM1 " WINDOW " ff 00 ff 00|PDTM2 " WINDOW " 00*3 01|" UC_ON
                                      "PDRF %x0 10 00 05 00 10 00 02",
             dfv * 8);
        assert_near(busy_ms(m), (25 + 2) * 20, 0.01);
        assert_ink(m, 16, 5, 'B');
        assert_ink(m, 30, 6, dfv ? 'W' : 'B');
        assert_ink(m, 31, 6, 'W');
        assert_ink(m, 15, 5, 'W');
        assert_ink(m, 32, 5, 'W');
        assert_ink(m, 16, 7, 'W');
        play(m, UC_OFF);
        close_clean(m);
    }
}

TEST(source_and_gate_start_move_the_picture)
{
    vp_machine *m = open_panel(BW);
    play(m, READY "TRES 00 08 00 01|TSGS 01 00 01 02|DTM2 7f|" UC_UPDATE);
    assert_ink(m, 256, 258, 'B');
    assert_ink(m, 257, 258, 'W');
    assert_ink(m, 0, 0, 'W');
    vp_close(m);
}

TEST(auto_powers_on_refreshes_powers_off_and_may_sleep)
{
    vp_machine *m = open_panel(BW);
    play(m, READY PLANES("ff", "00") "BTST 57 24 28|AUTO a5");
    assert_near(busy_ms(m), 114 + 540 + 64, 0.1); /* power times as measured on the GDEM1085T51 */
    assert_ink(m, 0, 0, 'B');
    play(m, "FLG|read 1 = 13|AUTO a7|delay 10s");
    assert_false(vp_get_pin(m, VP_PIN_BUSY));
    close_clean(m);
}

TEST(vendor_registers_need_their_key)
{
    vp_machine *m = open_panel(BW);
    play(m, RESET "TDY c7|TDY_READ|read 1 = ff|" KEY "TDY c7|TDY_READ|read 1 = 61|"
                  "TDY 73 05|TDY_READ|read 1 = 05|" RESET "TDY c7|TDY_READ|read 1 = ff");
    assert_int_equal(severity_of(m, "read-mismatch"), SILENT);
    vp_close(m);
}

TEST(sensors_read_as_the_guide_says)
{
    vp_machine *m = open_panel(BW);
    play(m,
         RESET "PMES|env temperature -25C|cmd 40|wait|read 1 = e7|env temperature 31C|"
               "TSE 0c|cmd 40|wait|read 1 = 1b|" /* 3.1.23: 1100 is -4 */
               "env vci 2.4V|cmd 51|wait|read 1 = 00|LVSEL 02|cmd 51|wait|read 1 = 01|"
               "cmd e7|wait|read 1 = 01|env glass cracked|cmd e7|wait|read 1 = 00|" UC_ON "AMV 01");
    assert_near(busy_ms(m), 3000, 0.01);
    play(m, "VV|read 1 = 1c|" UC_OFF);
    close_clean(m);
}

/* Range n's LUTs last `frames` + n. Its limits are 0, 5 ... 45 C. */
static void program_bank(vp_machine *m, const char *banks, const char *spares, unsigned frames)
{
    play(m,
         RESET
         "SET_OTP_BANK %s|PGM a5|DTM1|"
         "data a5 %02x 12 00 05 0a 0f 14 19 1e 23 28 2d ff*19|"
         "data a5 9f 03 00 3f 3f 0f 00 17 17 17 ff ff 03 00 ff*4 3c 00*4 d7 00 02 88 01 e0 10 1d|"
         "data 00 00 ff 00 00 00 %s ff*184",
         banks, frames, spares);
    for (unsigned range = 0; range < 11; range++)
        play(m, "data 3c 3f 3f 0f 1d 00*4 00*60 00*42 00*60 (40 %02x 00 00 00 01 00*36)*2 ff",
             frames + range);
    play(m, "env vpp 7.5V|APG");
    assert_near(busy_ms(m), 10, 0.01); /* 4.3: BUSY_N falls twice */
    play(m, "delay 10ms");
    assert_true(busy_ms(m) > 0);
    play(m, "env vpp 0V|" POWER_CYCLE PLANES("ff", "00") UC_ON);
}

static long frames_at(vp_machine *m, int celsius)
{
    play(m, "env temperature %dC|DRF", celsius);
    return (long)(busy_ms(m) / 20 + 0.5) - 2;
}

TEST(otp_is_programmed_and_refreshed_from_after_a_power_cycle)
{
    vp_machine *m = open_panel(BLANK_RED);
    vp_allow(m, "dc-imbalance", NULL);
    program_bank(m, "03", "1f 1f", 100);
    assert_int_equal(frames_at(m, 20), 104); /* 4.2: 21 to 25 C is TR5 */
    assert_int_equal(frames_at(m, 21), 105);
    assert_int_equal(frames_at(m, 25), 105);
    assert_int_equal(frames_at(m, 26), 106);
    assert_int_equal(frames_at(m, 0), 100);
    assert_int_equal(frames_at(m, 46), 110);
    assert_ink(m, 647, 479, 'B'); /* on the size and mode that OTP holds */
    play(m, "CCSET 02|TSSET 07");
    assert_int_equal(frames_at(m, 25), 102);
    play(m, "REV|read 2 = 64 12|" UC_OFF);

    program_bank(m, "00", "05 0f", 200); /* bank 1, with TR10 standing in for TR5, and no TR9 */
    assert_int_equal(frames_at(m, 20), 204);
    assert_int_equal(frames_at(m, 25), 210);
    assert_int_equal(frames_at(m, 46), 208);
    play(m, "cmd a2|wait|read 6145 = xx a5 64 xx*70 03 xx*2999 a5 c8 xx*70 00 xx*2999|" UC_OFF);
    close_clean(m);
}

TEST(the_checksum_covers_the_luts_and_can_be_burnt)
{
    vp_machine *m = open_panel(BLANK_RED);
    /* Blank pages sum to 256 x FFh, and the first is one short of that. */
    play(m, RESET "env vpp 7.5V|PGM a5|DTM1 ff*256 fe|APG|delay 20ms|wait|"
                  "cmd f3|wait|RD_CHKSUM|read 13 = ff 00*10 f4 ff|cmd ef|wait|"
                  "cmd a2|wait|read 255 = xx*242 ff 00*10 f4 ff");
    assert_int_equal(severity_of(m, "not-modelled"), VP_NOTE);
    close_clean(m);
}

#define CASCADE_READY RESET "cs 0 1|PSR ff|DTM1 ff*60000|DTM2 7f ff*59999|" PULSES("19")

TEST(a_cascade_shares_the_glass_and_the_masters_voltages)
{
    vp_machine *m = open_panel(CASCADE);
    play(m, CASCADE_READY "cs 1|PWR 00 00 10 10 0f|LUTC " UC_PULSE(
                "40", "19") "|DTM2 ff*59999 fe|cs 0 1|" UC_UPDATE);
    assert_ink(m, 0, 0, 'B');
    assert_ink(m, 800, 0, 'W');
    assert_ink(m, 799, 599, 'W');
    assert_near(vp_net_volt_seconds(m, 1599, 599), 15 * 0.5, 0.001);
    close_clean(m);
}

TEST(the_b_set_has_windows_and_a_fast_waveform_by_forced_temperature)
{
    vp_machine *m = open_panel("gdem1085t51");
    play(m, RESET "cs 0 1|cmd 4d|data 55|PSR 9f 0d|DTM1 ff*40800|DTM2 ff*40800|"
                  "cs 1|cmd 91 90|data 02 a0 02 a7 01 df 01 df 01|DTM2 fe|PTOUT|cs 0 1|" UC_ON
                  "CCSET 03|TSSET 64|DRF");
    assert_near(busy_ms(m) / 614, 1, 0.02); /* hardware */
    assert_ink(m, 1359, 479, 'B');
    assert_true(vp_net_volt_seconds(m, 1358, 479) == 0);
    play(m, "CCSET 01|DRF");
    assert_near(busy_ms(m) / 3473, 1, 0.02);
    play(m, UC_OFF);
    close_clean(m);
}

TEST(built_in_otp_works_over_the_rated_range)
{
    double colder_ms = 1e9;
    for (int celsius = 0; celsius <= 50; celsius += celsius < 20 ? 10 : 30) {
        vp_machine *m = open_panel("solum-m3-4in3"); /* whose RAM lines are the picture's columns */
        play(m, RESET "env temperature %dC|DTM1 f0*9918|DTM2 03*9918|" UC_ON "DRF", celsius);
        double ms = busy_ms(m);
        assert_true(ms < colder_ms);
        colder_ms = ms;
        assert_ink(m, 521, 0, 'W');
        assert_ink(m, 521, 4, 'B');
        assert_ink(m, 521, 7, 'R');
        play(m, UC_OFF);
        close_clean(m);
    }
}

TEST(groups_that_are_left_unplayed_are_named)
{
    /* 3.1.16: PSR, SET_STG, and whether an eighth group is played. */
    static const unsigned rows[][3] = {{0xaf, 0, false}, {0xaf, 1, true}, {0xbf, 1, false}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(BLANK_RED);
        play(m, READY "PSR %02x|LUTBW (00 01 00 00 00 01)*8 00*12|SET_STG %02x|" UC_UPDATE,
             rows[i][0], rows[i][1]);
        assert_int_equal(severity_of(m, "parameter-count") != VP_WARNING, rows[i][2]);
        vp_close(m);
    }
}

/* Those of `codes` that the chip drops straight after `start`. */
static const char *dropped_after(const char *start, const char *codes)
{
    static char dropped[200];
    size_t length = 0;
    dropped[0] = '\0';
    for (const char *code = codes; *code != '\0'; code += strlen("00 ")) {
        vp_machine *m = open_panel("small.yaml");
        play(m, RESET "PSR bf|" PULSES("19") "%s|cmd %.2s", start, code);
        vp_finish(m);
        if (severity_of(m, "command-while-busy") != SILENT)
            length += (size_t)snprintf(dropped + length, sizeof dropped - length, "%.3s", code);
        vp_close(m);
    }
    return dropped;
}

#define READS "11 40 43 51 70 71 81 e7 f2 "
#define NEED_BUSY_HIGH "12 16 20 21 22 23 24 25 80 82 a0 a2 e0 e9 "
#define OTHER_WRITES                                                                               \
    "00 01 02 03 04 05 06 07 10 13 14 15 26 30 41 42 50 60 61 62 a1 e5 e6 e8 f0 f1 f3 "

/* 2.6, and the restriction on each command's page. */
TEST(commands_are_dropped_while_busy_as_the_guide_lists)
{
    const char *all = READS NEED_BUSY_HIGH OTHER_WRITES;
    write_text("small.yaml", "controller: jd79686a\nsize: 8x8\n");
    assert_string_equal(dropped_after(UC_ON "DRF", all), NEED_BUSY_HIGH OTHER_WRITES);
    assert_string_equal(dropped_after("PON", all), NEED_BUSY_HIGH);
}

/* 2.6. In 71h, bit 0 is BUSY_N and bit 4 I2C_BUSY_N. */
TEST(short_commands_pull_busy_low_and_only_the_external_sensor_occupies_i2c)
{
    static const struct {
        const char *lines;
        unsigned status;
    } rows[] = {
        {"TSC", 0x12},    {"LPD", 0x12},          {"ROTP", 0x12},       {"PBC", 0x12},
        {"cmd ec", 0x12}, {"CAL_CHKSUM", 0x12},   {"cmd eb", 0x13},     {"REV", 0x13},
        {"TSR", 0x02},    {"TSW 40 00 00", 0x02}, {"TSE 80|TSC", 0x02},
    };
    vp_machine *m = open_panel(BW);
    play(m, RESET "PMES");
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        play(m, "%s|FLG|read 1 = %02x|wait", rows[i].lines, rows[i].status);
    close_clean(m);
}

/* 1.3, note 4: the glass has one VCOM, which the master drives. 3.1.2: VCOM_HV swings it to VGH. */
TEST(the_masters_vcom_hv_sets_the_swing_of_vcom_on_both_halves)
{
    for (unsigned chip = 0; chip <= 1; chip++) {
        vp_machine *m = open_panel(CASCADE);
        play(m,
             CASCADE_READY "VDCS 12|LUTWW 00*42|LUTC " UC_PULSE(
                 "80", "32") "|cs %u|PWR 03 08 3f 3f 0f|cs 0 1|" UC_UPDATE,
             chip);
        assert_near(vp_net_volt_seconds(m, 799, 0), chip == 0 ? 20 - 1 : 15, 0.01);
        assert_near(vp_net_volt_seconds(m, 801, 0), chip == 0 ? 20 - 1 : 15, 0.01);
        close_clean(m);
    }
}

#define BLACKEN UC_PULSE("40", "19")
#define ALL_GATES_ON LUTS("00*42", BLACKEN, BLACKEN, BLACKEN, BLACKEN) "LUTC_OPTION 00 01 00 00|"
#define WHOLE "00 00 00 02 88 01 e0" /* a window, but for its first byte */

TEST(each_rule_fires_and_just_does_not)
{
    static const rule_case cases[] = {
        {"wait-timeout", VP_ERROR, "", "", RESET, "wait"},
        {"power-sequence", VP_ERROR, "", "", RESET, "DTM1 00"},
        {"reset-too-short", VP_WARNING, "pin rst 0", "delay 499us", "delay 500us", "pin rst 1"},
        {"command-while-busy", VP_ERROR, READY "PON", "", "wait", "DRF"},
        /* A dropped refresh loses a picture only if the one that is running leaves pixels out. */
        {"command-while-busy", VP_WARNING, READY UC_ON "DRF", "PDRF " WINDOW, "cmd 40 51 e7",
         "wait"},
        {"command-while-busy", VP_WARNING, READY "AUTO a5", "", "wait", "AUTO a5"},
        {"command-while-busy", VP_NOTE, READY UC_ON "DRF", "", "wait", "DRF"},
        {"command-while-busy", VP_ERROR, READY UC_ON "PDRF " WINDOW, "", "wait", "DRF"},
        {"command-while-busy", VP_ERROR, READY UC_ON "PDRF " WINDOW, "", "wait",
         "PDRF 00 20 00 05 00 10 00 02"},
        {"command-while-busy", VP_ERROR, READY UC_ON "PDRF 80 " WHOLE, "", "wait", "DRF"},
        {"command-while-busy", VP_ERROR, READY UC_ON UC_REFRESH "POF", "", "wait", "AUTO a5"},
        {"no-waveform", VP_ERROR, READY "PSR", "data 9f", "data bf", UC_UPDATE},
        {"invalid-window", VP_WARNING, READY "PDTM2", "data 02 80 00 00 00 10 00 01",
         "data 02 78 00 00 00 10 00 01", "data 00 00"},
        {"invalid-window", VP_ERROR, READY UC_ON "PDRF", "data 00*8", "data " WINDOW, ""},
        {"reserved-value", VP_WARNING, RESET "TDY", "data 60 06", "data 60 a5", ""},
        {"reserved-value", VP_NOTE, RESET "TDY", "data 60 05", "data 60 a5", ""},
        {"reserved-value", VP_WARNING, READY "PWR 03 00 10 3f", "data 20", "data 1f", UC_UPDATE},
        {"power-sequence", VP_WARNING, RESET, "", "PMES", "TSC|read 1"},
        {"not-modelled", VP_WARNING, READY "TSGS", "data 00 00 10 00", "data 00*4", UC_UPDATE},
        {"not-modelled", VP_NOTE, RESET, "cmd eb|data 00", "", ""},
        {"reserved-value", VP_ERROR, READY "AUTO", "data a6", "data a5", ""},
        {"otp-misuse", VP_ERROR, RESET "env vpp 7.5V|PGM a5", "", "cmd f3|wait", "CHKSUM_PG"},
        {"invalid-window", VP_WARNING, READY "PDTM2", "data 00 04 00 00 00 08 00 01",
         "data 00 08 00 00 00 08 00 01", "data 00"},
        {"parameter-count", VP_ERROR, RESET "PDRF", "data 00*6", "data " WINDOW, ""},
        {"reserved-value", VP_WARNING, RESET, "", KEY, "TDY c7|TDY_READ|read 1"}, /* 3.2 */
        {"power-sequence", VP_WARNING, RESET, "", "PMES", "cmd 51|wait|read 1"},  /* 3.1.5 */
        {"power-sequence", VP_WARNING, RESET, "", UC_ON, "TSE 80"},               /* 3.1.23 */
        {"power-sequence", VP_WARNING, RESET "TSE", "data 01", "data 00", ""},
        {"invalid-window", VP_WARNING, READY "TSGS", "data 00 04 00 00", "data 00 08 00 00",
         UC_UPDATE}, /* 3.1.28 */
        {"not-modelled", VP_NOTE, RESET KEY "TDY", "data a8 3a", "data c7", ""},
        {"vcom-mismatch", VP_NOTE, READY "VDCS", "data 1f", "data 2c", UC_UPDATE},
        {"not-modelled", VP_NOTE, READY "TCON", "data 04", "data 00", UC_UPDATE},
        {"not-modelled", VP_NOTE, RESET "env vpp 7.5V|PGM a5|DTM1", "data ff*96 00",
         "data ff*95 00", "APG|delay 20ms|wait|" READY UC_UPDATE},
        {"not-modelled", VP_WARNING, READY ALL_GATES_ON UC_ON "PDRF", "data " WINDOW,
         "data 00 " WHOLE, ""},
        {"not-modelled", VP_WARNING, READY ALL_GATES_ON UC_ON "PDRF", "data 80 " WHOLE,
         "data 00 " WHOLE, ""},
    };
    check_rule_cases(BLANK_RED, cases, COUNT_OF(cases));
}

/* 2.2 and 2.5.3 B */
TEST(the_flow_for_below_10_c_is_checked)
{
    static const rule_case cases[] = {
        {"power-sequence", VP_WARNING, READY "env temperature 9C|" UC_ON UC_REFRESH "POF",
         "delay 4.9s", "delay 5s", UC_ON "DSLP a5"},
        {"power-sequence", VP_WARNING, READY, "env temperature 9C", "env temperature 10C",
         UC_UPDATE UC_ON "DSLP a5"},
        {"power-sequence", VP_WARNING, READY "env temperature 9C|AUTO a5|wait|" RESET, "",
         "delay 5s", "PON"},
        {"power-sequence", VP_WARNING, READY "env temperature 9C|AUTO", "data a7", "data a5", ""},
        {"power-sequence", VP_WARNING, READY KEY "env temperature 9C|TDY", "data 92 08",
         "data 92 00", UC_UPDATE},
    };
    check_rule_cases(BLANK_RED, cases, COUNT_OF(cases));
}

/* 3.1.8 and 3.1.10 */
TEST(data_stop_after_each_plane_starts_a_refresh)
{
    vp_machine *m = open_panel(BW);
    play(m, RESET "PSR bf|" SIZE PULSES("19") UC_ON "DTM1 ff*38880|DSP|read 1 = 00");
    assert_true(busy_ms(m) == 0);
    play(m, "DTM2 00*38880|DSP|read 1 = 80|wait|" UC_OFF);
    assert_ink(m, 0, 0, 'B');
    close_clean(m);
}

/* 3.1.22 */
TEST(a_reading_is_there_only_when_busy_ends)
{
    vp_machine *m = open_panel(BW);
    play(m, RESET UC_ON "env temperature 40C|TSC|read 1 = 19|wait|TSC|wait|read 1 = 28");
    assert_int_equal(severity_of(m, "read-mismatch"), SILENT);
    assert_int_equal(severity_of(m, "command-while-busy"), VP_WARNING);
    vp_close(m);
}

TEST(auto_on_a_cascade_ends_both_refreshes_together)
{
    vp_machine *m = open_panel(CASCADE);
    play(m, CASCADE_READY "AUTO a5|wait");
    assert_int_equal(severity_of(m, "refresh-interrupted"), SILENT);
    close_clean(m);
}

TEST(the_rules_of_a_cascade_and_of_the_b_set_fire_and_just_do_not)
{
    static const rule_case in_cascade[] = {
        {"not-modelled", VP_WARNING, CASCADE_READY, "cs 1", "", "PLL 3a|cs 0 1|" UC_UPDATE},
        {"not-modelled", VP_WARNING, CASCADE_READY, "cs 0", "", "PSR df|cs 0 1|" UC_UPDATE},
        {"refresh-without-power", VP_ERROR, CASCADE_READY, "cs 1", "", UC_UPDATE},
        {"refresh-without-power", VP_ERROR, CASCADE_READY "CCSET", "data 00", "data 01", UC_UPDATE},
        {"refresh-interrupted", VP_ERROR, CASCADE_READY UC_ON "cs 1|DRF|cs 0", "", "wait", UC_OFF},
        {"refresh-interrupted", VP_ERROR, CASCADE_READY UC_ON "cs 1|DRF|cs 0", "", "wait",
         "DSLP a5"},
    };
    static const rule_case in_set_b[] = {
        {"not-modelled", VP_NOTE, RESET, "cmd 4d|data 55", "", ""},
        {"not-modelled", VP_NOTE, RESET "PSR", "data 9f 0d", "data 9f", ""},
        {"not-modelled", VP_NOTE, RESET "BTST", "data 57 24 28 32 08 48", "data 57 24 28", ""},
        {"unknown-command", VP_WARNING, RESET, "PDRF", "PTOUT", ""},
        {"not-modelled", VP_WARNING, RESET "PSR", "data bf", "data 9f", UC_UPDATE},
    };
    check_rule_cases(CASCADE, in_cascade, COUNT_OF(in_cascade));
    check_rule_cases("gdem1085t51", in_set_b, COUNT_OF(in_set_b));
}

RUN_TESTS(T(the_guides_black_and_white_waveform_is_clean_from_either_ink),
          T(the_guides_red_waveform_is_clean_from_any_ink_at_both_red_levels),
          T(frame_rates_follow_the_table), T(lutc_and_lutr_grow_to_ten_groups_in_red_mode_only),
          T(vcom_h_swings_vcom_to_the_gate_level_in_its_groups),
          T(a_window_refresh_spares_the_rest_and_with_dfv_the_unchanged),
          T(source_and_gate_start_move_the_picture),
          T(auto_powers_on_refreshes_powers_off_and_may_sleep), T(vendor_registers_need_their_key),
          T(sensors_read_as_the_guide_says),
          T(otp_is_programmed_and_refreshed_from_after_a_power_cycle),
          T(the_checksum_covers_the_luts_and_can_be_burnt),
          T(a_cascade_shares_the_glass_and_the_masters_voltages),
          T(the_b_set_has_windows_and_a_fast_waveform_by_forced_temperature),
          T(built_in_otp_works_over_the_rated_range), T(groups_that_are_left_unplayed_are_named),
          T(commands_are_dropped_while_busy_as_the_guide_lists),
          T(short_commands_pull_busy_low_and_only_the_external_sensor_occupies_i2c),
          T(the_masters_vcom_hv_sets_the_swing_of_vcom_on_both_halves),
          T(each_rule_fires_and_just_does_not), T(the_flow_for_below_10_c_is_checked),
          T(data_stop_after_each_plane_starts_a_refresh), T(a_reading_is_there_only_when_busy_ends),
          T(auto_on_a_cascade_ends_both_refreshes_together),
          T(the_rules_of_a_cascade_and_of_the_b_set_fire_and_just_do_not))
