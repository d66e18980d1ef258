/* The DCS chips' buses, pixel formats and reads. Pages: i ILI9341, v ST7789VW, s ST7735S. */
#include <string.h>

#include "tests/support/support.h"

#define TWO_PIXELS "CASET 00 00 00 01|RASET 00 00 00 00|"

/* As words such as "00 93 41". Valid until the next call. */
static const char *reply(vp_machine *m, const char *lines, size_t count)
{
    static char words[128];
    uint32_t read[16];
    size_t length = 0;
    play(m, "%s", lines);
    assert_true(vp_read_words(m, read, count));
    for (size_t i = 0; i < count; i++)
        length += (size_t)snprintf(words + length, sizeof words - length, " %02x", read[i]);
    return words + 1;
}

static const char *two_pixels(vp_machine *m)
{
    return reply(m, "bus i80-8 1MHz|RAMRD", 7) + strlen("00 ");
}

/* 8.8 of the ST7789. With the top bits copied, every format holds 33h 22h 00h and 00h 11h 3Fh. */
TEST(one_picture_arrives_the_same_through_every_bus_and_format)
{
    static const struct {
        const char *bus, *format, *pixels;
    } rows[] = {
        {"spi4", "53", "c8 00 4f"},           {"spi4", "55", "cc 40 02 3f"},
        {"spi4", "66", "cc 88 00 03 47 ff"},  {"spi3", "53", "c8 00 4f"},
        {"spi3", "55", "cc 40 02 3f"},        {"spi3", "66", "cc 88 00 00 44 fc"},
        {"i80-8", "03", "c8 00 4f"},          {"i80-8", "05", "cc 40 02 3f"},
        {"i80-8", "06", "cc 88 00 00 44 fc"}, {"i80-9", "55", "cc 40 02 3f"},
        {"i80-9", "66", "19c 80 2 7f"},       {"i80-16", "53", "c80 04f"},
        {"i80-16", "55", "cc40 023f"},        {"i80-16", "66", "cc88 0000 44fc"},
        {"i80-18", "53", "c80 04f"},          {"i80-18", "55", "cc40 023f"},
        {"i80-18", "66", "33880 0047f"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(ST7789);
        play(m, "bus %s 1MHz|cmd b0|data 00 e0|COLMOD %s|" TWO_PIXELS "RAMWR %s", rows[i].bus,
             rows[i].format, rows[i].pixels);
        assert_string_equal(two_pixels(m), "cc 88 00 00 44 fc");
        vp_close(m);
    }
}

TEST(the_sixth_bit_and_the_order_of_bytes_follow_each_chips_registers)
{
    static const struct {
        const char *panel, *set_up, *stored;
    } rows[] = {
        {ST7789, "", "f8 00 00 04 fc 04"}, /* v259 */
        {ST7789, "cmd b0|data 00 c0|", "f8 00 00 00 fc 00"},
        {ST7789, "cmd b0|data 00 d0|", "fc 00 04 04 fc 04"},
        {ST7789, "cmd b0|data 00 c8|", "00 1c c0 e0 00 38"},
        {ILI9341, "", "fc 00 00 00 fc 00"}, /* i194 */
        {ST7735, "", "fc 00 00 00 fc 00"},
        {ILI9341, "cmd 2d|data 01*31 20 02*63 21 03*32|", "80 08 0c 04 84 0c"}, /* i115 */
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(rows[i].panel);
        play(m, "%sCOLMOD 55|" TWO_PIXELS "RAMWR f8 00 07 e0", rows[i].set_up);
        assert_string_equal(two_pixels(m), rows[i].stored);
        vp_close(m);
    }
}

TEST(a_write_pauses_at_chip_select_goes_on_after_3ch_and_wraps_with_wemode)
{
    vp_machine *m = open_panel(ILI9341);
    play(m, "COLMOD 55|" TWO_PIXELS "RAMWR f8|data 00|cmd 00|RAMWRC 00 1f");
    assert_string_equal(two_pixels(m), "fc 00 00 00 00 fc");
    play(m, "RAMWR 00*4 ff*2");
    assert_string_equal(two_pixels(m), "fc fc fc 00 00 00");
    play(m, "cmd f6|data 00|RAMWR 00*4 ff*2"); /* i192 */
    assert_string_equal(two_pixels(m), "00 00 00 00 00 00");
    vp_close(m);
}

TEST(reads_have_their_dummies_and_what_real_chips_answer)
{
    static const struct {
        const char *panel, *lines;
        size_t count;
        const char *wanted;
    } rows[] = {
        {ILI9341, "bus i80-8 1MHz|cmd d3", 4, "00 00 93 41"},
        {ILI9341, "bus i80-8 1MHz|cmd 09", 5, "00 00 61 00 00"},
        {ILI9341, "bus i80-16 1MHz|cmd b6", 5, "00 0a 82 27 04"},
        {ILI9341, "cmd d9|data 12|cmd d3", 1, "93"},
        {ILI9341, "cmd 0a", 1, "08"},
        {ILI9341, DCS_AWAKE "DISPON|cmd 0a", 1, "9c"},
        {ILI9341, DCS_AWAKE "cmd 0c", 1, "05"},
        {ILI9341, DCS_AWAKE "cmd 0f", 1, "c0"},
        {ILI9341, "bus spi3 1MHz|MADCTL 48|cmd 0b", 1, "48"},
        {ST7789, "bus i80-8 1MHz|cmd 04", 4, "00 85 85 52"}, /* v165 */
        {ST7789, "cmd 04", 4, "42 c2 a9 00"},                /* v61: a bit late */
        {ST7789, "bus spi3 1MHz|cmd 04", 4, "42 c2 a9 00"},
        {ST7789, "cmd dc", 1, "52"},
        {ST7735, "bus i80-8 1MHz|cmd 04", 4, "00 7c 89 f0"}, /* s109 */
        {ILI9341, "RAMWR fc 80 04|RAMRD", 4, "00 fc 80 04"}, /* i64 */
        {ST7735, "RAMWR fc 80 04|RAMRD", 4, "00 7e 40 02"},
        {ST7789, "bus i80-18 1MHz|RAMWR 2a5a5|RAMRD", 2, "00 2a5a5"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(rows[i].panel);
        assert_string_equal(reply(m, rows[i].lines, rows[i].count), rows[i].wanted);
        vp_close(m);
    }
}

TEST(each_chip_has_its_own_fastest_clock)
{
    static const rule_case cases[] = {
        {"bus-timing", VP_WARNING, "", "bus spi4 11MHz|", "bus spi4 10MHz|", "NORON"},
        {"bus-timing", VP_WARNING, "", "bus spi4 64MHz|", "bus spi4 62.5MHz|", "NORON"},
        {"bus-timing", VP_WARNING, "", "bus spi4 16MHz|", "bus spi4 15MHz|", "NORON"},
    };
    check_rule_cases(ILI9341, &cases[0], 1);
    check_rule_cases(ST7789, &cases[1], 1);
    check_rule_cases(ST7735, &cases[2], 1);
}

TEST(a_clock_that_is_too_fast_on_the_pins_is_one_warning)
{
    static const uint8_t nops[4] = {0};
    vp_machine *m = open_panel(ILI9341);
    assert_true(vp_set(m, "bus", "40MHz", NULL));
    for (int i = 0; i < 3; i++) {
        vp_write_pin(m, VP_PIN_CS0, false);
        vp_spi(m, nops, NULL, sizeof nops);
        vp_write_pin(m, VP_PIN_CS0, true);
    }
    assert_int_equal(vp_diagnostic_count(m, VP_WARNING), 1);
    assert_contains(vp_diagnostic_at(m, 0)->message, "the clock cycle is 25 ns");
    vp_close(m);
}

RUN_TESTS(T(one_picture_arrives_the_same_through_every_bus_and_format),
          T(the_sixth_bit_and_the_order_of_bytes_follow_each_chips_registers),
          T(a_write_pauses_at_chip_select_goes_on_after_3ch_and_wraps_with_wemode),
          T(reads_have_their_dummies_and_what_real_chips_answer),
          T(each_chip_has_its_own_fastest_clock),
          T(a_clock_that_is_too_fast_on_the_pins_is_one_warning))
