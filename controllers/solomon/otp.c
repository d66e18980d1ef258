/* OTP: the waveform settings and their temperature ranges (6.9, 6.10), and the stored registers. */
#include <string.h>

#include "controllers/solomon/ssd.h"

#define RANGE_BYTES 3
#define PROGRAM_NS (100 * NS_PER_MS) /* assumed */
#define INTERNAL_VOLTAGE 3
/* An unread temperature is 127.9 C, whose waveform is too short for ink below this. */
#define HOT_WAVEFORM_FAILS_MC 20000

/* Figure 6-7: the settings come first, then their ranges. Where the rest lie is assumed. */
static size_t range_address(const chip *c, size_t setting)
{
    const ssd_traits *traits = ssd_traits_of(c);
    return (size_t)traits->settings * traits->setting_bytes + setting * RANGE_BYTES;
}

static size_t waveforms_end(const chip *c)
{
    return range_address(c, ssd_traits_of(c)->settings);
}

/* From the end of the waveforms. */
enum {
    OTP_VCOM,
    OTP_OPTIONS,
    OTP_USER_ID = OTP_OPTIONS + SSD_OPTION_BYTES,
    OTP_INIT = OTP_USER_ID + SSD_OPTION_BYTES,
};

/* Registers that OTP keeps, and the command that programs each. */
static const struct {
    uint8_t code, programmed_by;
    uint8_t offset;
} stored[] = {
    {WRITE_VCOM, PROGRAM_VCOM, OTP_VCOM},
    {OPTIONS, PROGRAM_OPTS, OTP_OPTIONS},
    {USER_ID, PROGRAM_OPTS, OTP_USER_ID},
    {WRITE_INIT, PROGRAM_INIT, OTP_INIT},
};

static void gather_setting(const chip *c, uint8_t *setting)
{
    for (size_t i = 0; i < SSD_SETTING_REGISTERS; i++) {
        const command *cmd = c->by_code[ssd_traits_of(c)->setting_registers[i]];
        memcpy(setting, c->reg[cmd->code], cmd->params);
        setting += cmd->params;
    }
}

static void scatter_setting(chip *c, const uint8_t *setting)
{
    for (size_t i = 0; i < SSD_SETTING_REGISTERS; i++) {
        const command *cmd = c->by_code[ssd_traits_of(c)->setting_registers[i]];
        memcpy(c->reg[cmd->code], setting, cmd->params);
        c->loaded[cmd->code] = true;
        c->lost[cmd->code] = false; /* a dropped value would have been replaced too */
        setting += cmd->params;
    }
}

void ssd_load_defaults(chip *c)
{
    for (size_t i = 0; i < COUNT_OF(stored); i++)
        memcpy(c->reg[stored[i].code], &epd_of(c)->otp.cells[waveforms_end(c) + stored[i].offset],
               c->by_code[stored[i].code]->params);
}

/* Figure 6-8: two 12-bit temperatures, the lower one first and low bits first. */
static const field lower_limit = {"", 0, 0, 11, 0, .low_byte_first = true};
static const field upper_limit = {"", 0, 1, 15, 4, .low_byte_first = true};

static bool setting_is_for_mode_2(const chip *c, size_t setting)
{
    return (c->reg[OPTIONS][1 + setting / BYTE_BITS] >> setting % BYTE_BITS & 1) != 0;
}

static bool setting_matches(const chip *c, size_t setting)
{
    const uint8_t *range = &epd_of_const(c)->otp.cells[range_address(c, setting)];
    const field *temperature = chip_field(c, F_TEMPERATURE);
    int32_t sensed_mc = reg_value(c, F_TEMPERATURE);
    return setting_is_for_mode_2(c, setting) == reg_flag(c, F_MODE) &&
           field_value(temperature, field_code(&lower_limit, range)) < sensed_mc &&
           sensed_mc <= field_value(temperature, field_code(&upper_limit, range));
}

