/*
 * A cell of liquid crystal: light from voltage, and the figures that follow from a set of grey
 * voltages. The pages on the TFT chips give the curves and say what in them is assumed.
 */
#ifndef CORE_TFT_CRYSTAL_H
#define CORE_TFT_CRYSTAL_H

#include "core/util.h"

#define LC_GREYS 64
#define LC_WHITE UINT16_MAX /* all the light that a cell can pass */

enum { LC_POSITIVE, LC_NEGATIVE, LC_POLARITIES };

/* The voltage across a cell in each polarity, counted in that polarity's direction. */
typedef struct {
    int16_t mv[LC_POLARITIES];
} lc_drive;

/* Light falls from all to `floor` as 1 / (1 + (V / half)^power), or rises so if normally black. */
typedef struct {
    const char *name;
    bool normally_black;
    double half_mv, power, floor;
} crystal;

/* Twisted nematic, of two thresholds, and in-plane switching. */
extern const crystal crystal_tn_low, crystal_tn, crystal_ips;

/* From 0 to 1. */
double lc_transmittance(const crystal *kind, int32_t mv);
/* The other way, for a share that is above 0 and below 1 of the way from the floor to all. */
int32_t lc_mv_for(const crystal *kind, double share);
/* The mean of both polarities, as the eye sees it, from 0 to LC_WHITE. */
uint16_t lc_light(const crystal *kind, lc_drive drive);

static inline uint16_t lc_light_at_rest(const crystal *kind)
{
    return lc_light(kind, (lc_drive){{0, 0}});
}

typedef struct {
    double gamma;    /* the power that best fits the greys between black and white */
    double contrast; /* white over black */
    double flicker;  /* at mid grey, the polarities' difference over their mean */
    int32_t dc_mv;   /* the mean over all greys */
} lc_optics;

/* Grey 0 is the one meant to have the strongest field. */
lc_optics lc_measure(const crystal *kind, const lc_drive greys[LC_GREYS]);
int32_t lc_mean_dc_mv(const lc_drive greys[LC_GREYS]);

#endif
