/* The UC8176 and UC8179, where they differ from the UC8151. */
#include "tests/support/support.h"

#define UC8176 "uc8176-400x300"
#define UC8179 "uc8179-800x600"

/* A corner of the glass keeps the tests quick. */
#define SMALL "TRES 00 08 00 01|"
#define PLANES(old, new) "DTM1 " old "|DTM2 " new "|"
#define SLOW_BUS "bus spi4 2MHz|"

static vp_machine *corner_of(const char *panel, const char *more)
{
    char file[128];
    snprintf(file, sizeof file, "base: %s\nsize: 8x1\n%s", panel, more);
    write_text("corner.yaml", file);
    return open_panel("corner.yaml");
}

/* From the headers of GxEPD2 and GxEPD2_4G, and serialx's notes on the Xteink X4. */
TEST(busy_times_are_within_2_5_percent_of_hardware)
{
    static const struct {
        const char *panel, *set_up;
        unsigned frames;
        double measured_ms;
    } rows[] = {
        {UC8179, "CDI 39 07", 70, 1585.1}, {UC8179, "CDI 39 07", 70, 1581.3},
        {UC8179, "CDI 31 07", 70, 1526.0}, {UC8179, "CDI 31 07", 110, 2325.0},
        {UC8179, "CDI 39 07", 50, 1190},   {UC8179, "CDI 39 07", 24, 662},
        {UC8176, "PLL 3a", 152, 1546.7},   {UC8176, "PLL 3a", 54, 564.8},
        {UC8176, "PLL 3c", 205, 4108.5},   {UC8176, "PLL 3c", 48, 995.3},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = corner_of(rows[i].panel, "");
        play(m, "PSR 3f|%s|LUTWB 40 %02x 00 00 00 01|" UC_ON "DRF", rows[i].set_up, rows[i].frames);
        assert_near(busy_ms(m) / rows[i].measured_ms, 1, 0.025);
        vp_close(m);
    }
}

TEST(modules_power_on_refresh_from_otp_and_power_off_as_real_ones_do)
{
    static const struct {
        const char *panel, *set_up;
        double on_ms, refresh_ms, off_ms;
    } rows[] = {
        {"gdew075t7", "PSR 1f|CDI 29 07", 135.5, 4109, 41.0},
        {"gdey075t7", "PSR 1f|CDI 29 07|CCSET 02|TSSET 5a", 130, 1172, 41},
        {"gdey075t7", "PSR 1f|CDI 29 07|CCSET 02|TSSET 6e", 130, 436, 41},
        {"gdeq0583t31", "PSR 1f|CDI 29 07|CCSET 02|TSSET 6e", 130, 492, 41},
        {"gdew075z08", "PSR 0f", 134.4, 17134, 25.4},
        {"gdew042z15", "PSR 0f", 37, 15772, 20.3},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = corner_of(rows[i].panel, "");
        play(m, "%s|PON", rows[i].set_up);
        assert_near(busy_ms(m) / rows[i].on_ms, 1, 0.025);
        play(m, "DRF");
        assert_near(busy_ms(m) / rows[i].refresh_ms, 1, 0.025);
        play(m, "POF");
        assert_near(busy_ms(m) / rows[i].off_ms, 1, 0.025);
        vp_close(m);
    }
}

TEST(a_uc8179_has_sixteen_frame_rates_and_vcend_drops_the_closing_frames)
{
    static const double hz[] = {5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 130, 150, 200};
    vp_machine *m = corner_of(UC8179, "");
    play(m, "PSR 3f|LUTWB 40 08 00 00 00 01|" UC_ON);
    for (unsigned code = 0; code < COUNT_OF(hz); code++) {
        play(m, "PLL %02x|DRF", code);
        assert_near(busy_ms(m), 85 + 10 * 1000 / hz[code], 0.01);
    }
    play(m, "cmd 52|data 0a|DRF");
    assert_near(busy_ms(m), 85 + 8 * 5, 0.01);
    vp_close(m);
}

