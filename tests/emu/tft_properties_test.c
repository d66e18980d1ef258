/* Promises that hold for any traffic to a TFT, tried on seeded random traffic for each bus. */
#include <stdlib.h>
#include <string.h>

#include "emu/machine/machine.h"
#include "tests/support/support.h"

#define HALF_CLOCK_NS 500 /* 1 MHz */
#define STEPS 250
#define MOST_WORDS 900

typedef enum { SEND_INDEX, SEND_DATA, READ_DATA, IDLE, PLAY_LINES } step_kind;

typedef struct {
    step_kind kind;
    size_t count;
    uint32_t words[MOST_WORDS];
    uint64_t ns;
    const char *lines;
} step;

typedef struct {
    const char *panel;
    const chip_class *cls;
    bus_kind bus;
    uint64_t seed;
    step steps[STEPS + 2];
    size_t count;
} script;

static uint32_t below(script *s, uint32_t limit)
{
    return (uint32_t)(noise_next(&s->seed) % limit);
}

static step *add(script *s, step_kind kind)
{
    s->steps[s->count] = (step){kind};
    return &s->steps[s->count++];
}

static void add_word(script *s, step_kind kind, uint32_t value)
{
    step *added = add(s, kind);
    uint32_t high = value >> 8;
    uint32_t low = value & 0xff;
    added->count = bus_table[s->bus].word_bits < 16 && below(s, 60) > 0 ? 2 : 1;
    added->words[0] = s->bus == BUS_I80_16 ? value : high << (s->bus == BUS_I80_9);
    added->words[1] = low << (s->bus == BUS_I80_9);
    if (s->bus == BUS_I80_18)
        added->words[0] = high << 10 | low << 1;
}

/* Often enough, values that light the glass again. */
static void add_register(script *s)
{
    static const uint16_t usual[][2] = {{0x07, 0x112},  {0x07, 0x3012}, {0x10, 0x12b0},
                                        {0x11, 1},      {0x12, 0x18d},  {0x60, 0x2700},
                                        {0x0c, 0},      {0x0c, 0x20},   {0x0c, 0x110},
                                        {0x03, 0x1038}, {0x0a, 8},      {0x10, 0x12b0}};
    const command_set *set = s->cls->commands;
    const uint16_t *pair = usual[below(s, COUNT_OF(usual))];
    bool wild = below(s, 2) == 0;
    add_word(s, SEND_INDEX,
             wild ? set->commands[below(s, (uint32_t)set->command_count)].code : pair[0]);
    add_word(s, SEND_DATA, wild ? below(s, BIT(1 + below(s, 16))) : pair[1]);
}

static void add_dcs_command(script *s)
{
    static const uint8_t usual[] = {0x11, 0x11, 0x29, 0x29, 0x2a, 0x2b, 0x36,
                                    0x3a, 0x37, 0x35, 0x13, 0x04, 0x09};
    uint32_t code = below(s, 2) == 0 ? below(s, COMMAND_CODES) : usual[below(s, COUNT_OF(usual))];
    *add(s, SEND_INDEX) = (step){SEND_INDEX, 1, {code}};
    const command *cmd = command_set_find(s->cls->commands, (uint8_t)code);
    step *added =
        add(s, (cmd != NULL && cmd->reply != NULL) || (s->bus > BUS_SPI_START && below(s, 20) == 0)
                   ? READ_DATA
                   : SEND_DATA);
    added->count = 1 + below(s, 6);
    for (size_t i = 0; i < added->count; i++)
        added->words[i] = added->count > 1 && i % 2 == 0 ? below(s, 20) == 0 : below(s, 256);
}

static bool is_dcs(const script *s)
{
    return s->cls->family == FAMILY_DCS;
}

static void add_pixels(script *s)
{
    bool reads = below(s, 5) == 0;
    if (is_dcs(s))
        *add(s, SEND_INDEX) = (step){SEND_INDEX, 1, {(reads ? 0x2e : 0x2c) + 0x10 * below(s, 2)}};
    else
        add_word(s, SEND_INDEX, below(s, 9) > 0 ? 0x22 : 0);
    step *added = add(s, reads ? READ_DATA : SEND_DATA);
    added->count = 1 + below(s, added->kind == SEND_DATA ? MOST_WORDS : 9);
    for (size_t i = 0; i < added->count; i++)
        added->words[i] =
            below(s, BIT(s->bus == BUS_SPI3 ? BYTE_BITS : bus_table[s->bus].word_bits));
}

