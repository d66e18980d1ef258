/* Scenarios through the library: each expectation right and wrong, the faults, and bad input. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "emu/scenario/runner.h"
#include "tests/support/support.h"

#define T8 "panel: gdew0154t8\nsteps:\n"
#define HOUSE "g/pictures/house-152x152.png"
#define SHOWN                                                                                      \
    T8 "- include: g/parts/t8-on.yaml\n- {cmd: DTM1, data: ff*2888}\n- {cmd: DTM2, image: " HOUSE  \
       "}\n- cmd: DRF\n- wait\n"
#define TFT_UP "panel: " TFT "\nsteps:\n- include: g/parts/tft-on.yaml\n"
#define LIT TFT_UP "- {cmd: GRAM, data: f800*76800}\n- {cmd: R07h, data: [0x112]}\n- delay: 1s\n"

static vp_error said;

/* The verdict of the first run, or VP_BROKEN if the file is refused. `said` gets the reason. */
static vp_verdict verdict_of(const char *before, const char *last)
{
    static char words[4096];
    if (access("g", F_OK) != 0)
        assert_int_equal(symlink(project_path("scenarios"), "g"), 0);
    snprintf(words, sizeof words, "%s%s\n", before, last);
    write_text("s.yaml", words);
    vp_scenario *s = vp_scenario_open("s.yaml", &said);
    if (s == NULL)
        return VP_BROKEN;
    vp_result *result = vp_scenario_run(s, 0, "out", 0);
    vp_verdict verdict = vp_result_verdict(result);
    snprintf(said.message, sizeof said.message, "%s",
             verdict != VP_PASSED ? vp_result_failure(result, 0) : "");
    vp_result_free(result);
    vp_scenario_close(s);
    return verdict;
}

static void assert_verdict(const char *before, const char *last, vp_verdict wanted)
{
    if (verdict_of(before, last) != wanted)
        fail_msg("%s: not verdict %d: %s", last, wanted, said.message);
}

#define EXPECT(what) "- expect: {" what "}"

