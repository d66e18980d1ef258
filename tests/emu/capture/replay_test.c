/* Untidy captures: what they prove is reported, and what they cannot is not. */
#include <jansson.h>
#include <stdio.h>
#include <string.h>

#include "tests/support/analyser.h"

#define T8 "gdew0154t8"
#define POWER_UP "r0 s0 b0 +100 s1 +1000 r1 +900 b1 +200 "
#define PULSE "+10 r0 b0 +1000 r1 +1000 b1 "
#define SET_UP "c00 d1f c61 d98 d00 d98 "
#define PLANES "c10 dff*2888 c13 d0f*2 dff*2886 "
/* The model takes 56 ms and 6 s. */
#define ON "c04 b0 +56000 b1 "
#define REFRESH(samples) "c12 b0 +" samples " b1 "
#define OFF "c02 b0 +21000 b1 +600000 "

static const char *const all[LINES] = {"SCK", "MOSI", "CS", "DC", "RST", "BUSY"};

static vp_machine *replayed(const char *script, const char *panel, const char *map)
{
    vp_error error;
    write_vcd("capture", record(script), "1 us", all);
    vp_machine *m = replay_file("capture", panel, map, &error);
    if (m == NULL)
        fail_msg("%s", error.message);
    vp_finish(m);
    return m;
}

static void assert_draws_cleanly(const char *script, const char *map)
{
    vp_machine *m = replayed(script, T8, map);
    assert_ink(m, 0, 0, 'B');
    assert_ink(m, 4, 0, 'W');
    assert_ink(m, 0, 9, 'W');
    close_clean(m);
}

static int verdict(const char *script, const char *map, const char *rule)
{
    vp_machine *m = replayed(script, T8, map);
    int found = severity_of(m, rule);
    vp_close(m);
    return found;
}

