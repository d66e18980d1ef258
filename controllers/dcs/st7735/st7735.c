/*
 * Sitronix ST7735: up to 132 by 162, with a steady VCOM. Source: the ST7735S's datasheet. Drivers
 * give the ST7735R the same set-up.
 */
#include "controllers/dcs/st7735/st7735.h"

#include <string.h>

#include "controllers/dcs/dcs.h"
#include "core/detmath.h"

/* clang-format off */
enum {
    FRMCTR1 = 0xb1, FRMCTR2, FRMCTR3, INVCTR,
    PWCTR1 = 0xc0, PWCTR2, PWCTR3, PWCTR4, PWCTR5, VMCTR1, VMOFCTR = 0xc7,
    WRID2 = 0xd1, WRID3, NVFCTR1 = 0xd9, NVFCTR2 = 0xde, NVFCTR3, GMCTRP1, GMCTRN1, GCV = 0xfc,
};

/* Partial mode has a rate for each kind of polarity inversion. */
enum { NORMAL, IDLE, PARTIAL, PARTIAL_BY_COLUMNS, RATES };

enum {
    F_RTN = DCS_FIELD_COUNT, F_FP = F_RTN + RATES, F_BP = F_FP + RATES, F_NL_MODE = F_BP + RATES,
    F_AVDD = F_NL_MODE + PARTIAL + 1, F_VRHP, F_VRHN, F_MODE, F_FIXED, F_VRHN5, F_VRHP5,
    F_VGH25, F_VGLSEL, F_VGHBT, F_VCOMS, F_VMF, F_VMF_EN, F_ID2_EN,
};
/* clang-format on */

#define OSCILLATOR_HZ 850000 /* s159 */
#define EXTRA_LINES 2
#define FIFTH_BIT_MV 300 /* s163 */

static const scale clocks = {"clocks", .ranges = {{0, 15, 40, 2}}};
static const scale porch = {"lines", .ranges = {{1, 63, 1, 1}}};
static const scale avdd = {"V", true, {{0, 7, 4500, 100}}};
static const scale gvdd = {"V", true, {{0, 31, 4700, -50}}};
static const scale gvcl = {"V", true, {{0, 31, -4700, 50}}};
static const scale v25 = {"V", true, {{0, 3, 2100, 100}}};
static const scale vgl = {"V", true, {{0, 3}}, (const int32_t[]){-7500, -10000, -12500, -13000}};
static const scale vcom = {"V", true, {{0, 63, -425, -25}}};
static const scale vcom_offset = {"V", true, {{0, 31, 400, -25}}};

#define RATE(rate, letter, code, byte)                                                             \
    [F_RTN + (rate)] = {"RTN" letter, code, byte, 3, 0, &clocks},                                  \
             [F_FP + (rate)] = {"FP" letter, code, (byte) + 1, 5, 0, &porch},                      \
             [F_BP + (rate)] = {"BP" letter, code, (byte) + 2, 5, 0, &porch}

/* In the order of the taps. */
#define TRIMS(first, code, p)                                                                      \
    [first] = {"SELV0" p, code, 12, 5, 0}, {"SELV1" p, code, 13, 5, 0}, {"VRF0" p, code, 0, 5, 0}, \
    {"PK0" p, code, 2, 5, 0}, {"PK1" p, code, 3, 5, 0}, {"PK2" p, code, 4, 5, 0},                  \
    {"PK3" p, code, 5, 5, 0}, {"PK4" p, code, 6, 5, 0}, {"PK5" p, code, 7, 5, 0},                  \
    {"PK6" p, code, 8, 5, 0}, {"PK7" p, code, 9, 5, 0}, {"PK8" p, code, 10, 5, 0},                 \
    {"PK9" p, code, 11, 5, 0}, {"VOS0" p, code, 1, 5, 0}, {"SELV62" p, code, 14, 5, 0},            \
    {                                                                                              \
        "SELV63" p, code, 15, 5, 0                                                                 \
    }

#define INVERSION NAMES("dot", "column")

