#include "tests/support/analyser.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"

static void set(recording *r, unsigned line, bool level)
{
    unsigned levels = (r->changes[r->count - 1].levels & ~BIT(line)) | (unsigned)level << line;
    assert_true(r->count < MOST_CHANGES);
    r->count += r->changes[r->count - 1].sample != r->end;
    r->changes[r->count - 1].sample = r->end;
    r->changes[r->count - 1].levels = levels;
}

static void clock_out(recording *r, unsigned long value, unsigned long bits)
{
    while (bits-- > 0) {
        set(r, LINE_MOSI, (value >> bits & 1) != 0);
        r->end += 2;
        set(r, LINE_SCK, true);
        r->end += 2;
        set(r, LINE_SCK, false);
    }
}

static void send(recording *r, char kind, unsigned long byte)
{
    r->end += 2;
    set(r, LINE_CS, kind == 'o');
    set(r, LINE_DC, kind == 'd');
    clock_out(r, byte, 8);
    r->end += 2;
    set(r, LINE_CS, true);
}

const recording *record(const char *script)
{
    static recording r;
    r.count = 1;
    r.end = r.changes[0].sample = 0;
    r.changes[0].levels = BIT(LINES) - 1 - BIT(LINE_SCK);
    for (char *end = NULL; *script != '\0'; script = end + strspn(end, " ")) {
        bool is_byte = strchr("cdo", *script) != NULL;
        unsigned long value = strtoul(script + 1, &end, is_byte ? 16 : 10);
        unsigned long times = *end == '*' ? strtoul(end + 1, &end, 10) : 1;
        for (; is_byte && times > 0; times--)
            send(&r, *script, value);
        r.end += *script == '+' ? value : 0;
        if (*script == 'k')
            clock_out(&r, 0, value);
        if (strchr("rbs", *script) != NULL)
            set(&r, *script == 'r' ? LINE_RST : (unsigned[]){LINE_CS, LINE_BUSY}[*script == 'b'],
                value != 0);
    }
    r.end += 2;
    return &r;
}

void write_vcd(const char *path, const recording *r, const char *timescale,
               const char *const names[LINES])
{
    FILE *out = fopen(path, "w");
    assert_non_null(out);
    fprintf(out, "$timescale %s $end\n$scope module top $end\n", timescale);
    for (int line = 0; line < LINES; line++)
        if (names[line] != NULL)
            fprintf(out, "$var wire 1 %c %s $end\n", '!' + line, names[line]);
    fputs("$upscope $end\n$enddefinitions $end\n", out);
    for (size_t i = 0; i < r->count; i++) {
        fprintf(out, "#%" PRIu64 "\n", r->changes[i].sample);
        for (int line = 0; line < LINES; line++)
            if (names[line] != NULL)
                fprintf(out, "%u%c\n", r->changes[i].levels >> line & 1, '!' + line);
    }
    fprintf(out, "#%" PRIu64 "\n", r->end);
    fclose(out);
}

vp_machine *replay_file(const char *path, const char *panel, const char *map, vp_error *error)
{
    vp_trace *trace = vp_trace_open(path, error);
    vp_machine *m = NULL;
    if (trace != NULL && (map == NULL || vp_trace_set(trace, "map", map, error)))
        m = panel != NULL ? vp_open(panel, error) : vp_trace_machine(trace, error);
    vp_step step = m != NULL && vp_trace_start(trace, m, error) ? VP_STEP_ACTION : VP_STEP_FAILED;
    while (step != VP_STEP_END && step != VP_STEP_FAILED)
        step = vp_trace_step(trace, m, error);
    vp_trace_close(trace);
    if (step == VP_STEP_END)
        return m;
    vp_close(m);
    return NULL;
}

const char *remarks_of(const char *path, const char *panel)
{
    static char remarks[4096];
    text out = text_over(remarks, sizeof remarks);
    vp_trace *trace = vp_trace_open(path, NULL);
    vp_machine *m = open_panel(panel);
    assert_true(trace != NULL && vp_trace_start(trace, m, NULL));
    for (vp_step step = VP_STEP_ACTION; step != VP_STEP_END;) {
        step = vp_trace_step(trace, m, NULL);
        assert_int_not_equal(step, VP_STEP_FAILED);
    }
    for (size_t i = 0; vp_trace_remark(trace, i) != NULL; i++)
        text_add(&out, "%s\n", vp_trace_remark(trace, i));
    vp_trace_close(trace);
    vp_close(m);
    return remarks;
}

static void add_word(void *out, const vp_word *word)
{
    text_separate(out, " ");
    text_add(out, "%c%02" PRIx32, "cdr"[word->kind], word -> value);
}

const char *words_of(const char *path, const char *name, const char *value)
{
    static vp_error result;
    char words[sizeof result.message];
    text out = text_over(words, sizeof words);
    vp_trace *trace = vp_trace_open(path, &result);
    if (trace != NULL && (name == NULL || vp_trace_set(trace, name, value, &result)) &&
        vp_trace_words(trace, add_word, &out, &result))
        memcpy(result.message, words, out.length + 1);
    vp_trace_close(trace);
    return result.message;
}
