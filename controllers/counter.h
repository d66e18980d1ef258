/* One axis of an address counter that walks a window of RAM. */
#ifndef CONTROLLERS_COUNTER_H
#define CONTROLLERS_COUNTER_H

#include "core/util.h"

/* Outside its window the counter is assumed to run on, and to wrap at the width of its register. */
typedef struct {
    uint16_t low, high;  /* the window holds nothing if these are back to front */
    uint16_t start, end; /* in the direction of travel */
    uint16_t step;       /* 1, or `mask` to count down */
    uint16_t mask;
} axis;

static inline uint32_t axis_length(const axis *a)
{
    return ((uint32_t)(a->high - a->low) & a->mask) + 1;
}

static inline bool axis_holds(const axis *a, unsigned at)
{
    return at >= a->low && at <= a->high;
}

/* How far a place in the window is from its start. */
static inline uint32_t axis_offset(const axis *a, uint16_t at)
{
    return (uint32_t)(MAX(at, a->start) - MIN(at, a->start));
}

/* Takes that many steps, of which only the last may carry. Returns true if it does. */
static inline bool axis_advance(const axis *a, uint16_t *at, size_t steps)
{
    uint16_t last = (uint16_t)((*at + (steps - 1) * a->step) & a->mask);
    *at = last == a->end ? a->start : (uint16_t)((last + a->step) & a->mask);
    return last == a->end;
}

#endif
