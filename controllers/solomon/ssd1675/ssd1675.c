/*
 * Solomon Systech SSD1675B and SSD1675A (also sold as IL3897): 160 sources by 296 gates, two RAMs.
 *
 *            +----------+
 *    CS#  -->|          |--> S0..S159, VBD
 *    D/C# -->|          |--> G0..G295
 *    SCL  -->| SSD1675  |--> VCOM
 *    SDA  <->|          |<-> TSCL, TSDA (an LM75)
 *    RES# -->|          |<-- VPP
 *    BUSY <--|          |    BUSY is high while the chip works
 *            +----------+
 *
 * Sources: the SSD1675B datasheet, revision 1.4, and the IL3897's. This file has what sets the two
 * apart from their kin; the folder above has the rest. docs/solomon.md lists what is assumed and
 * what is left out.
 */
#include "controllers/solomon/ssd1675/ssd1675.h"

#include <string.h>

#include "controllers/solomon/ssd.h"

#define SOURCES 160
#define GATES 296

/* The LUT, figure 6-6: five rows of levels by group, then each group's four lengths and repeat. */
#define ROWS 5U
#define TIMING_BYTES 5U
#define LUT_BYTES(groups) ((groups) * (ROWS + TIMING_BYTES))
#define A_GROUPS 7
#define B_GROUPS 10
#define A_SETTING_BYTES 76
#define B_SETTING_BYTES 107

static const scale mux = {"gates", .ranges = {{15, GATES - 1, 16, 1}}, .shipped = {GATES, 299}};
static const scale gate = {.ranges = {{0, GATES - 1, 0, 1}}};
/* Not given. Fitted to the 108 entries of the frame frequency table, which they all reproduce. */
static const scale gate_width = {
    "us", .ranges = {{2, 14}},
    (const int32_t[]){[2] = 16, 19, 22, 26, 30, 36, 42, 50, 58, 68, 88, 118, 158}};

static const scale step_height = {"lines", .ranges = {{0, 6}},
                                  (const int32_t[]){8, 16, 32, 64, 128, 256, GATES}};
static const scale step_width = {"pixels", .ranges = {{0, 5}},
                                 (const int32_t[]){8, 16, 32, 64, 128, SOURCES}};

static const scale line_count = {"lines", .ranges = {{0, 127, 0, 1}}};

static const field fields[] = {
    SSD_SIZE_FIELDS(&mux, &step_height, &step_width),
    [F_SCN] = {"SCN", GATE_START, 0, 8, 0, &gate, LOW_FIRST},
    [F_DUMMY_LINES] = {"DUMMY", DUMMY_LINES, 0, 6, 0, &line_count},
    [F_TGATE] = {"TGATE", GATE_WIDTH, 0, 3, 0, &gate_width},
};

static period frame(const chip *c, size_t group)
{
    int32_t lines = reg_value(c, F_MUX) + reg_value(c, F_DUMMY_LINES);
    (void)group;
    return (period){(uint32_t)(lines * reg_value(c, F_TGATE)), NS_PER_S / NS_PER_US};
}

static void describe_frame(const chip *c, text *out)
{
    text_separate(out, ": ");
    text_add(out, "%s", milli_text(period_millihertz(frame(c, 0)), "Hz").text);
}

static size_t group_count(const chip *c)
{
    return c->by_code[WRITE_LUT]->params / LUT_BYTES(1);
}

static size_t timing_offset(const chip *c, size_t group)
{
    return ROWS * group_count(c) + group * TIMING_BYTES;
}

static wave_lut decode_row(const chip *c, size_t row)
{
    wave_lut decoded = {0};
    ssd_decode_levels(c, row, group_count(c), &decoded);
    for (size_t i = 0; i < group_count(c); i++) {
        const uint8_t *timing = c->reg[WRITE_LUT] + timing_offset(c, i);
        memcpy(decoded.groups[i].frames, timing, WAVE_PHASES);
        decoded.groups[i].repeat = (uint16_t)(timing[WAVE_PHASES] + 1);
    }
    return decoded;
}

