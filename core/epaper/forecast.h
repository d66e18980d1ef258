/*
 * Where a stretch of waveform takes a pixel, without playing it afresh for every pixel.
 *
 * On black-and-white film the end is linear in the start, so two probes, one black and one white,
 * settle every pixel with the same row and stir. Red is not linear. There, results are remembered
 * by starting state, of which a three-colour glass has few.
 */
#ifndef CORE_EPAPER_FORECAST_H
#define CORE_EPAPER_FORECAST_H

#include "core/epaper/film.h"
#include "core/epaper/waveform.h"

#define INK_FULL UINT16_MAX
#define STIR_FULL UINT8_MAX

/* `ink` in fixed point, as a pixel keeps it between waveforms. */
typedef struct {
    uint16_t fast, slow, stuck, red;
    uint8_t stir;
} packed_ink;

static inline ink ink_unpack(packed_ink packed)
{
    const double unit = 1.0 / INK_FULL;
    return (ink){.fast = packed.fast * unit,
                 .slow = packed.slow * unit,
                 .stuck = packed.stuck * unit,
                 .red = packed.red * unit,
                 .stir = packed.stir * (1.0 / STIR_FULL)};
}

typedef struct {
    const film *film;
    const waveform *wave;
    double pace;
    uint64_t from_ns, to_ns; /* from the start of the waveform */
} stretch;

/* Plays it for one pixel. */
packed_ink forecast_play(const stretch *played, uint8_t row, packed_ink start);

enum { LANE_FAST, LANE_SLOW, LANE_STUCK, LANE_RED, LANES };

/* end = floor + gain x start, in 16.16 fixed point, for each pigment. */
typedef struct {
    uint32_t floor[LANES], gain[LANES];
} forecast_line;

typedef struct {
    bool known;
    uint8_t row;
    packed_ink start, end;
} forecast_memo;

#define FORECAST_MEMOS 1024

typedef struct {
    stretch stretch;
    bool linear;
    union {
        struct {
            uint16_t stirs[WAVE_ROWS][STIR_FULL + 1]; /* at the end, plus one; 0 if not yet known */
            forecast_line lines[WAVE_ROWS][STIR_FULL + 1];
        };
        forecast_memo memos[FORECAST_MEMOS];
    };
} forecast;

void forecast_start(forecast *f, stretch played);

static inline uint64_t pigment_key(const packed_ink *state)
{
    return (uint64_t)state->fast << 48 | (uint64_t)state->slow << 32 |
           (uint64_t)state->stuck << 16 | state->red;
}

/* The slow paths of forecast_ink. */
void forecast_probe(forecast *f, uint8_t row, uint8_t stir);
packed_ink forecast_recall(forecast *f, uint8_t row, const packed_ink *start);

#define FORECAST_FRACTION_BITS 16

/* Moves the stir on, and gives the line that moves the pigments on. Only for linear film. */
static inline const forecast_line *forecast_find_line(forecast *f, uint8_t row, uint8_t *stir)
{
    uint8_t start = *stir;
    if (f->stirs[row][start] == 0)
        forecast_probe(f, row, start);
    *stir = (uint8_t)(f->stirs[row][start] - 1);
    return &f->lines[row][start];
}

static inline uint16_t forecast_along(const forecast_line *line, size_t lane, uint16_t start)
{
    return (uint16_t)((line->floor[lane] + line->gain[lane] * start) >> FORECAST_FRACTION_BITS);
}

static inline void forecast_linear(forecast *f, uint8_t row, packed_ink *state)
{
    const forecast_line *line = forecast_find_line(f, row, &state->stir);
    state->fast = forecast_along(line, LANE_FAST, state->fast);
    state->slow = forecast_along(line, LANE_SLOW, state->slow);
    state->stuck = forecast_along(line, LANE_STUCK, state->stuck);
}

static inline packed_ink forecast_ink(forecast *f, uint8_t row, packed_ink state)
{
    if (!f->linear)
        return forecast_recall(f, row, &state);
    forecast_linear(f, row, &state);
    return state;
}

#endif
