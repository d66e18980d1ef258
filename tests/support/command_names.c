/*
 * Names for commands in the tests' traffic. The codes are the datasheets', kept apart from the
 * chips' own tables so that a wrong code there cannot pass.
 */
#include <string.h>

#include "core/text.h"
#include "tests/support/support.h"

typedef struct {
    const char *name;
    uint8_t code;
} named_code;

static const named_code ultrachip[] = {
    {"PSR", 0x00},        {"PWR", 0x01},         {"POF", 0x02},          {"PFS", 0x03},
    {"PON", 0x04},        {"PMES", 0x05},        {"BTST", 0x06},         {"DSLP", 0x07},
    {"DUMMY", 0x08},      {"DTM1", 0x10},        {"DSP", 0x11},          {"DRF", 0x12},
    {"DTM2", 0x13},       {"PDTM1", 0x14},       {"PDTM2", 0x15},        {"PDRF", 0x16},
    {"LUTC", 0x20},       {"LUTWW", 0x21},       {"LUTBW", 0x22},        {"LUTWB", 0x23},
    {"LUTBB", 0x24},      {"LUTC_OPTION", 0x25}, {"SET_STG", 0x26},      {"PLL", 0x30},
    {"TSC", 0x40},        {"TSE", 0x41},         {"TSW", 0x42},          {"TSR", 0x43},
    {"CDI", 0x50},        {"LPD", 0x51},         {"TCON", 0x60},         {"TRES", 0x61},
    {"TSGS", 0x62},       {"REV", 0x70},         {"FLG", 0x71},          {"AMV", 0x80},
    {"VV", 0x81},         {"VDCS", 0x82},        {"PTL", 0x90},          {"PTIN", 0x91},
    {"PTOUT", 0x92},      {"PGM", 0xa0},         {"APG", 0xa1},          {"ROTP", 0xa2},
    {"CCSET", 0xe0},      {"TSSET", 0xe5},       {"LVSEL", 0xe6},        {"PBC", 0xe7},
    {"AUTO", 0xe9},       {"CHKSUM_PG", 0xef},   {"SET_OTP_BANK", 0xf1}, {"RD_CHKSUM", 0xf2},
    {"CAL_CHKSUM", 0xf3}, {"TDY", 0xf8},         {"TDY_READ", 0xf9},     {NULL},
};

static const named_code solomon[] = {
    {"DRIVER_OUTPUT", 0x01},
    {"GATE_VOLTAGE", 0x03},
    {"SOURCE_VOLTAGE", 0x04},
    {"WRITE_INIT", 0x09},
    {"READ_INIT", 0x0a},
    {"SOFT_START", 0x0c},
    {"GATE_START", 0x0f},
    {"DEEP_SLEEP", 0x10},
    {"ENTRY_MODE", 0x11},
    {"SW_RESET", 0x12},
    {"HV_DETECT", 0x14},
    {"VCI_DETECT", 0x15},
    {"TEMP_SENSOR", 0x18},
    {"WRITE_TEMP", 0x1a},
    {"READ_TEMP", 0x1b},
    {"WRITE_SENSOR", 0x1c},
    {"ACTIVATE", 0x20},
    {"UPDATE_CTRL1", 0x21},
    {"UPDATE_CTRL2", 0x22},
    {"WRITE_BW", 0x24},
    {"WRITE_RED", 0x26},
    {"READ_RAM", 0x27},
    {"VCOM_SENSE", 0x28},
    {"SENSE_TIME", 0x29},
    {"PROGRAM_VCOM", 0x2a},
    {"VCOM_CONTROL", 0x2b},
    {"WRITE_VCOM", 0x2c},
    {"READ_OPTIONS", 0x2d},
    {"READ_USER_ID", 0x2e},
    {"READ_STATUS", 0x2f},
    {"WRITE_LUT", 0x32},
    {"READ_LUT", 0x33},
    {"OPTIONS", 0x37},
    {"USER_ID", 0x38},
    {"OTP_MODE", 0x39},
    {"DUMMY_LINES", 0x3a},
    {"GATE_WIDTH", 0x3b},
    {"BORDER", 0x3c},
    {"READ_SELECT", 0x41},
    {"X_WINDOW", 0x44},
    {"Y_WINDOW", 0x45},
    {"FILL_RED", 0x46},
    {"FILL_BW", 0x47},
    {"X_COUNTER", 0x4e},
    {"Y_COUNTER", 0x4f},
    {"ANALOG_BLOCK", 0x74},
    {"DIGITAL_BLOCK", 0x7e},
    {"NOP", 0x7f},
    {NULL},
};

