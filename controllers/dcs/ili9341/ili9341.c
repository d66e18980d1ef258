/* ILI Technology ILI9341: 240 by 320, with a VCOM that swings. From its datasheet, 1.11. */
#include "controllers/dcs/ili9341/ili9341.h"

#include <string.h>

#include "controllers/dcs/dcs.h"

/* clang-format off */
enum {
    IFMODE = 0xb0, FRMCTR1, FRMCTR2, FRMCTR3, INVTR, PRCTR, DISCTRL, ETMOD,
    BLCTRL1, BLCTRL2, BLCTRL3, BLCTRL4, BLCTRL5, BLCTRL7 = 0xbe, BLCTRL8,
    PWCTRL1 = 0xc0, PWCTRL2, VMCTRL1 = 0xc5, VMCTRL2 = 0xc7, PWCTRLA = 0xcb, PWCTRLB = 0xcf,
    NVMWR = 0xd0, NVMPKEY, RDNVM, RDID4, RDINDEX = 0xd9,
    PGAMCTRL = 0xe0, NGAMCTRL, DGAMCTRL1, DGAMCTRL2, DTCTRLA = 0xe8, DTCTRLAE, DTCTRLB,
    PWSEQ = 0xed, REFH = 0xef, EN3G = 0xf2, IFCTL = 0xf6, PUMP,
};

enum { NORMAL, IDLE, PARTIAL, MODES };

enum {
    F_DIV = DCS_FIELD_COUNT, F_RTN = F_DIV + MODES, F_NL_MODE = F_RTN + MODES,
    F_VFP = F_NL_MODE + MODES, F_VBP, F_HFP, F_HBP, F_REV, F_GS, F_SS, F_PCDIV, F_GON, F_DTE, F_GAS,
    F_VRH, F_BT, F_BT_FIXED, F_VMH, F_VML, F_NVM, F_VMF, F_PGM_ADR, F_PGM_DATA,
    F_MY_EOR, F_MX_EOR, F_MV_EOR, F_BGR_EOR,
};
/* clang-format on */

#define OSCILLATOR_HZ 615000 /* i155 */
#define NVM_VMF 4
#define NVM_FULL 7 /* a bit for each of three writes */

static const scale divider = {.ranges = {{0, 3}}, (const int32_t[]){1, 2, 4, 8}};
static const scale clocks = {"clocks", .ranges = {{16, 31, 16, 1}}};
static const scale porch = {"lines", .ranges = {{2, 127, 2, 1}}};
static const scale scan_mode = {.ranges = {{0, 2, 0, 1, .stride = 2}}};
static const scale interval = {"frames", .ranges = {{0, 15, 1, 2}}};
static const scale line_count = {"lines", .ranges = {{0x01, 0x27, 16, 8}}};
static const scale gvdd = {"V", true, {{0x03, 0x3f, 3000, 50}}};
static const scale vcomh = {"V", true, {{0x00, 0x7f, 2700, 25}}};
static const scale vcoml = {"V", true, {{0x00, 0x64, -2500, 25}}};
static const scale vcom_offset = {"V", true, {{0x01, 0x7f, -1575, 25}}, .shipped = {0, 1}};

#define RATE(mode, code, letter, bit)                                                              \
    [F_DIV + (mode)] = {"DIV" letter, code, 0, 1, 0, &divider},                                    \
             [F_RTN + (mode)] = {"RTN" letter, code, 1, 4, 0, &clocks},                            \
             [F_NL_MODE + (mode)] = {"NL" letter, INVTR, 0, bit, bit, NAMES("line", "frame")}

/* In the order of the taps. The two registers have the halves of their eighth byte swapped. */
#define TRIMS(first, code, v, lsb_27, lsb_36)                                                      \
    [first] = {v "0", code, 14, 3, 0}, {v "1", code, 13, 5, 0}, {v "2", code, 12, 5, 0},           \
    {v "4", code, 11, 3, 0}, {v "6", code, 10, 4, 0}, {v "13", code, 9, 3, 0},                     \
    {v "20", code, 8, 6, 0}, {v "27", code, 7, (lsb_27) + 3, lsb_27},                              \
    {v "36", code, 7, (lsb_36) + 3, lsb_36}, {v "43", code, 6, 6, 0}, {v "50", code, 5, 3, 0},     \
    {v "57", code, 4, 4, 0}, {v "59", code, 3, 3, 0}, {v "61", code, 2, 5, 0},                     \
    {v "62", code, 1, 5, 0},                                                                       \
    {                                                                                              \
        v "63", code, 0, 3, 0                                                                      \
    }

