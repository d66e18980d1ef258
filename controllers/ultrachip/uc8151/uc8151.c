/*
 * UltraChip UC8151, also sold as IL0373: 160 sources by 296 gates, two planes, 4 KiB of OTP.
 *
 *            +--------+
 *    CS#  -->|        |--> S0..S159, VBD
 *    D/C# -->|        |--> G0..G295
 *    SCL  -->| UC8151 |--> VCOM
 *    SDA  <->|        |<-> TSCL, TSDA (an LM75)
 *    RES# -->|        |<-- VPP
 *    BUSY <--|        |    BUSY is low while the chip works
 *            +--------+
 *
 * Source: the GDEW0154T8 module datasheet, revision 2.0. It leaves out 13h, 70h, E0h, E5h and the
 * LUT layout, which are as in the IL0373 datasheet. This file has what sets the chip apart from
 * its kin; the folder above has the rest. docs/uc8151.md lists what is assumed and what is left
 * out.
 */
#include "controllers/ultrachip/uc8151/uc8151.h"

#include "controllers/ultrachip/uc.h"

enum { PWS = 0xe3 };
enum { T_VDS_OFF = UC_FIELD_COUNT };
enum { PROGRAM = UC_TASK_COUNT };

#define OSCILLATOR_HZ 1625000 /* 7-3-1 */
#define LINE_CLOCKS 180
#define FRAME_LINES 316 /* whatever the resolution: measured on 152, 212 and 296 gates */
#define LOW_SUPPLY_MV 2500
#define OTP_BYTES 4096
#define PAGE_BYTES 0x100
#define PROGRAM_NS (100 * NS_PER_MS) /* assumed */

static const scale gate_volts = {"V", true, {{0, 3, 16000, -1000}}};
static const scale high_volts = {"V", true, {{0x00, 0x2b, 2400, 200}, {0x2c, 0x3f, 11000}}};
static const scale low_volts = {"V", true, {{0x00, 0x2b, -2400, -200}, {0x2c, 0x3f, -11000}}};
static const scale frames = {"frames", .ranges = {{0, 3, 1, 1}}};
static const scale off_time = {
    "us", true, {{0, 7}}, (const int32_t[]){270, 340, 400, 540, 800, 1540, 3340, 6580}};
static const scale offset = {"C", .ranges = {{0, 7, 0, 1}, {8, 15, -8, 1}}};
static const scale non_overlap = {"us", true, {{0, 15, 4 * 660, 4 * 660}}};
static const scale source_count = {.ranges = {{0, 20, 0, 8}}};
static const scale gate_count = {.ranges = {{0, 296, 0, 1}}};
static const scale lines = {"lines", .ranges = {{0, 15, 0, 1}}};
static const scale clocks = {"us", true, {{0, 15, 0, 660}}};

