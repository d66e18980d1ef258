#include "controllers/solomon/ssd168x/common.h"

#define STEP_MILLIHERTZ 500 /* every rate is a multiple */

static const scale gate_volts = {"V", true, {{0x00, 0x00, 20000}, {0x03, 0x17, 10000, 500}}};
static const scale low_volts = {"V", true, {{0x0a, 0x3a, -5000, -250, .stride = 2}}};

static const field fields[] = {
    [F_VGH] = {"VGH", GATE_VOLTAGE, 0, 4, 0, &gate_volts},
    [F_VSL] = {"VSL", SOURCE_VOLTAGE, 2, 7, 0, &low_volts},
    [F_EOPT] = {"EOPT", END_OPTION, 0, 7, 0,
                NAMES([0x02] = "as after reset", [0x07] = "keep the last level",
                      [0x22] = "discharge the pixels")},
};

static const command commands[] = {
    ROW(END_OPTION, "How a waveform ends", .params = 1, .reset = {0x02},
        .close = ssd_close_left_out),
};

const command_set ssd168x_commands = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                      &ssd_commands};

period ssd168x_frame(int32_t millihertz)
{
    return (period){MILLI / STEP_MILLIHERTZ, (uint32_t)millihertz / STEP_MILLIHERTZ};
}

static bool plays_level(const waveform *wave, int32_t mv)
{
    for (uint32_t row = 0; row < WAVE_DATA_ROWS; row++)
        for (size_t i = 0; i < WAVE_GROUPS; i++) {
            const wave_group *group = &wave->rows[row].groups[i];
            for (size_t phase = 0; phase < WAVE_PHASES && group->repeat > 0; phase++)
                if (group->mv[phase] == mv && group->frames[phase] > 0)
                    return true;
        }
    return false;
}

void ssd168x_check_lut(chip *c, const waveform *wave)
{
    int32_t vsh2_mv = reg_value(c, F_VSH2);
    if (!field_is_listed(chip_field(c, F_VSH2), reg_code(c, F_VSH2)) &&
        vsh2_mv != reg_value(c, F_VSH1) && plays_level(wave, vsh2_mv))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "give VSH2 a value from the table of 04h",
                    "the LUT drives VSH2, whose code the datasheet does not list; here it gives %s",
                    milli_text(vsh2_mv, "V").text);
    if (vsh2_mv > reg_value(c, F_VSH1) &&
        field_is_listed(chip_field(c, F_VSH2), reg_code(c, F_VSH2)))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "keep VSH2 at or below VSH1 in 04h",
                    "the display runs with VSH2 at %s and VSH1 at %s",
                    milli_text(vsh2_mv, "V").text, milli_text(reg_value(c, F_VSH1), "V").text);
    if (reg_flag(c, F_XON) || reg_flag(c, F_XON_MORE))
        chip_report(
            c, RULE_NOT_MODELLED, WARNING, "clear the XON bytes at the end of the LUT",
            "XON turns all gates on for part of the waveform; real pixels of a column would "
            "mix, but here each keeps to its own row of the LUT");
}