static const field fields[] = {
    [F_DBI] = {"DBI", COLMOD, 0, 2, 0, NAMES([FORMAT_16] = "16 bits", "18 bits")},
    [F_WEMODE] = {"WEMODE", IFCTL, 0, 0, 0, NAMES("drop", "wrap")},
    [F_EPF] = {"EPF", IFCTL, 1, 5, 4},
    [F_MDT] = {"MDT", IFCTL, 1, 1, 0},
    [F_ENDIAN] = {"ENDIAN", IFCTL, 2, 5, 5, NAMES("big", "little")},
    [F_DM] = {"DM", IFCTL, 2, 3, 2, NAMES("internal clock", "RGB", "VSYNC")},
    [F_RM] = {"RM", IFCTL, 2, 1, 1},
    [F_RIM] = {"RIM", IFCTL, 2, 0, 0},
    [F_PTG] = {"PTG", DISCTRL, 0, 3, 2, &scan_mode},
    [F_PT] = {"PT", DISCTRL, 0, 1, 0, NAMES("V63", "V0", "ground", "floating")},
    [F_ISC] = {"ISC", DISCTRL, 1, 3, 0, &interval},
    [F_NL] = {"NL", DISCTRL, 2, 5, 0, &line_count},
    [F_SM] = {"SM", DISCTRL, 1, 4, 4},
    TRIMS(F_GAMMA, PGAMCTRL, "VP", 4, 0),
    TRIMS(F_GAMMA + GAMMA_FIELDS, NGAMCTRL, "VN", 0, 4),
    RATE(NORMAL, FRMCTR1, "A", 2),
    RATE(IDLE, FRMCTR2, "B", 1),
    RATE(PARTIAL, FRMCTR3, "C", 0),
    [F_VFP] = {"VFP", PRCTR, 0, 6, 0, &porch},
    [F_VBP] = {"VBP", PRCTR, 1, 6, 0, &porch},
    [F_HFP] = {"HFP", PRCTR, 2, 4, 0},
    [F_HBP] = {"HBP", PRCTR, 3, 4, 0},
    [F_REV] = {"REV", DISCTRL, 1, 7, 7, NAMES("normally black", "normally white")},
    [F_GS] = {"GS", DISCTRL, 1, 6, 6},
    [F_SS] = {"SS", DISCTRL, 1, 5, 5},
    [F_PCDIV] = {"PCDIV", DISCTRL, 3, 5, 0},
    [F_GON] = {"GON", ETMOD, 0, 2, 2},
    [F_DTE] = {"DTE", ETMOD, 0, 1, 1},
    [F_GAS] = {"GAS", ETMOD, 0, 0, 0},
    [F_VRH] = {"VRH", PWCTRL1, 0, 5, 0, &gvdd},
    [F_BT] = {"BT", PWCTRL2, 0, 2, 0},
    [F_BT_FIXED] = {"", PWCTRL2, 0, 4, 4},
    [F_VMH] = {"VMH", VMCTRL1, 0, 6, 0, &vcomh},
    [F_VML] = {"VML", VMCTRL1, 1, 6, 0, &vcoml},
    [F_NVM] = {"nVM", VMCTRL2, 0, 7, 7},
    [F_VMF] = {"VMF", VMCTRL2, 0, 6, 0, &vcom_offset},
    [F_PGM_ADR] = {"PGM_ADR", NVMWR, 0, 2, 0, NAMES("ID1", "ID2", "ID3", [NVM_VMF] = "VMF")},
    [F_PGM_DATA] = {"PGM_DATA", NVMWR, 1, 7, 0},
    [F_MY_EOR] = {"MY_EOR", IFCTL, 0, 7, 7},
    [F_MX_EOR] = {"MX_EOR", IFCTL, 0, 6, 6},
    [F_MV_EOR] = {"MV_EOR", IFCTL, 0, 5, 5},
    [F_BGR_EOR] = {"BGR_EOR", IFCTL, 0, 3, 3},
};