static const field fields[] = {
    [UC_RES] = {"RES", PSR, 0, 7, 6, NAMES("96x230", "96x252", "128x296", "160x296")},
    [UC_VCOM_HV] = {"VCOM_HV", PWR, 1, 2, 2, NAMES("source levels", "gate levels")},
    [UC_VGHL_LV] = {"VGHL_LV", PWR, 1, 1, 0, &gate_volts},
    [UC_VDH] = {"VDH", PWR, 2, 5, 0, &high_volts},
    [UC_VDL] = {"VDL", PWR, 3, 5, 0, &low_volts},
    [UC_VDHR] = {"VDHR", PWR, 4, 5, 0, &high_volts},
    [UC_PHA_OFF] = {"PHA_OFF", BTST, 0, 2, 0, &off_time},
    [UC_PHB_OFF] = {"PHB_OFF", BTST, 1, 2, 0, &off_time},
    [UC_PHC_OFF] = {"PHC_OFF", BTST, 2, 2, 0, &off_time},
    [UC_XON] = {"ST_XON", LUTC, UC_LUT_BYTES, 6, 0},
    [UC_VCOM_H] = {"ST_CHV", LUTC, UC_LUT_BYTES + 1, 6, 0},
    [UC_TO] = {"TO", TSE, 0, 3, 0, &offset},
    [UC_S2G] = {"S2G", TCON, 0, 7, 4, &non_overlap},
    [UC_G2S] = {"G2S", TCON, 0, 3, 0, &non_overlap},
    [UC_HRES] = {"HRES", TRES, 0, 7, 3, &source_count},
    [UC_VRES] = {"VRES", TRES, 1, 8, 0, &gate_count, .address = ADDRESS_BOUND},
    [UC_FLG_PTL] = {"PTL_FLAG", FLG, 0, 6, 6},
    [UC_HRST] = {"HRST", PTL, 0, 7, 0},
    [UC_HRED] = {"HRED", PTL, 1, 7, 0},
    [UC_VRST] = {"VRST", PTL, 2, 8, 0, .address = ADDRESS_POSITION},
    [UC_VRED] = {"VRED", PTL, 4, 8, 0, .address = ADDRESS_BOUND},
    [UC_PT_SCAN] = {"PT_SCAN", PTL, 6, 0, 0, NAMES("window only", "all gates")},
    [UC_VCOM_W] = {"VCOM_W", PWS, 0, 7, 4, &lines},
    [UC_SD_W] = {"SD_W", PWS, 0, 3, 0, &clocks},
    [T_VDS_OFF] = {"T_VDS_OFF", PFS, 0, 5, 4, &frames},
};

/* The sources float after one frame, and the gates T_VDS_OFF later. */
static uint64_t start_power_off(uc *u)
{
    const chip *c = &u->epd.chip;
    /* Inferred: modules that run from OTP power off in two of its frames, not two of PLL's. */
    bool from_otp = !reg_flag(c, UC_REG_EN) && u->otp_pll != 0;
    return period_ns(uc_frame(c, from_otp ? u->otp_pll : c->reg[PLL][0]),
                     1 + (uint64_t)reg_value(c, T_VDS_OFF));
}

static int32_t low_supply_mv(const uc *u)
{
    (void)u;
    return LOW_SUPPLY_MV;
}

static bool check_refresh(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    (void)s;
    if (reg_flag(c, UC_BWR) && reg_code(c, UC_DDX) > 1)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "clear bit 5 of CDI (50h)",
                    "DDX[1] means nothing here in black/white mode, but makes the later UC8151D "
                    "ignore the old plane");
    if (reg_flag(c, UC_CCEN))
        chip_report(c, RULE_NOT_MODELLED, NOTE, "clear bit 0 of CCSET (E0h) on a single chip",
                    "CCEN gives a clock to a second UC8151, and there is none here");
    return true;
}

