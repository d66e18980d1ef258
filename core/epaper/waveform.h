/*
 * The waveform player. A waveform is all that an e-paper controller tells the glass: the voltage
 * of each kind of source, and of VCOM, frame by frame.
 */
#ifndef CORE_EPAPER_WAVEFORM_H
#define CORE_EPAPER_WAVEFORM_H

#include "core/clock.h"
#include "core/text.h"

#define WAVE_PHASES 4
#define WAVE_PAIRS 2 /* of phases */
#define WAVE_GROUPS 12
#define WAVE_MAX_REPEAT 256
#define WAVE_MOST_FRAMES 810000000 /* above twelve full groups and the closing frames */
#define WAVE_FLOATING INT16_MIN    /* a level that closes no circuit, so the ink sees no field */

/* Phases A and B, then C and D, `repeat` times over. Within that, each pair may repeat too. */
typedef struct {
    int16_t mv[WAVE_PHASES];
    uint8_t frames[WAVE_PHASES];
    uint16_t repeat;
    uint8_t pair_extra[WAVE_PAIRS]; /* plays beyond the first */
} wave_group;

/* Each LUT runs on its own counters, and gives 0 V once it has ended. */
typedef struct {
    wave_group groups[WAVE_GROUPS];
} wave_lut;

/* Every pixel follows one row. Rows 0 to 3 are the LUTs that two RAM bits can choose. */
enum { WAVE_DATA_ROWS = 4, ROW_UNSCANNED = WAVE_DATA_ROWS, ROW_BORDER, ROW_UNDRIVEN, WAVE_ROWS };

/* So many frames at one rate. */
typedef struct {
    uint32_t frames;
    period frame;
} wave_segment;

typedef struct {
    wave_lut rows[WAVE_ROWS];
    wave_lut vcom;       /* relative to VCOM's DC level */
    uint8_t driven_rows; /* a bit for each row; the others see no field, whatever VCOM does */
    /* The frames that play, in their order. Those in use come first, and the first has a rate. */
    wave_segment segments[WAVE_GROUPS];
} waveform;

/* Adds to its length. There is room for a new rate in each group. */
void wave_add_frames(waveform *wave, uint32_t frames, period frame);
uint32_t wave_frames(const waveform *wave);
/* When that frame begins, from the start. Past the last, when the waveform ends. */
uint64_t wave_frame_ns(const waveform *wave, uint32_t frame);
/* The frame of that instant. From the end on, the count of frames. */
uint32_t wave_frame_at(const waveform *wave, uint64_t ns);
/* Adds "50 Hz", or "50 Hz, 100 Hz" where the rate changes. */
void wave_describe_rates(const waveform *wave, text *out);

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
    return wave_frame_ns(wave, UINT32_MAX);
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
    uint32_t group, pass, pair_pass, phase; /* the next phase to load */
    uint32_t frames_left;
    int32_t mv;
} wave_track;

typedef struct {
    const waveform *wave;
    bool driven;
    wave_track source, vcom;
    uint32_t frame, frames;
    uint64_t ns; /* at which `frame` begins */
} wave_player;

wave_player wave_play(const waveform *wave, uint32_t row);
/* Gives the next span, or returns false at the end. */
bool wave_next(wave_player *player, wave_span *span);

#endif
