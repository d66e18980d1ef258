/*
 * The scan, followed lazily. A gate whose line has changed is due at the instant when the raster
 * next reaches it. Nothing is done then: the cells are charged, back-dated, just before the line or
 * the plan changes again. Looking at the glass works the same out on a copy.
 */
#include "controllers/tft/tft.h"

#define LONGEST_FLASH_NS NS_PER_S /* of noise, while a driver starts up */

static const pending nothing_due = {TIME_NEVER, TIME_NEVER};

/* Fills in the light that a gate's turn asks for. Returns true if some of it is from noise. */
static bool read_line(const tft *t, size_t gate, uint16_t *light)
{
    const scan_plan *plan = &t->plan;
    int16_t line = plan->shows[gate];
    if (line < 0) {
        uint16_t plain =
            line == SHOWS_NON_LIT ? plan->non_lit_light : lc_light_at_rest(t->cells.kind);
        for (size_t i = 0; i < t->cells.cells; i++)
            light[i] = plain;
        return false;
    }
    const module *m = t->chip.module;
    const uint32_t *pixels = tft_line(t, (size_t)line);
    size_t sources = t->chip.cls->sources;
    size_t first = plan->swaps ? 2 : 0;
    uint32_t seen = 0;
    for (size_t source = 0; source < sources; source++, light += RGB_BYTES) {
        uint32_t pixel = pixels[plan->mirrored ? sources - 1 - source : source];
        light[first] = plan->light[0][pixel >> 2 * CODE_BITS & CODE_MASK];
        light[1] = plan->light[1][pixel >> CODE_BITS & CODE_MASK];
        light[2 - first] = plan->light[2][pixel & CODE_MASK];
        seen |= source - m->first_source < m->sources ? pixel : 0;
    }
    return (seen & UNWRITTEN) && gate - m->first_gate < m->gates;
}

static void report_noise(tft *t, severity level, const char *how)
{
    chip *c = &t->chip;
    const cause *outer = c->blame;
    char why[sizeof(diagnostic){0}.message] = "";
    text out = text_over(why, sizeof why);
    const char *fix = NULL;
    t->noise_reported = true;
    c->blame = &t->on_cause;
    if (level != NOTE && c->cls->tft->explain_noise != NULL)
        fix = c->cls->tft->explain_noise(c, &out);
    chip_report(c, RULE_UNINITIALISED_RAM, level,
                fix != NULL ? fix : "clear GRAM before the display goes on",
                "the display shows GRAM that has not been written, which is noise%s%s",
                fix != NULL ? "" : how, why);
    c->blame = outer;
}

static bool shows_noise(const tft *t)
{
    uint16_t light[LCD_MOST_CELLS];
    for (size_t gate = 0; gate < t->cells.lines && t->noise_reported; gate++)
        if (read_line(t, gate, light))
            return true;
    return false;
}

void tft_judge_noise(tft *t)
{
    if (shows_noise(t))
        report_noise(t, t->chip.cls->tft->lasting_noise, ", and it is never drawn over");
}

static void charge(tft *t, size_t gate, uint64_t ns)
{
    uint16_t light[LCD_MOST_CELLS];
    if (read_line(t, gate, light) && !t->noise_reported)
        report_noise(t, NOTE, "");
    lcd_charge(&t->cells, gate, light, ns);
    t->due[gate] = nothing_due;
}

void tft_catch_up(tft *t)
{
    for (size_t gate = 0; gate < t->cells.lines; gate++)
        if (t->due[gate].ns <= t->chip.board->now_ns)
            charge(t, gate, t->due[gate].ns);
}

void tft_judge_snap(tft *t)
{
    tft_catch_up(t);
    if (t->chip.cls->tft->lasting_noise == ERROR && shows_noise(t))
        report_noise(t, ERROR, ", and it is still there at a snap");
    if (t->chip.cls->tft->judge_picture != NULL)
        t->chip.cls->tft->judge_picture(&t->chip);
}

static uint64_t round_up(uint64_t frame, uint64_t interval)
{
    return (frame + interval - 1) / interval * interval;
}

static void schedule(tft *t, size_t gate, raster_spot now)
{
    raster_spot next = {.line = t->plan.scanned_at[gate]};
    next.frame = raster_next_frame(now, next.line);
    if (t->plan.shows[gate] == SHOWS_NON_LIT)
        next.frame = round_up(next.frame, t->plan.non_lit_frames);
    t->due[gate] = (pending){next.frame, raster_time_of(&t->raster, next)};
}

void tft_plan_gate(scan_plan *plan, uint16_t gate, uint16_t raster_line, int16_t shows)
{
    plan->shows[gate] = shows;
    plan->scanned_at[gate] = raster_line;
    plan->gate_at[raster_line] = gate;
    if (shows >= 0)
        plan->gates_showing[shows][plan->gates_showing[shows][0] != NO_GATE] = gate;
}

void tft_build_plan(tft *t)
{
    const chip *c = &t->chip;
    scan_plan *plan = &t->plan;
    plan->lit = c->cls->tft->unlit_reason(c) == NULL;
    for (size_t i = 0; i < c->cls->gates; i++) {
        plan->shows[i] = SHOWS_NOTHING;
        plan->gates_showing[i][0] = plan->gates_showing[i][1] = NO_GATE;
    }
    for (size_t line = 0; line < COUNT_OF(plan->gate_at); line++)
        plan->gate_at[line] = NO_GATE;
    if (plan->lit)
        c->cls->tft->plan(c, &t->drive, plan);
}

