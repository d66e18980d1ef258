/* Reading traces: the format, files as people save them, and errors. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/support.h"

#define HEAD "panel gdew0154t8\n"

/* Returns NULL, with the error, if any line is refused. */
static vp_machine *replay(const char *path, vp_error *error)
{
    vp_trace *trace = vp_trace_open(path, error);
    vp_machine *m = trace != NULL ? vp_trace_machine(trace, error) : NULL;
    if (m != NULL && !vp_trace_start(trace, m, error)) {
        vp_close(m);
        m = NULL;
    }
    for (vp_step step = VP_STEP_ACTION; m != NULL && step != VP_STEP_END;) {
        step = vp_trace_step(trace, m, error);
        if (step == VP_STEP_FAILED) {
            vp_close(m);
            m = NULL;
        }
    }
    vp_trace_close(trace);
    return m;
}

static vp_machine *accepted(const char *path)
{
    vp_error error;
    vp_machine *m = replay(path, &error);
    if (m == NULL)
        fail_msg("%s", error.message);
    return m;
}

static const char *refusal(const void *bytes, size_t size)
{
    static vp_error error;
    write_bytes("bad.vpt", bytes, size);
    assert_null(replay("bad.vpt", &error));
    return error.message;
}

TEST(the_sample_of_the_first_format_replays)
{
    vp_machine *m = accepted(project_path("tests/samples/trace-1.vpt"));
    assert_ink(m, 0, 0, 'W');
    assert_ink(m, 4, 0, 'B');
    assert_ink(m, 8, 0, 'B');
    close_clean(m);
}

TEST(lines_take_the_time_that_they_say)
{
    static const struct {
        const char *lines;
        uint64_t ns;
    } rows[] = {
        {"cmd 13\ndata 00*9", 20000},
        {"bus spi3 1MHz\ncmd 13\ndata (00 01 02)*3", 90000},
        {"bus spi4 3MHz\ncmd 13\ndata 00*2999\nbus spi4 1.5kHz\ndata 00*3", 8000000 + 16000000 - 1},
        {"delay 1.5ms\ndelay 2us\ndelay 3ns\ndelay .25s", 251502003},
        {"delay 1,5 ms\nDELAY 0,125S\ndelay 2\xc2\xb5s\ndelay 1\xb5s", 126503000},
        {"\n\n  # nothing\n;;;\nCMD;13;;\n\"data\",0x00,0XFF,a", 8000},
        {"delay 86400s", 86400 * NS_PER_S},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char text[200];
        snprintf(text, sizeof text, HEAD "%s", rows[i].lines);
        write_text("time.vpt", text);
        vp_machine *m = accepted("time.vpt");
        assert_int_equal(vp_now_ns(m), rows[i].ns);
        vp_close(m);
    }
}

typedef struct {
    const char *mark, *line_end;
    int high_byte; /* its place in a UTF-16 unit, or -1 for bytes */
    bool capitals;
} dialect;

