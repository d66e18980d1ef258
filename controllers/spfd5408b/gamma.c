/* From the power and gamma registers to the voltage across a cell, for each grey and polarity. */
#include <math.h>

#include "controllers/spfd5408b/spfd.h"

#define VCIR_MV 2500
#define VREG_HEADROOM_MV 500 /* below DDVDH: section 5, VREG1OUT */
#define FIRST_VRH 4          /* that does not halt VREG1OUT */
#define LEAST_VRH 8          /* that is listed */

/* Table 6-17, in multiples of VCI1. */
static const struct {
    int8_t vgh, vgl;
} step_up[] = {{6, -5}, {6, -4}, {6, -3}, {5, -5}, {5, -4}, {5, -3}, {4, -4}, {4, -3}};

/*
 * ASSUMED. The datasheet names the grey that each trim moves (9.5), but not the resistor ladder.
 * These values, and the gates' feed-through, are chosen so that the trims of ST's evaluation boards
 * give the sRGB curve. A tap lies at base + step x code thousandths of VREG1OUT.
 */
#define FEED_THROUGH_MV 1020
static const struct {
    uint8_t grey, trim; /* V<trim>RP and V<trim>RN */
    double base, step;
} ladder[GAMMA_TAPS] = {
    {0, 1, 785, 12.5},  {1, 2, 680, 6.5},  {2, 3, 678, 3.5}, {4, 9, 663, 6.5},
    {8, 10, 611, 5},    {13, 7, 538, 1.5}, {20, 11, 476, 2}, {27, 12, 434, 2},
    {36, 13, 417, 2},   {43, 14, 379, 2},  {50, 8, 350, 1},  {55, 15, 318, 2.5},
    {59, 16, 275, 3.5}, {61, 4, 211, 1.5}, {62, 5, 172, 2},  {63, 6, 82, 6.5},
};

static int32_t times_milli(int32_t mv, int32_t factor)
{
    return (mv * factor + MILLI / 2) / MILLI;
}

int32_t spfd_wanted_vreg1out_mv(const chip *c, int32_t vci_mv)
{
    uint32_t vrh = reg_code(c, F_VRH);
    int32_t gain = vrh < FIRST_VRH ? 0 : field_value(chip_field(c, F_VRH), MAX(vrh, LEAST_VRH));
    return times_milli(reg_flag(c, F_VREG1R) ? VCIR_MV : vci_mv, gain);
}

tft_supplies spfd_supplies_at(const chip *c, int32_t vci_mv)
{
    int32_t vci1_mv = times_milli(vci_mv, reg_value(c, F_VC));
    int32_t vreg_mv = MIN(spfd_wanted_vreg1out_mv(c, vci_mv), 2 * vci1_mv - VREG_HEADROOM_MV);
    int32_t vcomh_mv = times_milli(vreg_mv, reg_value(c, reg_flag(c, F_VCMSEL) ? F_VCM2 : F_VCM1));
    return (tft_supplies){.vci1_mv = vci1_mv,
                          .ddvdh_mv = 2 * vci1_mv,
                          .vgh_mv = step_up[reg_code(c, F_BT)].vgh * vci1_mv,
                          .vgl_mv = step_up[reg_code(c, F_BT)].vgl * vci1_mv,
                          .vreg1out_mv = vreg_mv,
                          .vcomh_mv = vcomh_mv,
                          .vcoml_mv = vcomh_mv - times_milli(vreg_mv, reg_value(c, F_VDV))};
}

tft_supplies spfd_supplies(const chip *c)
{
    return spfd_supplies_at(c, c->board->vci_mv);
}

static double tap_share(const chip *c, size_t tap, size_t polarity)
{
    uint32_t code = reg_code(c, F_GAMMA + polarity * GAMMA_TAPS + ladder[tap].trim - 1);
    return MIN((ladder[tap].base + ladder[tap].step * code) / MILLI, 1);
}

/* VCOM is low while the source is positive, and high while it is negative. */
static int16_t cell_mv(const tft_supplies *v, size_t polarity, double source_mv)
{
    double pixel_mv = source_mv - FEED_THROUGH_MV;
    long mv = lround(polarity == LC_POSITIVE ? pixel_mv - v->vcoml_mv : v->vcomh_mv - pixel_mv);
    return (int16_t)clamp(mv, INT16_MIN, INT16_MAX);
}

static void fill_polarity(const chip *c, size_t polarity, tft_drive *drive)
{
    for (size_t tap = 1; tap < GAMMA_TAPS; tap++) {
        double first = tap_share(c, tap - 1, polarity);
        double rise = tap_share(c, tap, polarity) - first;
        unsigned span = ladder[tap].grey - ladder[tap - 1].grey;
        for (unsigned i = 0; i <= span; i++) {
            double share = first + rise * i / span;
            double source_mv =
                drive->supplies.vreg1out_mv * (polarity == LC_POSITIVE ? share : 1 - share);
            drive->greys[ladder[tap - 1].grey + i].mv[polarity] =
                cell_mv(&drive->supplies, polarity, source_mv);
        }
    }
}

tft_drive spfd_drive(const chip *c)
{
    raster_timing t = spfd_timing(c);
    tft_drive drive = {.supplies = spfd_supplies(c), .line_inversion = reg_flag(c, F_BC)};
    if (t.clock == RASTER_FREE)
        drive.frame_millihertz = (uint32_t)period_millihertz(raster_frame_time(&t));
    for (size_t polarity = 0; polarity < LC_POLARITIES; polarity++)
        fill_polarity(c, polarity, &drive);
    return drive;
}

lc_drive spfd_grounded_drive(const tft_supplies *supplies)
{
    return (lc_drive){{cell_mv(supplies, LC_POSITIVE, 0), cell_mv(supplies, LC_NEGATIVE, 0)}};
}

void spfd_describe_supplies(const chip *c, text *out)
{
    tft_supplies v = spfd_supplies(c);
    if (c->current.reading || spfd_of_const(c)->supply_on_ns == TIME_NEVER)
        return;
    text_separate(out, ": ");
    if (c->current.cause.code <= POWER2)
        text_add(out, "DDVDH %s, VGH %s, VGL %s", milli_text(v.ddvdh_mv, "V").text,
                 milli_text(v.vgh_mv, "V").text, milli_text(v.vgl_mv, "V").text);
    else
        text_add(out, "VREG1OUT %s, VCOM %s to %s", milli_text(v.vreg1out_mv, "V").text,
                 milli_text(v.vcoml_mv, "V").text, milli_text(v.vcomh_mv, "V").text);
}
