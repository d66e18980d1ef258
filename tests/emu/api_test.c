/* The public getters, input from memory, and how much stack a call may take. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/support.h"

#define STACK_LIMIT_BYTES ((size_t)32 << 10)
#define STACK_BYTES ((size_t)1 << 20)
#define UNTOUCHED 0xa5

TEST(the_version_macros_agree_with_the_library)
{
    char made[32];
    snprintf(made, sizeof made, "%d.%d.%d", VP_VERSION_MAJOR, VP_VERSION_MINOR, VP_VERSION_PATCH);
    assert_string_equal(made, vp_version());
    assert_true(VP_VERSION_AT_LEAST(0, 2) && !VP_VERSION_AT_LEAST(VP_VERSION_MAJOR + 1, 0));
}

TEST(every_setting_reads_back_in_words_that_set_it)
{
    static const char *const rows[][2] = {
        {"bus", "i80-8 1234567 Hz"},
        {"rgb", "16 6 MHz vsync-high hsync-high enable-high falling-edge"},
        {"temperature", "-2.5 C"},
        {"vci", "2.8 V"},
        {"vpp", "7.5 V"},
        {"glass", "cracked"},
        {"busy", "stuck"},
        {"oscillator", "-5 %"},
        {"exposure", "frame"},
        {"start-id", "1"},
    };
    char value[VP_SETTING_BYTES];
    vp_error error;
    vp_machine *m = open_panel(TFT);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_true(vp_set(m, rows[i][0], rows[i][1], NULL) && vp_get(m, rows[i][0], value, NULL));
        assert_string_equal(value, rows[i][1]);
    }
    assert_false(vp_get(m, "vcc", value, &error));
    assert_contains(error.message, "did you mean 'vci'");
    vp_close(m);
}

TEST(luts_and_planes_have_the_datasheets_names_for_the_present_mode)
{
    vp_machine *m = open_panel("gdew0154t8");
    assert_string_equal(vp_lut_name(m, 1), "LUTR");
    assert_string_equal(vp_plane_name(m, 1), "RED");
    play(m, T8_OTP);
    assert_string_equal(vp_lut_name(m, 1), "LUTBW");
    assert_string_equal(vp_lut_name(m, VP_LUT_VCOM), "LUTC");
    assert_string_equal(vp_plane_name(m, 1), "NEW");
    assert_true(vp_lut_name(m, VP_LUT_VCOM + 1) == NULL && vp_plane_name(m, 2) == NULL);
    vp_close(m);
    m = open_panel(TFT);
    assert_null(vp_lut_name(m, 0));
    assert_string_equal(vp_plane_name(m, 0), "GRAM");
    vp_close(m);
}

TEST(lists_keep_what_they_were_given_after_the_machine_has_gone)
{
    vp_machine *m = open_panel("gdew0154t8");
    vp_field **before = vp_field_list(m, 0);
    vp_field **none = vp_field_list(m, 1);
    play(m, "PSR cf|cmd 25|DRF|wait");
    vp_field **after = vp_field_list(m, 0);
    vp_diagnostic **found = vp_diagnostic_list(m);
    assert_int_equal(vp_diagnostic_count(m, VP_WARNING), 2);
    assert_int_equal(vp_diagnostic_count(m, VP_ERROR), 1);
    vp_close(m);
    assert_string_equal(before[0]->value, "96x230");
    assert_string_equal(after[0]->value, "160x296");
    assert_null(none[0]);
    assert_string_equal(found[0]->rule, "unknown-command");
    assert_string_equal(found[0]->excerpt, "cmd 25");
    assert_string_equal(found[1]->file, "test.vpt");
    assert_contains(found[1]->message, "no drive voltages");
    assert_null(found[2]);
    void *const lists[] = {before, none, after, found};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        vp_list_free(lists[i]);
}

static bool play_all(vp_trace *trace, vp_machine *m)
{
    vp_step step =
        trace != NULL && vp_trace_start(trace, m, NULL) ? VP_STEP_ACTION : VP_STEP_FAILED;
    while (step != VP_STEP_END && step != VP_STEP_FAILED)
        step = vp_trace_step(trace, m, NULL);
    vp_trace_close(trace);
    return step == VP_STEP_END;
}

TEST(modules_and_captures_load_from_memory)
{
    static const char module[] = "\xef\xbb\xbf"
                                 "controller: uc8151\r\nsize: 16x8\r\nfilm: paper";
    vp_error error;
    assert_null(vp_open_bytes(module, strlen(module), "mine", &error));
    assert_contains(error.message, "mine:3: film: expected");
    assert_null(vp_open_bytes(NULL, 0, "mine", NULL));
    vp_machine *m = vp_open_bytes(module, strlen(module) - strlen("film: paper"), "mine", NULL);
    assert_string_equal(vp_panel_of(m)->name, "mine");
    assert_int_equal(vp_panel_of(m)->width, 16);
    vp_close(m);

    size_t size = 0;
    m = open_panel("gdew0154t8");
    assert_true(vp_record_vcd(m, NULL));
    play(m, T8_OTP T8_PLANES("ff", "00") UC_UPDATE);
    assert_true(vp_write_vcd(m, "run.vcd", NULL));
    vp_close(m);
    char *capture = read_file("run.vcd", &size);
    vp_trace *trace = vp_trace_from_bytes(capture, size, "upload", NULL);
    free(capture);
    m = open_panel("gdew0154t8");
    assert_true(play_all(trace, m));
    assert_ink(m, 0, 0, 'B');
    vp_close(m);
}

static bool run_scenario(const char *path, vp_verdict verdict)
{
    vp_scenario *scenario = vp_scenario_open(path, NULL);
    vp_result *result = scenario != NULL ? vp_scenario_run(scenario, 0, ".", VP_RUN_HTML) : NULL;
    bool good = result != NULL && vp_result_verdict(result) == verdict &&
                vp_write_html(&result, 1, "a.html", NULL) &&
                vp_write_junit(&result, 1, "a.xml", NULL);
    vp_result_free(result);
    vp_scenario_close(scenario);
    return good;
}

/* Includes as deep as they go, around a failure that leaves pictures. */
static bool fail_deep_down(void)
{
    enum { DEEPEST = 16 };
    for (int depth = 0; depth <= DEEPEST; depth++) {
        char name[32];
        char steps[80];
        snprintf(name, sizeof name, "deep%d.yaml", depth);
        snprintf(steps, sizeof steps, "panel: gdew0154t8\nsteps: [include: deep%d.yaml]",
                 depth + 1);
        write_text(name, depth < DEEPEST ? steps : "- expect: {golden: none.png}");
    }
    return run_scenario("deep0.yaml", VP_FAILED);
}