static dcs_frame frame(const chip *c)
{
    const dcs_modes *m = &dcs_of_const(c)->shown;
    size_t mode = m->idle ? IDLE : PARTIAL * (size_t)m->partial;
    return (dcs_frame){
        {(uint32_t)(reg_value(c, F_RTN + mode) * reg_value(c, F_DIV + mode)), OSCILLATOR_HZ},
        (uint16_t)reg_value(c, F_VBP),
        (uint16_t)reg_value(c, F_VFP),
        !reg_flag(c, F_NL_MODE + mode)};
}

/* i225 to i227 */
static const gamma_tap taps[GAMMA_TAPS] = {
    {0, 130, 130},        {1, 130, 130},       {2, 130, 130},        {4, 40, 47, 2, 20},
    {6, 45, 47, 2, 20},   {13, 17, 47, 2, 20}, {20, 130, 130},       {27, 32, 39, 20, 43},
    {36, 16, 39, 20, 43}, {43, 130, 130},      {50, 40, 47, 43, 61}, {57, 31, 47, 43, 61},
    {59, 21, 47, 43, 61}, {61, 65, 130},       {62, 65, 130},        {63, 23, 130},
};

/* The negative ladder is upside down. A trim of seven bits skips one step half way. */
static void fill_polarity(const chip *c, size_t polarity, double shares[LC_GREYS])
{
    uint32_t trims[GAMMA_TAPS];
    for (size_t i = 0; i < GAMMA_TAPS; i++) {
        uint32_t trim = reg_code(c, F_GAMMA + polarity * GAMMA_FIELDS +
                                        (polarity == LC_POSITIVE ? i : GAMMA_TAPS - 1 - i));
        trims[i] = trim + (trim >= LC_GREYS);
    }
    dcs_fill_ladder(taps, trims, shares);
}

static int32_t vcom_offset_mv(const chip *c)
{
    uint32_t code = reg_flag(c, F_NVM) ? reg_code(c, F_VMF) : dcs_of_const(c)->nvm[NVM_VMF];
    return code != 0 ? field_value(chip_field(c, F_VMF), code) : 0;
}

static void ladder(const chip *c, tft_supplies *v, double mv[LC_GREYS])
{
    int32_t vci_mv = c->board->vci_mv;
    uint32_t bt = reg_code(c, F_BT);
    double positive[LC_GREYS];
    double negative[LC_GREYS];
    *v = (tft_supplies){vci_mv,
                        2 * vci_mv,
                        (bt & 2 ? 6 : 7) * vci_mv,
                        (bt & 1 ? -3 : -4) * vci_mv, /* i179 */
                        reg_value(c, F_VRH),
                        reg_value(c, F_VMH) + vcom_offset_mv(c),
                        reg_value(c, F_VML) + vcom_offset_mv(c)};
    fill_polarity(c, LC_POSITIVE, positive);
    fill_polarity(c, LC_NEGATIVE, negative);
    for (size_t level = 0; level < LC_GREYS; level++)
        mv[level] = (v->vcomh_mv - v->vcoml_mv +
                     v->vreg1out_mv * (positive[level] - negative[LC_GREYS - 1 - level])) /
                    2;
}

static dcs_flips flips(const chip *c)
{
    return (dcs_flips){reg_flag(c, F_MY_EOR),  reg_flag(c, F_MX_EOR), reg_flag(c, F_MV_EOR),
                       reg_flag(c, F_BGR_EOR), !reg_flag(c, F_REV),   reg_flag(c, F_GS),
                       reg_flag(c, F_SS)};
}

static const char *unlit_reason(const chip *c)
{
    return reg_flag(c, F_GON) && reg_flag(c, F_DTE)
               ? NULL
               : "GON or DTE in ETMOD (B7h) holds the gates still";
}

static uint8_t id(const chip *c, size_t index)
{
    return dcs_of_const(c)->nvm[index];
}