static void load_setting(chip *c, size_t setting)
{
    ssd *s = ssd_of(c);
    int32_t temperature_mc = c->board->temperature_mc;
    if (!c->loaded[WRITE_TEMP])
        chip_report(c, RULE_TEMPERATURE_RANGE,
                    temperature_mc < HOT_WAVEFORM_FAILS_MC ? WARNING : NOTE,
                    "select the internal sensor, 18h with 80h, and set bit 5 of 22h",
                    "no sensor has been read, so the waveform is chosen for %s while the glass is "
                    "at %s",
                    milli_text(reg_value(c, F_TEMPERATURE), "C").text,
                    milli_text(temperature_mc, "C").text);
    if (s->lut_unplayed)
        chip_report(c, RULE_UNINITIALISED_LUT, NOTE, "clear bit 4 of 22h to use your own LUT",
                    "OTP's waveform replaces the LUT that 32h sent, before any display used it");
    s->lut_unplayed = s->lut_is_for_a = false;
    scatter_setting(c, &s->epd.otp.cells[setting * ssd_traits_of(c)->setting_bytes]);
}

/* 6.9: the last match wins. */
uint64_t ssd_start_load_lut(chip *c)
{
    size_t after = ssd_traits_of(c)->settings;
    while (after > 0 && !setting_matches(c, after - 1))
        after--;
    ssd_of(c)->unmatched = after == 0;
    if (after > 0)
        load_setting(c, after - 1);
    else if (!reg_flag(c, F_DISPLAY))
        chip_report(c, RULE_NO_WAVEFORM, NOTE, "send a LUT with 32h before displaying",
                    "OTP has no waveform for that display mode at %s, so nothing was loaded",
                    milli_text(reg_value(c, F_TEMPERATURE), "C").text);
    return SSD_SHORT_NS;
}

/* Assumed: the image lies in the black/white RAM, line after line from address 0. */
static void report_assumed_layout(chip *c)
{
    chip_report(c, RULE_NOT_MODELLED, NOTE, "check it against the maker's application note",
                "how OTP maps to RAM is unpublished, so %s uses the black/white RAM in address "
                "order",
                chip_command_text(c, c->blame->code).text);
}

void ssd_run_load_ws(chip *c)
{
    epd *e = epd_of(c);
    if (!ssd_require(c, false, RULE_POWER_SEQUENCE))
        return;
    size_t columns = epd_whole_ram(c).columns;
    for (size_t i = 0; i < waveforms_end(c); i++)
        plane_store(&e->planes[BW_RAM], i / columns, i % columns, e->otp.cells[i]);
    report_assumed_layout(c);
    chip_enqueue(c, TASK_SHORT);
}

void ssd_run_program(chip *c)
{
    if (ssd_require(c, false, RULE_OTP_MISUSE))
        chip_enqueue(c, TASK_PROGRAM);
}

uint64_t ssd_start_program(chip *c)
{
    return epd_start_burn(epd_of(c), PROGRAM_NS);
}

static void program_settings(chip *c, bool own_voltage)
{
    epd *e = epd_of(c);
    const plane *ram = &e->planes[BW_RAM];
    uint8_t image[OTP_CAPACITY];
    size_t columns = epd_whole_ram(c).columns;
    size_t unwritten = 0;
    for (size_t i = 0; i < waveforms_end(c); i++) {
        image[i] = ram->bytes[i / columns][i % columns];
        unwritten += !ram->written[i / columns][i % columns];
    }
    e->shortfalls[BW_RAM] = (shortfall){0}; /* that write was no picture */
    report_assumed_layout(c);
    if (epd_burn(e, 0, image, waveforms_end(c), own_voltage) && unwritten > 0)
        chip_report(c, RULE_OTP_MISUSE, ERROR, "write the whole image to RAM first",
                    "PROGRAM_WS (30h) burnt noise from %s of RAM that were never written",
                    count_text(unwritten, "byte").text);
}

