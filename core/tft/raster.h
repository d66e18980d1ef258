/*
 * Where a TFT's scan is at any instant. It is arithmetic from a known instant, so idle frames
 * cost nothing.
 */
#ifndef CORE_TFT_RASTER_H
#define CORE_TFT_RASTER_H

#include "core/clock.h"
#include "core/util.h"

typedef enum {
    RASTER_STOPPED,
    RASTER_FREE,     /* the chip's oscillator counts lines and frames */
    RASTER_BY_VSYNC, /* it counts lines, and each frame waits for VSYNC */
    RASTER_BY_HSYNC, /* the host counts both */
} raster_clock;

/* Lines count from the start of the back porch. */
typedef struct {
    uint64_t frame;
    uint16_t line; /* the raster's `lines`, while it waits for VSYNC */
} raster_spot;

typedef struct {
    raster_clock clock;
    period line_time;
    uint16_t lines; /* of a frame, with its porches */
} raster_timing;

typedef struct {
    raster_timing timing;
    raster_spot epoch;
    uint64_t epoch_ns; /* when that line began */
} raster;

raster_spot raster_at(const raster *r, uint64_t ns);
/* When a line that is still to come begins, or TIME_NEVER if that is up to the host. */
uint64_t raster_time_of(const raster *r, raster_spot spot);

static inline period raster_frame_time(const raster_timing *t)
{
    return (period){t->line_time.cycles * t->lines, t->line_time.hz};
}

/* The first frame in which that line is still to begin. */
static inline uint64_t raster_next_frame(raster_spot now, uint16_t line)
{
    return now.frame + (line <= now.line);
}

/* A new clock starts a new frame. New lengths start the present line again. */
void raster_retime(raster *r, raster_timing timing, uint64_t now_ns);
void raster_vsync(raster *r, uint64_t now_ns);
void raster_hsync(raster *r, uint64_t now_ns);

#endif
