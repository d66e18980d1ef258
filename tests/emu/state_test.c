/* Saved state: files, damage, and the samples of released formats. */
#include <stdlib.h>
#include <string.h>

#include "emu/machine/state.h"
#include "tests/support/support.h"

/* Each ends 150 ms into a pulse that takes x = 4 from white to black. */
static const struct {
    const char *panel, *lines, *sample;
    size_t formats_before; /* that did not have the chip */
} halfway[] = {
    {"gdew0154t8", T8_REG UC_FAST("20") T8_PLANES("ff", "f0") UC_ON "cmd 12|delay 150ms", "uc8151"},
    {"cyberaegg-154",
     "cmd 01|data 97 00 00|cmd 32|data 40 00*49 40 00*49|cmd 24|data f0*5920|cmd 26|data 00*5920|"
     "cmd 22|data c7|cmd 20|delay 240ms",
     "ssd1675b"},
    {"gdem1085t51",
     RESET "cs 0 1|cmd 10|data ff*40800|cmd 13|data f0*40800|cmd e0|data 03|cmd e5|data 64|" UC_ON
           "cmd 12|delay 150ms",
     "jd79686b"},
    {"gdeh0154d67",
     "WRITE_BW f0*5000|WRITE_RED ff*5000|TEMP_SENSOR 80|UPDATE_CTRL2 fc|ACTIVATE|delay 246ms",
     "ssd1681", 2},
    {"gdeq0583t31",
     "PSR 1f|CDI 29 07|DTM1 ff*38880|DTM2 f0*38880|CCSET 02|TSSET 6e|" UC_ON "DRF|delay 235ms",
     "uc8179", 2},
};

#define FORMATS 3

static const char *sample(size_t format, const char *chip_name)
{
    char path[64];
    snprintf(path, sizeof path, "tests/samples/state-%zu-%s.state", format, chip_name);
    return project_path(path);
}

static void save(const vp_machine *m, const char *path)
{
    vp_state *state = vp_state_take(m);
    assert_true(vp_state_write(state, path, NULL));
    vp_state_free(state);
}

static bool load(vp_machine *m, const char *path, vp_error *error)
{
    vp_state *state = vp_state_read(path, error);
    bool loaded = state != NULL && vp_state_restore(m, state, error);
    vp_state_free(state);
    return loaded;
}

TEST(a_state_saved_in_mid_refresh_resumes_to_the_same_bytes)
{
    for (size_t i = 0; i < COUNT_OF(halfway); i++) {
        vp_machine *straight = open_panel(halfway[i].panel);
        vp_machine *resumed = open_panel(halfway[i].panel);
        play(straight, "%s", halfway[i].lines);
        assert_ink(straight, 4, 0, 'g');
        save(straight, "half.state");
        assert_true(load(resumed, "half.state", NULL));
        assert_same_outcome(straight, resumed);
        assert_true(busy_ms(straight) == busy_ms(resumed));
        assert_same_outcome(straight, resumed);
        assert_same_state(straight, resumed);
        vp_close(straight);
        vp_close(resumed);
    }
}

TEST(the_samples_of_every_format_open_and_carry_on)
{
    for (size_t i = 0; i < FORMATS * COUNT_OF(halfway); i++) {
        if (i % FORMATS < halfway[i / FORMATS].formats_before)
            continue;
        vp_error error;
        vp_machine *m = open_panel(halfway[i / FORMATS].panel);
        vp_machine *straight = open_panel(halfway[i / FORMATS].panel);
        if (!load(m, sample(1 + i % FORMATS, halfway[i / FORMATS].sample), &error))
            fail_msg("%s", error.message);
        play(straight, "%s", halfway[i / FORMATS].lines);
        assert_ink(m, 4, 0, 'g');
        assert_near(busy_ms(m), busy_ms(straight), 1);
        assert_ink(m, 0, 0, 'W');
        assert_ink(m, 4, 0, 'B');
        assert_true(vp_lightness(m, 4, 0) == vp_lightness(straight, 4, 0));
        vp_close(m);
        vp_close(straight);
    }
}