void ssd_end_program(chip *c)
{
    bool own_voltage = reg_code(c, F_OTP_MODE) == INTERNAL_VOLTAGE;
    if (c->blame->code == PROGRAM_WS)
        program_settings(c, own_voltage);
    for (size_t i = 0; i < COUNT_OF(stored); i++)
        if (stored[i].programmed_by == c->blame->code &&
            !epd_burn(epd_of(c), waveforms_end(c) + stored[i].offset, c->reg[stored[i].code],
                      c->by_code[stored[i].code]->params, own_voltage))
            break;
}

uint8_t ssd_reply_lut(const chip *c, uint64_t index)
{
    uint8_t setting[UINT8_MAX] = {0};
    gather_setting(c, setting);
    return setting[index];
}

/* Byte A of 37h, then VCOM, then the rest of 37h. */
uint8_t ssd_reply_options(const chip *c, uint64_t index)
{
    return index == 1 ? c->reg[WRITE_VCOM][0] : c->reg[OPTIONS][index == 0 ? 0 : index - 1];
}

uint8_t ssd_reply_user_id(const chip *c, uint64_t index)
{
    return epd_of_const(c)->otp.cells[waveforms_end(c) + OTP_USER_ID + index];
}

uint8_t ssd_reply_init(const chip *c, uint64_t index)
{
    return c->reg[WRITE_INIT][index];
}

/* One frame rate serves every built-in waveform: the one that the chip has after a reset. */
static void write_setting(chip *c, size_t index, const design *made, int32_t above, int32_t up_to)
{
    bool red = c->module->factory.red_mode;
    const design_ink inks[WAVE_DATA_ROWS] = {TO_BLACK, TO_WHITE, red ? TO_RED : TO_BLACK,
                                             red ? TO_RED : TO_WHITE};
    uint8_t *cells = epd_of(c)->otp.cells;
    for (size_t i = 0; i < DESIGN_GROUPS; i++)
        ssd_traits_of(c)->encode_group(c, i, &made->groups[i], inks);
    gather_setting(c, cells + index * ssd_traits_of(c)->setting_bytes);
    field_store(&lower_limit, cells + range_address(c, index), (uint32_t)above);
    field_store(&upper_limit, cells + range_address(c, index), (uint32_t)up_to);
}

/*
 * Mode 2 comes first, so that a host which clears 37h still finds a full waveform last. The ranges
 * reach 127.9 C, which is what the temperature register holds if no sensor answers.
 */
void ssd_manufacture(chip *c)
{
    enum { COLDEST = -0x800, HOTTEST = 0x7ff, GATE_20_V = 0x17 };
    const module *m = c->module;
    if (m->factory.full_ms == 0)
        return;
    chip_reset_registers(c);
    reg_store(c, F_MUX, (uint32_t)m->first_gate + m->gates - 1);
    reg_store(c, F_VGH, GATE_20_V);
    reg_store_value(c, F_VCOM, module_vcom_mv(m));
    uint64_t frame_ns = period_ns(ssd_traits_of(c)->frame(c, 0), 1);
    for (size_t index = 0; index < (size_t)2 * DESIGN_RANGES; index++) {
        size_t range = index % DESIGN_RANGES;
        bool fast = index < DESIGN_RANGES && m->factory.fast_ms > 0 && !m->factory.red_mode;
        uint64_t ns = (fast ? m->factory.fast_ms : m->factory.full_ms) * NS_PER_MS;
        uint32_t frames = (uint32_t)((ns + frame_ns / 2) / frame_ns);
        design made = (fast ? design_fast : design_full)(m, frames, design_limits[range]);
        write_setting(c, index, &made,
                      range > 0 ? design_limits[range - 1] * SSD_STEPS_PER_C : COLDEST,
                      range < DESIGN_RANGES - 1 ? design_limits[range] * SSD_STEPS_PER_C : HOTTEST);
    }
    field_store(chip_field(c, F_MODES_0_15), epd_of(c)->otp.cells + waveforms_end(c) + OTP_OPTIONS,
                BIT(DESIGN_RANGES) - 1);
}
