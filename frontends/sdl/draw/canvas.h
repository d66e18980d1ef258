/*
 * Pixels in memory, and text on them. Drawing in memory gives one result with or without a window.
 * Sizes are in points, which are `scale` pixels each.
 */
#ifndef FRONTENDS_SDL_DRAW_CANVAS_H
#define FRONTENDS_SDL_DRAW_CANVAS_H

#include "frontends/sdl/model/layers.h"

typedef struct {
    double x, y, width, height;
} box;

typedef struct {
    int left, top, right, bottom;
} pixel_box;

typedef enum { SANS, BOLD, MONO, SMALL, FACES } face;

typedef uint32_t colour; /* 0xRRGGBB */

typedef struct {
    uint32_t *pixels;
    int width, height;
    double scale;
    pixel_box clip;
    struct typeface *faces[FACES];
} canvas;

/* canvas.c */
bool canvas_resize(canvas *c, int width, int height, double scale, vp_error *error);
void canvas_free(canvas *c);
bool canvas_write(const canvas *c, const char *path, vp_error *error);
pixel_box in_pixels(const canvas *c, box b); /* within the clip */
void clip_to(canvas *c, box b);
void fill(canvas *c, box b, colour ink);
void veil(canvas *c, box b, colour ink, unsigned alpha);
void outline(canvas *c, box b, colour ink);
/* From left to right, through a value for each of `count` even steps. */
void plot(canvas *c, box b, const float *values, size_t count, point range, colour ink);

static inline bool inside(box b, point p)
{
    return p.x >= b.x && p.x < b.x + b.width && p.y >= b.y && p.y < b.y + b.height;
}

static inline box inset(box b, double by)
{
    return (box){b.x + by, b.y + by, b.width - 2 * by, b.height - 2 * by};
}

static inline uint32_t blend(uint32_t under, colour over, unsigned alpha)
{
    enum { OUTER = 0xff00ff, MIDDLE = 0x00ff00, FULL = 256, SHIFT = 8 };
    alpha += alpha >> (SHIFT - 1);
    return (((under & OUTER) * (FULL - alpha) + (over & OUTER) * alpha) >> SHIFT & OUTER) |
           (((under & MIDDLE) * (FULL - alpha) + (over & MIDDLE) * alpha) >> SHIFT & MIDDLE);
}

/* text.c. A line of text is ROW high. */

#define ROW 18.0

bool open_faces(canvas *c, vp_error *error);
void close_faces(canvas *c);
double text_width(canvas *c, face style, const char *words);
/* In the box's first line, cut short with an ellipsis if need be. Returns where it ends. */
FORMAT(5) double print(canvas *c, box b, face style, colour ink, const char *format, ...);
FORMAT(5) void print_right(canvas *c, box b, face style, colour ink, const char *format, ...);
/* Returns the height that it took. */
double print_wrapped(canvas *c, box b, face style, colour ink, const char *words);

#endif