static void run_nvmwr(chip *c)
{
    dcs *d = dcs_of(c);
    uint32_t address = reg_code(c, F_PGM_ADR);
    bool has_key =
        memcmp(c->reg[NVMPKEY], c->by_code[NVMPKEY]->reset, c->by_code[NVMPKEY]->params) == 0;
    if (!field_is_listed(chip_field(c, F_PGM_ADR), address))
        return;
    if (!has_key || d->nvm_writes[address] == NVM_FULL) {
        chip_report(c, RULE_OTP_MISUSE, ERROR,
                    "send NVMPKEY (D1h) with 55h AAh 66h, and write a value three times at most",
                    "NVMWR (D0h) writes nothing, as %s",
                    has_key ? "that value has been written three times" : "the key is wrong");
        return;
    }
    d->nvm[address] = (uint8_t)reg_code(c, F_PGM_DATA);
    d->nvm_writes[address] = (uint8_t)(d->nvm_writes[address] << 1 | 1);
}

/* i186 */
static uint8_t reply_rdnvm(const chip *c, uint64_t index)
{
    const uint8_t *writes = dcs_of_const(c)->nvm_writes;
    return (uint8_t)(index == 0 ? writes[1] << 4 | writes[0] : writes[NVM_VMF] << 4 | writes[2]);
}

static uint8_t reply_rdid4(const chip *c, uint64_t index)
{
    static const uint8_t model[] = {0x00, 0x93, 0x41};
    (void)c;
    return model[index];
}

/* Owners have read the reset values of B6h's last byte, E0h, E1h and EFh from real chips. */
static const command commands[] = {
    DCS_RGBSET_ROW,
    ROW(IFMODE, "Signals of the RGB interface", .params = 1, .reset = {0x40}),
    ROW(FRMCTR1, "Frame rate: normal mode", BYTES(2), .reset = {0x00, 0x1b}, SHOWN,
        .describe = dcs_describe_frame),
    ROW(FRMCTR2, "Frame rate: idle mode", BYTES(2), .reset = {0x00, 0x1b}, SHOWN),
    ROW(FRMCTR3, "Frame rate: partial mode", BYTES(2), .reset = {0x00, 0x1b}, SHOWN),
    ROW(INVTR, "Polarity inversion", .params = 1, .reset = {0x02}, SHOWN),
    ROW(PRCTR, "Porches", BYTES(4), .reset = {0x02, 0x02, 0x0a, 0x14}, SHOWN,
        .describe = dcs_describe_frame),
    ROW(DISCTRL, "Scan", BYTES(4), .reset = {0x0a, 0x82, 0x27, 0x04}, SHOWN),
    ROW(ETMOD, "Gate outputs", .params = 1, .reset = {0x06}, SHOWN),
    ROW(BLCTRL1, "Backlight: CABC threshold", .params = 1, .reset = {0x0c}, LEFT_OUT),
    ROW(BLCTRL2, "Backlight: CABC thresholds", .params = 1, .reset = {0xcc}, LEFT_OUT),
    ROW(BLCTRL3, "Backlight: CABC limit", .params = 1, .reset = {0x04}, LEFT_OUT),
    ROW(BLCTRL4, "Backlight: CABC limits", .params = 1, .reset = {0x65}, LEFT_OUT),
    ROW(BLCTRL5, "Backlight: dimming", .params = 1, .reset = {0x44}, LEFT_OUT),
    ROW(BLCTRL7, "Backlight: PWM rate", .params = 1, .reset = {0x0f}, LEFT_OUT),
    ROW(BLCTRL8, "Backlight: pins", .params = 1, LEFT_OUT),
    ROW(PWCTRL1, "GVDD", .params = 1, .reset = {0x21}, SHOWN),
    ROW(PWCTRL2, "Step-up factors", .params = 1, .reset = {0x10}, SHOWN),
    ROW(VMCTRL1, "VCOM levels", BYTES(2), .reset = {0x31, 0x3c}, SHOWN),
    ROW(VMCTRL2, "VCOM offset", .params = 1, .reset = {0xc0}, SHOWN),
    ROW(PWCTRLA, "Power control A", BYTES(5), .reset = {0x39, 0x2c, 0x00, 0x34, 0x02}),
    ROW(PWCTRLB, "Power control B", BYTES(3), .reset = {0x00, 0x81, 0x30}),
    ROW(NVMWR, "Write NVM", .params = 2, .run = run_nvmwr),
    ROW(NVMPKEY, "NVM key", BYTES(3), .reset = {0x55, 0xaa, 0x66}),
    ROW(RDNVM, "Read NVM's counts of writes", .replies = 2, .reply = reply_rdnvm),
    ROW(RDID4, "Read the chip's model", .replies = 3, .reply = reply_rdid4),
    ROW(RDINDEX, "Byte of the next read on SPI (undocumented)", .params = 1),
    ROW(PGAMCTRL, "Gamma: positive", BYTES(15), SHOWN,
        .reset = {0x0f, 0x16, 0x14, 0x0a, 0x0d, 0x06, 0x43, 0x75, 0x33, 0x06, 0x0e, 0x00, 0x0c,
                  0x09, 0x08}),
    ROW(NGAMCTRL, "Gamma: negative", BYTES(15), SHOWN,
        .reset = {0x08, 0x2b, 0x2d, 0x04, 0x10, 0x04, 0x3e, 0x24, 0x4e, 0x04, 0x0f, 0x0e, 0x35,
                  0x38, 0x0f}),
    ROW(DGAMCTRL1, "Digital gamma: coarse", BYTES(16), LEFT_OUT),
    ROW(DGAMCTRL2, "Digital gamma: fine", BYTES(64), LEFT_OUT),
    ROW(DTCTRLA, "Driver timing A", BYTES(3), .reset = {0x84, 0x11, 0x7a}),
    ROW(DTCTRLAE, "Driver timing A, on an external clock", BYTES(3), .reset = {0x84, 0x11, 0x7a}),
    ROW(DTCTRLB, "Driver timing B", BYTES(2), .reset = {0x66, 0x00}),
    ROW(PWSEQ, "Power-on sequence", BYTES(4), .reset = {0x55, 0x01, 0x23, 0x01}),
    ROW(REFH, "Undocumented", BYTES(3), .reset = {0x03, 0x80, 0x02}),
    ROW(EN3G, "Digital gamma on", .params = 1, .reset = {0x02}),
    ROW(IFCTL, "Interface", BYTES(3), .reset = {0x01}, SHOWN),
    ROW(PUMP, "Pump ratio", .params = 1, .reset = {0x10}),
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &dcs_later_commands};

