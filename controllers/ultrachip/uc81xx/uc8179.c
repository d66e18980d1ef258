/*
 * UltraChip UC8179, also sold as GD7965: 800 sources by 600 gates, two OTP banks of 3 KiB.
 *
 * Source: the UC8179 datasheet, C0.6, whose pages the comments cite.
 */
#include "controllers/ultrachip/uc81xx/common.h"
#include "controllers/ultrachip/uc81xx/uc81xx.h"

enum {
    DUSPI = 0x15,
    AUTO = 0x17,
    LUTBD = 0x25,
    LUTOPT = 0x2a,
    KWOPT = 0x2b,
    PBC = 0x44,
    EVS = 0x52,
    LVSEL = 0xe4,
    TSBDRY = 0xe7
};
enum { PHC2EN = UC81XX_FIELD_COUNT, PHC2_STRENGTH, PHC2_OFF, MM_EN, DUSPI_EN, TSBDRY_PHC2 };

#define SOURCES 800
#define GATES 600
#define BANK_BYTES 0xc00
#define REVISION_BYTES 6
#define CHIP_REVISION 0x0c

static const scale gate_volts = {"V", true, {{0, 3, 9000, 1000}, {4, 7, 17000, 1000}}};
static const scale vcom_dc = {"V", true, {{0x00, 0x4f, -100, -50}}};
static const scale rates = {
    "Hz", .ranges = {{0, 15}},
    (const int32_t[]){5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 130, 150, 200}};
static const scale non_overlap = {"us", true, {{0, 15, 4 * 667, 4 * 667}}};
static const scale source_count = {.ranges = {{0, SOURCES / BYTE_BITS, 0, 8}}};
static const scale gate_count = {.ranges = {{0, GATES, 0, 1}}};

static const field fields[] = {
    [UC_BD_EN] = {"BD_EN", PWR, 0, 4, 4},
    [UC_VSR_EN] = {"VSR_EN", PWR, 0, 2, 2, NAMES("external", "internal")},
    [UC_VCOM_SLEW] = {"VCOM_SLEW", PWR, 1, 4, 4},
    [UC_VGHL_LV] = {"VG_LVL", PWR, 1, 2, 0, &gate_volts},
    [UC_VDH] = {"VDH", PWR, 2, 5, 0, &uc_15v_high},
    [UC_VDL] = {"VDL", PWR, 3, 5, 0, &uc_15v_low},
    [UC_VDHR] = {"VDHR", PWR, 4, 5, 0, &uc_15v_high},
    [UC_AUTO_CODE] = {"CODE", AUTO, 0, 7, 0, &uc_auto_code},
    [UC_XON_HIGH] = {"XON[9:8]", LUTOPT, 0, 7, 6},
    [UC_XON] = {"XON[7:0]", LUTOPT, 1, 7, 0},
    [UC_ATRED] = {"ATRED", KWOPT, 0, 1, 1},
    [UC_NORED] = {"NORED", KWOPT, 0, 0, 0},
    [UC_KWE_HIGH] = {"KWE[9:8]", KWOPT, 1, 7, 6},
    [UC_KWE] = {"KWE[7:0]", KWOPT, 2, 7, 0},
    [UC_M] = {"FRS", PLL, 0, 3, 0, &rates},
    [UC_PSTA] = {"PSTA", PBC, 0, 0, 0, NAMES("broken", "whole")},
    [UC_BDZ] = {"BDZ", CDI, 0, 7, 7},
    [UC_VBD] = {"BDV", CDI, 0, 5, 4},
    [UC_N2OCP] = {"N2OCP", CDI, 0, 3, 3},
    [UC_DDX] = {"DDX", CDI, 0, 1, 0},
    [UC_CDI] = {"CDI", CDI, 1, 3, 0, &uc_interval},
    [UC_VCEND] = {"VCEND", EVS, 0, 3, 3, NAMES("VCOM_DC", "floating")},
    [UC_BDEND] = {"BDEND", EVS, 0, 1, 0, NAMES("0 V", "0 V", "VCOM_DC", "floating")},
    [UC_S2G] = {"S2G", TCON, 0, 7, 4, &non_overlap},
    [UC_G2S] = {"G2S", TCON, 0, 3, 0, &non_overlap},
    UC81XX_SIZE_FIELDS(9, &source_count, &gate_count),
    [UC_VV] = {"VV", VV, 0, 6, 0, &vcom_dc},
    [UC_VDCS] = {"VDCS", VDCS, 0, 6, 0, &vcom_dc},
    UC_WINDOW_FIELDS(9),
    [UC_LVD_SEL] = {"LVD_SEL", LVSEL, 0, 1, 0, &uc_low_supply},
    [PHC2EN] = {"PHC2EN", BTST, 3, 7, 7},
    [PHC2_STRENGTH] = {"PHC2_STRENGTH", BTST, 3, 5, 3, &uc_strength},
    [PHC2_OFF] = {"PHC2_OFF", BTST, 3, 2, 0, &uc81xx_off_time},
    [MM_EN] = {"MM_EN", DUSPI, 0, 5, 5},
    [DUSPI_EN] = {"DUSPI_EN", DUSPI, 0, 4, 4},
    [TSBDRY_PHC2] = {"TSBDRY_PHC2", TSBDRY, 0, 7, 0, &uc_celsius},
};