static void encode(chip *c, const design *made, const design_ink *inks)
{
    ssd_encode_levels(c, group_count(c), made, inks);
    for (size_t i = 0; i < DESIGN_GROUPS; i++) {
        uint8_t *timing = c->reg[WRITE_LUT] + timing_offset(c, i);
        memcpy(timing, made->groups[i].frames, WAVE_PHASES);
        timing[WAVE_PHASES] = (uint8_t)(MAX(made->groups[i].repeat, 1) - 1);
    }
}

/*
 * Some drivers stop after 70 bytes of the B's own layout. Those time group 0 and leave the last
 * groups empty, where the A's layout has the start of LUT1.
 */
static bool is_short_lut_for_b(const chip *c)
{
    static const uint8_t zeros[B_GROUPS];
    const uint8_t *sent = c->current.bytes;
    return memcmp(sent + timing_offset(c, 0), zeros, WAVE_PHASES) != 0 &&
           memcmp(sent + A_GROUPS, zeros, B_GROUPS - A_GROUPS) == 0;
}

static void close_lut(chip *c)
{
    ssd_close_lut(c);
    ssd_check_vcom_levels(c, group_count(c));
    if (ssd_of(c)->lut_is_for == FOR_SSD1675A && is_short_lut_for_b(c))
        ssd_of(c)->lut_is_for = FOR_THIS_CHIP;
}

#define LUT_ROW(groups)                                                                            \
    ROW(WRITE_LUT, "LUT", .params = LUT_BYTES(groups), .optional = 1, .flags = CMD_TABLE,          \
        .close = close_lut, .describe = ssd_describe_lut)
#define SSD1675_LUT .decode_row = decode_row, .frame = frame, .encode = encode
#define SSD1675_CLASS                                                                              \
    SSD_CLASS, .sources = SOURCES, .gates = GATES, .spi = SSD_SPI(20, 20), .vci_min_mv = 2200,     \
               .currents = SSD_CURRENTS, .otp_bytes = 4096

/* The SSD1675B. */

static void check_gate_voltage(chip *c, refresh *r)
{
    (void)r;
    if (!c->loaded[GATE_VOLTAGE])
        chip_report(c, RULE_NOT_MODELLED, NOTE, "send 03h, or load a waveform from OTP",
                    "the gate voltage was never set, and the datasheet does not list its reset "
                    "value; here the gates switch all the same");
}

static const command b_commands[] = {
    SSD_SIZE_COMMANDS(SOURCES, GATES),
    ROW(GATE_START, "First gate to scan", .params = 2, .optional = 1),
    SSD_VCOM_CONTROL_ROW,
    LUT_ROW(B_GROUPS),
    ROW(READ_LUT, "Read the waveform setting (undocumented)", .replies = B_SETTING_BYTES,
        .reply = ssd_reply_lut),
    ROW(DUMMY_LINES, "Dummy lines in a frame", .params = 1, .reset = {0x30},
        .describe = describe_frame),
    ROW(GATE_WIDTH, "Time of a gate line", .params = 1, .reset = {0x0a},
        .describe = describe_frame),
    ROW(ANALOG_BLOCK, "Analog block control", .params = 1, .reset = {0x54},
        .close = ssd_close_left_out),
    ROW(DIGITAL_BLOCK, "Digital block control", .params = 1, .reset = {0x3b},
        .close = ssd_close_left_out),
};

static const command_set b_table = {b_commands, COUNT_OF(b_commands), fields, COUNT_OF(fields),
                                    &ssd_commands};

static const ssd_traits b_traits = {
    .setting_registers = {WRITE_LUT, GATE_VOLTAGE, SOURCE_VOLTAGE, WRITE_VCOM, DUMMY_LINES,
                          GATE_WIDTH}, /* 6.7 */
    .setting_bytes = B_SETTING_BYTES,
    .settings = 36,
    .sensing_ms = 1, /* assumed */
    SSD1675_LUT,
    .check_display = check_gate_voltage,
};

