/* The picture comes from the waveform, not from RAM. All on the GDEW0154T8. */
#include "tests/support/support.h"

/* With F0h in the new plane, x = 0 is asked to be white and x = 4 black. */
enum { WANTS_WHITE = 0, WANTS_BLACK = 4 };

#define FULL_REFRESH(new) T8_OTP T8_PLANES("ff", new) UC_REFRESH "delay 1s|"
#define FAST_UPDATE(new) "cmd 13|data " new "*2888|" UC_REFRESH

static vp_machine *powered_t8(void)
{
    vp_machine *m = open_panel("gdew0154t8");
    play(m, T8_REG UC_FAST("20") T8_PLANES("ff", "f0") UC_ON);
    return m;
}

/* The black that one fast update reaches, after some change to the set-up. */
static double black_after(const char *change)
{
    vp_machine *m = powered_t8();
    play(m, "%s|" UC_REFRESH, change);
    double lightness = vp_lightness(m, WANTS_BLACK, 0);
    assert_ink(m, WANTS_WHITE, 0, 'W');
    vp_close(m);
    return lightness;
}

static double ghost(const vp_machine *m)
{
    return vp_lightness(m, WANTS_WHITE, 0) - vp_lightness(m, WANTS_BLACK, 0);
}

TEST(a_full_refresh_meets_the_optical_specification)
{
    vp_machine *m = powered_t8();
    play(m, FULL_REFRESH("f0") UC_OFF);
    assert_near(vp_lightness(m, WANTS_WHITE, 0), 65.7, 0.5);   /* 9-1: 35 % reflectance */
    assert_between(vp_lightness(m, WANTS_BLACK, 0), 20, 24.9); /* and a contrast of 8 or more */
    assert_true(vp_net_volt_seconds(m, WANTS_BLACK, 0) == 0);
    close_clean(m);
}

TEST(an_all_zero_lut_changes_nothing)
{
    vp_machine *m = powered_t8();
    play(m, FULL_REFRESH("f0"));
    double white = vp_lightness(m, WANTS_WHITE, 0);
    double black = vp_lightness(m, WANTS_BLACK, 0);
    play(m, T8_REG UC_LUTS("00*42", "00*42", "00*42", "00*42", "00*42") FAST_UPDATE("0f"));
    assert_true(vp_lightness(m, WANTS_WHITE, 0) == white);
    assert_true(vp_lightness(m, WANTS_BLACK, 0) == black);
    vp_close(m);
}

TEST(swapped_luts_give_a_negative)
{
    vp_machine *m = powered_t8();
    play(m, UC_LUTS("00*42", UC_PULSE("40", "40"), UC_PULSE("40", "40"), UC_PULSE("80", "40"),
                    UC_PULSE("80", "40")) UC_REFRESH);
    assert_ink(m, WANTS_WHITE, 0, 'B');
    assert_ink(m, WANTS_BLACK, 0, 'W');
    vp_close(m);
}

TEST(a_short_pulse_a_low_voltage_or_the_cold_gives_grey)
{
    assert_between(black_after(""), 23, 30);
    assert_between(black_after(UC_FAST("0c")), 38, 55);
    assert_between(black_after("cmd 01|data 03 00 05 05 03"), 38, 55);
    assert_between(black_after("env temperature 5C"), 38, 55);
}

TEST(vcom_drives_the_ink_as_much_as_the_source_does)
{
    vp_machine *m = powered_t8();
    play(m, UC_LUTS(UC_PULSE("80", "20"), "00*42", "00*42", "00*42", "00*42") UC_REFRESH);
    assert_true(vp_lightness(m, WANTS_WHITE, 0) == black_after(""));
    vp_close(m);
}

TEST(a_reset_in_mid_refresh_leaves_it_half_done)
{
    vp_machine *m = powered_t8();
    play(m, "cmd 12|delay 120ms");
    double midway = vp_lightness(m, WANTS_BLACK, 0);
    play(m, RESET "delay 10s");
    assert_between(midway, 38, 55);
    assert_true(vp_lightness(m, WANTS_BLACK, 0) == midway);
    assert_near(vp_net_volt_seconds(m, WANTS_BLACK, 0), 11 * 0.12, 0.001);
    vp_close(m);
}

TEST(a_change_of_temperature_acts_from_that_instant)
{
    vp_machine *m = powered_t8();
    play(m, "cmd 12|delay 120ms|env temperature -20C|wait");
    assert_between(vp_lightness(m, WANTS_BLACK, 0), black_after("") + 5,
                   black_after(UC_FAST("0c")));
    vp_close(m);
}

TEST(erased_text_leaves_a_ghost_that_a_full_refresh_clears)
{
    vp_machine *m = powered_t8();
    play(m, FULL_REFRESH("f0") T8_REG UC_FAST("20") FAST_UPDATE("ff"));
    assert_between(ghost(m), 0.5, 6);
    play(m,
         FULL_REFRESH("ff") T8_REG UC_FAST("20") FAST_UPDATE("f0") "delay 1s|" FAST_UPDATE("ff"));
    assert_between(ghost(m), 0.5, 6);
    play(m, FULL_REFRESH("ff"));
    assert_near(ghost(m), 0, 0.3);
    vp_close(m);
}

TEST(ghosts_build_up_over_many_fast_updates)
{
    vp_machine *m = powered_t8();
    double before = 0;
    for (int dozen = 0; dozen < 3; dozen++) {
        for (int i = 0; i < 6; i++)
            play(m, FAST_UPDATE("f0") "delay 1s|" FAST_UPDATE("ff") "delay 1s");
        assert_between(ghost(m), before + 0.5, 12);
        before = ghost(m);
    }
    assert_near(vp_net_volt_seconds(m, WANTS_BLACK, 0), 0, 0.001); /* each round trip cancels */
    play(m, FULL_REFRESH("ff"));
    assert_near(ghost(m), 0, 0.3);
    vp_close(m);
}

TEST(volt_seconds_build_up_where_the_drive_is_one_way)
{
    vp_machine *m = powered_t8();
    for (int i = 0; i < 10; i++)
        play(m, T8_PLANES("ff", "f0") UC_REFRESH);
    assert_near(vp_net_volt_seconds(m, WANTS_BLACK, 0), 10 * 11 * 0.32, 0.01);
    assert_true(vp_net_volt_seconds(m, WANTS_WHITE, 0) == 0);
    vp_close(m);
}

RUN_TESTS(T(a_full_refresh_meets_the_optical_specification), T(an_all_zero_lut_changes_nothing),
          T(swapped_luts_give_a_negative), T(a_short_pulse_a_low_voltage_or_the_cold_gives_grey),
          T(vcom_drives_the_ink_as_much_as_the_source_does),
          T(a_reset_in_mid_refresh_leaves_it_half_done),
          T(a_change_of_temperature_acts_from_that_instant),
          T(erased_text_leaves_a_ghost_that_a_full_refresh_clears),
          T(ghosts_build_up_over_many_fast_updates),
          T(volt_seconds_build_up_where_the_drive_is_one_way))
