/* The UC8151 against the GDEW0154T8 datasheet (its command numbers in brackets) and hardware. */
#include "tests/support/support.h"

#define FIRST_PIXEL_BLACK "DTM1 ff*2888|DTM2 7f ff*2887|"

static vp_machine *t8(void)
{
    return open_panel("gdew0154t8");
}

/* BUSY times published in GxEPD2's headers, each with the length of the LUT that was timed. */
TEST(refresh_times_are_within_2_percent_of_hardware)
{
    static const struct {
        const char *panel;
        unsigned pll, frames;
        double measured_ms;
    } rows[] = {
        {"gdew0154t8", 0x3a, 152, 1526.6}, {"gdew0154t8", 0x3a, 33, 350.4},
        {"gdew026t0", 0x3a, 152, 1544.2},  {"gdew026t0", 0x3a, 49, 515.1},
        {"gdew026t0", 0x3a, 120, 1230.0},  {"gdew0213i5f", 0x3a, 203, 2056.9},
        {"gdew0213i5f", 0x3a, 26, 283.6},  {"gdew029t5", 0x3a, 33, 354.6},
        {"gdew026t0", 0x3c, 45, 939.4},    {"gdew0213i5f", 0x3c, 25, 537.7},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(rows[i].panel);
        play(m, "PSR bf|PLL %02x|LUTBW 80 %02x 00 00 00 01|" UC_ON "DRF", rows[i].pll,
             rows[i].frames);
        assert_near(busy_ms(m) / rows[i].measured_ms, 1, 0.02);
        vp_close(m);
    }
}

TEST(power_times_match_hardware_and_follow_their_registers)
{
    vp_machine *m = t8();
    play(m, T8_REG "PON");
    assert_near(busy_ms(m), 56.0, 0.5);
    play(m, "PON");
    assert_true(busy_ms(m) == 0);
    play(m, "POF");
    assert_near(busy_ms(m), 20.3, 0.4);
    play(m, "BTST d7 57 17|PON"); /* (7): 40 + 20 ms in place of 10 + 10 */
    assert_near(busy_ms(m), 96.0, 0.5);
    play(m, "PFS 30|POF"); /* (4): four frames in place of one */
    assert_near(busy_ms(m), 50, 0.1);
    close_clean(m);
}

TEST(frame_rates_follow_the_pll_table)
{
    check_frame_rates("gdew0154t8", T8_REG UC_FAST("62"));
}

TEST(the_longest_lut_sets_busy_and_an_empty_group_ends_a_lut)
{
    vp_machine *m = t8();
    play(m, T8_REG T8_PLANES("ff", "ff") UC_ON
         "LUTWW 40 01 02 03 04 02  80 05 00 00 00 01  40 ff 00 00 00 00  80 ff 00 00 00 01|"
         "LUTBB 40 0a 00 00 00 01|DRF");
    assert_near(busy_ms(m), (25 + 2) * 10, 0.1);
    play(m, "LUTC 30 1e 01 00 00 01|DRF"); /* VCOM ends floating: no closing frames */
    assert_near(busy_ms(m), 31 * 10, 0.1);
    vp_close(m);
}

TEST(reset_values_give_96_by_230_in_red_mode_at_50_hz_and_10_volts)
{
    vp_machine *m = t8();
    play(m, T8_REG RESET);
    assert_contains(decoded(m, "DTM1 00"), "black/white plane, 1 byte for 96x230");
    play(m, "PSR 2f|DTM1 00*2760|DTM2 00*2760|"
            "LUTBB 40 30 00 00 00 01|" UC_ON "DRF");
    assert_near(busy_ms(m), 50 * 20, 0.1);
    assert_near(vp_net_volt_seconds(m, 95, 151), 10 * 48 * 0.02, 0.01);
    assert_ink(m, 96, 0, 'W');
    vp_close(m);
}