static void write_script(script *s)
{
    static const char *const lines[] = {"vsync",
                                        "vsync",
                                        "hsync|dots 1 2 3 4|hsync|hsync|dots 3f*500|hsync",
                                        "blank 9",
                                        "wait-fmark",
                                        "env vci 2.8V",
                                        "env exposure eye",
                                        "pin rst 0|delay 1ms|pin rst 1"};
    uint32_t first_line = is_dcs(s) ? 4 : 0; /* they have no RGB interface here */
    while (s->count < STEPS) {
        uint32_t choice = below(s, 100);
        if (choice < 50)
            (is_dcs(s) ? add_dcs_command : add_register)(s);
        else if (choice < 72)
            add_pixels(s);
        else if (choice < 90)
            add(s, IDLE)->ns = noise_next(&s->seed) % (UINT64_C(1) << (16 + below(s, 14)));
        else
            add(s, PLAY_LINES)->lines = lines[first_line + below(s, COUNT_OF(lines) - first_line)];
    }
}

static vp_machine *lit_machine(const script *s)
{
    vp_machine *m = open_panel(s->panel);
    play(m, is_dcs(s) ? DCS_AWAKE DCS_ON : TFT_SETUP TFT_ON);
    assert_true(vp_set(m, "bus", bus_table[s->bus].name, NULL) && vp_set(m, "bus", "1MHz", NULL));
    return m;
}

static void take_step(vp_machine *m, step *next)
{
    if (next->kind == SEND_INDEX)
        assert_true(vp_command_words(m, next->words, next->count));
    else if (next->kind == SEND_DATA)
        assert_true(vp_data_words(m, next->words, next->count));
    else if (next->kind == READ_DATA)
        assert_true(vp_read_words(m, next->words, next->count));
    else if (next->kind == IDLE)
        assert_true(vp_delay(m, next->ns));
    else
        play(m, "%s", next->lines);
}

/* Set VPANEL_SEEDS to multiply the effort. */
static void for_each_script(void (*check)(script *s))
{
    static const char *const panels[] = {TFT, ILI9341, TFT, "st7789-135x240", "st7735-80x160"};
    static script s;
    const char *effort = getenv("VPANEL_SEEDS");
    uint64_t seeds = COUNT_OF(panels) * (effort != NULL ? strtoull(effort, NULL, 10) : 1);
    for (uint64_t seed = 0; seed < seeds; seed++) {
        vp_machine *m = open_panel(s.panel = panels[seed % COUNT_OF(panels)]);
        s.cls = m->module.controller;
        vp_close(m);
        for (s.bus = 0; s.bus < BUS_KINDS; s.bus++) {
            s.seed = seed << 8 | s.bus;
            s.count = 0;
            if (!(s.cls->host->buses & BIT(s.bus)))
                continue;
            write_script(&s);
            check(&s);
        }
    }
}

static uint32_t strobe(vp_machine *m, const step *next, uint32_t word)
{
    vp_pin pin = next->kind == READ_DATA ? VP_PIN_RD : VP_PIN_WR;
    vp_delay(m, HALF_CLOCK_NS / 2);
    vp_set_pin(m, VP_PIN_DC, next->kind != SEND_INDEX);
    vp_delay(m, HALF_CLOCK_NS / 2);
    vp_set_pin(m, pin, false);
    vp_set_db(m, word);
    vp_delay(m, HALF_CLOCK_NS);
    word = vp_get_db(m);
    vp_set_pin(m, pin, true);
    return word;
}

static uint32_t shift(vp_machine *m, uint32_t word, unsigned bits)
{
    uint32_t seen = 0;
    for (unsigned bit = bits; bit-- > 0;) {
        vp_delay(m, HALF_CLOCK_NS);
        vp_set_pin(m, VP_PIN_SCK, false);
        vp_set_pin(m, VP_PIN_SDA, (word >> bit & 1) != 0);
        vp_delay(m, HALF_CLOCK_NS);
        seen = seen << 1 | vp_get_pin(m, VP_PIN_SDA);
        vp_set_pin(m, VP_PIN_SCK, true);
    }
    return seen;
}

/* With no D/C pin, the bit goes first; but a reply has none. */
static uint32_t clock_word(vp_machine *m, const script *s, const step *next, uint32_t word)
{
    if (bus_is_parallel(&m->board))
        return strobe(m, next, word);
    if (s->bus == BUS_SPI3 && !spi_has_bare_reply(&m->chips[0]->port))
        return shift(m, (next->kind != SEND_INDEX ? 0x100 : 0) | word, 9) & UINT8_MAX;
    vp_set_pin(m, VP_PIN_DC, next->kind != SEND_INDEX);
    return shift(m, word, 8);
}