TEST(correct_firmware_is_not_blamed_for_what_the_capture_lacks)
{
    static const char *const rows[][2] = {
        {POWER_UP SET_UP PLANES "o12 o00 " ON REFRESH("6001000") OFF},
        {POWER_UP SET_UP PLANES ON REFRESH("3000000") OFF}, /* a quicker chip */
        {POWER_UP SET_UP PLANES ON REFRESH("5000000") OFF,
         "busy=none"}, /* a little quicker, unseen */
        {PULSE SET_UP "c13 d0f*2 dff*2886 " ON REFRESH("6001000") OFF},      /* RAM from before */
        {"+9 c13 d0f*2 dff*2886 " REFRESH("6001000") OFF},                   /* after the set-up */
        {"s0 +1 k3 +2 s1 dff*9 c13 d0f*2 dff*2886 " REFRESH("6001000") OFF}, /* inside a word */
        {"s0 +1 k11 c13 d0f*2 dff*2886 " REFRESH("6001000") OFF, "cs=none"},
        {PULSE "c07 da5 b0 +99 " PULSE SET_UP PLANES ON REFRESH("6001000") OFF, "rst=none"},
        {POWER_UP SET_UP PLANES ON "c12 b0 +9000"}, /* it ends in the refresh */
        {POWER_UP SET_UP PLANES ON REFRESH("6001000") OFF
         "s0 r0 +1 r1 +1 r0 +1 r1 +1 r0 +1 r1 +1 r0 +1 r1 +1 r0"},
        /* The supply sinks, at the end or for a while. */
        {POWER_UP SET_UP PLANES ON REFRESH("6001000") OFF "s0 r0 +2 r1 +1 r0 b0 +900"},
        {POWER_UP "s0 r0 +2 r1 +1 r0 +9000 " POWER_UP SET_UP PLANES ON REFRESH("6001000") OFF},
        {POWER_UP SET_UP PLANES ON REFRESH("6001000") OFF
         "s0 k1 r0 s1 +1 r1 +1 s0 k2 s1 +1 s0 r0 +900"},
        {"b0 " SET_UP PLANES "c04 +60000 c12 +6100000 c02 +600000"}, /* BUSY is stuck */
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_draws_cleanly(rows[i][0], rows[i][1]);
}

TEST(faults_that_the_capture_proves_are_reported)
{
    assert_int_equal(verdict(POWER_UP SET_UP PLANES "c12 +9000", NULL, "refresh-without-power"),
                     VP_ERROR);
    assert_int_equal(verdict("+9 " SET_UP PLANES "c12", "rst=none", "refresh-without-power"),
                     VP_ERROR);
    assert_int_equal(
        verdict(POWER_UP SET_UP ON REFRESH("6001000"), NULL, "uninitialised-ram") > SILENT, true);
    assert_int_equal(verdict(PULSE SET_UP ON REFRESH("6001000"), NULL, "uninitialised-ram"),
                     SILENT);
    assert_int_equal(
        verdict(POWER_UP SET_UP ON "c12 b0 +900 c13 +9 b1", NULL, "command-while-busy"), VP_ERROR);
    assert_int_equal(verdict(POWER_UP SET_UP ON "c12 +900 c13", "busy=none", "command-while-busy"),
                     VP_ERROR);
    assert_int_equal(
        verdict(POWER_UP SET_UP ON "c12 b0 +7000000 c13 b1", NULL, "command-while-busy"), VP_ERROR);
    assert_int_equal(verdict(POWER_UP "c04 +900 " SET_UP, NULL, "read-mismatch"), VP_WARNING);
    assert_int_equal(verdict(POWER_UP ON "+600000", NULL, "left-powered"), VP_WARNING);
    assert_int_equal(verdict(POWER_UP ON "+400000", NULL, "left-powered"), VP_NOTE);
    assert_int_equal(verdict(POWER_UP "r0 +20 r1 +2000 c00", NULL, "reset-too-short"), VP_WARNING);
    assert_int_equal(verdict(POWER_UP "r0 +49 r1 +2000 c00", NULL, "reset-too-short"), SILENT);
    assert_int_equal(verdict(POWER_UP "c00 +2 s0 k3 +2 s1", NULL, "incomplete-word"), VP_WARNING);
}

/* A bit is four ticks, and the closest instants two apart. The least cycle is 100 ns. */
TEST(a_timing_fault_needs_more_than_a_sample_of_proof)
{
    static const struct {
        const char *tick;
        int verdict;
    } rows[] = {{"20 ns", SILENT}, {"10 ns", VP_WARNING}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        write_vcd("capture", record("+9 c00 d1f"), rows[i].tick, all);
        vp_machine *m = replay_file("capture", T8, NULL, NULL);
        assert_non_null(m);
        assert_int_equal(severity_of(m, "bus-timing"), rows[i].verdict);
        vp_close(m);
    }
}

static json_int_t number_at(const json_t *report, const char *list, size_t index, const char *key)
{
    return json_integer_value(
        json_object_get(json_array_get(json_object_get(report, list), index), key));
}

TEST(the_report_sets_the_real_chip_beside_the_model)
{
    vp_machine *m = replayed(POWER_UP "c04 b0 +40000 b1 c40 +2000 d17 " OFF, T8, NULL);
    assert_true(vp_write_report(m, "report", NULL));
    json_t *report = json_load_file("report", 0, NULL);
    assert_near((double)number_at(report, "busy", 1, "captured_ns"), 40e6, 1e4);
    assert_near((double)number_at(report, "busy", 1, "modelled_ns"), 56e6, 1e4);
    assert_int_equal(number_at(report, "reads", 0, "captured"), 23);
    assert_int_equal(number_at(report, "reads", 0, "modelled"), 25);
    assert_string_equal(
        json_string_value(json_object_get(json_object_get(report, "capture"), "map")),
        "clk=SCK,mosi=MOSI,cs=CS,dc=DC,rst=RST,busy=BUSY");
    assert_int_equal(severity_of(m, "read-mismatch"), VP_NOTE);
    json_decref(report);
    close_clean(m);
}

TEST(without_a_panel_the_modules_that_fit_are_named)
{
    vp_error error;
    write_vcd("capture", record(POWER_UP "c00 d1f c61 d68 d00 dd4 c10 dff*2756 c04 c12"), "1us",
              all);
    assert_null(replay_file("capture", NULL, NULL, &error));
    assert_contains(error.message, "pass --panel\n  Its commands and size fit gdew0213i5f");
    assert_null(replay_file("capture", T8, "dc=none", &error));
    assert_contains(error.message, "there is no D/C channel");
}

/* Writes on an 8-bit 8080 bus, with RS at the level of each letter: 'c'ommand or 'd'ata. */
static int verdict_on_tft(const char *transfers, const char *rule)
{
    FILE *out = fopen("table", "w");
    assert_non_null(out);
    fputs("Time [us],WR,RS,CS,DB0,DB1,DB2,DB3,DB4,DB5,DB6,DB7\n", out);
    for (size_t i = 0; i < 3 * strlen(transfers); i++)
        fprintf(out, "%zu,%d,%d,%d,0,1,0,0,0,1,0,0\n", i, i % 3 != 1, transfers[i / 3] == 'd',
                i % 3 == 0);
    fclose(out);
    vp_machine *m = replay_file("table", TFT, NULL, NULL);
    assert_non_null(m);
    int found = severity_of(m, rule);
    vp_close(m);
    return found;
}

TEST(the_gap_before_the_first_select_is_not_judged)
{
    write_vcd("capture", record("s0 +100 k1 +100 s1"), "10 ns", all);
    vp_machine *m = replay_file("capture", T8, NULL, NULL);
    assert_non_null(m);
    assert_int_equal(severity_of(m, "bus-timing"), SILENT);
    vp_close(m);
}

TEST(the_end_excuses_only_bytes_that_may_yet_come)
{
    assert_int_equal(verdict(PULSE "c61 d98", NULL, "parameter-count"), VP_NOTE);
    assert_int_equal(verdict(PULSE "c61 d98*900", NULL, "parameter-count"), VP_ERROR);
    assert_null(strstr(remarks_of("capture", T8), "D/C never moves"));
    assert_int_equal(verdict(PULSE "d00 d1f d04", NULL, "parameter-count"), VP_WARNING);
    assert_contains(remarks_of("capture", T8), "D/C never moves, so every word is taken as data");
}

TEST(a_busy_that_hangs_is_a_warning)
{
    assert_int_equal(verdict(POWER_UP "c04 b0 +3000000", NULL, "read-mismatch"), VP_WARNING);
    assert_int_equal(verdict(POWER_UP "c04 b0 +3000000 " PULSE, NULL, "read-mismatch"), VP_WARNING);
    assert_true(verdict(POWER_UP "c04 b0 +1000000", NULL, "read-mismatch") < VP_WARNING);
    assert_true(verdict(POWER_UP ON "+900 b0 +9000000", NULL, "read-mismatch") < VP_WARNING);
}

TEST(a_spike_on_busy_does_not_end_a_refresh)
{
    static const char script[] =
        POWER_UP SET_UP PLANES ON "c12 b0 +1000 b1 +1 b0 +1000 c13 +6000000 b1";
    assert_int_equal(verdict(script, NULL, "command-while-busy"), VP_ERROR);
    assert_int_equal(verdict(script, NULL, "read-mismatch"), SILENT);
}

TEST(only_the_first_word_may_have_begun_before_the_capture)
{
    assert_int_equal(verdict_on_tft("dddccdd", "incomplete-word"), SILENT);
    assert_int_equal(verdict_on_tft("dddccdcc", "incomplete-word"), VP_WARNING);
}

TEST(nine_bit_words_beside_an_idle_dc_are_3_wire)
{
    write_vcd("capture", record("+9 s0 k9 s1 +9 s0 k18 s1"), "1 us", all);
    assert_contains(remarks_of("capture", T8), "bus spi3");
    write_vcd("capture", record("s0 +9 k9 s1"), "1 us", all);
    assert_contains(remarks_of("capture", T8), "bus spi4");
}

TEST(broken_words_at_few_samples_a_clock_are_remarked_on_without_a_rate)
{
    write_vcd("capture", record("+9 c00 +9 s0 k5 s1 +9 s0 k7 s1"), "1 us", all);
    assert_contains(remarks_of("capture", T8), "there seem to be under 4 samples to a clock");
    write_vcd("capture", record("+9 c00 d1f"), "1 us", all);
    assert_null(strstr(remarks_of("capture", T8), "samples to a clock"));
}

TEST(data_with_no_index_is_blamed_at_its_own_place)
{
    write_text("table", "Time [us],WR,RS,RST,DB0,DB1,DB2,DB3,DB4,DB5,DB6,DB7\n"
                        "0,1,1,0,1,0,0,0,0,0,0,0\n9000,1,1,1,1,0,0,0,0,0,0,0\n"
                        "90000,0,1,1,1,0,0,0,0,0,0,0\n90001,1,1,1,1,0,0,0,0,0,0,0\n"
                        "90002,0,1,1,1,0,0,0,0,0,0,0\n90003,1,1,1,1,0,0,0,0,0,0,0\n");
    vp_machine *m = replay_file("table", TFT, NULL, NULL);
    assert_non_null(m);
    vp_finish(m);
    const vp_diagnostic *first = vp_diagnostic_at(m, 0);
    assert_non_null(first);
    assert_string_equal(first->rule, "unknown-command");
    assert_int_equal(first->line, 7);
    vp_close(m);
}

TEST(bursts_of_chatter_share_one_remark)
{
    vp_close(replayed(POWER_UP "c02 s0 r0 +1 r1 +1 r0 +900 r1 +1 r0 +1 r1 +1 r0 +900", T8, NULL));
    assert_contains(remarks_of("capture", T8), "reset chatters 2 times");
}

RUN_TESTS(T(correct_firmware_is_not_blamed_for_what_the_capture_lacks),
          T(faults_that_the_capture_proves_are_reported),
          T(a_timing_fault_needs_more_than_a_sample_of_proof),
          T(the_report_sets_the_real_chip_beside_the_model),
          T(without_a_panel_the_modules_that_fit_are_named),
          T(the_gap_before_the_first_select_is_not_judged),
          T(the_end_excuses_only_bytes_that_may_yet_come), T(a_busy_that_hangs_is_a_warning),
          T(a_spike_on_busy_does_not_end_a_refresh),
          T(only_the_first_word_may_have_begun_before_the_capture),
          T(nine_bit_words_beside_an_idle_dc_are_3_wire),
          T(broken_words_at_few_samples_a_clock_are_remarked_on_without_a_rate),
          T(data_with_no_index_is_blamed_at_its_own_place), T(bursts_of_chatter_share_one_remark))
