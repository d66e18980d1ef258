/*
 * The Solomon Systech family: two RAMs behind an address counter, an update sequence that 22h
 * selects, and waveforms in OTP by temperature. Its members differ in size and in their LUTs.
 *
 * Comments in this folder cite the SSD1675B datasheet, revision 1.4. It gives the commands titles
 * but no short names, so those are ours.
 */
#ifndef CONTROLLERS_SOLOMON_SSD_H
#define CONTROLLERS_SOLOMON_SSD_H

#include "controllers/epaper/epd.h"
#include "controllers/epaper/factory.h"

enum {
    DRIVER_OUTPUT = 0x01,
    GATE_VOLTAGE = 0x03,
    SOURCE_VOLTAGE = 0x04,
    PROGRAM_INIT = 0x08,
    WRITE_INIT = 0x09,
    READ_INIT = 0x0a,
    SOFT_START = 0x0c,
    GATE_START = 0x0f,
    DEEP_SLEEP = 0x10,
    ENTRY_MODE = 0x11,
    SW_RESET = 0x12,
    HV_DETECT = 0x14,
    VCI_DETECT = 0x15,
    PROGRAM_PASSWORD = 0x16,
    PROGRAM_AUTO = 0x17,
    TEMP_SENSOR = 0x18,
    WRITE_TEMP = 0x1a,
    READ_TEMP = 0x1b,
    WRITE_SENSOR = 0x1c,
    ACTIVATE = 0x20,
    UPDATE_CTRL1 = 0x21,
    UPDATE_CTRL2 = 0x22,
    WRITE_BW = 0x24,
    WRITE_RED = 0x26,
    READ_RAM = 0x27,
    VCOM_SENSE = 0x28,
    SENSE_TIME = 0x29,
    PROGRAM_VCOM = 0x2a,
    VCOM_CONTROL = 0x2b,
    WRITE_VCOM = 0x2c,
    READ_OPTIONS = 0x2d,
    READ_USER_ID = 0x2e,
    READ_STATUS = 0x2f,
    PROGRAM_WS = 0x30,
    LOAD_WS = 0x31,
    WRITE_LUT = 0x32,
    READ_LUT = 0x33,
    CRC = 0x34,
    READ_CRC = 0x35,
    PROGRAM_OPTS = 0x36,
    OPTIONS = 0x37,
    USER_ID = 0x38,
    OTP_MODE = 0x39,
    DUMMY_LINES = 0x3a,
    GATE_WIDTH = 0x3b,
    BORDER = 0x3c,
    END_OPTION = 0x3f,
    READ_SELECT = 0x41,
    X_WINDOW = 0x44,
    Y_WINDOW = 0x45,
    FILL_RED = 0x46,
    FILL_BW = 0x47,
    X_COUNTER = 0x4e,
    Y_COUNTER = 0x4f,
    ANALOG_BLOCK = 0x74,
    DIGITAL_BLOCK = 0x7e,
    NOP = 0x7f,
};

enum { FILL_FIRST, FILL_HEIGHT, FILL_WIDTH, FILL_FIELDS };

/* Fields, in the order that `decode` lists them. */
/* clang-format off */
enum {
    F_MUX, F_GD, F_SM, F_TB, F_VGH, F_VSH1, F_VSH2, F_VSL,
    F_PHASE1_ONE, F_PHASE1_STRENGTH, F_PHASE1_OFF, F_PHASE2_ONE, F_PHASE2_STRENGTH, F_PHASE2_OFF,
    F_PHASE3_ONE, F_PHASE3_STRENGTH, F_PHASE3_OFF, F_PHASE1_TIME, F_PHASE2_TIME, F_PHASE3_TIME,
    F_SCN, F_SLEEP_MODE, F_AM, F_ID1, F_ID0, F_COOL_DOWN, F_LOOPS, F_VCI_LEVEL, F_OTP_AREA,
    F_SENSOR, F_TEMPERATURE, F_TEMPERATURE_READ, F_I2C_BYTES, F_I2C_POINTER, F_I2C_FIRST,
    F_I2C_SECOND, F_RED_OPTION, F_BW_OPTION, F_SOURCE_RANGE, F_CASCADE,
    F_CLOCK_ON, F_ANALOG_ON, F_READ_TEMP, F_LOAD_LUT, F_MODE, F_DISPLAY, F_ANALOG_OFF, F_CLOCK_OFF,
    F_SENSE_ONE, F_SENSE_TIME, F_VCOM,
    F_HV_NOT_READY, F_VCI_LOW, F_BUSY, F_CHIP_ID, F_FR, F_XON, F_XON_MORE, F_CRC,
    F_SPARE_VCOM, F_MODES_0_15, F_MODES_16_31, F_MODES_32_35, F_PING_PONG, F_VERSION_HIGH, F_VERSION_LOW,
    F_OTP_MODE, F_DUMMY_LINES, F_TGATE, F_VBD, F_VBD_LEVEL, F_VBD_RED, F_VBD_LUT, F_EOPT,
    F_CRC_MODE, F_READ_RAM, F_CRC_COUNT,
    F_XSA, F_XEA, F_YSA, F_YEA,
    F_FILL_RED,
    F_FILL_BW = F_FILL_RED + FILL_FIELDS,
    F_XAD = F_FILL_BW + FILL_FIELDS, F_YAD,
};
/* clang-format on */

