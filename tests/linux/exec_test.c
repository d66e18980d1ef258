/* `vpanel exec`, with the examples and Debian's own SPI and GPIO libraries. */
#include "tests/support/shell.h"

#define PANEL "vpanel exec --panel gdew0154t8 "
#define EXEC PANEL "--pins dc=25,rst=17,busy=24 "
#define PYTHON " -- /usr/bin/python3 "
#define STRIPES "\"$PROJECT\"/scenarios/linux/stripes.py"
#define STRIPES_IN_C " -- \"${VPANEL%/*}\"/scenarios/linux/stripes"
#define CALLS PYTHON "\"$PROJECT\"/tests/linux/calls.py "

static void expect(const char *words, int status, const char *message)
{
    if (shell(words) != status)
        fail_msg("%s: %s%s", words, out, err);
    assert_contains(err, message);
}

TEST(the_examples_draw_stripes_and_their_trace_replays)
{
    expect(EXEC "--strict --png py.png --record py.vpt --state py.state" PYTHON STRIPES, 0, "");
    expect(EXEC "--strict --png c.png" STRIPES_IN_C " && cmp c.png py.png", 0, "");
    expect("vpanel replay py.vpt --strict --png again.png && cmp again.png py.png", 0, "");
    vp_machine *m = open_panel("gdew0154t8");
    vp_state *saved = vp_state_read("py.state", NULL);
    assert_true(saved != NULL && vp_state_restore(m, saved, NULL));
    for (uint32_t x = 0; x < 152; x++)
        assert_ink(m, x, x, x % 8 < 4 ? 'W' : 'B');
    vp_state_free(saved);
    vp_close(m);
}

TEST(without_its_wait_the_example_fails)
{
    expect("sed '/^wait()/d' " STRIPES " >hasty.py; " EXEC PYTHON "hasty.py 2>&1", 1, "");
    assert_contains(out, "command-while-busy");
}

TEST(a_busy_that_never_clears_ends_a_poll_and_a_wait_for_its_edge)
{
    vp_machine *m = open_panel("gdew0154t8");
    assert_true(vp_set(m, "busy", "stuck", NULL));
    vp_state *stuck = vp_state_take(m);
    assert_true(vp_state_write(stuck, "a.state", NULL) && vp_state_write(stuck, "b.state", NULL));
    vp_state_free(stuck);
    vp_close(m);
    expect(EXEC "--state a.state" PYTHON STRIPES " 2>&1", 1, "");
    assert_contains(out, "wait-timeout");
    expect(EXEC "--state b.state" STRIPES_IN_C " 2>&1", 1, "");
    assert_contains(out, "wait-timeout");
}

TEST(the_devices_and_clocks_behave_as_the_kernels)
{
    expect(EXEC CALLS "limits", 0, "SPI mode 1h is refused");
    expect(EXEC CALLS "reads", 0, "");
    expect(EXEC CALLS "clocks", 0, "");
    expect(EXEC CALLS "edges_v1", 0, "");
    expect(EXEC CALLS "edges_v2", 0, "");
}

TEST(a_shell_script_may_use_libgpiods_tools)
{
    expect(EXEC "-- sh -c 'gpiodetect; gpioget 0 24'", 1, "never sent the panel anything");
    assert_contains(out, "gpiochip0 [pinctrl-bcm2711] (58 lines)\n1\n");
}

TEST(endless_programs_are_ended)
{
    expect(EXEC "--for 10s" CALLS "endless", 0, "");
    expect(EXEC CALLS "endless", 1, "--for sets an end");
    expect(EXEC CALLS "idle_edge", 1, "an edge that cannot come");
}

TEST(a_program_that_fails_or_misses_the_panel_fails)
{
    expect(EXEC "-- sh -c 'exit 7'", 1, "failed with exit status 7");
    expect(EXEC "-- sh -c 'kill $$'", 1, "ended by a signal");
    expect(EXEC "-- true", 1, "/dev/gpiomem");
}

TEST(bad_input_gives_its_cause)
{
    expect(EXEC "-- ./absent", 2, "cannot run './absent': No such file");
    expect(EXEC, 2, "needs a PROGRAM");
    expect(PANEL "-- true", 2, "--pins needs dc");
    expect(PANEL "--pins dc=58 -- true", 2, "from 0 to 57");
    expect(PANEL "--pins dc=PB2 -- true", 2, "from 0 to 57");
    expect(PANEL "--pins dc=5,rst=5 -- true", 2, "both on line 5");
    expect(PANEL "--pins dc=5,wr=6 -- true", 2, "no parallel bus");
    expect(PANEL "--pins dc=25,rst=17,busy=23" PYTHON STRIPES, 2, "is it busy=24?");
    expect(PANEL "--pins dc=22,rst=17,busy=24" STRIPES_IN_C, 2, "it requested 17 24 25");
}

RUN_TESTS(T(the_examples_draw_stripes_and_their_trace_replays),
          T(without_its_wait_the_example_fails),
          T(a_busy_that_never_clears_ends_a_poll_and_a_wait_for_its_edge),
          T(the_devices_and_clocks_behave_as_the_kernels),
          T(a_shell_script_may_use_libgpiods_tools), T(endless_programs_are_ended),
          T(a_program_that_fails_or_misses_the_panel_fails), T(bad_input_gives_its_cause))