static const field fields[] = {
    TRIMS(F_GAMMA, GMCTRP1, "P"),
    TRIMS(F_GAMMA + GAMMA_FIELDS, GMCTRN1, "N"),
    RATE(NORMAL, "A", FRMCTR1, 0),
    RATE(IDLE, "B", FRMCTR2, 0),
    RATE(PARTIAL, "C", FRMCTR3, 0),
    RATE(PARTIAL_BY_COLUMNS, "D", FRMCTR3, 3),
    [F_NL_MODE + NORMAL] = {"NLA", INVCTR, 0, 2, 2, INVERSION},
    [F_NL_MODE + IDLE] = {"NLB", INVCTR, 0, 1, 1, INVERSION},
    [F_NL_MODE + PARTIAL] = {"NLC", INVCTR, 0, 0, 0, INVERSION},
    [F_AVDD] = {"AVDD", PWCTR1, 0, 7, 5, &avdd},
    [F_VRHP] = {"VRHP", PWCTR1, 0, 4, 0, &gvdd},
    [F_VRHN] = {"VRHN", PWCTR1, 1, 4, 0, &gvcl},
    [F_MODE] = {"MODE", PWCTR1, 2, 7, 6},
    [F_FIXED] = {"", PWCTR1, 2, 2, 2},
    [F_VRHN5] = {"VRHN5", PWCTR1, 2, 1, 1},
    [F_VRHP5] = {"VRHP5", PWCTR1, 2, 0, 0},
    [F_VGH25] = {"VGH25", PWCTR2, 0, 7, 6, &v25},
    [F_VGLSEL] = {"VGLSEL", PWCTR2, 0, 3, 2, &vgl},
    [F_VGHBT] = {"VGHBT", PWCTR2, 0, 1, 0},
    [F_VCOMS] = {"VCOMS", VMCTR1, 0, 5, 0, &vcom},
    [F_VMF] = {"VMF", VMOFCTR, 0, 4, 0, &vcom_offset},
    [F_VMF_EN] = {"VMF_EN", NVFCTR1, 0, 6, 6},
    [F_ID2_EN] = {"ID2_EN", NVFCTR1, 0, 5, 5},
};

static dcs_frame frame(const chip *c)
{
    const dcs_modes *m = &dcs_of_const(c)->shown;
    size_t mode = m->idle ? IDLE : PARTIAL * (size_t)m->partial;
    bool by_columns = reg_flag(c, F_NL_MODE + mode);
    size_t rate = mode == PARTIAL && by_columns ? PARTIAL_BY_COLUMNS : mode;
    return (dcs_frame){{(uint32_t)reg_value(c, F_RTN + rate), OSCILLATOR_HZ},
                       (uint16_t)(reg_value(c, F_BP + rate) + EXTRA_LINES),
                       (uint16_t)reg_value(c, F_FP + rate),
                       !by_columns};
}

/*
 * The selectors' ranges and reset values are unpublished. Assumed: at mid-scale, and at this GVDD,
 * the ladder suits the module's glass, and each step of a selector lowers its tap a little. Makers
 * trim the ladder to whatever GVDD they choose, so that counts only in part.
 */
#define MID_SCALE 0x20
#define SUITED_GVDD_MV 4500.0
#define GVDD_SHARE 0.2
#define SUITED_GAMMA 2.2
#define STEP_MV 2.0
#define DARKEST 0.0005
#define BRIGHTEST 0.999

/* s182. Each share is in steps down from mid-scale. */
static const gamma_tap taps[GAMMA_TAPS] = {
    {0, MID_SCALE, 1},  {1, MID_SCALE, 1},  {2, MID_SCALE, 1},  {3, MID_SCALE, 1},
    {4, MID_SCALE, 1},  {12, MID_SCALE, 1}, {20, MID_SCALE, 1}, {28, MID_SCALE, 1},
    {36, MID_SCALE, 1}, {44, MID_SCALE, 1}, {52, MID_SCALE, 1}, {56, MID_SCALE, 1},
    {60, MID_SCALE, 1}, {61, MID_SCALE, 1}, {62, MID_SCALE, 1}, {63, MID_SCALE, 1},
};

