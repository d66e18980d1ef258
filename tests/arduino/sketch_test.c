/* Sketches built against vpanel-arduino, as a user runs them. */
#include <stdio.h>
#include <string.h>

#include "tests/support/shell.h"

#define BUILT "\"${VPANEL%/*}\""
#define SQUARE BUILT "/scenarios/arduino/square --panel gdew0154t8 "
#define PINS "--pins cs=10,dc=9,rst=8,busy=7"
#define PROBE(name) "PROBE=" name " " BUILT "/tests/arduino/probe --panel gdew0154t8 " PINS

static void assert_square(const char *words)
{
    char line[512];
    snprintf(line, sizeof line, "%s --strict --png a.png --record a.vpt", words);
    assert_int_equal(shell(line), 0);
    assert_int_equal(shell("vpanel replay a.vpt --strict --png b.png && cmp a.png b.png"), 0);
    vp_trace *trace = vp_trace_open("a.vpt", NULL);
    vp_machine *m = open_panel("gdew0154t8");
    assert_true(vp_trace_start(trace, m, NULL));
    while (vp_trace_step(trace, m, NULL) > VP_STEP_END)
        continue;
    assert_ink(m, 40, 40, 'B');
    assert_ink(m, 111, 111, 'B');
    assert_ink(m, 39, 40, 'W');
    assert_ink(m, 111, 112, 'W');
    vp_trace_close(trace);
    close_clean(m);
}

TEST(the_example_draws_its_square_and_its_trace_replays)
{
    assert_square(SQUARE PINS);
}

TEST(bit_banging_and_mode_3_draw_it_too)
{
    assert_square(PROBE("bit-bang") ",mosi=A0,sck=A1");
    assert_square(PROBE("mode-3"));
}

TEST(pins_keep_arduinos_rules)
{
    assert_square(PROBE("low-cs"));  /* an output starts low */
    assert_square(PROBE("pull-up")); /* writing HIGH to an input pulls it up */
}

TEST(the_constructor_of_a_global_can_draw)
{
    assert_square(PROBE("global"));
}

TEST(an_8080_bus_is_written_and_read_within_the_chips_timing)
{
    assert_int_equal(shell("PROBE=tft " BUILT "/tests/arduino/probe --panel " TFT " --strict "
                           "--allow power-sequence " /* the display stays off */
                           "--pins rd=A0,wr=A1,dc=A2,db=20:21:22:23:24:25:26:27"),
                     0);
    assert_contains(out, "5408\r\n1234\r\n");
}

TEST(the_number_of_data_pins_selects_the_bus)
{
    shell("PROBE=tft " BUILT "/tests/arduino/probe --panel " TFT " --record - "
          "--pins rd=A0,wr=A1,dc=A2,db=20:21:22:23:24:25:26:27:28:29:30:31:32:33:34:35");
    assert_contains(out, "bus i80-16 ");
}

TEST(the_window_shows_the_run_and_changes_nothing)
{
    assert_int_equal(shell(SQUARE PINS " --for 200ms --png plain.png"), 0);
    assert_int_equal(shell_with_screen(SQUARE PINS
                                       " --for 200ms --png shown.png --window & "
                                       "title 'square: .*ended'; focus; key q; wait $!"),
                     0);
    assert_int_equal(shell("cmp plain.png shown.png"), 0);
}

TEST(faults_of_the_sketch_fail)
{
    assert_int_equal(shell(PROBE("no-wait")), 1);
    assert_contains(err, "command-while-busy");
    assert_int_equal(shell(PROBE("too-fast") " --strict"), 1);
    assert_contains(err, "bus-timing");
}

TEST(a_busy_that_never_clears_ends_the_run)
{
    assert_int_equal(shell(PROBE("stuck")), 1);
    assert_contains(err, "wait-timeout");
}

TEST(every_kind_of_sketch_ends)
{
    assert_int_equal(shell(PROBE("spin")), 0);
    assert_contains(err, "while (1);");
    assert_int_equal(shell(PROBE("spin-in-libc") " --html spin.html && test -s spin.html"), 0);
    assert_int_equal(shell(PROBE("sleep")), 0);
    assert_contains(err, "after an hour");
    assert_int_equal(shell(PROBE("late")), 0);
    assert_null(strstr(err, "stopped"));
    assert_int_equal(shell(PROBE("again")), 0);
    assert_contains(err, "after 10 minutes");
    assert_int_equal(shell(PROBE("again") " --for 300s | grep -c refresh"), 0);
    assert_string_equal(out, "2\n");
    assert_int_equal(shell(PROBE("exit") " --png exit.png"), 1);
    assert_int_equal(shell("test -s exit.png"), 0);
}

