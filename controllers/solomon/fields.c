/* Where the family's fields lie, and what their codes mean: table 7-1. */
#include "controllers/solomon/ssd.h"

static const scale gate_volts = {"V", true, {{0x07, 0x17, 12000, 500}}};
static const scale high_volts = {"V", true, {{0x23, 0x4b, 9000, 200}, {0x8e, 0xce, 2400, 100}}};
static const scale low_volts = {"V", true, {{0x1a, 0x3a, -9000, -250, .stride = 2}}};
static const scale vcom_volts = {
    "V", true, {{0x08, 0x78, -200, -25, .stride = 4}}, .shipped = {0x79, 0xa8}};
static const scale strength = {.ranges = {{0, 7, 1, 1}}};
static const scale off_time = {
    "units",
    true,
    {{4, 15}},
    (const int32_t[]){
        [4] = 2600, 3200, 3900, 4600, 5400, 6300, 7300, 8400, 9800, 11500, 13800, 16500}};
static const scale tens_of_ms = {"ms", .ranges = {{0, 7, 10, 10}}};
static const scale vci_level = {"V", true, {{3, 7, 2200, 100}}};
static const scale seconds = {"s", .ranges = {{0, 15, 1, 1}}};
const scale ssd_bits = {.ranges = {{0, UINT16_MAX}}, .hex = true};
static const scale sixteenths = {
    "C", true, {{0x000, 0x7ff, 0, 125}, {0x800, 0xfff, -256000, 125}}, .divisor = 2};

#define RAM_OPTION NAMES("normal", [4] = "as 0", [8] = "inverted")

