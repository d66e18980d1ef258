/* Sitronix ST7789: 240 by 320, with a steady VCOM. Source: the ST7789VW's datasheet. */
#include "controllers/dcs/st7789/st7789.h"

#include "controllers/dcs/dcs.h"

/* clang-format off */
enum {
    RDABCSDR = 0x68,
    RAMCTRL = 0xb0, RGBCTRL, PORCTRL, FRCTRL1, PARCTRL = 0xb5, GCTRL = 0xb7, GTADJ,
    DGMEN = 0xba, VCOMS, POWSAVE, DLPOFFSAVE,
    LCMCTRL = 0xc0, IDSET, VDVVRHEN, VRHS, VDVS, VCMOFSET, FRCTRL2, CABCCTRL, REGSEL1,
    REGSEL2 = 0xca, PWMFRSEL = 0xcc, PWCTRL1 = 0xd0, VAPVANEN = 0xd2, CMD2EN = 0xdf,
    PVGAMCTRL, NVGAMCTRL, DGMLUTR, DGMLUTB, GATECTRL, SPI2EN = 0xe7, PWCTRL2, EQCTRL,
    PROMCTRL = 0xec, PROMEN = 0xfa, NVMSET = 0xfc, PROMACT = 0xfe,
};

enum { NORMAL, IDLE, PARTIAL, MODES };
enum { J0 = GAMMA_TAPS, J1 };

enum {
    F_FIXED = DCS_FIELD_COUNT, F_BP, F_FP = F_BP + MODES, F_PSEN = F_FP + MODES, F_FRSEN, F_DIV,
    F_NL_MODE, F_RTN = F_NL_MODE + MODES, F_VGHS = F_RTN + MODES, F_VGLS, F_DGMEN, F_VCOMS,
    F_XMY, F_XBGR, F_XINV, F_XMX, F_XMH, F_XMV, F_XGS, F_CMDEN, F_CMDEN_FIXED, F_VRHS, F_VDVS,
    F_VCMOFS, F_AVDD_FIXED, F_AVDD, F_AVCL, F_VDS, F_GS, F_SPI2EN, F_CECTRL, F_CE,
};
/* clang-format on */

#define OSCILLATOR_HZ 10000000 /* v285 */
#define MODE_PORCH_LINES 4     /* for each step of the porches of idle and partial mode (v265) */
#define DIGITAL_STEP 4

static const scale porch = {"lines", .ranges = {{1, 127, 1, 1}}};
static const scale mode_porch = {"lines", .ranges = {{1, 15, MODE_PORCH_LINES, MODE_PORCH_LINES}}};
static const scale divider = {.ranges = {{0, 3}}, (const int32_t[]){1, 2, 4, 8}};
static const scale clocks = {"clocks", .ranges = {{0, 31, 250, 16}}};
static const scale scan_mode = {.ranges = {{0, 1, 0, 2}}}; /* as the ILI9341's PTG */
static const scale interval = {"frames", .ranges = {{0, 15, 1, 2}}};
static const scale line_count = {"lines", .ranges = {{0x00, 0x27, 8, 8}}};
static const scale first_line = {.ranges = {{0x00, 0x27, 0, 8}}};
static const scale vgh = {
    "V", true, {{0, 7}}, (const int32_t[]){12200, 12540, 12890, 13260, 13650, 14060, 14500, 14970}};
static const scale vgl = {
    "V",
    true,
    {{0, 7}},
    (const int32_t[]){-7160, -7670, -8230, -8870, -9600, -10430, -11380, -12500}};
static const scale vcom = {"V", true, {{0x00, 0x3f, 100, 25}}};
static const scale vrh = {"V", true, {{0x00, 0x27, 3550, 50}}};
static const scale offset = {"V", true, {{0x00, 0x3f, -800, 25}}};
static const scale avdd = {"V", true, {{0, 2, 6400, 200}}};
static const scale avcl = {"V", true, {{0, 3, -4400, -200}}};

/* In the order of the taps, and then the two that shape the lines between them. */
#define TRIMS(first, code, p)                                                                      \
    [first] = {"V0" p, code, 0, 3, 0}, {"V1" p, code, 1, 5, 0}, {"V2" p, code, 2, 5, 0},           \
    {"V4" p, code, 3, 4, 0}, {"V6" p, code, 4, 4, 0}, {"V13" p, code, 5, 3, 0},                    \
    {"V20" p, code, 6, 6, 0}, {"V27" p, code, 7, 2, 0}, {"V36" p, code, 7, 6, 4},                  \
    {"V43" p, code, 8, 6, 0}, {"V50" p, code, 9, 3, 0}, {"V57" p, code, 10, 4, 0},                 \
    {"V59" p, code, 11, 4, 0}, {"V61" p, code, 12, 5, 0}, {"V62" p, code, 13, 5, 0},               \
    {"V63" p, code, 0, 7, 4}, {"J0" p, code, 5, 5, 4},                                             \
    {                                                                                              \
        "J1" p, code, 9, 5, 4                                                                      \
    }

