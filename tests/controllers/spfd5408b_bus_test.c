/* The SPFD5408B's buses: formats from the kin ILI9325's figures, times from tables 14-4 to 14-8. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/support.h"

#define WIDTH 240
#define PIXELS ((size_t)WIDTH * 320)

static uint32_t words[3 * PIXELS];

static size_t encode_register(const char *bus, uint32_t value, uint32_t *out)
{
    uint32_t shift = strcmp(bus, "i80-9") == 0;
    out[0] = value >> 8 << shift;
    out[1] = (value & 0xff) << shift;
    if (strcmp(bus, "i80-16") == 0)
        out[0] = value;
    else if (strcmp(bus, "i80-18") == 0)
        out[0] = out[0] << 10 | out[1] << 1;
    else
        return 2;
    return 1;
}

static void set_index(vp_machine *m, const char *bus, uint32_t index)
{
    uint32_t out[2];
    vp_command_words(m, out, encode_register(bus, index, out));
}

static void set_register(vp_machine *m, const char *bus, uint32_t index, uint32_t value)
{
    uint32_t out[2];
    set_index(m, bus, index);
    vp_data_words(m, out, encode_register(bus, value, out));
}

/* Noise that RGB565 can hold: the lowest bits of red and blue repeat their highest. */
static uint32_t test_pixel(size_t index)
{
    uint64_t seed = index;
    uint32_t p = (uint32_t)noise_next(&seed) & 0x3effe;
    return p | (p >> 5 & 0x1001);
}

static uint32_t as_565(uint32_t p)
{
    return p >> 13 << 11 | (p >> 6 & 63) << 5 | (p >> 1 & 31);
}

typedef struct {
    const char *bus;
    uint32_t entry_mode;
    bool is_565;
    size_t transfers;
    struct {
        unsigned from, bits, to;
    } parts[3];
} format;

static const format formats[] = {
    {"i80-18", 0x1030, false, 1, {{0, 18}}},
    {"i80-16", 0x1030, true, 1, {{0, 16}}},
    {"i80-16", 0x5030, true, 1, {{0, 16}}},
    {"i80-16", 0x9030, false, 2, {{2, 16}, {0, 2, 14}}},
    {"i80-16", 0xd030, false, 2, {{16, 2}, {0, 16}}},
    {"i80-9", 0x1030, false, 2, {{9, 9}, {0, 9}}},
    {"i80-8", 0x1030, true, 2, {{8, 8}, {0, 8}}},
    {"i80-8", 0x9030, false, 3, {{16, 2}, {8, 8}, {0, 8}}},
    {"i80-8", 0xd030, false, 3, {{12, 6, 2}, {6, 6, 2}, {0, 6, 2}}},
    {"spi-start", 0x1030, true, 2, {{8, 8}, {0, 8}}},
};

static size_t pack(const format *f, size_t first, size_t count)
{
    size_t made = 0;
    for (size_t i = first; i < first + count; i++) {
        uint32_t p = f->is_565 ? as_565(test_pixel(i)) : test_pixel(i);
        for (size_t k = 0; k < f->transfers; k++)
            words[made++] = (p >> f->parts[k].from & (BIT(f->parts[k].bits) - 1)) << f->parts[k].to;
    }
    return made;
}

static vp_machine *machine_with_picture(const format *f)
{
    vp_machine *m = open_panel(TFT);
    play(m, TFT_SETUP);
    assert_true(vp_set(m, "bus", f->bus, NULL));
    set_register(m, f->bus, 0x03, f->entry_mode);
    set_index(m, f->bus, 0x22);
    vp_data_words(m, words, pack(f, 0, PIXELS));
    set_register(m, f->bus, 0x07, 0x112);
    return m;
}

static void assert_shows_test_picture(vp_machine *m)
{
    static uint8_t wanted[PIXELS * 3];
    size_t size = 0;
    if (wanted[0] == 0) { /* black is not quite 0 */
        vp_machine *first = machine_with_picture(&formats[0]);
        vp_finish(first);
        vp_picture(first, wanted);
        vp_close(first);
    }
    vp_finish(m);
    uint8_t *got = take_picture(m, &size);
    assert_int_equal(memcmp(got, wanted, size), 0);
    for (size_t i = 0; i < size; i++) /* these trims follow sRGB */
        assert_near(got[i], (test_pixel(i / 3) >> (12 - 6 * (i % 3)) & 63) * 255 / 63.0, 9);
    free(got);
    close_clean(m);
}

TEST(one_picture_arrives_the_same_through_every_packing)
{
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        assert_shows_test_picture(machine_with_picture(&formats[i]));
}

static void send_frame(vp_machine *m, const format *f)
{
    vp_vsync(m);
    for (size_t line = 1; line < 324; line++) {
        vp_hsync(m);
        vp_blank(m, 6);
        if (line >= 2 && line < 322)
            vp_dots(m, words, pack(f, (line - 2) * WIDTH, WIDTH));
    }
}

