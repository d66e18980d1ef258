/*
 * Electrophoretic film: how one pixel's ink answers to a field, time and temperature.
 *
 * Every constant is assumed. They are fitted so that vendor waveforms give plausible whites,
 * blacks, greys, reds and ghosts, not to optical measurements. docs/film.md has the equations.
 */
#ifndef CORE_EPAPER_FILM_H
#define CORE_EPAPER_FILM_H

#include "core/colour.h"

#define ROOM_MC 25000 /* at which a film has its nominal speed */

typedef struct {
    const char *name;
    double threshold_v; /* black and white ink stay put in a weaker field */
    double whiten_per_vs, blacken_per_vs;
    double red_rise_per_vs, red_sink_per_vs;
} film;

extern const film film_bw, film_bw_even, film_bwr;

/* All from 0 to 1. */
typedef struct {
    double fast, slow; /* two shares of the ink, 0 black and 1 white; the slow one makes ghosts */
    double stuck;      /* black pigment left clinging to the front by short pulses */
    double red;        /* how far red pigment has risen */
    double stir;       /* how well the fluid is moving: ink at rest starts late */
} ink;

/* Film seconds to one real second. */
double film_pace(uint32_t speed_permille, int32_t temperature_mc);

/* Holds a field (positive blackens) for some film seconds. One long step equals many short. */
void film_step(const film *f, ink *state, double volts, double seconds);

/* The factor by which `stir` dies away in a rest. */
double film_calming(double seconds);

/* True if `fast`, `slow` and `stuck` each end as a linear function of their own start. */
static inline bool film_is_linear(const film *f)
{
    return f->red_rise_per_vs == 0;
}

/* True if this field raises red pigment. */
bool film_raises_red(const film *f, double volts);

/* What the eye gets from the ink, 0 to 1 each: the grey, and how much of it red covers. */
double ink_whiteness(const ink *state);
double ink_redness(const ink *state);
lab film_colour(double whiteness, double redness);

#endif
