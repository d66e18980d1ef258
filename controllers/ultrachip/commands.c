/* The commands and fields that are the same on every chip of the family. */
#include "controllers/ultrachip/uc.h"

const scale uc_divider = {.ranges = {{1, 7, 1, 1}}};
const scale uc_auto_code = {.ranges = {{UC_AUTO_UPDATE, UC_AUTO_UPDATE_AND_SLEEP, .stride = 2}},
                            .hex = true};
const scale uc_low_supply = {"V", true, {{0, 3, 2200, 100}}};
const scale uc_saving_lines = {"lines", .ranges = {{0, 15, 0, 1}}};
const scale uc_saving_time = {"us", true, {{0, 15, 0, 660}}};
const scale uc_15v_high = {"V", true, {{0x00, 0x3f, 2400, 200}}};
const scale uc_15v_low = {"V", true, {{0x00, 0x3f, -2400, -200}}};

static const scale soft_start = {"ms", .ranges = {{0, 3, 10, 10}}};
const scale uc_strength = {.ranges = {{0, 7, 1, 1}}};
static const scale check_code = {.ranges = {{UC_CHECK_CODE, UC_CHECK_CODE}}, .hex = true};
const scale uc_celsius = {"C", .ranges = {{0x00, 0x7f, 0, 1}, {0x80, 0xff, -128, 1}}};
static const scale i2c_length = {"bytes", .ranges = {{0, 3, 1, 1}}};
const scale uc_interval = {"lines", .ranges = {{0, 15, 17, -1}}};
static const scale measuring_time = {"s", .ranges = {{0, 1, 3, 2}, {2, 3, 8, 2}}};
static const scale vcom_dc = {"V", true, {{0x00, 0x3a, -100, -50}}};

static const field fields[] = {
    [UC_REG_EN] = {"REG_EN", PSR, 0, 5, 5, NAMES("LUT from OTP", "LUT from registers")},
    [UC_BWR] = {"BWR", PSR, 0, 4, 4, NAMES("black/white/red", "black/white")},
    [UC_UD] = {"UD", PSR, 0, 3, 3, NAMES("down", "up")},
    [UC_SHL] = {"SHL", PSR, 0, 2, 2, NAMES("left", "right")},
    [UC_SHD_N] = {"SHD_N", PSR, 0, 1, 1, NAMES("booster off", "booster on")},
    [UC_RST_N] = {"RST_N", PSR, 0, 0, 0, NAMES("reset", "run")},
    [UC_VDS_EN] = {"VDS_EN", PWR, 0, 1, 1, NAMES("external", "internal")},
    [UC_VDG_EN] = {"VDG_EN", PWR, 0, 0, 0, NAMES("external", "internal")},
    [UC_PHA_TIME] = {"PHA_TIME", BTST, 0, 7, 6, &soft_start},
    [UC_PHA_STRENGTH] = {"PHA_STRENGTH", BTST, 0, 5, 3, &uc_strength},
    [UC_PHB_TIME] = {"PHB_TIME", BTST, 1, 7, 6, &soft_start},
    [UC_PHB_STRENGTH] = {"PHB_STRENGTH", BTST, 1, 5, 3, &uc_strength},
    [UC_PHC_STRENGTH] = {"PHC_STRENGTH", BTST, 2, 5, 3, &uc_strength},
    [UC_DSLP_CODE] = {"CHECK_CODE", DSLP, 0, 7, 0, &check_code},
    [UC_DATA_FLAG] = {"DATA_FLAG", DSP, 0, 7, 7},
    [UC_TS] = {"TS", TSC, 0, 7, 0, &uc_celsius},
    [UC_TSE] = {"TSE", TSE, 0, 7, 7, NAMES("internal", "external")},
    [UC_I2C_BYTES] = {"LENGTH", TSW, 0, 7, 6, &i2c_length},
    [UC_I2C_ADDRESS] = {"ADDRESS", TSW, 0, 5, 3},
    [UC_I2C_POINTER] = {"POINTER", TSW, 0, 2, 0},
    [UC_WMSB] = {"WMSB", TSW, 1, 7, 0},
    [UC_WLSB] = {"WLSB", TSW, 2, 7, 0},
    [UC_VBD] = {"VBD", CDI, 0, 7, 6},
    [UC_DDX] = {"DDX", CDI, 0, 5, 4},
    [UC_CDI] = {"CDI", CDI, 0, 3, 0, &uc_interval},
    [UC_LPD] = {"LPD", LPD, 0, 0, 0, NAMES("low supply", "normal")},
    [UC_FLG_I2C_ERR] = {"I2C_ERR", FLG, 0, 5, 5},
    [UC_FLG_I2C_BUSY_N] = {"I2C_BUSY_N", FLG, 0, 4, 4},
    [UC_FLG_DATA] = {"DATA_FLAG", FLG, 0, 3, 3},
    [UC_FLG_PON] = {"PON", FLG, 0, 2, 2},
    [UC_FLG_POF] = {"POF", FLG, 0, 1, 1},
    [UC_FLG_BUSY_N] = {"BUSY_N", FLG, 0, 0, 0},
    [UC_AMVT] = {"AMVT", AMV, 0, 5, 4, &measuring_time},
    [UC_AMV_XON] = {"XON", AMV, 0, 3, 3},
    [UC_AMVS] = {"AMVS", AMV, 0, 2, 2, NAMES("0 V", "red level")},
    [UC_AMV] = {"AMV", AMV, 0, 1, 1, NAMES("to VV", "analogue")},
    [UC_AMVE] = {"AMVE", AMV, 0, 0, 0},
    [UC_VV] = {"VV", VV, 0, 5, 0, &vcom_dc},
    [UC_VDCS] = {"VDCS", VDCS, 0, 5, 0, &vcom_dc},
    [UC_PGM_CODE] = {"CHECK_CODE", PGM, 0, 7, 0, &check_code},
    [UC_TSFIX] = {"TSFIX", CCSET, 0, 1, 1},
    [UC_CCEN] = {"CCEN", CCSET, 0, 0, 0},
    [UC_TS_SET] = {"TS_SET", TSSET, 0, 7, 0, &uc_celsius},
};