TEST(and_through_the_rgb_interface_at_every_width_and_polarity)
{
    static const struct {
        const char *host;
        unsigned rim, polarities;
        size_t format;
    } rows[] = {
        {"18 10MHz", 0, 0x00, 0},
        {"16 6,5 MHz enable-high vsync-high", 1, 0x12, 1},
        {"6 16MHz HSYNC-HIGH falling-edge", 2, 0x09, 2},
    };
    const format dots[] = {formats[0], formats[1], {"", 0, false, 3, {{12, 6}, {6, 6}, {0, 6}}}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        vp_machine *m = open_panel(TFT);
        play(m, "rgb %s|" TFT_SETUP TFT_FILL("0") REG("f", "%x") REG("c", "11%x") TFT_ON,
             rows[i].host, rows[i].polarities, rows[i].rim);
        send_frame(m, &dots[rows[i].format]);
        send_frame(m, &dots[rows[i].format]); /* each line is scanned just before it is written */
        assert_shows_test_picture(m);
    }
}

TEST(reads_have_their_dummy_words)
{
    static const char *const traces[] = {
        "cmd 0|read 1 = 5408|cmd 22|data f81e|cmd 20|data 0|cmd 22|read 3 = xx f81e f81e",
        "bus i80-8 1MHz|cmd 0 0|read 2 = 54 08|cmd 0 22|data f8 1e|cmd 0 20|data 0 0|cmd 0 22|"
        "read 4 = xx xx f8 1e",
        "bus i80-9 1MHz|read 2 = a8 10|cmd 0 44|data 1ab cd|cmd 0 40|data 0 0|cmd 0 44|"
        "read 4 = xx xx 1ab cd",
        "bus i80-18 1MHz|read 1 = 15010|cmd 44|data 2abcd|cmd 40|data 0|cmd 44|read 2 = xx 2abcd",
        "bus spi-start 1MHz|read 7 = 00 (54 08)*3|cmd 0 22|data f8 1e|cmd 0 20|data 0 0|cmd 0 22|"
        "read 7 = xx*5 f8 1e",
        /* Drivers find red and blue swapped. */
        REG("3", "1030") REG("22", "f800") REG("20", "0") "cmd 22|read 2 = xx 001f",
        REG("28", "9") "read 1 = ffff|" REG("a4", "1") "cmd 28|read 1 = 9|cmd 61|read 1 = ffff",
        REG("a4", "1") REG("2a", "ffff") "read 1 = 9f", /* 6.2.24 */
    };
    for (size_t i = 0; i < COUNT_OF(traces); i++) {
        vp_machine *m = open_panel(TFT);
        play(m, "%s", traces[i]);
        assert_int_equal(severity_of(m, "read-mismatch"), SILENT);
        vp_close(m);
    }
}

TEST(four_zeros_put_a_narrow_bus_back_in_step)
{
    vp_machine *m = open_panel(TFT);
    play(m, "bus i80-8 1MHz|cmd 7f|cmd 0*4|cmd 0 22|data 12 34|cmd 0 20|data 0 0|cmd 0 22|"
            "read 4 = xx xx 12 34");
    assert_int_equal(severity_of(m, "read-mismatch"), SILENT);
    assert_int_equal(severity_of(m, "incomplete-word"), SILENT);
    vp_close(m);
}

TEST(what_is_sent_during_a_reset_leaves_the_index_and_the_count_alone)
{
    static const char *const traces[] = {
        "pin rst 0|cmd 61|delay 1ms|pin rst 1|read 1 = 5408",
        "bus i80-8 1MHz|pin rst 0|cmd 7f|delay 1ms|pin rst 1|cmd 00 00|read 2 = 54 08",
    };
    for (size_t i = 0; i < COUNT_OF(traces); i++) {
        vp_machine *m = open_panel(TFT);
        play(m, "%s", traces[i]);
        close_clean(m);
    }
}

/* Two strobes. Each figure is that much before or after the edge that it belongs to. */
typedef struct {
    uint64_t low, high, data_setup, data_hold;
} strobe;

static int strobe_verdict(vp_pin pin, strobe t)
{
    vp_machine *m = open_panel(TFT);
    vp_set_pin(m, VP_PIN_CS0, false);
    for (uint32_t i = 0; i < 2; i++) {
        vp_set_pin(m, pin, false);
        vp_delay(m, t.low - t.data_setup);
        vp_set_db(m, 1);
        vp_delay(m, t.data_setup);
        if (pin == VP_PIN_RD)
            assert_int_equal(vp_get_db(m), 0x5408); /* 6.2.2: with RS low */
        vp_set_pin(m, pin, true);
        vp_delay(m, t.data_hold);
        vp_set_db(m, 2);
        vp_delay(m, t.high - t.data_hold);
    }
    int verdict = severity_of(m, "bus-timing");
    vp_close(m);
    return verdict;
}

