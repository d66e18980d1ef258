/* The SPFD5408B as the machine sees it. */
#include "controllers/spfd5408b/spfd5408b.h"

#include "controllers/spfd5408b/spfd.h"

#define AT_REST_NS (5 * NS_PER_S) /* longer than the pauses of a start-up */

static bool create(chip *c)
{
    spfd *s = spfd_of(c);
    for (size_t gate = 0; gate < SPFD_LINES; gate++) {
        lcd_start(&s->cells[gate]);
        s->due[gate] = (pending){TIME_NEVER, TIME_NEVER};
    }
    colour_make_srgb_table(s->srgb);
    return true;
}

/* All the supplies follow VCI. */
static void surroundings_changed(chip *c)
{
    spfd_replan(c);
}

static void input_ended(chip *c)
{
    spfd *s = spfd_of(c);
    bool is_done = !c->board->cut_short;
    if (is_done)
        spfd_drop_part(s, "the input ended");
    spfd_end_burst(s);
    if (is_done)
        spfd_judge_unfinished(s);
    spfd_catch_up(s);
    spfd_judge_settings(s, is_done);
    if (is_done || c->board->now_ns - c->last_command_ns > AT_REST_NS)
        spfd_judge_noise(s);
    spfd_judge_lost_lines(s);
    spfd_judge_last_state(s);
}

static const tft_drive *last_drive(const chip *c)
{
    return spfd_of_const(c)->has_lit ? &spfd_of_const(c)->drive : NULL;
}

static void assume_white_ram(chip *c)
{
    for (size_t line = 0; line < SPFD_LINES; line++)
        for (size_t column = 0; column < SPFD_COLUMNS; column++)
            spfd_of(c)->gram[line][column] = PIXEL_MASK;
}

static bool is_lit(const chip *c)
{
    return spfd_of_const(c)->plan.lit;
}

static power_state power(const chip *c)
{
    if (spfd_of_const(c)->asleep)
        return POWER_ASLEEP;
    return is_lit(c) ? POWER_ON : POWER_OFF;
}

static uint8_t present_index(const chip *c)
{
    return spfd_of_const(c)->front.index.code;
}

static const raster *scan(const chip *c, int32_t *gate)
{
    const spfd *s = spfd_of_const(c);
    uint16_t line = raster_at(&s->raster, c->board->now_ns).line;
    *gate = line < COUNT_OF(s->plan.gate_at) && s->plan.gate_at[line] != NO_GATE
                ? s->plan.gate_at[line]
                : -1;
    return &s->raster;
}

static const display_kind display = {
    .create = create,
    .surroundings_changed = surroundings_changed,
    .input_ended = input_ended,
    .paint = spfd_paint,
    .probe = spfd_probe,
    .visit_state = spfd_visit_state,
    .state_is_valid = spfd_state_is_valid,
    .state_restored = spfd_state_restored,
    .power = power,
    .ram = &spfd_ram_view,
    .assume_white_ram = assume_white_ram,
};

static const tft_class tft = {
    /* Table 14-4. */
    .i80 = {[IN_WRITE] = {.cycle_ns = 125,
                          .high_ns = 70,
                          .low_ns = 45,
                          .rs_hold_ns = 2,
                          .data_setup_ns = 25,
                          .data_hold_ns = 10},
            [IN_READ] = {.cycle_ns = 450,
                         .high_ns = 250,
                         .low_ns = 170,
                         .rs_setup_ns = 10,
                         .rs_hold_ns = 2}},
    .rgb = {spfd_vsync, spfd_hsync, spfd_dot},
    .fmark = spfd_fmark,
    .next_fmark_ns = spfd_next_fmark_ns,
    .drive = last_drive,
    .encode = spfd_encode,
    .is_lit = is_lit,
    .index = present_index,
    .scan = scan,
    .settled_ns = spfd_settled_ns,
};

const chip_class spfd5408b_class = {
    .name = "SPFD5408B",
    .family = FAMILY_INDEX_REGISTER,
    .size = sizeof(spfd),
    .sources = SPFD_COLUMNS,
    .gates = SPFD_LINES,
    .display = &display,
    .commands = &spfd_registers,
    .tft = &tft,
    .target = &spfd_bus_target,
    /* Table 14-5. */
    .spi = {.write = {.cycle_ns = 100,
                      .high_ns = 40,
                      .low_ns = 40,
                      .cs_setup_ns = 20,
                      .cs_hold_ns = 60,
                      .data_setup_ns = 30,
                      .data_hold_ns = 30},
            .read = {.cycle_ns = 350,
                     .high_ns = 150,
                     .low_ns = 150,
                     .cs_setup_ns = 20,
                     .cs_hold_ns = 60}},
    .reset_min_ns = NS_PER_MS, /* table 14-6 */
    .vci_min_mv = 2500,
    .vci_max_mv = 3300,
    .most_chips = 1,
    .power_up = spfd_power_up,
    .halt = spfd_halt,
    .assume_set_up = spfd_assume_set_up,
    .restart = spfd_clear_port, /* what came during the reset was not heard */
    .judge = spfd_judge,
};
