/* What a run exports: a VCD and a trace that replay to the same, and an animation. */
#include <gif_lib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/analyser.h"

#define UC_RUN                                                                                     \
    RESET T8_REG UC_FAST("20") "cmd 10|data ff*2888|cmd 13|data (f0 0f)*1444|" UC_ON               \
                               "cmd 12|delay 9ms|cmd 13|data 0|cmd 71|read 1|wait|"
#define NARROW_TFT                                                                                 \
    "cmd 0 60|data 27 0|cmd 0 12|data 1 8d|cmd 0 10|data 12 b0|cmd 0 22|data (f8 0 7 e0)*500|cmd " \
    "0 0|read 3|delay 9ms|cmd 0 7|data 1 12"

/* Each bus at the chip's fastest legal rate, so that the edges have no time to spare. */
static const struct {
    const char *panel, *lines;
} runs[] = {
    {"gdew0154t8", "env temperature 12C|bus spi4 6.6MHz|" UC_RUN},
    {"gdew0154t8", "bus spi3 6.6MHz|" UC_RUN
                   "env vci 0V|cmd 12|delay 1ms|env vci 3V|pin rst 0|delay 9us|pin rst 1"},
    {"gdeh0213b73",
     "bus spi4 20MHz|cmd 12|wait|cmd 24|data (0f f0)*900|delay 30ns|cmd 22|data f7|cmd 20|wait"},
    {"jd79686a-1600x600", "bus spi4 10MHz|" RESET "cs 0 1|cmd 61|data 0 10 0 10|cs 1|cmd 13|data "
                          "0f*32|cs 0|cmd 13|data f0*32|cs 0 1|" UC_UPDATE},
    {TFT, "bus spi-start 2.8MHz|" NARROW_TFT},
    {TFT, "bus i80-8 2.2MHz|" NARROW_TFT},
    {TFT,
     "bus i80-16 8MHz|" TFT_SETUP TFT_ON REG("a", "8") "wait-fmark|" REG("22", "(f800 1f)*900")},
    {TFT, TFT_SETUP "rgb 16 10MHz enable-high|" REG("f", "2") REG("c", "101") TFT_ON
     "vsync|hsync|hsync|dots (f800 7e0)*300|blank 5|vsync"},
};

static vp_machine *run(size_t index, bool recorded)
{
    vp_machine *m = open_panel(runs[index].panel);
    assert_true(!recorded || (vp_record_vcd(m, NULL) && vp_record_gif(m, NULL)));
    play(m, "%s", runs[index].lines);
    vp_finish(m);
    return m;
}

static void assert_same_picture_and_rules(vp_machine *a, vp_machine *b)
{
    size_t size = 0;
    assert_non_null(b);
    vp_finish(b);
    uint8_t *first = take_picture(a, &size);
    uint8_t *second = take_picture(b, &size);
    assert_int_equal(memcmp(first, second, size), 0);
    for (size_t i = 0; vp_rule_name(i) != NULL; i++)
        if (severity_of(a, vp_rule_name(i)) != severity_of(b, vp_rule_name(i)))
            fail_msg("%s differs on %s", vp_rule_name(i), vp_panel_of(a)->name);
    free(first);
    free(second);
    vp_close(b);
}

static void write_line(void *file, const char *line)
{
    fprintf(file, "%s\n", line);
}

static void transcribe(const char *from, const char *to)
{
    FILE *out = fopen(to, "w");
    vp_trace *trace = vp_trace_open(from, NULL);
    vp_machine *m = vp_trace_machine(trace, NULL);
    assert_true(vp_trace_transcribe(trace, write_line, out, NULL) &&
                vp_trace_start(trace, m, NULL));
    for (vp_step step; (step = vp_trace_step(trace, m, NULL)) != VP_STEP_END;)
        assert_int_not_equal(step, VP_STEP_FAILED);
    vp_close(m);
    vp_trace_close(trace);
    fclose(out);
}