TEST(red_mode_plays_ten_groups_or_those_that_kwopt_picks)
{
    static const struct {
        const char *set_up;
        unsigned frames;
    } rows[] = {
        {"PSR 3f", 7},
        {"PSR 2f", 10},
        {"PSR 2f|cmd 2b|data 01 80 03", 3},
        {"PSR 2f|cmd 2b|data 02 80 03|DTM2 00", 3},
        {"PSR 2f|cmd 2b|data 02 80 03|DTM2 01", 10},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = corner_of(UC8179, "");
        play(m, SMALL "%s|LUTWB", rows[i].set_up);
        for (int group = 0; group < 10; group++)
            play(m, "data 40 01 00 00 00 01");
        play(m, UC_ON "DRF");
        assert_near(busy_ms(m), 85 + (rows[i].frames + 2) * 20, 0.01);
        vp_close(m);
    }
}

static char ink_after_second_update(const char *panel, const char *cdi)
{
    vp_machine *m = corner_of(panel, "");
    play(m,
         "PSR 3f|" SMALL "CDI %s|" UC_FAST("20") PLANES("ff", "00") UC_ON UC_REFRESH
         "DTM2 ff|" UC_REFRESH,
         cdi);
    char ink = ink_at(m, 0, 0);
    vp_close(m);
    return ink;
}

TEST(only_n2ocp_copies_new_to_old_and_ddx_1_ignores_old)
{
    assert_int_equal(ink_after_second_update(UC8179, "31 07"), 'B');
    assert_int_equal(ink_after_second_update(UC8179, "39 07"), 'W');
    assert_int_equal(ink_after_second_update(UC8179, "33 07"), 'W');
    assert_int_equal(ink_after_second_update(UC8176, "d7"), 'W');

    vp_machine *m = corner_of(UC8176, "");
    play(m, "PSR 3f|" SMALL "CDI f7|" UC_FAST("20") PLANES("00", "0f") UC_UPDATE);
    assert_ink(m, 0, 0, 'B');
    vp_close(m);
}

TEST(a_forced_95_c_gives_four_greys_with_22h_the_lighter)
{
    vp_machine *m = corner_of("gdey075t7", "");
    /* (OLD, NEW) = 11, 01, 10 and 00: 21h to 24h. */
    play(m, "PSR 1f|" SMALL "CCSET 02|TSSET 5f|" PLANES("aa", "cc") UC_UPDATE);
    assert_ink(m, 0, 0, 'W');
    assert_near(vp_lightness(m, 1, 0), 49, 3);
    assert_near(vp_lightness(m, 2, 0), 36, 3);
    assert_ink(m, 3, 0, 'B');
    close_clean(m);
}

TEST(a_window_and_a_start_place_the_picture)
{
    static const char *const panels[] = {UC8176, UC8179};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        vp_machine *m = open_panel(panels[i]);
        play(m, "PSR 3f|TRES 01 20 01 10|cmd 65|data 00 10 00 04|" UC_FAST(
                    "20") "PTIN|PTL 01 00 01 07 01 01 01 01 01|" PLANES("ff", "7f") UC_UPDATE);
        assert_ink(m, 256 + 16, 257 + 4, 'B');
        assert_ink(m, 256 + 17, 257 + 4, 'W');
        assert_ink(m, 256 + 16, 257 + 3, 'W');
        vp_close(m);
    }
}

TEST(auto_powers_on_refreshes_powers_off_and_sleeps)
{
    vp_machine *m = corner_of(UC8179, "");
    play(m, "PSR 1f|" SMALL PLANES("ff", "00") "cmd 17|data a7|delay 5s|FLG");
    assert_ink(m, 0, 0, 'B');
    play(m, RESET);
    assert_int_equal(severity_of(m, "command-while-asleep"), VP_WARNING);
    assert_int_equal(severity_of(m, "left-powered"), SILENT);
    vp_close(m);
}

TEST(registers_and_otp_read_as_each_datasheet_says)
{
    static const char *const reads[][2] = {
        {UC8179, "FLG|read 1 = 13|REV|read 7 = 00 00 01 ff ff xx 0c|cmd 44|read 1 = 01"},
        {UC8179,
         "env vci 2.35V|cmd e4|data 01|LPD|wait|read 1 = 01|cmd e4|data 02|LPD|wait|read 1 = 00"},
        /* No dummy byte; the limits; the key at 0Ch; HRES / 8 at 16h. */
        {"gdeq0583t31",
         "ROTP|read 13 = a5 xx xx xx xx xx xx xx xx 50 5a 64 a5|read 9|read 3 = 51 01 e0"},
        {UC8176, "ROTP|read 2 = xx a5|TSR|read 2 = 19 00"},
        {UC8176, "PSR 1f|" PLANES("ff*15000", "ff*15000") UC_ON "DRF|TSC|read 1 = 19|wait|" UC_OFF},
    };
    for (size_t i = 0; i < COUNT_OF(reads); i++) {
        vp_machine *m = open_panel(reads[i][0]);
        play(m, SLOW_BUS "%s", reads[i][1]);
        close_clean(m);
    }
}