#define RATE(mode, letter, code, byte)                                                             \
    [F_NL_MODE + (mode)] = {"NL" letter, code, byte, 7, 5},                                        \
                 [F_RTN + (mode)] = {"RTN" letter, code, byte, 4, 0, &clocks}

static const field fields[] = {
    [F_DBI] = {"DBI", COLMOD, 0, 2, 0,
               NAMES([FORMAT_12] = "12 bits", [FORMAT_16] = "16 bits", "18 bits", "24 bits")},
    [F_EPF] = {"EPF", RAMCTRL, 1, 5, 4},
    [F_MDT] = {"MDT", RAMCTRL, 1, 1, 0},
    [F_ENDIAN] = {"ENDIAN", RAMCTRL, 1, 3, 3, NAMES("big", "little")},
    [F_DM] = {"DM", RAMCTRL, 0, 1, 0, NAMES("MCU", "RGB", "VSYNC")},
    [F_RM] = {"RM", RAMCTRL, 0, 4, 4},
    [F_RIM] = {"RIM", RAMCTRL, 1, 2, 2},
    [F_SPIRD] = {"SPIRD", SPI2EN, 0, 0, 0},
    [F_PTG] = {"PTGISC", PARCTRL, 0, 4, 4, &scan_mode},
    [F_PT] = {"NDL", PARCTRL, 0, 7, 7, NAMES("V63", "V0")},
    [F_ISC] = {"ISC", PARCTRL, 0, 3, 0, &interval},
    [F_NL] = {"NL", GATECTRL, 0, 5, 0, &line_count},
    [F_SCN] = {"SCN", GATECTRL, 1, 5, 0, &first_line},
    [F_TMG] = {"TMG", GATECTRL, 2, 4, 4},
    [F_SM] = {"SM", GATECTRL, 2, 2, 2},
    TRIMS(F_GAMMA, PVGAMCTRL, "P"),
    TRIMS(F_GAMMA + GAMMA_FIELDS, NVGAMCTRL, "N"),
    [F_FIXED] = {"", RAMCTRL, 1, 7, 6},
    [F_BP + NORMAL] = {"BPA", PORCTRL, 0, 6, 0, &porch},
    [F_BP + IDLE] = {"BPB", PORCTRL, 3, 7, 4, &mode_porch},
    [F_BP + PARTIAL] = {"BPC", PORCTRL, 4, 7, 4, &mode_porch},
    [F_FP + NORMAL] = {"FPA", PORCTRL, 1, 6, 0, &porch},
    [F_FP + IDLE] = {"FPB", PORCTRL, 3, 3, 0, &mode_porch},
    [F_FP + PARTIAL] = {"FPC", PORCTRL, 4, 3, 0, &mode_porch},
    [F_PSEN] = {"PSEN", PORCTRL, 2, 0, 0},
    [F_FRSEN] = {"FRSEN", FRCTRL1, 0, 4, 4},
    [F_DIV] = {"DIV", FRCTRL1, 0, 1, 0, &divider},
    RATE(NORMAL, "A", FRCTRL2, 0),
    RATE(IDLE, "B", FRCTRL1, 1),
    RATE(PARTIAL, "C", FRCTRL1, 2),
    [F_VGHS] = {"VGHS", GCTRL, 0, 6, 4, &vgh},
    [F_VGLS] = {"VGLS", GCTRL, 0, 2, 0, &vgl},
    [F_DGMEN] = {"DGMEN", DGMEN, 0, 2, 2},
    [F_VCOMS] = {"VCOMS", VCOMS, 0, 5, 0, &vcom},
    [F_XMY] = {"XMY", LCMCTRL, 0, 6, 6},
    [F_XBGR] = {"XBGR", LCMCTRL, 0, 5, 5},
    [F_XINV] = {"XINV", LCMCTRL, 0, 4, 4},
    [F_XMX] = {"XMX", LCMCTRL, 0, 3, 3},
    [F_XMH] = {"XMH", LCMCTRL, 0, 2, 2},
    [F_XMV] = {"XMV", LCMCTRL, 0, 1, 1},
    [F_XGS] = {"XGS", LCMCTRL, 0, 0, 0},
    [F_CMDEN] = {"CMDEN", VDVVRHEN, 0, 0, 0},
    [F_CMDEN_FIXED] = {"", VDVVRHEN, 1, 7, 0},
    [F_VRHS] = {"VRHS", VRHS, 0, 5, 0, &vrh},
    [F_VDVS] = {"VDVS", VDVS, 0, 5, 0, &offset},
    [F_VCMOFS] = {"VCMOFS", VCMOFSET, 0, 5, 0, &offset},
    [F_AVDD_FIXED] = {"", PWCTRL1, 0, 7, 0},
    [F_AVDD] = {"AVDD", PWCTRL1, 1, 7, 6, &avdd},
    [F_AVCL] = {"AVCL", PWCTRL1, 1, 5, 4, &avcl},
    [F_VDS] = {"VDS", PWCTRL1, 1, 1, 0},
    [F_GS] = {"GS", GATECTRL, 2, 0, 0},
    [F_SPI2EN] = {"SPI2EN", SPI2EN, 0, 4, 4},
    [F_CECTRL] = {"CECTRL", WRCABC, 0, 7, 7},
    [F_CE] = {"CE", WRCABC, 0, 5, 4},
};

