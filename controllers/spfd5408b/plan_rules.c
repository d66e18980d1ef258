/*
 * Rules on the settings of a lit glass. Drivers pass through odd settings on the way to good ones,
 * so a fault counts only if it lasts, or is still there when the input ends.
 */
#include <stdlib.h>

#include "controllers/spfd5408b/spfd.h"

#define MOST_PORCH_LINES 16        /* table 6-8 */
#define BRIEF_NS (100 * NS_PER_MS) /* longer than the pauses in drivers' power-on flows */
#define MOST_DC_MV 150             /* assumed */

/* The features, and the pins of section 5. */
#define LEAST_DDVDH_MV 4500
#define MOST_DDVDH_MV 6000
#define LEAST_VGH_MV 10000
#define MOST_VGH_MV 20000
#define LEAST_VGL_MV (-13500)
#define MOST_VGL_MV (-4500)
#define MOST_GATE_SWING_MV 28000
#define VCOML_HEADROOM_MV 500 /* above VCL, which is -VCI1 */
#define VCI_STEP_MV 50

/* Table 14-1. */
#define COLDEST_MC (-40000)
#define HOTTEST_MC 85000

#define CHECK_VCI "check too that the emulated VCI, 3.3 V unless set, is the board's"
#define NO_REGISTER DEVICE_ID
#define VSYNC_CHECK 9 /* saved states know the checks by their places */

static bool vci_is_out_of_range(const spfd *s)
{
    const chip *c = &s->tft.chip;
    return c->board->vci_mv < c->cls->vci_min_mv || c->board->vci_mv > c->cls->vci_max_mv;
}

static bool ddvdh_is_wrong_at(const chip *c, int32_t vci_mv)
{
    tft_supplies v = spfd_supplies_at(c, vci_mv);
    return v.ddvdh_mv < LEAST_DDVDH_MV || v.ddvdh_mv > MOST_DDVDH_MV ||
           v.vreg1out_mv < spfd_wanted_vreg1out_mv(c, vci_mv);
}

/* The first of VGH - VGL, VGH and VGL that is outside its rating, or 0. */
static int32_t wrong_gate_mv_at(const chip *c, int32_t vci_mv)
{
    tft_supplies v = spfd_supplies_at(c, vci_mv);
    if (v.vgh_mv - v.vgl_mv >= MOST_GATE_SWING_MV)
        return v.vgh_mv - v.vgl_mv;
    if (v.vgh_mv < LEAST_VGH_MV || v.vgh_mv > MOST_VGH_MV)
        return v.vgh_mv;
    return v.vgl_mv < LEAST_VGL_MV || v.vgl_mv > MOST_VGL_MV ? v.vgl_mv : 0;
}

static bool gates_are_wrong_at(const chip *c, int32_t vci_mv)
{
    return wrong_gate_mv_at(c, vci_mv) != 0;
}

/* True if the user has given no VCI, and some VCI within the chip's rating would do. */
static bool rests_on_vci(const chip *c, bool (*is_wrong_at)(const chip *c, int32_t vci_mv))
{
    for (int32_t mv = c->cls->vci_min_mv; mv <= c->cls->vci_max_mv; mv += VCI_STEP_MV)
        if (!is_wrong_at(c, mv))
            return !c->board->vci_is_stated;
    return false;
}

static bool ddvdh_is_out_of_range(const spfd *s)
{
    return ddvdh_is_wrong_at(&s->tft.chip, s->tft.chip.board->vci_mv);
}

static bool ddvdh_rests_on_vci(const spfd *s)
{
    return rests_on_vci(&s->tft.chip, ddvdh_is_wrong_at);
}

static int32_t wrong_gate_mv(const spfd *s)
{
    return wrong_gate_mv_at(&s->tft.chip, s->tft.chip.board->vci_mv);
}

static bool gates_are_out_of_range(const spfd *s)
{
    return wrong_gate_mv(s) != 0;
}

static bool gates_rest_on_vci(const spfd *s)
{
    return rests_on_vci(&s->tft.chip, gates_are_wrong_at);
}

static bool vcoml_is_wrong_at(const chip *c, int32_t vci_mv)
{
    tft_supplies v = spfd_supplies_at(c, vci_mv);
    return v.vcoml_mv > 0 || v.vcoml_mv < VCOML_HEADROOM_MV - v.vci1_mv;
}

static bool vcoml_is_out_of_range(const spfd *s)
{
    return vcoml_is_wrong_at(&s->tft.chip, s->tft.chip.board->vci_mv);
}

static bool vcoml_rests_on_vci(const spfd *s)
{
    return rests_on_vci(&s->tft.chip, vcoml_is_wrong_at);
}

static int32_t vcoml_mv(const spfd *s)
{
    return s->tft.drive.supplies.vcoml_mv;
}

