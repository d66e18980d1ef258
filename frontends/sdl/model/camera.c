#include <math.h>

#include "frontends/sdl/model/layers.h"

#define QUARTERS 4
#define LEAST_FILL 0.66
#define LEAST_ZOOM 0.25
#define MOST_SCALE 128.0

static point turn(point p, unsigned quarters)
{
    for (unsigned i = 0; i < quarters % QUARTERS; i++)
        p = (point){-p.y, p.x};
    return p;
}

/* Whole pixels stay even, so a whole number is used unless it wastes much of the pane. */
void camera_frame(camera *c, point picture, point pane)
{
    point turned = turn(picture, c->turns);
    double fit = fmin(fmax(pane.x, 1) / fabs(turned.x), fmax(pane.y, 1) / fabs(turned.y));
    c->fit = floor(fit) >= LEAST_FILL * fit ? floor(fit) : fit;
    c->size = picture;
}

point camera_to_screen(const camera *c, point in_picture)
{
    double scale = c->fit * c->zoom;
    point p = turn((point){in_picture.x - c->size.x / 2, in_picture.y - c->size.y / 2}, c->turns);
    return (point){(p.x + c->shift.x) * scale, (p.y + c->shift.y) * scale};
}

point camera_to_picture(const camera *c, point on_screen)
{
    double scale = c->fit * c->zoom;
    point p = turn((point){on_screen.x / scale - c->shift.x, on_screen.y / scale - c->shift.y},
                   QUARTERS - c->turns % QUARTERS);
    return (point){p.x + c->size.x / 2, p.y + c->size.y / 2};
}

void camera_pan(camera *c, point on_screen)
{
    double reach = fmax(c->size.x, c->size.y) / 2;
    c->shift.x = fmax(fmin(c->shift.x + on_screen.x / (c->fit * c->zoom), reach), -reach);
    c->shift.y = fmax(fmin(c->shift.y + on_screen.y / (c->fit * c->zoom), reach), -reach);
}

void camera_zoom(camera *c, point on_screen, double factor)
{
    point held = camera_to_picture(c, on_screen);
    c->zoom = fmax(fmin(c->zoom * factor, MOST_SCALE / c->fit), LEAST_ZOOM);
    point moved = camera_to_screen(c, held);
    camera_pan(c, (point){on_screen.x - moved.x, on_screen.y - moved.y});
}