static void run_dslp(chip *c)
{
    if (reg_code(c, UC_DSLP_CODE) == UC_CHECK_CODE && uc_will_be_powered(c))
        chip_report(c, RULE_POWER_SEQUENCE, WARNING, "send POF (02h) before DSLP (07h)",
                    "DSLP (07h) came with the drive voltages on, so they collapse without the "
                    "power-off sequence");
    uc_run_dslp(c);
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

static const command commands[] = {
    {PSR, "PSR", "Panel setting", .params = 1, .reset = {0x0f}, .flags = CMD_SETS_UP,
     .run = uc_run_psr, .harmless_if_dropped = command_always_harmless},
    {PWR, "PWR", "Power setting", .params = 5, .optional = 1,
     .reset = {0x03, 0x00, 0x26, 0x26, 0x03}},
    {DSLP, "DSLP", "Deep sleep", .params = 1, .flags = CMD_SHUTDOWN, .run = run_dslp},
    {DSP, "DSP", "Data stop", .replies = 1, .run = uc_run_dsp, .reply = uc_reply_dsp,
     .harmless_if_dropped = uc_is_refreshing},
    {LUTC, "LUTC", "LUT: VCOM", .params = UC_LUT_BYTES + 2,
     .optional = UC_LUT_BYTES + 2 - UC_GROUP_BYTES, .flags = CMD_TABLE,
     .describe = uc_describe_lut},
    {PLL, "PLL", "Frame rate", .params = 1, .reset = {0x3c}, .describe = uc_describe_pll},
    {TSC, "TSC", "Read temperature", .replies = 2, UC_READING(uc_run_tsc, uc_reply_tsc)},
    {TSR, "TSR", "Read the external sensor", .replies = 2, UC_READING(uc_run_check, uc_reply_tsr)},
    {LPD, "LPD", "Read the low-supply flag", .replies = 1, UC_READING(uc_run_check, uc_reply_lpd)},
    {TCON, "TCON", "Gate and source non-overlap", .params = 1, .reset = {0x22}},
    {TRES, "TRES", "Resolution", .params = 3},
    {REV, "REV", "Read LUT revision", .replies = 1, .flags = CMD_WHILE_BUSY, .reply = uc_reply_rev},
    {VDCS, "VDCS", "VCOM DC level", .params = 1},
    {PTL, "PTL", "Partial window", .params = 7, .optional = 1, .reset = {0, 0x07, 0, 0, 0, 0, 1}},
    {PTIN, "PTIN", "Enter partial mode", .run = uc_run_ptin,
     .harmless_if_dropped = uc_ptin_is_harmless},
    {PTOUT, "PTOUT", "Leave partial mode", .run = uc_run_ptout,
     .harmless_if_dropped = uc_ptout_is_harmless},
    {APG, "APG", "Program OTP", .run = run_apg},
    {ROTP, "ROTP", "Read OTP", .flags = CMD_ENDLESS, .reply = uc_reply_rotp},
    {PWS, "PWS", "Power saving", .params = 1},
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &uc_commands};

static const task tasks[] = {
    UC_TASKS,
    [PROGRAM] = {"programming OTP", true, .burns = true, .start = start_program,
                 .end = end_program},
};

/* This chip's datasheet has no layout for OTP. These are the UC8176's (p. 29), less its 65h. */
static const uc_default defaults[] = {
    {0x21, PSR, 0, 1},
    {0x22, PFS, 0, 1},
    {0x23, BTST, 0, 3},
    {0x26, TSE, 0, 1},
    {0x27, CDI, 0, 1},
    {0x28, TCON, 0, 1},
    {0x2a, TRES, 0, 3},
    {0x31, CCSET, 0, 1},
    {0x32, PWS, 0, 1},
    {0x33, TSSET, 0, 1},
    {0},
};

/* Its p. 35, and the inside of a page as two modules' dumps have it. */
static const uc_otp_layout ultrachip_otp = {
    .revision_at = 1,
    .limits_at = 2,
    .ranges = 15,
    .first_page = PAGE_BYTES,
    .page_bytes = PAGE_BYTES,
    .places = {{UC_M, 0, 3},
               {UC_N, 0},
               {UC_VCOM_HV, 1, 2},
               {UC_VGHL_LV, 1},
               {UC_VDH, 2},
               {UC_VDL, 3},
               {UC_VDHR, 4},
               {UC_VDCS, 5},
               {UC_XON, 0x30},
               {UC_VCOM_H, 0x31}},
    .lut_at = {{0x06, 0x32, 0x5c, 0x86, 0xb0}, {0x06, 0x32, 0x5c, 0x86, 0xb0}},
    .defaults_key_at = 0x20,
    .defaults = defaults,
};

/* Release 0.1.0 took the JD79686A's layout, and users keep states and OTP files that have it. */
static const uc_otp_layout jadard_otp = {
    .revision_at = 1,
    .limits_at = 3,
    .ranges = 11,
    .limits_rise = true,
    .first_page = PAGE_BYTES,
    .page_bytes = PAGE_BYTES,
    .places = {{UC_M, 0, 3},
               {UC_N, 0},
               {UC_VDH, 1},
               {UC_VDL, 2},
               {UC_VDHR, 3},
               {UC_VDCS, 4},
               {UC_VGHL_LV, 5, 5},
               {UC_XON, 6},
               {UC_VCOM_H, 8}},
    .lut_at = {{0x09, 0x45, 0x6f, 0xab, 0xd5}, {0x09, 0x45, 0x6f, 0xab, 0xd5}},
};

/*
 * The first page in use tells them apart. Byte 1 is a 3-bit gate level in one, and VDH in the
 * other, which has its last LUT where the first has nothing.
 */
static const uc_otp_layout *otp_in_use(const uc *u)
{
    enum { MOST_GATE_CODE = 7, USED_BYTES = 0xda };
    const otp *memory = &u->epd.otp;
    for (size_t page = PAGE_BYTES; page < OTP_BYTES; page += PAGE_BYTES) {
        if (otp_is_blank(memory, page, PAGE_BYTES))
            continue;
        bool has_tail = !otp_is_blank(memory, page + USED_BYTES, PAGE_BYTES - USED_BYTES);
        return has_tail && memory->cells[page + 1] > MOST_GATE_CODE ? &jadard_otp : &ultrachip_otp;
    }
    return &ultrachip_otp;
}

/* OTP has no bit for SHD_N. */
static void registers_reset(uc *u)
{
    uc_load_defaults(&u->epd.chip);
    reg_store(&u->epd.chip, UC_SHD_N, 1);
}

static const uc_traits traits = {
    .sizes = {{96, 230}, {96, 252}, {128, 296}, {160, 296}},
    .frame = {LINE_CLOCKS * FRAME_LINES, OSCILLATOR_HZ},
    .lut_ends_at_empty_group = true, /* UC8151D datasheet p. 34 */
    .new_becomes_old = true,         /* inferred: drivers send only 13h between fast updates */
    .otp_loads_registers = true,     /* UC8151D datasheet p. 32 */
    .factory_pll = 0x3a,             /* 100 Hz, as the measured power-off times imply */
    .dsp_wants_both = true, /* inferred: a driver sends it after each plane, and then DRF */
    .otp = &ultrachip_otp,
    .otp_in_use = otp_in_use,
    .registers_reset = registers_reset,
    .start_power_off = start_power_off,
    .low_supply_mv = low_supply_mv,
    .check_refresh = check_refresh,
};

const chip_class uc8151_class = {
    .name = "UC8151",
    .family = FAMILY_ULTRACHIP,
    .size = sizeof(uc),
    .sources = 160,
    .gates = 296,
    .display = &epd_display,
    .epaper = &uc_epaper,
    .host = &epd_host,
    .commands = &command_table,
    .tasks = tasks,
    .task_count = COUNT_OF(tasks),
    .traits = &traits,
    /* 7-3-3 */
    .spi = {.write = {.cycle_ns = 100,
                      .high_ns = 35,
                      .low_ns = 35,
                      .cs_setup_ns = 60,
                      .cs_hold_ns = 65,
                      .cs_high_ns = 40,
                      .data_setup_ns = 30,
                      .data_hold_ns = 30},
            .read = {.cycle_ns = 150,
                     .high_ns = 60,
                     .low_ns = 60,
                     .cs_setup_ns = 60,
                     .cs_hold_ns = 65,
                     .cs_high_ns = 40}},
    .busy_level = false,
    .reset_min_ns = 50000, /* UC8151D datasheet p. 6 */
    .vci_min_mv = 2300,
    .vci_max_mv = 3600,
    /* The GDEW0154T8's, but for the logic and the booster at work (UC8151c datasheet p. 34). */
    .currents = {ASSUMED_UA(2), ASSUMED_UA(35), STATED_UA(1000), ASSUMED_UA(8000)},
    .otp_bytes = OTP_BYTES,
    .otp_blank = UC_OTP_BLANK,
    .most_chips = 1,
    .manufacture = uc_manufacture,
    .power_up = uc_power_up,
    .halt = uc_halt,
    .assume_set_up = uc_assume_set_up,
    .restart = uc_restart,
    .visit_state = uc_visit_state,
    .state_is_valid = uc_state_is_valid,
};