enum {
    /* The stages of an update, in their order. */
    TASK_CLOCK_ON,
    TASK_ANALOG_ON,
    TASK_READ_TEMP,
    TASK_LOAD_LUT,
    TASK_DISPLAY,
    TASK_ANALOG_OFF,
    TASK_CLOCK_OFF,

    TASK_SW_RESET,
    TASK_SHORT,
    TASK_DETECT_HV,
    TASK_SENSE_VCOM,
    TASK_PROGRAM,
    TASK_DETECT_VCI,
    TASK_COUNT
};

enum { BW_RAM, RED_RAM };

#define SSD_SETTING_REGISTERS 6
#define SSD_OPTION_BYTES 10
#define SSD_SENSOR_INTERNAL 0x80
#define SSD_INIT_BYTES 4
#define SSD_SHORT_NS NS_PER_MS /* assumed, for brief work whose BUSY time is not given */

#define SSD_VCOM_ROW 4 /* of the LUT, after those for pixels */
#define SSD_THIRD_LEVEL 3U
#define SSD_INTERNAL_VOLTAGE 3 /* in 39h */

/* Each has a LUT of its own layout. Saved states hold these numbers. */
typedef enum {
    FOR_THIS_CHIP,
    FOR_SSD1675A,
    FOR_SSD1675B,
    FOR_SSD1680,
    FOR_SSD1683,
    LUT_LAYOUTS
} lut_layout;

typedef struct {
    epd epd;
    bool clock_on;
    bool unmatched;     /* the last search of OTP found nothing */
    bool lut_unplayed;  /* the host has sent a LUT that no display has used yet */
    uint8_t lut_is_for; /* a lut_layout */
    uint8_t otp_mode;   /* 1 or 2 if the LUT came from OTP, else 0 */
    bool hv_not_ready, vci_low;
    uint16_t crc;

    uint16_t x, y;        /* the address counter */
    uint32_t stray;       /* bytes of this command that fell outside the window */
    uint32_t overwritten; /* those of them that changed what an earlier write left */
    uint32_t skipped;     /* bytes of the window that lay before the counter as the command began */
} ssd;

typedef struct {
    /* A waveform setting in OTP is these registers end to end. Zero ends a shorter list. */
    uint8_t setting_registers[SSD_SETTING_REGISTERS];
    uint8_t setting_bytes;
    uint8_t settings;
    uint8_t first_mode_2;        /* of the settings in factory OTP */
    bool search_can_fail;        /* and the display then plays the LUT that was there before */
    bool mode_2_is_differential; /* factory waveforms leave pixels with equal bits alone */

    uint8_t sensing_ms;     /* for the temperature */
    uint8_t closing_frames; /* at VSS, after the LUT */

    /* The layout of the LUT in 32h. A pixel's row is 2 x its bit in 26h + its bit in 24h. */
    wave_lut (*decode_row)(const chip *c, size_t row);
    period (*frame)(const chip *c, size_t group);
    /* `inks` says what each row is to give. */
    void (*encode)(chip *c, const design *made, const design_ink *inks);

    /* These may be NULL. */
    const epd_names *(*names)(const chip *c);
    void (*check_display)(chip *c, refresh *r); /* a last word on one that is about to start */
} ssd_traits;

static inline const ssd_traits *ssd_traits_of(const chip *c)
{
    return c->cls->traits;
}

static inline ssd *ssd_of(chip *c)
{
    return (ssd *)c;
}