static dcs_frame frame(const chip *c)
{
    const dcs_modes *m = &dcs_of_const(c)->shown;
    size_t mode = m->idle ? IDLE : PARTIAL * (size_t)m->partial;
    size_t rate = reg_flag(c, F_FRSEN) ? mode : NORMAL;
    size_t porches = reg_flag(c, F_PSEN) ? mode : NORMAL;
    return (dcs_frame){
        {(uint32_t)(reg_value(c, F_RTN + rate) * reg_value(c, F_DIV)), OSCILLATOR_HZ},
        (uint16_t)reg_value(c, F_BP + porches),
        (uint16_t)reg_value(c, F_FP + porches),
        !reg_flag(c, F_NL_MODE + rate)};
}

/* v142 to v144 */
static const gamma_tap taps[GAMMA_TAPS] = {
    {0, 129, 129},        {1, 128, 129},       {2, 128, 129},        {4, 57, 60, 2, 20},
    {6, 47, 60, 2, 20},   {13, 21, 60, 2, 20}, {20, 128, 129},       {27, 20, 25, 20, 43},
    {36, 11, 25, 20, 43}, {43, 128, 129},      {50, 54, 60, 43, 61}, {57, 44, 60, 43, 61},
    {59, 34, 60, 43, 61}, {61, 64, 129},       {62, 64, 129},        {63, 23, 129},
};

/* v141: these lie so many percent of the way from the lower tap to the upper, by J0 or J1. */
static const struct {
    uint8_t level, upper, lower;
    uint8_t percent[4];
} bends[] = {
    {3, 2, 4, {50, 56, 50, 60}},    {5, 4, 6, {50, 44, 50, 42}},    {7, 6, 13, {86, 71, 80, 66}},
    {8, 6, 13, {71, 57, 63, 49}},   {9, 6, 13, {57, 40, 49, 34}},   {10, 6, 13, {43, 29, 34, 23}},
    {11, 6, 13, {29, 17, 20, 14}},  {12, 6, 13, {14, 6, 9, 6}},     {51, 50, 57, {86, 86, 86, 89}},
    {52, 50, 57, {71, 71, 77, 80}}, {53, 50, 57, {57, 60, 63, 69}}, {54, 50, 57, {43, 46, 46, 51}},
    {55, 50, 57, {29, 34, 31, 37}}, {56, 50, 57, {14, 17, 14, 20}}, {58, 57, 59, {50, 56, 47, 47}},
    {60, 59, 61, {50, 50, 50, 53}},
};

static void fill_polarity(const chip *c, size_t polarity, double shares[LC_GREYS])
{
    uint32_t trims[GAMMA_FIELDS];
    for (size_t i = 0; i < GAMMA_FIELDS; i++)
        trims[i] = reg_code(c, F_GAMMA + polarity * GAMMA_FIELDS + i);
    dcs_fill_ladder(taps, trims, shares);
    for (size_t i = 0; i < COUNT_OF(bends); i++) {
        double lower = shares[bends[i].lower];
        uint8_t percent = bends[i].percent[trims[bends[i].level < LC_GREYS / 2 ? J0 : J1]];
        shares[bends[i].level] = lower + (shares[bends[i].upper] - lower) * percent / 100;
    }
}

