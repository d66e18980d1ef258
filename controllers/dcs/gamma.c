/* From a pixel's code to a level of the ladder, and from that to light. */
#include <math.h>

#include "controllers/dcs/dcs.h"

#define LAST_LEVEL (LC_GREYS - 1U)
#define QUARTERS 4U

enum { NON_LIT_V63, NON_LIT_V0 }; /* PT, or NDL */

void dcs_fill_ladder(const gamma_tap taps[GAMMA_TAPS], const uint32_t trims[GAMMA_TAPS],
                     double shares[LC_GREYS])
{
    for (int is_inner = 0; is_inner <= 1; is_inner++) {
        for (size_t i = 0; i < GAMMA_TAPS; i++) {
            const gamma_tap *tap = &taps[i];
            double share = ((double)tap->top - trims[i]) / tap->parts;
            if ((tap->lower != 0) != is_inner)
                continue;
            shares[tap->level] =
                is_inner ? shares[tap->lower] + (shares[tap->upper] - shares[tap->lower]) * share
                         : share;
        }
    }
    for (size_t i = 1; i < GAMMA_TAPS; i++) {
        unsigned first = taps[i - 1].level;
        unsigned last = taps[i].level;
        for (unsigned level = first + 1; level < last; level++)
            shares[level] =
                shares[first] + (shares[last] - shares[first]) * (level - first) / (last - first);
    }
}

/* Where VCOM belongs depends on the glass, so both polarities are given their mean. */
tft_drive dcs_drive(const chip *c)
{
    raster_timing timing = c->cls->tft->timing(c);
    tft_drive drive = {.line_inversion = dcs_traits_of(c)->frame(c).line_inversion,
                       .frame_millihertz = (uint32_t)period_millihertz(raster_frame_time(&timing))};
    double mv[LC_GREYS];
    dcs_traits_of(c)->ladder(c, &drive.supplies, mv);
    for (size_t level = 0; level < LC_GREYS; level++)
        drive.greys[level].mv[LC_POSITIVE] = drive.greys[level].mv[LC_NEGATIVE] =
            (int16_t)lround(mv[level]);
    return drive;
}

/* i132: in idle mode a colour is fully on or off, by its top bit. */
static unsigned quarters_for(const chip *c, size_t colour, unsigned code)
{
    const dcs_traits *traits = dcs_traits_of(c);
    unsigned quarters =
        traits->digital_gamma != NULL ? traits->digital_gamma(c, colour, code) : QUARTERS * code;
    if (dcs_of_const(c)->shown.idle)
        return code > LAST_LEVEL / 2 ? QUARTERS * LAST_LEVEL : 0;
    return MIN(quarters, QUARTERS * LAST_LEVEL);
}

void dcs_plan_light(const chip *c, const tft_drive *drive, scan_plan *plan)
{
    const crystal *kind = c->module->crystal;
    bool inverts = dcs_inverts(c);
    uint16_t light[LC_GREYS + 1] = {0};
    for (size_t level = 0; level < LC_GREYS; level++)
        light[level] = lc_light(kind, drive->greys[inverts ? LAST_LEVEL - level : level]);
    for (size_t colour = 0; colour < RGB_BYTES; colour++) {
        for (unsigned code = 0; code < LC_GREYS; code++) {
            unsigned quarters = quarters_for(c, colour, code);
            const uint16_t *pair = &light[quarters / QUARTERS];
            unsigned over = quarters % QUARTERS;
            plan->light[colour][code] =
                (uint16_t)((pair[0] * (QUARTERS - over) + pair[1] * over) / QUARTERS);
        }
    }
    uint32_t non_lit = reg_code(c, F_PT);
    plan->non_lit_light =
        non_lit > NON_LIT_V0 ? lc_light_at_rest(kind)
                             : lc_light(kind, drive->greys[non_lit == NON_LIT_V0 ? 0 : LAST_LEVEL]);
}
