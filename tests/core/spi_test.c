/* Pin edges against the GDEW0154T8's AC table (7-3-3). */
#include <stdio.h>

#include "core/bus/spi.h"
#include "tests/support/support.h"

/* In ns. `setup` is how long before the rising edge the data changes. */
typedef struct {
    uint64_t cs_high, cs_setup, low, setup, high, cs_hold;
} timing;

static const timing relaxed = {40, 60, 100, 50, 100, 65};

/* SPI mode 0. Returns what SDA showed just before each rising edge. */
static unsigned clock_bits(vp_machine *m, timing t, unsigned word, unsigned bits)
{
    unsigned seen = 0;
    vp_delay(m, t.cs_high);
    vp_set_pin(m, VP_PIN_CS0, false);
    for (unsigned bit = bits; bit-- > 0;) {
        vp_delay(m, (bit == bits - 1 ? t.cs_setup : t.low) - t.setup);
        vp_set_pin(m, VP_PIN_SDA, (word >> bit & 1) != 0);
        vp_delay(m, t.setup);
        seen = seen << 1 | vp_get_pin(m, VP_PIN_SDA);
        vp_set_pin(m, VP_PIN_SCK, true);
        vp_delay(m, bit > 0 ? t.high : MIN(t.high, t.cs_hold));
        vp_set_pin(m, VP_PIN_SCK, false);
    }
    vp_delay(m, t.cs_hold - MIN(t.high, t.cs_hold));
    vp_set_pin(m, VP_PIN_CS0, true);
    return seen;
}

static const char *complaint(timing t, bool reading)
{
    static vp_error kept;
    vp_machine *m = open_panel("gdew0154t8");
    clock_bits(m, reading ? relaxed : t, reading ? 0x71 : 0x50, 8);
    vp_set_pin(m, VP_PIN_DC, true);
    clock_bits(m, t, 0x55, 8);
    const vp_diagnostic *d = vp_diagnostic_at(m, 0);
    assert_null(vp_diagnostic_at(m, 1));
    kept.message[0] = '\0';
    if (d != NULL)
        snprintf(kept.message, sizeof kept.message, "%s: %s", d->rule, d->message);
    vp_close(m);
    return kept.message;
}

