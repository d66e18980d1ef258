/*
 * UltraChip UC8151, also sold as IL0373, with 160 sources by 296 gates; and UC8176, or IL0398,
 * which is the same chip with 400 by 300.
 *
 * Sources: the GDEW0154T8 module datasheet, revision 2.0, and the UC8176's, A0.1. The first leaves
 * out 13h, 70h, E0h, E5h and the LUT layout, which are as in the IL0373 datasheet. The second
 * leaves out the LUTs, which drivers send as to the UC8151.
 */
#include "controllers/ultrachip/uc81xx/common.h"
#include "controllers/ultrachip/uc81xx/uc81xx.h"

#define OSCILLATOR_HZ 1625000 /* 7-3-1 */
#define LINE_CLOCKS 180
#define FRAME_LINES 316 /* whatever the resolution: measured on 152, 212 and 296 gates */
#define OTP_BYTES 4096
#define PAGE_BYTES 0x100

static const scale gate_volts = {"V", true, {{0, 3, 16000, -1000}}};
static const scale high_volts = {"V", true, {{0x00, 0x2b, 2400, 200}, {0x2c, 0x3f, 11000}}};
static const scale low_volts = {"V", true, {{0x00, 0x2b, -2400, -200}, {0x2c, 0x3f, -11000}}};
static const scale non_overlap = {"us", true, {{0, 15, 4 * 660, 4 * 660}}};
static const scale source_count = {.ranges = {{0, 20, 0, 8}}};
static const scale gate_count = {.ranges = {{0, 296, 0, 1}}};

static const field fields[] = {
    [UC_RES] = {"RES", PSR, 0, 7, 6, NAMES("96x230", "96x252", "128x296", "160x296")},
    [UC_VCOM_HV] = {"VCOM_HV", PWR, 1, 2, 2, NAMES("source levels", "gate levels")},
    [UC_VGHL_LV] = {"VGHL_LV", PWR, 1, 1, 0, &gate_volts},
    [UC_VDH] = {"VDH", PWR, 2, 5, 0, &high_volts},
    [UC_VDL] = {"VDL", PWR, 3, 5, 0, &low_volts},
    [UC_VDHR] = {"VDHR", PWR, 4, 5, 0, &high_volts},
    [UC_XON] = {"ST_XON", LUTC, UC_LUT_BYTES, 6, 0},
    [UC_VCOM_H] = {"ST_CHV", LUTC, UC_LUT_BYTES + 1, 6, 0},
    [UC_M] = {"M", PLL, 0, 5, 3, &uc_divider},
    [UC_N] = {"N", PLL, 0, 2, 0, &uc_divider},
    [UC_S2G] = {"S2G", TCON, 0, 7, 4, &non_overlap},
    [UC_G2S] = {"G2S", TCON, 0, 3, 0, &non_overlap},
    [UC_HRES] = {"HRES", TRES, 0, 7, 3, &source_count},
    [UC_VRES] = {"VRES", TRES, 1, 8, 0, &gate_count, .address = ADDRESS_BOUND},
    [UC_HRST] = {"HRST", PTL, 0, 7, 0},
    [UC_HRED] = {"HRED", PTL, 1, 7, 0},
    [UC_VRST] = {"VRST", PTL, 2, 8, 0, .address = ADDRESS_POSITION},
    [UC_VRED] = {"VRED", PTL, 4, 8, 0, .address = ADDRESS_BOUND},
    [UC_PT_SCAN] = {"PT_SCAN", PTL, 6, 0, 0, NAMES("window only", "all gates")},
};

static bool check_refresh(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    (void)s;
    if (reg_flag(c, UC_BWR) && reg_code(c, UC_DDX) > 1 && !uc_traits_of(c)->can_ignore_old)
        chip_report(c, RULE_NOT_MODELLED, NOTE, "clear bit 5 of CDI (50h)",
                    "DDX[1] means nothing here in black/white mode, but makes the later UC8151D "
                    "ignore the old plane");
    uc81xx_note_cascade(c);
    return true;
}

static const command commands[] = {
    {PWR, "PWR", "Power setting", .params = 5, .optional = 1,
     .reset = {0x03, 0x00, 0x26, 0x26, 0x03}},
    {LUTC, "LUTC", "LUT: VCOM", .params = UC_LUT_BYTES + 2,
     .optional = UC_LUT_BYTES + 2 - UC_GROUP_BYTES, .flags = CMD_TABLE,
     .describe = uc_describe_lut},
    {PLL, "PLL", "Frame rate", .params = 1, .reset = {0x3c}, .describe = uc_describe_pll},
    {TRES, "TRES", "Resolution", .params = 3},
    {REV, "REV", "Read LUT revision", .replies = 1, .flags = CMD_WHILE_BUSY, .reply = uc_reply_rev},
    {PTL, "PTL", "Partial window", .params = 7, .optional = 1, .reset = {0, 0x07, 0, 0, 0, 0, 1}},
    {ROTP, "ROTP", "Read OTP", .flags = CMD_ENDLESS, .reply = uc_reply_rotp},
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &uc81xx_commands};

/* UC8176 p. 29. */
#define SHARED_DEFAULTS                                                                            \
    {0x21, PSR, 0, 1}, {0x22, PFS, 0, 1}, {0x23, BTST, 0, 3}, {0x26, TSE, 0, 1},                   \
        {0x27, CDI, 0, 1}, {0x28, TCON, 0, 1}, {0x31, CCSET, 0, 1}, {0x32, PWS, 0, 1},             \
    {                                                                                              \
        0x33, TSSET, 0, 1                                                                          \
    }