TEST(so_do_the_tft_samples_from_the_middle_of_the_first_frame)
{
    for (size_t format = 1; format <= FORMATS; format++) {
        vp_machine *m = open_panel(TFT);
        assert_true(load(m, sample(format, "spfd5408b"), NULL));
        assert_true(vp_lightness(m, 239, 0) < 50 && vp_lightness(m, 239, 150) > 99);
        play(m, "delay 100ms");
        assert_true(vp_lightness(m, 239, 150) < 3);
        close_clean(m);
    }
}

TEST(a_fault_is_reported_by_the_run_that_made_it_only)
{
    vp_machine *first = open_panel("gdew0154t8");
    vp_machine *second = open_panel("gdew0154t8");
    play(first, "cmd 25");
    save(first, "fault.state");
    assert_true(load(second, "fault.state", NULL));
    vp_close(first);
    close_clean(second);
}

static const char *refusal(const char *panel, const void *bytes, size_t size)
{
    static vp_error error;
    vp_machine *m = open_panel(panel);
    vp_machine *untouched = open_panel(panel);
    write_bytes("bad.state", bytes, size);
    assert_false(load(m, "bad.state", &error));
    assert_same_state(m, untouched);
    vp_close(m);
    vp_close(untouched);
    return error.message;
}

TEST(a_damaged_file_is_refused_and_changes_nothing)
{
    size_t size = 0;
    char *file = read_file(sample(1, halfway[0].sample), &size);
    assert_contains(refusal("gdew0154t8", "", 0), "bad.state: this is not a vpanel state file");
    assert_contains(refusal("gdew0154t8", file, 10), "cut short");
    assert_contains(refusal("gdew0154t8", file, size - 1), "cut short");
    assert_contains(refusal("gdew0154t8", file, size + 1), "bytes after its end");
    assert_contains(refusal("gdew029t5", file, size), "is of gdew0154t8 (1 x UC8151, 152 by 152");
    for (size_t at = 0; at < size; at += at < 20 ? 1 : size / 20) {
        file[at] ^= 0x10;
        assert_contains(refusal("gdew0154t8", file, size), at == 8 ? "format 17" : "bad.state: ");
        file[at] ^= 0x10;
    }
    free(file);
}

/* The values of a record, past its name, size, count and columns. */
static uint8_t *values_of(const vp_state *state, const char *record)
{
    size_t length = strlen(record) + 1;
    for (size_t at = 0; at + length < state->size; at++)
        if (memcmp(state->bytes + at, record, length) == 0)
            return state->bytes + at + length + 9;
    fail_msg("no record %s", record);
    return NULL;
}

/* As a faulty writer would leave them: the checksum is right and the values are not. */
TEST(impossible_values_are_refused)
{
    static const struct {
        const char *record;
        size_t byte;
        uint8_t value;
    } rows[] = {
        {"pixel.row", 9, 7},         {"chip.job_count", 0, 17},
        {"job.task", 0, 99},         {"chip.loaded", 0, 2},
        {"chip.job_end_ns", 3, 0},   {"segment.frame.cycles", 3, 0x7f},
        {"segment.frames", 7, 0x7f}, {"glass.settled_ns", 6, 1},
        {"spi.bit_count", 0, 8},     {"uc.refresh_area.lines", 1, 9},
        {"epd.write.plane", 0, 2},   {"machine.board.temperature_mc", 3, 0x80},
    };
    vp_machine *m = open_panel(halfway[0].panel);
    play(m, "%s", halfway[0].lines);
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_error error;
        vp_state *saved = vp_state_take(m);
        values_of(saved, rows[i].record)[rows[i].byte] = rows[i].value;
        assert_false(vp_state_restore(m, saved, &error));
        assert_contains(error.message, "the state is damaged");
        vp_state_free(saved);
    }
    vp_close(m);
}

