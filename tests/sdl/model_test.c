/* The debugger's logic, with nothing drawn. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/support.h"

#include "frontends/sdl/model/lanes.h"
#include "frontends/sdl/model/layers.h"
#include "frontends/sdl/model/probe.h"
#include "frontends/sdl/model/search.h"
#include "frontends/sdl/model/source.h"

/* A byte takes 1 ms, and a frame 10 ms. The LUT is 5 frames at rest and 20 towards black. */
#define LUTS UC_LUTS("00*42", "00*42", "00*42", "10 05 14 00 00 01 00*36", "00*42")
#define INK_TRACE(tail)                                                                            \
    "panel gdew0154t8|bus spi4 8kHz|" T8_REG LUTS "bus spi4 8MHz|" T8_PLANES("ff", "0f") UC_ON     \
        "cmd 12|" tail

static void write_trace(const char *lines)
{
    char *words = strdup(lines);
    for (char *at = words; (at = strchr(at, '|')) != NULL;)
        *at = '\n';
    write_text("t.vpt", words);
    free(words);
}

static session *open_trace(const char *lines)
{
    static session s;
    session_close(&s);
    s = (session){0};
    write_trace(lines);
    assert_true(session_open(&s, "t.vpt"));
    return &s;
}

static uint64_t go_to(session *s, const char *name)
{
    session_toggle_break(s, name);
    session_step(s, BY_BREAK, true);
    session_toggle_break(s, name);
    return s->now_ns;
}

static double ms_after(session *s, uint64_t from_ns, stride by, bool forward)
{
    session_step(s, by, forward);
    return ((double)s->now_ns - (double)from_ns) / 1e6;
}

TEST(a_step_by_command_lands_where_its_bytes_are_in_and_marks_its_fields)
{
    session *s = open_trace(INK_TRACE("wait"));
    assert_near(ms_after(s, 0, BY_COMMAND, true), 2, 0);
    assert_near(ms_after(s, 0, BY_COMMAND, true), 6, 0);
    for (size_t i = 0; i < s->field_count; i++)
        assert_int_equal(s->field_changed[i],
                         strcmp(vp_field_at(s->now, 0, i)->command, "TRES") == 0);
    assert_near(ms_after(s, 0, BY_COMMAND, false), 2, 0);
    assert_near(ms_after(s, 0, BY_COMMAND, false), 0, 0);
}

TEST(frames_and_phases_step_both_ways)
{
    session *s = open_trace(INK_TRACE("wait|delay 1s"));
    uint64_t from_ns = go_to(s, "DRF");
    assert_near(ms_after(s, from_ns, BY_FRAME, true), 10, 0.01);
    assert_near(ms_after(s, from_ns, BY_PART, true), 50, 0.01);
    assert_near(ms_after(s, from_ns, BY_PART, true), 250, 0.1);
    assert_near(ms_after(s, from_ns, BY_FRAME, false), 240, 0.1);
    assert_near(ms_after(s, from_ns, BY_PART, false), 50, 0.01);
    assert_near(ms_after(s, from_ns, BY_PART, false), 0, 0);
    session_seek(s, NEVER);
    assert_near(ms_after(s, from_ns, BY_FRAME, false), 270, 0.1);
}

TEST(a_tft_steps_by_line_and_by_frame)
{
    session *s = open_trace("panel " TFT "|" TFT_READY "delay 1s");
    session_seek(s, 500000000);
    session_step(s, BY_FRAME, true);
    uint64_t from_ns = s->now_ns;
    assert_near(ms_after(s, from_ns, BY_FRAME, true), 1000 / 60.0, 0.01);
    assert_near(ms_after(s, from_ns, BY_FRAME, false), 0, 0);
    for (int line = 0; line < 12; line++) /* two of them are the porch */
        session_step(s, BY_PART, true);
    assert_int_equal(vp_scan_of(s->now)->y, 10);
    session_step(s, BY_PART, false);
    assert_int_equal(vp_scan_of(s->now)->y, 9);
}

TEST(playing_keeps_its_speed_and_pauses_at_commands_rules_and_the_end)
{
    session *s = open_trace(INK_TRACE("delay 100ms|cmd 13|data 00"));
    session_toggle_break(s, "tres");
    session_toggle_break(s, "command-while-busy");
    s->speed = -1;
    session_play(s, true);
    session_tick(s, 8000000);
    assert_true(s->playing && s->now_ns == 4000000);
    session_tick(s, 4000000);
    assert_true(!s->playing && s->now_ns == 6000000);
    session_play(s, true);
    session_tick(s, 9 * NS_PER_S);
    assert_false(s->playing);
    assert_string_equal(s->run->findings[s->finding].name, "command-while-busy");
    session_step(s, BY_FINDING, true);
    assert_string_equal(s->run->findings[s->finding].name, "left-powered");
    session_seek(s, s->run->end_ns - 1);
    session_play(s, true);
    session_tick(s, 10);
    assert_true(!s->playing && s->now_ns == s->run->end_ns);
}