TEST(source_and_vcom_levels_follow_pwr)
{
    static const struct {
        const char *pwr, *vcom, *source;
        double volts;
    } rows[] = {
        {"00 00 26 03", "00", "40", 2.4},      {"00 2b 26 03", "00", "40", 11},
        {"00 3f 26 03", "00", "40", 11},       {"00 26 07 03", "00", "80", -3.8},
        {"00 26 26 05", "00", "c0", 3.4},      {"00 2b 26 03", "80", "40", 21},
        {"00 2b 26 03", "c0", "40", 0},        {"04 2b 26 03", "40", "00", -16.1},
        {"07 2b 26 03", "80", "00", 13 - 0.1},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = t8();
        play(m,
             T8_REG T8_PLANES("ff", "ff") "PWR 03 %s|LUTC %s 64 00 00 00 01|"
                                          "LUTWW %s 64 00 00 00 01|" UC_UPDATE,
             rows[i].pwr, rows[i].vcom, rows[i].source);
        assert_near(vp_net_volt_seconds(m, 0, 0), rows[i].volts, 0.01);
        vp_close(m);
    }
}

/* Each LUT pushes for its own number of frames, so a pixel's net tells which one it followed. */
#define TELLTALE_LUTS                                                                              \
    UC_LUTS("00*42", UC_PULSE("40", "21"), UC_PULSE("40", "22"), UC_PULSE("40", "23"),             \
            UC_PULSE("40", "24"))

static long lut_followed(const vp_machine *m, uint32_t x)
{
    return (long)(vp_net_volt_seconds(m, x, 0) / 0.11 + 0.5);
}

TEST(ram_bits_choose_luts_by_the_ddx_tables)
{
    /* (22), by {13h, 10h} = 00, 01, 10, 11. */
    static const struct {
        unsigned psr, ddx;
        long luts[4];
    } rows[] = {
        {0x2f, 0, {0x23, 0x24, 0x22, 0x22}}, {0x2f, 1, {0x24, 0x23, 0x22, 0x22}},
        {0x2f, 2, {0x22, 0x22, 0x23, 0x24}}, {0x2f, 3, {0x22, 0x22, 0x24, 0x23}},
        {0x3f, 0, {0x21, 0x22, 0x23, 0x24}}, {0x3f, 1, {0x24, 0x23, 0x22, 0x21}},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = t8();
        play(m, T8_REG TELLTALE_LUTS "PSR %02x|CDI %x7|" T8_PLANES("55", "33") UC_UPDATE,
             rows[i].psr, rows[i].ddx);
        for (uint32_t x = 0; x < 4; x++)
            assert_int_equal(lut_followed(m, x), rows[i].luts[x]);
        close_clean(m);
    }
}

TEST(the_border_follows_vbd)
{
    /* (22). Only the LUT named blackens. Zero floats, and then all do. */
    static const unsigned rows[][3] = {
        {0x3f, 0x17, 0},    {0x3f, 0x57, 0x23}, {0x3f, 0x97, 0x22}, {0x3f, 0xd7, 0},
        {0x3f, 0x47, 0x22}, {0x3f, 0x87, 0x23}, {0x2f, 0x17, 0x24}, {0x2f, 0x57, 0x23},
        {0x2f, 0x97, 0x22}, {0x2f, 0xd7, 0},    {0x2f, 0x07, 0},    {0x2f, 0xc7, 0x24},
        {0x3f, 0x07, 0},    {0x3f, 0xc7, 0},    {0x2f, 0x47, 0x22}, {0x2f, 0x87, 0x23},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = t8();
        uint8_t rgb[3];
        play(m, T8_REG "PSR %02x|CDI %02x", rows[i][0], rows[i][1]);
        if (rows[i][2] == 0)
            play(m, TELLTALE_LUTS UC_UPDATE);
        else
            play(m, "cmd %02x|data " UC_PULSE("40", "40") "|" UC_UPDATE, rows[i][2]);
        vp_border(m, rgb);
        assert_int_equal(rgb[1] < 100, rows[i][2] != 0);
        vp_close(m);
    }
}

TEST(ud_and_shl_reverse_the_scan_within_the_resolution)
{
    static const unsigned rows[][3] = {
        {0x1f, 0, 0}, {0x1b, 151, 0}, {0x17, 0, 151}, {0x13, 151, 151}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = t8();
        play(m, T8_OTP "PSR %02x|" FIRST_PIXEL_BLACK UC_UPDATE, rows[i][0]);
        for (size_t corner = 0; corner < COUNT_OF(rows); corner++)
            assert_ink(m, rows[corner][1], rows[corner][2], corner == i ? 'B' : 'W');
        close_clean(m);
    }
}

