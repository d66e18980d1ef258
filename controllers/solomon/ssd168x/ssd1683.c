/*
 * Solomon Systech SSD1683: 400 sources by 300 gates. Each row of its LUT has its own timing, and
 * the display mode says where the rows lie.
 *
 * Source: the SSD1683 datasheet, revision 1.0.
 */
#include <inttypes.h>

#include "controllers/solomon/ssd168x/common.h"
#include "controllers/solomon/ssd168x/ssd168x.h"

#define SOURCES 400
#define GATES 300

/* A group, figures 6-6 and 6-7. A phase's byte has its level above its frames. */
enum { RP, FIRST_PHASE, SRAB = FIRST_PHASE + WAVE_PHASES, SRCD, GROUP_BYTES };
enum { FR_OFFSET = 224, XON_OFFSET, LUT_BYTES = 227 };
#define LEVEL_SHIFT 6
#define MOST_FRAMES 63U

/* By display mode. Inferred from a driver: with both bits set, mode 1 plays LUTR too. */
static const struct {
    uint8_t groups;
    uint8_t row_at[SSD_VCOM_ROW + 1];
    epd_names names;
} modes[] = {
    {8,
     {168, 112, 56, 56, 0},
     {{{"LUTB", "LUTB in 32h"},
       {"LUTW", "LUTW in 32h"},
       {"LUTR", "LUTR in 32h"},
       {"LUTR", "LUTR in 32h"}},
      "LUTC",
      SSD_RAM_NAMES}},
    {6,
     {168, 126, 84, 42, 0},
     {{{"LUTBB", "LUTBB in 32h"},
       {"LUTWB", "LUTWB in 32h"},
       {"LUTBW", "LUTBW in 32h"},
       {"LUTWW", "LUTWW in 32h"}},
      "LUTC",
      SSD_RAM_NAMES}},
};

static const scale mux = {"gates", .ranges = {{15, GATES - 1, 16, 1}}};
static const scale step_height = {"lines", .ranges = {{0, 6}},
                                  (const int32_t[]){8, 16, 32, 64, 128, 256, GATES}};
static const scale step_width = {"pixels", .ranges = {{0, 6}},
                                 (const int32_t[]){8, 16, 32, 64, 128, 256, SOURCES}};
static const scale first_volts = {"V", true, {{0x21, 0x4b, 8600, 200}}};
static const scale second_volts = {
    "V", true, {{0x21, 0x4b, 8600, 200}, {0x8e, 0xcc, 2400, 100}}, UNUSED_VSH2};
static const scale vci_level = {"V", true, {{4, 7, 2300, 100}}};
static const scale degrees = {"C", true, {{0x00, 0x7f, 0, 1000}, {0x80, 0xff, -128000, 1000}}};
static const scale rates = {"Hz", true, {{1, 5, 25000, 25000}, {9, 12, 37500, 25000}}};
static const scale byte_count = {"bytes", .ranges = {{0, UINT16_MAX, 0, 1}}};

static const field fields[] = {
    SSD_SIZE_FIELDS(&mux, &step_height, &step_width),
    [F_VSH1] = {"VSH1", SOURCE_VOLTAGE, 0, 7, 0, &first_volts},
    [F_VSH2] = {"VSH2", SOURCE_VOLTAGE, 1, 7, 0, &second_volts},
    [F_VCI_LEVEL] = {"LEVEL", VCI_DETECT, 0, 2, 0, &vci_level},
    [F_OTP_AREA] = {"AREA", PROGRAM_AUTO, 0, 7, 0,
                    NAMES([PROGRAM_INIT] = "initial code", [PROGRAM_PASSWORD] = "password",
                          [PROGRAM_VCOM] = "VCOM", [PROGRAM_WS] = "waveforms",
                          [PROGRAM_OPTS] = "options and user ID")},
    [F_TEMPERATURE] = {"TEMPERATURE", WRITE_TEMP, 0, 7, 0, &degrees},
    [F_TEMPERATURE_READ] = {"TEMPERATURE", READ_TEMP, 0, 7, 0, &degrees},
    [F_CASCADE] = {"CKOUTEN", UPDATE_CTRL1, 1, 4, 4, NAMES("single chip", "cascade")},
    [F_FR] = {"FR", WRITE_LUT, FR_OFFSET, 3, 0, &rates},
    [F_XON] = {"", WRITE_LUT, XON_OFFSET, 15, 0},
    [F_MODES_16_31] = {"MODES_16_23", OPTIONS, 3, 7, 0, &ssd_bits},
    [F_MODES_32_35] = {"", OPTIONS, 4, 11, 0, LOW_FIRST},
    [F_CRC_MODE] = {"CRC_OVER", READ_SELECT, 0, 4, 4, NAMES("window", "count")},
    [F_CRC_COUNT] = {"CRC_COUNT", READ_SELECT, 1, 15, 0, &byte_count, LOW_FIRST},
};

