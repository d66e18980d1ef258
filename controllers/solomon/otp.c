/* OTP: the waveform settings and their temperature ranges (6.9, 6.10), and the stored registers. */
#include <string.h>

#include "controllers/solomon/ssd.h"

#define PROGRAM_NS (100 * NS_PER_MS) /* assumed */
/* An unread temperature is 127.9 C, whose waveform is too short for ink below this. */
#define HOT_WAVEFORM_FAILS_MC 20000

/* Figure 6-8: two temperatures, the lower one first and low bits first. */
static size_t range_bytes(const chip *c)
{
    return 2 * ssd_temperature_bits(c) / BYTE_BITS;
}

/* Figure 6-7: the settings come first, then their ranges. Where the rest lie is assumed. */
static size_t range_address(const chip *c, size_t setting)
{
    const ssd_traits *traits = ssd_traits_of(c);
    return (size_t)traits->settings * traits->setting_bytes + setting * range_bytes(c);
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
    OTP_PASSWORD = OTP_INIT + SSD_INIT_BYTES,
    OTP_SPARE_VCOM,
};

/* Registers that OTP keeps, and the command that programs each. */
static const struct {
    uint8_t code, programmed_by;
    uint8_t offset;
} stored[] = {
    {OPTIONS, PROGRAM_OPTS, OTP_OPTIONS}, /* first, as it says which VCOM is in use */
    {WRITE_VCOM, PROGRAM_VCOM, OTP_VCOM}, {USER_ID, PROGRAM_OPTS, OTP_USER_ID},
    {WRITE_INIT, PROGRAM_INIT, OTP_INIT}, {PROGRAM_PASSWORD, PROGRAM_PASSWORD, OTP_PASSWORD},
};

static size_t stored_address(const chip *c, size_t entry)
{
    bool is_spare = stored[entry].code == WRITE_VCOM && reg_flag(c, F_SPARE_VCOM);
    return waveforms_end(c) + (is_spare ? OTP_SPARE_VCOM : stored[entry].offset);
}

static uint8_t *stored_cells(chip *c, size_t entry)
{
    return &epd_of(c)->otp.cells[stored_address(c, entry)];
}

static size_t register_bytes(const chip *c, uint8_t code)
{
    return c->by_code[code] != NULL ? c->by_code[code]->params : 0;
}

static void gather_setting(const chip *c, uint8_t *setting)
{
    for (size_t i = 0; i < SSD_SETTING_REGISTERS; i++) {
        uint8_t code = ssd_traits_of(c)->setting_registers[i];
        memcpy(setting, c->reg[code], register_bytes(c, code));
        setting += register_bytes(c, code);
    }
}

static void scatter_setting(chip *c, const uint8_t *setting)
{
    const uint8_t *codes = ssd_traits_of(c)->setting_registers;
    for (size_t i = 0; i < SSD_SETTING_REGISTERS && codes[i] != 0; i++) {
        memcpy(c->reg[codes[i]], setting, register_bytes(c, codes[i]));
        c->loaded[codes[i]] = true;
        c->lost[codes[i]] = false; /* a dropped value would have been replaced too */
        setting += register_bytes(c, codes[i]);
    }
}

void ssd_store_setting(chip *c, size_t index, int32_t above, int32_t up_to)
{
    uint8_t *cells = epd_of(c)->otp.cells;
    unsigned bits = ssd_temperature_bits(c);
    gather_setting(c, cells + index * ssd_traits_of(c)->setting_bytes);
    store_little_endian(cells + range_address(c, index),
                        (uint32_t)up_to << bits | ((uint32_t)above & (BIT(bits) - 1)),
                        range_bytes(c));
}

void ssd_store_default(chip *c, uint8_t code)
{
    for (size_t i = 0; i < COUNT_OF(stored); i++)
        if (stored[i].code == code)
            memcpy(stored_cells(c, i), c->reg[code], register_bytes(c, code));
}

void ssd_load_defaults(chip *c)
{
    for (size_t i = 0; i < COUNT_OF(stored); i++)
        memcpy(c->reg[stored[i].code], stored_cells(c, i), register_bytes(c, stored[i].code));
}

static bool setting_is_for_mode_2(const chip *c, size_t setting)
{
    return (c->reg[OPTIONS][1 + setting / BYTE_BITS] >> setting % BYTE_BITS & 1) != 0;
}

