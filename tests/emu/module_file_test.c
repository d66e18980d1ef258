/* Users' own modules. */
#include <string.h>

#include "controllers/module.h"
#include "tests/support/support.h"

#define UC "controller: uc8151\nsize: 16x8\n"
/* 16 by 8 from OTP, with the second pixel of the first line black. */
#define DOT "cmd 00|data 1f|cmd 61|data 10 00 08|cmd 10|data ff*16|cmd 13|data bf ff*15|" UC_UPDATE

static vp_machine *module_of(const char *yaml)
{
    write_text("mine.yaml", yaml);
    return open_panel("mine.yaml");
}

TEST(the_sample_of_the_first_format_opens)
{
    vp_machine *m = open_panel(project_path("tests/samples/module-1.yaml"));
    const vp_panel *panel = vp_panel_of(m);
    assert_string_equal(panel->name, "shelf-label");
    assert_string_equal(panel->controller, "JD79686A");
    assert_string_equal(panel->film, "bw");
    assert_true(panel->chips == 2 && panel->width == 20 && panel->height == 32);
    play(m, RESET "cs 0 1|cmd 04");
    assert_near(busy_ms(m), 20 + 30, 0.01);
    play(m, "cmd 10|data 00*66|cmd 13|data 00*66|cmd 12");
    assert_near(busy_ms(m), 2000, 20);
    assert_ink(m, 0, 0, 'B');
    play(m, UC_OFF);
    close_clean(m);
}

