/* The SPFD5408B's saved state. What follows from the registers is worked out again on loading. */
#include <string.h>

#include "controllers/spfd5408b/spfd.h"

#define FRAME_LIMIT (UINT64_MAX / 2)
#define LONGEST_WAIT_NS (60 * NS_PER_S) /* for the scan to reach a gate */
#define MOST_MV (INT64_C(10) * BOARD_MOST_MV)
#define VOLTS(type, member) STATE_WITHIN(type, member, int32_t, -MOST_MV, MOST_MV)

static const state_field chip_fields[] = {
    STATE(spfd, front.index.code, uint8_t),
    STATE(spfd, front.index.time_ns, uint64_t),
    STATE_WITHIN(spfd, front.part, uint8_t, 0, RGB_BYTES - 1),
    STATE_FLAG(spfd, front.part_is_data),
    STATE_WITHIN(spfd, front.partial, uint32_t, 0, PIXEL_MASK),
    STATE(spfd, front.index_high, uint8_t),
    STATE(spfd, front.words, uint8_t),
    STATE(spfd, front.zeros, uint8_t),
    STATE(spfd, front.replied, uint8_t),
    STATE_WITHIN(spfd, video_part, uint8_t, 0, RGB_BYTES - 1),
    STATE(spfd, video_partial, uint32_t),
    STATE_WITHIN(spfd, gram, uint32_t, 0, UNWRITTEN | PIXEL_MASK),
    STATE(spfd, forgettings, uint32_t),
    STATE(spfd, at, uint16_t),
    STATE(spfd, sent, uint16_t),
    STATE_FLAG(spfd, burst.open),
    STATE_FLAG(spfd, burst.by_video),
    STATE(spfd, burst.cause.time_ns, uint64_t),
    STATE_FLAG(spfd, burst.from_corner),
    STATE(spfd, burst.skipped, uint32_t),
    STATE(spfd, burst.count, uint64_t),
    STATE(spfd, burst.stray, uint64_t),
    STATE(spfd, burst.first_pixel, uint32_t),
    STATE_FLAG(spfd, burst.varied),
    STATE(spfd, burst.frame, uint64_t),
    STATE_FLAG(spfd, burst.torn),
    STATE_WITHIN(spfd, raster.epoch.frame, uint64_t, 0, FRAME_LIMIT),
    STATE(spfd, raster.epoch.line, uint16_t),
    STATE(spfd, raster.epoch_ns, uint64_t),
    STATE(spfd, supply_on_ns, uint64_t),
    STATE_FLAG(spfd, display_on),
    STATE_FLAG(spfd, asleep),
    STATE(spfd, on_cause.time_ns, uint64_t),
    STATE(spfd, drawn_cause.time_ns, uint64_t),
    STATE_FLAG(spfd, has_drawn),
    STATE_FLAG(spfd, has_lit),
    STATE_FLAG(spfd, has_shown),
    STATE_FLAG(spfd, after_vsync),
    STATE_FLAG(spfd, noise_reported),
    STATE_FLAG(spfd, has_synced),
    VOLTS(spfd, drive.supplies.vci1_mv),
    VOLTS(spfd, drive.supplies.ddvdh_mv),
    VOLTS(spfd, drive.supplies.vgh_mv),
    VOLTS(spfd, drive.supplies.vgl_mv),
    VOLTS(spfd, drive.supplies.vreg1out_mv),
    VOLTS(spfd, drive.supplies.vcomh_mv),
    VOLTS(spfd, drive.supplies.vcoml_mv),
    STATE_FLAG(spfd, drive.line_inversion),
    STATE(spfd, drive.frame_millihertz, uint32_t),
    STATE_END,
};

static const state_field grey_fields[] = {
    STATE_WITHIN(tn_drive, mv, int16_t, INT16_MIN, INT16_MAX),
    STATE_END,
};

static const state_field due_fields[] = {
    STATE(pending, frame, uint64_t),
    STATE(pending, ns, uint64_t),
    STATE_END,
};

static const state_field fault_fields[] = {
    STATE_FLAG(setting_fault, present),
    STATE_FLAG(setting_fault, reported),
    STATE_FLAG(setting_fault, is_assumed),
    STATE(setting_fault, cause.time_ns, uint64_t),
    VOLTS(setting_fault, mv),
    STATE_END,
};

void spfd_visit_state(chip *c, state_visitor *v)
{
    spfd *s = spfd_of(c);
    state_visit(v, "i80", i80_state, &c->i80);
    state_visit(v, "rgb", rgb_state, &c->rgb);
    state_visit(v, "spfd", chip_fields, s);
    v->visit(v, (state_block){"grey", grey_fields, s->drive.greys, TN_GREYS, sizeof(tn_drive)});
    v->visit(v, (state_block){"due", due_fields, s->due, SPFD_LINES, sizeof(pending)});
    v->visit(v, (state_block){"cell", lcd_line_state, s->cells, SPFD_LINES, sizeof(lcd_line)});
    v->visit(
        v, (state_block){"fault", fault_fields, s->faults, SETTING_CHECKS, sizeof(setting_fault)});
}

bool spfd_state_is_valid(const chip *c)
{
    const spfd *s = spfd_of_const(c);
    uint64_t now_ns = c->board->now_ns;
    for (size_t gate = 0; gate < SPFD_LINES; gate++) {
        uint64_t due_ns = s->due[gate].ns;
        if (s->cells[gate].since_ns > MIN(now_ns, due_ns) ||
            (due_ns != TIME_NEVER && due_ns > now_ns + LONGEST_WAIT_NS))
            return false;
    }
    return s->raster.epoch_ns <= now_ns && s->raster.epoch.line <= spfd_timing(c).lines &&
           c->alarm_ns == TIME_NEVER;
}

void spfd_state_restored(chip *c)
{
    spfd *s = spfd_of(c);
    const origin unknown = {0};
    s->front.index.origin = s->burst.cause.origin = unknown;
    s->unfinished.open = false; /* the run that sent it has judged it */
    s->on_cause.origin = s->drawn_cause.origin = unknown;
    for (size_t i = 0; i < SETTING_CHECKS; i++)
        s->faults[i].cause.origin = unknown;
    memset(s->written_at, 0, sizeof s->written_at);
    s->raster.timing = spfd_timing(c);
    spfd_plan_walk(s);
    spfd_configure_video(s);
    spfd_build_plan(s);
}