static const dcs_traits traits = {
    .low_bits = {LOW_FROM_TOP, LOW_ZERO_UNLESS_FULL, LOW_ONE_UNLESS_EMPTY, LOW_FROM_GREEN_IF_EQUAL},
    .has_read_index = true,
    .ram_dummy_bits = 8,
    .colmod_mask = 0x07, /* as read from real chips */
    .image_mode_mask = 0x07,
    .settle_ms = 5,
    .frame = frame,
    .ladder = ladder,
    .id = id,
    .flips = flips,
    .unlit_reason = unlit_reason,
};

const chip_class ili9341_class = {
    .name = "ILI9341",
    DCS_CLASS,
    .sources = 240,
    .gates = 320,
    .commands = &command_table,
    .traits = &traits,
    .ignored = {0x67, 0xa1, 0xd4, 0xd7, 0xfe}, /* as libraries probe for other chips */
    /* i243 */
    .spi = {.write = {.cycle_ns = 100,
                      .high_ns = 40,
                      .low_ns = 40,
                      .cs_setup_ns = 40,
                      .cs_hold_ns = 40,
                      .data_setup_ns = 30,
                      .data_hold_ns = 30,
                      .dc_setup_ns = 10,
                      .dc_hold_ns = 10},
            .read = DCS_SPI_READ,
            .has_bare_replies = true},
    .vci_min_mv = 2500,
    .vci_max_mv = 3300,
    /* i236 has only a limit for sleep. The rest are near the ST7789's, for a like glass. */
    .currents = {STATED_UA(100), STATED_UA(100), ASSUMED_UA(5000), ASSUMED_UA(6000)},
};
