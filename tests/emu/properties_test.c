/* Promises that hold for any traffic, tried on seeded random traffic for every e-paper module. */
#include <stdlib.h>
#include <string.h>

#include "controllers/epaper/epd.h"
#include "emu/machine/machine.h"
#include "tests/support/support.h"

#define HALF_BIT_NS 500 /* 1 MHz */
#define PIXEL_BUDGET 100000

/* Set VPANEL_SEEDS to multiply the effort. */
static void for_each_traffic(void (*check)(const char *panel, move *moves, uint64_t seed))
{
    static move moves[TRAFFIC_MOVES];
    const char *effort = getenv("VPANEL_SEEDS");
    for (size_t i = 0; vp_panel_name(i) != NULL; i++) {
        vp_machine *m = open_panel(vp_panel_name(i));
        uint64_t seeds = 1 + PIXEL_BUDGET / (vp_panel_of(m)->width * vp_panel_of(m)->height);
        seeds *= vp_panel_of(m)->has_busy;
        vp_close(m);
        seeds *= effort != NULL ? strtoull(effort, NULL, 10) : 1;
        for (uint64_t seed = i << 32; seed < (i << 32) + seeds; seed++) {
            random_traffic(vp_panel_name(i), seed, moves);
            check(vp_panel_name(i), moves, seed);
        }
    }
}

static void select_pins(vp_machine *m, uint64_t chips)
{
    vp_set_pin(m, VP_PIN_CS0, !(chips & BIT(0)));
    vp_set_pin(m, VP_PIN_CS1, !(chips & BIT(1)));
}

/* SPI mode 3. A host that listens leaves the line to its pull-up. */
static void bit_bang(vp_machine *m, const move *next, bool three_wire, uint8_t *seen)
{
    bool is_data = next->kind != DO_COMMAND;
    for (size_t i = 0; i < next->count; i++) {
        unsigned word = (unsigned)is_data << 8 | (next->kind == DO_READ ? 0xff : next->bytes[i]);
        for (unsigned bit = three_wire ? 9 : 8; bit-- > 0;) {
            vp_delay(m, HALF_BIT_NS);
            vp_set_pin(m, VP_PIN_SCK, false);
            vp_set_pin(m, VP_PIN_DC, is_data && !three_wire);
            vp_set_pin(m, VP_PIN_SDA, (word >> bit & 1) != 0);
            vp_delay(m, HALF_BIT_NS);
            seen[i] = (uint8_t)(seen[i] << 1 | vp_get_pin(m, VP_PIN_SDA));
            vp_set_pin(m, VP_PIN_SCK, true);
        }
    }
}

static void check_pins_against_transfers(const char *panel, move *moves, uint64_t seed)
{
    bool three_wire = seed % 2 != 0;
    vp_machine *by_transfer = open_panel(panel);
    vp_machine *by_pin = open_panel(panel);
    vp_set(by_transfer, "bus", three_wire ? "spi3 1MHz" : "spi4 1MHz", NULL);
    vp_set(by_pin, "bus", three_wire ? "spi3" : "spi4", NULL);
    /* Only a transfer can know that the host meant to read from a chip that was silent. */
    vp_allow(by_transfer, "parameter-count", NULL);
    vp_allow(by_pin, "parameter-count", NULL);
    vp_set_pin(by_pin, VP_PIN_SCK, true);
    uint64_t chips = BIT(0);
    for (move *next = moves; next < moves + TRAFFIC_MOVES; next++) {
        uint8_t seen[sizeof next->bytes] = {0};
        make_move(by_transfer, next);
        chips = next->kind == DO_SELECT ? next->amount : chips;
        if (next->kind > DO_READ) {
            make_move(by_pin, next);
            continue;
        }
        select_pins(by_pin, chips);
        bit_bang(by_pin, next, three_wire, seen);
        vp_delay(by_pin, HALF_BIT_NS);
        select_pins(by_pin, 0);
        vp_delay(by_pin, HALF_BIT_NS);
        vp_delay(by_transfer, UINT64_C(2) * HALF_BIT_NS);
        if (next->kind == DO_READ)
            assert_memory_equal(seen, next->bytes, next->count);
        assert_int_equal(vp_get_pin(by_pin, VP_PIN_BUSY), vp_get_pin(by_transfer, VP_PIN_BUSY));
    }
    compare_and_close(by_transfer, by_pin);
}