static double suited_mv(const crystal *kind, size_t level)
{
    size_t code = kind->normally_black ? LC_GREYS - 1 - level : level;
    double light = code > 0 ? det_exp(SUITED_GAMMA * det_log((double)code / (LC_GREYS - 1))) : 0;
    return MIN(lc_mv_for(kind, MAX(DARKEST, MIN(light, BRIGHTEST))), SUITED_GVDD_MV);
}

static tft_supplies supplies(const chip *c)
{
    enum { DROP_MV = 500, TWICE = 0, THRICE = 1 }; /* s165 */
    int32_t avdd_mv = reg_value(c, F_AVDD);
    uint32_t boost = reg_code(c, F_VGHBT);
    int32_t vgh_mv = (boost == TWICE ? 2 : 3) * avdd_mv +
                     (boost == THRICE ? 0 : reg_value(c, F_VGH25)) - DROP_MV;
    int32_t fifth_bits = reg_flag(c, F_VRHP5) + reg_flag(c, F_VRHN5);
    int32_t vcom_mv = reg_value(c, F_VCOMS) + (reg_flag(c, F_VMF_EN) ? reg_value(c, F_VMF) : 0);
    return (tft_supplies){
        c->board->vci_mv,
        avdd_mv,
        vgh_mv,
        reg_value(c, F_VGLSEL),
        (reg_value(c, F_VRHP) - reg_value(c, F_VRHN) + fifth_bits * FIFTH_BIT_MV) / 2,
        vcom_mv,
        vcom_mv};
}

static void ladder(const chip *c, tft_supplies *v, double mv[LC_GREYS])
{
    double steps[LC_POLARITIES][LC_GREYS];
    *v = supplies(c);
    double gain = 1 + GVDD_SHARE * (v->vreg1out_mv / SUITED_GVDD_MV - 1);
    for (size_t polarity = 0; polarity < LC_POLARITIES; polarity++) {
        uint32_t trims[GAMMA_TAPS];
        for (size_t i = 0; i < GAMMA_TAPS; i++)
            trims[i] = reg_code(c, F_GAMMA + polarity * GAMMA_FIELDS + i);
        dcs_fill_ladder(taps, trims, steps[polarity]);
    }
    for (size_t level = 0; level < LC_GREYS; level++) {
        double trim_mv = STEP_MV * (steps[LC_POSITIVE][level] + steps[LC_NEGATIVE][level]) / 2;
        double own_mv = (suited_mv(c->module->crystal, level) + trim_mv) * gain;
        mv[level] = level > 0 ? MIN(own_mv, mv[level - 1]) : own_mv;
    }
}

static void close_gamma(chip *c)
{
    chip_report(
        c, RULE_NOT_MODELLED, NOTE, "tune the greys on a real module",
        "the ranges of the ST7735's gamma selectors are unpublished, so here they only nudge a "
        "ladder that suits the glass");
}

/* s159: the frame rates after a reset depend on the size of RAM. */
static void registers_reset(chip *c)
{
    enum { SQUARE = 132, TALLEST = 162 };
    uint32_t porch_lines = c->cls->gates == TALLEST ? 0x3a : 0x3c - (c->cls->gates == SQUARE);
    for (size_t rate = 0; rate < RATES; rate++) {
        reg_store(c, F_RTN + rate, c->cls->gates == SQUARE ? 0x08 : 0x05);
        reg_store(c, F_FP + rate, porch_lines);
        reg_store(c, F_BP + rate, porch_lines);
    }
    memset(c->reg[GMCTRP1], MID_SCALE, GAMMA_TAPS);
    memset(c->reg[GMCTRN1], MID_SCALE, GAMMA_TAPS);
}

/* s109, s177 */
static uint8_t id(const chip *c, size_t index)
{
    enum { MAKER = 0x7c, ID2_MARK = 0x80 };
    uint8_t version = reg_flag(c, F_ID2_EN) ? c->reg[WRID2][0] : c->by_code[WRID2]->reset[0];
    const uint8_t ids[] = {MAKER, ID2_MARK | version, c->reg[WRID3][0]};
    return ids[index];
}