const chip_class ssd1675b_class = {
    .name = "SSD1675B", .commands = &b_table, .traits = &b_traits, SSD1675_CLASS};

/*
 * The SSD1675A. Its datasheet is an early one, and drivers use commands that only the B's lists, so
 * it takes them all.
 */

static const scale a_gate_volts = {"V", true, {{0x03, 0x19, 10000, 500}}};
static const scale a_high_volts = {"V", true, {{0x23, 0x50, 9000, 200}, {0x8e, 0xce, 2400, 100}}};
static const scale a_low_volts = {"V", true, {{0x1a, 0x3e, -9000, -250, .stride = 2}}};
/* The table's codes are every fourth, or the one before it. */
static const scale a_vcom_volts = {"V", true, {{0x08, 0x78, -200, -25}}, .shipped = {0x79, 0xa8}};

static const field a_fields[] = {
    [F_VGH] = {"VGH", GATE_VOLTAGE, 0, 4, 0, &a_gate_volts},
    [F_VSH1] = {"VSH1", SOURCE_VOLTAGE, 0, 7, 0, &a_high_volts},
    [F_VSH2] = {"VSH2", SOURCE_VOLTAGE, 1, 7, 0, &a_high_volts},
    [F_VSL] = {"VSL", SOURCE_VOLTAGE, 2, 7, 0, &a_low_volts},
    [F_VCOM] = {"VCOM", WRITE_VCOM, 0, 7, 0, &a_vcom_volts},
    /* Bytes B to E are "reserved". Inferred from a driver: they are the B's, for fewer settings. */
    [F_MODES_16_31] = {"MODES_16_24", OPTIONS, 3, 8, 0, &ssd_bits, LOW_FIRST},
    [F_MODES_32_35] = {"", OPTIONS, 4, 0, 0},
    [F_PING_PONG] = {"PING_PONG", OPTIONS, 4, 6, 6},
    [F_VERSION_HIGH] = {"VERSION_FG", OPTIONS, 5, 15, 0, &ssd_bits},
};

static const command a_commands[] = {
    ROW(GATE_VOLTAGE, "Gate voltage", .params = 1, .reset = {0x19}, .close = ssd_close_left_out),
    ROW(HV_DETECT, "Check the drive voltages", .run = ssd_run_hv_detect),
    ROW(READ_OPTIONS, "Read display options and VCOM", .replies = 8, .reply = ssd_reply_options),
    ROW(READ_STATUS, "Read status", .replies = 1, .reset = {0x21},
        .flags = CMD_WHILE_BUSY | CMD_ENDLESS, .reply = ssd_reply_status),
    LUT_ROW(A_GROUPS),
    ROW(READ_LUT, "Read the waveform setting (undocumented)", .replies = A_SETTING_BYTES,
        .reply = ssd_reply_lut),
    ROW(OPTIONS, "Display options", .params = 7, .optional = 2),
};

static const command_set a_table = {a_commands, COUNT_OF(a_commands), a_fields, COUNT_OF(a_fields),
                                    &b_table};

static const ssd_traits a_traits = {
    .setting_registers = {WRITE_LUT, GATE_VOLTAGE, SOURCE_VOLTAGE, DUMMY_LINES, GATE_WIDTH},
    .setting_bytes = A_SETTING_BYTES,
    .settings = 25,
    .search_can_fail = true,
    .sensing_ms = 5,     /* assumed: as measured on the SSD1680 */
    .closing_frames = 1, /* inferred from two measured BUSY times */
    SSD1675_LUT,
};

const chip_class ssd1675a_class = {.name = "SSD1675A",
                                   .commands = &a_table,
                                   .traits = &a_traits,
                                   .is_lenient = true,
                                   SSD1675_CLASS};
