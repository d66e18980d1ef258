/* The registers' fields (6.2). Where the text's rows are shifted, drivers' values settle it. */
#include "controllers/spfd5408b/spfd.h"

/* A register is kept high byte first. */
#define BITS(name, code, msb, lsb, ...)                                                            \
    {                                                                                              \
        name, code, (msb) < BYTE_BITS, msb, lsb, __VA_ARGS__                                       \
    }
#define FLAG(name, code, bit, ...) BITS(name, code, bit, bit, __VA_ARGS__)

static const scale porch = {"lines", .ranges = {{2, SPFD_PORCH_LINES, 2, 1}}};
/* Table 6-9. Code 0 is not in it, but is the reset value. */
static const scale scan_cycle = {"frames", .ranges = {{0, 0, 1}, {2, 8, 3, 2}, {9, 15, 19, 2}}};
static const scale mark_interval = {"frames", .ranges = {{0, 1, 1, 1}, {3, 3, 4}, {5, 5, 6}}};
static const scale mark_line = {"lines", .ranges = {{0, 375, 0, 1}}};
static const scale vci_share = {"x VCI", true, {{0, 1, 940, -50}, {4, 4, 760}, {7, 7, 1000}}};
static const scale vreg_gain = {"x", true, {{0, 3, 0}, {8, 14, 1600, 50}}};
static const scale vcom_swing = {"x VREG1OUT", true, {{0, 27, 700, 20}}, .shipped = {28, 31}};
static const scale vcom_high = {"x VREG1OUT", true, {{0, 31, 690, 10}}};
static const scale line_count = {"lines", .ranges = {{0x15, 0x15, 176}, {0x1d, 0x27, 240, 8}}};
static const scale first_gate = {"lines", .ranges = {{0, 0x27, 0, 8}}};
static const scale scroll = {"lines", .ranges = {{0, SPFD_LINES, 0, 1}}};
static const scale divider = {.ranges = {{0, 3}}, (const int32_t[]){1, 2, 4, 8}};

static const scale rgb_divider = {.ranges = {{1, 3}}, (const int32_t[]){0, 4, 8, 16}};
static const scale line_clocks = {"clocks", .ranges = {{16, 63, 16, 1}}};
static const scale clocks = {"clocks", .ranges = {{0, 15, 0, 1}}};

#define DIRECTION NAMES("decrement", "increment")
#define LEVEL NAMES("active low", "active high")

