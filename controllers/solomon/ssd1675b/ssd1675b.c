/* The command table (table 7-1) and the chip's ratings. */
#include "controllers/solomon/ssd1675b/ssd1675b.h"

#include "controllers/solomon/ssd.h"

/* A command's name is its enumerator's. */
#define ROW(code_, title_, ...)                                                                    \
    {                                                                                              \
        code_, #code_, title_, __VA_ARGS__                                                         \
    }

#define RAM_WRITE                                                                                  \
    .flags = CMD_PICTURE, .run = ssd_run_write, .stream = ssd_stream_ram,                          \
    .close = ssd_close_write, .describe = ssd_describe_write

static const command commands[] = {
    ROW(DRIVER_OUTPUT, "Gate count and scan order", .params = 3, .flags = CMD_SETS_UP,
        .reset = {0x27, 0x01, 0x00}),
    ROW(GATE_VOLTAGE, "Gate voltage", .params = 1, .close = ssd_close_left_out),
    ROW(SOURCE_VOLTAGE, "Source voltages", .params = 3, .optional = 1, .reset = {0x41, 0xa8, 0x32}),
    ROW(PROGRAM_INIT, "Program the initial code setting", .run = ssd_run_program,
        .close = ssd_close_left_out),
    ROW(WRITE_INIT, "Initial code setting", .params = SSD_INIT_BYTES, .close = ssd_close_left_out),
    ROW(READ_INIT, "Read the initial code setting", .replies = SSD_INIT_BYTES,
        .reply = ssd_reply_init, .close = ssd_close_left_out),
    ROW(SOFT_START, "Booster soft start", .params = 4, .optional = 1,
        .reset = {0x8b, 0x9c, 0x96, 0x0f}, .close = ssd_close_left_out),
    ROW(GATE_START, "First gate to scan", .params = 2, .optional = 1),
    ROW(DEEP_SLEEP, "Deep sleep", .params = 1, .flags = CMD_SHUTDOWN, .run = ssd_run_deep_sleep),
    ROW(ENTRY_MODE, "Direction of the address counter", .params = 1, .reset = {0x03}),
    ROW(SW_RESET, "Software reset", .run = ssd_run_sw_reset),
    ROW(HV_DETECT, "Check the drive voltages", .params = 1, .run = ssd_run_hv_detect),
    ROW(VCI_DETECT, "Check the supply", .params = 1, .reset = {0x04}, .run = ssd_run_vci_detect),
    ROW(TEMP_SENSOR, "Temperature sensor", .params = 1, .reset = {0x48}),
    ROW(WRITE_TEMP, "Temperature register", .params = 2, .optional = 1, .reset = {0x7f, 0xf0}),
    ROW(READ_TEMP, "Read the temperature register", .replies = 2, .reply = ssd_reply_temperature),
    ROW(WRITE_SENSOR, "Write to the external sensor", .params = 3, .run = ssd_run_write_sensor),
    ROW(ACTIVATE, "Run the update sequence", .flags = CMD_PICTURE, .run = ssd_run_activate,
        .moot = ssd_activate_is_moot, .draws = ssd_activate_draws,
        .describe = ssd_describe_activate),
    ROW(UPDATE_CTRL1, "RAM options", .params = 1),
    ROW(UPDATE_CTRL2, "Stages of the update sequence", .params = 1, .reset = {0xff}),
    ROW(WRITE_BW, "Write black/white RAM", RAM_WRITE),
    ROW(WRITE_RED, "Write red RAM", RAM_WRITE),
    ROW(READ_RAM, "Read RAM, after a dummy byte", .flags = CMD_ENDLESS, .reply = ssd_reply_ram,
        .replied = ssd_replied_ram),
    ROW(VCOM_SENSE, "Measure VCOM", .run = ssd_run_vcom_sense),
    ROW(SENSE_TIME, "Length of a VCOM measurement", .params = 1, .reset = {0x09}),
    ROW(PROGRAM_VCOM, "Program VCOM", .run = ssd_run_program),
    ROW(VCOM_CONTROL, "Soften VCOM's edges", .params = 2, .close = ssd_close_left_out),
    ROW(WRITE_VCOM, "VCOM DC level", .params = 1, .close = ssd_close_left_out),
    ROW(READ_OPTIONS, "Read display options and VCOM", .replies = SSD_OPTION_BYTES + 1,
        .reply = ssd_reply_options),
    ROW(READ_USER_ID, "Read the user ID from OTP", .replies = SSD_OPTION_BYTES,
        .reply = ssd_reply_user_id),
    ROW(READ_STATUS, "Read status", .replies = 1, .flags = CMD_WHILE_BUSY | CMD_ENDLESS,
        .reply = ssd_reply_status),
    ROW(PROGRAM_WS, "Program waveforms from RAM", .run = ssd_run_program),
    ROW(LOAD_WS, "Copy waveforms from OTP to RAM", .run = ssd_run_load_ws),
    ROW(WRITE_LUT, "LUT", .params = SSD_LUT_BYTES, .optional = 1, .flags = CMD_TABLE,
        .close = ssd_close_lut, .describe = ssd_describe_lut),
    ROW(READ_LUT, "Read the waveform setting (undocumented)", .replies = SSD_WS_BYTES,
        .reply = ssd_reply_lut),
    ROW(CRC, "Work out a CRC", .run = ssd_run_crc),
    ROW(READ_CRC, "Read the CRC", .replies = 2, .reply = ssd_reply_crc),
    ROW(PROGRAM_OPTS, "Program display options and user ID", .run = ssd_run_program),
    ROW(OPTIONS, "Display options", .params = SSD_OPTION_BYTES, .optional = 4),
    ROW(USER_ID, "User ID", .params = SSD_OPTION_BYTES),
    ROW(OTP_MODE, "Source of the programming voltage", .params = 1),
    ROW(DUMMY_LINES, "Dummy lines in a frame", .params = 1, .reset = {0x30},
        .describe = ssd_describe_frame),
    ROW(GATE_WIDTH, "Time of a gate line", .params = 1, .reset = {0x0a},
        .describe = ssd_describe_frame),
    ROW(BORDER, "Border waveform", .params = 1, .reset = {0xc0}),
    ROW(READ_SELECT, "Which RAM to read", .params = 1),
    ROW(X_WINDOW, "Window, in bytes across", .params = 2, .reset = {0x00, 0x13}),
    ROW(Y_WINDOW, "Window, in lines", .params = 4, .reset = {0x00, 0x00, 0x27, 0x01}),
    ROW(FILL_RED, "Fill red RAM with a pattern", .params = 1, .flags = CMD_PICTURE,
        .run = ssd_run_fill),
    ROW(FILL_BW, "Fill black/white RAM with a pattern", .params = 1, .flags = CMD_PICTURE,
        .run = ssd_run_fill),
    ROW(X_COUNTER, "X address counter", .params = 1, .run = ssd_run_counter,
        .moot = command_always_moot),
    ROW(Y_COUNTER, "Y address counter", .params = 2, .optional = 1, .run = ssd_run_counter,
        .moot = command_always_moot),
    ROW(ANALOG_BLOCK, "Analog block control", .params = 1, .reset = {0x54},
        .close = ssd_close_left_out),
    ROW(DIGITAL_BLOCK, "Digital block control", .params = 1, .reset = {0x3b},
        .close = ssd_close_left_out),
    ROW(NOP, "No operation", .flags = CMD_SHUTDOWN),
};

