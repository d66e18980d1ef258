#include <math.h>

#include "frontends/sdl/viewer.h"

#define WHEEL_ZOOM 1.25
#define WHEEL_ROWS 3
#define WHEEL_PAN 0.1
#define DRAG_SLACK 3.0

static const hit *hit_at(const viewer *v, point p)
{
    for (size_t i = v->hit_count; i-- > 0;)
        if (inside(v->hits[i].area, p))
            return &v->hits[i];
    return NULL;
}

static point from_middle(box b, point p)
{
    return (point){p.x - round(b.x + b.width / 2), p.y - round(b.y + b.height / 2)};
}

static double place_in(box b, point p)
{
    return fmin(fmax((p.x - b.x) / b.width, 0), 1);
}

static bool aim_probe(viewer *v, box body)
{
    point p = camera_to_picture(&v->camera, from_middle(body, v->pointer));
    bool is_on_it = inside((box){0, 0, v->picture.width, v->picture.height}, p);
    if (is_on_it)
        probe_aim(&v->probe, layer_is_ram(v->picture.which), (uint32_t)p.x, (uint32_t)p.y);
    return is_on_it;
}

static void scrub(viewer *v)
{
    session *s = &v->session;
    double share = place_in(v->held.area, v->pointer);
    const vp_scan *scan = vp_scan_of(s->now);
    s->playing = false;
    if (v->held.kind == HIT_TIMELINE)
        session_seek(s, timeline_time(s, share));
    else if (scan->frames > 0)
        session_seek(s, scan->start_ns +
                            (uint64_t)(share * (double)(scan->end_ns - scan->start_ns - 1)));
}

void move_pointer(viewer *v, point to)
{
    point by = {to.x - v->pointer.x, to.y - v->pointer.y};
    bool holds_picture = v->dragging && v->held.kind == HIT_PICTURE;
    if (holds_picture && !v->dragged && hypot(by.x, by.y) < DRAG_SLACK)
        return; /* still a click */
    v->pointer = to;
    v->dragged |= v->dragging;
    const hit *under = hit_at(v, to);
    if (holds_picture)
        camera_pan(&v->camera, by);
    else if (v->dragging && v->held.kind == HIT_SPLIT)
        drag_split(v, v->held.which);
    else if (v->dragging)
        scrub(v);
    else if (!v->probe.is_pinned && under != NULL && under->kind == HIT_PICTURE)
        aim_probe(v, under->area);
}

static void click_layer(viewer *v, size_t which)
{
    v->layer = (layer)which;
}

static void click_tab(viewer *v, size_t which)
{
    v->tab = which;
}

static void click_event(viewer *v, size_t which)
{
    session_choose_event(&v->session, &v->session.run->events[which]);
}

static void click_field(viewer *v, size_t which)
{
    uint64_t ns = field_changed_ns(&v->session, which);
    v->session.playing = false;
    if (ns != NEVER)
        session_seek(&v->session, ns);
    else
        vp_error_set(&v->notice, "It has had this value from the start.");
}

static void click_line(viewer *v, size_t which)
{
    const event *e = event_of_line(&v->session, v->source.path, which);
    if (e != NULL)
        session_choose_event(&v->session, e);
}

static void click_play(viewer *v, size_t unused)
{
    (void)unused;
    session_play(&v->session, !v->session.playing);
}

static void click_help(viewer *v, size_t unused)
{
    (void)unused;
    v->shows_help = !v->shows_help;
}

static void click_time(viewer *v, size_t unused)
{
    (void)unused;
    scrub(v);
}

static void click(viewer *v, hit h)
{
    static void (*const actions[HIT_KINDS])(viewer * v, size_t which) = {
        [HIT_LAYER] = click_layer, [HIT_TAB] = click_tab,
        [HIT_EVENT] = click_event, [HIT_FINDING] = viewer_choose_finding,
        [HIT_FIELD] = click_field, [HIT_LINE] = click_line,
        [HIT_PLAY] = click_play,   [HIT_HELP] = click_help,
        [HIT_WAVE] = click_time,   [HIT_TIMELINE] = click_time};
    v->held = h;
    v->dragging = h.kind >= HIT_PICTURE;
    v->dragged = false;
    v->is_typing = h.kind == HIT_FILTER;
    if (actions[h.kind] != NULL)
        actions[h.kind](v, h.which);
}

void press_button(viewer *v, bool is_main)
{
    const hit *h = hit_at(v, v->pointer);
    const recording *r = v->session.run;
    v->notice.message[0] = '\0';
    if (h == NULL)
        return;
    if (is_main)
        click(v, *h);
    else if (h->kind == HIT_EVENT && r->events[h->which].is_command)
        session_toggle_break(&v->session, r->events[h->which].name);
    else if (h->kind == HIT_FINDING && r->findings[h->which].diagnostic != NULL)
        session_toggle_break(&v->session, r->findings[h->which].name);
    else if (h->kind == HIT_TIMELINE)
        viewer_place_cursor(v, timeline_time(&v->session, place_in(h->area, v->pointer)));
}

void release_button(viewer *v)
{
    if (v->dragging && !v->dragged && v->held.kind == HIT_PICTURE) {
        v->probe.is_pinned = false;
        if (aim_probe(v, v->held.area))
            probe_pin(&v->probe, &v->session);
    }
    v->dragging = false;
}

void turn_wheel(viewer *v, point by)
{
    const hit *h = hit_at(v, v->pointer);
    ptrdiff_t rows = (ptrdiff_t)(-by.y * WHEEL_ROWS);
    if (h != NULL && h->kind == HIT_PICTURE) {
        camera_zoom(&v->camera, from_middle(h->area, v->pointer), pow(WHEEL_ZOOM, by.y));
    } else if (h != NULL && h->kind == HIT_TIMELINE) {
        timeline_zoom(&v->session, place_in(h->area, v->pointer), pow(WHEEL_ZOOM, by.y));
        timeline_pan(&v->session, by.x * WHEEL_PAN);
    }
    for (scroll *s = v->scrolls; s < v->scrolls + LISTS; s++)
        s->first += inside(s->area, v->pointer) ? rows : 0;
}
