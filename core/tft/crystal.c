#include "core/tft/crystal.h"

#include <math.h>

#include "core/detmath.h"

/* Fitted to a simulated 4 um cell. The floor assumes a contrast of 500. */
const crystal crystal_tn_low = {"tn-low", false, 1960, 9, 0.002};
/* Fitted so that a common gamma set of the ILI9341, and one of the ST7789, come close to sRGB. */
const crystal crystal_tn = {"tn", false, 2300, 7.5, 0.002};
const crystal crystal_ips = {"ips", true, 2350, 7.5, 0.001};

/* So that IPS glass passes all its light within the chips' ranges. */
#define IPS_GAIN 1.01

double lc_transmittance(const crystal *kind, int32_t mv)
{
    double steep = mv != 0 ? det_exp(kind->power * det_log(fabs(mv / kind->half_mv))) : 0;
    double share = (kind->normally_black ? IPS_GAIN * steep : 1) / (1 + steep);
    return MIN(kind->floor + (1 - kind->floor) * share, 1);
}

int32_t lc_mv_for(const crystal *kind, double share)
{
    double steep = kind->normally_black ? share / (IPS_GAIN - share) : (1 - share) / share;
    return (int32_t)lround(kind->half_mv * det_exp(det_log(steep) / kind->power));
}

static double mean_transmittance(const crystal *kind, lc_drive drive)
{
    return (lc_transmittance(kind, drive.mv[LC_POSITIVE]) +
            lc_transmittance(kind, drive.mv[LC_NEGATIVE])) /
           2;
}

uint16_t lc_light(const crystal *kind, lc_drive drive)
{
    return (uint16_t)lround(mean_transmittance(kind, drive) * LC_WHITE);
}

int32_t lc_mean_dc_mv(const lc_drive greys[LC_GREYS])
{
    int32_t sum = 0;
    for (size_t grey = 0; grey < LC_GREYS; grey++)
        sum += greys[grey].mv[LC_POSITIVE] - greys[grey].mv[LC_NEGATIVE];
    return sum / (2 * LC_GREYS);
}

/* Least squares in linear light, over powers from 0.1 to 10 in hundredths. */
static double fit_gamma(const double light[LC_GREYS])
{
    enum { HUNDREDTHS = 100, LEAST = 10, MOST = 1000 };
    double black = light[0];
    double span = light[LC_GREYS - 1] - black;
    double logs[LC_GREYS];
    double least_error = INFINITY;
    int best = LEAST;
    for (int grey = 1; grey < LC_GREYS; grey++)
        logs[grey] = det_log(grey / (LC_GREYS - 1.0));
    for (int power = LEAST; power <= MOST; power++) {
        double error = 0;
        for (int grey = 1; grey < LC_GREYS; grey++) {
            double miss = black + span * det_exp(logs[grey] * power / HUNDREDTHS) - light[grey];
            error += miss * miss;
        }
        best = error < least_error ? power : best;
        least_error = MIN(error, least_error);
    }
    return (double)best / HUNDREDTHS;
}

lc_optics lc_measure(const crystal *kind, const lc_drive greys[LC_GREYS])
{
    double light[LC_GREYS];
    for (size_t grey = 0; grey < LC_GREYS; grey++)
        light[grey] =
            mean_transmittance(kind, greys[kind->normally_black ? LC_GREYS - 1 - grey : grey]);
    const int16_t *mid_mv = greys[LC_GREYS / 2].mv;
    double swing =
        lc_transmittance(kind, mid_mv[LC_POSITIVE]) - lc_transmittance(kind, mid_mv[LC_NEGATIVE]);
    return (lc_optics){.gamma = fit_gamma(light),
                       .contrast = light[LC_GREYS - 1] / light[0],
                       .flicker = fabs(swing) / light[LC_GREYS / 2],
                       .dc_mv = lc_mean_dc_mv(greys)};
}