TEST(a_reload_keeps_the_instant_and_a_bad_one_the_run)
{
    session *s = open_trace(INK_TRACE("wait|delay 1s"));
    session_seek(s, NS_PER_S);
    assert_true(vp_lightness(s->now, 0, 0) < 40);
    write_trace("panel gdew0154t8|dealy 2s");
    assert_false(session_reload(s));
    assert_contains(s->fault.message, "t.vpt:2:");
    assert_true(vp_lightness(s->now, 0, 0) < 40);
    write_trace("panel gdew0154t8|delay 1ms");
    assert_true(session_reload(s) && s->now_ns == NS_PER_MS);
    write_trace("panel gdew0154t8|delay 2s");
    assert_true(session_reload(s) && s->fault.message[0] == '\0' && s->now_ns == NS_PER_S);
    assert_ink(s->now, 0, 0, 'W');
}

TEST(the_timeline_zooms_about_a_place_and_follows_the_instant)
{
    session *s = open_trace("panel gdew0154t8|delay 8s");
    timeline_zoom(s, 0.25, 4);
    assert_true(s->from_ns == 1500000000 && s->to_ns == 3500000000);
    session_seek(s, 5 * NS_PER_S);
    assert_near(timeline_place(s, s->now_ns), 0.5, 0);
    assert_false(session_step(s, BY_FINDING, true) || session_step(s, BY_BREAK, false));
    assert_int_equal(s->now_ns, 5 * NS_PER_S);
    timeline_pan(s, 9);
    assert_int_equal(timeline_time(s, 2), 8 * NS_PER_S);
}

TEST(the_camera_turns_and_zooms_about_the_pointer)
{
    camera c = {.zoom = 1, .turns = 1};
    camera_frame(&c, (point){100, 50}, (point){400, 210});
    point corner = camera_to_screen(&c, (point){0, 0});
    assert_true(corner.x == 50 && corner.y == -100);
    point before = camera_to_picture(&c, (point){30, 40});
    camera_zoom(&c, (point){30, 40}, 3);
    assert_near(camera_to_picture(&c, (point){30, 40}).x, before.x, 1e-9);
    assert_near(camera_to_picture(&c, (point){30, 40}).y, before.y, 1e-9);
}

TEST(the_probe_and_the_layers_tell_of_one_pixel)
{
    session *s = open_trace(INK_TRACE("wait"));
    probe p = {0};
    layer_picture picture = {0};
    session_seek(s, go_to(s, "DRF") + 200000000);
    probe_aim(&p, false, 1, 9);
    probe_study(&p, s);
    assert_true(p.words[0] == 1 && p.words[1] == 0 && p.pixel.lut == 2);
    assert_string_equal(p.writers[0]->name, "DTM1");
    assert_string_equal(p.writers[1]->name, "DTM2");
    assert_true(p.curve[0] > 65 && p.curve[PROBE_SAMPLES - 1] < p.lightness);
    assert_true(layer_update(&picture, s, LAYER_RAM1));
    assert_true(picture.width == 160 && picture.rgb[9] == 0 && picture.rgb[12] == 255);
    assert_true(layer_update(&picture, s, LAYER_UNWRITTEN));
    assert_int_not_equal(picture.rgb[(size_t)151 * 3], picture.rgb[(size_t)152 * 3]);
    assert_true(layer_update(&picture, s, LAYER_CHARGE));
    assert_near(picture.full_scale, 11 * 0.15, 0.01);
    free(picture.rgb);
}

TEST(a_scenario_that_runs_programs_must_be_named_and_not_dropped)
{
    session s = {.options.operand = "other.yaml"};
    write_text("runs.yaml",
               "panel: gdew0154t8\nsteps: [firmware: {exec: [touch, ran], pins: dc=1}]");
    assert_false(session_open(&s, "runs.yaml"));
    assert_contains(s.fault.message, "runs programs");
    assert_int_not_equal(remove("ran"), 0);
    s.options.operand = "./runs.yaml";
    assert_true(session_open(&s, "runs.yaml"));
    assert_int_equal(remove("ran"), 0);
    session_close(&s);
}

TEST(a_rules_breakpoint_stops_at_each_repeat)
{
    session *s =
        open_trace("panel gdew0154t8|delay 1s|cmd 99|delay 1s|cmd 99|delay 1s|cmd 99|cmd 02");
    session_toggle_break(s, "unknown-command");
    for (int i = 1; i <= 3; i++) {
        assert_true(session_step(s, BY_BREAK, true));
        assert_near((double)s->now_ns, i * 1e9, 1e5);
    }
    assert_false(session_step(s, BY_BREAK, true));
}