TEST(the_pin_path_equals_the_transfer_path)
{
    for_each_traffic(check_pins_against_transfers);
}

/* Mode 0, as the header describes vp_spi. */
static void clock_edge_by_edge(vp_machine *m, uint64_t hz, uint8_t *bytes, size_t count)
{
    uint64_t start_ns = vp_now_ns(m);
    for (uint64_t bit = 0; bit < count * 8; bit++) {
        uint8_t *byte = &bytes[bit / 8];
        vp_set_pin(m, VP_PIN_SDA, *byte >= 0x80);
        vp_delay(m, start_ns + (2 * bit + 1) * NS_PER_S / (2 * hz) - vp_now_ns(m));
        *byte = (uint8_t)(*byte << 1 | vp_get_pin(m, VP_PIN_SDA));
        vp_set_pin(m, VP_PIN_SCK, true);
        vp_delay(m, start_ns + (2 * bit + 2) * NS_PER_S / (2 * hz) - vp_now_ns(m));
        vp_set_pin(m, VP_PIN_SCK, false);
    }
}

static void check_bytes_against_edges(const char *panel, move *moves, uint64_t seed)
{
    /* From so slow that tasks end in mid-byte, to either side of the chips' limits. */
    static const uint64_t rates_hz[] = {700, 3000000, 6700000, 10000000, 14300000, 21000000};
    vp_machine *both[] = {open_panel(panel), open_panel(panel)};
    uint64_t chips = BIT(0);
    for (move *next = moves; next < moves + TRAFFIC_MOVES; next++) {
        uint64_t hz = rates_hz[noise_next(&seed) % COUNT_OF(rates_hz)];
        uint8_t heard[sizeof next->bytes];
        char bus[32];
        snprintf(bus, sizeof bus, "%s %uHz", next - moves > 350 ? "spi3" : "spi4", (unsigned)hz);
        chips = next->kind == DO_SELECT ? next->amount : chips;
        for (size_t i = 0; i < COUNT_OF(both); i++) {
            assert_true(vp_set(both[i], "bus", bus, NULL));
            select_pins(both[i], seed % 16 == 0 ? 0 : chips);
            vp_set_pin(both[i], VP_PIN_DC, next->kind != DO_COMMAND);
            if (next->kind > DO_READ)
                make_move(both[i], next);
        }
        assert_true(vp_spi(both[0], next->bytes, heard, next->count));
        clock_edge_by_edge(both[1], hz, next->bytes, next->count);
        assert_int_equal(memcmp(heard, next->bytes, next->count), 0);
        if ((next - moves) % 100 == 1)
            assert_same_state(both[0], both[1]);
    }
    compare_and_close(both[0], both[1]);
}

TEST(a_byte_of_spi_equals_its_sixteen_edges)
{
    for_each_traffic(check_bytes_against_edges);
}

static void ignore_event(void *context, const vp_event *event)
{
    *(size_t *)context += strlen(event->text);
}

static void check_slices_against_jumps(const char *panel, move *moves, uint64_t seed)
{
    vp_machine *jumping = open_panel(panel);
    vp_machine *watched = open_panel(panel);
    size_t told = 0;
    vp_listen(watched, ignore_event, &told);
    for (move *next = moves; next < moves + TRAFFIC_MOVES; next++) {
        make_move(jumping, next);
        if (next->kind != DO_DELAY) {
            make_move(watched, next);
            continue;
        }
        for (uint64_t left = next->amount, slice; left > 0; left -= slice) {
            slice = 1 + noise_next(&seed) % left;
            vp_delay(watched, slice);
            if (noise_next(&seed) % 8 == 0)
                assert_between(vp_lightness(watched, 2, 3), 22.9, 66.1);
        }
    }
    assert_true(told > 0);
    compare_and_close(jumping, watched);
}

TEST(slicing_time_and_looking_on_change_nothing)
{
    for_each_traffic(check_slices_against_jumps);
}

static vp_machine *open_without_vectors(const char *panel)
{
    vp_machine *m = open_panel(panel);
    for (size_t i = 0; i < m->module.chips; i++)
        epd_of(m->chips[i])->glass.uses_vectors = false;
    return m;
}

