/* The host's pins across the timeline, once that is zoomed in far enough. */
#ifndef FRONTENDS_SDL_MODEL_LANES_H
#define FRONTENDS_SDL_MODEL_LANES_H

#include "frontends/sdl/model/session.h"

#define LANE_COLUMNS 8192
#define PIN_LANES 5
#define WIDEST_PINS_NS UINT64_C(20000000)

typedef struct {
    uint32_t high, low; /* the pins that were so, at some time in it */
    uint32_t db;        /* at its end */
    bool db_changed;
} lane_column;

typedef struct {
    uint64_t from_ns, to_ns;
    size_t count; /* of columns; zero to have them worked out again */
    bool is_shown, is_parallel;
    lane_column columns[LANE_COLUMNS];

    /* While they are worked out. */
    size_t filled, changes;
    uint32_t pins, db;
} pin_lanes;

/* Does nothing if they are up to date. */
void lanes_update(pin_lanes *l, const session *s, size_t columns);

#endif