TEST(a_reload_at_the_end_stays_at_the_end)
{
    session *s = open_trace("panel gdew0154t8|delay 1s");
    session_seek(s, NS_PER_S);
    write_trace("panel gdew0154t8|delay 3s");
    assert_true(session_reload(s) && s->now_ns == 3 * NS_PER_S);
}

TEST(a_field_leads_to_its_last_change_and_the_filter_to_its_matches)
{
    session *s = open_trace("panel gdew0154t8|bus spi4 8kHz|cmd 30|data 3a|cmd 30|data 29|cmd "
                            "30|data 29|cmd 02|delay 1s|pin rst 0|delay 1ms|pin rst 1|delay 1s");
    filter f = {{"pll 30H"}};
    size_t m = 0;
    while (strcmp(vp_field_at(s->now, 0, m)->name, "M") != 0)
        m++;
    assert_int_equal(field_changed_ns(s, m), NEVER);
    session_seek(s, 500000000);
    assert_int_equal(field_changed_ns(s, m), 4000000);
    session_seek(s, NEVER);
    assert_near((double)field_changed_ns(s, m), 1.0075e9, 0.001e9);
    filter_apply(&f, s->run);
    assert_true(f.count == 3 && filter_step(&f, s, false) && s->now_ns == 6000000);
    assert_int_equal(event_of_line(s, "t.vpt", 5)->end_ns, 4000000);
    free(f.matches);
}

TEST(a_pinned_pixel_has_all_its_writes_and_a_place_on_each_layer)
{
    static probe p;
    session *s =
        open_trace(INK_TRACE("wait|cmd 13|data ff*2888|cmd 13|data 00*19|cmd 10|data 00*2888"));
    session_seek(s, go_to(s, "DRF"));
    probe_aim(&p, true, 1, 9);
    probe_pin(&p, s);
    probe_study(&p, s);
    assert_false(p.of_ram);
    assert_int_equal(p.write_count, 5); /* the refresh copies the new plane to the old */
    for (size_t i = 0; i < p.write_count; i++) {
        assert_int_equal(p.writes[i].plane, ((uint32_t[]){0, 1, 0, 1, 0})[i]);
        assert_int_equal(p.writes[i].word, ((uint32_t[]){1, 0, 0, 1, 0})[i]);
    }
}

/* A bit takes 1 ms, which is 100 columns. Data is sampled as the clock rises, at a bit's end. */
TEST(the_lanes_show_the_bits_of_a_whole_transfer)
{
    static pin_lanes l;
    session *s = open_trace("panel gdew0154t8|bus spi4 1kHz|cmd 30|data 3a");
    unsigned bits = 0;
    lanes_update(&l, s, 1600);
    assert_true(l.is_shown);
    for (size_t i = 90; i < l.count; i += 100) {
        bits = bits << 1 | (l.columns[i].high >> VP_PIN_SDA & 1);
        assert_int_equal(l.columns[i].high >> VP_PIN_DC & 1, i > 800);
        assert_int_equal(l.columns[i].high & (BIT(VP_PIN_SCK) | BIT(VP_PIN_CS0)), 0);
    }
    assert_int_equal(bits, 0x303a);
}

TEST(source_is_read_as_people_save_it)
{
    source_file f = {0};
    write_bytes("wide.vpt",
                "\xff\xfe"
                "a\0\n\0b\0",
                8);
    source_load(&f, "wide.vpt");
    assert_true(f.count == 2 && strcmp(f.lines[1], "b") == 0);
    write_bytes("raw.sr", "PK\0\0", 4);
    source_load(&f, "raw.sr");
    assert_int_equal(f.count, 0);
    source_free(&f);
}

RUN_TESTS(T(a_step_by_command_lands_where_its_bytes_are_in_and_marks_its_fields),
          T(frames_and_phases_step_both_ways), T(a_tft_steps_by_line_and_by_frame),
          T(playing_keeps_its_speed_and_pauses_at_commands_rules_and_the_end),
          T(a_reload_keeps_the_instant_and_a_bad_one_the_run),
          T(the_timeline_zooms_about_a_place_and_follows_the_instant),
          T(the_camera_turns_and_zooms_about_the_pointer),
          T(the_probe_and_the_layers_tell_of_one_pixel),
          T(a_scenario_that_runs_programs_must_be_named_and_not_dropped),
          T(a_rules_breakpoint_stops_at_each_repeat), T(a_reload_at_the_end_stays_at_the_end),
          T(a_field_leads_to_its_last_change_and_the_filter_to_its_matches),
          T(a_pinned_pixel_has_all_its_writes_and_a_place_on_each_layer),
          T(the_lanes_show_the_bits_of_a_whole_transfer), T(source_is_read_as_people_save_it))
