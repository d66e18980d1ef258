/*
 * Solomon Systech SSD1675B: 160 sources by 296 gates, two RAMs, 36 waveforms in OTP.
 *
 *            +----------+
 *    CS#  -->|          |--> S0..S159, VBD
 *    D/C# -->|          |--> G0..G295
 *    SCL  -->| SSD1675B |--> VCOM
 *    SDA  <->|          |<-> TSCL, TSDA (an LM75)
 *    RES# -->|          |<-- VPP
 *    BUSY <--|          |    BUSY is high while the chip works
 *            +----------+
 *
 * Source: the SSD1675B datasheet, revision 1.4. This file has what sets the chip apart from its
 * kin; the folder above has the rest. docs/ssd1675b.md lists what is assumed and what is left out.
 */
#include "controllers/solomon/ssd1675b/ssd1675b.h"

#include <string.h>

#include "controllers/solomon/ssd.h"

#define SOURCES 160
#define GATES 296
#define OTP_BYTES 4096

/* The LUT, figure 6-6: five rows of levels by group, then each group's four lengths and repeat. */
#define GROUPS 10
#define TIMING_OFFSET 50
#define TIMING_BYTES 5
#define LUT_BYTES 100
#define SETTING_BYTES 107

/* The SSD1675A's LUT has seven groups. Drivers send it alone, or with six bytes of voltages. */
#define A_LUT_BYTES 70
#define A_SETTING_BYTES 76
#define A_GROUPS 7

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

#define FILL(first, code)                                                                          \
    [(first) + FILL_FIRST] = {"FIRST", code, 0, 7, 7},                                             \
               [(first) + FILL_HEIGHT] = {"HEIGHT", code, 0, 6, 4, &step_height},                  \
               [(first) + FILL_WIDTH] = {"WIDTH", code, 0, 2, 0, &step_width}

static const field fields[] = {
    [F_MUX] = {"MUX", DRIVER_OUTPUT, 0, 8, 0, &mux, LOW_FIRST, ADDRESS_BOUND},
    [F_SCN] = {"SCN", GATE_START, 0, 8, 0, &gate, LOW_FIRST},
    [F_DUMMY_LINES] = {"DUMMY", DUMMY_LINES, 0, 6, 0, &line_count},
    [F_TGATE] = {"TGATE", GATE_WIDTH, 0, 3, 0, &gate_width},
    FILL(F_FILL_RED, FILL_RED),
    FILL(F_FILL_BW, FILL_BW),
};

static period frame(const chip *c)
{
    int32_t lines = reg_value(c, F_MUX) + reg_value(c, F_DUMMY_LINES);
    return (period){(uint32_t)(lines * reg_value(c, F_TGATE)), NS_PER_S / NS_PER_US};
}

static void describe_frame(const chip *c, text *out)
{
    text_separate(out, ": ");
    text_add(out, "%s", milli_text(period_millihertz(frame(c)), "Hz").text);
}

static wave_lut decode_row(const chip *c, size_t row)
{
    const uint8_t *lut = c->reg[WRITE_LUT];
    wave_lut decoded = {0};
    for (size_t i = 0; i < GROUPS; i++) {
        const uint8_t *timing = lut + TIMING_OFFSET + i * TIMING_BYTES;
        wave_group *group = &decoded.groups[i];
        memcpy(group->frames, timing, WAVE_PHASES);
        group->repeat = (uint16_t)(timing[WAVE_PHASES] + 1);
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            group->mv[phase] =
                ssd_level_mv(c, wave_level(lut[row * GROUPS + i], phase), row == SSD_VCOM_ROW);
    }
    return decoded;
}

static void encode_group(chip *c, size_t index, const design_group *group, const design_ink *inks)
{
    uint8_t *lut = c->reg[WRITE_LUT];
    uint8_t *timing = lut + TIMING_OFFSET + index * TIMING_BYTES;
    for (size_t row = 0; row < WAVE_DATA_ROWS; row++)
        lut[row * GROUPS + index] = group->levels[inks[row]];
    memcpy(timing, group->frames, WAVE_PHASES);
    timing[WAVE_PHASES] = (uint8_t)(MAX(group->repeat, 1) - 1);
}

static period group_frame(const chip *c, size_t group)
{
    (void)group;
    return frame(c);
}

/*
 * The length alone is no proof: some drivers stop after 70 bytes of this chip's own layout. Those
 * time group 0 and leave the last groups empty, where the SSD1675A's layout has the start of LUT1.
 */