TEST(an_exported_vcd_and_its_transcript_replay_to_the_same)
{
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        vp_machine *m = run(i, true);
        assert_int_equal(severity_of(m, "bus-timing"), SILENT);
        assert_true(vp_write_vcd(m, "run.vcd", NULL));
        assert_same_picture_and_rules(m, replay_file("run.vcd", NULL, NULL, NULL));
        transcribe("run.vcd", "run.vpt");
        assert_same_picture_and_rules(m, replay_file("run.vpt", NULL, NULL, NULL));
        compare_and_close(m, run(i, false));
    }
}

TEST(a_vcd_shows_the_lut_in_volts)
{
    vp_machine *m = open_panel("gdew0154t8");
    assert_true(vp_record_vcd(m, NULL));
    play(m, T8_REG "cmd 22|data 60 01 02 00 00 01|" UC_UPDATE);
    assert_true(vp_write_vcd(m, "run.vcd", NULL));
    char *dump = read_file("run.vcd", NULL);
    char *declared = strstr(dump, " lut1_v ");
    char up[16];
    char down[16];
    assert_non_null(declared);
    snprintf(up, sizeof up, "r11.000 %c\n", declared[-1]);
    snprintf(down, sizeof down, "r-11.000 %c\n", declared[-1]);
    double times[2];
    for (size_t i = 0; i < 2; i++) {
        const char *at = strstr(dump, i == 0 ? up : down);
        assert_non_null(at);
        while (*at != '#')
            at--;
        times[i] = strtod(at + 1, NULL);
    }
    assert_near(times[1] - times[0], 10e6, 2e3); /* a frame at 100 Hz */
    free(dump);
    vp_close(m);
}

TEST(an_animation_runs_in_real_time_skips_idle_years_and_ends_on_the_picture)
{
    static uint8_t shown[152 * 152 * 3];
    size_t size = 0;
    vp_machine *m = open_panel("gdew0154t8");
    assert_true(vp_record_gif(m, NULL));
    play(m, "delay 99999999s|" UC_RUN UC_OFF "delay 99999999s");
    assert_true(vp_write_gif(m, "run.gif", NULL));
    GifFileType *gif = DGifOpenFileName("run.gif", NULL);
    assert_true(gif != NULL && DGifSlurp(gif) == GIF_OK);
    int centiseconds = 0;
    for (int i = 0; i < gif->ImageCount; i++) {
        GraphicsControlBlock control;
        const GifImageDesc *at = &gif->SavedImages[i].ImageDesc;
        DGifSavedExtensionToGCB(gif, i, &control);
        centiseconds += control.DelayTime;
        for (int k = 0; k < at->Width * at->Height; k++)
            memcpy(shown +
                       (ptrdiff_t)3 * ((at->Top + k / at->Width) * 152 + at->Left + k % at->Width),
                   &at->ColorMap->Colors[gif->SavedImages[i].RasterBits[k]], 3);
    }
    assert_in_range(gif->ImageCount, 12, 19);
    assert_in_range(centiseconds, 200 + 28 + 200, 200 + 34 + 200); /* 320 ms of drive */
    uint8_t *picture = take_picture(m, &size);
    assert_memory_equal(shown, picture, size);
    free(picture);
    DGifCloseFile(gif, NULL);
    vp_close(m);
}

TEST(a_recorded_trace_has_one_kind_of_bus)
{
    vp_error error;
    vp_machine *m = open_panel("gdew0154t8");
    assert_true(vp_record_vpt(m, NULL) && vp_set(m, "oscillator", "-7%", NULL));
    assert_true(vp_set(m, "bus", "spi3 1234567Hz", NULL));
    play(m, "cmd 71");
    assert_false(vp_set(m, "bus", "spi4", &error));
    assert_contains(error.message, "before the first word");
    assert_true(vp_set(m, "bus", "spi3 2MHz", NULL) && vp_write_vpt(m, "bus.vpt", NULL));
    char *lines = read_file("bus.vpt", NULL);
    assert_string_equal(lines, "panel gdew0154t8\nbus spi3 1234567 Hz\nenv oscillator -7 %\n"
                               "cmd 71\nbus spi3 2 MHz\n");
    free(lines);
    vp_close(m);
}