TEST(each_8080_figure_is_checked_to_the_nanosecond)
{
    static const strobe bad_writes[] = {
        {44, 81, 25, 10}, {56, 69, 25, 10}, {54, 70, 25, 10}, {55, 70, 24, 10}, {55, 70, 25, 9}};
    static const strobe bad_reads[] = {{169, 281}, {201, 249}, {199, 250}};
    assert_int_equal(strobe_verdict(VP_PIN_WR, (strobe){45, 80, 25, 10}), SILENT);
    assert_int_equal(strobe_verdict(VP_PIN_WR, (strobe){55, 70, 25, 10}), SILENT);
    assert_int_equal(strobe_verdict(VP_PIN_RD, (strobe){170, 280}), SILENT);
    assert_int_equal(strobe_verdict(VP_PIN_RD, (strobe){200, 250}), SILENT);
    for (size_t i = 0; i < COUNT_OF(bad_writes); i++)
        assert_int_equal(strobe_verdict(VP_PIN_WR, bad_writes[i]), VP_WARNING);
    for (size_t i = 0; i < COUNT_OF(bad_reads); i++)
        assert_int_equal(strobe_verdict(VP_PIN_RD, bad_reads[i]), VP_WARNING);
}

#define VIDEO(mode) TFT_SETUP TFT_FILL("0") REG("c", mode) TFT_ON
#define FULL_LINES "blank 250|hsync|blank 250|hsync|blank 250|hsync|"

TEST(each_bus_rule_fires_and_just_does_not)
{
    static const rule_case cases[] = {
        {"bus-timing", VP_WARNING, "", "bus i80-16 8.1MHz", "bus i80-16 8MHz", "cmd 0"},
        {"bus-timing", VP_WARNING, "", "bus i80-8 2.3MHz", "bus i80-8 2.2MHz", "read 2"},
        {"bus-timing", VP_WARNING, "", "bus spi-start 11MHz", "bus spi-start 10MHz", "cmd 0 0"},
        {"bus-timing", VP_WARNING, "", "bus spi-start 2.9MHz", "bus spi-start 2.8MHz", "read 3"},
        {"bus-timing", VP_WARNING, REG("c", "100"), "rgb 18 11MHz", "rgb 18 10MHz", "dots 1 2"},
        {"bus-timing", VP_WARNING, REG("c", "102"), "rgb 6 17MHz", "rgb 6 16MHz", "dots 1 2 3"},
        {"bus-timing", VP_WARNING, REG("c", "100"), REG("f", "1"), "", "dots 1 2 3"},
        {"bus-timing", VP_WARNING, "", "rgb 16 5MHz hsync-high", "rgb 16 5MHz",
         VIDEO("111") "vsync|blank 250|hsync|blank 250|hsync|blank 250|hsync|blank 250|hsync"},
        /* 8.3 (b). RTNE is 62 after a reset, and the sync pulse has one clock. */
        {"bus-timing", VP_WARNING, "rgb 16 5MHz|" VIDEO("111") "vsync|" FULL_LINES, "blank 60",
         "blank 61", "hsync"},
        /* 322 lines of 51.44 us. */
        {"bus-timing", VP_WARNING, VIDEO("20") "vsync", "delay 16.5ms", "delay 16.6ms", "vsync"},
        {"incomplete-word", VP_WARNING, "bus i80-8 1MHz", "cmd 11", "cmd 00 11", "data 0 0"},
        {"incomplete-word", VP_WARNING, "bus spi-start 1MHz", "cmd 00|cmd 11", "cmd 00 11", ""},
        {"incomplete-word", VP_WARNING, REG("3", "8030") "cmd 22", "data 0", "data 0 0", ""},
        {"incomplete-word", VP_WARNING, REG("c", "102") "rgb 6 1MHz", "dots 1 2", "dots 1 2 3",
         "hsync"},
        {"unknown-command", VP_WARNING, "bus spi-start 1MHz|pin id 1", "", "env start-id 1",
         "cmd 0 0"},
        {"ram-underrun", VP_WARNING, VIDEO("110") "vsync", "dots 0*76799", "dots 0*76800", "vsync"},
        {"ram-underrun", VP_WARNING, VIDEO("110"), "vsync", "",
         "dots 0*500|vsync|dots 0*500|" REG("c", "0")},
        {"ram-overrun", VP_WARNING, VIDEO("110") "vsync|dots 0*76800", "dots 1", "", "vsync"},
        {"reserved-value", VP_ERROR, "", REG("c", "100"), "", REG("22", "0")},
        {"reserved-value", VP_WARNING, "bus i80-18 1MHz|cmd 6", "data 20060", "data 60",
         "cmd 44|data 0"},
        {"reserved-value", VP_WARNING, REG("3", "4030"), "bus i80-18 1MHz|cmd 44", "cmd 22",
         "data 0"},
        {"reserved-value", VP_WARNING, "cmd c", "data 120", "data 110", ""},
        {"reserved-value", VP_WARNING, VIDEO("110") "vsync", "", REG("c", "0"), REG("c", "111")},
    };
    check_rule_cases(TFT, cases, COUNT_OF(cases));
}

RUN_TESTS(T(one_picture_arrives_the_same_through_every_packing),
          T(and_through_the_rgb_interface_at_every_width_and_polarity),
          T(reads_have_their_dummy_words), T(four_zeros_put_a_narrow_bus_back_in_step),
          T(what_is_sent_during_a_reset_leaves_the_index_and_the_count_alone),
          T(each_8080_figure_is_checked_to_the_nanosecond),
          T(each_bus_rule_fires_and_just_does_not))