TEST(a_partial_window_bounds_writes_and_refresh)
{
    vp_machine *m = t8();
    play(m, T8_OTP T8_PLANES("ff", "00") "PTIN|PTL 08 17 00 02 00 04 01|"
                                         "FLG|read 1 = 5b|DTM2 00*5 01|" UC_UPDATE);
    assert_ink(m, 8, 2, 'B');
    assert_ink(m, 22, 4, 'B');
    assert_ink(m, 23, 4, 'W');
    assert_ink(m, 7, 2, 'W');
    assert_ink(m, 24, 2, 'W');
    assert_ink(m, 8, 1, 'W');
    assert_ink(m, 8, 5, 'W');
    play(m, "PTOUT|" UC_UPDATE);
    assert_ink(m, 0, 0, 'B');
    assert_ink(m, 23, 4, 'W');
    close_clean(m);
}

TEST(xon_reaches_gates_that_are_not_scanned)
{
    for (unsigned xon = 0; xon <= 1; xon++) {
        vp_machine *m = t8();
        play(m,
             T8_REG T8_PLANES("ff", "ff")
                 UC_LUTS("00*42", UC_PULSE("40", "40"), UC_PULSE("40", "40"), UC_PULSE("40", "40"),
                         UC_PULSE("40", "40")) "LUTC 00*42 %02x 00|PTIN|PTL 00 97 "
                                               "00 00 00 09 00|" UC_UPDATE,
             xon);
        assert_ink(m, 0, 9, 'B');
        assert_ink(m, 0, 10, xon ? 'B' : 'W');
        close_clean(m);
    }
}

TEST(dsp_refreshes_only_when_both_planes_are_whole)
{
    vp_machine *m = t8();
    play(m, T8_OTP UC_ON "DTM2 00*2888|DSP|read 1 = 00");
    assert_true(busy_ms(m) == 0);
    play(m, "DTM1 ff*2888|DSP|read 1 = 80"); /* whole, but one at a time */
    assert_true(busy_ms(m) == 0);
    play(m, T8_PLANES("ff", "00") "DSP|read 1 = 80");
    assert_near(busy_ms(m), 6000, 10); /* 7-2: typical update time */
    assert_ink(m, 0, 0, 'B');
    play(m, UC_OFF);
    close_clean(m);
}

TEST(a_refresh_sent_during_power_on_waits_for_it)
{
    vp_machine *m = t8();
    play(m, T8_REG UC_FAST("20") T8_PLANES("ff", "00") "cmd 04 12");
    assert_near(busy_ms(m), 56 + 340, 0.1);
    assert_ink(m, 0, 0, 'B');
    vp_close(m);
}

TEST(status_follows_the_chip_even_in_a_refresh)
{
    vp_machine *m = t8();
    play(m, "FLG|read 1 = 13|cmd 04 71|read 1 = 12|wait|read 1 = 15|" T8_OTP T8_PLANES(
                "ff", "00") "FLG|read 1 = 1d|cmd 12 71|read 1 = 14|REV|read 1 = 01|wait|" UC_OFF
                            "FLG|read 1 = 13");
    close_clean(m);
}

TEST(the_internal_sensor_reads_twos_complement_with_its_offset)
{
    vp_machine *m = t8();
    play(m, "PMES|env temperature -25C|cmd 40|wait|read 2 = e7 00|"
            "env temperature 49C|cmd 40|wait|read 1 = 31|"
            "env temperature -0.5C|TSC|wait|read 1 = ff|"
            "env temperature 25C|TSE 07|TSC|wait|read 1 = 20|TSE 08|TSC|wait|read 1 = 11");
    close_clean(m);
}

TEST(the_external_sensor_is_an_lm75)
{
    vp_machine *m = t8();
    play(m, "PMES|TSE 80|env temperature 25.375C|cmd 40|wait|read 2 = 19 60|"
            "TSW 43 00 00|wait|cmd 43|wait|read 2 = 50 00|" /* its 80 C shutdown limit */
            "TSW c3 3c 80|wait|cmd 43|wait|read 2 = 3c 80|FLG|read 1 = 13|"
            "TSW 48 00 00|wait|FLG|read 1 = 33"); /* nobody at that address */
    close_clean(m);
}

TEST(low_power_is_flagged_below_2_5_volts)
{
    vp_machine *m = t8();
    play(m, "env vci 2.5V|LPD|wait|read 1 = 01|env vci 2.49V|LPD|wait|read 1 = 00");
    close_clean(m);
}