static bool leaves_dc(const spfd *s)
{
    return abs(lc_mean_dc_mv(s->tft.drive.greys)) > MOST_DC_MV;
}

static bool porches_are_wrong(const spfd *s)
{
    const chip *c = &s->tft.chip;
    int32_t lines = reg_value(c, F_BP) + reg_value(c, F_FP);
    return reg_code(c, F_DM) == DM_VSYNC ? lines != MOST_PORCH_LINES : lines > MOST_PORCH_LINES;
}

static bool misses_gates(const spfd *s)
{
    const module *m = s->tft.chip.module;
    for (size_t gate = m->first_gate; gate < (size_t)m->first_gate + m->gates; gate++)
        if (s->tft.plan.shows[gate] == SHOWS_NOTHING)
            return true;
    return false;
}

static bool partial_images_are_wrong(const spfd *s)
{
    const chip *c = &s->tft.chip;
    int32_t free_from = reg_value(c, F_SCN);
    int32_t end = free_from + reg_value(c, F_NL);
    for (size_t i = 0; i < PARTIAL_IMAGES && !reg_flag(c, F_BASEE); i++) {
        size_t fields = F_PARTIAL + i * PARTIAL_FIELDS;
        int32_t at = reg_value(c, fields + PARTIAL_AT);
        int32_t last = reg_value(c, fields + PARTIAL_TO);
        int32_t lines = last - reg_value(c, fields + PARTIAL_FROM) + 1;
        if (!reg_flag(c, i == 0 ? F_PTDE0 : F_PTDE1))
            continue;
        if (at < free_from || lines < 1 || last >= SPFD_LINES || at + lines > end)
            return true;
        free_from = at + lines;
    }
    return false;
}

static bool moves_video(const spfd *s)
{
    const chip *c = &s->tft.chip;
    bool partial = !reg_flag(c, F_BASEE) && (reg_flag(c, F_PTDE0) || reg_flag(c, F_PTDE1));
    return reg_code(c, F_DM) == DM_RGB && (partial || (reg_flag(c, F_VLE) && reg_flag(c, F_VL)));
}

static bool is_too_hot_or_cold(const spfd *s)
{
    int32_t mc = s->tft.chip.board->temperature_mc;
    return mc < COLDEST_MC || mc > HOTTEST_MC;
}

static bool awaits_vsync(const spfd *s)
{
    return s->tft.raster.timing.clock != RASTER_FREE;
}

static int32_t vci_mv(const spfd *s)
{
    return s->tft.chip.board->vci_mv;
}

static int32_t ddvdh_mv(const spfd *s)
{
    return s->tft.drive.supplies.ddvdh_mv;
}

static int32_t dc_mv(const spfd *s)
{
    return lc_mean_dc_mv(s->tft.drive.greys);
}

static const struct {
    bool (*holds)(const spfd *s);
    rule rule;
    uint8_t blamed; /* the register */
    uint64_t tolerated_ns;
    const char *message, *fix;
    int32_t (*volts)(const spfd *s);   /* if set, it ends the message */
    bool (*is_assumed)(const spfd *s); /* if set, and true, the fault is only a note */
} checks[SETTING_CHECKS] = {
    {vci_is_out_of_range, RULE_POWER_SEQUENCE, NO_REGISTER, BRIEF_NS,
     "VCI is rated for 2.5 to 3.3 V, and is ", "check the supply", vci_mv},
    {ddvdh_is_out_of_range, RULE_RESERVED_VALUE, POWER2, BRIEF_NS,
     "DDVDH is rated for 4.5 to 6 V, and must be 0.5 V above the VREG1OUT that R12h asks for; VCI "
     "and R11h make it ",
     "choose another VC in R11h, or a lower VRH in R12h; " CHECK_VCI, ddvdh_mv, ddvdh_rests_on_vci},
    {gates_are_out_of_range, RULE_RESERVED_VALUE, POWER1, BRIEF_NS,
     "VGH is rated for 10 to 20 V, VGL for -4.5 to -13.5 V, and VGH - VGL for under 28 V; VCI, "
     "R10h and R11h make one of them ",
     "choose another BT in R10h, or VC in R11h; " CHECK_VCI, wrong_gate_mv, gates_rest_on_vci},
    {leaves_dc, RULE_DC_IMBALANCE, NVM2, NS_PER_S,
     "the two polarities differ, so the glass may flicker and burn in; on the model's assumed "
     "glass the DC is ",
     "centre VCOM with R29h (R2Ah under VCMSEL) and R13h, by eye on a real module; unequal P and N "
     "trims add to it",
     dc_mv, leaves_dc}, /* where VCOM belongs depends on the glass */
    {porches_are_wrong, RULE_RESERVED_VALUE, PORCHES, BRIEF_NS,
     "the porches must add up to at most 16 lines, and to exactly 16 in VSYNC mode",
     "change BP and FP in R08h"},
    {misses_gates, RULE_RESOLUTION_MISMATCH, GATE_SCAN, BRIEF_NS,
     "the scan leaves some of the glass's gates out, so their lines stay white",
     "set NL and SCN in R60h to cover the glass: 2700h for 320 lines"},
    {partial_images_are_wrong, RULE_INVALID_WINDOW, NO_REGISTER, BRIEF_NS,
     "a partial image is back to front, overlaps the other, or lies outside the scan",
     "keep each start at or before its end, and image 1 above image 2, in R80h to R85h"},
    {moves_video, RULE_RESERVED_VALUE, NO_REGISTER, BRIEF_NS,
     "scrolling and partial images are not available on the RGB interface, and are ignored",
     "clear VLE in R61h, and set BASEE in R07h"},
    {is_too_hot_or_cold, RULE_TEMPERATURE_RANGE, NO_REGISTER, BRIEF_NS,
     "the chip is rated for -40 to 85 C", "keep the display off outside that range"},
    [VSYNC_CHECK] = {awaits_vsync, RULE_POWER_SEQUENCE, INTERFACE, NS_PER_S,
                     "DM in R0Ch leaves the scan to the host, and no VSYNC comes, so the glass is "
                     "not refreshed",
                     "send VSYNC, or clear DM to use the internal clock"},
    {vcoml_is_out_of_range, RULE_RESERVED_VALUE, POWER4, BRIEF_NS,
     "VCOML is rated from 0.5 V above VCL, which is -VCI1, up to 0 V; R12h, R13h and VCM make it ",
     "choose another VDV in R13h, or VCM in R29h", vcoml_mv, vcoml_rests_on_vci},
};

