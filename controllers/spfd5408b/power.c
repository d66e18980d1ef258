/* Reset, sleep, deep standby, and the order in which the supply and the display are switched. */
#include "controllers/spfd5408b/spfd.h"

#define SUPPLY_SETTLE_NS (80 * NS_PER_MS) /* kin; this datasheet's own flow chart is lost */
#define START_UP_NS (2 * NS_PER_S) /* firmware that is stopped sooner may not have finished it */

static const char *supply_fault(const chip *c)
{
    if (!reg_flag(c, F_APE) || !reg_flag(c, F_AP))
        return "APE or AP in R10h is 0, so the supply is off";
    if (!reg_flag(c, F_SAP))
        return "SAP in R10h is 0, so there are no grey voltages";
    if (reg_code(c, F_DC0) == STEP_UP_HALT || reg_code(c, F_DC1) == STEP_UP_HALT)
        return "DC0 or DC1 in R11h halts a step-up circuit";
    return spfd_supplies(c).vreg1out_mv <= 0 ? "VRH in R12h halts VREG1OUT" : NULL;
}

const char *spfd_unlit_reason(const chip *c)
{
    if (tft_of_const(c)->asleep)
        return "the chip is asleep";
    return spfd_of_const(c)->display_on ? supply_fault(c) : "D1 or DTE in R07h is 0";
}

bool spfd_has_image(const chip *c)
{
    return reg_flag(c, F_BASEE) || reg_flag(c, F_PTDE0) || reg_flag(c, F_PTDE1);
}

static void check_display_on(spfd *s)
{
    chip *c = &s->tft.chip;
    const char *fix = "set APE and AP in R10h, wait 80 ms, then switch the display on";
    uint64_t settled_for_ns = c->board->now_ns - s->supply_on_ns;
    s->tft.on_cause = c->current.cause;
    s->tft.noise_reported = s->has_shown = false;
    if (s->supply_on_ns == TIME_NEVER)
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, fix,
                    "the display goes on before its supply, so the glass stays white for now");
    else if (settled_for_ns < SUPPLY_SETTLE_NS)
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, fix,
                    "the display goes on %s after its supply, which may not have settled",
                    duration_text(settled_for_ns).text);
}

static void reset_logic(spfd *s)
{
    tft_end_burst(&s->tft);
    chip_reset_registers(&s->tft.chip);
    chip_load_reset_values(&s->tft.chip);
    reg_store(&s->tft.chip, F_UID, reg_code(&s->tft.chip, F_UID) | s->burnt_uid);
    s->woke_ns = TIME_NEVER;
    s->video_part = 0;
    s->supply_on_ns = TIME_NEVER;
    s->display_on = s->tft.asleep = s->tft.has_drawn = s->has_shown = s->after_vsync = false;
    spfd_plan_walk(s);
    spfd_load_address(s);
    spfd_configure_video(s);
}

/* 6.2.14: GRAM and the registers "might be lost". Here they are. */
static void enter_deep_standby(spfd *s)
{
    reset_logic(s);
    reg_store(&s->tft.chip, F_DSTB, 1);
    s->tft.asleep = true;
    spfd_replan(&s->tft.chip);
    tft_forget_gram(&s->tft);
}

void spfd_run_power(chip *c)
{
    spfd *s = spfd_of(c);
    bool asleep = reg_flag(c, F_SLP) || reg_flag(c, F_DSTB);
    bool supplied = reg_flag(c, F_APE) && reg_flag(c, F_AP) && !asleep;
    bool on = reg_flag(c, F_D1) && reg_flag(c, F_DTE);
    if (on && asleep && !s->tft.asleep)
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "switch the display off in R07h first",
                    "the chip goes to sleep with the display on; the glass turns white, not black");
    else if (on && !supplied && s->supply_on_ns != TIME_NEVER)
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "switch the display off in R07h first",
                    "the supply goes off with the display on, which leaves charge on the glass");
    s->supply_on_ns = supplied ? MIN(s->supply_on_ns, c->board->now_ns) : TIME_NEVER;
    if (on && !s->display_on)
        check_display_on(s);
    s->display_on = on;
    s->tft.asleep = asleep;
    if (reg_flag(c, F_DSTB))
        enter_deep_standby(s);
    else
        spfd_replan(c);
}

/* Assumed: a reset leaves GRAM alone. */
void spfd_halt(chip *c)
{
    spfd_clear_port(c);
    reset_logic(spfd_of(c));
    spfd_replan(c);
}

void spfd_power_up(chip *c)
{
    spfd_halt(c);
    tft_forget_gram(tft_of(c));
}

/* The supplies are those of ST's evaluation boards. */
void spfd_assume_set_up(chip *c)
{
    static const uint16_t usual[][2] = {
        {POWER1, 0x12b0},  {POWER2, 0x0001},    {POWER3, 0x018d},
        {POWER4, 0x1400},  {NVM2, 0x000e},      {DISPLAY, 0x0112},
        {PORCHES, 0x0202}, {GATE_SCAN, 0x2700}, {BASE_IMAGE, 0x0001}};
    spfd *s = spfd_of(c);
    for (size_t i = 0; i < COUNT_OF(usual); i++)
        for (size_t k = 0; k < SPFD_REGISTER_BYTES; k++)
            c->reg[usual[i][0]][k] = word_byte(usual[i][1], k);
    reg_store(c, F_SS, c->module->mirror_x);
    reg_store(c, F_GS, c->module->mirror_y);
    reg_store(c, F_BGR, c->module->blue_first);
    s->front.index.code = GRAM; /* data with no index is nearly always pixels */
    s->display_on = true;
    s->supply_on_ns = 0;
    spfd_plan_walk(s);
    spfd_replan(c);
}

/* A glass that stays white is the commonest fault of all, so say why. */
void spfd_judge_last_state(spfd *s)
{
    chip *c = &s->tft.chip;
    if (s->has_shown || s->tft.asleep)
        return;
    const cause *blamed = s->display_on ? &s->tft.on_cause : &s->tft.drawn_cause;
    if (c->board->cut_short && c->board->now_ns - blamed->time_ns < START_UP_NS)
        return;
    c->blame = blamed;
    if (s->tft.plan.lit)
        chip_report(c, RULE_POWER_SEQUENCE, s->tft.has_drawn ? ERROR : WARNING, "set BASEE in R07h",
                    "the display is on with no image enabled, so the glass shows nothing of GRAM");
    else if (s->display_on)
        chip_report(c, RULE_POWER_SEQUENCE, ERROR, "set R10h to R13h as the module's maker says",
                    "the display is on, but the glass stays white: %s", spfd_unlit_reason(c));
    else if (s->tft.has_drawn)
        chip_report(c, RULE_POWER_SEQUENCE, ERROR, "power up, then set BASEE, DTE and D1 in R07h",
                    "pixels are written, but the display never goes on, so the glass stays white");
    c->blame = &c->current.cause;
}
