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

TEST(junit_has_times_and_classes_and_tells_of_a_malformed_file)
{
    assert_int_equal(shell("mkdir -p j/v1.2"), 0);
    write_text("j/v1.2/boot.yaml", HEAD "- delay: 1500ms\n");
    assert_int_equal(shell("vpanel run ./j --junit -"), 0);
    assert_contains(out, "errors=\"0\" time=\"1.500\">");
    assert_contains(out, "classname=\"j.v1_2.boot\" file=\"./j/v1.2/boot.yaml\" time=\"1.500\"/>");
    write_text("j/tab.yaml", HEAD "\t- reset\n");
    write_text("j.vpt", "panel gdew0154t8\ncmd 04\n");
    assert_int_equal(shell("vpanel run j j.vpt --junit -"), 2);
    assert_contains(out, "<error message=\"j/tab.yaml:3:1: this line is indented with a tab");
    assert_contains(out, "<error message=\"j.vpt: this is a trace, not a scenario");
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
    assert_contains(out, "LUTBB");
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

#define BLACK                                                                                      \
    "- {cmd: PSR, data: [0x1f]}\n- {cmd: TRES, data: 98 00 98}\n- {cmd: DTM1, data: ff*2888}\n"    \
    "- {cmd: DTM2, data: 00*2888}\n- cmd: PON\n- wait\n- cmd: DRF\n- wait\n- cmd: POF\n- wait\n"

TEST(a_run_that_passes_shows_its_warnings_everywhere)
{
    write_text("w.yaml", HEAD "- cmd: PON\n");
    assert_int_equal(shell("vpanel run w.yaml --junit w.xml --html w.html"), 0);
    assert_contains(out, "pass  w\n      w.yaml:3: warning: the drive voltages are still on");
    assert_int_equal(shell("grep '<system-out>.*left-powered' w.xml && grep '>1 warning<' w.html"),
                     0);
}

TEST(a_decimal_code_keeps_its_meaning_and_is_pointed_out)
{
    write_text("d.yaml", HEAD "- cmd: 4\n- wait\n- expect: {power: on}\n- cmd: 02\n- wait\n"
                              "- {cmd: 80, data: [0x97]}\n- {cmd: 0x60, data: [0x22]}\n");
    assert_int_equal(shell("vpanel run d.yaml --strict"), 0);
    assert_string_equal(out,
                        "pass  d\n      d.yaml:8: warning: 80 is decimal, so it means 50h; for "
                        "AMV (80h), write 0x80 or its name\n1 passed, 0 failed\n");
}

TEST(an_image_must_fit_its_window_and_can_be_turned)
{
    static const char *const scenario =
        "panel: gdew029t5\nsteps:\n- {cmd: PSR, data: [0x9f]}\n- {cmd: DTM1, data: ff*4736}\n"
        "- {cmd: DTM2, image: %s}\n- cmd: PON\n- wait\n- cmd: DRF\n- wait\n- cmd: POF\n- wait\n"
        "- expect: {picture: {file: wide.png, rotate: 90}}\n";
    static const struct {
        const char *image;
        int status;
    } rows[] = {{"{file: wide.png, rotate: 90}", 0},
                {"{file: wide.png, rotate: any}", 0},
                {"{file: wide.png, rotate: 270}", 1},
                {"wide.png", 2}};
    static uint8_t rgb[296 * 128 * 3];
    memset(rgb, 0xff, sizeof rgb / 3);
    assert_true(vp_write_rgb(rgb, 296, 128, "wide.png", NULL));
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char words[512];
        snprintf(words, sizeof words, scenario, rows[i].image);
        write_text("i.yaml", words);
        assert_int_equal(shell("vpanel run i.yaml"), rows[i].status);
    }
    assert_contains(out, "is 296x128, and does not fit the window, which takes 296 lines of 128");
    write_text("i.yaml", "panel: " TFT "\nsteps:\n- {cmd: GRAM, image: wide.png}\n");
    assert_int_equal(shell("vpanel run i.yaml"), 2);
}

TEST(update_writes_nothing_from_a_run_that_fails)
{
    write_text("f.yaml", HEAD "- expect: {golden: never.png}\n- cmd: DRF\n");
    assert_int_equal(shell("vpanel run f.yaml --update"), 1);
    assert_int_not_equal(access("never.png", F_OK), 0);
}