static bool setting_matches(const chip *c, size_t setting)
{
    const uint8_t *range = &epd_of_const(c)->otp.cells[range_address(c, setting)];
    const field *temperature = chip_field(c, F_TEMPERATURE);
    uint32_t limits = (uint32_t)load_little_endian(range, range_bytes(c));
    unsigned bits = ssd_temperature_bits(c);
    int32_t sensed_mc = reg_value(c, F_TEMPERATURE);
    return setting_is_for_mode_2(c, setting) == reg_flag(c, F_MODE) &&
           field_value(temperature, limits & (BIT(bits) - 1)) < sensed_mc &&
           sensed_mc <= field_value(temperature, limits >> bits);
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
    s->lut_unplayed = false;
    s->otp_mode = (uint8_t)(1 + reg_code(c, F_MODE));
    s->lut_is_for = FOR_THIS_CHIP;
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
    else if (!reg_flag(c, F_DISPLAY) && !ssd_of(c)->lut_unplayed)
        chip_report(c, RULE_NO_WAVEFORM, NOTE, "send a LUT with 32h before displaying",
                    "OTP has no waveform for that display mode at %s, so nothing was loaded",
                    milli_text(reg_value(c, F_TEMPERATURE), "C").text);
    return SSD_SHORT_NS;
}

typedef struct {
    plane *ram;
    size_t line, column;
} ram_address;

/* Assumed: the image lies in RAM line after line from address 0, and runs on into the red RAM. */
static ram_address image_address(chip *c, size_t offset)
{
    area ram = epd_whole_ram(c);
    return (ram_address){&epd_of(c)->planes[offset / area_bytes(ram)],
                         offset % area_bytes(ram) / ram.columns, offset % ram.columns};
}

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
    for (size_t i = 0; i < waveforms_end(c); i++) {
        ram_address at = image_address(c, i);
        plane_store(at.ram, at.line, at.column, e->otp.cells[i]);
    }
    report_assumed_layout(c);
    chip_enqueue(c, TASK_SHORT);
}

void ssd_run_program(chip *c)
{
    if (ssd_require(c, false, RULE_OTP_MISUSE))
        chip_enqueue(c, TASK_PROGRAM);
}

/* SSD1683, table 7-1. */
void ssd_run_program_auto(chip *c)
{
    static const uint8_t steps[] = {TASK_CLOCK_ON, TASK_ANALOG_ON, TASK_PROGRAM, TASK_ANALOG_OFF,
                                    TASK_CLOCK_OFF};
    if (reg_code(c, F_OTP_MODE) != SSD_INTERNAL_VOLTAGE)
        chip_report(c, RULE_OTP_MISUSE, ERROR, "send 39h with 03h first",
                    "PROGRAM_AUTO (17h) works only on the internal programming voltage, so no cell "
                    "was burnt");
    else if (field_is_listed(chip_field(c, F_OTP_AREA), reg_code(c, F_OTP_AREA)))
        for (size_t i = 0; i < COUNT_OF(steps); i++)
            chip_enqueue(c, steps[i]);
}

uint64_t ssd_start_program(chip *c)
{
    return epd_start_burn(epd_of(c), PROGRAM_NS);
}

static void program_settings(chip *c, bool own_voltage)
{
    epd *e = epd_of(c);
    uint8_t image[OTP_CAPACITY];
    size_t unwritten = 0;
    for (size_t i = 0; i < waveforms_end(c); i++) {
        ram_address at = image_address(c, i);
        image[i] = at.ram->bytes[at.line][at.column];
        unwritten += !at.ram->written[at.line][at.column];
        e->shortfalls[at.ram - e->planes] = (shortfall){0}; /* that write was no picture */
    }
    report_assumed_layout(c);
    if (epd_burn(e, 0, image, waveforms_end(c), own_voltage) && unwritten > 0)
        chip_report(c, RULE_OTP_MISUSE, ERROR, "write the whole image to RAM first",
                    "PROGRAM_WS (30h) burnt noise from %s of RAM that were never written",
                    count_text(unwritten, "byte").text);
}

void ssd_end_program(chip *c)
{
    bool own_voltage = reg_code(c, F_OTP_MODE) == SSD_INTERNAL_VOLTAGE;
    uint32_t code = c->blame->code == PROGRAM_AUTO ? reg_code(c, F_OTP_AREA) : c->blame->code;
    if (code == PROGRAM_WS)
        program_settings(c, own_voltage);
    for (size_t i = 0; i < COUNT_OF(stored); i++)
        if (stored[i].programmed_by == code &&
            !epd_burn(epd_of(c), stored_address(c, i), c->reg[stored[i].code],
                      register_bytes(c, stored[i].code), own_voltage))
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
