#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "emu/machine/state.h"
#include "tests/support/support.h"

vp_machine *open_panel(const char *name)
{
    vp_error error;
    vp_machine *m = vp_open(name, &error);
    if (m == NULL)
        fail_msg("%s", error.message);
    return m;
}

void play(vp_machine *m, const char *format, ...)
{
    static char lines[TRAFFIC_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(lines, sizeof lines, format, arguments);
    va_end(arguments);
    const char *spelt = spell_out(m, lines);

    vp_error error;
    vp_trace *trace = vp_trace_from_bytes(spelt, strlen(spelt), "test.vpt", &error);
    bool started = trace != NULL && vp_trace_start(trace, m, &error);
    vp_step step = started ? VP_STEP_ACTION : VP_STEP_FAILED;
    while (step != VP_STEP_END && step != VP_STEP_FAILED)
        step = vp_trace_step(trace, m, &error);
    vp_trace_close(trace);
    if (step == VP_STEP_FAILED)
        fail_msg("%s", error.message);
}

double busy_ms(vp_machine *m)
{
    uint64_t start_ns = vp_now_ns(m);
    assert_true(vp_wait(m, NULL));
    return (double)(vp_now_ns(m) - start_ns) / (double)NS_PER_MS;
}

static void add_event(void *context, const vp_event *event)
{
    text_add(context, "%s: %s\n", event->name, event->text);
}

const char *decoded(vp_machine *m, const char *lines)
{
    static char buffer[16384];
    text out = text_over(buffer, sizeof buffer);
    vp_listen(m, add_event, &out);
    play(m, "%s|wait", lines);
    vp_listen(m, NULL, NULL);
    return buffer;
}

uint8_t *take_picture(const vp_machine *m, size_t *size)
{
    *size = (size_t)vp_panel_of(m)->width * vp_panel_of(m)->height * 3;
    uint8_t *rgb = malloc(*size);
    assert_non_null(rgb);
    vp_picture(m, rgb);
    return rgb;
}

void assert_same_outcome(vp_machine *a, vp_machine *b)
{
    size_t size = 0;
    uint8_t *first = take_picture(a, &size);
    uint8_t *second = take_picture(b, &size);
    assert_int_equal(vp_now_ns(a), vp_now_ns(b));
    assert_int_equal(memcmp(first, second, size), 0);
    assert_true(vp_lightness(a, 1, 1) == vp_lightness(b, 1, 1));
    assert_true(vp_net_volt_seconds(a, 1, 1) == vp_net_volt_seconds(b, 1, 1));
    assert_int_equal(vp_get_pin(a, VP_PIN_BUSY), vp_get_pin(b, VP_PIN_BUSY));
    free(first);
    free(second);
}

void compare_and_close(vp_machine *a, vp_machine *b)
{
    assert_same_outcome(a, b);
    vp_finish(a);
    vp_finish(b);
    assert_same_outcome(a, b);
    size_t i = 0;
    for (const vp_diagnostic *d; (d = vp_diagnostic_at(a, i)) != NULL; i++) {
        const vp_diagnostic *twin = vp_diagnostic_at(b, i);
        assert_non_null(twin);
        assert_string_equal(d->message, twin->message);
        assert_int_equal(d->time_ns, twin->time_ns);
        assert_int_equal(d->count, twin->count);
    }
    assert_null(vp_diagnostic_at(b, i));
    vp_close(a);
    vp_close(b);
}

char ink_at(const vp_machine *m, uint32_t x, uint32_t y)
{
    size_t size = 0;
    uint8_t *rgb = take_picture(m, &size);
    const uint8_t *pixel = rgb + ((size_t)y * vp_panel_of(m)->width + x) * 3;
    int tint = pixel[0] - pixel[1];
    free(rgb);
    if (tint > 90)
        return 'R';
    /* The datasheet's white is L* 65.7, and its black at most 24.9. Fast updates fall short. */
    double lightness = vp_lightness(m, x, y);
    if (tint == 0 && lightness > 59)
        return 'W';
    return tint == 0 && lightness < 34 ? 'B' : 'g';
}

int severity_of(vp_machine *m, const char *rule)
{
    int worst = SILENT;
    const vp_diagnostic *d;
    assert_non_null(vp_rule_summary(rule, NULL));
    for (size_t i = 0; (d = vp_diagnostic_at(m, i)) != NULL; i++)
        if (strcmp(d->rule, rule) == 0)
            worst = MAX(worst, (int)d->severity);
    return worst;
}

void check_clean_and_close(vp_machine *m, const char *file, int line)
{
    bool clean = true;
    const vp_diagnostic *d;
    vp_finish(m);
    for (size_t i = 0; (d = vp_diagnostic_at(m, i)) != NULL; i++) {
        if (d->severity == VP_NOTE)
            continue;
        print_error("at '%s': %s [%s]\n", d->excerpt, d->message, d->rule);
        clean = false;
    }
    vp_close(m);
    if (!clean)
        _fail(file, line);
}

static int verdict(const char *panel, const char *rule, const char *before, const char *choice,
                   const char *after)
{
    vp_machine *m = open_panel(panel);
    play(m, "%s|%s|%s", before, choice, after);
    vp_finish(m);
    int found = severity_of(m, rule);
    vp_close(m);
    return found;
}

void check_rule_cases(const char *panel, const rule_case *cases, size_t count)
{
    bool passed = true;
    for (const rule_case *c = cases; c < cases + count; c++) {
        int firing = verdict(panel, c->rule, c->before, c->fires, c->after);
        int sparing = verdict(panel, c->rule, c->before, c->just_does_not, c->after);
        if (firing != (int)c->severity)
            print_error("%s: '%s' gave severity %d\n", c->rule, c->fires, firing);
        if (sparing != SILENT)
            print_error("%s: '%s' gave severity %d\n", c->rule, c->just_does_not, sparing);
        passed &= firing == (int)c->severity && sparing == SILENT;
    }
    assert_true(passed);
}

void check_frame_rates(const char *panel, const char *set_up)
{
    /* M = 5, N = 1 is printed as 150, against 143 by the rule that the other 48 follow. */
    static const int hz[7][7] = {
        {29, 14, 10, 7, 6, 5, 4},       {57, 29, 19, 14, 11, 10, 8},
        {86, 43, 29, 21, 17, 14, 12},   {114, 57, 38, 29, 23, 19, 16},
        {143, 72, 48, 36, 29, 24, 20},  {171, 86, 57, 43, 34, 29, 24},
        {200, 100, 67, 50, 40, 33, 29},
    };
    vp_machine *m = open_panel(panel);
    play(m, "%s" UC_ON, set_up);
    for (unsigned i = 0; i < 49; i++) {
        play(m, "cmd 30|data %02x|cmd 12", (i / 7 + 1) << 3 | (i % 7 + 1));
        int listed_hz = hz[i / 7][i % 7];
        assert_near(100 * 1000 / busy_ms(m), listed_hz, 0.6);
    }
    vp_close(m);
}

vp_machine *reopen_from_state(vp_machine *m, const char *panel)
{
    vp_error error;
    vp_state *saved = vp_state_take(m);
    vp_close(m);
    m = open_panel(panel);
    if (!vp_state_restore(m, saved, &error))
        fail_msg("%s", error.message);
    vp_state_free(saved);
    return m;
}

void assert_same_state(const vp_machine *a, const vp_machine *b)
{
    vp_state *first = vp_state_take(a);
    vp_state *second = vp_state_take(b);
    assert_int_equal(first->size, second->size);
    assert_int_equal(memcmp(first->bytes, second->bytes, first->size), 0);
    vp_state_free(first);
    vp_state_free(second);
}