TEST(update_refuses_two_pictures_for_one_file_and_not_one_picture_twice)
{
    write_text("white.yaml", HEAD "- expect: {golden: one/g.png}\n");
    write_text("again.yaml", HEAD "- expect: {golden: ./one/g.png}\n");
    write_text("black.yaml", HEAD BLACK "- expect: {golden: one/../one/g.png}\n");
    assert_int_equal(shell("vpanel run white.yaml black.yaml --update"), 2);
    assert_contains(out, "'white' (white.yaml:3) and 'black' (black.yaml:13) need different");
    assert_int_not_equal(access("one", F_OK), 0);
    assert_int_equal(shell("vpanel run white.yaml again.yaml --update"), 0);
    assert_int_equal(shell("vpanel run white.yaml black.yaml --update"), 2); /* one matches now */
    assert_int_equal(shell("vpanel run white.yaml"), 0);
    write_text("both.yaml",
               HEAD "- expect: {golden: b2.png}\n" BLACK "- expect: {golden: b2.png}\n");
    assert_int_equal(shell("vpanel run both.yaml --update"), 2);
}

TEST(update_spares_a_file_that_another_scenario_reads)
{
    write_text("reads.yaml",
               HEAD "- {cmd: TRES, data: 98 00 98}\n- {cmd: DTM2, image: kept.png}\n");
    write_text("writes.yaml", HEAD "- expect: {golden: kept.png}\n");
    assert_int_equal(shell("cp " GALLERY "/pictures/clock.png kept.png; "
                           "vpanel run reads.yaml writes.yaml --filter writes --update"),
                     2);
    assert_int_equal(shell("vpanel run reads.yaml --html kept.png"), 2);
    assert_int_equal(shell("cmp kept.png " GALLERY "/pictures/clock.png"), 0);
}

TEST(no_output_replaces_a_scenario_a_trace_or_a_capture)
{
    write_text("x1.yaml", THREE);
    write_text("x2.yaml", THREE);
    write_text("bare", "# no extension\npanel gdew0154t8\n");
    write_text("theirs.vcd", "$timescale 1ns $end\n");
    assert_int_equal(shell("vpanel run --html x?.yaml"), 2);
    assert_contains(err, "x1.yaml: an output would replace a scenario");
    assert_int_equal(shell("vpanel run x2.yaml --junit bare"), 2);
    assert_int_equal(shell("vpanel replay bare --vcd theirs.vcd"), 2);
    assert_int_equal(shell("vpanel replay bare --png x1.yaml"), 2);
    assert_int_equal(shell("cmp x1.yaml x2.yaml"), 0);
    assert_int_equal(
        shell("for i in 1 2; do vpanel replay bare --vcd ours.vcd --html o.html || exit; done"), 0);
}

RUN_TESTS(T(the_gallery_and_the_stored_format_pass), T(the_manuals_examples_pass),
          T(shards_and_filters_pick_runs_and_threads_keep_their_order),
          T(one_bad_file_stops_all_before_any_runs),
          T(a_golden_picture_is_made_by_update_and_a_failure_leaves_three),
          T(a_snap_stays_in_the_output_folder),
          T(junit_has_times_and_classes_and_tells_of_a_malformed_file),
          T(names_stay_text_in_junit_and_html),
          T(a_replay_makes_a_page_with_its_picture_waveform_and_findings),
          T(update_keeps_a_whole_golden_whole_and_spares_the_inputs),
          T(each_failure_of_a_line_keeps_its_pictures), T(advice_on_a_capture_keeps_its_lines),
          T(windows_1252_reads_like_utf_8), T(update_lists_what_it_wrote_and_nothing_else),
          T(a_run_that_stops_says_why_after_any_number_of_failures),
          T(a_run_that_passes_shows_its_warnings_everywhere),
          T(a_decimal_code_keeps_its_meaning_and_is_pointed_out),
          T(an_image_must_fit_its_window_and_can_be_turned),
          T(update_writes_nothing_from_a_run_that_fails),
          T(update_refuses_two_pictures_for_one_file_and_not_one_picture_twice),
          T(update_spares_a_file_that_another_scenario_reads),
          T(no_output_replaces_a_scenario_a_trace_or_a_capture))
