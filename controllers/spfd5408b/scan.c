/*
 * The scan, followed lazily. A gate whose line has changed is due at the instant when the raster
 * next reaches it. Nothing is done then: the cells are charged, back-dated, just before the line or
 * the plan changes again. Looking at the glass works the same out on a copy.
 */
#include "controllers/spfd5408b/spfd.h"

#define LONGEST_FLASH_NS NS_PER_S /* of noise, while a driver starts up */

static const pending nothing_due = {TIME_NEVER, TIME_NEVER};

/* Fills in the light that a gate's turn asks for. Returns true if some of it is from noise. */
static bool read_line(const spfd *s, size_t gate, uint16_t light[LCD_CELLS])
{
    const scan_plan *plan = &s->plan;
    int16_t line = plan->shows[gate];
    if (line < 0) {
        for (size_t i = 0; i < LCD_CELLS; i++)
            light[i] = line == SHOWS_NON_LIT ? plan->non_lit_light : TN_WHITE;
        return false;
    }
    const module *m = s->chip.module;
    const uint32_t *pixels = s->gram[line];
    uint32_t seen = 0;
    for (size_t source = 0; source < SPFD_COLUMNS; source++, light += RGB_BYTES) {
        uint32_t pixel = pixels[plan->mirrored ? SPFD_COLUMNS - 1 - source : source];
        light[0] = plan->light[pixel >> 2 * CODE_BITS & CODE_MASK];
        light[1] = plan->light[pixel >> CODE_BITS & CODE_MASK];
        light[2] = plan->light[pixel & CODE_MASK];
        seen |= source - m->first_source < m->sources ? pixel : 0;
    }
    return (seen & UNWRITTEN) && gate - m->first_gate < m->gates;
}

static void report_noise(spfd *s, severity level, const char *how)
{
    chip *c = &s->chip;
    const cause *outer = c->blame;
    s->noise_reported = true;
    c->blame = &s->on_cause;
    chip_report(c, RULE_UNINITIALISED_RAM, level, "clear GRAM before the display goes on",
                "the display shows GRAM that has not been written, which is noise%s", how);
    c->blame = outer;
}

void spfd_judge_noise(spfd *s)
{
    uint16_t light[LCD_CELLS];
    for (size_t gate = 0; gate < SPFD_LINES && s->noise_reported; gate++) {
        if (read_line(s, gate, light)) {
            report_noise(s, WARNING, ", and it is never drawn over");
            return;
        }
    }
}

static void charge(spfd *s, size_t gate, uint64_t ns)
{
    uint16_t light[LCD_CELLS];
    if (read_line(s, gate, light) && !s->noise_reported)
        report_noise(s, NOTE, "");
    lcd_charge(&s->cells[gate], light, ns);
    s->due[gate] = nothing_due;
}

void spfd_catch_up(spfd *s)
{
    for (size_t gate = 0; gate < SPFD_LINES; gate++)
        if (s->due[gate].ns <= s->chip.board->now_ns)
            charge(s, gate, s->due[gate].ns);
}

static uint64_t round_up(uint64_t frame, uint64_t interval)
{
    return (frame + interval - 1) / interval * interval;
}

static void schedule(spfd *s, size_t gate, raster_spot now)
{
    raster_spot next = {.line = s->plan.scanned_at[gate]};
    next.frame = raster_next_frame(now, next.line);
    if (s->plan.shows[gate] == SHOWS_NON_LIT)
        next.frame = round_up(next.frame, s->plan.non_lit_frames);
    s->due[gate] = (pending){next.frame, raster_time_of(&s->raster, next)};
}

/* Assumed: a line that nothing drives relaxes at once, and does not hold its charge. */
void spfd_replan(chip *c)
{
    spfd *s = spfd_of(c);
    uint64_t now_ns = c->board->now_ns;
    bool was_lit = s->plan.lit;
    spfd_catch_up(s);
    spfd_judge_settings(s, false);
    if (spfd_unlit_reason(s) == NULL)
        s->drive = spfd_drive(c);
    else if (was_lit && s->has_drawn && now_ns - s->on_cause.time_ns > LONGEST_FLASH_NS)
        spfd_judge_noise(s);
    spfd_build_plan(s);
    raster_timing timing = spfd_timing(c);
    s->has_synced &= timing.clock == s->raster.timing.clock;
    s->has_lit |= s->plan.lit;
    s->has_shown |= s->plan.lit && spfd_has_image(c);
    s->burst.frame = NO_FRAME;
    raster_retime(&s->raster, timing, now_ns);
    raster_spot now = raster_at(&s->raster, now_ns);
    for (size_t gate = 0; gate < SPFD_LINES && (was_lit || s->plan.lit); gate++) {
        if (s->plan.shows[gate] == SHOWS_NOTHING)
            charge(s, gate, now_ns);
        else
            schedule(s, gate, now);
    }
    spfd_review_settings(s);
}

