/* What the registers make of the glass: the scan's timing, and what each gate shows. */
#include "controllers/spfd5408b/spfd.h"

/* Assumed: table 14-3 leaves it open. This gives 60 Hz with the settings that most drivers use. */
#define OSCILLATOR_HZ 311040

enum { PTS_LEVEL_BITS = 3, PTS_GROUND = 2, PTS_FLOATING = 3, PTG_INTERVAL = 2 };

static raster_clock present_clock(const chip *c)
{
    if (!reg_flag(c, F_D1) || tft_of_const(c)->asleep) /* table 6-5 */
        return RASTER_STOPPED;
    if (reg_code(c, F_DM) == DM_RGB)
        return RASTER_BY_HSYNC;
    return reg_code(c, F_DM) == DM_VSYNC ? RASTER_BY_VSYNC : RASTER_FREE;
}

/* 6.2.39 */
raster_timing spfd_timing(const chip *c)
{
    return (raster_timing){
        .clock = present_clock(c),
        .line_time = {(uint32_t)(reg_value(c, F_RTNI) * reg_value(c, F_DIVI)),
                      board_oscillator_hz(c->board, OSCILLATOR_HZ)},
        .lines = (uint16_t)(reg_value(c, F_BP) + reg_value(c, F_NL) + reg_value(c, F_FP))};
}

void spfd_describe_frame(const chip *c, text *out)
{
    raster_timing t = spfd_timing(c);
    tft_describe_frame_rate(c, &t, out);
}

/* Tables 6-3 and 6-28: the gate whose turn it is, or NO_GATE. */
static uint16_t gate_in_turn(const chip *c, unsigned position)
{
    const unsigned half = SPFD_LINES / 2;
    unsigned turn = (unsigned)reg_value(c, F_SCN) + position;
    if (turn >= SPFD_LINES)
        return NO_GATE;
    unsigned gate = reg_flag(c, F_SM) ? 2 * (turn % half) + turn / half : turn;
    return (uint16_t)(reg_flag(c, F_GS) ? SPFD_LINES - 1 - gate : gate);
}

/*
 * Table 9-4. 6.2.38: PTDP is a place on the glass, wherever the scan starts. 8.3 (a): there is no
 * scrolling, and no partial image, on the RGB interface.
 */
static int16_t line_shown(const chip *c, int32_t position)
{
    bool by_video = reg_code(c, F_DM) == DM_RGB;
    int32_t scroll = reg_flag(c, F_VLE) && !by_video ? (int32_t)reg_code(c, F_VL) : 0;
    if (reg_flag(c, F_BASEE))
        return (int16_t)((position + scroll) % SPFD_LINES);
    for (size_t i = 0; i < PARTIAL_IMAGES && !by_video; i++) {
        size_t fields = F_PARTIAL + i * PARTIAL_FIELDS;
        int32_t offset = reg_value(c, F_SCN) + position - reg_value(c, fields + PARTIAL_AT);
        int32_t line = reg_value(c, fields + PARTIAL_FROM) + offset;
        if (reg_flag(c, i == 0 ? F_PTDE0 : F_PTDE1) && offset >= 0 &&
            line <= MIN(reg_value(c, fields + PARTIAL_TO), SPFD_LINES - 1))
            return (int16_t)line;
    }
    return SHOWS_NON_LIT;
}

static void plan_gates(const chip *c, scan_plan *plan)
{
    int32_t back_porch = reg_value(c, F_BP);
    for (int32_t position = 0, count = reg_value(c, F_NL); position < count; position++) {
        uint16_t gate = gate_in_turn(c, (unsigned)position);
        if (gate == NO_GATE)
            break;
        tft_plan_gate(plan, gate, (uint16_t)(back_porch + position), line_shown(c, position));
    }
}

/* Table 6-11, and the kin for NDL. */
static uint16_t non_lit_light(const chip *c, const tft_drive *drive)
{
    uint32_t level = reg_code(c, F_PTS) & PTS_LEVEL_BITS;
    if (level == PTS_FLOATING)
        return lc_light_at_rest(c->module->crystal);
    if (level == PTS_GROUND)
        return lc_light(c->module->crystal, spfd_grounded_drive(&drive->supplies));
    return lc_light(c->module->crystal, drive->greys[reg_flag(c, F_NDL) ? 0 : LC_GREYS - 1]);
}

/* Table 6-30. With eight colours, a code's top bit picks one end or the other (kin). */
static void plan_light(const chip *c, const tft_drive *drive, scan_plan *plan)
{
    for (unsigned code = 0; code < LC_GREYS; code++) {
        unsigned level = code;
        if (reg_flag(c, F_COL))
            level = code >= LC_GREYS / 2 ? LC_GREYS - 1 : 0;
        plan->light[0][code] = plan->light[1][code] = plan->light[2][code] = lc_light(
            c->module->crystal, drive->greys[reg_flag(c, F_REV) ? level : LC_GREYS - 1 - level]);
    }
    plan->non_lit_light = non_lit_light(c, drive);
    plan->non_lit_frames = reg_code(c, F_PTG) == PTG_INTERVAL ? (uint8_t)reg_value(c, F_ISC) : 1;
}

void spfd_plan(const chip *c, const tft_drive *drive, scan_plan *plan)
{
    plan->mirrored = reg_flag(c, F_SS);
    plan->least_lines = (uint16_t)(reg_value(c, F_BP) + reg_value(c, F_NL)); /* 8.2, 8.3 (d) */
    plan_gates(c, plan);
    plan_light(c, drive, plan);
}

void spfd_replan(chip *c)
{
    spfd *s = spfd_of(c);
    raster_clock was = s->tft.raster.timing.clock;
    spfd_judge_settings(s, false);
    tft_replan(&s->tft);
    s->has_synced &= s->tft.raster.timing.clock == was;
    s->has_shown |= s->tft.plan.lit && spfd_has_image(c);
    spfd_review_settings(s);
}

/* 9.1. Kin: the pulse is high, and lasts one line. */
frame_mark spfd_fmark(const chip *c)
{
    const raster_timing *timing = &tft_of_const(c)->raster.timing;
    frame_mark mark = {
        .line = (uint16_t)reg_code(c, F_FMP), .lines = 1, .frames = (uint8_t)reg_value(c, F_FMI)};
    if (!reg_flag(c, F_FMARKOE))
        mark.why_not = "FMARKOE in R0Ah is 0";
    else if (timing->clock == RASTER_STOPPED)
        mark.why_not = "the scan is stopped, as the display is off";
    else if (mark.line >= timing->lines)
        mark.why_not = "FMP in R0Dh lies beyond the frame's last line";
    return mark;
}
