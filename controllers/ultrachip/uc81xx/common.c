#include "controllers/ultrachip/uc81xx/common.h"

#define PROGRAM_NS (100 * NS_PER_MS) /* assumed */
/* The UC8179's. They are in no datasheet, and are fitted to four measured BUSY times. */
#define LOAD_NS (85 * NS_PER_MS)
#define COPY_NS (58 * NS_PER_MS)

const scale uc81xx_off_time = {
    "us", true, {{0, 7}}, (const int32_t[]){270, 340, 400, 540, 800, 1540, 3340, 6580}};
static const scale frames = {"frames", .ranges = {{0, 3, 1, 1}}};
static const scale offset = {"C", .ranges = {{0, 7, 0, 1}, {8, 15, -8, 1}}};

static const field fields[] = {
    [UC_PHA_OFF] = {"PHA_OFF", BTST, 0, 2, 0, &uc81xx_off_time},
    [UC_PHB_OFF] = {"PHB_OFF", BTST, 1, 2, 0, &uc81xx_off_time},
    [UC_PHC_OFF] = {"PHC_OFF", BTST, 2, 2, 0, &uc81xx_off_time},
    [UC_TO] = {"TO", TSE, 0, 3, 0, &offset},
    [UC_FLG_PTL] = {"PTL_FLAG", FLG, 0, 6, 6},
    [UC_VCOM_W] = {"VCOM_W", PWS, 0, 7, 4, &uc_saving_lines},
    [UC_SD_W] = {"SD_W", PWS, 0, 3, 0, &uc_saving_time},
    [T_VDS_OFF] = {"T_VDS_OFF", PFS, 0, 5, 4, &frames},
};

/* The module's reset values are in OTP too, for a host that reads it. */
void uc81xx_manufacture(chip *c)
{
    uc_manufacture(c);
    if (c->module->factory.full_ms == 0 || c->module->reset_values[0].count == 0)
        return;
    chip_reset_registers(c);
    chip_load_reset_values(c);
    uc_store_defaults(c);
}

/* OTP has no bit for SHD_N. */
void uc81xx_registers_reset(uc *u)
{
    uc_load_defaults(&u->epd.chip);
    reg_store(&u->epd.chip, UC_SHD_N, 1);
}

/* The sources float after one frame, and the gates T_VDS_OFF later. */
uint64_t uc81xx_start_power_off(uc *u)
{
    const chip *c = &u->epd.chip;
    /* Inferred: modules that run from OTP power off in two of its frames, not two of PLL's. */
    bool from_otp = !reg_flag(c, UC_REG_EN) && u->otp_pll != 0;
    return period_ns(uc_frame(c, from_otp ? u->otp_pll : c->reg[PLL][0]),
                     1 + (uint64_t)reg_value(c, T_VDS_OFF));
}

void uc81xx_note_cascade(chip *c)
{
    if (reg_flag(c, UC_CCEN))
        chip_report(c, RULE_NOT_MODELLED, NOTE, "clear bit 0 of CCSET (E0h) on a single chip",
                    "CCEN gives a clock to a second %s, and there is none here", c->cls->name);
}

static void run_dslp(chip *c)
{
    if (reg_code(c, UC_DSLP_CODE) == UC_CHECK_CODE && uc_will_be_powered(c))
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "send POF (02h) before DSLP (07h)",
                    "DSLP (07h) came with the drive voltages on, so they collapse without the "
                    "power-off sequence");
    uc_run_dslp(c);
}

/* UC8176 p. 33 and UC8179 p. 46: it pulls BUSY_N low. */
void uc81xx_run_pmes(chip *c)
{
    uc_run_pmes(c);
    uc_run_check(c);
}

static void run_apg(chip *c)
{
    if (uc_ready_to_program(uc_of(c)))
        chip_enqueue(c, PROGRAM);
}

static uint64_t start_program(chip *c)
{
    return epd_start_burn(epd_of(c), PROGRAM_NS);
}

static void end_program(chip *c)
{
    uc *u = uc_of(c);
    epd_burn(&u->epd, 0, u->image, u->image_bytes, false);
}

static uint64_t start_load(chip *c)
{
    return epd_of(c)->rails_unknown || uc_no_power_reason(uc_of(c)) == NULL ? LOAD_NS : 0;
}

static uint64_t start_copy(chip *c)
{
    const epd *e = epd_of(c);
    bool has_played = e->last_refresh_ns != TIME_NEVER && e->last_refresh_ns >= c->blame->time_ns;
    return has_played && uc_copies_new_to_old(c) ? COPY_NS : 0;
}

static const command commands[] = {
    UC_PSR_ROW(0x0f),
    {DSLP, "DSLP", "Deep sleep", .params = 1, .flags = CMD_SHUTDOWN, .run = run_dslp},
    {DSP, "DSP", "Data stop", .replies = 1, .run = uc_run_dsp, .reply = uc_reply_dsp,
     .harmless_if_dropped = uc_is_refreshing},
    {TSC, "TSC", "Read temperature", .replies = 2, UC_READING(uc_run_tsc, uc_reply_tsc)},
    {TSR, "TSR", "Read the external sensor", .replies = 2, UC_READING(uc_run_check, uc_reply_tsr)},
    {LPD, "LPD", "Read the low-supply flag", .replies = 1, UC_READING(uc_run_check, uc_reply_lpd)},
    {TCON, "TCON", "Gate and source non-overlap", .params = 1, .reset = {0x22}},
    {VDCS, "VDCS", "VCOM DC level", .params = 1},
    UC_PARTIAL_MODE_ROWS,
    {APG, "APG", "Program OTP", .run = run_apg},
    {PWS, "PWS", "Power saving", .params = 1},
};

const command_set uc81xx_commands = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                     &uc_commands};

const task uc81xx_tasks[UC81XX_TASK_COUNT] = {
    UC_TASKS,
    [PROGRAM] = {"programming OTP", true, .burns = true, .start = start_program,
                 .end = end_program},
    [LOAD] = {"preparing its refresh", true, .prepares = true, .start = start_load},
    [COPY] = {"copying the new plane to the old", true, .start = start_copy},
};