static void report_tear(spfd *s, uint16_t gate, uint64_t ns)
{
    chip *c = &s->chip;
    const cause *outer = c->blame;
    cause blamed = s->burst.cause;
    blamed.time_ns = ns;
    s->burst.torn = true;
    c->blame = &blamed;
    /* Nearly all firmware writes when it likes. Only one that keeps step with the scan has failed.
     */
    bool keeps_step = c->board->follows_fmark || s->burst.by_video || reg_code(c, F_DM) == DM_VSYNC;
    chip_report(c, RULE_TEARING, keeps_step ? WARNING : NOTE,
                s->burst.by_video ? "let VSYNC pace the scan, with DM = 01 in R0Ch"
                                  : "start at FMARK and outrun the scan, or set FMP past the back "
                                    "porch and trail it; or allow this rule",
                "the write crossed the scan at line %d of GRAM, so one frame shows part of the "
                "old picture and part of the new",
                s->plan.shows[gate]);
    c->blame = outer;
}

void spfd_gate_changes(spfd *s, uint16_t gate, uint64_t ns)
{
    if (s->due[gate].ns <= ns)
        charge(s, gate, s->due[gate].ns);
    if (s->due[gate].frame == TIME_NEVER)
        schedule(s, gate, raster_at(&s->raster, ns));
    uint64_t frame = s->due[gate].frame;
    if (s->burst.frame != NO_FRAME && s->burst.frame != frame && !s->burst.torn)
        report_tear(s, gate, ns);
    s->burst.frame = frame;
}

/* 8.2, 8.3 (d): the frame must be over before the next VSYNC. */
static void check_frame_was_whole(spfd *s)
{
    const chip *c = &s->chip;
    int32_t needed = reg_value(c, F_BP) + reg_value(c, F_NL);
    int32_t scanned = raster_at(&s->raster, c->board->now_ns).line + 1;
    finding found = board_finding(c->board, RULE_BUS_TIMING, WARNING,
                                  "leave room in each frame for the back porch and every line");
    if (s->plan.lit && scanned < needed)
        diag_report(&c->board->log, &found,
                    "VSYNC came after %d of the %d lines of the back porch and the picture, so the "
                    "last gates were not scanned",
                    scanned, needed);
}

void spfd_start_frame(spfd *s)
{
    raster_clock clock = s->raster.timing.clock;
    if (clock != RASTER_BY_VSYNC && clock != RASTER_BY_HSYNC)
        return;
    spfd_catch_up(s);
    check_frame_was_whole(s);
    raster_vsync(&s->raster, s->chip.board->now_ns);
    for (size_t gate = 0; gate < SPFD_LINES; gate++)
        if (s->due[gate].frame != TIME_NEVER)
            schedule(s, gate, s->raster.epoch);
    spfd_note_vsync(s);
}

void spfd_start_line(spfd *s)
{
    uint64_t now_ns = s->chip.board->now_ns;
    if (s->raster.timing.clock != RASTER_BY_HSYNC)
        return;
    raster_hsync(&s->raster, now_ns);
    uint16_t gate = s->plan.gate_at[s->raster.epoch.line];
    if (gate != NO_GATE && s->due[gate].frame <= s->raster.epoch.frame)
        charge(s, gate, now_ns);
}

void spfd_light(const spfd *s, size_t gate, uint16_t light[LCD_CELLS])
{
    uint64_t now_ns = s->chip.board->now_ns;
    lcd_line cells = s->cells[gate];
    if (s->due[gate].ns <= now_ns) {
        read_line(s, gate, light);
        lcd_charge(&cells, light, s->due[gate].ns);
    }
    lcd_light(&cells, now_ns, light);
}

uint64_t spfd_settled_ns(const chip *c)
{
    const spfd *s = spfd_of_const(c);
    uint64_t last_ns = 0;
    for (size_t gate = 0; gate < SPFD_LINES; gate++) {
        uint64_t due_ns = s->due[gate].ns;
        last_ns = MAX(last_ns, due_ns != TIME_NEVER ? due_ns : s->cells[gate].since_ns);
    }
    return s->has_lit ? last_ns + LCD_SETTLE_NS : 0;
}

static const char *fmark_fault(const spfd *s)
{
    if (!reg_flag(&s->chip, F_FMARKOE))
        return "FMARKOE in R0Ah is 0";
    if (s->raster.timing.clock == RASTER_STOPPED)
        return "the scan is stopped, as the display is off";
    if (reg_code(&s->chip, F_FMP) >= s->raster.timing.lines)
        return "FMP in R0Dh lies beyond the frame's last line";
    return NULL;
}

/* 9.1. Kin: the pulse is high, and lasts one line. */
bool spfd_fmark(const chip *c)
{
    raster_spot now = raster_at(&spfd_of_const(c)->raster, c->board->now_ns);
    return fmark_fault(spfd_of_const(c)) == NULL && now.line == reg_code(c, F_FMP) &&
           now.frame % (uint64_t)reg_value(c, F_FMI) == 0;
}

uint64_t spfd_next_fmark_ns(const chip *c, const char **why_not)
{
    const spfd *s = spfd_of_const(c);
    *why_not = fmark_fault(s);
    if (*why_not != NULL)
        return TIME_NEVER;
    raster_spot next = {.line = (uint16_t)reg_code(c, F_FMP)};
    next.frame = round_up(raster_next_frame(raster_at(&s->raster, c->board->now_ns), next.line),
                          (uint64_t)reg_value(c, F_FMI));
    *why_not = "the scan is waiting for the host's VSYNC or HSYNC";
    return raster_time_of(&s->raster, next);
}
