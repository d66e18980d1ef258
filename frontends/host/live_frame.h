/*
 * What goes to `vpanel-view --live` on its standard input: this, and then the picture, again and
 * again. It answers with one byte when its window is open.
 */
#ifndef FRONTENDS_HOST_LIVE_FRAME_H
#define FRONTENDS_HOST_LIVE_FRAME_H

#include <stdint.h>

typedef struct {
    uint64_t time_ns;
    uint32_t width, height;
    uint32_t busy, is_last;
} live_frame;

#endif
