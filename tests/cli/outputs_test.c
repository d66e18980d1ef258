/* Outputs when the disk is full, the pipe is closed, or the program is killed. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/shell.h"

#define DEMO "\"$PROJECT\"/scenarios/demo.vpt"
#define CLOSED_PIPE 9
#define HEAD "panel: gdew0154t8\nsteps:\n"

/* No file may grow, but messages get out through a pipe. */
static void run_without_room(const char *words)
{
    char line[512];
    snprintf(line, sizeof line, "(ulimit -f 0; %s; echo \"exit $?\") 2>&1 | cat", words);
    assert_int_equal(shell(line), 0);
}

TEST(each_output_fails_with_its_cause_and_leaves_the_old_file)
{
    static const char *const commands[] = {
        "vpanel replay " DEMO " --png kept/landscape.png",
        "vpanel replay " DEMO " --snaps kept",
        "vpanel replay " DEMO " --report kept/landscape.png",
        "vpanel replay " DEMO " --vcd kept/landscape.png",
        "vpanel replay " DEMO " --animate kept/landscape.png",
        "vpanel replay " DEMO " --html kept/landscape.png",
        "vpanel replay " DEMO " --state kept/landscape.png",
        "vpanel run s.yaml --junit kept/landscape.png",
        "vpanel run s.yaml --html kept/landscape.png",
        "vpanel run golden.yaml --update",
        "cat demo.vcd | vpanel replay - --png kept/landscape.png",
    };
    write_text("s.yaml", HEAD "- reset\n");
    write_text("golden.yaml", HEAD "- expect: {golden: kept/landscape.png}\n");
    assert_int_equal(shell("mkdir kept; vpanel replay " DEMO " --state old --vcd demo.vcd && "
                           "cp old kept/landscape.png"),
                     0);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        run_without_room(commands[i]);
        assert_contains(out, "File too large");
        assert_contains(out, "exit 2\n");
        assert_int_equal(shell("cmp old kept/landscape.png && ls -A kept"), 0);
        assert_string_equal(out, "landscape.png\n");
    }
}

TEST(only_a_report_needs_room_for_the_waits)
{
    assert_int_equal(shell("{ echo 'panel gdew0154t8'; yes wait | head -n 9000; } >w.vpt"), 0);
    run_without_room("vpanel replay w.vpt");
    assert_contains(out, "exit 0\n");
    run_without_room("mkdir spool; TMPDIR=spool vpanel replay w.vpt --report -");
    assert_contains(out, "-: cannot write its temporary file in spool: File too large");
    assert_contains(out, "exit 2\n");
    assert_int_equal(shell("rmdir spool"), 0);
}

TEST(a_closed_pipe_or_stream_costs_no_file)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    assert_int_equal(dup2(ends[1], CLOSED_PIPE), CLOSED_PIPE);
    signal(SIGPIPE, SIG_DFL);
    write_text("s.yaml", HEAD "- reset\n");

    assert_int_equal(shell("vpanel replay " DEMO " --report - >&9"), 2);
    assert_contains(err, "-: cannot write: Broken pipe");
    assert_int_equal(shell("vpanel run s.yaml --junit j.xml >&9"), 2);
    assert_contains(err, "cannot write to standard output: Broken pipe");
    assert_int_equal(access("j.xml", F_OK), 0);
    shell("vpanel decode " DEMO " >&9");
    assert_null(strstr(err, "error:"));

    assert_int_equal(shell("vpanel replay " DEMO " --vcd p.vcd 2>&9"), 0);
    assert_int_equal(shell("vpanel replay p.vcd --png p.png 2>&9 && test -s p.png"), 0);
    assert_int_equal(
        shell("echo wait | vpanel replay - --panel gdew0154t8 --snaps none --vcd q.vcd "
              "2>&- && ! grep snap q.vcd"),
        0);
    close(ends[1]);
    close(CLOSED_PIPE);
}

TEST(a_listing_that_cannot_be_written_stops_an_endless_input)
{
    static const char *const options[] = {"", "--vpt", "--words"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        char line[128];
        snprintf(line, sizeof line,
                 "yes 'cmd 71' | vpanel decode - --panel gdew0154t8 %s >/dev/full", options[i]);
        assert_int_equal(shell(line), 2);
        assert_contains(err, "cannot write to standard output: No space left");
    }
}

TEST(a_link_is_followed_to_a_file_that_is_not_there_yet)
{
    assert_int_equal(shell("mkdir from; ln -s ../real.png from/link; ln -s loop loop; "
                           "vpanel replay " DEMO
                           " --png from/link && test -L from/link -a -s real.png"),
                     0);
    assert_int_equal(shell("vpanel replay " DEMO " --png loop"), 2);
    assert_contains(err, "loop: cannot write: Too many levels");
}

static int signal_to_raise;

static void die_instead(int number)
{
    (void)number;
    signal(signal_to_raise, SIG_DFL);
    raise(signal_to_raise);
}

/* A limit on file size stops the child part-way through its write. */
static void kill_while_writing(const vp_state *saved, const char *path, int number)
{
    int status = 0;
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        signal_to_raise = number;
        signal(SIGXFSZ, die_instead);
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, 100});
        _exit(vp_state_write(saved, path, NULL));
    }
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == number);
}

TEST(a_kill_during_a_state_write_leaves_the_old_state)
{
    static const int signals[] = {SIGKILL, SIGTERM, SIGINT};
    vp_machine *m = open_panel("gdew0154t8");
    vp_state *newer = vp_state_take(m);
    assert_int_equal(shell("mkdir killed; vpanel replay " DEMO " --state killed/s"), 0);
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        kill_while_writing(newer, "killed/s", signals[i]);
        assert_int_equal(shell("vpanel decode " DEMO " --state killed/s"), 0);
        assert_contains(err, "from the saved state, at 2.519 s");
    }
    vp_state_free(newer);
    vp_close(m);
}

RUN_TESTS(T(each_output_fails_with_its_cause_and_leaves_the_old_file),
          T(only_a_report_needs_room_for_the_waits), T(a_closed_pipe_or_stream_costs_no_file),
          T(a_listing_that_cannot_be_written_stops_an_endless_input),
          T(a_link_is_followed_to_a_file_that_is_not_there_yet),
          T(a_kill_during_a_state_write_leaves_the_old_state))