/* With a pause before the first look, and between looks. */
static void poll_busy(vp_machine *m, uint64_t pause_ns)
{
    do
        vp_delay(m, pause_ns);
    while (vp_read_pin(m, VP_PIN_BUSY) == vp_panel_of(m)->busy_level);
}

/* The longest pause outlasts the warm refresh, so that BUSY is never seen active. */
TEST(a_recording_of_polled_waits_holds_in_the_cold)
{
    const uint64_t pauses_ns[] = {0, 100 * NS_PER_MS, 7 * NS_PER_S};
    for (size_t i = 0; i < COUNT_OF(pauses_ns); i++) {
        vp_machine *m = open_panel("gdew0154t8");
        assert_true(vp_record_vpt(m, NULL));
        play(m, RESET T8_OTP UC_ON T8_PLANES("ff", "00") "cmd 12");
        poll_busy(m, pauses_ns[i]);
        play(m, "cmd 02");
        poll_busy(m, pauses_ns[i]);
        assert_true(vp_write_vpt(m, "polled.vpt", NULL));
        vp_machine *warm = replay_file("polled.vpt", NULL, NULL, NULL);
        assert_near((double)vp_now_ns(warm), (double)vp_now_ns(m), 1e6);

        char *lines = read_file("polled.vpt", NULL);
        vp_machine *cold = open_panel("gdew0154t8");
        play(cold, "env temperature 0C|%s", strstr(lines, "pin rst 0"));
        assert_ink(cold, 5, 5, 'B');
        close_clean(cold);
        free(lines);
        vp_close(warm);
        vp_close(m);
    }
}

TEST(an_animation_has_20000_frames_and_then_the_last)
{
    write_text("dot.yaml", "controller: uc8151\nsize: 8x1\nspeed: 0.5\n");
    vp_machine *m = open_panel("dot.yaml");
    assert_true(vp_record_gif(m, NULL));
    play(m, RESET "cmd 00|data 1f|cmd 61|data 08 00 01|cmd 10|data ff|cmd 13|data 0f|" UC_ON);
    for (int i = 0; i < 400; i++)
        assert_true(vp_command(m, (const uint8_t[]){0x12}, 1) && vp_wait(m, NULL));
    assert_true(vp_write_gif(m, "long.gif", NULL));
    GifFileType *gif = DGifOpenFileName("long.gif", NULL);
    assert_int_equal(DGifSlurp(gif), GIF_OK);
    assert_int_equal(gif->ImageCount, 20001);
    DGifCloseFile(gif, NULL);
    vp_close(m);
}

/* Ten hours of it. At 50 looks a second this would not end. */
TEST(a_very_long_refresh_is_sampled_for_its_animation)
{
    size_t size = 0;
    vp_machine *m = open_panel("gdew0154t8");
    assert_true(vp_record_gif(m, NULL));
    play(m, T8_REG "cmd 20|data 00*44|cmd 23|data (66 ff ff ff ff ff)*7|" T8_PLANES("ff", "00")
                UC_UPDATE);
    assert_true(vp_write_gif(m, "long.gif", NULL));
    char *gif = read_file("long.gif", &size);
    unsigned frames = 0;
    for (size_t at = 0; at + 3 <= size; at++)
        frames += memcmp(gif + at, "\x21\xf9\x04", 3) == 0; /* a frame's control block */
    assert_between(frames, 2, 103);
    free(gif);
    vp_close(m);
}

RUN_TESTS(T(an_exported_vcd_and_its_transcript_replay_to_the_same), T(a_vcd_shows_the_lut_in_volts),
          T(an_animation_runs_in_real_time_skips_idle_years_and_ends_on_the_picture),
          T(a_recorded_trace_has_one_kind_of_bus), T(a_recording_of_polled_waits_holds_in_the_cold),
          T(an_animation_has_20000_frames_and_then_the_last),
          T(a_very_long_refresh_is_sampled_for_its_animation))