TEST(wiring_places_the_picture)
{
    static const struct {
        const char *yaml;
        uint32_t x, y;
    } rows[] = {
        {UC, 1, 0},
        {UC "mirror: x", 14, 0},
        {UC "mirror: Y", 1, 7},
        {UC "mirror: xy", 14, 7},
        {"controller: UC8151\nsize: 8 x 16\ntranspose: true", 0, 1},
        {"controller: uc8151\nsize: 8x16\ntranspose: yes\nmirror: x", 7, 1},
        {"source-offset: 1\nsize: 15x8\ncontroller: uc8151", 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = module_of(rows[i].yaml);
        play(m, DOT);
        for (uint32_t y = 0; y < vp_panel_of(m)->height; y++)
            for (uint32_t x = 0; x < vp_panel_of(m)->width; x++)
                assert_ink(m, x, y, x == rows[i].x && y == rows[i].y ? 'B' : 'W');
        assert_string_equal(vp_panel_of(m)->name, "mine");
        close_clean(m);
    }
}

TEST(a_gate_offset_skips_lines)
{
    vp_machine *m = module_of("controller: uc8151\nsize: 16x7\ngate-offset: 1");
    play(m, DOT "cmd 13|data ff ff 7f ff*13|" UC_UPDATE);
    assert_ink(m, 0, 0, 'B');
    assert_ink(m, 1, 0, 'W');
    close_clean(m);
}

static double black_of(const char *yaml, const char *frames)
{
    vp_machine *m = module_of(yaml);
    play(m, T8_REG T8_PLANES("ff", "00") "cmd 23|data 40 %s 00 00 00 01|" UC_UPDATE, frames);
    double lightness = vp_lightness(m, 0, 0);
    vp_close(m);
    return lightness;
}

TEST(a_film_twice_as_quick_needs_half_the_frames)
{
    assert_near(black_of(UC "speed:\xc2\xa0"
                            "2\ndescription:",
                         "08"),
                black_of(UC, "10"), 0.01);
    assert_near(black_of("\xef\xbb\xbf"
                         "CONTROLLER: uc8151\r\nSize: 16X8\r\n\r\nspeed: 0,5\r\n",
                         "20"),
                black_of(UC, "10"), 0.01);
}

TEST(red_film_gets_a_red_waveform)
{
    vp_machine *m = module_of(UC "film: bwr");
    play(m, "cmd 61|data 10 00 08|cmd 10|data ff*16|cmd 13|data 80*16|" UC_UPDATE);
    assert_ink(m, 0, 0, 'R');
    close_clean(m);
}

TEST(an_otp_image_may_be_bytes_or_text)
{
    static const struct {
        const char *bytes;
        size_t size;
    } images[] = {
        {"\xa5\x07\x00", 3},
        {"# a comment\r\n0xA5, 07\n\n00", 24},
        {"\xff\xfe"
         "a\0"
         "5\0 \0"
         "7\0 \0"
         "0\0",
         14},
    };
    for (size_t i = 0; i < COUNT_OF(images); i++) {
        write_bytes("image", images[i].bytes, images[i].size);
        vp_machine *m = module_of(UC "otp: image");
        play(m, "cmd a2|read 4097 = xx a5 07 00 ff*4093");
        close_clean(m);
    }
    write_text("second", "a5 09");
    vp_machine *m = module_of("base: jd79686a-1600x600\nsize: 16x8\notp: image\nslave-otp: second");
    play(m, RESET "cmd 70|read 1 = 07|cs 1|cmd 70|read 1 = 09");
    close_clean(m);
}

TEST(bad_files_are_refused_with_file_line_and_cause)
{
    static const char *const rows[][2] = {
        {"", "bad.yaml:1: the file is empty"},
        {"- uc8151", "bad.yaml:1: expected lines of the form"},
        {"size: 8x8", "bad.yaml:1: a module needs 'controller' and 'size'"},
        {UC "\tfilm: bw", "bad.yaml:3:1: this line is indented with a tab"},
        {"base: " TFT "\nfilm: bw", "bad.yaml:2: film: this does not apply to the SPFD5408B"},
        {UC "subpixels: bgr", "bad.yaml:3: subpixels: this does not apply"},
        {UC "\nflim: bw", "bad.yaml:4: unknown key 'flim'; did you mean 'film'?"},
        {UC "size: 8x8", "bad.yaml:3: 'size' is given twice"},
        {UC "film:", "bad.yaml:3: 'film' has no value"},
        {UC "film: [[[[[[bw]]]]]]", "bad.yaml:3: 'film' takes a single value"},
        {UC "description: *a", "bad.yaml:3:14:"},
        {UC "---\n" UC, "only one YAML document"},
        {UC "format: 2", "reads format 1"},
        {UC "film: colour", "bad.yaml:3: film: expected bw, bw-even or bwr, not 'colour'"},
        {UC "chips: 2", "a module has one UC8151"},
        {UC "chips: 257", "a module has one UC8151"},
        {UC "source-offset: 145", "bad.yaml:3: source-offset: the glass needs sources 145 to 160"},
        {UC "gate-offset: 1.5", "expected a whole number"},
        {UC "speed: 0", "out of range"},
        {UC "coldest: 60C", "above the hottest"},
        {UC "refresh: 1ms", "is not from 500 ms to 30 s"},
        {UC "refresh: 1s\notp: blank", "applies only to built-in OTP"},
        {UC "otp: missing.bin", "bad.yaml:3: otp: missing.bin: cannot open"},
        {UC "otp: large.txt", "large.txt:2: the image is larger than the chip's 4096 bytes"},
        {UC "otp: bad.yaml", "is not a hexadecimal word"},
        {UC "slave-otp: large.txt", "this needs 'chips: 2'"},
        {"controller: ssd1657b\nsize: 8x8", "did you mean 'SSD1675B'?"},
        {"controller: uc8151\nsize: 8x297", "bad.yaml:2: size: the glass needs gates 0 to 296"},
        {"controller: uc8151\nsize: 0x8", "expected width x height"},
        {"controller: jd79686a\nchips: 2\nsize: 9x8", "do not divide"},
        {"base: gdew0154t8\ncontroller: jd79686a", "the base module has the UC8151"},
    };
    write_text("large.txt", "00*4096\n00");
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_error error;
        write_text("bad.yaml", rows[i][0]);
        assert_null(vp_open("bad.yaml", &error));
        assert_contains(error.message, rows[i][1]);
        assert_null(vp_open("bad.yaml", NULL));
    }
}

TEST(a_file_past_the_limit_is_refused)
{
    static char comments[1100000];
    vp_error error;
    memset(comments, '#', sizeof comments);
    write_bytes("large.yaml", comments, sizeof comments);
    assert_null(vp_open("large.yaml", &error));
    assert_contains(error.message, "large.yaml:1: the file is larger than the limit of 1024 KiB");
}

TEST(a_tft_can_be_smaller_and_have_red_first)
{
    static uint8_t rgb[176 * 220 * 3];
    write_text("small.yaml",
               "controller: spfd5408b\nsize: 176x220\nsource-offset: 64\nsubpixels: rgb\n");
    vp_machine *m = open_panel("small.yaml");
    play(m, TFT_SETUP TFT_FILL("0") REG("3", "30") REG("22", "f800") TFT_ON "delay 150ms");
    vp_picture(m, rgb);
    assert_true(rgb[0] > 250 && rgb[2] < 10 && rgb[3] < 10);
    close_clean(m);
}

TEST(otp_text_in_utf_16_may_have_any_letters_in_its_comments)
{
    static const uint16_t words[] = {0xfeff, '#', 0x2013, 0x0416, 0x00ff, '\n', 'a', '5', ' ', '7'};
    for (size_t form = 0; form < 4; form++) {
        uint8_t bytes[sizeof words];
        size_t unmarked = form / 2 * sizeof *words;
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = word_byte(words[i / 2], (i + form) % 2);
        write_bytes("image", bytes + unmarked, sizeof bytes - unmarked);
        vp_machine *m = module_of(UC "otp: image");
        play(m, "cmd a2|read 4 = xx a5 07 ff");
        close_clean(m);
    }
}