TEST(each_expectation_passes_when_right_and_fails_when_wrong)
{
    static const char *const rows[][3] = {
        {SHOWN, EXPECT("picture: " HOUSE), EXPECT("picture: g/pictures/clock.png")},
        {SHOWN, EXPECT("picture: {file: " HOUSE ", rotate: any}"),
         EXPECT("picture: {file: " HOUSE ", rotate: 90}")},
        {SHOWN, EXPECT("picture: {file: g/pictures/clock.png, region: [140, 8, 4, 4]}"),
         EXPECT("picture: {file: g/pictures/clock.png, region: [0, 0, 4, 4]}")},
        {SHOWN,
         EXPECT("picture: {file: g/pictures/clock.png, region: [0, 0, 2, 2], wrong-pixels: 4}"),
         EXPECT("picture: {file: g/pictures/clock.png, region: [0, 0, 2, 2], wrong-pixels: 3}")},
        {SHOWN, EXPECT("golden: {file: " HOUSE ", tolerance: 100}"), EXPECT("golden: " HOUSE)},
        {SHOWN, EXPECT("pixel: {x: 0, y: 0, is: black}"), EXPECT("pixel: {x: 0, y: 0, is: white}")},
        {SHOWN, EXPECT("pixel: {x: 0, y: 0, lightness: {max: 25}}"),
         EXPECT("pixel: {x: 0, y: 0, lightness: {min: 25}}")},
        {SHOWN, EXPECT("ghosting: {max: 1}"), EXPECT("ghosting: {min: 1}")},
        {SHOWN, EXPECT("volt-seconds: {max: 66}"), EXPECT("volt-seconds: {min: 66}")},
        {SHOWN, EXPECT("registers: {TRES: 98 00 98}"), EXPECT("registers: {TRES: 98 xx 99}")},
        {SHOWN, EXPECT("registers: {PWR: {VDH: 10V}}"), EXPECT("registers: {PWR: {VDH: 11V}}")},
        {SHOWN, EXPECT("ram: {plane: 1, is: 00*19}"), EXPECT("ram: {plane: 1, y: 9, is: 00*19}")},
        {SHOWN, EXPECT("otp: {is: a5}"), EXPECT("otp: {is: a4}")},
        {SHOWN, EXPECT("power: on"), EXPECT("power: off")},
        {SHOWN, EXPECT("busy: false"), EXPECT("busy: true")},
        {SHOWN, EXPECT("charge: {min: 47mC, max: 49mC}"), EXPECT("charge: {max: 47mC}")},
        {SHOWN, EXPECT("charge: {state: idle, max: 5uC}"),
         EXPECT("charge: {state: idle, min: 1mC}")},
        {SHOWN, EXPECT("current: {max: 1mA}"), EXPECT("current: {max: 2uA}")},
        {SHOWN, EXPECT("rule: left-powered"), EXPECT("rule: tearing")},
        {SHOWN, EXPECT("no-rule: tearing"), EXPECT("no-rule: left-powered")},
        {SHOWN "- cmd: DRF\n", "- wait: {min: 5s, max: 7s}", "- wait: {max: 5s}"},
        {SHOWN "- cmd: DRF\n", "- wait: {min: 5s}", "- wait: {min: 7s}"},
        {T8 "- reset\n", "- {cmd: FLG, read: 1, is: [0x13]}", "- {cmd: FLG, read: 1, is: [19h]}"},
        {T8 "- cmd: DRF\n", EXPECT("rule: refresh-without-power"), "- delay: 1s"},
        {LIT, EXPECT("pixel: {x: 9, y: 9, is: red}"), EXPECT("pixel: {x: 9, y: 9, is: '#0000ff'}")},
        {LIT, EXPECT("gamma: {min: 2, max: 2.4}"), EXPECT("gamma: {max: 2}")},
        {LIT, EXPECT("contrast: {min: 100}"), EXPECT("contrast: {max: 100}")},
        {LIT, EXPECT("flicker: {max: 5%}"), EXPECT("flicker: {min: 5%}")},
        {LIT, "- {cmd: 0, read: 1, is: [0x5408]}", "- {cmd: 0, read: 1, is: [0x9325]}"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_verdict(rows[i][0], rows[i][1], VP_PASSED);
        assert_verdict(rows[i][0], rows[i][2], VP_FAILED);
        assert_contains(said.message, "s.yaml:");
    }
}

TEST(the_world_and_its_faults_reach_the_chip)
{
    assert_verdict(SHOWN "- oscillator: +20%\n- cmd: DRF\n", "- wait: {min: 4.9s, max: 5.1s}",
                   VP_PASSED);
    assert_verdict(SHOWN "- oscillator: -20%\n- cmd: DRF\n", "- wait: {min: 7.4s, max: 7.6s}",
                   VP_PASSED);
    assert_verdict(T8 "- busy: stuck\n" EXPECT("busy: true") "\n- busy: free\n", "- wait",
                   VP_PASSED);
    assert_verdict(T8 "- busy: stuck\n", "- wait", VP_FAILED);
    assert_verdict(SHOWN "- brown-out: {for: 1ms, to: 2.5V}\n", EXPECT("power: on"), VP_PASSED);
    assert_verdict(SHOWN "- power-cycle: 1s\n", EXPECT("registers: {PSR: 0f}, picture: " HOUSE),
                   VP_PASSED);
}

TEST(files_traces_and_frames_are_played)
{
    write_bytes("raw.bin", "\x98\x00\x97", 3);
    write_text("t.vpt", "cmd 00\ndata 1f\n");
    assert_verdict(T8 "- {cmd: TRES, file: raw.bin}\n- replay: t.vpt\n",
                   EXPECT("registers: {TRES: {VRES: 151}, PSR: 1f}"), VP_PASSED);
    assert_verdict(
        TFT_UP "- {cmd: INTERFACE, data: [0x110]}\n- {cmd: DISPLAY, data: [0x112]}\n- cmd: GRAM\n"
               "- repeat: {times: 8, steps: [frame: g/pictures/dusk.png]}\n",
        EXPECT("picture: g/pictures/dusk.png"), VP_PASSED);
}

#define TEN(x) "[" x "," x "," x "," x "," x "," x "," x "," x "," x "," x "]"
#define LEVEL(name, of) "- &" name " {repeat: {times: 1, steps: " TEN("*" of) "}}\n"

TEST(bad_input_is_refused_with_its_place_and_the_nearest_name)
{
    static const char *const rows[][2] = {
        {"- cmd: PONN", "s.yaml:3:8: unknown command 'PONN'; did you mean 'PON'?"},
        {"- {cmd: PON, dat: ff}", "s.yaml:3:14: unknown key 'dat'; did you mean 'data'?"},
        {"- {cmd: PSR, fields: {REGEN: 1}}", "did you mean 'REG_EN'?"},
        {"- {cmd: PSR, fields: {UD: 2}}", "UD has 1 bit"},
        {"- delay: 10mss", "s.yaml:3:10:"},
        {"- delay: 10mss", "did you mean 'ms'?"},
        {"- data: 97", "decimal to YAML"},
        {"- data: [256]", "limit of 255"},
        {"- wait: 1s", "write 'delay: 1s'"},
        {"- wait: {min: 2s, max: 1s}", "above the maximum"},
        {EXPECT("pictrue: a.png"), "did you mean 'picture'?"},
        {EXPECT("picture: s.yaml"), "s.yaml:3:21:"},
        {EXPECT("pixel: {x: 152, y: 0, is: white}"), "limit of 151"},
        {EXPECT("gamma: {min: 1}"), "only to a TFT"},
        {EXPECT("rule: teering"), "did you mean 'tearing'?"},
        {EXPECT(""), "expects nothing"},
        {"- replay: none.vpt", "cannot open"},
        {"- include: s.yaml", "includes itself"},
        {"- repeat: {times: 1001, steps: [repeat: {times: 1000, steps: [wait]}]}",
         "limit of 1000000"},
        {"- &a wait\n" LEVEL("b", "a") LEVEL("c", "b") LEVEL("d", "c") LEVEL("e", "d")
             LEVEL("f", "e"),
         "limit of 20000"},
        {"- &a {repeat: {times: 1, steps: [*a]}}", "s.yaml:3:34:"},
        {"- [[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "limit of 32"},
        {EXPECT("registers: {FLG: {BUSY_N: 0}}"), "FLG (71h) stores nothing"},
        {EXPECT("chip: 7, busy: false"), "'chip' applies only"},
        {EXPECT("pixel: {x: 0, y: 0, is: white, tolerance: 0}"), "'tolerance' applies only"},
        {EXPECT("pixel: {x: 0, y: 0, is: ! white}"), "YAML tag"},
        {"- data: 0b11", "binary to YAML"},
        {"- wait: max 200ms", "'wait: {max: 200ms}'"},
        {"- wait: .5s", "'delay: .5s'"},
        {"- wait: {label: [a]}", "a single value"},
        {"- reset: {for: 1ms}", "a single value"},
        {"- cs: [0, [1]]", "a single value"},
        {"- pin: {}", "expected a pin"},
        {"- cmd: PON\n  wait:", "'cmd' and 'wait' are two steps"},
        {EXPECT("golden: '{pannel}.png'"), "did you mean '{panel}'?"},
        {EXPECT("golden: '{bus}.png'"), "{bus} has no value"},
        {EXPECT("golden: s.yaml"), "must end in .png"},
        {"- replay: /dev/null", "not a plain file"},
        {"- trace: |\n    cmd 04\n\n    wiat", "s.yaml:6:1: unknown action 'wiat'"},
        {"- wait\nformat: 2", "reads format 1"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_verdict(T8, rows[i][0], VP_BROKEN);
        assert_contains(said.message, rows[i][1]);
    }
}

static void claim(json_t *properties, const char *key, const char *page)
{
    char quoted[64];
    snprintf(quoted, sizeof quoted, "`%s", key);
    assert_contains(page, quoted);
    if (json_object_set_new(properties, key, json_object_get(properties, key) ? json_null() : NULL))
        fail_msg("the schema lacks '%s'", key);
}

static void assert_all_claimed(json_t *properties)
{
    const char *key = NULL;
    const json_t *value = NULL;
    json_object_foreach(properties, key, value)
    {
        if (!json_is_null(value))
            fail_msg("only the schema has '%s'", key);
    }
}

TEST(the_schema_and_the_manual_have_the_keys_that_the_code_has)
{
    char *page = read_file(project_path("docs/scenarios.md"), NULL);
    json_t *schema = json_load_file(project_path("docs/scenario.schema.json"), 0, NULL);
    json_t *head = NULL;
    json_t *step = NULL;
    json_t *expect = NULL;
    assert_int_equal(json_unpack(schema, "{s{s{so}s{so}s{so}}}", "definitions", "scenario",
                                 "properties", &head, "step", "properties", &step, "expect",
                                 "properties", &expect),
                     0);
    for (const char *const *key = scenario_keys; *key != NULL; key++)
        claim(head, *key, page);
    for (const verb *v = step_verbs; v->key != NULL; v++) {
        claim(step, v->key, page);
        for (const char *const *key = v->companions; key != NULL && *key != NULL; key++)
            claim(step, *key, page);
    }
    for (const verb *v = expect_verbs; v->key != NULL; v++)
        claim(expect, v->key, page);
    claim(expect, "chip", page);
    assert_all_claimed(head);
    assert_all_claimed(step);
    assert_all_claimed(expect);
    json_decref(schema);
    free(page);
}

/* Two codes may mean the same, so it is the meanings that must agree. */
static void assert_read_as_shown(runner *r, uint8_t command_code, const field *f, uint32_t code)
{
    char shown[2 * sizeof(phrase)];
    char again[sizeof shown];
    text first = text_over(shown, sizeof shown);
    text second = text_over(again, sizeof again);
    const document source = {.path = (char[]){"s.yaml"}};
    const field *found = NULL;
    uint32_t meant = 0;
    field_describe(f, code, &first);
    node key = {.document = &source, .text = (char *)f->name};
    node value = {.document = &source, .text = shown + strlen(f->name) + strlen("=")};
    if (!value_field(r, command_code, &key, &value, &found, &meant))
        fail_msg("%s: %s", shown, said.message);
    field_describe(found, meant, &second);
    assert_string_equal(again, shown);
}

static void assert_fields_read_as_shown(runner *r, uint8_t command_code)
{
    enum { CODES_TRIED = 64 };
    const command_set *set = r->machine->chips[0]->cls->commands;
    const field *f = NULL;
    for (size_t id = 0; (f = command_set_next_field(set, command_code, &id)) != NULL;)
        for (uint32_t code = 0; code < MIN(BIT(f->msb - f->lsb + 1U), CODES_TRIED); code++)
            if (f->name[0] != '\0' && field_is_listed(f, code))
                assert_read_as_shown(r, command_code, f, code);
}

TEST(every_field_is_read_as_decode_shows_it)
{
    static const char *const panels[] = {"gdew0154t8", "gdeh0213b73", "jd79686a-800x600",
                                         "gdem1085t51", TFT};
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        runner r = {.machine = open_panel(panels[i]), .error = &said};
        for (size_t code = 0; code < COMMAND_CODES; code++)
            assert_fields_read_as_shown(&r, (uint8_t)code);
        vp_close(r.machine);
    }
}

TEST(a_matrix_overrides_the_header_of_a_replayed_trace)
{
    write_text("warm.vpt", "env temperature 25C\ncmd 40\nwait\n");
    write_text("fast.vpt", "bus spi4 4MHz\ncmd 04\ncmd 71\n");
    assert_verdict("matrix: {temperature: [5C]}\n" T8 "- reset\n- replay: warm.vpt\n",
                   "- {read: 1, is: [5]}", VP_PASSED);
    assert_verdict("matrix: {bus: [spi4 10Hz]}\n" T8 "- reset\n- replay: fast.vpt\n",
                   EXPECT("busy: false"), VP_PASSED);
    assert_verdict(T8 "- reset\n- replay: fast.vpt\n", EXPECT("busy: true"), VP_PASSED);
}

TEST(too_many_steps_are_refused_before_any_is_read)
{
    assert_verdict(T8 "- &a {data: not hexadecimal}\n",
                   LEVEL("b", "a") LEVEL("c", "b") LEVEL("d", "c") LEVEL("e", "d") LEVEL("f", "e"),
                   VP_BROKEN);
    assert_contains(said.message, "limit of 20000");
}

TEST(an_include_can_be_chosen_by_panel)
{
    write_text("gdew0154t8.yaml", "- reset\n");
    write_text("mine.yaml", "base: gdew0154t8\n");
    write_text("on-mine.yaml", "- reset\n");
    assert_verdict("panel: GDEW0154T8\nsteps:\n", "- include: '{panel}.yaml'", VP_PASSED);
    assert_verdict("panel: mine.yaml\nsteps:\n", "- include: 'on-{Panel}.yaml'", VP_PASSED);
    assert_verdict("panel: gdew0154t9\nsteps:\n", "- include: '{panel}.yaml'", VP_BROKEN);
    assert_contains(said.message, "did you mean 'gdew0154t8'");
}

TEST(a_replay_step_takes_a_sample_rate)
{
    /* PON, at a sample for each half of a clock. */
    write_text("pon.csv", "clk,mosi,dc\n0,0,0\n1,0,0\n0,0,0\n1,0,0\n0,0,0\n1,0,0\n0,0,0\n1,0,0\n"
                          "0,0,0\n1,0,0\n0,1,0\n1,1,0\n0,0,0\n1,0,0\n0,0,0\n1,0,0\n0,0,0\n");
    assert_verdict(T8, "- {replay: pon.csv, sample-rate: 1MHz}\n- wait\n" EXPECT("power: on"),
                   VP_PASSED);
    assert_verdict(T8, "- replay: pon.csv", VP_BROKEN);
    assert_contains(said.message, "'sample-rate: 24MHz'");
    assert_verdict(T8, "- {replay: pon.csv, sample-rate: fast}", VP_BROKEN);
    assert_contains(said.message, "s.yaml:3:34: expected a sample rate");
}

TEST(expectations_follow_the_glass_from_step_to_step)
{
    assert_verdict(
        LIT,
        EXPECT("pixel: {x: 9, y: 9, is: red}") "\n"
                                               "- repeat: {times: 1, steps: [{cmd: GRAM, data: "
                                               "001f*76800}, delay: 1s]}\n" EXPECT(
                                                   "pixel: {x: 9, y: 9, is: blue}"),
        VP_PASSED);
}

RUN_TESTS(T(each_expectation_passes_when_right_and_fails_when_wrong),
          T(the_world_and_its_faults_reach_the_chip), T(files_traces_and_frames_are_played),
          T(bad_input_is_refused_with_its_place_and_the_nearest_name),
          T(the_schema_and_the_manual_have_the_keys_that_the_code_has),
          T(every_field_is_read_as_decode_shows_it),
          T(a_matrix_overrides_the_header_of_a_replayed_trace),
          T(too_many_steps_are_refused_before_any_is_read), T(an_include_can_be_chosen_by_panel),
          T(a_replay_step_takes_a_sample_rate), T(expectations_follow_the_glass_from_step_to_step))
