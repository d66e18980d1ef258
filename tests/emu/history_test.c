/* Going back: any instant, in any order, is as it was when the run passed through it. */
#include <stdlib.h>
#include <string.h>

#include "tests/support/analyser.h"

#define MOST_SIGHTS 48

typedef struct {
    uint64_t ns, sum;
} sight;

static sight sights[MOST_SIGHTS];
static size_t sight_count;

/* Of the picture, BUSY, and a diagonal of RAM. */
static uint64_t sum_up(const vp_machine *m)
{
    size_t size = 0;
    uint8_t *rgb = take_picture(m, &size);
    uint64_t sum = vp_get_pin(m, VP_PIN_BUSY);
    for (size_t i = 0; i < size; i++)
        sum = sum * 1000003 + rgb[i];
    for (uint32_t i = 0; i < 300; i++)
        sum = sum * 1000003 + vp_ram_at(m, 0, i % 2, i / 2, i / 2);
    free(rgb);
    return sum;
}

static void observe(void *context, const vp_machine *m)
{
    if (sight_count < MOST_SIGHTS && vp_now_ns(m) > *(const uint64_t *)context)
        sights[sight_count++] = (sight){vp_now_ns(m), sum_up(m)};
}

static void watch_from_now(vp_machine *m, uint64_t period_ns)
{
    static uint64_t from_ns;
    from_ns = vp_now_ns(m);
    sight_count = 0;
    assert_true(vp_every(m, period_ns, observe, &from_ns, NULL));
}

static vp_machine *open_recorded(const char *panel)
{
    vp_machine *m = open_panel(panel);
    assert_true(vp_record_history(m, NULL));
    return m;
}

static void check_sights_and_close(vp_machine *m, size_t least)
{
    uint64_t seed = 1;
    vp_finish(m);
    vp_past *past = vp_past_open(m, NULL);
    assert_true(sight_count >= least);
    for (size_t i = 0; i < sight_count + sight_count / 2; i++) {
        const sight *s = &sights[i < sight_count ? i : noise_next(&seed) % MAX(sight_count, 1)];
        assert_int_equal(sum_up(vp_past_seek(past, s->ns)), s->sum);
    }
    assert_same_outcome(vp_past_seek(past, vp_now_ns(m)), m);
    vp_past_close(past);
    vp_close(m);
}

TEST(a_seek_equals_the_run_for_random_traffic)
{
    static const char *const panels[] = {"gdew0154t8", "cyberaegg-154", "solum-m3-4in3"};
    static move moves[TRAFFIC_MOVES];
    for (size_t i = 0; i < COUNT_OF(panels); i++) {
        vp_machine *trial = open_panel(panels[i]);
        vp_machine *m = open_recorded(panels[i]);
        random_traffic(panels[i], i, moves);
        for (size_t j = 0; j < TRAFFIC_MOVES; j++)
            make_move(trial, &moves[j]);
        watch_from_now(m, vp_now_ns(trial) / 20 + 7);
        for (size_t j = 0; j < TRAFFIC_MOVES; j++)
            make_move(m, &moves[j]);
        check_sights_and_close(m, 19);
        vp_close(trial);
    }
}

TEST(a_seek_equals_the_run_across_keyframes_and_within_transfers)
{
    vp_machine *m = open_recorded("gdew0154t8");
    play(m, "bus spi4 100kHz|" T8_REG UC_FAST("10") UC_ON);
    watch_from_now(m, 1700000003);
    for (unsigned i = 0; i < 60; i++)
        play(m, T8_PLANES("%02x", "%02x") UC_REFRESH, i, i + 1);
    check_sights_and_close(m, 20);
}

TEST(a_seek_equals_the_run_on_a_tft_by_both_interfaces)
{
    vp_machine *m = open_recorded(TFT);
    play(m, TFT_READY);
    watch_from_now(m, 7000003);
    play(m, TFT_FILL("f800") TFT_FILL("07ff") REG("c", "110") "cmd 22|rgb 18 1MHz|vsync");
    for (int line = 0; line < 200; line++)
        play(m, "hsync|blank 4|dots %x*240", line * 999);
    check_sights_and_close(m, 16);
}

TEST(a_seek_equals_the_run_of_a_capture_whose_busy_ends_early)
{
    write_vcd("c.vcd",
              record("+9 c00 d1f c61 d98 d00 d98 c04 b0 +50000 b1 +9 c13 d0f*600 c12 b0 +400000 b1 "
                     "+99999 c02"),
              "1 us", (const char *[]){"sck", "mosi", "cs", "dc", "rst", "busy"});
    vp_machine *m = open_recorded("gdew0154t8");
    vp_trace *trace = vp_trace_open("c.vcd", NULL);
    watch_from_now(m, 19000003);
    assert_true(vp_trace_start(trace, m, NULL));
    while (vp_trace_step(trace, m, NULL) == VP_STEP_ACTION)
        continue;
    vp_trace_close(trace);
    assert_ink(m, 0, 0, 'B');
    check_sights_and_close(m, 25);
}

TEST(the_last_write_of_a_pixel_is_found_even_if_it_changed_nothing)
{
    vp_machine *m = open_recorded("gdeh0213b73");
    play(m, "bus spi4 1MHz|" RESET "delay 1ms|cmd 24|data ff*40");
    uint64_t first_ns = vp_now_ns(m);
    play(m, "cmd 4e|data 00|cmd 4f|data 00 00|cmd 24|data ff");
    uint64_t second_ns = vp_now_ns(m);
    play(m, "cmd 7f|delay 1s");
    vp_past *past = vp_past_open(m, NULL);
    assert_int_equal(vp_past_written_ns(past, vp_now_ns(m), 0, 0, 7, 0), second_ns);
    assert_int_equal(vp_past_written_ns(past, second_ns - 1, 0, 0, 7, 0), first_ns);
    assert_int_equal(vp_past_written_ns(past, vp_now_ns(m), 0, 0, 8, 0), first_ns);
    assert_int_equal(vp_past_written_ns(past, vp_now_ns(m), 0, 1, 8, 0), UINT64_MAX);
    const vp_ram *ram = vp_ram_of(vp_past_seek(past, first_ns), 0);
    assert_true(ram->window_width == 160 && ram->counter_x == 0 && ram->counter_y == 2);
    vp_past_close(past);
    vp_close(m);
}

TEST(a_pixel_leads_to_its_ram_by_the_scan_directions)
{
    vp_machine *m = open_panel("gdew0154t8");
    assert_null(vp_past_open(m, NULL));
    play(m, T8_REG UC_FAST("10") T8_PLANES("ff", "7f") "cmd 00|data 3b|" UC_UPDATE);
    const vp_pixel *p = vp_pixel_at(m, 151, 5);
    assert_true(p->ram_x == 0 && p->ram_y == 5 && p->lut == 2); /* 23h, white to black */
    assert_null(vp_pixel_at(m, 152, 0));
    static float charge[152 * 152];
    vp_charge_map(m, charge);
    assert_near(charge[5 * 152 + 151], 11 * 0.16, 0.01);
    assert_true(charge[5 * 152 + 150] == 0);
    vp_close(m);
}

RUN_TESTS(T(a_seek_equals_the_run_for_random_traffic),
          T(a_seek_equals_the_run_across_keyframes_and_within_transfers),
          T(a_seek_equals_the_run_on_a_tft_by_both_interfaces),
          T(a_seek_equals_the_run_of_a_capture_whose_busy_ends_early),
          T(the_last_write_of_a_pixel_is_found_even_if_it_changed_nothing),
          T(a_pixel_leads_to_its_ram_by_the_scan_directions))