static const epd_names *names(const chip *c)
{
    return &modes[reg_code(c, F_MODE)].names;
}

static size_t group_offset(const chip *c, size_t row, size_t group)
{
    return modes[reg_code(c, F_MODE)].row_at[row] + group * GROUP_BYTES;
}

static period frame(const chip *c, size_t group)
{
    (void)group;
    return ssd168x_frame(reg_value(c, F_FR));
}

/* 6.6: a count is the number of plays, so zero skips. */
static wave_group decode_group(const chip *c, const uint8_t *bytes, bool vcom)
{
    wave_group group = {.repeat = bytes[RP]};
    for (size_t phase = 0; phase < WAVE_PHASES; phase++) {
        uint8_t plays = bytes[SRAB + phase / 2];
        unsigned level = bytes[FIRST_PHASE + phase] >> LEVEL_SHIFT;
        group.mv[phase] =
            (int16_t)(vcom && level == SSD_THIRD_LEVEL ? WAVE_FLOATING
                                                       : ssd_level_mv(c, level, vcom));
        group.frames[phase] = plays > 0 ? bytes[FIRST_PHASE + phase] & MOST_FRAMES : 0;
        group.pair_extra[phase / 2] = (uint8_t)(MAX(plays, 1) - 1);
    }
    return group;
}

static wave_lut decode_row(const chip *c, size_t row)
{
    wave_lut decoded = {0};
    for (size_t i = 0; i < modes[reg_code(c, F_MODE)].groups; i++)
        decoded.groups[i] =
            decode_group(c, c->reg[WRITE_LUT] + group_offset(c, row, i), row == SSD_VCOM_ROW);
    return decoded;
}

/* A pair of phases that is too long plays several times over, shorter. */
static void encode_group(uint8_t *bytes, const design_group *group, uint8_t levels)
{
    bytes[RP] = group->repeat;
    for (size_t phase = 0; phase < WAVE_PHASES; phase++) {
        unsigned longer = group->frames[phase - phase % 2];
        unsigned plays = MAX((longer + MOST_FRAMES - 1) / MOST_FRAMES, 1);
        bytes[SRAB + phase / 2] = (uint8_t)plays;
        bytes[FIRST_PHASE + phase] = (uint8_t)(wave_level(levels, phase) << LEVEL_SHIFT |
                                               (group->frames[phase] + plays / 2) / plays);
    }
}

/*
 * Mode 1 has one row for both values of 24h, and the later one is kept. What that row does on
 * black-and-white modules is not known: here it gives white.
 */
static void encode(chip *c, const design *made, const design_ink *inks)
{
    for (size_t row = 0; row <= SSD_VCOM_ROW; row++)
        for (size_t i = 0; i < DESIGN_GROUPS; i++)
            encode_group(c->reg[WRITE_LUT] + group_offset(c, row, i), &made->groups[i],
                         made->groups[i].levels[row < SSD_VCOM_ROW ? inks[row] : UNDRIVEN]);
    reg_store(c, F_FR, FR_50_HZ);
}