#define PLANE(code_, title_)                                                                       \
    {                                                                                              \
        code_, #code_, title_, .flags = CMD_PICTURE, .run = uc_run_dtm, .stream = uc_stream_ram,   \
                               .close = uc_close_ram, .describe = uc_describe_ram                  \
    }

static const command commands[] = {
    {POF, "POF", "Power off", .flags = CMD_SHUTDOWN, .run = uc_run_pof,
     .harmless_if_dropped = uc_pof_is_harmless},
    {PFS, "PFS", "Power-off sequence", .params = 1},
    {PON, "PON", "Power on", .run = uc_run_pon, .harmless_if_dropped = uc_pon_is_harmless},
    {PMES, "PMES", "Power on for measuring", .run = uc_run_pmes},
    {BTST, "BTST", "Booster soft start", .params = 3, .reset = {0x17, 0x17, 0x17}},
    {DSLP, "DSLP", "Deep sleep", .params = 1, .flags = CMD_SHUTDOWN, .run = uc_run_dslp},
    PLANE(DTM1, "Old or black/white plane"),
    {DRF, "DRF", "Refresh", .flags = CMD_PICTURE, .run = uc_run_drf,
     .harmless_if_dropped = uc_drf_is_harmless, .describe = uc_describe_refresh},
    PLANE(DTM2, "New or red plane"),
    UC_LUT_ROW(LUTWW, "LUT: white to white", UC_GROUPS),
    UC_LUT_ROW(LUTBW, "LUT: black to white, or red", UC_GROUPS),
    UC_LUT_ROW(LUTWB, "LUT: white to black, or white", UC_GROUPS),
    UC_LUT_ROW(LUTBB, "LUT: black to black, or black", UC_GROUPS),
    {TSE, "TSE", "Temperature sensor and offset", .params = 1},
    {TSW, "TSW", "Write to the external sensor", .params = 3, .optional = 2, .run = uc_run_tsw},
    {CDI, "CDI", "Border, data polarity and interval", .params = 1, .reset = {0xd7}},
    {FLG, "FLG", "Read status", .replies = 1, .flags = CMD_WHILE_BUSY | CMD_ENDLESS,
     .reply = uc_reply_flg},
    {AMV, "AMV", "Measure VCOM", .params = 1, .reset = {0x10}, .run = uc_run_amv},
    {VV, "VV", "Read measured VCOM", .replies = 1, .flags = CMD_WHILE_BUSY,
     UC_READING(NULL, uc_reply_vv)},
    {PGM, "PGM", "Enter program mode", .params = 1, .run = uc_run_pgm},
    {CCSET, "CCSET", "Cascade and forced temperature", .params = 1},
    {TSSET, "TSSET", "Forced temperature", .params = 1},
};

const command_set uc_commands = {commands, COUNT_OF(commands), fields, COUNT_OF(fields), NULL};