static const command commands[] = {
    DCS_RGBSET_ROW,
    ROW(FRMCTR1, "Frame rate: normal mode", BYTES(3), .reset = {0x05, 0x3c, 0x3c}, SHOWN,
        .describe = dcs_describe_frame),
    ROW(FRMCTR2, "Frame rate: idle mode", BYTES(3), .reset = {0x05, 0x3c, 0x3c}, SHOWN),
    ROW(FRMCTR3, "Frame rate: partial mode", BYTES(6),
        .reset = {0x05, 0x3c, 0x3c, 0x05, 0x3c, 0x3c}, SHOWN),
    ROW(INVCTR, "Polarity inversion", .params = 1, .reset = {0x07}, SHOWN),
    ROW(PWCTR1, "Supplies of the sources", BYTES(3), .reset = {0xa8, 0x08, 0x84}, SHOWN),
    ROW(PWCTR2, "Gate voltages", .params = 1, .reset = {0xc0}, SHOWN),
    ROW(PWCTR3, "Amplifiers and boosters: normal mode", BYTES(2), .reset = {0x0a, 0x00}),
    ROW(PWCTR4, "Amplifiers and boosters: idle mode", BYTES(2), .reset = {0x8a, 0x26}),
    ROW(PWCTR5, "Amplifiers and boosters: partial mode", BYTES(2), .reset = {0x8a, 0xee}),
    ROW(VMCTR1, "VCOM level", .params = 1, .reset = {0x05}, SHOWN),
    ROW(VMOFCTR, "VCOM offset", .params = 1, .reset = {0x10}, SHOWN),
    ROW(WRID2, "ID2", .params = 1, .reset = {0x09}),
    ROW(WRID3, "ID3", .params = 1, .reset = {0xf0}),
    ROW(NVFCTR1, "Take VMF and ID2 from their commands", .params = 1, SHOWN),
    ROW(NVFCTR2, "NVM: read", BYTES(2), LEFT_OUT),
    ROW(NVFCTR3, "NVM: erase or program", BYTES(2), LEFT_OUT),
    ROW(GMCTRP1, "Gamma: positive", BYTES(GAMMA_TAPS), SHOWN, .close = close_gamma),
    ROW(GMCTRN1, "Gamma: negative", BYTES(GAMMA_TAPS), SHOWN),
    ROW(GCV, "Clock of the gate pump", .params = 1, .reset = {0x80}),
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &dcs_commands};

static const dcs_traits traits = {
    .low_bits = {LOW_FROM_TOP}, /* assumed */
    .ram_dummy_bits = 9,        /* inferred from drivers */
    .colmod_mask = 0x07,
    .image_mode_mask = 0xa7,
    .settle_ms = 120,
    .wake_ms = 81, /* s187 */
    .frame = frame,
    .ladder = ladder,
    .id = id,
    .registers_reset = registers_reset,
};

/* Drivers for the first ST7735 and the ILI9163 send the commands that it ignores. Times: s36.
 * Currents: s30. */
#define ST7735(sources_, gates_)                                                                   \
    {                                                                                              \
        .name = "ST7735", DCS_CLASS, .sources = (sources_), .gates = (gates_),                     \
        .commands = &command_table, .traits = &traits,                                             \
        .ignored = {0xb6, 0xb7, 0xec, 0xf0, 0xf2, 0xf6},                                           \
        .spi = {.write = {.cycle_ns = 66,                                                          \
                          .high_ns = 15,                                                           \
                          .low_ns = 15,                                                            \
                          .cs_setup_ns = 45,                                                       \
                          .cs_hold_ns = 45,                                                        \
                          .cs_high_ns = 40,                                                        \
                          .data_setup_ns = 10,                                                     \
                          .data_hold_ns = 10,                                                      \
                          .dc_setup_ns = 10,                                                       \
                          .dc_hold_ns = 10},                                                       \
                .read = DCS_SPI_READ,                                                              \
                .has_bare_replies = true},                                                         \
        .vci_min_mv = 2500, .vci_max_mv = 4800, .currents = {                                      \
            STATED_UA(20),                                                                         \
            STATED_UA(20),                                                                         \
            ASSUMED_UA(800),                                                                       \
            STATED_UA(910)                                                                         \
        }                                                                                          \
    }

const chip_class st7735_132x162_class = ST7735(132, 162);
const chip_class st7735_132x132_class = ST7735(132, 132);
const chip_class st7735_128x160_class = ST7735(128, 160);