/* The lines are what the sketch prints on an ATmega328P with Arduino's own core, 1.8.7. */
TEST(text_and_numbers_are_as_on_a_board)
{
    assert_int_equal(
        shell("c++ $VPANEL_CFLAGS -std=gnu++11 -O0 -Wall -Wextra -Werror -include Arduino.h "
              "-x c++ \"$PROJECT\"/tests/arduino/text.ino -o text $(PKG_CONFIG_PATH=" BUILT
              "/lib/pkgconfig pkg-config --cflags --libs vpanel-arduino)"),
        0);
    shell("./text --panel gdew0154t8 " PINS);
    assert_contains(out, "3-1.26|ovf|inf|nan| 3|0.3  |FFA7|-12|ff|260|258|7|50|152\r\n"
                         "[one 2!]4-1ne|3|1|2!|aaawd?312152\r\n"
                         "-12|-3|1.50|1|2|ab|cdef|rest|3|second|65534\r\n");
}

TEST(wrong_pins_are_bad_input)
{
    static const char *const cases[][2] = {
        {SQUARE, "--pins is needed"},
        {SQUARE "--pins dc=PB1", "a pin is a number"},
        {SQUARE "--pins dc=255", "a pin is a number"},
        {SQUARE "--pins dc=1:2", "too many pins"},
        {SQUARE "--pins dc=9,cs=9", "pin 9 is both cs and dc"},
        {SQUARE "--panel " TFT " " PINS, "no command reached the panel"},
        {SQUARE "--panel " TFT " --pins db=1:2:3", "8, 9, 16 or 18 lines"},
        {PROBE("bit-bang"), "sent the panel nothing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(shell(cases[i][0]), 2);
        assert_contains(err, cases[i][1]);
    }
}

TEST(wrong_wiring_is_the_one_error_and_names_the_pins_that_fit)
{
    static const char *const cases[][2] = {
        {"cs=10,dc=8,rst=9,busy=7", "dc and rst are swapped"},
        {"cs=9,dc=10,rst=8,busy=7", "cs and dc are swapped"},
        {"cs=8,dc=9,rst=10,busy=7", "cs and rst are swapped"},
        {"cs=10,dc=9,rst=7,busy=8", "rst and busy are swapped"},
        {"cs=10,dc=5,rst=8,busy=7", "drives pin 9 as dc, which --pins has on pin 5"},
        {"cs=1,dc=9,rst=8,busy=7 --for 10s", "drives pin 10 as cs"},
        {"cs=10,dc=9,rst=8,busy=6", "polls pin 7 as busy, which --pins has on pin 6"},
        {"cs=10,dc=9,rst=8 --for 10s", "polls pin 7 as busy, which --pins leaves unwired"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char line[256];
        snprintf(line, sizeof line, "%s--pins %s", SQUARE, cases[i][0]);
        assert_int_equal(shell(line), 1);
        assert_contains(err, cases[i][1]);
        assert_contains(err, "fits " PINS " [wiring]");
        assert_contains(err, "1 error, no warnings");
    }
    assert_int_equal(shell(PROBE("bit-bang") ",mosi=A1,sck=A0 --for 20s"), 1);
    assert_contains(err, "sck and mosi are swapped");
}

TEST(a_reset_on_another_pin_is_a_warning_and_one_left_out_is_no_fault)
{
    assert_int_equal(shell(SQUARE "--pins cs=10,dc=9,rst=4,busy=7"), 0);
    assert_contains(err, "warning: the firmware drives pin 8 as rst");
    assert_int_equal(shell(SQUARE "--pins cs=10,dc=9,busy=7 --strict"), 0);
}

TEST(the_end_of_the_time_is_no_fault_of_the_sketch)
{
    assert_int_equal(shell(SQUARE PINS " --for 1s --strict"), 0); /* in mid-refresh */
    assert_int_equal(shell(SQUARE PINS " --for 75ms --strict"), 0);
}

RUN_TESTS(T(the_example_draws_its_square_and_its_trace_replays),
          T(bit_banging_and_mode_3_draw_it_too), T(pins_keep_arduinos_rules),
          T(the_constructor_of_a_global_can_draw),
          T(an_8080_bus_is_written_and_read_within_the_chips_timing),
          T(the_number_of_data_pins_selects_the_bus),
          T(the_window_shows_the_run_and_changes_nothing), T(faults_of_the_sketch_fail),
          T(a_busy_that_never_clears_ends_the_run), T(every_kind_of_sketch_ends),
          T(text_and_numbers_are_as_on_a_board), T(wrong_pins_are_bad_input),
          T(wrong_wiring_is_the_one_error_and_names_the_pins_that_fit),
          T(a_reset_on_another_pin_is_a_warning_and_one_left_out_is_no_fault),
          T(the_end_of_the_time_is_no_fault_of_the_sketch))
