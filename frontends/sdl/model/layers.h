/* The pictures that the debugger can show of an instant, and the camera that looks at them. */
#ifndef FRONTENDS_SDL_MODEL_LAYERS_H
#define FRONTENDS_SDL_MODEL_LAYERS_H

#include "frontends/sdl/model/session.h"

#define GHOST_GAIN 8

typedef enum {
    LAYER_GLASS,
    LAYER_RAM0,
    LAYER_RAM1,
    LAYER_UNWRITTEN,
    LAYER_GHOSTS,
    LAYER_CHARGE,
    LAYER_EXPECTED,
    LAYER_DIFFERENCE,
    LAYERS
} layer;

typedef struct {
    layer which;
    uint64_t revision;
    uint32_t width, height;
    uint8_t *rgb;     /* the owner frees it */
    float full_scale; /* of LAYER_CHARGE, in V s */
} layer_picture;

/* For options and file names. */
extern const char *const layer_keys[LAYERS];
/* "Old plane", or "GRAM". NULL if there is no such plane. */
const char *plane_label(const session *s, uint32_t plane);
/* NULL if the run has no such layer. */
const char *layer_name(const session *s, layer which);
bool layer_is_ram(layer which);
/* Does nothing if the picture is up to date. False if memory is short. */
bool layer_update(layer_picture *picture, const session *s, layer which);

typedef struct {
    double x, y;
} point;

/* Places on the screen count from the middle of the pane. */
typedef struct {
    double zoom;    /* 1 fits the pane */
    point shift;    /* in the picture's pixels, turned */
    unsigned turns; /* quarters, clockwise */
    point size;     /* of the picture */
    double fit;     /* screen pixels to one of the picture's, at zoom 1 */
} camera;

/* Call when the picture's or the pane's size may have changed. */
void camera_frame(camera *c, point picture, point pane);
point camera_to_screen(const camera *c, point in_picture);
point camera_to_picture(const camera *c, point on_screen);
/* What is at that place stays there. */
void camera_zoom(camera *c, point on_screen, double factor);
void camera_pan(camera *c, point on_screen);

#endif
