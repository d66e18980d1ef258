/* The commands that the JD79686's A and B command sets share. */
#include <string.h>

#include "controllers/ultrachip/jd79686/jd.h"

/* 2.2: flow B. */
#define COLD_MC 10000
#define COLD_REST_NS (5 * NS_PER_S)

static const scale gate_volts = {"V", true, {{0, 7, 20000, -1000}}};
static const scale red_volts = {"V", true, {{0x00, 0x56, 2400, 100}}};
static const scale off_delay = {"ms", .ranges = {{0, 3}}, (const int32_t[]){5, 10, 20, 40}};
static const scale ordinal = {.ranges = {{0, 7, 1, 1}}};
static const scale offset = {"C", .ranges = {{0, 7, 0, 1}, {8, 15, 0, -1}}};
static const scale non_overlap = {"clocks", .ranges = {{0, 15, 2, 2}}};
static const scale source_count = {.ranges = {{0, JD_SOURCES / BYTE_BITS, 0, 8}}};
static const scale gate_count = {.ranges = {{0, JD_GATES, 0, 1}}};

static const field fields[] = {
    [UC_RES] = {"RES", PSR, 0, 7, 6, NAMES("600x448", "640x480", "720x540", "800x600")},
    [UC_VCOM_HV] = {"VCOM_HV", PWR, 1, 3, 3, NAMES("source levels", "gate levels")},
    [UC_VGHL_LV] = {"VGHL_LV", PWR, 1, 2, 0, &gate_volts},
    [UC_VDH] = {"VSH", PWR, 2, 5, 0, &uc_15v_high},
    [UC_VDL] = {"VSL", PWR, 3, 5, 0, &uc_15v_low},
    [UC_VDHR] = {"VSHR", PWR, 4, 6, 0, &red_volts},
    [UC_PHA_OFF] = {"PHA_OFF", BTST, 0, 2, 0, &ordinal},
    [UC_PHB_OFF] = {"PHB_OFF", BTST, 1, 2, 0, &ordinal},
    [UC_PHC_OFF] = {"PHC_OFF", BTST, 2, 2, 0, &ordinal},
    [UC_XON] = {"XON", LUTC_OPTION, 0, 9, 0},
    [UC_VCOM_H] = {"VCOM_H", LUTC_OPTION, 2, 9, 0},
    [UC_M] = {"M", PLL, 0, 5, 3, &uc_divider},
    [UC_N] = {"N", PLL, 0, 2, 0, &uc_divider},
    [UC_TO] = {"TO", TSE, 0, 3, 0, &offset},
    [UC_S2G] = {"S2G", TCON, 0, 7, 4, &non_overlap},
    [UC_G2S] = {"G2S", TCON, 0, 3, 0, &non_overlap},
    [UC_HRES] = {"HRES", TRES, 0, 9, 3, &source_count, .address = ADDRESS_BOUND},
    [UC_VRES] = {"VRES", TRES, 2, 9, 0, &gate_count, .address = ADDRESS_BOUND},
    [UC_VCOM_W] = {"VCOM_W", PWS, 0, 7, 4, &uc_saving_lines},
    [UC_SD_W] = {"SD_W", PWS, 0, 3, 0, &uc_saving_time},
    [JD_VSH_OFF] = {"VSH_OFF", PFS, 0, 5, 4, &off_delay},
    [JD_VSL_OFF] = {"VSL_OFF", PFS, 0, 3, 2, &off_delay},
    [JD_VSHR_OFF] = {"VSHR_OFF", PFS, 0, 1, 0, &off_delay},
    [UC_HST] = {"S_START", TSGS, 0, 9, 3, &source_count},
    [JD_GSCAN] = {"GSCAN", TSGS, 2, 4, 4, NAMES("normal", "cascade type 2")},
    [UC_VST] = {"G_START", TSGS, 2, 9, 0, &gate_count},
    [UC_LVD_SEL] = {"LVD_SEL", LVSEL, 0, 1, 0, &uc_low_supply},
    [UC_PSTA] = {"PSTA", PBC, 0, 0, 0, NAMES("broken", "whole")},
    [UC_AUTO_CODE] = {"CODE", AUTO, 0, 7, 0, &uc_auto_code},
    [JD_TR10_LUT_EN] = {"TR10_LUT_EN", RM_LUT, 0, 4, 4, NAMES("spare", "in use")},
    [JD_RMP2_TABLE_SEL] = {"RMP2_TABLE_SEL", RM_LUT, 0, 3, 0},
    [JD_TR9_LUT_EN] = {"TR9_LUT_EN", RM_LUT, 1, 4, 4, NAMES("spare", "in use")},
    [JD_RMP1_TABLE_SEL] = {"RMP1_TABLE_SEL", RM_LUT, 1, 3, 0},
    [JD_LUT_BANK0] = {"LUT_BANK0", SET_OTP_BANK, 0, 1, 1, NAMES("bank 1", "bank 0")},
    [JD_REG_BANK0] = {"REG_BANK0", SET_OTP_BANK, 0, 0, 0, NAMES("bank 1", "bank 0")},
};

