#include "core/epaper/film.h"

#include "core/detmath.h"

#define DOUBLING_MC 14000.0 /* the ink is twice as quick for each 14 C */

#define STIR_RISE_S 0.4
#define STIR_FALL_S 0.08
#define SLOW_SHARE 0.3
#define SLOW_RATE 0.19 /* of the fast ink's */

/*
 * Black pigment sticks while the fluid gets going, and washes off once it is well stirred. Fast
 * updates peak below WELL_STIRRED even back to back; full waveforms spend a good while above it.
 */
#define WELL_STIRRED 0.8
#define STICK_PER_STIR 0.1
#define WASH_PER_VS 1.0
#define STUCK_DIMMING 0.2

#define RED_THRESHOLD_V 1.0
#define RED_FIRST_SEEN 0.2
#define RED_FULLY_SEEN 0.6

/* GDEW0154T8 datasheet 9-1: white reflects 35 %, with a contrast of 8 or more. */
#define BLACK_L 23.0
#define WHITE_L 66.0
static const lab red_colour = {25, 44, 37};

const film film_bw = {.name = "bw", .threshold_v = 1, .whiten_per_vs = 12, .blacken_per_vs = 5.6};

/* Fitted to the grey and the partial waveforms of modules with an SSD168x, which `bw` outruns. */
const film film_bw_even = {
    .name = "bw-even", .threshold_v = 1, .whiten_per_vs = 2.5, .blacken_per_vs = 2.1};

/* The threshold lies above 6.4 V, the highest red level of any vendor waveform tried. */
const film film_bwr = {.name = "bwr",
                       .threshold_v = 7,
                       .whiten_per_vs = 12,
                       .blacken_per_vs = 8,
                       .red_rise_per_vs = 0.35,
                       .red_sink_per_vs = 0.5};

double film_pace(uint32_t speed_permille, int32_t temperature_mc)
{
    return speed_permille / (double)MILLI *
           det_exp(LN_2 * (temperature_mc - ROOM_MC) / DOUBLING_MC);
}

double film_calming(double seconds)
{
    return det_exp(-seconds / STIR_FALL_S);
}

bool film_raises_red(const film *f, double volts)
{
    return !film_is_linear(f) && volts > RED_THRESHOLD_V && volts <= f->threshold_v;
}

static double approach(double value, double goal, double exponent)
{
    return goal + (value - goal) * det_exp(-exponent);
}

static void stick_and_wash(ink *state, double stir_after, double excess_v, double seconds,
                           bool blackening)
{
    if (state->stir < WELL_STIRRED) {
        double rise = MIN(stir_after, WELL_STIRRED) - state->stir;
        if (blackening)
            state->stuck = approach(state->stuck, 1, STICK_PER_STIR * rise);
        if (stir_after <= WELL_STIRRED)
            return;
        seconds -= STIR_RISE_S * det_log((1 - state->stir) / (1 - WELL_STIRRED));
    }
    state->stuck = approach(state->stuck, 0, WASH_PER_VS * excess_v * MAX(seconds, 0));
}

static void drive(const film *f, ink *state, double excess_v, double seconds, bool blackening)
{
    double stir_after = approach(state->stir, 1, seconds / STIR_RISE_S);
    /* The integral of field times stir over the step. */
    double push_vs = excess_v * MAX(seconds - STIR_RISE_S * (stir_after - state->stir), 0);
    double exponent = push_vs * (blackening ? f->blacken_per_vs : f->whiten_per_vs);
    double goal = blackening ? 0 : 1;

    state->fast = approach(state->fast, goal, exponent);
    state->slow = approach(state->slow, goal, exponent * SLOW_RATE);
    if (state->red > 0)
        state->red = approach(state->red, 0, push_vs * f->red_sink_per_vs);
    stick_and_wash(state, stir_after, excess_v, seconds, blackening);
    state->stir = stir_after;
}

void film_step(const film *f, ink *state, double volts, double seconds)
{
    double excess_v = (volts < 0 ? -volts : volts) - f->threshold_v;
    if (excess_v > 0) {
        drive(f, state, excess_v, seconds, volts > 0);
        return;
    }
    state->stir *= film_calming(seconds);
    if (!film_raises_red(f, volts))
        return;
    /* Red can rise only past white pigment: black in front hides it. */
    double ceiling = ink_whiteness(state);
    if (state->red < ceiling)
        state->red =
            approach(state->red, ceiling, f->red_rise_per_vs * (volts - RED_THRESHOLD_V) * seconds);
}

double ink_whiteness(const ink *state)
{
    double free_ink = (1 - SLOW_SHARE) * state->fast + SLOW_SHARE * state->slow;
    return free_ink * (1 - STUCK_DIMMING * state->stuck);
}

double ink_redness(const ink *state)
{
    double seen = (state->red - RED_FIRST_SEEN) / (RED_FULLY_SEEN - RED_FIRST_SEEN);
    return MAX(0, MIN(seen, 1));
}

lab film_colour(double whiteness, double redness)
{
    double grey_l = BLACK_L + (WHITE_L - BLACK_L) * whiteness;
    return (lab){.l = grey_l + redness * (red_colour.l - grey_l),
                 .a = redness * red_colour.a,
                 .b = redness * red_colour.b};
}
