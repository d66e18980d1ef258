#include "core/tft/tn.h"

#include <math.h>

#include "core/detmath.h"

/* Fitted to a simulated 4 um cell. The floor assumes a contrast of 500. */
#define HALF_MV 1960.0
#define FLOOR 0.002

double tn_transmittance(int32_t mv)
{
    double ratio = fabs(mv / HALF_MV);
    double cube = ratio * ratio * ratio;
    return FLOOR + (1 - FLOOR) / (1 + cube * cube * cube);
}

static double mean_transmittance(tn_drive drive)
{
    return (tn_transmittance(drive.mv[TN_POSITIVE]) + tn_transmittance(drive.mv[TN_NEGATIVE])) / 2;
}

uint16_t tn_light(tn_drive drive)
{
    return (uint16_t)lround(mean_transmittance(drive) * TN_WHITE);
}

int32_t tn_mean_dc_mv(const tn_drive greys[TN_GREYS])
{
    int32_t sum = 0;
    for (size_t grey = 0; grey < TN_GREYS; grey++)
        sum += greys[grey].mv[TN_POSITIVE] - greys[grey].mv[TN_NEGATIVE];
    return sum / (2 * TN_GREYS);
}

/* Least squares in linear light, over powers from 0.1 to 10 in hundredths. */
static double fit_gamma(const double light[TN_GREYS])
{
    enum { HUNDREDTHS = 100, LEAST = 10, MOST = 1000 };
    double black = light[0];
    double span = light[TN_GREYS - 1] - black;
    double logs[TN_GREYS];
    double least_error = INFINITY;
    int best = LEAST;
    for (int grey = 1; grey < TN_GREYS; grey++)
        logs[grey] = det_log(grey / (TN_GREYS - 1.0));
    for (int power = LEAST; power <= MOST; power++) {
        double error = 0;
        for (int grey = 1; grey < TN_GREYS; grey++) {
            double miss = black + span * det_exp(logs[grey] * power / HUNDREDTHS) - light[grey];
            error += miss * miss;
        }
        best = error < least_error ? power : best;
        least_error = MIN(error, least_error);
    }
    return (double)best / HUNDREDTHS;
}

tn_optics tn_measure(const tn_drive greys[TN_GREYS])
{
    double light[TN_GREYS];
    for (size_t grey = 0; grey < TN_GREYS; grey++)
        light[grey] = mean_transmittance(greys[grey]);
    const int16_t *mid_mv = greys[TN_GREYS / 2].mv;
    double swing = tn_transmittance(mid_mv[TN_POSITIVE]) - tn_transmittance(mid_mv[TN_NEGATIVE]);
    return (tn_optics){.gamma = fit_gamma(light),
                       .contrast = light[TN_GREYS - 1] / light[0],
                       .flicker = fabs(swing) / light[TN_GREYS / 2],
                       .dc_mv = tn_mean_dc_mv(greys)};
}
