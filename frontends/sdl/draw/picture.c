/* The pane with the glass, or another layer, and what is drawn over it. */
#include <limits.h>
#include <math.h>

#include "frontends/sdl/viewer.h"

#define MARGIN 16.0
#define BORDER_PIXELS 3.0 /* of the picture's */
#define FIXED 65536       /* one pixel, in the steps of a scan */
#define LEAST_MARK 7.0
#define BANNER 0x4a2027

/* The mean of two samples each way, which is one pixel unless the picture is shrunk. */
static uint32_t sample(const layer_picture *p, int32_t x, int32_t y, int32_t spread)
{
    size_t left = (size_t)(MAX(x - spread, 0) / FIXED) * CHANNELS;
    size_t right = MIN((uint32_t)((x + spread) / FIXED), p->width - 1) * (size_t)CHANNELS;
    size_t pitch = (size_t)p->width * CHANNELS;
    const uint8_t *upper = p->rgb + (size_t)(MAX(y - spread, 0) / FIXED) * pitch;
    const uint8_t *lower = p->rgb + MIN((uint32_t)((y + spread) / FIXED), p->height - 1) * pitch;
    uint32_t mean = 0;
    for (size_t i = 0; i < CHANNELS; i++)
        mean = mean << CHAR_BIT | (uint32_t)(upper[left + i] + upper[right + i] + lower[left + i] +
                                             lower[right + i]) >>
                                      2;
    return mean;
}

static point middle_of(box b)
{
    return (point){round(b.x + b.width / 2), round(b.y + b.height / 2)};
}

/* Where a part of the picture is in the window. */
static box on_screen(const viewer *v, box body, box part)
{
    point middle = middle_of(body);
    point a = camera_to_screen(&v->camera, (point){part.x, part.y});
    point b = camera_to_screen(&v->camera, (point){part.x + part.width, part.y + part.height});
    return (box){middle.x + fmin(a.x, b.x), middle.y + fmin(a.y, b.y), fabs(a.x - b.x),
                 fabs(a.y - b.y)};
}

static point under_pixel(const viewer *v, box body, int x, int y)
{
    point middle = middle_of(body);
    double scale = v->canvas.scale;
    return camera_to_picture(&v->camera,
                             (point){(x + 0.5) / scale - middle.x, (y + 0.5) / scale - middle.y});
}

void blit_picture(viewer *v, const layer_picture *p, box body)
{
    canvas *c = &v->canvas;
    pixel_box to = in_pixels(c, on_screen(v, body, (box){0, 0, p->width, p->height}));
    double step = 1 / (v->camera.fit * v->camera.zoom * c->scale);
    int32_t spread = step > 1.0 / 2 && step != 1 ? (int32_t)(step * FIXED / 4) : 0;
    for (int y = to.top; y < to.bottom; y++) {
        point first = under_pixel(v, body, to.left, y);
        point second = under_pixel(v, body, to.left + 1, y);
        int32_t along = (int32_t)lround((second.x - first.x) * FIXED);
        int32_t down = (int32_t)lround((second.y - first.y) * FIXED);
        int32_t from_x = (int32_t)(first.x * FIXED);
        int32_t from_y = (int32_t)(first.y * FIXED);
        uint32_t *row = c->pixels + (ptrdiff_t)y * c->width;
        for (int x = to.left; x < to.right; x++, from_x += along, from_y += down)
            row[x] = sample(p, MIN(MAX(from_x, 0), (int32_t)p->width * FIXED - 1),
                            MIN(MAX(from_y, 0), (int32_t)p->height * FIXED - 1), spread);
    }
}

static void draw_border(viewer *v, const session *s, const layer_picture *p, box body)
{
    uint8_t rgb[CHANNELS];
    box whole = {0, 0, p->width, p->height};
    vp_border(s->now, rgb);
    if (v->layer == LAYER_GLASS)
        fill(&v->canvas, on_screen(v, body, inset(whole, -BORDER_PIXELS)),
             (colour)(rgb[0] << 2 * CHAR_BIT | rgb[1] << CHAR_BIT | rgb[2]));
    else
        fill(&v->canvas, inset(on_screen(v, body, whole), -1), RULE);
}

static void mark(viewer *v, box body, box part, colour ink)
{
    box b = on_screen(v, body, part);
    b = inset(b, fmin((fmin(b.width, b.height) - LEAST_MARK) / 2, -2));
    outline(&v->canvas, inset(b, -1), BACKDROP);
    outline(&v->canvas, b, ink);
    outline(&v->canvas, inset(b, 1), ink);
}

/* A counter of e-paper points at a byte. */
static void draw_marks(viewer *v, box body)
{
    const vp_ram *ram = vp_ram_of(v->session.now, v->session.chip);
    const vp_scan *scan = vp_scan_of(v->session.now);
    if (layer_is_ram(v->layer) && ram->window_width > 0 && ram->window_height > 0) {
        mark(v, body, (box){ram->window_x, ram->window_y, ram->window_width, ram->window_height},
             GREEN);
        mark(v, body, (box){ram->counter_x, ram->counter_y, ram->planes > 1 ? CHAR_BIT : 1, 1},
             VIOLET);
    }
    /* At full speed the line would only flicker. */
    if (v->layer == LAYER_GLASS && (!v->session.playing || v->session.speed < -2) &&
        MAX(scan->x, scan->y) >= 0) {
        box line =
            scan->y >= 0
                ? (box){-2 * BORDER_PIXELS, scan->y, v->picture.width + 4 * BORDER_PIXELS, 1}
                : (box){scan->x, -2 * BORDER_PIXELS, 1, v->picture.height + 4 * BORDER_PIXELS};
        fill(&v->canvas, on_screen(v, body, line), YELLOW);
    }
}

