/*
 * The waveform player. A waveform is all that an e-paper controller tells the glass: the voltage
 * of each kind of source, and of VCOM, frame by frame.
 */
#ifndef CORE_EPAPER_WAVEFORM_H
#define CORE_EPAPER_WAVEFORM_H

#include "core/clock.h"
#include "core/util.h"

#define WAVE_PHASES 4
#define WAVE_GROUPS 10
#define WAVE_MAX_REPEAT 256
#define WAVE_MOST_FRAMES 2700000 /* above ten full groups and the closing frames */
#define WAVE_FLOATING INT16_MIN  /* a level that closes no circuit, so the ink sees no field */

/* Its phases play in turn, `repeat` times over. */
typedef struct {
    int16_t mv[WAVE_PHASES];
    uint8_t frames[WAVE_PHASES];
    uint16_t repeat;
} wave_group;

/* Each LUT runs on its own counters, and gives 0 V once it has ended. */
typedef struct {
    wave_group groups[WAVE_GROUPS];
} wave_lut;

/* Every pixel follows one row. Rows 0 to 3 are the LUTs that two RAM bits can choose. */
enum { WAVE_DATA_ROWS = 4, ROW_UNSCANNED = WAVE_DATA_ROWS, ROW_BORDER, ROW_UNDRIVEN, WAVE_ROWS };

typedef struct {
    wave_lut rows[WAVE_ROWS];
    wave_lut vcom; /* relative to VCOM's DC level */
    uint32_t frames;
    uint8_t driven_rows; /* a bit for each row; the others see no field, whatever VCOM does */
    period frame;
} waveform;

/* Controllers pack a group's four 2-bit levels into a byte, the first phase highest. */
#define WAVE_LEVELS 4U
static inline unsigned wave_level(uint8_t packed, size_t phase)
{
    return (unsigned)packed >> 2 * (WAVE_PHASES - 1 - phase) & (WAVE_LEVELS - 1);
}

uint32_t wave_group_frames(const wave_group *group);
uint32_t wave_lut_frames(const wave_lut *lut);
/* True if any frame leaves 0 V. */
bool wave_lut_drives(const wave_lut *lut);
/* True if the row's field leaves zero at some time after this one. */
bool wave_drives_after(const waveform *wave, uint32_t row, uint64_t time_ns);

static inline uint64_t wave_length_ns(const waveform *wave)
{
    return period_ns(wave->frame, wave->frames);
}

/* Where a LUT is in that frame. Past its end, the group is WAVE_GROUPS and the level 0 V. */
typedef struct {
    uint8_t group, phase;
    int16_t mv;
    uint32_t frames_left; /* of the phase, with that one */
} wave_spot;

wave_spot wave_lut_at(const wave_lut *lut, uint32_t frame);

/* A run of frames in which a row's field, source minus VCOM, does not change. */
typedef struct {
    int32_t field_mv;
    uint64_t start_ns, end_ns; /* from the start of the waveform */
} wave_span;

typedef struct {
    const wave_lut *lut;
    uint32_t group, pass, phase; /* the next phase to load */
    uint32_t frames_left;
    int32_t mv;
} wave_track;

typedef struct {
    const waveform *wave;
    bool driven;
    wave_track source, vcom;
    uint32_t frame;
} wave_player;

wave_player wave_play(const waveform *wave, uint32_t row);
/* Gives the next span, or returns false at the end. */
bool wave_next(wave_player *player, wave_span *span);

#endif
