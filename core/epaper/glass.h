/*
 * A sheet of e-paper pixels under one controller.
 *
 * Stored pixels change only when a waveform starts or stops, or the temperature changes. A look
 * in between is worked out on the side, so neither looking nor the way time is sliced can alter
 * a later result.
 */
#ifndef CORE_EPAPER_GLASS_H
#define CORE_EPAPER_GLASS_H

#include "core/canvas.h"
#include "core/epaper/forecast.h"
#include "core/state.h"

#define IMBALANCE_STREAK 5
#define NET_LIMIT_MVS (INT32_MAX / 2) /* sums stop here, so that adding two cannot overflow */

typedef struct {
    packed_ink ink;
    uint8_t row;     /* of the waveform that is playing */
    uint8_t streak;  /* updates in a row that took net_mvs further from zero */
    int32_t net_mvs; /* field times time over the pixel's life, in mV s */
} ink_pixel;

typedef struct {
    const film *film;
    uint32_t speed_permille;
    bool uses_vectors; /* it changes nothing but the speed */
    size_t count;
    ink_pixel *pixels;             /* `count` of them line by line, then one for the border */
    struct glass_scratch *scratch; /* for work that is too large for a stack; it holds no state */

    int32_t temperature_mc;
    uint64_t settled_ns; /* the instant that `pixels` describe */
    bool stirred;        /* some pixel's stir may be above zero */
    bool driving;
    uint64_t started_ns;
    waveform wave;
} glass;

/* Makes a white sheet. Returns false if memory is short; destroy it either way. */
bool glass_create(glass *g, const film *f, uint32_t speed_permille, size_t count);
void glass_destroy(glass *g);

void glass_set_temperature(glass *g, uint64_t now_ns, int32_t temperature_mc);

/* Starts a waveform. The caller then sets every pixel's row. */
void glass_start(glass *g, uint64_t now_ns, const waveform *wave);

/* Pixels whose net volt-seconds are large and keep growing. */
typedef struct {
    size_t pixels;
    int32_t worst_mvs;
} imbalance;

/* Ends the waveform, at its end or early. */
imbalance glass_stop(glass *g, uint64_t now_ns);

/* Plays what is left of the waveform in no time, and ends it. */
imbalance glass_finish(glass *g, uint64_t now_ns);

/* True if some row's field is still to leave zero. */
bool glass_drive_remains(const glass *g, uint64_t now_ns);

/* To tell how pixels will be at a later instant. It is valid until the next call on this glass. */
forecast *glass_forecast(const glass *g, uint64_t at_ns);

/* What the waveform has added to the pixels' `net_mvs` so far. */
void glass_playing_mvs(const glass *g, uint64_t now_ns, int32_t by_row[WAVE_ROWS]);

/* Index `count` is the border. */
pixel_reading glass_probe(const glass *g, uint64_t now_ns, size_t index);

void glass_paint(const glass *g, uint64_t now_ns, const canvas *onto);

/* glass_state.c */
void glass_visit_state(glass *g, state_visitor *v);
bool glass_state_is_valid(const glass *g, uint64_t now_ns);

#endif
