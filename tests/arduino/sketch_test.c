/* Sketches built against vpanel-arduino, as a user runs them. */
#include <stdio.h>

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
    assert_int_equal(shell(PROBE("sleep")), 0);
    assert_contains(err, "after an hour");
    assert_int_equal(shell(PROBE("again")), 0);
    assert_contains(err, "after 10 minutes");
    assert_int_equal(shell(PROBE("again") " --for 300s | grep -c refresh"), 0);
    assert_string_equal(out, "2\n");
    assert_int_equal(shell(PROBE("exit") " --png exit.png"), 1);
    assert_int_equal(shell("test -s exit.png"), 0);
}

TEST(serial_and_string_make_arduinos_text)
{
    assert_int_equal(shell(PROBE("text")), 0);
    assert_contains(out, " ms\r\n[one 2!]4-1ne\r\nFF7-1.26 50 ff\n");
}

TEST(wrong_pins_are_bad_input)
{
    static const char *const cases[][2] = {
        {SQUARE, "--pins is needed"},
        {SQUARE "--pins dc=PB1", "a pin is a number"},
        {SQUARE "--pins dc=255", "a pin is a number"},
        {SQUARE "--pins dc=1:2", "too many pins"},
        {SQUARE "--pins dc=9,cs=9", "pin 9 is both cs and dc"},
        {SQUARE "--pins cs=10,dc=5,rst=8,busy=7", "never drove dc, pin 5"},
        {SQUARE "--pins cs=10,dc=9,rst=8,busy=6", "last read pin 7"},
        {PROBE("bit-bang"), "sent the panel nothing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(shell(cases[i][0]), 2);
        assert_contains(err, cases[i][1]);
    }
}

RUN_TESTS(T(the_example_draws_its_square_and_its_trace_replays),
          T(bit_banging_and_mode_3_draw_it_too), T(faults_of_the_sketch_fail),
          T(a_busy_that_never_clears_ends_the_run), T(every_kind_of_sketch_ends),
          T(serial_and_string_make_arduinos_text), T(wrong_pins_are_bad_input))