static size_t add_character(char *out, size_t at, char c, const dialect *d)
{
    if (d->high_byte == 0)
        out[at++] = 0;
    out[at++] = (char)(d->capitals && c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
    if (d->high_byte == 1)
        out[at++] = 0;
    return at;
}

TEST(a_file_reads_the_same_however_it_was_saved)
{
    static const dialect dialects[] = {
        {"\xef\xbb\xbf", "\r\n", -1, false}, {"", "\r", -1, true},  {"\xff\xfe", "\r\n", 1, false},
        {"\xfe\xff", "\n", 0, true},         {"", "\r\n", 1, true}, {"", " ;;\r\n\r\n", -1, false},
    };
    char *clean = read_file(project_path("tests/samples/trace-1.vpt"), NULL);
    vp_machine *reference = accepted(project_path("tests/samples/trace-1.vpt"));
    for (const dialect *d = dialects; d < dialects + COUNT_OF(dialects); d++) {
        char saved[4096];
        size_t size = (size_t)sprintf(saved, "%s", d->mark);
        for (const char *c = clean; *c != '\0'; c++)
            for (const char *part = *c == '\n' ? d->line_end : (const char[]){*c, 0}; *part; part++)
                size = add_character(saved, size, *part, d);
        write_bytes("saved.vpt", saved, size);
        vp_machine *m = accepted("saved.vpt");
        assert_same_outcome(reference, m);
        close_clean(m);
    }
    vp_close(reference);
    free(clean);
}

TEST(bad_lines_are_refused_with_file_line_and_cause)
{
    static const char *const rows[][2] = {
        {"", "bad.vpt:1: the trace is empty"},
        {"\r\n\r\ncmd 04", "bad.vpt:3: no panel is named"},
        {"panel gdew0145t8", "bad.vpt:1: unknown panel 'gdew0145t8'; did you mean 'gdew0154t8'?"},
        {HEAD "cmd 04\npanel gdew029t5", "bad.vpt:3: a trace has one panel"},
        {HEAD "vsync", "bad.vpt:2: the UC8151 has no RGB interface"},
        {"panel " TFT "\nbus spi4 1MHz", "bad.vpt:2: the SPFD5408B has no spi4 bus"},
        {"panel " TFT "\ndata 10000", "bad.vpt:2: '10000' is wider than this bus's 16 bits"},
        {"panel " TFT "\nrgb 6 1MHz\ndots 40", "bad.vpt:3: '40' is wider than this bus's 6 bits"},
        {"panel " TFT "\nrgb 24 1MHz", "bad.vpt:2: expected 6, 16 or 18 bits"},
        {"panel " TFT "\nrgb 6 1MHz vsync-high hsync-hi", "did you mean 'hsync-high'?"},
        {"panel " TFT "\nblank 3 4", "bad.vpt:2: expected nothing more"},
        {HEAD "dealy 1ms", "bad.vpt:2: unknown action 'dealy'; did you mean 'delay'?"},
        {HEAD "delay 10", "bad.vpt:2: expected a time such as 10ms"},
        {HEAD "delay 1ms 2ms", "expected a time"},
        {HEAD "delay -1ms", "out of range"},
        {HEAD "delay 99999999999999999999999s", "out of range"},
        {HEAD "delay 3000000000s\ndelay 3000000000s", "bad.vpt:3: virtual time would pass"},
        {HEAD "delay 1,500ms", "could mark decimals or thousands"},
        {HEAD "cmd", "expected hexadecimal words"},
        {HEAD "data 1g", "'1g' is not a hexadecimal word"},
        {HEAD "data 0012", "'0012' is wider than a byte"},
        {HEAD "data xx", "only after 'read N ='"},
        {HEAD "data ff*", "expected a count"},
        {HEAD "data ff*0", "the count 0 is not from 1"},
        {HEAD "data ff*1f", "expected a count"},
        {HEAD "data ff*2,888", "expected a count"},
        {HEAD "data ff*2*2", "expected a count"},
        {HEAD "data (00 ff)*2000001", "more than the limit of 4000000 words"},
        {HEAD "data ((00))", "groups do not nest"},
        {HEAD "data (00", "'(' is never closed"},
        {HEAD "data ()*2", "closes no group"},
        {HEAD "read 2 = 00", "reads 2 words but lists 1"},
        {HEAD "read 1 00", "expected '='"},
        {HEAD "pin busy 1", "expected 'pin rst 0' or 'pin rst 1'"},
        {HEAD "cs 1", "gdew0154t8 has only chip 0"},
        {HEAD "cs", "expected a chip number"},
        {HEAD "env temprature 5C", "did you mean 'temperature'?"},
        {HEAD "env temperature 77F", "expected a temperature"},
        {HEAD "bus i80-8 1MHz", "takes spi4, spi3"},
        {HEAD "bus spi4 0Hz", "out of range"},
        {HEAD "bus spi4 1MHz\ncmd 04\nbus spi3 1MHz", "bad.vpt:4: the kind of bus is wired"},
        {HEAD "snap", "expected a name"},
        {HEAD "\x1b]2;", "unknown action '\xef\xbf\xbd]2'"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_contains(refusal(rows[i][0], strlen(rows[i][0])), rows[i][1]);
}

TEST(files_that_are_not_traces_are_refused)
{
    vp_error error;
    assert_contains(refusal("\x7f\x45LF\2\1\0\0", 8), "bad.vpt: this is a program");
    assert_contains(refusal("\x7f\x46LF\2\1\0\0", 8), "bad.vpt:1: this is not a text file");
    assert_contains(refusal("\xff\xfe\0\0p\0\0\0", 8), "UTF-32");
    assert_contains(refusal("\xff\xfe#\0#", 5), "middle of a UTF-16 character");

    size_t size = (size_t)5 << 20;
    char *endless = malloc(size);
    memset(endless, '#', size);
    assert_contains(refusal(endless, size), "longer than the limit of 4 MiB");
    free(endless);

    assert_null(replay("missing.vpt", &error));
    assert_contains(error.message, "missing.vpt: cannot open");
    assert_null(replay(".", &error));
    assert_contains(error.message, ".: cannot read");
}

#define TABLE "Time [s],CLK,MOSI,DC\n0,0,0,0\n0.1,1,0,0\n"

TEST(titled_tables_and_scenarios_are_told_from_traces)
{
    static const char *const rows[][2] = {
        {"My capture\n" TABLE, "bad.vpt:1: there is text above the table that starts at line 2"},
        {"\r\nData export,,,\r\nBench 2,,,\r\n,,,\r\n" TABLE,
         "bad.vpt:2: there is text above the table that starts at line 5"},
        {"Time to boot\n" TABLE, "bad.vpt:1: there is text above the table"},
        {"Boot\nCLK;MOSI\n0;1\n", "bad.vpt:1: there is text above the table"},
        {HEAD "cmd 10\ndata 00,01\n02,03\n", "bad.vpt:4: unknown action '02'"},
        {"name: a, b\nsteps:\n- reset\n", "bad.vpt: this is a scenario"},
        {"# A comment\r\npanel: gdew0154t8\r\nsteps: []\r\n", "bad.vpt: this is a scenario"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_contains(refusal(rows[i][0], strlen(rows[i][0])), rows[i][1]);
}

/* Only a capture has a sample rate. */
TEST(a_table_under_comments_is_a_capture)
{
    static const char *const texts[] = {"# My capture\n" TABLE, "; Bench 2\n\n\"# a, b\"\n" TABLE};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        write_text("noted.csv", texts[i]);
        vp_trace *trace = vp_trace_open("noted.csv", NULL);
        assert_non_null(trace);
        assert_true(vp_trace_set(trace, "sample-rate", "1MHz", NULL));
        vp_trace_close(trace);
    }
}

TEST(damaged_traces_are_played_or_refused_with_a_place)
{
    static const char splinters[] = "()*=#,.-x019fF \n\r\0\xff";
    size_t size = 0;
    uint64_t seed = 3;
    for (int round = 0; round < 300; round++) {
        char *text = read_file(project_path("tests/samples/trace-1.vpt"), &size);
        for (int hit = 0; hit < 2; hit++)
            text[noise_next(&seed) % size] = splinters[noise_next(&seed) % sizeof splinters];
        write_bytes("damaged.vpt", text, size);
        free(text);
        vp_error error;
        vp_machine *m = replay("damaged.vpt", &error);
        if (m == NULL)
            assert_contains(error.message, "damaged.vpt:");
        vp_close(m);
    }
}

TEST(a_repeat_after_a_blank_takes_the_last_of_a_run_of_bytes)
{
    vp_machine *m = open_panel("gdew0154t8");
    /* The second line finds room in the list, and so is taken by the short cut. */
    assert_contains(decoded(m, "cmd 20|data 00*44|cmd 61|data 08 00 *2"), "HRES=8");
    vp_finish(m);
    assert_int_equal(severity_of(m, "parameter-count"), SILENT);
    vp_close(m);
}

RUN_TESTS(T(the_sample_of_the_first_format_replays), T(lines_take_the_time_that_they_say),
          T(a_file_reads_the_same_however_it_was_saved),
          T(bad_lines_are_refused_with_file_line_and_cause),
          T(files_that_are_not_traces_are_refused),
          T(titled_tables_and_scenarios_are_told_from_traces),
          T(a_table_under_comments_is_a_capture),
          T(damaged_traces_are_played_or_refused_with_a_place),
          T(a_repeat_after_a_blank_takes_the_last_of_a_run_of_bytes))
