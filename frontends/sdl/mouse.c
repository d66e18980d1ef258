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
    double place = place_in(v->held.area, v->pointer);
    const vp_scan *scan = vp_scan_of(s->now);
    s->playing = false;
    if (v->held.kind == HIT_TIMELINE)
        session_seek(s, timeline_time(s, place));
    else if (scan->frames > 0)
        session_seek(s, scan->start_ns +
                            (uint64_t)(place * (double)(scan->end_ns - scan->start_ns - 1)));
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
    else if (v->dragging)
        scrub(v);
    else if (!v->pinned && under != NULL && under->kind == HIT_PICTURE)
        aim_probe(v, under->area);
}

static void click(viewer *v, hit h)
{
    session *s = &v->session;
    v->held = h;
    v->dragging = h.kind >= HIT_PICTURE;
    v->dragged = false;
    if (h.kind == HIT_LAYER) {
        v->layer = (layer)h.which;
    } else if (h.kind == HIT_TAB) {
        v->shows_findings = h.which != 0;
    } else if (h.kind == HIT_EVENT) {
        s->playing = false;
        session_seek(s, s->run->events[h.which].end_ns);
    } else if (h.kind == HIT_FINDING) {
        session_choose_finding(s, h.which);
    } else if (h.kind == HIT_PLAY) {
        session_play(s, !s->playing);
    } else if (h.kind == HIT_HELP) {
        v->shows_help = !v->shows_help;
    } else if (h.kind > HIT_PICTURE) {
        scrub(v);
    }
}

void press_button(viewer *v, bool is_main)
{
    const hit *h = hit_at(v, v->pointer);
    const recording *r = v->session.run;
    v->notice.message[0] = '\0';
    if (h != NULL && is_main)
        click(v, *h);
    else if (h != NULL && h->kind == HIT_EVENT && r->events[h->which].is_command)
        session_toggle_break(&v->session, r->events[h->which].name);
    else if (h != NULL && h->kind == HIT_FINDING)
        session_toggle_break(&v->session, r->findings[h->which]->rule);
}

void release_button(viewer *v)
{
    if (v->dragging && !v->dragged && v->held.kind == HIT_PICTURE)
        v->pinned = aim_probe(v, v->held.area);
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
    } else if (h != NULL && h->kind == HIT_EXPLANATION) {
        v->explanation.first += rows;
    } else if (inside(v->panes[PANE_COMMANDS], v->pointer)) {
        v->commands.first += rows;
    } else if (inside(v->panes[PANE_DETAILS], v->pointer)) {
        (v->shows_findings ? &v->findings : &v->registers)->first += rows;
    }
}
