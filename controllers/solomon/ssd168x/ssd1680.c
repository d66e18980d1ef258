/*
 * Solomon Systech SSD1680, 176 sources by 296 gates, and SSD1681, 200 by 200.
 *
 * Sources: the SSD1680 datasheet, revision 0.14, and the SSD1681's, revision 0.13.
 */
#include <inttypes.h>

#include "controllers/solomon/ssd168x/common.h"
#include "controllers/solomon/ssd168x/ssd168x.h"

/* The LUT, 6.7: five rows of levels by group, the groups' timings, their rates, and XON. */
#define GROUPS 12
enum { TPA, TPB, SRAB, TPC, TPD, SRCD, RP, TIMING_BYTES };
enum { TIMING_OFFSET = 60, FR_OFFSET = 144, XON_OFFSET = 150, LUT_BYTES = 153 };

/* Unpublished. Code 2 is measured, 0 inferred from one rough time, and 1 to 5 the SSD1683's. */
static const scale rates = {"Hz", true, {{0, 0, 15000}, {1, 7, 25000, 25000}}};

static field rate_field(size_t group)
{
    uint8_t lsb = group % 2 == 0 ? 4 : 0;
    return (field){"FR", WRITE_LUT, (uint8_t)(FR_OFFSET + group / 2), (uint8_t)(lsb + 3),
                   lsb,  &rates};
}

static period frame(const chip *c, size_t group)
{
    field rate = rate_field(group);
    return ssd168x_frame(field_value(&rate, field_code(&rate, c->reg[WRITE_LUT])));
}

static wave_lut decode_row(const chip *c, size_t row)
{
    wave_lut decoded;
    for (size_t i = 0; i < GROUPS; i++) {
        const uint8_t *t = c->reg[WRITE_LUT] + TIMING_OFFSET + i * TIMING_BYTES;
        decoded.groups[i] = (wave_group){.frames = {t[TPA], t[TPB], t[TPC], t[TPD]},
                                         .repeat = (uint16_t)(t[RP] + 1),
                                         .pair_extra = {t[SRAB], t[SRCD]}};
    }
    ssd_decode_levels(c, row, GROUPS, &decoded);
    return decoded;
}

static void encode(chip *c, const design *made, const design_ink *inks)
{
    static const uint8_t places[WAVE_PHASES] = {TPA, TPB, TPC, TPD};
    ssd_encode_levels(c, GROUPS, made, inks);
    for (size_t i = 0; i < DESIGN_GROUPS; i++) {
        uint8_t *timing = c->reg[WRITE_LUT] + TIMING_OFFSET + i * TIMING_BYTES;
        field rate = rate_field(i);
        for (size_t phase = 0; phase < WAVE_PHASES; phase++)
            timing[places[phase]] = made->groups[i].frames[phase];
        timing[RP] = (uint8_t)(MAX(made->groups[i].repeat, 1) - 1);
        field_store(&rate, c->reg[WRITE_LUT], FR_50_HZ);
    }
}

static void close_lut(chip *c)
{
    ssd_close_lut(c);
    ssd_check_vcom_levels(c, GROUPS);
}

static void describe_lut(const chip *c, text *out)
{
    waveform wave;
    ssd_build_waveform(c, &wave);
    text_separate(out, ", ");
    text_add(out, "FR=");
    wave_describe_rates(&wave, out);
    ssd_describe_lut(c, out);
}

static void check_rates(chip *c, const waveform *wave)
{
    for (size_t i = 0; i < GROUPS; i++) {
        field rate = rate_field(i);
        uint32_t code = field_code(&rate, c->reg[WRITE_LUT]);
        if (code == FR_50_HZ || wave_group_frames(&wave->vcom.groups[i]) == 0)
            continue;
        if (!field_is_listed(&rate, code))
            chip_report(c, RULE_RESERVED_VALUE, WARNING, "keep each FR from 0 to 7",
                        "the LUT has FR=%" PRIu32 " for group %zu", code, i);
        else
            chip_report(c, RULE_NOT_MODELLED, NOTE, "time this waveform on a real module",
                        "the datasheet lists no frame rates, so FR=%" PRIu32
                        " is assumed to give %s",
                        code, milli_text(field_value(&rate, code), "Hz").text);
    }
}