static void draw_pin(viewer *v, box body)
{
    const probe *p = &v->probe;
    if (!p->active || !p->is_pinned)
        return;
    if (layer_is_ram(v->layer) && p->planes > 0 && p->pixel.chip == v->session.chip)
        mark(v, body, (box){p->pixel.ram_x, p->pixel.ram_y, 1, 1}, BLUE);
    else if (!layer_is_ram(v->layer) && !p->of_ram)
        mark(v, body, (box){p->x, p->y, 1, 1}, BLUE);
}

static void draw_legend(viewer *v, box line)
{
    canvas *c = &v->canvas;
    const vp_ram *ram = vp_ram_of(v->session.now, v->session.chip);
    if (v->layer == LAYER_UNWRITTEN)
        print_right(c, line, SMALL, FAINT,
                    ram->planes > 1 ? "yellow %s, blue %s, red both" : "red is unwritten",
                    vp_plane_name(v->session.now, 0), vp_plane_name(v->session.now, 1));
    else if (layer_is_ram(v->layer))
        print_right(c, line, SMALL, FAINT, "%swindow %u\u00d7%u, counter %u,%u",
                    ram->is_bgr ? "BGR: red here is blue on the glass; " : "", ram->window_width,
                    ram->window_height, ram->counter_x, ram->counter_y);
    else if (v->layer == LAYER_DIFFERENCE)
        print_right(c, line, SMALL, FAINT, "red is wrong");
    else if (v->layer == LAYER_GHOSTS)
        print_right(c, line, SMALL, FAINT, "%d\u00d7 the distance from each ink's usual shade",
                    GHOST_GAIN);
    else if (v->layer == LAYER_CHARGE)
        print_right(c, line, SMALL, FAINT, "\u00b1%.3g V s; orange is towards black",
                    v->picture.full_scale);
    else
        print_right(c, line, SMALL, FAINT, "%u\u00d7%u at %.0f %%", v->picture.width,
                    v->picture.height, 100 * v->camera.fit * v->camera.zoom);
}

static void draw_banner(viewer *v, box body)
{
    bool is_fault = v->session.fault.message[0] != '\0';
    const char *words = is_fault ? v->session.fault.message : v->notice.message;
    box room = inset(body, PAD);
    double height =
        print_wrapped(&v->canvas, (box){.width = room.width}, SANS, INK, words) + is_fault * ROW;
    if (*words == '\0')
        return;
    fill(&v->canvas, (box){body.x, body.y, body.width, height + 2 * PAD},
         is_fault ? BANNER : CHOSEN);
    room.y += print_wrapped(&v->canvas, room, SANS, BRIGHT, words);
    if (is_fault)
        print(&v->canvas, room, SANS, RED, "This is still the last good run.");
}

static void draw_run(viewer *v, const session *s, const layer_picture *p, box body)
{
    clip_to(&v->canvas, body);
    add_hit(v, body, HIT_PICTURE, 0);
    draw_border(v, s, p, body);
    blit_picture(v, p, body);
    if (s == &v->session)
        draw_marks(v, body);
    draw_pin(v, body);
}

/* Takes half of the pane for it, cut whichever way leaves the pictures larger. */
static box halve(const viewer *v, box *body)
{
    double aspect = (double)v->picture.width / v->picture.height;
    bool is_wide = (v->camera.turns % 2 != 0 ? 1 / aspect : aspect) > body->width / body->height;
    *body = (box){body->x, body->y, is_wide ? body->width : body->width / 2,
                  is_wide ? body->height / 2 : body->height};
    return (box){body->x + !is_wide * body->width, body->y + is_wide * body->height, body->width,
                 body->height};
}

static void draw_second(viewer *v, box body)
{
    bool has_layer = v->layer < LAYER_EXPECTED && layer_name(&v->second, v->layer) != NULL;
    if (layer_update(&v->second_picture, &v->second, has_layer ? v->layer : LAYER_GLASS))
        draw_run(v, &v->second, &v->second_picture, body);
    print(&v->canvas, (box){body.x + PAD, body.y, body.width - PAD, ROW}, SMALL, ORANGE, "%s",
          v->second_name.text);
}

void draw_picture(viewer *v)
{
    box whole = begin_pane(v, PANE_PICTURE, "");
    box body = whole;
    point tab = {body.x, body.y - HEADER};
    for (layer which = 0; which < LAYERS; which++) {
        const char *name = layer_name(&v->session, which);
        if (name != NULL)
            tab.x =
                draw_tab(v, tab, name, which == v->layer, (hit){.kind = HIT_LAYER, .which = which});
    }
    if (!layer_update(&v->picture, &v->session, v->layer))
        return;
    box other = v->second.run != NULL ? halve(v, &body) : body;
    double margin = v->shows_only_picture ? 0 : 2 * MARGIN;
    camera_frame(&v->camera, (point){v->picture.width, v->picture.height},
                 (point){body.width - margin, body.height - margin});
    if (v->shows_only_picture) /* no pixel is lost or uneven, even if some must be panned to */
        v->camera.fit = fmax(floor(v->camera.fit * v->canvas.scale), 1) / v->canvas.scale;
    draw_legend(v,
                (box){tab.x, tab.y + (HEADER - ROW) / 2, whole.x + whole.width - PAD - tab.x, ROW});
    draw_run(v, &v->session, &v->picture, body);
    if (v->second.run != NULL)
        draw_second(v, other);
    clip_to(&v->canvas, whole);
    draw_banner(v, whole);
}
