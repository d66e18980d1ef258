/* The program as a user runs it. `make test` puts its path in VPANEL. */
#include <jansson.h>
#include <png.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/shell.h"

#define DEMO "\"$PROJECT\"/scenarios/demo.vpt"
#define MISTAKES "\"$PROJECT\"/scenarios/mistakes.vpt"

static json_t *load_report(const char *path)
{
    json_error_t error;
    json_t *report = json_load_file(path, 0, &error);
    if (report == NULL)
        fail_msg("%s", error.text);
    return report;
}

static json_t *item(const json_t *report, const char *list, size_t index, const char *key)
{
    return json_object_get(json_array_get(json_object_get(report, list), index), key);
}

TEST(the_demo_is_clean_and_shows_four_greys)
{
    static uint8_t grey[152 * 152];
    assert_int_equal(shell("vpanel replay " DEMO " --strict --png demo.png --snaps a/b && "
                           "cmp demo.png a/b/landscape.png"),
                     0);
    assert_string_equal(out, "");
    assert_contains(err, "gdew0154t8: no errors, no warnings in 2.519 s of panel time\n");

    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, "demo.png"));
    assert_true(image.width == 152 && image.height == 152);
    image.format = PNG_FORMAT_GRAY;
    assert_true(png_image_finish_read(&image, NULL, grey, 0, NULL));
    bool seen[256] = {false};
    size_t shades = 0;
    for (size_t i = 0; i < sizeof grey; i++) {
        shades += !seen[grey[i]];
        seen[grey[i]] = true;
    }
    assert_int_equal(shades, 4);
}

TEST(a_run_goes_out_as_a_capture_and_comes_back_by_a_pipe)
{
    assert_int_equal(shell("vpanel replay " MISTAKES
                           " --png a.png --animate a.gif --vcd - | tee a.vcd | "
                           "vpanel replay - --png b.png"),
                     1);
    assert_contains(err, "vpanel: VCD capture, bus spi4, channels clk=clk,mosi=mosi,cs=cs");
    assert_int_equal(shell("cmp a.png b.png && vpanel decode --words a.vcd >words && "
                           "vpanel decode --words " MISTAKES
                           " | cmp - words && head -n 3 words && head -c 6 a.gif"),
                     0);
    assert_string_equal(out, "c 00\nd 1f\nc 61\nGIF89a");
    assert_int_equal(shell("vpanel decode --vpt a.vcd | vpanel decode --vpt -"), 1);
    assert_contains(out, "cmd 10\ndata ff*2888\n");
    assert_int_equal(shell("vpanel replay a.vcd --map clk=nothing"), 2);
    assert_contains(err, "there is no channel 'nothing'\n  Channels and their edges: clk (");
    assert_int_equal(shell("vpanel replay " MISTAKES " --map clk=D0"), 2);
    assert_contains(err, "applies only to captures");
}

TEST(mistakes_give_exit_1_and_outputs_all_the_same)
{
    assert_int_equal(shell("vpanel replay - --report=r.json --png m.png <" MISTAKES), 1);
    assert_contains(err, "<stdin>:16: error: DTM2 (13h) was dropped");
    assert_contains(err, "[command-while-busy]\n    16 | cmd 13\n");
    assert_contains(err, "= fix: wait for BUSY to go high");
    assert_contains(err, "gdew0154t8: 1 error, 1 warning in");
    assert_null(strchr(err, '\033'));
    assert_int_equal(access("m.png", R_OK), 0);

    json_t *report = load_report("r.json");
    assert_int_equal(json_integer_value(json_object_get(report, "schema")), 1);
    assert_string_equal(json_string_value(json_object_get(report, "panel")), "gdew0154t8");
    assert_near((double)json_integer_value(json_object_get(report, "time_ns")), 6.068e9, 1e6);
    assert_string_equal(json_string_value(item(report, "waits", 0, "label")), "power-on");
    assert_int_equal(json_integer_value(item(report, "waits", 0, "ns")), 56000000);
    assert_string_equal(json_string_value(item(report, "diagnostics", 0, "where")), "<stdin>:16");
    assert_string_equal(json_string_value(item(report, "diagnostics", 0, "severity")), "error");
    assert_int_equal(json_integer_value(item(report, "diagnostics", 0, "count")), 1);
    json_decref(report);
}