/* Assumed: a line that nothing drives relaxes at once, and does not hold its charge. */
void tft_replan(tft *t)
{
    const chip *c = &t->chip;
    uint64_t now_ns = c->board->now_ns;
    bool was_lit = t->plan.lit;
    tft_catch_up(t);
    if (c->cls->tft->unlit_reason(c) == NULL)
        t->drive = c->cls->tft->drive(c);
    else if (was_lit && t->has_drawn && now_ns - t->on_cause.time_ns > LONGEST_FLASH_NS)
        tft_judge_noise(t);
    tft_build_plan(t);
    supply_update(&t->chip);
    t->has_lit |= t->plan.lit;
    t->burst.frame = NO_FRAME;
    raster_retime(&t->raster, c->cls->tft->timing(c), now_ns);

    raster_spot now = raster_at(&t->raster, now_ns);
    for (size_t gate = 0; gate < t->cells.lines && (was_lit || t->plan.lit); gate++) {
        if (t->plan.shows[gate] == SHOWS_NOTHING)
            charge(t, gate, now_ns);
        else
            schedule(t, gate, now);
    }
}

static void report_tear(tft *t, uint16_t gate, uint64_t ns)
{
    chip *c = &t->chip;
    const cause *outer = c->blame;
    cause blamed = t->burst.cause;
    blamed.time_ns = ns;
    t->burst.torn = true;
    c->blame = &blamed;
    /* Nearly all firmware writes when it likes. Only one that means to keep step has failed. */
    bool keeps_step =
        c->board->follows_fmark || t->burst.by_video || t->raster.timing.clock == RASTER_BY_VSYNC;
    const tft_fixes *fixes = &c->cls->tft->fixes;
    chip_report(c, RULE_TEARING, keeps_step ? WARNING : NOTE,
                t->burst.by_video ? fixes->video_tear : fixes->tear,
                "the write crossed the scan at line %d of GRAM, so one frame shows part of the "
                "old picture and part of the new",
                t->plan.shows[gate]);
    c->blame = outer;
}

void tft_gate_changes(tft *t, uint16_t gate, uint64_t ns)
{
    if (t->due[gate].ns <= ns)
        charge(t, gate, t->due[gate].ns);
    if (t->due[gate].frame == TIME_NEVER)
        schedule(t, gate, raster_at(&t->raster, ns));
    uint64_t frame = t->due[gate].frame;
    if (t->burst.frame != NO_FRAME && t->burst.frame != frame && !t->burst.torn)
        report_tear(t, gate, ns);
    t->burst.frame = frame;
}

/* The frame must be over before the next VSYNC. */
static void check_frame_was_whole(tft *t)
{
    const chip *c = &t->chip;
    int32_t needed = t->plan.least_lines;
    int32_t scanned = raster_at(&t->raster, c->board->now_ns).line + 1;
    finding found = board_finding(c->board, RULE_BUS_TIMING, WARNING,
                                  "leave room in each frame for the back porch and every line");
    if (t->plan.lit && scanned < needed)
        diag_report(&c->board->log, &found,
                    "VSYNC came after %d of the %d lines of the back porch and the picture, so the "
                    "last gates were not scanned",
                    scanned, needed);
}

bool tft_start_frame(tft *t)
{
    raster_clock clock = t->raster.timing.clock;
    if (clock != RASTER_BY_VSYNC && clock != RASTER_BY_HSYNC)
        return false;
    tft_catch_up(t);
    check_frame_was_whole(t);
    raster_vsync(&t->raster, t->chip.board->now_ns);
    for (size_t gate = 0; gate < t->cells.lines; gate++)
        if (t->due[gate].frame != TIME_NEVER)
            schedule(t, gate, t->raster.epoch);
    return true;
}

void tft_start_line(tft *t)
{
    uint64_t now_ns = t->chip.board->now_ns;
    if (t->raster.timing.clock != RASTER_BY_HSYNC)
        return;
    raster_hsync(&t->raster, now_ns);
    uint16_t gate = t->plan.gate_at[t->raster.epoch.line];
    if (gate != NO_GATE && t->due[gate].frame <= t->raster.epoch.frame)
        charge(t, gate, now_ns);
}

void tft_light(const tft *t, size_t gate, uint16_t *light)
{
    uint64_t now_ns = t->chip.board->now_ns;
    if (t->due[gate].ns > now_ns) {
        lcd_light(&t->cells, gate, now_ns, light);
        return;
    }
    read_line(t, gate, light);
    lcd_light_if_charged(&t->cells, gate, t->due[gate].ns, now_ns, light);
}

int32_t tft_scanned_gate(const tft *t)
{
    uint16_t line = raster_at(&t->raster, t->chip.board->now_ns).line;
    return line < COUNT_OF(t->plan.gate_at) && t->plan.gate_at[line] != NO_GATE
               ? t->plan.gate_at[line]
               : -1;
}

uint64_t tft_settled_ns(const tft *t)
{
    uint64_t last_ns = 0;
    for (size_t gate = 0; gate < t->cells.lines; gate++) {
        uint64_t due_ns = t->due[gate].ns;
        last_ns = MAX(last_ns, due_ns != TIME_NEVER ? due_ns : t->cells.since_ns[gate]);
    }
    uint64_t alarm_ns = t->chip.alarm_ns != TIME_NEVER ? t->chip.alarm_ns : 0;
    return MAX(t->has_lit ? last_ns + LCD_SETTLE_NS : 0, alarm_ns);
}