static void check_pins_against_transfers(script *s)
{
    vp_machine *by_transfer = lit_machine(s);
    vp_machine *by_pin = lit_machine(s);
    /* Chip select rises at the last clock, as it does in a transfer. */
    vp_allow(by_pin, "bus-timing", NULL);
    vp_allow(by_transfer, "bus-timing", NULL);
    vp_set_pin(by_pin, VP_PIN_SCK, true);
    for (step *next = s->steps; next < s->steps + s->count; next++) {
        take_step(by_transfer, next);
        if (next->kind > READ_DATA) {
            take_step(by_pin, next);
            continue;
        }
        vp_set_pin(by_pin, VP_PIN_CS0, false);
        if (s->bus == BUS_SPI_START)
            shift(by_pin, (uint32_t[]){0x70, 0x72, 0x73}[next->kind], 8); /* 8.1.5 */
        for (size_t i = 0; i < next->count; i++) {
            uint32_t sent = next->kind == READ_DATA ? UINT8_MAX : next->words[i];
            uint32_t seen = clock_word(by_pin, s, next, sent);
            if (next->kind == READ_DATA)
                assert_int_equal(seen, next->words[i]);
        }
        if (s->bus != BUS_SPI3 || next->kind == READ_DATA) /* only that ends a read */
            vp_set_pin(by_pin, VP_PIN_CS0, true);
    }
    compare_and_close(by_transfer, by_pin);
}

TEST(the_pin_path_equals_the_transfer_path)
{
    for_each_script(check_pins_against_transfers);
}

/* Setting the temperature makes the scan catch up, so this also sets laziness against eagerness. */
static void check_slices_against_jumps(script *s)
{
    vp_machine *jumping = lit_machine(s);
    vp_machine *watched = lit_machine(s);
    for (step *next = s->steps; next < s->steps + s->count; next++) {
        take_step(jumping, next);
        if (next->kind != IDLE)
            take_step(watched, next);
        for (uint64_t left = next->ns, slice; left > 0; left -= slice) {
            slice = 1 + noise_next(&s->seed) % left;
            vp_delay(watched, slice);
            assert_between(vp_lightness(watched, 2, below(s, 160)), 0, 100.01);
        }
        if (next->kind == IDLE)
            assert_true(vp_set(watched, "temperature", "25C", NULL));
        if (below(s, 50) == 0)
            assert_same_outcome(jumping, watched);
    }
    play(jumping, "delay 100s"); /* a late setting would put the end of the input off */
    play(watched, "delay 100s");
    compare_and_close(jumping, watched);
}

TEST(slicing_time_and_looking_on_change_nothing)
{
    for_each_script(check_slices_against_jumps);
}

static void check_restored_against_straight(script *s)
{
    vp_machine *straight = lit_machine(s);
    vp_machine *restored = lit_machine(s);
    for (step *next = s->steps; next < s->steps + s->count; next++) {
        step again = *next;
        take_step(straight, next);
        take_step(restored, &again);
        assert_memory_equal(again.words, next->words, sizeof again.words);
        if (below(s, 60) != 0)
            continue;
        restored = reopen_from_state(restored, s->panel);
    }
    assert_same_outcome(straight, restored);
    assert_same_state(straight, restored);
    vp_close(straight);
    vp_close(restored);
}

TEST(saving_and_loading_change_nothing)
{
    for_each_script(check_restored_against_straight);
}

TEST(random_pin_edges_leave_a_machine_that_a_reset_revives)
{
    uint64_t seed = 7;
    for (bus_kind bus = BUS_SPI_START; bus < BUS_KINDS; bus++) {
        vp_machine *m = open_panel(TFT);
        play(m, TFT_READY REG("c", "112"));
        vp_set(m, "bus", bus_table[bus].name, NULL);
        for (int edge = 0; edge < 100000; edge++) {
            uint64_t noise = noise_next(&seed);
            vp_set_pin(m, (vp_pin)(VP_PIN_BUSY + noise % VP_PIN_FMARK), (noise >> 16) % 2 != 0);
            vp_set_db(m, (uint32_t)(noise >> 20) >> (noise >> 59));
            vp_set_dot(m, vp_get_db(m));
            vp_delay(m, (noise >> 32) % (noise % 101 == 0 ? NS_PER_MS : 200));
        }
        vp_set(m, "bus", "i80-16", NULL);
        play(m, RESET TFT_READY "delay 150ms");
        assert_true(vp_lightness(m, 100, 100) < 3);
        vp_close(m);
    }
}

RUN_TESTS(T(the_pin_path_equals_the_transfer_path), T(slicing_time_and_looking_on_change_nothing),
          T(saving_and_loading_change_nothing),
          T(random_pin_edges_leave_a_machine_that_a_reset_revives))