TEST(a_vcom_measurement_takes_amvt)
{
    static const double seconds[] = {3, 5, 8, 10};
    vp_machine *m = t8();
    play(m, UC_ON "VV|read 1 = 00|AMV 10");
    assert_true(busy_ms(m) == 0);
    for (unsigned code = 0; code < COUNT_OF(seconds); code++) {
        play(m, "AMV %x1", code);
        assert_near(busy_ms(m), seconds[code] * 1000, 0.1);
    }
    play(m, "VV|read 1 = 1c|" UC_OFF); /* (28): -0.1 V - 28 x 0.05 V */
    close_clean(m);
}

TEST(otp_waveforms_work_over_the_rated_range_and_run_longer_in_the_cold)
{
    double colder_ms = 1e9;
    for (int celsius = 0; celsius <= 50; celsius += 5) {
        vp_machine *m = open_panel("gdew029z10");
        play(m,
             "env temperature %dC|PSR 8f|DTM1 00*4736|DTM2 ff*4736|" UC_UPDATE
             "DTM1 f0*4736|DTM2 03*4736|" UC_ON "DRF",
             celsius);
        double ms = busy_ms(m);
        assert_true(celsius <= 25 ? ms <= colder_ms : ms == colder_ms);
        if (celsius == 25)
            assert_near(ms / 14845, 1, 0.02); /* hardware */
        colder_ms = ms;
        assert_ink(m, 0, 0, 'W');
        assert_ink(m, 4, 0, 'B');
        assert_ink(m, 7, 0, 'R');
        play(m, UC_OFF);
        close_clean(m);
    }
}

TEST(a_forced_temperature_picks_the_waveform)
{
    vp_machine *m = t8();
    play(m, T8_OTP T8_PLANES("ff", "00") UC_ON "TSSET 00|DRF");
    assert_near(busy_ms(m), 6000, 10);
    play(m, "CCSET 02|DRF");
    assert_near(busy_ms(m) / 6000, 2.1, 0.01); /* as a real OTP has it */
    vp_close(m);
}

TEST(a_refresh_from_otp_leaves_its_luts_in_the_registers)
{
    vp_machine *m = t8();
    play(m, T8_OTP T8_PLANES("ff", "ff") UC_UPDATE T8_REG T8_PLANES("ff", "00") UC_UPDATE);
    assert_ink(m, 0, 0, 'B');
    close_clean(m);
}

TEST(otp_is_programmed_read_back_and_kept_without_power)
{
    vp_machine *m = t8();
    play(m, "PGM a5|DTM1 ff*4094 12 34|env vpp 7.75V|APG");
    assert_true(busy_ms(m) > 0);
    play(m, "env vpp 0V|env vci 0V|env vci 3.3V|ROTP|read 4097 = xx a5 01 xx*4092 12 34");
    close_clean(m);
}

/* The UC8176's p. 29 and 35, whose example has limits of -15, -5, 0, 10 and 30 C. */
TEST(otp_has_ultrachips_layout_and_gives_the_reset_values)
{
    write_text("blank.yaml", "base: gdew0154t8\notp: blank\n");
    vp_machine *m = open_panel("blank.yaml");
    play(m, "PGM a5|DTM1 a5 07 f1 fb 00 0a 1e 7f ff*24 a5 1f 00 17 17 17 00 d7 22 00 98 00 98|"
            "data 00*7 ff*204 ff*768");
    /* Ranges 3 and 4: 100 Hz, +-11 V, and 60 or 40 frames towards black in 23h and 24h. */
    for (unsigned frames = 60; frames >= 40; frames -= 20)
        play(m, "data 3a 00 2b 2b 03 1c 00*128 (40 %02x 00 00 00 01 00*36)*2 ff*38", frames);
    play(m, "env vpp 7.75V|APG|wait|env vpp 0V|" RESET
            "REV|read 1 = 07|env temperature 11C|" T8_PLANES("ff", "f0") UC_ON "DRF");
    assert_near(busy_ms(m), 420, 0.1);
    assert_ink(m, 147, 151, 'W');
    assert_ink(m, 151, 151, 'B');
    play(m, "env temperature 10C|" T8_PLANES("f0", "00") "DRF");
    assert_near(busy_ms(m), 620, 0.1);
    play(m, UC_OFF);
    close_clean(m);
}