static uint8_t lut_groups(const uc *u, uint8_t lut)
{
    return reg_flag(&u->epd.chip, UC_BWR) || lut == LUTWW ? UC_GROUPS : UC_LONG_GROUPS;
}

/* p. 22: the border's level 00 is VCOM, and with BD_EN the two others count from VCOM. */
static wave_lut decode_border(const chip *c, const uc_settings *s, uint8_t code)
{
    uc_settings own = *s;
    size_t lut = (size_t)(code == LUTBD ? LUTWW : code) - LUTC;
    if (code == LUTBD)
        own.luts[lut] = s->border_lut != NULL ? s->border_lut : c->reg[LUTBD];
    if (reg_flag(c, UC_BD_EN)) {
        own.vdh_mv = -s->vdl_mv;
        own.vdl_mv = -s->vdh_mv;
    }
    wave_lut decoded = uc_decode_lut(c, &own, lut);
    for (size_t i = 0; i < WAVE_GROUPS; i++)
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            if (decoded.groups[i].mv[phase] == 0)
                decoded.groups[i].mv[phase] = WAVE_FLOATING;
    return decoded;
}

static void build_border(const chip *c, const uc_settings *s, waveform *wave)
{
    /* By DDX[0] and BDV, in both modes: p. 27. */
    static const uint8_t luts[2][4] = {{LUTBD, LUTBW, LUTWB, LUTBB}, {LUTBB, LUTWB, LUTBW, LUTBD}};
    if (reg_flag(c, UC_BDZ))
        return;
    wave->rows[ROW_BORDER] =
        decode_border(c, s, luts[reg_code(c, UC_DDX) & 1][reg_code(c, UC_VBD)]);
    wave->driven_rows |= BIT(ROW_BORDER);
}

static void describe_border(const chip *c, text *out)
{
    uc_settings s = uc_register_settings(uc_of_const(c));
    wave_lut lut = decode_border(c, &s, LUTBD);
    epd_describe_lut(&lut, out);
}

static bool has_red(const uc *u)
{
    uint8_t not_red = reg_code(&u->epd.chip, UC_DDX) > 1 ? UINT8_MAX : 0;
    area a = u->refresh_area;
    for (size_t i = 0; i < area_bytes(a); i++)
        if (u->epd.planes[1].bytes[a.line + i / a.columns][a.column + i % a.columns] != not_red)
            return true;
    return false;
}

/* p. 23. Assumed: the "KW LUT" is the groups that KWE picks, played as if nothing were red. */
static void apply_kw_option(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    s->ignores_red =
        !reg_flag(c, UC_BWR) && (reg_flag(c, UC_NORED) || (reg_flag(c, UC_ATRED) && !has_red(u)));
    if (!s->ignores_red)
        return;
    s->skipped = ~s->kwe;
    chip_report(
        c, RULE_NOT_MODELLED, NOTE, "check the result on a real module",
        "the datasheet says little of KWOPT (2Bh); here only the groups in KWE play, and no "
        "pixel is red");
}

