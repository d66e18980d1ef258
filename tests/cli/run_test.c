/* `vpanel run`: the gallery, the manual's examples, and the runner's options. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/shell.h"

#define GALLERY "\"$PROJECT\"/scenarios"
#define HEAD "panel: gdew0154t8\nsteps:\n"
#define THREE "panel: gdew0154t8\nmatrix: {temperature: [1C, 2C, 3C]}\nsteps: [reset]\n"

TEST(the_gallery_and_the_stored_format_pass)
{
    assert_int_equal(shell("vpanel run " GALLERY " \"$PROJECT\"/tests/samples"), 0);
    assert_contains(out, "pass  Ghosting and its cure\n");
    assert_contains(out, "pass  Every key of format 1");
    assert_contains(out, " passed, 0 failed\n");
}

static size_t run_examples(const char *page)
{
    static const char opening[] = "```yaml\n";
    char *words = read_file(project_path(page), NULL);
    size_t count = 0;
    for (char *at = words; (at = strstr(at, opening)) != NULL; count++) {
        at += strlen(opening);
        write_bytes("copy/example.yaml", at, (size_t)(strstr(at, "```") - at));
        if (shell("vpanel run copy/example.yaml") != 0)
            fail_msg("%s, example %zu: %s%s", page, count + 1, out, err);
    }
    free(words);
    return count;
}

TEST(the_manuals_examples_pass)
{
    assert_int_equal(shell("cp -r " GALLERY " copy"), 0);
    assert_true(run_examples("README.md") >= 1);
    assert_true(run_examples("docs/scenarios.md") >= 4);
}

TEST(shards_and_filters_pick_runs_and_threads_keep_their_order)
{
    write_text("t.yaml", THREE);
    assert_int_equal(shell("vpanel run t.yaml -j 3"), 0);
    assert_string_equal(out, "pass  t [1C]\npass  t [2C]\npass  t [3C]\n3 passed, 0 failed\n");
    assert_int_equal(shell("vpanel run t.yaml --shard 1/2"), 0);
    assert_string_equal(out, "pass  t [1C]\npass  t [3C]\n2 passed, 0 failed\n");
    assert_int_equal(shell("vpanel run t.yaml --filter 2c"), 0);
    assert_string_equal(out, "pass  t [2C]\n1 passed, 0 failed\n");
    assert_int_equal(shell("vpanel run t.yaml --filter nothing"), 2);
    assert_int_equal(shell("vpanel run t.yaml --shard 3/2"), 2);
    assert_int_equal(shell("vpanel run t.yaml -j 0"), 2);
    assert_int_equal(shell("vpanel run t.yaml --junit t.yaml"), 2);
}

TEST(one_bad_file_stops_all_before_any_runs)
{
    write_text("good.yaml", HEAD "- snap: early\n");
    write_text("typo.yaml", HEAD "- snap: early\n- dealy: 1s\n");
    assert_int_equal(shell("vpanel run good.yaml typo.yaml --out none"), 2);
    assert_contains(err, "typo.yaml:4:3: unknown step 'dealy'; did you mean 'delay'?");
    assert_int_not_equal(access("none", F_OK), 0);
}

TEST(a_golden_picture_is_made_by_update_and_a_failure_leaves_three)
{
    write_text("g.yaml", HEAD "- expect: {golden: new/g.png}\n");
    assert_int_equal(shell("vpanel run g.yaml"), 1);
    assert_contains(out, "--update");
    assert_int_equal(shell("vpanel run g.yaml --update && vpanel run g.yaml"), 0);
    assert_int_equal(shell("cp " GALLERY "/golden/red.png new/g.png; vpanel run g.yaml --out o"),
                     1);
    assert_contains(out, "g.yaml:3: the glass differs");
    assert_int_equal(shell("ls o/g"), 0);
    assert_string_equal(out, "line-3-actual.png\nline-3-difference.png\nline-3-expected.png\n");
}

TEST(a_snap_stays_in_the_output_folder)
{
    assert_int_equal(shell("mkdir -p deep/er"), 0);
    write_text("deep/s.yaml", HEAD "- snap: ../../../escaped\n- snap: /rooted\n");
    assert_int_equal(shell("(cd deep/er && vpanel run ../s.yaml --out o >&2) && "
                           "find . -name '*escaped*' -o -name '*rooted*' | LC_ALL=C sort"),
                     0);
    assert_string_equal(
        out, "./deep/er/o/s/%2E.%2F..%2F..%2Fescaped.png\n./deep/er/o/s/%2Frooted.png\n");
}

TEST(names_stay_text_in_junit_and_html)
{
    write_text("n.yaml",
               "name: \"<b> & \\\"q\\\" \\x01\"\n" HEAD "- snap: <i>\n- expect: {power: on}\n");
    assert_int_equal(shell("vpanel run n.yaml --junit - --html n.html"), 1);
    assert_contains(out, "tests=\"1\" failures=\"1\" errors=\"0\"");
    assert_contains(out, "<testcase name=\"&#60;b&#62; &#38; &#34;q&#34; ");
    assert_null(strchr(out, '\1'));
    assert_int_equal(shell("cat n.html"), 0);
    assert_contains(out, "&#60;i&#62;");
    assert_null(strstr(out, "<b> &"));
    assert_null(strstr(out, "<i>,"));
}

TEST(a_replay_makes_a_page_with_its_picture_waveform_and_findings)
{
    assert_int_equal(shell("vpanel replay " GALLERY "/mistakes.vpt --html -"), 1);
    assert_contains(out, "src=\"data:image/png;base64,");
    assert_contains(out, "LUT 3");
    assert_contains(out, "command-while-busy");
    assert_null(strstr(out, "<script"));
}

TEST(update_keeps_a_whole_golden_whole_and_spares_the_inputs)
{
    write_text("whole.yaml",
               "panel: gdew029t5\nsteps:\n- expect: {golden: {file: w.png, rotate: 90}}\n");
    write_text("part.yaml",
               "panel: gdew029t5\nsteps:\n- reset\n- {cmd: PSR, data: [0x9f]}\n- {cmd: DTM1, data: "
               "ff*4736}\n- {cmd: DTM2, data: 00*4736}\n"
               "- cmd: PON\n- wait\n- cmd: DRF\n- wait\n"
               "- expect: {golden: {file: w.png, rotate: 90, region: [0, 0, 8, 8]}}\n"
               "- expect: {golden: {file: w.png, rotate: 90, region: [8, 8, 9, 9]}}\n");
    assert_int_equal(shell("vpanel run whole.yaml --update && vpanel run part.yaml"), 1);
    assert_int_equal(shell("vpanel run part.yaml --update && vpanel run part.yaml"), 0);
    write_text("own.yaml", HEAD "- {cmd: DTM2, image: own.png}\n- expect: {golden: own.png}\n");
    assert_int_equal(
        shell("cp " GALLERY "/pictures/clock.png own.png; vpanel run own.yaml --update"), 2);
    assert_int_equal(shell("cmp own.png " GALLERY "/pictures/clock.png"), 0);
}

TEST(each_failure_of_a_line_keeps_its_pictures)
{
    write_text("twice.yaml", HEAD "- repeat: {times: 2, steps: [expect: {golden: none.png}]}\n");
    assert_int_equal(shell("vpanel run twice.yaml --out o >&2; LC_ALL=C ls o/twice"), 0);
    assert_string_equal(out, "line-3-actual.png\nline-3.2-actual.png\n");
}

TEST(advice_on_a_capture_keeps_its_lines)
{
    write_text("c.yaml", HEAD "- {replay: c.vcd, map: clk=none}\n");
    assert_int_equal(shell("vpanel replay " GALLERY "/demo.vpt --vcd c.vcd && vpanel run c.yaml"),
                     2);
    assert_contains(err, "c.yaml:3:12: ");
    assert_contains(err, "\n  Channels and their edges");
}

TEST(windows_1252_reads_like_utf_8)
{
    write_text("m.yaml", "controller: uc8151\nsize: 104\327212\n");
    write_text("w.yaml", "name: Gr\374\337e \226 5\200\npanel: m.yaml\ntemperature:\2405\260C\n"
                         "steps: [delay: 10\265s]\n");
    assert_int_equal(shell("vpanel run w.yaml"), 0);
    assert_contains(out, "pass  Gr\u00fc\u00dfe \u2013 5\u20ac\n");
}

TEST(update_lists_what_it_wrote_and_nothing_else)
{
    write_text("u.yaml", HEAD "- expect: {golden: a.png}\n- expect: {golden: b.png}\n");
    assert_int_equal(shell("vpanel run u.yaml --update"), 0);
    assert_string_equal(out, "pass  u\n      wrote a.png\n      wrote b.png\n1 passed, 0 failed\n");
    assert_int_equal(shell("rm b.png; vpanel run u.yaml --update"), 0);
    assert_string_equal(out, "pass  u\n      wrote b.png\n1 passed, 0 failed\n");
}

TEST(a_run_that_stops_says_why_after_any_number_of_failures)
{
    write_text("damaged.png", "no picture");
    write_text("stop.yaml", HEAD "- repeat: {times: 30, steps: [expect: {power: on}]}\n"
                                 "- expect: {golden: damaged.png}\n");
    assert_int_equal(shell("vpanel run stop.yaml"), 2);
    assert_contains(out, "damaged.png: cannot read it as a PNG");
}

RUN_TESTS(T(the_gallery_and_the_stored_format_pass), T(the_manuals_examples_pass),
          T(shards_and_filters_pick_runs_and_threads_keep_their_order),
          T(one_bad_file_stops_all_before_any_runs),
          T(a_golden_picture_is_made_by_update_and_a_failure_leaves_three),
          T(a_snap_stays_in_the_output_folder), T(names_stay_text_in_junit_and_html),
          T(a_replay_makes_a_page_with_its_picture_waveform_and_findings),
          T(update_keeps_a_whole_golden_whole_and_spares_the_inputs),
          T(each_failure_of_a_line_keeps_its_pictures), T(advice_on_a_capture_keeps_its_lines),
          T(windows_1252_reads_like_utf_8), T(update_lists_what_it_wrote_and_nothing_else),
          T(a_run_that_stops_says_why_after_any_number_of_failures))
