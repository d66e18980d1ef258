/* The manual's limits from both sides, and long runs, with little memory. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/shell.h"

/* The sanitizers reserve terabytes of addresses. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define SANITIZED
#endif
#endif
#if defined(SANITIZED) || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define CAP(kib) ""
#else
#define CAP(kib) "ulimit -v " #kib "; "
#endif

#define MIB ((size_t)1 << 20)
#define TRACE "panel gdew0154t8\n"
#define STEPS "panel: gdew0154t8\nsteps:\n"
#define VCD_START "$timescale 1us $end\n"
#define VCD_REST                                                                                   \
    "$var wire 1 k clk $end $var wire 1 m mosi $end $var wire 1 d dc $end $enddefinitions $end\n"  \
    "#0 0k 0m 0d #1 1k #2 0k #3 1k #4 0k #5 1k #6 0k #7 1k #8 0k #9 1k #10 0k #11 1k #12 0k\n"     \
    "#13 1k #14 0k #15 1k #16 0k\n"

/* A file of `before`, `piece` so many times, and `after`. One piece more passes the limit. */
typedef struct {
    const char *command, *before, *piece;
    size_t most;
    const char *after, *says;
} limit;

static const limit limits[] = {
    {"replay", TRACE, "#", 4 * MIB, "\n", ":2: the line is longer than the limit of 4 MiB"},
    {"decode", TRACE "cmd 13\ndata 00*3999999", " 00", 1, "\n", "4000000"},
    {"replay", TRACE "wait ", "a", 200, "\n", "limit of 200 bytes"},
    {"replay", TRACE "snap ", "a", 200, "\n", "limit of 200 bytes"},
    {"decode", TRACE, "delay 31536000s\n", 100, "", "limit of 100 years"},
    {"replay --panel gdew0154t8", VCD_START "$var wire 1 x ", "n", 400, " $end\n" VCD_REST,
     "limit of 400 bytes"},
    {"run", STEPS "- wait\n", "#", MIB - sizeof STEPS "- wait\n", "\n", "limit of 1024 KiB"},
    {"run", STEPS, "- &a wait\n", 256, "", "limit of 256 anchors"},
    {"run", STEPS " [wait", ", wait", 19999, "]\n", "limit of 20000 steps"},
    {"run", STEPS "- repeat: {times: 999998, steps: [cs: 0]}\n", "- wait\n", 1, "",
     "limit of 1000000 steps"},
    {"run", "panel: gdew0154t8\nsteps: [wait]\nmatrix: {temperature: [0C", ", 0C", 255, "]}\n",
     "from 1 to 256 runs"},
};

static int run_with(const limit *l, size_t pieces)
{
    char line[128];
    remove("input");
    FILE *file = fopen("input", "wb");
    assert_non_null(file);
    fputs(l->before, file);
    for (size_t i = 0; i < pieces; i++)
        fputs(l->piece, file);
    fputs(l->after, file);
    assert_int_equal(fclose(file), 0);
    snprintf(line, sizeof line, CAP(262144) "vpanel %s input", l->command);
    return shell(line);
}

TEST(each_limit_is_met_and_one_more_is_refused)
{
    for (const limit *l = limits; l < limits + COUNT_OF(limits); l++) {
        if (run_with(l, l->most) > 1)
            fail_msg("%s: %s", l->says, err);
        assert_int_equal(run_with(l, l->most + 1), 2);
        assert_contains(err, l->says);
    }
}

TEST(many_threads_leave_room_for_the_work)
{
    write_text("big.yaml", "matrix:\n  panel: [gdem1085t51, jd79686a-1600x600]\n"
                           "  temperature: [1C, 2C, 3C, 4C, 5C, 6C, 7C, 8C, 9C, 10C, 11C, 12C]\n"
                           "steps: [reset]\n");
    assert_int_equal(shell(CAP(262144) "vpanel run big.yaml -j 256"), 0);
    assert_contains(out, "24 passed, 0 failed\n");
}

TEST(waits_do_not_fill_the_memory)
{
    assert_int_equal(shell(CAP(32768) "yes \"wait $(printf %0200d 7)\" | head -n 120000 | "
                                      "vpanel replay - --panel gdew0154t8 --report /dev/null"),
                     0);
    assert_int_equal(
        shell("seq -f 'wait w%g' 9000 | vpanel replay - --panel gdew0154t8 --report - | "
              "sed -n 's/.*\"label\": \"w\\([0-9]*\\)\".*/\\1/p' >labels && "
              "seq 9000 | cmp - labels"),
        0);
}

TEST(a_folder_of_scenarios_need_not_fit_in_memory)
{
    assert_int_equal(shell("mkdir many; head -c 1000000 /dev/zero >many/plane"), 0);
    for (int i = 0; i < 40; i++) {
        char name[32];
        snprintf(name, sizeof name, "many/%02d.yaml", i);
        write_text(name, "matrix: {temperature: [1C, 2C]}\n" STEPS
                         "- repeat: {times: 0, steps: [{cmd: DTM2, file: plane}]}\n");
    }
    assert_int_equal(shell(CAP(131072) "vpanel run many -j 2"), 0);
    assert_contains(out, "pass  39 [1C]\npass  39 [2C]\n80 passed, 0 failed\n");
}

RUN_TESTS(T(each_limit_is_met_and_one_more_is_refused), T(many_threads_leave_room_for_the_work),
          T(waits_do_not_fill_the_memory), T(a_folder_of_scenarios_need_not_fit_in_memory))