static inline const ssd *ssd_of_const(const chip *c)
{
    return (const ssd *)c;
}

/* A command's name is its enumerator's. */
#define ROW(code_, title_, ...)                                                                    \
    {                                                                                              \
        code_, #code_, title_, __VA_ARGS__                                                         \
    }

#define LOW_FIRST .low_byte_first = true
#define SSD_RAM_NAMES                                                                              \
    {                                                                                              \
        {"BW", "the black/white RAM, 24h"},                                                        \
        {                                                                                          \
            "RED", "the red RAM, 26h"                                                              \
        }                                                                                          \
    }

/* The commands and fields that follow from a member's size. */
#define SSD_LAST_GATE(gates) ((gates)-1) % 0x100, ((gates)-1) / 0x100
#define SSD_SIZE_COMMANDS(sources, gates)                                                          \
    ROW(DRIVER_OUTPUT, "Gate count and scan order", .params = 3, .flags = CMD_SETS_UP,             \
        .reset = {SSD_LAST_GATE(gates)}),                                                          \
        ROW(X_WINDOW, "Window, in bytes across", .params = 2,                                      \
            .reset = {0, (sources) / BYTE_BITS - 1}),                                              \
        ROW(Y_WINDOW, "Window, in lines", .params = 4, .reset = {0, 0, SSD_LAST_GATE(gates)})
#define SSD_FILL_FIELDS(first, code, heights, widths)                                              \
    [(first) + FILL_FIRST] = {"FIRST", code, 0, 7, 7},                                             \
               [(first) + FILL_HEIGHT] = {"HEIGHT", code, 0, 6, 4, heights},                       \
               [(first) + FILL_WIDTH] = {"WIDTH", code, 0, 2, 0, widths}
#define SSD_SIZE_FIELDS(gate_counts, heights, widths)                                              \
    [F_MUX] = {"MUX", DRIVER_OUTPUT, 0, 8, 0, gate_counts, LOW_FIRST, ADDRESS_BOUND},              \
    SSD_FILL_FIELDS(F_FILL_RED, FILL_RED, heights, widths),                                        \
    SSD_FILL_FIELDS(F_FILL_BW, FILL_BW, heights, widths)

#define SSD_VCOM_CONTROL_ROW                                                                       \
    ROW(VCOM_CONTROL, "Soften VCOM's edges", .params = 2, .close = ssd_close_left_out)

/* commands.c and fields.c: those on which the whole family agrees. */
extern const command_set ssd_commands;
extern const field ssd_fields[F_YAD + 1];
extern const scale ssd_bits; /* shown in hexadecimal */

/* ram.c */
void ssd_run_counter(chip *c);
ram_cursor ssd_ram_cursor(const chip *c);
void ssd_run_write(chip *c);
void ssd_stream_ram(chip *c, const uint8_t *bytes, size_t count);
void ssd_close_write(chip *c);
void ssd_describe_write(const chip *c, text *out);
uint8_t ssd_reply_ram(const chip *c, uint64_t index);
void ssd_replied_ram(chip *c, uint64_t index);
void ssd_run_fill(chip *c);
void ssd_run_crc(chip *c);
uint8_t ssd_reply_crc(const chip *c, uint64_t index);

/* sequencer.c */
void ssd_power_up(chip *c);
void ssd_assume_set_up(chip *c);
void ssd_halt(chip *c);
void ssd_run_sw_reset(chip *c);
void ssd_run_deep_sleep(chip *c);
void ssd_run_activate(chip *c);
bool ssd_activate_is_harmless(const chip *c);
bool ssd_activate_draws(const chip *c);
void ssd_describe_activate(const chip *c, text *out);
/* Reports, as `broken`, unless the clock and perhaps the analog block are on. */
bool ssd_require(chip *c, bool analog, rule broken);
extern const task ssd_tasks[TASK_COUNT];

/* display.c */
extern const epd_class ssd_epaper;
uint64_t ssd_start_display(chip *c);
void ssd_end_display(chip *c);

/* lut.c */
int16_t ssd_level_mv(const chip *c, unsigned level, bool vcom);
/* For a LUT that starts with five rows of levels, each with a byte for every group. */
void ssd_decode_levels(const chip *c, size_t row, size_t groups, wave_lut *into);
void ssd_encode_levels(chip *c, size_t groups, const design *made, const design_ink *inks);
void ssd_check_vcom_levels(chip *c, size_t groups);
void ssd_close_lut(chip *c);
void ssd_check_lut_layout(chip *c);
void ssd_build_waveform(const chip *c, waveform *wave);
/* In the phases where the border's LUT has this level, the border follows VCOM instead. */
void ssd_tie_border_to_vcom(const chip *c, waveform *wave, unsigned level);
void ssd_describe_lut(const chip *c, text *out);