/* v278. Assumed: NVM holds the reset value. */
static int32_t commanded_mv(const chip *c, size_t id)
{
    const field *f = chip_field(c, id);
    return reg_flag(c, F_CMDEN) ? reg_value(c, id)
                                : field_value(f, field_code(f, c->by_code[f->command]->reset));
}

static void ladder(const chip *c, tft_supplies *v, double mv[LC_GREYS])
{
    int32_t vcom_mv = reg_value(c, F_VCOMS) + reg_value(c, F_VCMOFS);
    int32_t vdv_mv = commanded_mv(c, F_VDVS);
    double positive[LC_GREYS];
    double negative[LC_GREYS];
    *v = (tft_supplies){c->board->vci_mv,
                        reg_value(c, F_AVDD),
                        reg_value(c, F_VGHS),
                        reg_value(c, F_VGLS),
                        commanded_mv(c, F_VRHS),
                        vcom_mv,
                        vcom_mv};
    fill_polarity(c, LC_POSITIVE, positive);
    fill_polarity(c, LC_NEGATIVE, negative);
    for (size_t level = 0; level < LC_GREYS; level++)
        mv[level] = vdv_mv + v->vreg1out_mv * (positive[level] + negative[level]) / 2;
}

/* v276. Modules are upright and right with the reset value, which has XBGR and XMX set. */
static dcs_flips flips(const chip *c)
{
    return (dcs_flips){reg_flag(c, F_XMY),  !reg_flag(c, F_XMX),
                       reg_flag(c, F_XMV),  !reg_flag(c, F_XBGR),
                       reg_flag(c, F_XINV), .gates = reg_flag(c, F_GS) != reg_flag(c, F_XGS)};
}

static unsigned digital_gamma(const chip *c, size_t colour, unsigned code)
{
    bool is_mapped = colour != 1 && reg_flag(c, F_DGMEN);
    return is_mapped ? c->reg[colour == 0 ? DGMLUTR : DGMLUTB][code] : DIGITAL_STEP * code;
}

static void registers_reset(chip *c)
{
    for (size_t code = 0; code < LC_GREYS; code++)
        c->reg[DGMLUTR][code] = c->reg[DGMLUTB][code] = (uint8_t)(DIGITAL_STEP * code);
}

static uint8_t id(const chip *c, size_t index)
{
    return c->reg[IDSET][index];
}

static uint8_t reply_self_test(const chip *c, uint64_t index)
{
    (void)index;
    return dcs_of_const(c)->self_test;
}

static void close_spi2en(chip *c)
{
    if (reg_flag(c, F_SPI2EN))
        chip_report(
            c, RULE_NOT_MODELLED, WARNING,
            "clear bit 4 of SPI2EN (E7h), unless a second data line is wired",
            "SPI2EN (E7h) makes a real chip take pixels on two lines; here they still come on one");
}

#define RESET_GAMMA                                                                                \
    {                                                                                              \
        0x70, 0x2c, 0x2e, 0x15, 0x10, 0x09, 0x48, 0x33, 0x53, 0x0b, 0x19, 0x18, 0x20, 0x25         \
    }