void jd_visit_state(chip *c, state_visitor *v)
{
    static const state_field jd_fields[] = {
        STATE_FLAG(jd, unlocked),
        STATE(jd, vendor, uint8_t),
        STATE(jd, checksum, uint8_t),
        STATE_FLAG(jd, has_checksum),
        STATE_FLAG(jd, freshly_drawn),
        STATE(jd, rested_ns, uint64_t),
        STATE_END,
    };
    uc_visit_state(c, v);
    state_visit(v, "jd", jd_fields, c);
}

/* 2.3: BUSY_N stays low until the first reset. */
void jd_power_up(chip *c)
{
    uc_power_up(c);
    c->mode = CHIP_UNSTARTED;
}

void jd_registers_reset(uc *u)
{
    jd *j = jd_of(&u->epd.chip);
    j->unlocked = j->has_checksum = false;
    memset(j->vendor, 0, sizeof j->vendor);
    memset(j->checksum, 0, sizeof j->checksum);
    jd_load_defaults(&u->epd.chip);
}

uint64_t jd_start_power_off(uc *u)
{
    chip *c = &u->epd.chip;
    if (jd_of(c)->freshly_drawn && jd_is_cold_red(c))
        jd_of(c)->rested_ns = c->board->now_ns + COLD_REST_NS;
    jd_of(c)->freshly_drawn = false;
    int32_t ms = MAX(reg_value(c, JD_VSH_OFF), reg_value(c, JD_VSL_OFF));
    return (uint64_t)MAX(ms, reg_value(c, JD_VSHR_OFF)) * NS_PER_MS;
}

bool jd_is_cold_red(const chip *c)
{
    return c->board->temperature_mc < COLD_MC && !film_is_linear(c->module->film);
}

static void check_cold_rest(chip *c)
{
    uint64_t rested_ns = jd_of(c)->rested_ns;
    if (c->board->now_ns < rested_ns)
        chip_report(
            c, RULE_POWER_SEQUENCE, WARNING, "below 10 C, wait 5 s after POF (02h)",
            "%s came %s after the power-off; in the cold, red fades unless it rests for 5 s",
            chip_command_text(c, c->blame->code).text,
            duration_text(c->board->now_ns + COLD_REST_NS - rested_ns).text);
    jd_of(c)->rested_ns = 0;
}

static void run_pon(chip *c)
{
    check_cold_rest(c);
    uc_run_pon(c);
}

/* Flow A sends PON just before this and most drivers do not. Neither is a fault. */
static void run_dslp(chip *c)
{
    check_cold_rest(c);
    uc_run_dslp(c);
}

/* 3.1.5 and 3.1.23. The guide does not say what the chip does without it. */
static void check_measuring_power(chip *c)
{
    if (!uc_can_measure(c))
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "send PON (04h) or PMES (05h) first",
                    "%s came while the sensors are powered down; it works here, but a real chip "
                    "may ignore it",
                    chip_command_text(c, c->blame->code).text);
}

static void run_tse(chip *c)
{
    if (reg_flag(c, UC_TSE) || reg_value(c, UC_TO) != 0)
        check_measuring_power(c);
}

static void run_lpd(chip *c)
{
    check_measuring_power(c);
    uc_run_check(c);
}

static void run_auto(chip *c)
{
    check_cold_rest(c);
    uc_run_auto(c);
    if (reg_code(c, UC_AUTO_CODE) == UC_AUTO_UPDATE_AND_SLEEP && jd_is_cold_red(c))
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "below 10 C, use A5h, wait 5 s, then sleep",
                    "AUTO (E9h) with A7h sleeps straight after the power-off; in the cold, red "
                    "fades unless it rests for 5 s");
}

void jd_note_unpublished(chip *c)
{
    chip_report(c, RULE_NOT_MODELLED, NOTE, "nothing, unless the picture depends on it",
                "what %s does is unpublished, so it has no effect here",
                chip_command_text(c, c->blame->code).text);
}

/* 2.6 says no more of ECh than that it pulls BUSY_N low. */
static void run_rech(chip *c)
{
    jd_note_unpublished(c);
    uc_run_check(c);
}

void jd_discard(chip *c, const uint8_t *bytes, size_t count)
{
    (void)c, (void)bytes, (void)count;
}

