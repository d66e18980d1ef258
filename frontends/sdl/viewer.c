/* The layout, and what the panes share. */
#include "frontends/sdl/viewer.h"

#include <math.h>

#define GAP 6.0
#define BAR_HEIGHT 38.0
#define TIMELINE_HEIGHT 104.0
#define SIDE_SHARE 0.385
#define PLOTS_SHARE 0.3
#define WAVE_SHARE 0.56

static bool after_load(viewer *v, bool loaded)
{
    if (!loaded)
        return false;
    v->loads++;
    v->hit_count = 0;
    v->dragging = false;
    v->probe.has_writers = false;
    v->probe.samples_done = 0;
    v->layer = layer_name(&v->session.run->panel, v->layer) != NULL ? v->layer : LAYER_GLASS;
    return true;
}

bool viewer_open(viewer *v, const char *path)
{
    if (!after_load(v, session_open(&v->session, path)))
        return false;
    v->camera = (camera){.zoom = 1, .fit = 1};
    v->probe.active = v->pinned = v->shows_findings = false;
    v->commands = v->registers = v->findings = (scroll){0, NOTHING};
    for (size_t i = 0; i < v->session.run->finding_count; i++)
        v->shows_findings |= v->session.run->findings[i]->severity == VP_ERROR;
    return true;
}

bool viewer_reload(viewer *v)
{
    return after_load(v, session_reload(&v->session));
}

void viewer_close(viewer *v)
{
    session_close(&v->session);
    canvas_free(&v->canvas);
    free(v->picture.rgb);
}

void add_hit(viewer *v, box area, hit_kind kind, size_t which)
{
    if (v->hit_count < HIT_LIMIT)
        v->hits[v->hit_count++] = (hit){area, kind, which};
}

box begin_pane(viewer *v, pane which, const char *title)
{
    box b = v->panes[which];
    clip_to(&v->canvas, b);
    fill(&v->canvas, b, PANE);
    fill(&v->canvas, (box){b.x, b.y + HEADER - 1, b.width, 1}, RAISED);
    print(&v->canvas, (box){b.x + PAD, b.y + (HEADER - ROW) / 2, b.width, ROW}, BOLD, INK, "%s",
          title);
    return (box){b.x, b.y + HEADER, b.width, b.height - HEADER};
}

double draw_tab(viewer *v, point at, const char *label, bool chosen, hit action)
{
    box b = {at.x, at.y, text_width(&v->canvas, BOLD, label) + 2 * PAD, HEADER};
    face style = chosen ? BOLD : SANS;
    double left = b.x + (b.width - text_width(&v->canvas, style, label)) / 2;
    print(&v->canvas, (box){left, b.y + (HEADER - ROW) / 2, b.width, ROW}, style,
          chosen ? BRIGHT : FAINT, "%s", label);
    if (chosen)
        fill(&v->canvas, (box){b.x, b.y + HEADER - 2, b.width, 2}, BLUE);
    add_hit(v, b, action.kind, action.which);
    return b.x + b.width;
}

colour severity_colour(vp_severity severity)
{
    static const colour colours[] = {[VP_NOTE] = FAINT, [VP_WARNING] = YELLOW, [VP_ERROR] = RED};
    return colours[severity];
}

static void lay_out(box *panes, box all)
{
    double top = BAR_HEIGHT + GAP;
    double height = all.height - top - TIMELINE_HEIGHT - 2 * GAP;
    double side = round(all.width * SIDE_SHARE);
    double main = all.width - side - 3 * GAP;
    double plots = round(height * PLOTS_SHARE);
    double wave = round(main * WAVE_SHARE);
    double list = round(height / 2);
    panes[PANE_BAR] = (box){0, 0, all.width, BAR_HEIGHT};
    panes[PANE_PICTURE] = (box){GAP, top, main, height - plots - GAP};
    panes[PANE_WAVE] = (box){GAP, top + height - plots, wave, plots};
    panes[PANE_PROBE] = (box){wave + 2 * GAP, top + height - plots, main - wave - GAP, plots};
    panes[PANE_COMMANDS] = (box){main + 2 * GAP, top, side, list};
    panes[PANE_DETAILS] = (box){main + 2 * GAP, top + list + GAP, side, height - list - GAP};
    panes[PANE_TIMELINE] = (box){GAP, top + height + GAP, all.width - 2 * GAP, TIMELINE_HEIGHT};
}

void viewer_draw(viewer *v)
{
    static void (*const painters[])(viewer * v) = {
        draw_bar, draw_picture, draw_wave, draw_probe, draw_commands, draw_details, draw_timeline};
    canvas *c = &v->canvas;
    box all = {0, 0, c->width / c->scale, c->height / c->scale};
    lay_out(v->panes, all);
    clip_to(c, all);
    fill(c, all, BACKDROP);
    v->hit_count = 0;
    probe_look(&v->probe, &v->session);
    for (size_t i = 0; i < COUNT_OF(painters); i++)
        painters[i](v);
    clip_to(c, all);
    if (v->shows_help)
        draw_help(v);
}