static const named_code spfd5408b[] = {
    {"SOURCE_OUTPUT", 0x01}, {"WAVEFORM", 0x02},
    {"ENTRY_MODE", 0x03},    {"SCALING", 0x04},
    {"DISPLAY", 0x07},       {"PORCHES", 0x08},
    {"NON_LIT", 0x09},       {"FMARK_CONTROL", 0x0a},
    {"INTERFACE", 0x0c},     {"FMARK_LINE", 0x0d},
    {"POWER1", 0x10},        {"POWER2", 0x11},
    {"POWER3", 0x12},        {"POWER4", 0x13},
    {"ADDRESS_H", 0x20},     {"ADDRESS_V", 0x21},
    {"GRAM", 0x22},          {"WINDOW_VSA", 0x52},
    {"WINDOW_VEA", 0x53},    {"NVM2", 0x29},
    {"NVM3", 0x2a},          {"GATE_SCAN", 0x60},
    {"BASE_IMAGE", 0x61},    {"SCROLL", 0x6a},
    {"PARTIAL1_AT", 0x80},   {"PARTIAL1_FROM", 0x81},
    {"PARTIAL1_TO", 0x82},   {"PARTIAL2_AT", 0x83},
    {"PARTIAL2_FROM", 0x84}, {"PARTIAL2_TO", 0x85},
    {"PANEL1", 0x90},        {NULL},
};

static const named_code dcs[] = {
    {"SWRESET", 0x01}, {"SLPIN", 0x10},  {"SLPOUT", 0x11},  {"PTLON", 0x12},  {"NORON", 0x13},
    {"INVOFF", 0x20},  {"INVON", 0x21},  {"DISPOFF", 0x28}, {"DISPON", 0x29}, {"CASET", 0x2a},
    {"RASET", 0x2b},   {"RAMWR", 0x2c},  {"RAMRD", 0x2e},   {"PTLAR", 0x30},  {"VSCRDEF", 0x33},
    {"TEOFF", 0x34},   {"TEON", 0x35},   {"MADCTL", 0x36},  {"VSCSAD", 0x37}, {"IDMOFF", 0x38},
    {"IDMON", 0x39},   {"COLMOD", 0x3a}, {"RAMWRC", 0x3c},  {"STE", 0x44},    {NULL},
};

static const named_code *codes_of(const char *controller)
{
    if (strncmp(controller, "SSD", strlen("SSD")) == 0)
        return solomon;
    if (strncmp(controller, "ST", strlen("ST")) == 0 || strcmp(controller, "ILI9341") == 0)
        return dcs;
    return strcmp(controller, "SPFD5408B") == 0 ? spfd5408b : ultrachip;
}

static void spell_out_line(const char *controller, const char *line, int length, text *out)
{
    int name_length = (int)strcspn(line, " |");
    for (const named_code *c = codes_of(controller); c->name != NULL; c++) {
        if (strncmp(line, c->name, (size_t)name_length) != 0 || c->name[name_length] != '\0')
            continue;
        text_add(out, "cmd %02x\n", c->code);
        if (length > name_length)
            text_add(out, "data%.*s\n", length - name_length, line + name_length);
        return;
    }
    text_add(out, "%.*s\n", length, line);
}

const char *spell_out(const vp_machine *m, const char *lines)
{
    static char trace[2 * TRAFFIC_BYTES];
    text out = text_over(trace, sizeof trace);
    while (*lines != '\0') {
        size_t length = strcspn(lines, "|");
        spell_out_line(vp_panel_of(m)->controller, lines, (int)length, &out);
        lines += length + (lines[length] == '|');
    }
    return trace;
}