static const command commands[] = {
    {PWR, "PWR", "Power setting", .params = 5, .optional = 1,
     .reset = {0x03, 0x00, 0x3f, 0x3f, 0x0f}},
    {PON, "PON", "Power on", .run = run_pon, .harmless_if_dropped = uc_pon_is_harmless},
    {DSLP, "DSLP", "Deep sleep", .params = 1, .flags = CMD_SHUTDOWN, .run = run_dslp},
    {DSP, "DSP", "Data stop", .replies = 1, .flags = CMD_WHILE_BUSY, .run = uc_run_dsp,
     .reply = uc_reply_dsp},
    {PLL, "OSC", "Frame rate", .params = 1, .reset = {0x3c}, .describe = uc_describe_pll},
    {TSC, "TSC", "Read temperature", .replies = 2, .flags = CMD_WHILE_BUSY,
     UC_READING(uc_run_tsc, uc_reply_tsc)},
    {TSE, "TSE", "Temperature sensor and offset", .params = 1, .run = run_tse,
     .harmless_if_dropped = command_always_harmless},
    {TSR, "TSR", "Read the external sensor", .replies = 2, .flags = CMD_WHILE_BUSY,
     UC_READING(uc_run_check, uc_reply_tsr)},
    {LPD, "LPD", "Read the low-supply flag", .replies = 1, .flags = CMD_WHILE_BUSY,
     UC_READING(run_lpd, uc_reply_lpd)},
    {TCON, "TCON", "Gate and source non-overlap", .params = 1},
    {TRES, "TRES", "Resolution", .params = 4},
    {TSGS, "TSGS", "First source and gate", .params = 4},
    {REV, "REV", "Read LUT revision", .replies = 2, .flags = CMD_WHILE_BUSY, .reply = uc_reply_rev},
    {VDCS, "VDCS", "VCOM DC level", .params = 1, .reset = {0x1f}},
    {APG, "APG", "Program OTP", .run = jd_run_apg},
    {ROTP, "ROTP", "Read OTP", .flags = CMD_ENDLESS, .run = uc_run_check, .reply = uc_reply_rotp},
    {LVSEL, "LVSEL", "Low-supply level", .params = 1, .reset = {0x03}},
    {PBC, "PBC", "Check for broken glass", .replies = 1, .flags = CMD_WHILE_BUSY,
     UC_READING(uc_run_check, uc_reply_pbc)},
    {PWS, "PWS", "Power saving", .params = 1},
    {AUTO, "AUTO", "Power on, refresh, power off", .params = 1, .flags = CMD_PICTURE,
     .run = run_auto, .draws = uc_would_draw_more},
    JD_UNPUBLISHED(0xeb, "REBH"),
    {0xec, "RECH", "Unpublished", .run = run_rech, .stream = jd_discard},
    JD_UNPUBLISHED(0xee, "REEH"),
    {CHKSUM_PG, "CHKSUM_PG", "Program the checksum", .run = jd_run_chksum_pg},
    {RM_LUT, "RM_LUT", "Spare waveforms", .params = 2, .reset = {0x1f, 0x1f}},
    {SET_OTP_BANK, "SET_OTP_BANK", "Banks to program", .params = 1, .reset = {0x03}},
    {RD_CHKSUM, "RD_CHKSUM", "Read the checksum", .replies = JD_CHECKSUM_BYTES,
     .flags = CMD_WHILE_BUSY, .reply = jd_reply_checksum},
    {CAL_CHKSUM, "CAL_CHKSUM", "Work out the checksum", .run = jd_run_cal_chksum},
};

const command_set jd_commands = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                 &uc_commands};

/* Those whose pages say that they act only while BUSY_N is high, and AUTO, which needs standby. */
const uint8_t jd_idle_only[] = {DRF, PDRF, LUTC, LUTWW, LUTBW, LUTWB, LUTBB, LUTC_OPTION,
                                AMV, VDCS, PGM,  ROTP,  CCSET, AUTO,  0};

const task jd_tasks[JD_TASK_COUNT] = {
    UC_TASKS,
    [JD_PROGRAM_SETTINGS] = {"programming OTP", true, .burns = true, .start = jd_start_short_burn,
                             .end = jd_burn_settings},
    [JD_PROGRAM_PAUSE] = {"programming OTP, between its two BUSY pulses", true, .burns = true,
                          .quiet = true, .start = jd_start_pause},
    [JD_PROGRAM_LUTS] = {"programming OTP", true, .burns = true, .start = jd_start_long_burn,
                         .end = jd_burn_luts},
    [JD_PROGRAM_CHECKSUM] = {"programming OTP", true, .burns = true, .start = jd_start_short_burn,
                             .end = jd_burn_checksum},
};