/* Its p. 35, and the inside of a page as two modules' dumps have it. */
#define SHARED_OTP                                                                                 \
    .revision_at = 1, .factory_revision = {1}, .limits_at = 2, .ranges = 15,                       \
    .first_page = PAGE_BYTES,                                                                      \
    .page_bytes = PAGE_BYTES, .places = {{UC_M, 0, 3},     {UC_N, 0},    {UC_VCOM_HV, 1, 2},       \
                                         {UC_VGHL_LV, 1},  {UC_VDH, 2},  {UC_VDL, 3},              \
                                         {UC_VDHR, 4},     {UC_VDCS, 5}, {UC_XON, 0x30},           \
                                         {UC_VCOM_H, 0x31}},                                       \
    .lut_at = {{0x06, 0x32, 0x5c, 0x86, 0xb0}, {0x06, 0x32, 0x5c, 0x86, 0xb0}},                    \
    .defaults_key_at = 0x20

/*
 * Inferred: drivers send only 13h between fast updates, so NEW becomes OLD; and the measured
 * power-off times imply 100 Hz in OTP. UC8151D datasheet p. 32: a refresh from OTP loads the
 * registers.
 */
#define SHARED_TRAITS                                                                              \
    UC81XX_TRAITS, .frame = {LINE_CLOCKS * FRAME_LINES, OSCILLATOR_HZ}, .new_becomes_old = true,   \
                   .otp_loads_registers = true, .factory_pll = {0x3a, 0x3a},                       \
                   .check_refresh = check_refresh

/* The UC8151. Its datasheet has no layout for OTP, so it has the UC8176's. */

static const uc_default defaults[] = {SHARED_DEFAULTS, {0x2a, TRES, 0, 3}, {0}};
static const uc_otp_layout ultrachip_otp = {SHARED_OTP, .defaults = defaults};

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

static const uc_traits traits = {
    SHARED_TRAITS,
    .sizes = {{96, 230}, {96, 252}, {128, 296}, {160, 296}},
    .otp = &ultrachip_otp,
    .otp_in_use = otp_in_use,
};

const chip_class uc8151_class = {
    .name = "UC8151",
    UC81XX_CLASS,
    .sources = 160,
    .gates = 296,
    .commands = &command_table,
    .traits = &traits,
    .spi = UC81XX_SPI(0),
    /* The GDEW0154T8's, but for the logic and the booster at work (UC8151c datasheet p. 34). */
    .currents = {ASSUMED_UA(2), ASSUMED_UA(35), STATED_UA(1000), ASSUMED_UA(8000)},
    .otp_bytes = OTP_BYTES,
};

/* The UC8176. */

static const scale wide_source_count = {.ranges = {{0, 50, 0, 8}}};
static const scale wide_gate_count = {.ranges = {{0, 300, 0, 1}}};

static const field wide_fields[] = {
    [UC_RES] = {"RES", PSR, 0, 7, 6, NAMES("400x300", "320x300", "320x240", "200x300")},
    UC81XX_SIZE_FIELDS(8, &wide_source_count, &wide_gate_count),
    UC_WINDOW_FIELDS(8),
};

/* p. 33: reads are valid during a refresh. */
static const command wide_commands[] = {
    {PMES, "PMES", "Power on for measuring", .run = uc81xx_run_pmes},
    {DSP, "DSP", "Data stop", .replies = 1, .flags = CMD_WHILE_BUSY, .run = uc_run_dsp,
     .reply = uc_reply_dsp},
    {TSC, "TSC", "Read temperature", .replies = 2, .flags = CMD_WHILE_BUSY,
     UC_READING(uc_run_tsc, uc_reply_tsc)},
    {TSR, "TSR", "Read the external sensor", .replies = 2, .flags = CMD_WHILE_BUSY,
     UC_READING(uc_run_check, uc_reply_tsr)},
    {LPD, "LPD", "Read the low-supply flag", .replies = 1, .flags = CMD_WHILE_BUSY,
     UC_READING(uc_run_check, uc_reply_lpd)},
    {TRES, "TRES", "Resolution", .params = 4},
    {GSST, "GSST", "First source and gate", .params = 4},
    {PTL, "PTL", "Partial window", .params = 9, .optional = 1,
     .reset = {0, 0, 0, 0x07, 0, 0, 0, 0, 1}},
};

static const command_set wide_table = {wide_commands, COUNT_OF(wide_commands), wide_fields,
                                       COUNT_OF(wide_fields), &command_table};

static const uc_default wide_defaults[] = {
    SHARED_DEFAULTS, {0x29, TRES, 0, 4}, {0x2d, GSST, 0, 4}, {0}};
static const uc_otp_layout wide_otp = {SHARED_OTP, .defaults = wide_defaults};

static const uc_traits wide_traits = {
    SHARED_TRAITS,          .sizes = {{400, 300}, {320, 300}, {320, 240}, {200, 300}},
    .can_ignore_old = true, .instant = {TSW, TSR}, /* p. 33 */
    .otp = &wide_otp,
};

const chip_class uc8176_class = {
    .name = "UC8176",
    UC81XX_CLASS,
    .sources = 400,
    .gates = 300,
    .commands = &wide_table,
    .traits = &wide_traits,
    .ignored = {0x25}, /* the UC8179's border LUT */
    .spi = UC81XX_SPI(0),
    .currents = {STATED_UA(0.5), STATED_UA(26.2), STATED_UA(2700), STATED_UA(15200)}, /* p. 39 */
    .otp_bytes = OTP_BYTES,
};