/* sensors.c */
/* The temperature register has whole degrees in its high eight bits, and may have more below. */
unsigned ssd_temperature_bits(const chip *c);
int32_t ssd_steps_per_degree(const chip *c);
uint64_t ssd_start_read_temperature(chip *c);
uint8_t ssd_reply_temperature(const chip *c, uint64_t index);
void ssd_run_write_sensor(chip *c);
void ssd_run_hv_detect(chip *c);
uint64_t ssd_start_hv_detect(chip *c);
void ssd_end_hv_detect(chip *c);
void ssd_run_vci_detect(chip *c);
void ssd_end_vci_detect(chip *c);
void ssd_run_vcom_sense(chip *c);
uint64_t ssd_start_vcom_sense(chip *c);
void ssd_end_vcom_sense(chip *c);
uint8_t ssd_reply_status(const chip *c, uint64_t index);

/* otp.c */
/* Stores the registers of a waveform setting, for a range of the temperature register's codes. */
void ssd_store_setting(chip *c, size_t index, int32_t above, int32_t up_to);
/* Stores a register as it is to be after a reset. */
void ssd_store_default(chip *c, uint8_t code);
void ssd_load_defaults(chip *c);
uint64_t ssd_start_load_lut(chip *c);
void ssd_run_load_ws(chip *c);
void ssd_run_program(chip *c);
void ssd_run_program_auto(chip *c);
uint64_t ssd_start_program(chip *c);
void ssd_end_program(chip *c);
uint8_t ssd_reply_lut(const chip *c, uint64_t index);
uint8_t ssd_reply_options(const chip *c, uint64_t index);
uint8_t ssd_reply_user_id(const chip *c, uint64_t index);
uint8_t ssd_reply_init(const chip *c, uint64_t index);

/* factory.c */
void ssd_manufacture(chip *c);

/* left_out.c */
void ssd_close_left_out(chip *c);

/* state.c */
void ssd_visit_state(chip *c, state_visitor *v);

/* Table 12-1. Its data hold is 40 ns, which its own 20 MHz leaves no room for. */
#define SSD_SPI(setup_ns, hold_ns)                                                                 \
    {                                                                                              \
        .write = {.cycle_ns = 50,                                                                  \
                  .high_ns = 25,                                                                   \
                  .low_ns = 25,                                                                    \
                  .cs_setup_ns = (setup_ns),                                                       \
                  .cs_hold_ns = (hold_ns),                                                         \
                  .cs_high_ns = 100,                                                               \
                  .data_setup_ns = 10,                                                             \
                  .data_hold_ns = 25},                                                             \
        .read = {.cycle_ns = 400,                                                                  \
                 .high_ns = 180,                                                                   \
                 .low_ns = 180,                                                                    \
                 .cs_setup_ns = 100,                                                               \
                 .cs_hold_ns = 50,                                                                 \
                 .cs_high_ns = 250},                                                               \
        .cs_hold_from_fall = true                                                                  \
    }

/* Table 11-1, and for a refresh the GDEW0154T8's. */
#define SSD_CURRENTS                                                                               \
    {                                                                                              \
        STATED_UA(1), STATED_UA(20), STATED_UA(1000), ASSUMED_UA(8000)                             \
    }

/*
 * The start of every member's class. BUSY in reset is unpublished, but drivers that queue its edges
 * expect none there. No datasheet gives a least width for RES#. Table 6-8 shows blank OTP as zeros.
 */
#define SSD_CLASS                                                                                  \
    .family = FAMILY_SOLOMON, .size = sizeof(ssd), .display = &epd_display, .epaper = &ssd_epaper, \
    .host = &epd_host, .tasks = ssd_tasks, .task_count = TASK_COUNT, .busy_level = true,           \
    .is_idle_in_reset = true, .otp_blank = 0x00, .most_chips = 1, .manufacture = ssd_manufacture,  \
    .power_up = ssd_power_up, .halt = ssd_halt, .assume_set_up = ssd_assume_set_up,                \
    .visit_state = ssd_visit_state, .vci_max_mv = 3700

#endif