TEST(reset_values_come_back_at_every_reset)
{
    static const char *const spellings[] = {"{TRES: 68 00 d4}", "\n  61h: [0x68, 0, D4h]"};
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        char words[128];
        snprintf(words, sizeof words, "base: gdew0213i5f\nreset-values: %s\n", spellings[i]);
        write_text("sized.yaml", words);
        vp_machine *m = open_panel("sized.yaml");
        play(m, "cmd 61|data 08 00 08|" RESET
                "cmd 00|data 1f|cmd 10|data ff*2756|cmd 13|data 00*2756|" UC_UPDATE);
        assert_ink(m, 103, 211, 'B');
        close_clean(m);
    }
}

TEST(bad_reset_values_are_refused_with_their_line)
{
    static const char *const rows[][2] = {
        {"61 98", ":2: reset-values: expected registers"},
        {"\n  PSR: 1f\n  DRF: 00", ":4: reset-values: the UC8151 has no register 'DRF'"},
        {"{TRES: 98 00 98 00}", "TRES takes at most 3 bytes"},
        {"{TRES: 152}", "expected bytes in hexadecimal"},
        {"{TRES: 98, 61: 98}", "TRES is given twice"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        char words[128];
        vp_error error;
        snprintf(words, sizeof words, "base: gdew0154t8\nreset-values: %s\n", rows[i][0]);
        write_text("bad.yaml", words);
        assert_null(vp_open("bad.yaml", &error));
        assert_contains(error.message, rows[i][1]);
    }
}

TEST(a_suggested_panel_comes_with_its_controller)
{
    vp_error error;
    assert_null(vp_open("gdeh0213b37", &error));
    assert_contains(error.message, "did you mean 'gdeh0213b73'? That has the SSD1675B");
}

TEST(an_alias_opens_its_module_in_any_letter_case)
{
    static const char *const known[][2] = {{"Watchy", "gdeh0154d67"},
                                           {"waveshare-2in13-v4", "gdey0213b74"},
                                           {"gxepd2_750_t7", "gdew075t7"}};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        vp_machine *m = open_panel(known[i][0]);
        assert_string_equal(vp_panel_of(m)->name, known[i][1]);
        vp_close(m);
    }
    size_t listed = 0;
    for (size_t i = 0; vp_panel_name(i) != NULL; i++)
        for (size_t n = 0; vp_panel_alias(vp_panel_name(i), n) != NULL; n++)
            listed++;
    assert_int_equal(listed, module_alias_count);
    vp_error error;
    assert_null(vp_open("waveshare-2in13-v5", &error));
    assert_contains(error.message, "did you mean 'waveshare-2in13-v");
}

TEST(a_file_chooses_the_waveforms_under_forced_temperatures)
{
    write_text("a.yaml", "base: gdew075t7\nsize: 8x8\nshort-refresh: 1s\ngrey-refresh: 3s\n");
    vp_machine *m = open_panel("a.yaml");
    play(m, "PSR 1f|" UC_ON "CCSET 02|TSSET 5a|DRF");
    assert_near(busy_ms(m), 1000 + 85, 1);
    play(m, "TSSET 5f|DRF");
    assert_near(busy_ms(m), 3000 + 85, 1);
    vp_close(m);

    write_text("b.yaml", "base: watchy\nping-pong: no\nfilm: bw\n");
    m = open_panel("b.yaml");
    play(m, "bus spi4 2MHz|READ_OPTIONS|read 7 = xx xx xx xx xx xx 00");
    close_clean(m);
}

RUN_TESTS(T(the_sample_of_the_first_format_opens), T(wiring_places_the_picture),
          T(a_gate_offset_skips_lines), T(a_film_twice_as_quick_needs_half_the_frames),
          T(red_film_gets_a_red_waveform), T(an_otp_image_may_be_bytes_or_text),
          T(bad_files_are_refused_with_file_line_and_cause), T(a_file_past_the_limit_is_refused),
          T(a_tft_can_be_smaller_and_have_red_first),
          T(otp_text_in_utf_16_may_have_any_letters_in_its_comments),
          T(reset_values_come_back_at_every_reset), T(bad_reset_values_are_refused_with_their_line),
          T(a_suggested_panel_comes_with_its_controller),
          T(an_alias_opens_its_module_in_any_letter_case),
          T(a_file_chooses_the_waveforms_under_forced_temperatures))