TEST(each_figure_passes_at_its_limit_and_fails_a_nanosecond_under)
{
    static const struct {
        timing at_limit, under;
        bool reading;
        const char *figure;
    } cases[] = {
        {{40, 60, 50, 30, 50, 65}, {39, 60, 50, 30, 50, 65}, false, "between chip selects is 39"},
        {{40, 60, 50, 30, 50, 65},
         {40, 59, 50, 30, 50, 65},
         false,
         "chip-select set-up time is 59"},
        {{40, 60, 50, 30, 50, 65}, {40, 60, 50, 30, 50, 64}, false, "chip-select hold time is 64"},
        {{40, 60, 50, 30, 50, 65}, {40, 60, 49, 30, 50, 65}, false, "clock cycle is 99"},
        {{40, 60, 50, 30, 50, 65}, {40, 60, 50, 29, 50, 65}, false, "data set-up time is 29"},
        {{40, 60, 65, 30, 35, 65}, {40, 60, 66, 30, 34, 65}, false, "high time is 34"},
        {{40, 60, 35, 30, 65, 65}, {40, 60, 34, 30, 66, 65}, false, "low time is 34"},
        {{40, 60, 75, 30, 75, 75}, {40, 60, 74, 30, 75, 75}, true, "cycle is 149 ns in a read"},
        {{40, 60, 90, 30, 60, 65}, {40, 60, 91, 30, 59, 65}, true, "high time is 59 ns in a read"},
        {{40, 60, 60, 30, 90, 90}, {40, 60, 59, 30, 91, 91}, true, "low time is 59 ns in a read"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(complaint(cases[i].at_limit, cases[i].reading), "");
        assert_contains(complaint(cases[i].under, cases[i].reading), "bus-timing");
        assert_contains(complaint(cases[i].under, cases[i].reading), cases[i].figure);
    }
}

TEST(data_must_hold_for_30_ns)
{
    for (uint64_t hold_ns = 29; hold_ns <= 30; hold_ns++) {
        vp_machine *m = open_panel("gdew0154t8");
        vp_set_pin(m, VP_PIN_CS0, false);
        vp_delay(m, 100);
        vp_set_pin(m, VP_PIN_SCK, true);
        vp_delay(m, hold_ns);
        vp_set_pin(m, VP_PIN_SDA, true);
        assert_int_equal(severity_of(m, "bus-timing"), hold_ns < 30 ? VP_WARNING : SILENT);
        vp_close(m);
    }
}

TEST(a_cut_word_is_discarded)
{
    for (unsigned bits = 7; bits <= 8; bits++) {
        vp_machine *m = open_panel("gdew0154t8");
        clock_bits(m, relaxed, 0x04 >> (8 - bits), bits); /* PON */
        assert_int_equal(severity_of(m, "incomplete-word"), bits < 8 ? VP_WARNING : SILENT);
        assert_int_equal(vp_get_pin(m, VP_PIN_BUSY), bits < 8);
        vp_close(m);
    }
}

TEST(replies_come_on_the_data_pin_in_both_wirings)
{
    vp_machine *m = open_panel("gdew0154t8");
    play(m, "cmd 05");
    clock_bits(m, relaxed, 0x40, 8);
    vp_set_pin(m, VP_PIN_DC, true);
    vp_wait(m, NULL);
    assert_int_equal(clock_bits(m, relaxed, 0xff, 8), 25);

    play(m, "bus spi3 1MHz|env temperature -25C");
    clock_bits(m, relaxed, 0x040, 9);
    vp_wait(m, NULL);
    assert_int_equal(clock_bits(m, relaxed, 0x100, 9), 0x1e7);
    close_clean(m);
}

TEST(clocks_for_another_chip_are_ignored)
{
    vp_machine *m = open_panel("gdew0154t8");
    for (int edge = 0; edge < 21; edge++)
        vp_set_pin(m, VP_PIN_SCK, edge % 2 != 0);
    play(m, "cmd 71|read 1 = 13");
    close_clean(m);
}

static void log_word(void *hash, bool is_data, uint32_t word)
{
    *(uint64_t *)hash = *(uint64_t *)hash * 1031 + (word << 1 | is_data);
}

static bool is_silent(const void *hash)
{
    (void)hash;
    return false;
}

static uint64_t count_findings(const board *b)
{
    uint64_t count = 0;
    for (size_t i = 0; i < b->log.count; i++)
        count += b->log.entries[i].count;
    return count;
}

TEST(the_short_cut_for_captures_equals_the_pins_even_at_the_limits)
{
    static const spi_timing limits = {.write = {100, 35, 40, 20, 20, 40, 30, 45}};
    static const bus_target target = {.write = log_word, .is_replying = is_silent};
    static board boards[2];
    uint64_t hashes[2] = {0};
    spi_port quick = {&boards[0], &limits, &target, &hashes[0]};
    spi_port plain = {&boards[1], &limits, &target, &hashes[1]};
    size_t short_cuts = 0;
    spi_start(&quick);
    spi_start(&plain);
    for (uint64_t edge = 0, seed = 3; edge < 100000; edge++) {
        bool sda = noise_next(&seed) % 4 == 0 ? !plain.level[SPI_SDA] : plain.level[SPI_SDA];
        bool sck = noise_next(&seed) % 8 == 0 ? plain.level[SPI_SCK] : !plain.level[SPI_SCK];
        boards[0].now_ns = boards[1].now_ns += 25 + noise_next(&seed) % 70;
        boards[0].bus = boards[1].bus = edge < 50000 ? BUS_SPI4 : BUS_SPI3;
        bool took = spi_try_shift(&quick, sda, sck);
        short_cuts += took;
        for (spi_port *port = took ? &plain : &quick; port != NULL;
             port = port == &quick ? &plain : NULL) {
            spi_set_pin(port, SPI_SDA, sda);
            spi_set_pin(port, SPI_SCK, sck);
        }
        spi_set_pin(&quick, SPI_CS, edge % 500 == 0);
        spi_set_pin(&plain, SPI_CS, edge % 500 == 0);
    }
    assert_true(short_cuts > 10000 && count_findings(&boards[1]) > 10000);
    assert_int_equal(hashes[0], hashes[1]);
    assert_int_equal(count_findings(&boards[0]), count_findings(&boards[1]));
}

RUN_TESTS(T(each_figure_passes_at_its_limit_and_fails_a_nanosecond_under),
          T(data_must_hold_for_30_ns), T(a_cut_word_is_discarded),
          T(replies_come_on_the_data_pin_in_both_wirings), T(clocks_for_another_chip_are_ignored),
          T(the_short_cut_for_captures_equals_the_pins_even_at_the_limits))