static void check_vectors_against_plain(const char *panel, move *moves, uint64_t seed)
{
    vp_machine *quick = open_panel(panel);
    vp_machine *plain = open_without_vectors(panel);
    (void)seed;
    for (move *next = moves; next < moves + TRAFFIC_MOVES; next++) {
        make_move(quick, next);
        make_move(plain, next);
    }
    assert_same_state(quick, plain);
    compare_and_close(quick, plain);
}

TEST(vector_code_gives_the_same_bytes)
{
    for_each_traffic(check_vectors_against_plain);
    /* Uneven LUTs, under which some pixels' charge runs away while their neighbours' turns back. */
    vp_machine *both[] = {open_panel("gdew0154t8"), open_without_vectors("gdew0154t8")};
    for (size_t i = 0; i < COUNT_OF(both); i++)
        play(both[i], T8_REG T8_PLANES("ff", "ff") UC_ON UC_LUTS(
                          UC_PULSE("00", "20"), UC_PULSE("00", "20"), UC_PULSE("80", "1f"),
                          UC_PULSE("40", "20"), UC_PULSE("40", "10")));
    for (uint64_t update = 0, seed = 5; update < 60; update++) {
        uint8_t picture[2888];
        for (size_t i = 0; i < sizeof picture; i++)
            picture[i] = (uint8_t)noise_next(&seed);
        for (size_t i = 0; i < COUNT_OF(both); i++) {
            play(both[i], "cmd 13");
            vp_data(both[i], picture, sizeof picture);
            play(both[i], UC_REFRESH);
        }
        assert_same_state(both[0], both[1]);
    }
    assert_int_equal(severity_of(both[0], "dc-imbalance"), VP_WARNING);
    compare_and_close(both[0], both[1]);
}

/* A field that the tables left out would make the fresh machine go its own way. */
static void check_restored_against_straight(const char *panel, move *moves, uint64_t seed)
{
    vp_machine *straight = open_panel(panel);
    vp_machine *restored = open_panel(panel);
    uint64_t one_in = vp_panel_of(straight)->width > 300 ? TRAFFIC_MOVES / 2 : TRAFFIC_MOVES / 10;
    for (move *next = moves; next < moves + TRAFFIC_MOVES; next++) {
        move again = *next;
        make_move(straight, next);
        make_move(restored, &again);
        assert_memory_equal(again.bytes, next->bytes, sizeof again.bytes);
        if (noise_next(&seed) % one_in != 0)
            continue;
        restored = reopen_from_state(restored, panel);
    }
    assert_same_outcome(straight, restored);
    assert_same_state(straight, restored);
    vp_close(straight);
    vp_close(restored);
}

TEST(saving_and_loading_change_nothing)
{
    for_each_traffic(check_restored_against_straight);
}

TEST(random_pin_edges_leave_a_machine_that_a_reset_revives)
{
    uint64_t seed = 7;
    for (size_t i = 0; vp_panel_name(i) != NULL; i++) {
        vp_machine *m = open_panel(vp_panel_name(i));
        if (!vp_panel_of(m)->has_busy) {
            vp_close(m);
            continue;
        }
        vp_set(m, "bus", i % 2 ? "spi3" : "spi4", NULL);
        for (int edge = 0; edge < 60000; edge++) {
            uint64_t noise = noise_next(&seed);
            vp_pin pin = (vp_pin)(noise % 64 > 0 ? VP_PIN_DC + (noise >> 8) % 3 : (noise >> 8) % 4);
            vp_set_pin(m, pin, (noise >> 16) % 2 != 0 || (pin == VP_PIN_RST && (noise >> 20) % 8));
            vp_delay(m, (noise >> 32) % (noise % 101 == 0 ? NS_PER_S : 200));
            (void)vp_get_pin(m, VP_PIN_SDA);
        }
        play(m, RESET);
        assert_int_not_equal(vp_get_pin(m, VP_PIN_BUSY), vp_panel_of(m)->busy_level);
        vp_close(m);
    }
}

RUN_TESTS(T(the_pin_path_equals_the_transfer_path), T(a_byte_of_spi_equals_its_sixteen_edges),
          T(slicing_time_and_looking_on_change_nothing), T(vector_code_gives_the_same_bytes),
          T(saving_and_loading_change_nothing),
          T(random_pin_edges_leave_a_machine_that_a_reset_revives))
