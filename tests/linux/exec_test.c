/* `vpanel exec`, with the examples and Debian's own SPI and GPIO libraries. */
#include <signal.h>
#include <stdlib.h>

#include "tests/support/shell.h"

#define PANEL "vpanel exec --panel gdew0154t8 "
#define EXEC PANEL "--pins dc=25,rst=17,busy=24 "
#define PYTHON " -- /usr/bin/python3 "
#define STRIPES "\"$PROJECT\"/scenarios/linux/stripes.py"
#define STRIPES_IN_C " -- \"${VPANEL%/*}\"/scenarios/linux/stripes"
#define SCRIPT(name) PYTHON "-B \"$PROJECT\"/tests/linux/" name ".py "
#define CALLS SCRIPT("calls")
#define WAITS SCRIPT("waits")
#define MODULES SCRIPT("modules")
/* Reading `never` blocks in a way that exec cannot see. */
#define FIFOS "rm -f pid never; mkfifo never; "

static void expect(const char *words, int status, const char *message)
{
    if (shell(words) != status)
        fail_msg("%s: %s%s", words, out, err);
    assert_contains(err, message);
}

static vp_machine *restore(const char *panel, const char *path)
{
    vp_machine *m = open_panel(panel);
    vp_state *saved = vp_state_read(path, NULL);
    assert_true(saved != NULL && vp_state_restore(m, saved, NULL));
    vp_state_free(saved);
    return m;
}

TEST(the_examples_draw_stripes_and_their_trace_replays)
{
    expect(EXEC "--strict --png py.png --record py.vpt --state py.state" PYTHON STRIPES, 0, "");
    expect(EXEC "--strict --png c.png" STRIPES_IN_C " && cmp c.png py.png", 0, "");
    expect("vpanel replay py.vpt --strict --png again.png && cmp again.png py.png", 0, "");
    vp_machine *m = restore("gdew0154t8", "py.state");
    for (uint32_t x = 0; x < 152; x++)
        assert_ink(m, x, x, x % 8 < 4 ? 'W' : 'B');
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
    expect("cp a.state c.state; " EXEC "--state c.state" CALLS "spin_on_edge", 1, "wait-timeout");
    expect(EXEC "--state a.state" PYTHON STRIPES " 2>&1", 1, "");
    assert_contains(out, "wait-timeout");
    expect(EXEC "--state b.state" STRIPES_IN_C " 2>&1", 1, "");
    assert_contains(out, "wait-timeout");
}

TEST(the_devices_and_clocks_behave_as_the_kernels)
{
    expect(EXEC CALLS "limits", 0, "note: SPI mode 1h is refused");
    expect(EXEC CALLS "reads", 0, "");
    expect(EXEC CALLS "clocks", 0, "");
    expect(EXEC CALLS "edges_v1", 0, "");
    expect(EXEC CALLS "edges_v2", 0, "");
}

TEST(spidev_checks_messages_and_forgets_its_rate)
{
    expect(EXEC CALLS "messages", 0, "");
    expect(EXEC CALLS "last_close", 0, "");
}

TEST(gpiochip_checks_requests_and_bounds_its_queues)
{
    expect(EXEC CALLS "bad_requests", 0, "");
    expect(EXEC CALLS "bad_uses", 0, "");
    expect(EXEC CALLS "change_without_direction", 0, "");
    expect(EXEC CALLS "full_queues", 0, "");
    expect(EXEC CALLS "own_output", 0, "");
}

TEST(the_board_says_that_it_is_a_raspberry_pi)
{
    expect(EXEC CALLS "board", 0, "");
}

TEST(threads_and_processes_wait_side_by_side)
{
    expect(EXEC WAITS "sleepers", 0, "");
    expect(EXEC WAITS "spinner", 0, "");
    expect(EXEC CALLS "children", 0, "");
}

TEST(a_thread_may_watch_busy_in_the_background)
{
    expect(EXEC WAITS "blocked_watcher", 0, "");
    expect(EXEC WAITS "polling_watcher", 0, "");
    expect(EXEC WAITS "stopped_watcher", 0, "");
    expect(EXEC WAITS "watcher_in_deep_sleep", 0, "");
}

TEST(timeouts_and_alarms_are_on_the_panels_time)
{
    expect(EXEC WAITS "locks", 0, "");
    expect(EXEC WAITS "files", 0, "");
    expect(EXEC WAITS "network", 0, "");
    expect(EXEC WAITS "alarms", 0, "");
    expect(EXEC WAITS "other_clocks", 0, "");
}

TEST(each_select_leads_to_its_own_chip)
{
    static const char *const wirings[] = {"dc=25,rst=17", "dc=25,rst=17,cs=8,cs1=7"};
    for (size_t i = 0; i < sizeof wirings / sizeof wirings[0]; i++) {
        setenv("PINS", wirings[i], 1);
        expect("rm -f two.state; vpanel exec --panel gdem1085t51 --pins $PINS --state "
               "two.state" MODULES "two_chips",
               0, "");
        vp_machine *m = restore("gdem1085t51", "two.state");
        for (uint32_t x = 0; x < 8; x++) {
            assert_int_equal(vp_ram_at(m, 0, 1, x, 0), x < 4);
            assert_int_equal(vp_ram_at(m, 1, 1, x, 0), x >= 4);
        }
        vp_close(m);
    }
}