const field ssd_fields[F_YAD + 1] = {
    [F_GD] = {"GD", DRIVER_OUTPUT, 2, 2, 2},
    [F_SM] = {"SM", DRIVER_OUTPUT, 2, 1, 1},
    [F_TB] = {"TB", DRIVER_OUTPUT, 2, 0, 0},
    [F_VGH] = {"VGH", GATE_VOLTAGE, 0, 4, 0, &gate_volts},
    [F_VSH1] = {"VSH1", SOURCE_VOLTAGE, 0, 7, 0, &high_volts},
    [F_VSH2] = {"VSH2", SOURCE_VOLTAGE, 1, 7, 0, &high_volts},
    [F_VSL] = {"VSL", SOURCE_VOLTAGE, 2, 7, 0, &low_volts},
    [F_PHASE1_ONE] = {"", SOFT_START, 0, 7, 7},
    [F_PHASE1_STRENGTH] = {"STRENGTH1", SOFT_START, 0, 6, 4, &strength},
    [F_PHASE1_OFF] = {"OFF1", SOFT_START, 0, 3, 0, &off_time},
    [F_PHASE2_ONE] = {"", SOFT_START, 1, 7, 7},
    [F_PHASE2_STRENGTH] = {"STRENGTH2", SOFT_START, 1, 6, 4, &strength},
    [F_PHASE2_OFF] = {"OFF2", SOFT_START, 1, 3, 0, &off_time},
    [F_PHASE3_ONE] = {"", SOFT_START, 2, 7, 7},
    [F_PHASE3_STRENGTH] = {"STRENGTH3", SOFT_START, 2, 6, 4, &strength},
    [F_PHASE3_OFF] = {"OFF3", SOFT_START, 2, 3, 0, &off_time},
    [F_PHASE1_TIME] = {"TIME1", SOFT_START, 3, 1, 0, &tens_of_ms},
    [F_PHASE2_TIME] = {"TIME2", SOFT_START, 3, 3, 2, &tens_of_ms},
    [F_PHASE3_TIME] = {"TIME3", SOFT_START, 3, 5, 4, &tens_of_ms},
    [F_SLEEP_MODE] = {"MODE", DEEP_SLEEP, 0, 1, 0,
                      NAMES("awake", "sleep, RAM kept", NULL, "sleep, RAM lost")},
    [F_AM] = {"AM", ENTRY_MODE, 0, 2, 2, NAMES("X first", "Y first")},
    [F_ID1] = {"ID1", ENTRY_MODE, 0, 1, 1, NAMES("Y down", "Y up")},
    [F_ID0] = {"ID0", ENTRY_MODE, 0, 0, 0, NAMES("X down", "X up")},
    [F_COOL_DOWN] = {"COOL_DOWN", HV_DETECT, 0, 6, 4, &tens_of_ms},
    [F_LOOPS] = {"LOOPS", HV_DETECT, 0, 2, 0},
    [F_VCI_LEVEL] = {"LEVEL", VCI_DETECT, 0, 2, 0, &vci_level},
    [F_SENSOR] = {"SENSOR", TEMP_SENSOR, 0, 7, 0, NAMES([0x48] = "external", [0x80] = "internal")},
    [F_TEMPERATURE] = {"TEMPERATURE", WRITE_TEMP, 0, 15, 4, &sixteenths},
    [F_TEMPERATURE_READ] = {"TEMPERATURE", READ_TEMP, 0, 15, 4, &sixteenths},
    [F_I2C_BYTES] = {"SENDS", WRITE_SENSOR, 0, 7, 6,
                     NAMES("pointer", "pointer and 1 byte", "pointer and 2 bytes", "address only")},
    [F_I2C_POINTER] = {"POINTER", WRITE_SENSOR, 0, 5, 0},
    [F_I2C_FIRST] = {"FIRST", WRITE_SENSOR, 1, 7, 0, &ssd_bits},
    [F_I2C_SECOND] = {"SECOND", WRITE_SENSOR, 2, 7, 0, &ssd_bits},
    [F_RED_OPTION] = {"RED", UPDATE_CTRL1, 0, 7, 4, RAM_OPTION},
    [F_BW_OPTION] = {"BW", UPDATE_CTRL1, 0, 3, 0, RAM_OPTION},
    /* The datasheet lists whole codes only. This reading of the bits fits every one of them. */
    [F_CLOCK_ON] = {"CLOCK_ON", UPDATE_CTRL2, 0, 7, 7},
    [F_ANALOG_ON] = {"ANALOG_ON", UPDATE_CTRL2, 0, 6, 6},
    [F_READ_TEMP] = {"READ_TEMP", UPDATE_CTRL2, 0, 5, 5},
    [F_LOAD_LUT] = {"LOAD_LUT", UPDATE_CTRL2, 0, 4, 4},
    [F_MODE] = {"MODE", UPDATE_CTRL2, 0, 3, 3, NAMES("1", "2")},
    [F_DISPLAY] = {"DISPLAY", UPDATE_CTRL2, 0, 2, 2},
    [F_ANALOG_OFF] = {"ANALOG_OFF", UPDATE_CTRL2, 0, 1, 1},
    [F_CLOCK_OFF] = {"CLOCK_OFF", UPDATE_CTRL2, 0, 0, 0},
    [F_SENSE_ONE] = {"", SENSE_TIME, 0, 6, 6},
    [F_SENSE_TIME] = {"DURATION", SENSE_TIME, 0, 3, 0, &seconds},
    [F_VCOM] = {"VCOM", WRITE_VCOM, 0, 7, 0, &vcom_volts},
    [F_HV_NOT_READY] = {"HV_NOT_READY", READ_STATUS, 0, 5, 5},
    [F_VCI_LOW] = {"VCI_LOW", READ_STATUS, 0, 4, 4},
    [F_BUSY] = {"BUSY", READ_STATUS, 0, 2, 2},
    [F_CHIP_ID] = {"CHIP_ID", READ_STATUS, 0, 1, 0},
    [F_CRC] = {"CRC", READ_CRC, 0, 15, 0, &ssd_bits},
    [F_SPARE_VCOM] = {"SPARE_VCOM", OPTIONS, 0, 7, 7},
    [F_MODES_0_15] = {"MODES_0_15", OPTIONS, 1, 15, 0, &ssd_bits, LOW_FIRST},
    [F_MODES_16_31] = {"MODES_16_31", OPTIONS, 3, 15, 0, &ssd_bits, LOW_FIRST},
    [F_MODES_32_35] = {"MODES_32_35", OPTIONS, 5, 3, 0, &ssd_bits},
    [F_PING_PONG] = {"PING_PONG", OPTIONS, 5, 6, 6},
    [F_VERSION_HIGH] = {"VERSION_GH", OPTIONS, 6, 15, 0, &ssd_bits},
    [F_VERSION_LOW] = {"VERSION_IJ", OPTIONS, 8, 15, 0, &ssd_bits},
    [F_OTP_MODE] = {"VOLTAGE", OTP_MODE, 0, 1, 0, NAMES("from VPP", [3] = "internal")},
    [F_VBD] = {"VBD", BORDER, 0, 7, 6, NAMES("LUT", "fixed level", "VCOM", "floating")},
    [F_VBD_LEVEL] = {"LEVEL", BORDER, 0, 5, 4, NAMES("VSS", "VSH1", "VSL", "VSH2")},
    [F_VBD_LUT] = {"LUT", BORDER, 0, 1, 0},
    [F_READ_RAM] = {"RAM", READ_SELECT, 0, 0, 0, NAMES("black/white", "red")},
    [F_XSA] = {"XSA", X_WINDOW, 0, 5, 0},
    [F_XEA] = {"XEA", X_WINDOW, 1, 5, 0},
    [F_YSA] = {"YSA", Y_WINDOW, 0, 8, 0, LOW_FIRST, ADDRESS_BOUND},
    [F_YEA] = {"YEA", Y_WINDOW, 2, 8, 0, LOW_FIRST, ADDRESS_BOUND},
    [F_XAD] = {"XAD", X_COUNTER, 0, 5, 0},
    [F_YAD] = {"YAD", Y_COUNTER, 0, 8, 0, LOW_FIRST, ADDRESS_POSITION},
};