/* p. 47 to 51: bank 1, with reset values for 8 by 1 in KW mode, and one range of 100 Hz. */
TEST(a_uc8179_runs_from_the_bank_that_it_is_programmed_with)
{
    vp_machine *m = corner_of(UC8179, "otp: blank\n");
    play(
        m,
        "PGM|DTM1 ff*3072 a5 7f ff*10 a5 1c 17 17 17 17 00 39 07 22 01 00 01 00 00 00 00 03 00 "
        "00*42 "
        "b7 bf 3f 0d 00 1c 00*126 40 30 00 00 00 01 00*109|env vpp 7.75V|APG|wait|env vpp 0V|" RESET
            PLANES("ff", "0f") UC_ON "DRF");
    assert_near(busy_ms(m), 85 + 50 * 10 + 58, 0.01);
    assert_ink(m, 0, 0, 'B');
    assert_ink(m, 4, 0, 'W');
    play(m, UC_OFF);
    close_clean(m);
}

TEST(rules_fire_on_the_right_side_of_their_limits)
{
    static const rule_case cases[] = {
        {"no-waveform", VP_ERROR, SMALL PLANES("ff", "00"), "PSR 0f", "PSR 1f", UC_UPDATE},
        {"reserved-value", VP_WARNING, "", "VDCS 50", "VDCS 4f", ""},
        {"reserved-value", VP_ERROR, "PSR 1f|" SMALL PLANES("ff", "00"), "cmd 17|data a6",
         "cmd 17|data a5", "wait"},
        {"refresh-without-power", VP_WARNING, "PSR 3f|PWR 03 17 3f 3f|" SMALL PLANES("ff", "00"),
         "LUTWB c0 10 00 00 00 01", "LUTWB 40 10 00 00 00 01", UC_UPDATE},
        {"not-modelled", VP_WARNING, "", "cmd 15|data 10", "cmd 15|data 00", ""},
        {"parameter-count", VP_WARNING, "PSR 3f|" SMALL PLANES("ff", "00"),
         "LUTWB 40 10 00 00 00 01 00*36 40 10 00 00 00 01 00*12", "LUTWB 40 10 00 00 00 01 00*54",
         UC_UPDATE},
        {"command-while-busy", VP_WARNING, "PSR 1f|CDI 39 07|" SMALL PLANES("ff", "00") UC_ON "DRF",
         "delay 4140ms", "delay 4144ms", "POF|wait"},
    };
    write_text("corner.yaml", "base: " UC8179 "\nsize: 8x1\n");
    check_rule_cases("corner.yaml", cases, COUNT_OF(cases));
}

TEST(decode_gives_a_uc8179s_frames_although_they_start_later)
{
    vp_machine *m = corner_of(UC8179, "");
    assert_contains(decoded(m, "PSR 1f|" UC_ON UC_REFRESH), "200 frames at 50 Hz = 4 s");
    vp_close(m);
}

RUN_TESTS(T(busy_times_are_within_2_5_percent_of_hardware),
          T(modules_power_on_refresh_from_otp_and_power_off_as_real_ones_do),
          T(a_uc8179_has_sixteen_frame_rates_and_vcend_drops_the_closing_frames),
          T(red_mode_plays_ten_groups_or_those_that_kwopt_picks),
          T(only_n2ocp_copies_new_to_old_and_ddx_1_ignores_old),
          T(a_forced_95_c_gives_four_greys_with_22h_the_lighter),
          T(a_window_and_a_start_place_the_picture),
          T(auto_powers_on_refreshes_powers_off_and_sleeps),
          T(registers_and_otp_read_as_each_datasheet_says),
          T(a_uc8179_runs_from_the_bank_that_it_is_programmed_with),
          T(rules_fire_on_the_right_side_of_their_limits),
          T(decode_gives_a_uc8179s_frames_although_they_start_later))