#define PARTIAL(n, code)                                                                           \
    [F_PARTIAL + (n)*PARTIAL_FIELDS +                                                              \
        PARTIAL_AT] = BITS("PTDP" #n, code, 8, 0, NULL),                                           \
        [F_PARTIAL + (n)*PARTIAL_FIELDS + PARTIAL_FROM] = BITS("PTSA" #n, (code) + 1, 8, 0, NULL), \
        [F_PARTIAL + (n)*PARTIAL_FIELDS + PARTIAL_TO] = BITS("PTEA" #n, (code) + 2, 8, 0, NULL)

/* Table 6-27: trim n's positive code is in the nth register, and its negative one in another. */
#define TRIM(n, negative_in, bits)                                                                 \
    [F_GAMMA + (n)-1] = BITS("V" #n "RP", GAMMA1 + (n)-1, 7 + (bits), 8, NULL),                    \
               [F_GAMMA + GAMMA_TAPS + (n)-1] =                                                    \
                   BITS("V" #n "RN", GAMMA1 + (negative_in)-1, (bits)-1, 0, NULL)

const field spfd_fields[F_COUNT] = {
    [F_SM] = FLAG("SM", SOURCE_OUTPUT, 10, NAMES("in turn", "odd gates then even")),
    [F_SS] = FLAG("SS", SOURCE_OUTPUT, 8, NAMES("S1 to S720", "S720 to S1")),
    [F_WAVEFORM_ONE] = FLAG("", WAVEFORM, 10, NULL),
    [F_BC] = FLAG("B/C", WAVEFORM, 9, NAMES("frame inversion", "line inversion")),
    [F_TRIREG] = FLAG("TRIREG", ENTRY_MODE, 15, NULL),
    [F_DFM] = FLAG("DFM", ENTRY_MODE, 14, NULL),
    [F_BGR] = FLAG("BGR", ENTRY_MODE, 12, NULL),
    [F_ORG] = FLAG("ORG", ENTRY_MODE, 7, NULL),
    [F_ID1] = FLAG("I/D1", ENTRY_MODE, 5, DIRECTION),
    [F_ID0] = FLAG("I/D0", ENTRY_MODE, 4, DIRECTION),
    [F_AM] = FLAG("AM", ENTRY_MODE, 3, NAMES("horizontal", "vertical")),
    [F_RCV] = BITS("RCV", SCALING, 9, 8, NULL),
    [F_RCH] = BITS("RCH", SCALING, 5, 4, NULL),
    [F_RSZ] = BITS("RSZ", SCALING, 1, 0, NAMES("full size", "1/2", NULL, "1/4")),
    [F_PTDE1] = FLAG("PTDE1", DISPLAY, 13, NULL),
    [F_PTDE0] = FLAG("PTDE0", DISPLAY, 12, NULL),
    [F_BASEE] = FLAG("BASEE", DISPLAY, 8, NULL),
    [F_DTE] = FLAG("DTE", DISPLAY, 4, NULL),
    [F_COL] = FLAG("COL", DISPLAY, 3, NAMES("262,144 colours", "8 colours")),
    [F_D1] = FLAG("D1", DISPLAY, 1, NULL),
    [F_FP] = BITS("FP", PORCHES, 11, 8, &porch),
    [F_BP] = BITS("BP", PORCHES, 3, 0, &porch),
    [F_PTS] = BITS("PTS", NON_LIT, 10, 8,
                   NAMES("by NDL", NULL, "ground", "floating", "by NDL, two amplifiers", NULL,
                         "ground, two amplifiers", "floating, two amplifiers")),
    [F_PTG] = BITS("PTG", NON_LIT, 5, 4, NAMES("normal scan", NULL, "interval scan")),
    [F_ISC] = BITS("ISC", NON_LIT, 3, 0, &scan_cycle),
    [F_FMARKOE] = FLAG("FMARKOE", FMARK_CONTROL, 3, NULL),
    [F_FMI] = BITS("FMI", FMARK_CONTROL, 2, 0, &mark_interval),
    [F_RM] = FLAG("RM", INTERFACE, 8, NAMES("system bus", "RGB interface")),
    [F_DM] = BITS("DM", INTERFACE, 5, 4, NAMES("internal clock", "RGB interface", "VSYNC")),
    [F_RIM] = BITS("RIM", INTERFACE, 1, 0, NAMES("18 bits", "16 bits", "6 bits")),
    [F_FMP] = BITS("FMP", FMARK_LINE, 8, 0, &mark_line),
    [F_VSPL] = FLAG("VSPL", RGB_POLARITY, 4, LEVEL),
    [F_HSPL] = FLAG("HSPL", RGB_POLARITY, 3, LEVEL),
    [F_EPL] = FLAG("EPL", RGB_POLARITY, 1, LEVEL),
    [F_DPL] = FLAG("DPL", RGB_POLARITY, 0, NAMES("rising edge", "falling edge")),
    [F_SAP] = FLAG("SAP", POWER1, 12, NULL),
    [F_BT] = BITS("BT", POWER1, 10, 8, NULL),
    [F_APE] = FLAG("APE", POWER1, 7, NULL),
    [F_AP] = BITS("AP", POWER1, 5, 4, NAMES("halt", "0.5", "0.75", "1")),
    [F_DSTB] = FLAG("DSTB", POWER1, 2, NULL),
    [F_SLP] = FLAG("SLP", POWER1, 1, NULL),
    [F_DC1] = BITS("DC1", POWER2, 10, 8,
                   NAMES("fosc/16", "fosc/32", "fosc/64", "fosc/128", "fosc/256", NULL, "halt")),
    [F_DC0] = BITS("DC0", POWER2, 6, 4,
                   NAMES("fosc", "fosc/2", "fosc/4", "fosc/8", "fosc/16", NULL, "halt")),
    [F_VC] = BITS("VC", POWER2, 2, 0, &vci_share),
    [F_VCMR] = FLAG("VCMR", POWER3, 8, NULL),
    [F_VREG1R] = FLAG("VREG1R", POWER3, 7, NAMES("VCI", "2.5 V")),
    [F_VRH] = BITS("VRH", POWER3, 3, 0, &vreg_gain),
    [F_VDV] = BITS("VDV", POWER4, 12, 8, &vcom_swing),
    [F_AD_H] = BITS("AD[7:0]", ADDRESS_H, 7, 0, .address = ADDRESS_POSITION),
    [F_AD_V] = BITS("AD[16:8]", ADDRESS_V, 8, 0, .address = ADDRESS_POSITION),
    [F_UID] = BITS("UID", NVM1, 3, 0, NULL),
    [F_VCM1] = BITS("VCM1", NVM2, 4, 0, &vcom_high),
    [F_VCMSEL] = FLAG("VCMSEL", NVM3, 7, NAMES("VCM1", "VCM2")),
    [F_VCM2] = BITS("VCM2", NVM3, 4, 0, &vcom_high),
    [F_HSA] = BITS("HSA", WINDOW_HSA, 7, 0, .address = ADDRESS_BOUND),
    [F_HEA] = BITS("HEA", WINDOW_HEA, 7, 0, .address = ADDRESS_BOUND),
    [F_VSA] = BITS("VSA", WINDOW_VSA, 8, 0, .address = ADDRESS_BOUND),
    [F_VEA] = BITS("VEA", WINDOW_VEA, 8, 0, .address = ADDRESS_BOUND),
    [F_GS] = FLAG("GS", GATE_SCAN, 15, NAMES("G1 to G320", "G320 to G1")),
    [F_NL] = BITS("NL", GATE_SCAN, 13, 8, &line_count),
    [F_SCN] = BITS("SCN", GATE_SCAN, 5, 0, &first_gate),
    [F_NDL] = FLAG("NDL", BASE_IMAGE, 2, NULL),
    [F_VLE] = FLAG("VLE", BASE_IMAGE, 1, NULL),
    [F_REV] = FLAG("REV", BASE_IMAGE, 0, NULL),
    [F_VL] = BITS("VL", SCROLL, 8, 0, &scroll),
    [F_DIVI] = BITS("DIVI", PANEL1, 9, 8, &divider),
    [F_RTNI] = BITS("RTNI", PANEL1, 4, 0, &line_clocks),
    [F_NOWI] = BITS("NOWI", PANEL2, 10, 8, &clocks),
    [F_VEQW] = BITS("VEQW", PANEL3, 9, 8, &clocks),
    [F_MCPI] = BITS("MCPI", PANEL3, 2, 0, &clocks),
    [F_DIVE] = BITS("DIVE", PANEL4, 9, 8, &rgb_divider),
    [F_RTNE] = BITS("RTNE", PANEL4, 5, 0, &line_clocks),
    [F_NOWE] = BITS("NOWE", PANEL5, 11, 8, &clocks),
    [F_MCPE] = BITS("MCPE", PANEL6, 2, 0, &clocks),
    [F_CALB] = FLAG("CALB", CALIBRATION, 0, NULL),
    PARTIAL(0, PARTIAL1_AT),
    PARTIAL(1, PARTIAL2_AT),
    TRIM(1, 6, 5),
    TRIM(2, 5, 6),
    TRIM(3, 4, 6),
    TRIM(4, 3, 6),
    TRIM(5, 2, 6),
    TRIM(6, 1, 5),
    TRIM(7, 8, 5),
    TRIM(8, 7, 5),
    TRIM(9, 16, 4),
    TRIM(10, 15, 4),
    TRIM(11, 14, 4),
    TRIM(12, 13, 4),
    TRIM(13, 12, 4),
    TRIM(14, 11, 4),
    TRIM(15, 10, 4),
    TRIM(16, 9, 4),
};
