/* Time, arithmetic, colour, OTP cells, the waveform player and the diagnostic log. */
#include <math.h>
#include <stdlib.h>

#include "core/colour.h"
#include "core/detmath.h"
#include "core/diag.h"
#include "core/epaper/otp.h"
#include "core/epaper/waveform.h"
#include "core/text.h"
#include "tests/support/support.h"

TEST(periods_do_not_drift)
{
    period third = {.cycles = 1, .hz = 3};
    assert_int_equal(period_ns(third, 1), 333333333);
    assert_int_equal(period_ns(third, 3000000000), 1000000000 * NS_PER_S);
}

TEST(exp_and_log_agree_with_the_c_library)
{
    for (int i = -4000; i <= 400; i++) {
        double x = i / 37.0;
        assert_near(det_exp(x) / exp(x), 1, 1e-13);
        assert_near(det_log(exp(x)), x, 1e-12);
    }
    assert_true(det_exp(0) == 1);
    assert_true(det_exp(-1e300) == 0);
}

TEST(lab_becomes_srgb)
{
    static const struct {
        lab colour;
        uint8_t rgb[3];
    } known[] = {
        {{0, 0, 0}, {0, 0, 0}},
        {{50, 0, 0}, {119, 119, 119}},
        {{100, 0, 0}, {255, 255, 255}},
        {{53.2408, 80.0925, 67.2032}, {255, 0, 0}},
    };
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        uint8_t rgb[3];
        colour_lab_to_srgb(known[i].colour, rgb);
        assert_memory_equal(rgb, known[i].rgb, 3);
    }
}

TEST(quantities_read_naturally)
{
    assert_string_equal(milli_text(-50, "V").text, "-0.05 V");
    assert_string_equal(duration_text(999).text, "999 ns");
    assert_string_equal(duration_text(1540100000).text, "1.54 s");
    assert_string_equal(rate_text(6666666).text, "6.667 MHz");
}

TEST(otp_cells_burn_one_way)
{
    static otp memory;
    otp_make_blank(&memory, 0x00);
    assert_int_equal(otp_burn(&memory, 0, (const uint8_t[]){0x0f}, 1), 0);
    assert_int_equal(otp_burn(&memory, 0, (const uint8_t[]){0x11}, 1), 1);
    assert_int_equal(memory.cells[0], 0x1f);
    otp_make_blank(&memory, 0xff);
    assert_int_equal(otp_burn(&memory, 5, (const uint8_t[]){0xf0, 0x0f}, 2), 0);
    assert_int_equal(otp_burn(&memory, 5, (const uint8_t[]){0x3c, 0xff}, 2), 1);
    assert_int_equal(memory.cells[5], 0x30);
    assert_int_equal(memory.cells[6], 0x0f);
    assert_true(otp_is_blank(&memory, 0, 5));
    assert_false(otp_is_blank(&memory, 0, 6));
}

TEST(the_field_is_source_minus_vcom_each_on_its_own_counters)
{
    waveform wave = {.driven_rows = BIT(0), .segments = {{12, {1, 1000}}}};
    wave.rows[0].groups[1] = (wave_group){{5000, -5000}, {1, 2}, 2};
    wave.vcom.groups[0] = (wave_group){{0, -1000, WAVE_FLOATING, 700}, {2, 2, 3, 2}, 1};
    static const int32_t field_and_end_ms[][2] = {
        {5000, 1}, {-5000, 2}, {-4000, 3}, {6000, 4}, {0, 7}, {-700, 9}, {0, 12},
    };
    wave_player player = wave_play(&wave, 0);
    wave_span span;
    for (size_t i = 0; i < COUNT_OF(field_and_end_ms); i++) {
        assert_true(wave_next(&player, &span));
        assert_int_equal(span.field_mv, field_and_end_ms[i][0]);
        assert_int_equal(span.end_ns, (uint64_t)field_and_end_ms[i][1] * NS_PER_MS);
    }
    assert_false(wave_next(&player, &span));
}

/* SSD1680 datasheet 6.6: ((A B) x (SRAB + 1), (C D) x (SRCD + 1)) x (RP + 1), at the group's rate.
 */
TEST(pairs_of_phases_repeat_within_a_group_at_its_own_rate)
{
    static const int32_t field_and_end_ms[][2] = {
        {1, 10},  {2, 30},  {1, 40},  {2, 60},  {3, 90},  {1, 100},
        {2, 120}, {1, 130}, {2, 150}, {3, 180}, {4, 380},
    };
    waveform wave = {.driven_rows = BIT(0)};
    wave_lut *lut = &wave.rows[0];
    lut->groups[0] = (wave_group){{1, 2, 3, 9}, {1, 2, 1, 0}, 2, {1, 2}};
    lut->groups[WAVE_GROUPS - 1] = (wave_group){{4}, {5}, 1};
    for (size_t i = 0; i < WAVE_GROUPS; i++)
        wave_add_frames(&wave, wave_group_frames(&lut->groups[i]), (period){1, i == 0 ? 100 : 25});
    assert_int_equal(wave_frames(&wave), 23);
    wave_player player = wave_play(&wave, 0);
    wave_span span;
    for (size_t i = 0; i < COUNT_OF(field_and_end_ms); i++) {
        assert_true(wave_next(&player, &span));
        assert_int_equal(span.field_mv, field_and_end_ms[i][0]);
        assert_int_equal(span.end_ns, (uint64_t)field_and_end_ms[i][1] * NS_PER_MS);
        assert_int_equal(wave_lut_at(lut, wave_frame_at(&wave, span.start_ns)).mv, span.field_mv);
        assert_int_equal(wave_lut_at(lut, wave_frame_at(&wave, span.end_ns - 1)).frames_left, 1);
    }
    assert_false(wave_next(&player, &span));
}

TEST(the_log_folds_repeats_and_never_loses_an_error)
{
    static diag_log log;
    origin nowhere = {0};
    finding found = {RULE_UNKNOWN_COMMAND, WARNING, "fix", &nowhere, 10};
    for (int round = 0; round < 2; round++)
        for (found.subject = 0; found.subject < 1000; found.subject++)
            diag_report(&log, &found, "subject %u", found.subject);
    found = (finding){RULE_UNKNOWN_COMMAND, ERROR, "fix", &nowhere, 5};
    diag_report(&log, &found, "late but early");

    uint64_t total = 0;
    for (size_t i = 0; i < log.count; i++)
        total += log.entries[i].count;
    assert_int_equal(total, 2001);
    assert_string_equal(log.entries[0].message, "late but early");
    assert_string_equal(log.entries[1].message, "subject 0");
    assert_int_equal(log.entries[1].count, 2);
}

RUN_TESTS(T(periods_do_not_drift), T(exp_and_log_agree_with_the_c_library), T(lab_becomes_srgb),
          T(quantities_read_naturally), T(otp_cells_burn_one_way),
          T(the_field_is_source_minus_vcom_each_on_its_own_counters),
          T(pairs_of_phases_repeat_within_a_group_at_its_own_rate),
          T(the_log_folds_repeats_and_never_loses_an_error))