static bool is_laid_out_for_a(const transaction *sent)
{
    static const uint8_t zeros[GROUPS];
    if (sent->count != A_LUT_BYTES && sent->count != A_SETTING_BYTES)
        return false;
    return memcmp(sent->bytes + TIMING_OFFSET, zeros, WAVE_PHASES) == 0 ||
           memcmp(sent->bytes + A_GROUPS, zeros, GROUPS - A_GROUPS) != 0;
}

static void close_lut(chip *c)
{
    const uint8_t *vcom = c->reg[WRITE_LUT] + (size_t)SSD_VCOM_ROW * GROUPS;
    if (c->current.count == 0)
        return;
    ssd_note_lut(c, vcom, GROUPS);
    ssd_of(c)->lut_is_for_a = is_laid_out_for_a(&c->current);
}

static void check_display(chip *c)
{
    if (ssd_of(c)->lut_is_for_a)
        chip_report(c, RULE_PARAMETER_COUNT, ERROR, "send a LUT of 100 bytes, with ten groups",
                    "this display runs on a LUT laid out for the SSD1675A, whose timings this chip "
                    "reads as levels");
    if (!c->loaded[GATE_VOLTAGE])
        chip_report(c, RULE_NOT_MODELLED, NOTE, "send 03h, or load a waveform from OTP",
                    "the gate voltage was never set, and the datasheet does not list its reset "
                    "value; here the gates switch all the same");
}

static const command commands[] = {
    ROW(DRIVER_OUTPUT, "Gate count and scan order", .params = 3, .flags = CMD_SETS_UP,
        .reset = {0x27, 0x01, 0x00}),
    ROW(GATE_START, "First gate to scan", .params = 2, .optional = 1),
    ROW(WRITE_LUT, "LUT", .params = LUT_BYTES, .optional = 1, .flags = CMD_TABLE,
        .close = close_lut, .describe = ssd_describe_lut),
    ROW(READ_LUT, "Read the waveform setting (undocumented)", .replies = SETTING_BYTES,
        .reply = ssd_reply_lut),
    ROW(DUMMY_LINES, "Dummy lines in a frame", .params = 1, .reset = {0x30},
        .describe = describe_frame),
    ROW(GATE_WIDTH, "Time of a gate line", .params = 1, .reset = {0x0a},
        .describe = describe_frame),
    ROW(X_WINDOW, "Window, in bytes across", .params = 2, .reset = {0x00, 0x13}),
    ROW(Y_WINDOW, "Window, in lines", .params = 4, .reset = {0x00, 0x00, 0x27, 0x01}),
    ROW(ANALOG_BLOCK, "Analog block control", .params = 1, .reset = {0x54},
        .close = ssd_close_left_out),
    ROW(DIGITAL_BLOCK, "Digital block control", .params = 1, .reset = {0x3b},
        .close = ssd_close_left_out),
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &ssd_commands};

static const ssd_traits traits = {
    .setting_registers = {WRITE_LUT, GATE_VOLTAGE, SOURCE_VOLTAGE, WRITE_VCOM, DUMMY_LINES,
                          GATE_WIDTH}, /* 6.7 */
    .setting_bytes = SETTING_BYTES,
    .settings = 36,
    .decode_row = decode_row,
    .frame = group_frame,
    .encode_group = encode_group,
    .check_display = check_display,
};

const chip_class ssd1675b_class = {
    .name = "SSD1675B",
    SSD_CLASS,
    .sources = SOURCES,
    .gates = GATES,
    .commands = &command_table,
    .traits = &traits,
    /* Table 12-1 */
    .spi = {.write = {.cycle_ns = 50,
                      .high_ns = 25,
                      .low_ns = 25,
                      .cs_setup_ns = 20,
                      .cs_hold_ns = 20,
                      .cs_high_ns = 100,
                      .data_setup_ns = 10,
                      /* Table 12-1 has 40, which its own 20 MHz leaves no room for. */
                      .data_hold_ns = 25},
            .read = {.cycle_ns = 400,
                     .high_ns = 180,
                     .low_ns = 180,
                     .cs_setup_ns = 100,
                     .cs_hold_ns = 50,
                     .cs_high_ns = 250},
            .cs_hold_from_fall = true},
    .vci_min_mv = 2200,
    .vci_max_mv = 3700,
    /* Table 11-1, and for a refresh the GDEW0154T8's. */
    .currents = {STATED_UA(1), STATED_UA(20), STATED_UA(1000), ASSUMED_UA(8000)},
    .otp_bytes = OTP_BYTES,
};