static bool plays_red_row(const chip *c, const refresh *r)
{
    const module *m = c->module;
    const plane *red = &epd_of_const(c)->planes[RED_RAM];
    for (size_t line = 0; line < m->gates; line++)
        for (size_t x = 0; x < m->sources; x++)
            if (r->row_of_bits[plane_bit(red, m->first_gate + line, m->first_source + x) << 1] > 1)
                return true;
    return false;
}

static void check_otp_lut(chip *c, const refresh *r)
{
    uint32_t loaded = ssd_of(c)->otp_mode;
    uint32_t mode = 1 + reg_code(c, F_MODE);
    if (loaded != 0 && loaded != mode)
        chip_report(c, RULE_NO_WAVEFORM, ERROR,
                    "set bit 4 of 22h, to load the waveform for this mode",
                    "the LUT was loaded from OTP for mode %" PRIu32 ", and mode %" PRIu32
                    " finds its rows in other places",
                    loaded, mode);
    else if (loaded == 1 && !c->module->factory.red_mode && plays_red_row(c, r))
        chip_report(c, RULE_NOT_MODELLED, WARNING,
                    "bypass the red RAM for a full refresh: 21h with 40h",
                    "pixels whose bit in 26h is set play OTP's red row, and what that does on "
                    "black-and-white glass is not known; here it gives white");
}

static void check_display(chip *c, refresh *r)
{
    for (size_t row = 0; row < WAVE_DATA_ROWS; row++)
        r->luts[row].keeps &= reg_flag(c, F_MODE);
    r->has_old_plane &= reg_flag(c, F_MODE);
    ssd_tie_border_to_vcom(c, &r->wave, 0);
    ssd168x_check_lut(c, &r->wave);
    check_otp_lut(c, r);
    if (reg_flag(c, F_CASCADE))
        chip_report(c, RULE_NOT_MODELLED, NOTE,
                    "clear bit 4 in the second byte of 21h on a single chip",
                    "CKOUTEN gives a clock to a second SSD1683, and there is none here");
}

static const command commands[] = {
    SSD_SIZE_COMMANDS(SOURCES, GATES),
    ROW(PROGRAM_PASSWORD, "Program a password", .params = 1, .run = ssd_run_program,
        .close = ssd_close_left_out),
    ROW(PROGRAM_AUTO, "Power on, program OTP, power off", .params = 1, .run = ssd_run_program_auto),
    ROW(WRITE_TEMP, "Temperature register", .params = 1, .reset = {0x7f}),
    ROW(READ_TEMP, "Read the temperature register", .replies = 1, .reply = ssd_reply_temperature),
    ROW(UPDATE_CTRL1, "RAM options and cascade", .params = 2, .optional = 1),
    ROW(WRITE_LUT, "LUT", .params = LUT_BYTES, .optional = LUT_BYTES - XON_OFFSET,
        .flags = CMD_TABLE, .close = ssd_close_lut, .describe = ssd_describe_lut),
    ROW(READ_SELECT, "Which RAM to read, and what the CRC covers", .params = 3, .optional = 2,
        .reset = {0x00, 0x08, 0x16}),
};

static const command_set command_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                          &ssd168x_commands};

static const ssd_traits traits = {
    SSD168X_TRAITS, .setting_bytes = 233, .settings = 24, .decode_row = decode_row,
    .frame = frame, .encode = encode,     .names = names, .check_display = check_display,
};

const chip_class ssd1683_class = {
    .name = "SSD1683",
    SSD168X_CLASS,
    .sources = SOURCES,
    .gates = GATES,
    .commands = &command_table,
    .traits = &traits,
    .spi = SSD_SPI(60, 60),
    .vci_min_mv = 2300,
    /* Table 11-1, and for a refresh the UC8176's, of the same size. */
    .currents = {STATED_UA(3), STATED_UA(25), STATED_UA(1000), ASSUMED_UA(15200)},
};
