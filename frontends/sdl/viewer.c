/* Opening runs, and what the panes share. */
#include "frontends/sdl/viewer.h"

#include <unistd.h>

static bool after_load(viewer *v, bool loaded)
{
    if (!loaded)
        return false;
    v->loads++;
    v->hit_count = 0;
    v->dragging = false;
    v->lanes.count = 0;
    probe_forget(&v->probe);
    filter_apply(&v->filter, v->session.run);
    source_free(&v->source);
    v->layer = layer_name(&v->session, v->layer) != NULL ? v->layer : LAYER_GLASS;
    return true;
}

void viewer_choose_finding(viewer *v, size_t index)
{
    const vp_expectation *e = v->session.run->findings[index].expectation;
    session_choose_finding(&v->session, index);
    v->tab = TAB_FINDINGS;
    if (e != NULL && e->difference != NULL && v->layer != LAYER_EXPECTED)
        v->layer = LAYER_DIFFERENCE;
    if (e != NULL && e->x >= 0) {
        probe_aim(&v->probe, false, (uint32_t)e->x, (uint32_t)e->y);
        probe_pin(&v->probe, &v->session);
    }
}

bool viewer_open(viewer *v, const char *path)
{
    if (!after_load(v, session_open(&v->session, path)))
        return false;
    v->camera = (camera){.zoom = 1, .fit = 1};
    v->probe.active = v->probe.is_pinned = false;
    v->cursors_ns[0] = v->cursors_ns[1] = NEVER;
    v->tab = v->session.run->finding_count > 0 ? TAB_FINDINGS : TAB_REGISTERS;
    for (size_t i = 0; i < LISTS; i++)
        v->scrolls[i] = (scroll){0, NOTHING};
    if (first_failure(v->session.run) != NOTHING)
        viewer_choose_finding(v, first_failure(v->session.run));
    return true;
}

bool viewer_reload(viewer *v)
{
    return after_load(v, session_reload(&v->session));
}

bool viewer_hold(viewer *v, const char *what, vp_error *error)
{
    const recording *r = v->session.run;
    session *s = &v->second;
    bool is_file = what != NULL && access(what, F_OK) == 0;
    s->options = v->session.options;
    if (is_file)
        s->options.operand = what;
    else if (what != NULL)
        s->options.value[r->scenario != NULL ? OPT_FILTER : OPT_TEMPERATURE] = what;
    if (!is_file && strcmp(r->path, "-") == 0)
        return vp_error_set(error, "standard input cannot be read again");
    if (!session_open(s, is_file ? what : r->path))
        return vp_error_set(error, "%s", s->fault.message);
    snprintf(v->second_name.text, sizeof v->second_name.text, "%s",
             what != NULL ? base_name(what) : "as it was held");
    return true;
}

void viewer_place_cursor(viewer *v, uint64_t ns)
{
    v->cursors_ns[1] = v->cursors_ns[0];
    v->cursors_ns[0] = ns;
}

void viewer_close(viewer *v)
{
    session_close(&v->session);
    session_close(&v->second);
    canvas_free(&v->canvas);
    source_free(&v->source);
    free(v->filter.matches);
    free(v->picture.rgb);
    free(v->second_picture.rgb);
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

colour finding_colour(const finding *f)
{
    static const colour colours[] = {[VP_NOTE] = FAINT, [VP_WARNING] = YELLOW, [VP_ERROR] = RED};
    return finding_has_passed(f) ? GREEN : colours[f->severity];
}

void viewer_draw(viewer *v)
{
    static void (*const painters[])(viewer * v) = {draw_picture, draw_bar,      draw_wave,
                                                   draw_probe,   draw_commands, draw_source,
                                                   draw_details, draw_timeline};
    canvas *c = &v->canvas;
    box all = {0, 0, c->width / c->scale, c->height / c->scale};
    v->hit_count = 0;
    for (size_t i = 0; i < LISTS; i++)
        v->scrolls[i].area = (box){0};
    if (v->shows_only_picture)
        v->panes[PANE_PICTURE] = (box){0, -HEADER, all.width, all.height + HEADER};
    else
        lay_out(v, all);
    if (v->second.run != NULL && v->second.now_ns != MIN(v->session.now_ns, v->second.run->end_ns))
        session_seek(&v->second, v->session.now_ns);
    clip_to(c, all);
    fill(c, all, BACKDROP);
    probe_look(&v->probe, &v->session);
    for (size_t i = 0; i < (v->shows_only_picture ? 1 : COUNT_OF(painters)); i++) {
        clip_to(c, all);
        painters[i](v);
    }
    clip_to(c, all);
    if (v->shows_help)
        draw_help(v);
}