static bool record_and_reload(const char *path)
{
    vp_trace *trace = vp_trace_open(project_path(path), NULL);
    vp_machine *m = vp_trace_machine(trace, NULL);
    bool good = vp_record_vcd(m, NULL) && vp_record_gif(m, NULL) && vp_record_html(m, NULL) &&
                vp_record_history(m, NULL) && play_all(trace, m);
    vp_finish(m);
    vp_past *past = vp_past_open(m, NULL);
    good = good && vp_lightness(vp_past_seek(past, vp_now_ns(m) / 2), 0, 0) > 0;
    vp_past_close(past);
    vp_state *saved = vp_state_take(m);
    good = good && vp_write_snap(m, "snaps", "a", NULL) && vp_write_report(m, "a.json", NULL) &&
           vp_write_vcd(m, "a.vcd", NULL) && vp_write_gif(m, "a.gif", NULL) &&
           vp_state_write(saved, "a.state", NULL);
    vp_state_free(saved);
    saved = vp_state_read("a.state", NULL);
    good = good && vp_state_restore(m, saved, NULL);
    vp_state_free(saved);
    vp_close(m);
    trace = vp_trace_open("a.vcd", NULL);
    m = vp_trace_machine(trace, NULL);
    good = play_all(trace, m) && good;
    vp_close(m);
    return good;
}

/* Gives the place of its own frame, from which the depth counts. NULL on failure. */
static void *use_everything(void *unused)
{
    (void)unused;
    vp_machine *m = vp_open(project_path("tests/samples/module-1.yaml"), NULL);
    bool good = m != NULL && fail_deep_down() && record_and_reload("scenarios/demo.vpt") &&
                record_and_reload("scenarios/tft.vpt") &&
                run_scenario(project_path("scenarios/ghosting.yaml"), VP_PASSED) &&
                run_scenario(project_path("tests/samples/scenario-1.yaml"), VP_PASSED) &&
                run_scenario(project_path("scenarios/first-spfd5408b.yaml"), VP_PASSED);
    vp_close(m);
    return good ? __builtin_frame_address(0) : NULL;
}

TEST(no_call_takes_more_than_32_kb_of_stack)
{
#ifdef __SANITIZE_ADDRESS__
    skip(); /* it pads every frame, and may move them off the stack */
#endif
    uint8_t *stack = aligned_alloc(STACK_BYTES, STACK_BYTES);
    pthread_attr_t attributes;
    pthread_t thread;
    void *top = NULL;
    memset(stack, UNTOUCHED, STACK_BYTES);
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, STACK_BYTES);
    assert_int_equal(pthread_create(&thread, &attributes, use_everything, NULL), 0);
    pthread_join(thread, &top);
    pthread_attr_destroy(&attributes);
    assert_non_null(top);
    const uint8_t *deepest = stack;
    while (*deepest == UNTOUCHED)
        deepest++;
    assert_in_range((const uint8_t *)top - deepest, 0, STACK_LIMIT_BYTES);
    free(stack);
}

RUN_TESTS(T(the_version_macros_agree_with_the_library),
          T(every_setting_reads_back_in_words_that_set_it),
          T(luts_and_planes_have_the_datasheets_names_for_the_present_mode),
          T(lists_keep_what_they_were_given_after_the_machine_has_gone),
          T(modules_and_captures_load_from_memory), T(no_call_takes_more_than_32_kb_of_stack))