TEST(options_change_the_verdict_and_the_set_up)
{
    static const struct {
        const char *words;
        int status;
        const char *says;
    } rows[] = {
        {"vpanel replay " MISTAKES " --allow command-while-busy", 0, "no errors, 1 warning"},
        {"vpanel replay " MISTAKES " --allow command-while-busy --strict", 1, "1 warning"},
        {"vpanel replay " MISTAKES " --color always", 1, "\033[1;31merror"},
        {"vpanel replay " DEMO " --temperature -5C", 0, "runs at -5 C"},
        {"vpanel replay " DEMO " --bus 'spi3 12MHz'", 0, "runs at 12 MHz"},
        {"vpanel replay " DEMO " --panel GDEW026T0", 0, "[resolution-mismatch]"},
        {"printf 'cmd 00\\ndata 1f 0d' | vpanel replay - --panel gdew029t5", 0, "1 note (see"},
        {"printf 'cmd 00\\ndata 1f 0d' | vpanel replay - --panel gdew029t5 --notes", 0,
         "note: PSR"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_int_equal(shell(rows[i].words), rows[i].status);
        assert_contains(err, rows[i].says);
    }
}

TEST(bad_usage_and_bad_files_give_exit_2_and_the_cause)
{
    static const char *const rows[][2] = {
        {"vpanel", "Usage: vpanel COMMAND"},
        {"vpanel reply", "did you mean 'replay'?"},
        {"vpanel replay", "needs a FILE"},
        {"vpanel replay a b", "does not expect 'b'"},
        {"vpanel replay a --pnj x", "did you mean '--png'?"},
        {"vpanel replay a --png", "--png needs a value"},
        {"vpanel replay a --strict=1", "takes no value"},
        {"vpanel decode a --png x", "'decode' does not take --png"},
        {"vpanel replay missing.vpt", "missing.vpt: cannot open: No such file"},
        {"vpanel replay " DEMO " --panel gdew0154", "did you mean 'gdew0154t8'?"},
        {"vpanel replay " DEMO " --allow left-power",
         "--allow: unknown rule 'left-power'; did you"},
        {"vpanel replay " DEMO " --temperature 25", "--temperature: expected a temperature"},
        {"vpanel replay " DEMO " --png no/x.png", "no/x.png: cannot write: No such file"},
        {"vpanel replay " DEMO " --report .", ".: cannot write: Is a directory"},
        {"vpanel replay " DEMO " --png /dev/full", "cannot write: No space left"},
        {"vpanel replay " DEMO " --snaps out/x", "cannot make the folder: Not a directory"},
        {"vpanel decode " DEMO " >/dev/full", "cannot write to standard output"},
        {"cp " DEMO " t.vpt; vpanel replay t.vpt --png ./t.vpt", "would replace the trace"},
        {"printf 'panel gdew0154t8\\ncmd zz' | vpanel replay -", "<stdin>:2: 'zz' is not"},
        {"vpanel explain bus-timming", "did you mean 'bus-timing'?"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_int_equal(shell(rows[i][0]), 2);
        assert_contains(err, rows[i][1]);
    }
}

TEST(a_trace_cut_in_mid_refresh_carries_on_through_a_state_file)
{
    assert_int_equal(
        shell("mkdir mine; echo 'base: gdew0154t8' >mine/t8.yaml; "
              "sed 's/^panel.*/panel t8.yaml/' " DEMO " >mine/all.vpt; "
              "{ sed '/^wait refresh/,$d' mine/all.vpt; echo 'delay 1s'; } >mine/first.vpt; "
              "sed -n '/^wait refresh/,$p' " DEMO " >second.vpt; "
              "vpanel replay mine/all.vpt --state whole.state --png whole.png && "
              "vpanel replay mine/first.vpt --state cut.state && "
              "vpanel decode second.vpt --panel mine/t8.yaml --state cut.state && "
              "vpanel replay second.vpt --panel mine/t8.yaml --state cut.state --png cut.png && "
              "cmp whole.png cut.png && cmp whole.state cut.state"),
        0);
    assert_contains(out, "refresh: 1.42 s");
}

TEST(a_state_file_is_left_alone_when_the_run_fails)
{
    assert_int_equal(shell("vpanel replay " DEMO " --state s.state && cp s.state good.state && "
                           "head -c 500 s.state >cut && cp cut damaged.state"),
                     0);
    assert_int_equal(shell("vpanel replay " DEMO " --state damaged.state"), 2);
    assert_contains(err, "damaged.state: the state is damaged: it is cut short");
    assert_int_equal(shell("vpanel replay " DEMO " --state s.state --png no/x.png"), 2);
    assert_int_equal(shell("echo nonsense | cat " DEMO " - | vpanel replay - --state s.state"), 2);
    assert_int_equal(shell("cmp cut damaged.state && cmp s.state good.state"), 0);
}

TEST(users_text_stays_text)
{
    write_text("a\"b.vpt", "panel gdew0154t8\nwait say \"hi\" \\ \xe9!\nsnap ../up/100%\ncmd 25\n");
    assert_int_equal(shell("vpanel replay 'a\"b.vpt' --snaps s --report - >r.json; ls -A s"), 0);
    assert_string_equal(out, "%2E.%2Fup%2F100%25.png\n");
    json_t *report = load_report("r.json");
    assert_string_equal(json_string_value(item(report, "waits", 0, "label")),
                        "say \"hi\" \\ \u00e9!");
    assert_string_equal(json_string_value(item(report, "diagnostics", 0, "where")), "a\"b.vpt:4");
    json_decref(report);
}

TEST(the_informative_commands_inform)
{
    static const char *const rows[][2] = {
        {"vpanel --help", "vpanel replay boot.vpt --png glass.png"},
        {"vpanel replay --help", "--temperature T"},
        {"vpanel help decode", "Usage: vpanel decode FILE"},
        {"vpanel --version", "vpanel 0."},
        {"vpanel panels | tr -s ' '", "gdew029z10 UC8151 128x296 bwr low"},
        {"vpanel rules", "dc-imbalance"},
        {"vpanel explain left-powered", "drains a battery"},
        {"vpanel decode " MISTAKES " --state absent 2>&1; echo $?", "\n2\n"},
        {"vpanel decode " MISTAKES " | tr -s ' '",
         "0.006 6 61h TRES 98 00 98 HRES=152, VRES=152\n"},
        {"vpanel decode " MISTAKES " | tr -s ' '", "16 13h DTM2 00 00 00 00 00 .. dropped: busy\n"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_int_equal(shell(rows[i][0]), 0);
        assert_contains(out, rows[i][1]);
    }
}

/* Plain lines far from the end take a short cut, and lines that end in CRLF do not. */
TEST(a_long_vcd_gives_the_same_report_with_either_line_ending)
{
    assert_int_equal(
        shell("mkdir lf crlf; vpanel replay \"$PROJECT\"/scenarios/mistakes.vpt --vcd lf/a.vcd;"
              "sed 's/$/\\r/' lf/a.vcd >crlf/a.vcd; for d in lf crlf; do "
              "(cd $d; vpanel replay a.vcd --report r.json); done;"
              "cmp lf/r.json crlf/r.json && cat lf/r.json"),
        0);
    assert_contains(out, "command-while-busy");
}

RUN_TESTS(T(the_demo_is_clean_and_shows_four_greys),
          T(a_run_goes_out_as_a_capture_and_comes_back_by_a_pipe),
          T(mistakes_give_exit_1_and_outputs_all_the_same),
          T(options_change_the_verdict_and_the_set_up),
          T(bad_usage_and_bad_files_give_exit_2_and_the_cause),
          T(a_trace_cut_in_mid_refresh_carries_on_through_a_state_file),
          T(a_state_file_is_left_alone_when_the_run_fails), T(users_text_stays_text),
          T(the_informative_commands_inform),
          T(a_long_vcd_gives_the_same_report_with_either_line_ending))