TEST(a_tft_takes_start_bytes)
{
    expect("vpanel exec --panel " TFT
           " --bus spi-start --allow power-sequence --state tft.state" MODULES "tft",
           0, "");
    vp_machine *m = restore(TFT, "tft.state");
    assert_int_equal(vp_ram_at(m, 0, 0, 0, 0), 0x3f000);
    vp_close(m);
}

TEST(the_window_shows_the_run)
{
    assert_int_equal(shell_with_screen("PATH=${VPANEL%/*}:$PATH; " EXEC "--window" STRIPES_IN_C
                                       " & title 'stripes: .*BUSY'; focus; key q; wait $!"),
                     0);
}

TEST(it_may_be_installed_under_any_name)
{
    expect("mkdir 'a b:c' && cp \"$VPANEL\" \"$VPANEL\"-exec \"$VPANEL\"-preload.so 'a b:c' && "
           "VPANEL='a b:c/vpanel' && " EXEC CALLS "children",
           0, "");
}

static void assert_gone(void)
{
    assert_int_equal(shell("test -s pid && ! kill -0 $(cat pid)"), 0);
}

TEST(a_silent_program_is_stopped)
{
    expect(FIFOS "VPANEL_SILENCE=50ms " EXEC "-- cat never", 1, "no clock for 0.05 s");
    expect("VPANEL_SILENCE=50ms " EXEC "-- sh -c 'while :; do :; done'", 1, "no clock");
    expect("VPANEL_SILENCE=soon " EXEC "-- true", 2, "VPANEL_SILENCE: expected a time");
}

TEST(nothing_of_the_program_outlives_the_run)
{
    expect(FIFOS EXEC "-- sh -c 'setsid cat never & echo $! >pid'", 1, "left processes running");
    assert_gone();
    expect(FIFOS EXEC "--for 1s -- sh -c 'cat never & echo $! >pid; sleep 5'", 1, "");
    assert_gone();
}

TEST(children_from_before_the_program_are_left_alone)
{
    expect(FIFOS "(cat never & echo $! >pid; exec \"$VPANEL\" exec --panel gdew0154t8 --pins dc=25 "
                 "-- true); kill $(cat pid)",
           0, "");
}

TEST(a_signal_reaches_the_program_and_the_outputs_are_written)
{
    expect(FIFOS EXEC "--png cut.png -- sh -c 'echo $$ >pid; kill $PPID; exec cat never'; exit $?",
           128 + SIGTERM, "ended by a signal: Terminated");
    assert_gone();
    assert_int_equal(shell("test -s cut.png"), 0);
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
}

TEST(wrong_wiring_names_the_pins_that_fit)
{
    const char *fit = "fits --pins dc=25,rst=17,busy=24 [wiring]";
    expect(PANEL "--pins dc=25,rst=17,busy=23" PYTHON STRIPES, 1, fit);
    expect(PANEL "--pins dc=25,rst=17,busy=23 --for 10s" STRIPES_IN_C, 1, fit);
    expect(PANEL "--pins dc=22,rst=17,busy=24" STRIPES_IN_C, 1, fit);
    expect(PANEL "--pins dc=17,rst=25,busy=24" STRIPES_IN_C, 1, fit);
    expect(PANEL "--pins dc=25,rst=17,busy=24,cs=5" STRIPES_IN_C, 1, "cs, on pin 5, is never low");
}

TEST(te_raises_events)
{
    expect("vpanel exec --panel " ST7789 " --pins dc=25,te=24" SCRIPT("te"), 0, "");
}

RUN_TESTS(
    T(the_examples_draw_stripes_and_their_trace_replays), T(without_its_wait_the_example_fails),
    T(a_busy_that_never_clears_ends_a_poll_and_a_wait_for_its_edge),
    T(the_devices_and_clocks_behave_as_the_kernels), T(spidev_checks_messages_and_forgets_its_rate),
    T(gpiochip_checks_requests_and_bounds_its_queues), T(the_board_says_that_it_is_a_raspberry_pi),
    T(threads_and_processes_wait_side_by_side), T(a_thread_may_watch_busy_in_the_background),
    T(timeouts_and_alarms_are_on_the_panels_time), T(each_select_leads_to_its_own_chip),
    T(a_tft_takes_start_bytes), T(the_window_shows_the_run), T(it_may_be_installed_under_any_name),
    T(a_silent_program_is_stopped), T(nothing_of_the_program_outlives_the_run),
    T(children_from_before_the_program_are_left_alone),
    T(a_signal_reaches_the_program_and_the_outputs_are_written),
    T(a_shell_script_may_use_libgpiods_tools), T(endless_programs_are_ended),
    T(a_program_that_fails_or_misses_the_panel_fails), T(bad_input_gives_its_cause),
    T(wrong_wiring_names_the_pins_that_fit), T(te_raises_events))
