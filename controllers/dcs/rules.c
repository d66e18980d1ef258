/* Mistakes in the settings that a picture is left with. */
#include <inttypes.h>

#include "controllers/dcs/dcs.h"

#define BRIEF_NS (100 * NS_PER_MS) /* drivers pass through odd areas on the way to good ones */
#define START_UP_NS NS_PER_S       /* longer than drivers take to switch on */
#define AT_REST_NS (5 * NS_PER_S)
#define LEAST_SIBLING_CODES 4

static void report_scroll(dcs *d, const dcs_modes *m)
{
    chip *c = &d->tft.chip;
    const cause *outer = c->blame;
    unsigned sum = (unsigned)m->top + m->scrolled + m->bottom;
    c->blame = &d->scroll_cause;
    if (sum != c->cls->gates)
        chip_report(
            c, RULE_RESERVED_VALUE, WARNING, "count the rows that the glass hides in TFA or BFA",
            "the scroll areas add up to %u rows, and RAM has %u, so the picture is undefined", sum,
            c->cls->gates);
    else
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "keep VSP from TFA to TFA + VSA - 1",
                    "the scroll starts at row %u, outside its area of rows %u to %u, so the "
                    "picture is undefined",
                    m->scroll_start, m->top, m->top + m->scrolled - 1U);
    c->blame = outer;
}

static bool scroll_is_invalid(const chip *c, const dcs_modes *m)
{
    bool is_inside = m->scroll_start >= m->top && m->scroll_start - m->top < m->scrolled;
    return m->scrolling && m->on &&
           (m->top + m->scrolled + m->bottom != c->cls->gates || !is_inside);
}

/* v208, v218. Call before the scan takes new modes over. */
void dcs_review_scroll(dcs *d)
{
    const chip *c = &d->tft.chip;
    if (d->bad_scroll_ns != TIME_NEVER && c->board->now_ns - d->bad_scroll_ns >= BRIEF_NS)
        report_scroll(d, &d->shown);
    d->bad_scroll_ns =
        scroll_is_invalid(c, &d->set) ? MIN(d->bad_scroll_ns, c->board->now_ns) : TIME_NEVER;
}

/* Siblings share the standard's commands, so only their own registers tell them apart. */
static void judge_sibling(dcs *d)
{
    chip *c = &d->tft.chip;
    const module *best = NULL;
    unsigned most = 0;
    for (const module *m = module_table; m < module_table + module_count; m++) {
        unsigned known = 0;
        for (unsigned code = 0; m->controller->family == FAMILY_DCS && code < COMMAND_CODES; code++)
            known += d->evidence.unknown[code] &&
                     command_set_find(m->controller->commands, (uint8_t)code) != NULL;
        best = known > most ? m : best;
        most = MAX(most, known);
    }
    if (best == NULL || most < LEAST_SIBLING_CODES)
        return;
    c->blame = &d->evidence.unknown_cause;
    bool is_spoilt = false;
    for (size_t i = 0; i < c->board->log.count; i++)
        is_spoilt |= c->board->log.entries[i].severity == ERROR;
    chip_report(c, RULE_WRONG_CONTROLLER, is_spoilt ? ERROR : WARNING,
                "use the driver for this controller, or the module that the driver is for",
                "this set-up is for the %s, as on %s: %u of its commands are unknown to the %s, "
                "where others mean something else",
                best->controller->name, best->name, most, c->cls->name);
}

static void judge_never_shown(dcs *d)
{
    chip *c = &d->tft.chip;
    const char *why = c->cls->tft->unlit_reason(c);
    bool is_starting =
        c->board->cut_short && c->board->now_ns - d->tft.drawn_cause.time_ns < START_UP_NS;
    if (d->has_shown || !d->tft.has_drawn || d->halted || is_starting)
        return;
    if (d->self_test == 0 && d->tft.asleep)
        why = d->set.on ? "no SLPOUT (11h) wakes the chip"
                        : "neither SLPOUT (11h) nor DISPON (29h) comes";
    else if (!d->set.on)
        why = "no DISPON (29h) turns the display on";
    c->blame = &d->tft.drawn_cause;
    chip_report(c, RULE_POWER_SEQUENCE, ERROR, WAKE_FIX,
                "pixels are written, but %s, so the glass stays %s", why,
                c->module->crystal->normally_black ? "black" : "white");
}

static void judge_colours(dcs *d)
{
    chip *c = &d->tft.chip;
    const module *m = c->module;
    if (!d->has_shown || !d->tft.has_drawn)
        return;
    cause blamed = {d->tft.on_cause.origin, d->tft.on_cause.time_ns, INVON};
    c->blame = &blamed;
    if (dcs_inverts(c) != m->crystal->normally_black)
        chip_report(c, RULE_COLOUR_SETTING, NOTE,
                    "send the other of INVON (21h) and INVOFF (20h), unless that is meant",
                    "with inversion %s, this glass shows the picture as a negative",
                    d->inverted ? "on" : "off");
    blamed.code = MADCTL;
    if (dcs_swaps_colours(c) != m->blue_first)
        chip_report(c, RULE_COLOUR_SETTING, NOTE,
                    "change bit 3 of MADCTL (36h), unless the pixels have blue first",
                    "with BGR = %" PRIu32 ", this glass shows red as blue and blue as red",
                    reg_code(c, F_BGR));
    c->blame = &c->current.cause;
}

void dcs_input_ended(chip *c)
{
    dcs *d = dcs_of(c);
    bool is_done = !c->board->cut_short;
    if (is_done)
        tft_judge_unfinished(&d->tft);
    tft_catch_up(&d->tft);
    if (is_done || c->board->now_ns - c->last_command_ns > AT_REST_NS)
        tft_judge_noise(&d->tft);
    dcs_report_suspicions(c);
    if (is_done)
        dcs_report_unseen(d);
    if (d->bad_scroll_ns != TIME_NEVER &&
        (is_done || c->board->now_ns - d->bad_scroll_ns >= BRIEF_NS))
        report_scroll(d, &d->shown);
    judge_colours(d);
    c->blame = &d->tft.on_cause;
    tft_judge_lost_lines(&d->tft, "leave the number of gate lines as it is after a reset");
    judge_never_shown(d);
    judge_sibling(d);
    c->blame = &c->current.cause;
}
