/* The SPFD5408B as the machine sees it. */
#include "controllers/spfd5408b/spfd5408b.h"

#include "controllers/spfd5408b/spfd.h"

#define AT_REST_NS (5 * NS_PER_S) /* longer than the pauses of a start-up */

static void judge_lost_lines(spfd *s)
{
    chip *c = &s->tft.chip;
    cause blamed = {s->written_at[GATE_SCAN], s->tft.on_cause.time_ns, GATE_SCAN};
    c->blame = c->loaded[GATE_SCAN] ? &blamed : &s->tft.on_cause;
    if (reg_flag(c, F_BASEE))
        tft_judge_lost_lines(&s->tft,
                             "set NL and SCN in R60h to cover the glass: 2700h for 320 lines");
    c->blame = &c->current.cause;
}

static void input_ended(chip *c)
{
    spfd *s = spfd_of(c);
    bool is_done = !c->board->cut_short;
    if (is_done)
        spfd_drop_part(s, "the input ended");
    tft_end_burst(&s->tft);
    if (is_done)
        tft_judge_unfinished(&s->tft);
    tft_catch_up(&s->tft);
    spfd_judge_settings(s, is_done);
    if (is_done || c->board->now_ns - c->last_command_ns > AT_REST_NS)
        tft_judge_noise(&s->tft);
    judge_lost_lines(s);
    spfd_judge_last_state(s);
}

static uint8_t present_index(const chip *c)
{
    return spfd_of_const(c)->front.index.code;
}

static bool has_rails_on(const chip *c)
{
    return spfd_of_const(c)->supply_on_ns != TIME_NEVER;
}

static const tft_class glass_side = {
    .unlit_reason = spfd_unlit_reason,
    .has_rails_on = has_rails_on,
    .drive = spfd_drive,
    .timing = spfd_timing,
    .plan = spfd_plan,
    .mark = spfd_fmark,
    .present_code = present_index,
    .surroundings_changed = spfd_replan, /* all the supplies follow VCI */
    .input_ended = input_ended,
    .write_code = GRAM,
    .mark_name = "FMARK",
    .lasting_noise = WARNING,
    .least_window = {5, 2}, /* 6.2.29 */
    .fixes = {.reversed_window = "keep each start at or below its end, whichever way I/D steps",
              .outside_window = "set R20h and R21h after the window, to an address inside it",
              .past_gram = "end the window by column 239 and line 319",
              .tear = "start at FMARK and outrun the scan, or set FMP past the back porch and "
                      "trail it; or allow this rule",
              .no_mark = "switch the display on and set FMARKOE before waiting",
              .video_tear = "let VSYNC pace the scan, with DM = 01 in R0Ch",
              .short_video =
                  "match the window to the host's picture, and check RIM in R0Ch and EPL in R0Fh"},
};

static const host_interface host_side = {
    .buses =
        BIT(BUS_SPI_START) | BIT(BUS_I80_8) | BIT(BUS_I80_9) | BIT(BUS_I80_16) | BIT(BUS_I80_18),
    .usual_bus = BUS_I80_16,
    .usual_hz = 2000000, /* slow enough for reads too */
    .value_bytes = SPFD_REGISTER_BYTES,
    .target = &spfd_bus_target,
    .rgb = &(const rgb_target){spfd_vsync, spfd_hsync, spfd_dot},
    .encode = spfd_encode,
};

/* Table 14-4. */
static const i80_limits i80[] = {
    [IN_WRITE] = {.cycle_ns = 125,
                  .high_ns = 70,
                  .low_ns = 45,
                  .rs_hold_ns = 2,
                  .data_setup_ns = 25,
                  .data_hold_ns = 10},
    [IN_READ] = {
        .cycle_ns = 450, .high_ns = 250, .low_ns = 170, .rs_setup_ns = 10, .rs_hold_ns = 2}};

const chip_class spfd5408b_class = {
    .name = "SPFD5408B",
    .family = FAMILY_INDEX_REGISTER,
    .size = sizeof(spfd),
    .sources = SPFD_COLUMNS,
    .gates = SPFD_LINES,
    .display = &tft_display,
    .commands = &spfd_registers,
    .tft = &glass_side,
    .host = &host_side,
    .i80 = i80,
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
    /* Table 14-2 leaves them open. These are near the ST7789's, which has a glass of this size. */
    .currents = {ASSUMED_UA(20), ASSUMED_UA(100), ASSUMED_UA(5000), ASSUMED_UA(6000)},
    .most_chips = 1,
    .power_up = spfd_power_up,
    .halt = spfd_halt,
    .assume_set_up = spfd_assume_set_up,
    .restart = spfd_clear_port, /* what came during the reset was not heard */
    .judge = spfd_judge,
    .visit_state = spfd_visit_state,
    .state_restored = spfd_state_restored,
};