TEST(otp_in_the_layout_of_release_0_1_still_refreshes)
{
    write_text("blank.yaml", "base: gdew0154t8\notp: blank\n");
    vp_machine *m = open_panel("blank.yaml");
    /* One range, up to 127 C: 100 Hz, +-11 V, and 40 frames towards black in 23h and 24h. */
    play(m, "PGM a5|DTM1 a5 07 00 7f ff*252 3a 2b 2b 03 00*167|"
            "data (40 28 00 00 00 01 00*36)*2|env vpp 7.75V|cmd a1|wait|env vpp 0V|"
            "env vci 0V|env vci 3.3V|REV|read 1 = 07|" T8_OTP T8_PLANES("ff", "f0") UC_ON "DRF");
    assert_near(busy_ms(m), 420, 0.1);
    assert_ink(m, 0, 0, 'W');
    assert_ink(m, 4, 0, 'B');
    play(m, UC_OFF);
    close_clean(m);
}

TEST(deep_sleep_loses_ram_and_ends_only_by_reset)
{
    vp_machine *m = t8();
    play(m, T8_OTP T8_PLANES("ff", "00") "DSLP a5|delay 1s");
    assert_false(vp_get_pin(m, VP_PIN_BUSY));
    play(m, RESET T8_OTP UC_UPDATE);
    assert_int_equal(severity_of(m, "uninitialised-ram"), VP_ERROR);
    vp_close(m);
}

TEST(a_soft_reset_restores_registers_and_stops_the_booster)
{
    vp_machine *m = t8();
    play(m, T8_OTP UC_ON "PTIN|PSR 1e|FLG|read 1 = 13");
    assert_contains(decoded(m, "DTM2 00"), "red plane, 1 byte for 96x230");
    close_clean(m);
}

TEST(decode_gives_real_units)
{
    vp_machine *m = t8();
    const char *text = decoded(m, "PWR 03 01 2b 26 03|PLL 3a|VDCS 3a|TCON 2b|CDI 9f|"
                                  "LUTBW 90 28 28 00 00 02|TSE 0e|cmd 25|data 00");
    assert_contains(text, "VGHL_LV=15 V, VDH=11 V, VDL=-10 V, VDHR=3 V");
    assert_contains(text, "PLL: M=7, N=2: 99.991 Hz");
    assert_contains(text, "VDCS=-3 V");
    assert_contains(text, "S2G=7.92 us, G2S=31.68 us"); /* (24): 12 and 48 periods of 660 ns */
    assert_contains(text, "CDI=2 lines");
    assert_contains(text, "160 frames: (-10 V for 40, +11 V for 40) x2");
    assert_contains(text, "TO=-2 C");
    assert_contains(text, "not a command of this chip");
    vp_close(m);
}

RUN_TESTS(T(refresh_times_are_within_2_percent_of_hardware),
          T(power_times_match_hardware_and_follow_their_registers),
          T(frame_rates_follow_the_pll_table),
          T(the_longest_lut_sets_busy_and_an_empty_group_ends_a_lut),
          T(reset_values_give_96_by_230_in_red_mode_at_50_hz_and_10_volts),
          T(source_and_vcom_levels_follow_pwr), T(ram_bits_choose_luts_by_the_ddx_tables),
          T(the_border_follows_vbd), T(ud_and_shl_reverse_the_scan_within_the_resolution),
          T(a_partial_window_bounds_writes_and_refresh), T(xon_reaches_gates_that_are_not_scanned),
          T(dsp_refreshes_only_when_both_planes_are_whole),
          T(a_refresh_sent_during_power_on_waits_for_it),
          T(status_follows_the_chip_even_in_a_refresh),
          T(the_internal_sensor_reads_twos_complement_with_its_offset),
          T(the_external_sensor_is_an_lm75), T(low_power_is_flagged_below_2_5_volts),
          T(a_vcom_measurement_takes_amvt),
          T(otp_waveforms_work_over_the_rated_range_and_run_longer_in_the_cold),
          T(a_forced_temperature_picks_the_waveform),
          T(a_refresh_from_otp_leaves_its_luts_in_the_registers),
          T(otp_is_programmed_read_back_and_kept_without_power),
          T(otp_has_ultrachips_layout_and_gives_the_reset_values),
          T(otp_in_the_layout_of_release_0_1_still_refreshes),
          T(deep_sleep_loses_ram_and_ends_only_by_reset),
          T(a_soft_reset_restores_registers_and_stops_the_booster), T(decode_gives_real_units))