static bool uses_vdhr(const chip *c, const uc_settings *s)
{
    for (size_t lut = reg_flag(c, UC_BWR) ? 1 : 2; lut < UC_LUTS; lut++) {
        wave_lut levels = uc_decode_lut(
            c, &(uc_settings){.luts[1] = s->luts[lut], .groups[1] = s->groups[lut], .vdhr_mv = 1},
            1);
        if (wave_lut_drives(&levels))
            return true;
    }
    return false;
}

static bool check_refresh(uc *u, uc_settings *s)
{
    chip *c = &u->epd.chip;
    if (!reg_flag(c, UC_VSR_EN) && uses_vdhr(c, s)) {
        chip_report(
            c, RULE_REFRESH_WITHOUT_POWER, WARNING, "set VSR_EN, bit 2 of PWR (01h)",
            "PWR (01h) selects an external supply for VDHR, which the module does not have, "
            "so level 11 of the LUTs gives 0 V");
        s->vdhr_mv = 0;
    }
    apply_kw_option(u, s);
    uc_check_unplayed_groups(c, s);
    uc81xx_note_cascade(c);
    return true;
}

/* p. 43 draws an untimed load before the frames. Assumed: the copy comes after them. */
static void enqueue_refresh(chip *c)
{
    chip_enqueue(c, LOAD);
    chip_enqueue(c, UC_REFRESH);
    chip_enqueue(c, COPY);
}

static void close_duspi(chip *c)
{
    if (reg_flag(c, DUSPI_EN))
        chip_report(
            c, RULE_NOT_MODELLED, WARNING, "send DUSPI (15h) with 00h, unless SDA1 is wired",
            "DUSPI (15h) makes a real chip take two bits a clock, on SDA and SDA1; here bytes "
            "still come on SDA alone");
}

/* p. 19: seven groups are a whole LUT in black-and-white mode. */
static bool is_whole_lut(chip *c)
{
    const transaction *t = &c->current;
    return t->status == STATUS_TAKEN && t->cause.code >= LUTC && t->cause.code <= LUTBB &&
           t->count == (uint64_t)UC_LUT_BYTES && reg_flag(c, UC_BWR);
}

static uint8_t reply_rev(const chip *c, uint64_t index)
{
    return index < REVISION_BYTES ? uc_reply_rev(c, index) : CHIP_REVISION;
}

/* p. 37: no dummy byte comes first. */
static uint8_t reply_rotp(const chip *c, uint64_t index)
{
    return uc_reply_rotp(c, index + 1);
}

static const command commands[] = {
    {PWR, "PWR", "Power setting", .params = 5, .optional = 1,
     .reset = {0x07, 0x17, 0x3a, 0x3a, 0x03}},
    {PMES, "PMES", "Power on for measuring", .run = uc81xx_run_pmes},
    {BTST, "BTST", "Booster soft start", .params = 4, .optional = 1,
     .reset = {0x17, 0x17, 0x17, 0x17}},
    {DUSPI, "DUSPI", "Dual SPI", .params = 1, .close = close_duspi},
    {AUTO, "AUTO", "Power on, refresh, power off", .params = 1, .flags = CMD_PICTURE,
     .run = uc_run_auto, .draws = uc_would_draw_more},
    UC_LUT_ROW(LUTC, "LUT: VCOM", UC_LONG_GROUPS),
    UC_LUT_ROW(LUTBW, "LUT: black to white, or red", UC_LONG_GROUPS),
    UC_LUT_ROW(LUTWB, "LUT: white to black, or white", UC_LONG_GROUPS),
    UC_LUT_ROW(LUTBB, "LUT: black to black, or black", UC_LONG_GROUPS),
    {LUTBD, "LUTBD", "LUT: border", .params = UC_LUT_BYTES,
     .optional = UC_LUT_BYTES - UC_GROUP_BYTES, .flags = CMD_TABLE, .describe = describe_border},
    {LUTOPT, "LUTOPT", "Groups with all gates on", .params = 2},
    {KWOPT, "KWOPT", "Black-and-white groups in red mode", .params = 3},
    {PLL, "PLL", "Frame rate", .params = 1, .reset = {0x06}},
    {PBC, "PBC", "Check for broken glass", .replies = 1, UC_READING(uc_run_check, uc_reply_pbc)},
    {CDI, "CDI", "Border, data polarity and interval", .params = 2, .optional = 1,
     .reset = {0x31, 0x07}},
    {EVS, "EVS", "Levels after the waveform", .params = 1, .reset = {0x02}},
    {TRES, "TRES", "Resolution", .params = 4, .reset = {0x03, 0x20, 0x02, 0x58}},
    {GSST, "GSST", "First source and gate", .params = 4},
    {REV, "REV", "Read product, LUT and chip revision", .replies = REVISION_BYTES + 1,
     .flags = CMD_WHILE_BUSY, .reply = reply_rev},
    {PTL, "PTL", "Partial window", .params = 9, .optional = 1,
     .reset = {0, 0, 0x03, 0x1f, 0, 0, 0x02, 0x57, 1}},
    {PGM, "PGM", "Enter program mode", .run = uc_run_pgm},
    {ROTP, "ROTP", "Read OTP", .flags = CMD_ENDLESS, .reply = reply_rotp},
    {LVSEL, "LVSEL", "Low-supply level", .params = 1, .reset = {0x03}},
    {TSBDRY, "TSBDRY", "Temperature for the booster's phase C2", .params = 1},
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &uc81xx_commands};