static const command_set command_table = {commands, COUNT_OF(commands), ssd_fields,
                                          COUNT_OF(ssd_fields), NULL};

static void visit_state(chip *c, state_visitor *v)
{
    static const state_field saved[] = {
        STATE_FLAG(ssd, clock_on),
        STATE_FLAG(ssd, unmatched),
        STATE_FLAG(ssd, hv_not_ready),
        STATE_FLAG(ssd, vci_low),
        STATE(ssd, crc, uint16_t),
        STATE(ssd, x, uint16_t),
        STATE(ssd, y, uint16_t),
        STATE(ssd, stray, uint32_t),
        STATE(ssd, overwritten, uint32_t),
        STATE(ssd, skipped, uint32_t),
        STATE_FLAG(ssd, lut_unplayed),
        STATE_FLAG(ssd, lut_is_for_a),
        STATE_END,
    };
    state_visit(v, "ssd", saved, c);
}

const chip_class ssd1675b_class = {
    .name = "SSD1675B",
    .family = FAMILY_SOLOMON,
    .size = sizeof(ssd),
    .sources = SSD_SOURCES,
    .gates = SSD_GATES,
    .display = &epd_display,
    .commands = &command_table,
    .tasks = ssd_tasks,
    .task_count = TASK_COUNT,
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
    .busy_level = true,
    .is_idle_in_reset = true, /* unpublished; drivers that queue BUSY's edges expect none here */
    .reset_min_ns = 0,        /* the datasheet gives no least width */
    .vci_min_mv = 2200,
    .vci_max_mv = 3700,
    .otp_bytes = SSD_OTP_BYTES,
    .otp_blank = 0x00, /* inferred: table 6-8 shows unused ranges as zeros */
    .most_chips = 1,
    .manufacture = ssd_manufacture,
    .power_up = ssd_power_up,
    .halt = ssd_halt,
    .ram_bit = ssd_ram_bit,
    .map_outputs = ssd_map_outputs,
    .ram_cursor = ssd_ram_cursor,
    .assume_set_up = ssd_assume_set_up,
    .visit_state = visit_state,
};