/* Where that register was last written, or else whatever has just changed. */
static cause cause_now(const spfd *s, uint8_t blamed)
{
    const chip *c = &s->tft.chip;
    bool by_register =
        c->current.status == STATUS_TAKEN && c->current.cause.code != GRAM && !c->current.reading;
    cause found = {by_register ? c->current.cause.origin : *board_origin(c->board),
                   c->board->now_ns};
    if (blamed == NVM2 && reg_flag(c, F_VCMSEL))
        blamed = NVM3;
    if (blamed != NO_REGISTER && c->loaded[blamed])
        found.origin = s->written_at[blamed];
    return found;
}

static void note_temperature(const spfd *s)
{
    board *b = s->tft.chip.board;
    if (!s->tft.plan.lit || b->temperature_mc == LCD_TEMPERATURE_MC)
        return;
    finding found = board_finding(b, RULE_NOT_MODELLED, NOTE, "check the picture on a real module");
    diag_report(&b->log, &found,
                "at %s the liquid crystal keeps the speed and the greys that it has at %s",
                milli_text(b->temperature_mc, "C").text, milli_text(LCD_TEMPERATURE_MC, "C").text);
}

void spfd_review_settings(spfd *s)
{
    note_temperature(s);
    for (size_t i = 0; i < SETTING_CHECKS; i++) {
        setting_fault *fault = &s->faults[i];
        if (!s->tft.plan.lit || !checks[i].holds(s)) {
            *fault = (setting_fault){0};
            continue;
        }
        if (!fault->present)
            *fault = (setting_fault){.present = true, .cause = cause_now(s, checks[i].blamed)};
        fault->mv = checks[i].volts != NULL ? checks[i].volts(s) : 0;
        fault->is_assumed = checks[i].is_assumed != NULL && checks[i].is_assumed(s);
    }
}

void spfd_judge_settings(spfd *s, bool at_end)
{
    board *b = s->tft.chip.board;
    for (size_t i = 0; i < SETTING_CHECKS; i++) {
        setting_fault *fault = &s->faults[i];
        bool is_final = at_end && !(i == VSYNC_CHECK && s->has_synced);
        bool lasted = is_final || b->now_ns - fault->cause.time_ns >= checks[i].tolerated_ns;
        if (!fault->present || fault->reported || !lasted)
            continue;
        fault->reported = true;
        finding found = {.rule = checks[i].rule,
                         .severity = fault->is_assumed ? NOTE : WARNING,
                         .fix = checks[i].fix,
                         .origin = &fault->cause.origin,
                         .time_ns = fault->cause.time_ns,
                         .subject = (uint32_t)i};
        diag_report(&b->log, &found, "%s%s", checks[i].message,
                    checks[i].volts != NULL ? milli_text(fault->mv, "V").text : "");
    }
}

void spfd_note_vsync(spfd *s)
{
    spfd_judge_settings(s, false);
    s->has_synced = true;
    s->faults[VSYNC_CHECK].reported = false;
    s->faults[VSYNC_CHECK].cause.time_ns = s->tft.chip.board->now_ns;
}