/* p. 50 */
static const uc_default defaults[] = {
    {0x0d, PSR, 0, 1},
    {0x0e, BTST, 0, 4},
    {0x12, KWOPT, 0, 1},
    {0x13, CDI, 0, 2},
    {0x15, TCON, 0, 1},
    {0x16, .count = 1, .field = UC_HRES},
    {0x17, TRES, 2, 2},
    {0x19, .count = 1, .field = UC_HST},
    {0x1a, GSST, 2, 2},
    {0x1c, PWS, 0, 1},
    {0x1d, LVSEL, 0, 1},
    {0x1e, TSBDRY, 0, 1},
    {0},
};

/* p. 47 and 51 */
static const uc_otp_layout otp_layout = {
    .revision_at = 0xbdd,
    .factory_revision = {0, 0, 1}, /* as a real chip has */
    .limits_at = 1,
    .ranges = 12,
    .first_page = 0x49,
    .page_bytes = 247,
    .places = {{UC_M, 0, 4},
               {UC_VCEND, 0, 3},
               {UC_VGHL_LV, 0},
               {UC_BDEND, 1, 6},
               {UC_VDH, 1},
               {UC_XON_HIGH, 2, 6},
               {UC_VDL, 2},
               {UC_KWE_HIGH, 3, 6},
               {UC_VDHR, 3},
               {UC_XON, 4},
               {UC_VDCS, 5},
               {UC_KWE, 6}},
    .lut_at = {{7, 0, 67, 127, 187}, {6, 48, 90, 132, 174}},
    .border_lut_at = 0x1f,
    .defaults_key_at = 0x0c,
    .defaults = defaults,
};

/* p. 48: the first bank that has the check code. */
static size_t otp_bank(const uc *u)
{
    const uint8_t *cells = u->epd.otp.cells;
    return cells[0] != UC_CHECK_CODE && cells[BANK_BYTES] == UC_CHECK_CODE ? BANK_BYTES : 0;
}

static const uc_traits traits = {
    UC81XX_TRAITS,
    .sizes = {{SOURCES, GATES}},
    .frame = {1, 1},
    .can_ignore_old = true,
    .instant = {TSW, TSR, PBC}, /* p. 46 */
    /* 80 Hz, as a red module's power-off time implies, and the 50 Hz that was read from a real
       chip. */
    .factory_pll = {0x09, 0x06},
    .otp = &otp_layout,
    .otp_bank = otp_bank,
    .groups = lut_groups,
    .enqueue_refresh = enqueue_refresh,
    .build_border = build_border,
    .check_refresh = check_refresh,
};

const chip_class uc8179_class = {
    .name = "UC8179",
    UC81XX_CLASS,
    .sources = SOURCES,
    .gates = GATES,
    .commands = &command_table,
    .traits = &traits,
    .judge = is_whole_lut,
    .spi = UC81XX_SPI(30),
    .currents = {STATED_UA(0.5), STATED_UA(26.2), STATED_UA(4200), STATED_UA(20200)}, /* p. 57 */
    .otp_bytes = (size_t)2 * BANK_BYTES,
};
