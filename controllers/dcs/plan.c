/* What the registers make of the glass: the scan's timing, what each gate shows, and TE. */
#include "controllers/dcs/dcs.h"

#define PTG_INTERVAL 2

static unsigned scanned_lines(const chip *c)
{
    return chip_field(c, F_NL) != NULL ? (unsigned)reg_value(c, F_NL) : c->cls->gates;
}

static const char *unlit_reason(const chip *c)
{
    const dcs *d = dcs_of_const(c);
    if (d->halted)
        return "the chip is held in reset, or has no supply";
    if (d->tft.asleep)
        return "the chip is asleep";
    if (!d->shown.on)
        return "the display is off";
    if (d->is_waking)
        return "the chip is still waking";
    return dcs_traits_of(c)->unlit_reason != NULL ? dcs_traits_of(c)->unlit_reason(c) : NULL;
}

static bool is_awake(const chip *c)
{
    return !tft_of_const(c)->asleep && !dcs_of_const(c)->halted;
}

static raster_timing timing(const chip *c)
{
    dcs_frame frame = dcs_traits_of(c)->frame(c);
    return (raster_timing){
        .clock = is_awake(c) ? RASTER_FREE : RASTER_STOPPED,
        .line_time = {frame.line.cycles, board_oscillator_hz(c->board, frame.line.hz)},
        .lines = (uint16_t)(frame.back_porch + scanned_lines(c) + frame.front_porch)};
}

void dcs_describe_frame(const chip *c, text *out)
{
    raster_timing t = timing(c);
    tft_describe_frame_rate(c, &t, out);
}

static bool is_in_partial_area(const dcs_modes *m, unsigned line)
{
    if (m->first_shown <= m->last_shown)
        return line >= m->first_shown && line <= m->last_shown;
    return line >= m->first_shown || line <= m->last_shown;
}

/* i118, i207. Lines count in the order of the scan. Areas that do not fit RAM wrap round it. */
static int16_t line_shown(const chip *c, unsigned line)
{
    const dcs_modes *m = &dcs_of_const(c)->shown;
    unsigned rows = c->cls->gates;
    if (m->partial && !is_in_partial_area(m, line))
        return SHOWS_NON_LIT;
    if (m->scrolling && line >= m->top && line - m->top < m->scrolled) {
        unsigned moved = line + m->scroll_start + 2U * (m->scrolled - m->top % m->scrolled);
        line = (m->top + moved % m->scrolled) % rows;
    }
    return (int16_t)(m->backwards ? rows - 1 - line : line);
}

/* i165, v303: the gate that a row of the glass would have is moved by SCN, SM and GS. */
static uint16_t gate_of(const chip *c, unsigned row, bool reversed)
{
    unsigned gates = c->cls->gates;
    unsigned count = scanned_lines(c);
    unsigned half = MAX(count / 2, 1);
    unsigned turn = reg_flag(c, F_SM) ? 2 * (row % half) + row / half : row;
    bool is_local = !reg_flag(c, F_TMG);
    unsigned gate =
        (unsigned)reg_value(c, F_SCN) + (reversed && is_local ? count - 1 - turn : turn);
    if (gate >= gates)
        return NO_GATE;
    return (uint16_t)(reversed && !is_local ? gates - 1 - gate : gate);
}

static void plan_glass(const chip *c, const tft_drive *drive, scan_plan *plan)
{
    const dcs_modes *m = &dcs_of_const(c)->shown;
    dcs_flips flips = dcs_flips_of(c);
    unsigned count = scanned_lines(c);
    unsigned back_porch = dcs_traits_of(c)->frame(c).back_porch;
    unsigned unscanned = m->backwards ? c->cls->gates - count : 0;
    for (unsigned line = 0; line < count; line++) {
        uint16_t gate = gate_of(c, m->backwards ? count - 1 - line : line, flips.gates);
        int16_t shows = line_shown(c, unscanned + line);
        if (shows >= 0 && plan->gates_showing[shows][1] != NO_GATE)
            shows = SHOWS_NON_LIT; /* only an invalid scroll shows a line three times */
        if (gate != NO_GATE)
            tft_plan_gate(plan, gate, (uint16_t)(back_porch + line), shows);
    }
    plan->mirrored = flips.sources;
    plan->swaps = dcs_swaps_colours(c);
    plan->non_lit_frames = reg_value(c, F_PTG) == PTG_INTERVAL ? (uint8_t)reg_value(c, F_ISC) : 1;
    dcs_plan_light(c, drive, plan);
}

bool dcs_swaps_colours(const chip *c)
{
    return reg_flag(c, F_BGR) != dcs_flips_of(c).bgr;
}

bool dcs_inverts(const chip *c)
{
    return (dcs_of_const(c)->inverted != dcs_flips_of(c).inversion) != c->module->inverts;
}

void dcs_replan(chip *c)
{
    dcs *d = dcs_of(c);
    tft_replan(&d->tft);
    d->swaps = dcs_swaps_colours(c);
    d->has_shown |= d->tft.plan.lit;
    d->evidence.unseen.stands &= !d->tft.plan.lit;
    if (d->tft.plan.lit && (reg_flag(c, F_DM) || reg_flag(c, F_RM)))
        chip_report(
            c, RULE_NOT_MODELLED, WARNING, "clear DM and RM, unless the module is fed that way",
            "DM or RM hands the scan or RAM to the RGB or VSYNC interface; here the chip keeps "
            "to its own clock and its command bus");
}

/* i139, i210. Assumed: STE moves the pulse, and leaves its length. */
static frame_mark te_pulse(const chip *c)
{
    dcs_frame frame = dcs_traits_of(c)->frame(c);
    uint16_t lines = tft_of_const(c)->raster.timing.lines;
    uint32_t chosen = reg_code(c, F_STS);
    frame_mark mark = {.line =
                           chosen > 0 ? (uint16_t)chosen : (uint16_t)(lines - frame.front_porch),
                       .lines = (uint16_t)(frame.front_porch + frame.back_porch),
                       .frames = 1,
                       .ends_each_line = reg_flag(c, F_TEM)};
    if (!dcs_of_const(c)->te_on)
        mark.why_not = "no TEON (35h) has turned it on";
    else if (!is_awake(c))
        mark.why_not = "the chip is asleep";
    else if (mark.line >= lines)
        mark.why_not = "STE (44h) names a line beyond the frame's last";
    return mark;
}

static uint8_t present_code(const chip *c)
{
    return c->current.cause.code == RAMWRC ? RAMWR : c->current.cause.code;
}

const tft_class dcs_glass_side = {
    .unlit_reason = unlit_reason,
    .has_rails_on = is_awake,
    .drive = dcs_drive,
    .timing = timing,
    .plan = plan_glass,
    .mark = te_pulse,
    .present_code = present_code,
    .surroundings_changed = dcs_replan,
    .input_ended = dcs_input_ended,
    .alarm = dcs_start_frame,
    .judge_burst = dcs_judge_burst,
    .judge_picture = dcs_report_suspicions,
    .explain_noise = dcs_explain_noise,
    .write_code = RAMWR,
    .mark_name = "TE",
    .lasting_noise = ERROR,
    .has_host_axes = true,
    .fixes = {.reversed_window =
                  "give CASET and RASET the first address, then the last, high bytes first",
              .outside_window = "send RAMWR (2Ch) after CASET and RASET",
              .past_gram =
                  "send x + width - 1 as the end, and exchange width and height when MV is set",
              .tear = "start at TE and outrun the scan, or finish before it comes round again; or "
                      "allow this rule",
              .no_mark = "send SLPOUT (11h) and TEON (35h) before waiting"},
};