static void check_display(chip *c, refresh *r)
{
    if (!reg_flag(c, F_VBD_RED) && reg_value(c, F_VSH2) != reg_value(c, F_VSH1))
        ssd_tie_border_to_vcom(c, &r->wave, SSD_THIRD_LEVEL);
    ssd168x_check_lut(c, &r->wave);
    check_rates(c, &r->wave);
}

static const scale second_volts = {
    "V", true, {{0x23, 0x4b, 9000, 200}, {0x8e, 0xce, 2400, 100}}, UNUSED_VSH2};

static const field fields[] = {
    [F_VSH2] = {"VSH2", SOURCE_VOLTAGE, 1, 7, 0, &second_volts},
    [F_XON] = {"", WRITE_LUT, XON_OFFSET, 15, 0},
    [F_XON_MORE] = {"", WRITE_LUT, XON_OFFSET + 2, 7, 0},
    [F_VBD_RED] = {"AT_RED", BORDER, 0, 2, 2, NAMES("VCOM", "as the LUT")},
};

static const command commands[] = {
    SSD_VCOM_CONTROL_ROW,
    ROW(WRITE_LUT, "LUT", .params = LUT_BYTES, .optional = LUT_BYTES - XON_OFFSET,
        .flags = CMD_TABLE, .close = close_lut, .describe = describe_lut),
};

static const command_set shared_table = {commands, COUNT_OF(commands), fields, COUNT_OF(fields),
                                         &ssd168x_commands};

static const ssd_traits traits = {
    SSD168X_TRAITS,           .setting_bytes = 159,
    .settings = 36,           .first_mode_2 = 24, /* as a real GDEH0154D67 has */
    .decode_row = decode_row, .frame = frame,
    .encode = encode,         .check_display = check_display,
};

/* The SSD1681's times for CS# are "TBD", so it has the SSD1680's. */
#define SHARED_CLASS                                                                               \
    SSD168X_CLASS, .traits = &traits, .spi = SSD_SPI(60, 65), .vci_min_mv = 2200,                  \
                   .currents = SSD_CURRENTS

/* The SSD1680. */

static const scale tall_mux = {"gates", .ranges = {{15, 295, 16, 1}}};
static const scale tall_heights = {"lines", .ranges = {{0, 6}},
                                   (const int32_t[]){8, 16, 32, 64, 128, 256, 296}};
static const scale tall_widths = {"pixels", .ranges = {{0, 5}},
                                  (const int32_t[]){8, 16, 32, 64, 128, 176}};

static const field tall_fields[] = {
    SSD_SIZE_FIELDS(&tall_mux, &tall_heights, &tall_widths),
    [F_SOURCE_RANGE] = {"SOURCES", UPDATE_CTRL1, 1, 7, 7, NAMES("S0 to S175", "S8 to S167")},
};

static const command tall_commands[] = {
    SSD_SIZE_COMMANDS(176, 296),
    ROW(UPDATE_CTRL1, "RAM options and source range", .params = 2, .optional = 1),
};

static const command_set tall_table = {tall_commands, COUNT_OF(tall_commands), tall_fields,
                                       COUNT_OF(tall_fields), &shared_table};

const chip_class ssd1680_class = {
    .name = "SSD1680", .sources = 176, .gates = 296, .commands = &tall_table, SHARED_CLASS};

/*
 * The SSD1681. Its datasheet repeats the SSD1680's window after a reset, but a driver fills the
 * glass without setting one.
 */

static const scale square_mux = {"gates", .ranges = {{15, 199, 16, 1}}};
static const int32_t square_steps[] = {8, 16, 32, 64, 128, 200, 200, 200};
static const scale square_heights = {"lines", .ranges = {{0, 7}}, square_steps};
static const scale square_widths = {"pixels", .ranges = {{0, 7}}, square_steps};

static const field square_fields[] = {
    SSD_SIZE_FIELDS(&square_mux, &square_heights, &square_widths)};
static const command square_commands[] = {SSD_SIZE_COMMANDS(200, 200)};

static const command_set square_table = {square_commands, COUNT_OF(square_commands), square_fields,
                                         COUNT_OF(square_fields), &shared_table};

const chip_class ssd1681_class = {
    .name = "SSD1681", .sources = 200, .gates = 200, .commands = &square_table, SHARED_CLASS};