TEST(a_field_with_no_record_is_as_in_a_new_module)
{
    vp_machine *m = open_panel("gdew0154t8");
    vp_machine *fresh = open_panel("gdew0154t8");
    const char *record = "machine.board.vpp_mv";
    play(m, "env vpp 7V");
    vp_state *saved = vp_state_take(m);
    values_of(saved, record)[-11] = 'X'; /* the last letter of its name */
    assert_true(vp_state_restore(m, saved, NULL));
    assert_same_state(m, fresh);
    saved->size--;
    assert_false(vp_state_restore(m, saved, NULL));
    vp_state_free(saved);
    vp_close(m);
    vp_close(fresh);
}

TEST(a_state_goes_through_memory_plain_or_as_a_file_has_it)
{
    vp_error error;
    vp_machine *m = open_panel(halfway[0].panel);
    vp_machine *copy = open_panel(halfway[0].panel);
    play(m, "%s", halfway[0].lines);
    vp_state *saved = vp_state_take(m);
    size_t size = vp_state_to_bytes(saved, NULL, 0);
    char *bytes = malloc(size);
    assert_int_equal(vp_state_to_bytes(saved, bytes, size), size);
    vp_state_free(saved);
    saved = vp_state_from_bytes(bytes, size, NULL);
    assert_true(vp_state_restore(copy, saved, NULL));
    assert_same_state(m, copy);
    vp_state_free(saved);
    assert_contains(refusal(halfway[0].panel, bytes, size - 1), "cut short");
    bytes[size / 2] ^= 1;
    assert_null(vp_state_from_bytes(bytes, size, &error));
    assert_contains(error.message, "fails its checksum");
    free(bytes);

    bytes = read_file(sample(1, halfway[0].sample), &size);
    saved = vp_state_from_bytes(bytes, size, NULL);
    assert_true(vp_state_restore(copy, saved, NULL));
    vp_state_free(saved);
    free(bytes);
    vp_close(m);
    vp_close(copy);
}

/* As another release would have saved the registers: 32 rows of 352 bytes, not 256 of 44. */
TEST(an_array_of_another_shape_loads_row_by_row)
{
    vp_machine *m = open_panel("gdew0154t8");
    vp_state *saved = vp_state_take(m);
    uint8_t *registers = values_of(saved, "chip.reg");
    assert_int_equal(load_little_endian(registers - 4, 4), 44); /* LUTC, the chip's longest */
    store_little_endian(registers - 4, 352, 4);
    registers[352 + 2] = 0x2b; /* the third byte of PWR (01h) */
    assert_true(vp_state_restore(m, saved, NULL));
    vp_field **fields = vp_field_list(m, 0);
    size_t at = 0;
    while (strcmp(fields[at]->name, "VDH") != 0)
        at++;
    assert_string_equal(fields[at]->value, "11 V");
    vp_list_free(fields);
    vp_state_free(saved);
    vp_close(m);
}

TEST(so_does_that_of_a_dcs_chip_from_the_middle_of_a_pixel)
{
    vp_machine *m = open_panel("st7735-128x128");
    assert_true(load(m, sample(3, "st7735"), NULL));
    play(m, "data ff ff*264|delay 100ms"); /* the rest of a white row, after rows of black */
    assert_true(vp_lightness(m, 0, 63) > 90 && vp_lightness(m, 0, 62) < 10);
    vp_close(m);
}

RUN_TESTS(T(a_state_saved_in_mid_refresh_resumes_to_the_same_bytes),
          T(the_samples_of_every_format_open_and_carry_on),
          T(so_do_the_tft_samples_from_the_middle_of_the_first_frame),
          T(a_fault_is_reported_by_the_run_that_made_it_only),
          T(a_damaged_file_is_refused_and_changes_nothing), T(impossible_values_are_refused),
          T(a_field_with_no_record_is_as_in_a_new_module),
          T(a_state_goes_through_memory_plain_or_as_a_file_has_it),
          T(an_array_of_another_shape_loads_row_by_row),
          T(so_does_that_of_a_dcs_chip_from_the_middle_of_a_pixel))
