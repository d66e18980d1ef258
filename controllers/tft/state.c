/* The saved state of what all TFTs share. */
#include "controllers/tft/tft.h"

#define FRAME_LIMIT (UINT64_MAX / 2)
#define LONGEST_WAIT_NS (60 * NS_PER_S) /* for the scan to reach a gate */
#define VOLTS(type, member) STATE_WITHIN(type, member, int32_t, -TFT_MOST_MV, TFT_MOST_MV)

static const state_field tft_fields[] = {
    STATE(tft, noise_seed, uint32_t),
    STATE(tft, at, uint16_t),
    STATE(tft, sent, uint16_t),
    STATE_FLAG(tft, burst.open),
    STATE_FLAG(tft, burst.by_video),
    STATE(tft, burst.cause.time_ns, uint64_t),
    STATE_FLAG(tft, burst.from_corner),
    STATE(tft, burst.skipped, uint32_t),
    STATE(tft, burst.count, uint64_t),
    STATE(tft, burst.stray, uint64_t),
    STATE(tft, burst.first_pixel, uint32_t),
    STATE_FLAG(tft, burst.varied),
    STATE(tft, burst.frame, uint64_t),
    STATE_FLAG(tft, burst.torn),
    STATE_WITHIN(tft, raster.epoch.frame, uint64_t, 0, FRAME_LIMIT),
    STATE(tft, raster.epoch.line, uint16_t),
    STATE(tft, raster.epoch_ns, uint64_t),
    STATE_FLAG(tft, asleep),
    STATE(tft, on_cause.time_ns, uint64_t),
    STATE(tft, drawn_cause.time_ns, uint64_t),
    STATE_FLAG(tft, has_drawn),
    STATE_FLAG(tft, has_lit),
    STATE_FLAG(tft, noise_reported),
    VOLTS(tft, drive.supplies.vci1_mv),
    VOLTS(tft, drive.supplies.ddvdh_mv),
    VOLTS(tft, drive.supplies.vgh_mv),
    VOLTS(tft, drive.supplies.vgl_mv),
    VOLTS(tft, drive.supplies.vreg1out_mv),
    VOLTS(tft, drive.supplies.vcomh_mv),
    VOLTS(tft, drive.supplies.vcoml_mv),
    STATE_FLAG(tft, drive.line_inversion),
    STATE(tft, drive.frame_millihertz, uint32_t),
    STATE_END,
};

static const state_field grey_fields[] = {
    STATE_WITHIN(lc_drive, mv, int16_t, INT16_MIN, INT16_MAX),
    STATE_END,
};

static const state_field due_fields[] = {
    STATE(pending, frame, uint64_t),
    STATE(pending, ns, uint64_t),
    STATE_END,
};

void tft_visit_state(chip *c, state_visitor *v)
{
    tft *t = tft_of(c);
    size_t sources = c->cls->sources;
    state_visit(v, "tft", tft_fields, t);
    state_visit_grid(v, "tft.gram",
                     STATE_GRID(t->gram, c->cls->gates, sources, sources, UNWRITTEN | PIXEL_MASK));
    state_visit_each(v, "grey", grey_fields, t->drive.greys, LC_GREYS, sizeof(lc_drive));
    state_visit_each(v, "due", due_fields, t->due, c->cls->gates, sizeof(pending));
    lcd_visit_state(&t->cells, v);
}

bool tft_state_is_valid(const chip *c)
{
    const tft *t = tft_of_const(c);
    uint64_t now_ns = c->board->now_ns;
    for (size_t gate = 0; gate < c->cls->gates; gate++) {
        uint64_t due_ns = t->due[gate].ns;
        if (t->cells.since_ns[gate] > MIN(now_ns, due_ns) ||
            (due_ns != TIME_NEVER && due_ns > now_ns + LONGEST_WAIT_NS))
            return false;
    }
    return t->raster.epoch_ns <= now_ns && t->raster.epoch.line <= c->cls->tft->timing(c).lines &&
           (c->alarm_ns == TIME_NEVER ||
            (c->cls->tft->alarm != NULL && c->alarm_ns <= now_ns + LONGEST_WAIT_NS));
}

void tft_state_restored(chip *c)
{
    tft *t = tft_of(c);
    t->burst.cause.origin = t->on_cause.origin = t->drawn_cause.origin = (origin){0};
    t->unfinished.open = false; /* the run that sent it has judged it */
    t->raster.timing = c->cls->tft->timing(c);
    tft_build_plan(t);
}