static const command commands[] = {
    ROW(RDABCSDR, "Read the backlight's self-test", .replies = 1, .reply = reply_self_test),
    ROW(RAMCTRL, "Interface", BYTES(2), .reset = {0x00, 0xf0}, SHOWN),
    ROW(RGBCTRL, "Signals of the RGB interface", BYTES(3), .reset = {0x40, 0x02, 0x14}),
    ROW(PORCTRL, "Porches", BYTES(5), .reset = {0x0c, 0x0c, 0x00, 0x33, 0x33}, SHOWN,
        .describe = dcs_describe_frame),
    ROW(FRCTRL1, "Frame rate: idle and partial mode", BYTES(3), .reset = {0x00, 0x0f, 0x0f}, SHOWN),
    ROW(PARCTRL, "Outside the partial area", .params = 1, SHOWN),
    ROW(GCTRL, "Gate voltages", .params = 1, .reset = {0x35}, SHOWN),
    ROW(GTADJ, "Gate timing", BYTES(4), .reset = {0x2a, 0x2b, 0x22, 0x75}),
    ROW(DGMEN, "Digital gamma on", .params = 1, SHOWN),
    ROW(VCOMS, "VCOM level", .params = 1, .reset = {0x20}, SHOWN),
    ROW(POWSAVE, "Power saving", .params = 1, .reset = {0xff}),
    ROW(DLPOFFSAVE, "Power saving with the display off", .params = 1, .reset = {0xff}),
    ROW(LCMCTRL, "Flips for the module", .params = 1, .reset = {0x2c}, SHOWN),
    ROW(IDSET, "The three IDs", BYTES(3), .reset = {0x85, 0x85, 0x52}),
    ROW(VDVVRHEN, "Take VRHS and VDVS from their commands", BYTES(2), .reset = {0x01, 0xff}, SHOWN),
    ROW(VRHS, "Span of the ladders", .params = 1, .reset = {0x0b}, SHOWN),
    ROW(VDVS, "Foot of the ladders", .params = 1, .reset = {0x20}, SHOWN),
    ROW(VCMOFSET, "VCOM offset", .params = 1, .reset = {0x20}, SHOWN),
    ROW(FRCTRL2, "Frame rate: normal mode", .params = 1, .reset = {0x0f}, SHOWN,
        .describe = dcs_describe_frame),
    ROW(CABCCTRL, "Backlight: pins", .params = 1, LEFT_OUT),
    ROW(REGSEL1, "For testing", .params = 1, .reset = {0x08}, LEFT_OUT),
    ROW(REGSEL2, "For testing", .params = 1, .reset = {0x0f}, LEFT_OUT),
    ROW(PWMFRSEL, "Backlight: PWM rate", .params = 1, .reset = {0x02}, LEFT_OUT),
    ROW(PWCTRL1, "Supplies of the sources", BYTES(2), .reset = {0xa4, 0xa1}, SHOWN),
    ROW(VAPVANEN, "Put VAP and VAN on their pins", .params = 1),
    ROW(CMD2EN, "Allow these commands with EXTC low", BYTES(4), .reset = {0x5a, 0x69, 0x02}),
    ROW(PVGAMCTRL, "Gamma: positive", BYTES(14), SHOWN, .reset = RESET_GAMMA),
    ROW(NVGAMCTRL, "Gamma: negative", BYTES(14), SHOWN, .reset = RESET_GAMMA),
    ROW(DGMLUTR, "Digital gamma: red", BYTES(LC_GREYS), SHOWN),
    ROW(DGMLUTB, "Digital gamma: blue", BYTES(LC_GREYS), SHOWN),
    ROW(GATECTRL, "Scan", BYTES(3), .reset = {0x27, 0x00, 0x10}, SHOWN),
    ROW(SPI2EN, "Second data line, and reads of these registers on SPI", .params = 1,
        .close = close_spi2en),
    ROW(PWCTRL2, "Booster clocks", .params = 1, .reset = {0x93}),
    ROW(EQCTRL, "Equalising times", BYTES(3), .reset = {0x11, 0x11, 0x08}),
    ROW(PROMCTRL, "NVM: program mode", .params = 1, LEFT_OUT),
    ROW(PROMEN, "NVM: allow programming", BYTES(4), LEFT_OUT),
    ROW(NVMSET, "NVM: address and value", BYTES(2), LEFT_OUT),
    ROW(PROMACT, "NVM: program", BYTES(2), LEFT_OUT),
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &dcs_later_commands};

static const dcs_traits traits = {
    .low_bits = {LOW_ZERO, LOW_ONE, LOW_FROM_TOP, LOW_FROM_GREEN},
    .swaps_bytes_on_spi = true, /* inferred from drivers */
    .ram_dummy_bits = 8,        /* drivers disagree: 8 or 16 */
    .colmod_mask = 0x77,
    .image_mode_mask = 0xa7,
    .settle_ms = 5,
    .frame = frame,
    .ladder = ladder,
    .id = id,
    .flips = flips,
    .registers_reset = registers_reset,
    .digital_gamma = digital_gamma,
};

const chip_class st7789_class = {
    .name = "ST7789",
    DCS_CLASS,
    .sources = 240,
    .gates = 320,
    .commands = &command_table,
    .traits = &traits,
    .ignored = {0xb6, 0xd6}, /* the ILI9341's scan, and one of a later ST7789 */
    /* v44 */
    .spi = {.write = {.cycle_ns = 16,
                      .high_ns = 7,
                      .low_ns = 7,
                      .cs_setup_ns = 15,
                      .cs_hold_ns = 15,
                      .cs_high_ns = 40,
                      .data_setup_ns = 7,
                      .data_hold_ns = 7,
                      .dc_setup_ns = 10,
                      .dc_hold_ns = 10},
            .read = DCS_SPI_READ,
            .has_bare_replies = true},
    .vci_min_mv = 2400,
    .vci_max_mv = 3300,
    .currents = {STATED_UA(20), STATED_UA(20), ASSUMED_UA(5000), STATED_UA(6005)}, /* v40 */
};
