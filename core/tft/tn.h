/*
 * A normally white twisted-nematic cell: light from voltage, and the figures that follow from a
 * set of grey voltages. docs/spfd5408b.md gives the model and says what in it is assumed.
 */
#ifndef CORE_TFT_TN_H
#define CORE_TFT_TN_H

#include "core/util.h"

#define TN_GREYS 64
#define TN_WHITE UINT16_MAX /* the light of a cell with no field */

enum { TN_POSITIVE, TN_NEGATIVE, TN_POLARITIES };

/* The voltage across a cell in each polarity, counted in that polarity's direction. */
typedef struct {
    int16_t mv[TN_POLARITIES];
} tn_drive;

/* From 0 to 1. */
double tn_transmittance(int32_t mv);
/* The mean of both polarities, as the eye sees it, from 0 to TN_WHITE. */
uint16_t tn_light(tn_drive drive);

typedef struct {
    double gamma;    /* the power that best fits the greys between black and white */
    double contrast; /* white over black */
    double flicker;  /* at mid grey, the polarities' difference over their mean */
    int32_t dc_mv;   /* the mean over all greys */
} tn_optics;

/* Grey 0 is the one meant to be black. */
tn_optics tn_measure(const tn_drive greys[TN_GREYS]);
int32_t tn_mean_dc_mv(const tn_drive greys[TN_GREYS]);

#endif
