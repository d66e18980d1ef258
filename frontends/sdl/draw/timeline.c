/* The timeline. Lanes are drawn column by column, so their cost does not grow with the run. */
#include <math.h>

#include "frontends/sdl/viewer.h"

#define LANE 19.0
#define BAR 11.0
#define RULER 22.0
#define LEAST_TICK_GAP 90.0
#define TICK_DIGITS 9
#define DIM_GREEN 0x33443a
#define DIM_BLUE 0x3c6a92

enum { COMMANDS, BUSY, POWER, FINDINGS, LANES };

static box lane_of(box lanes, int which)
{
    return (box){lanes.x, lanes.y + RULER + which * LANE + (LANE - BAR) / 2, lanes.width, BAR};
}

/* At 1, 2 or 5 times a power of ten. */
static void draw_ruler(viewer *v, box lanes)
{
    const session *s = &v->session;
    double least_ns = fmax((double)(s->to_ns - s->from_ns) * LEAST_TICK_GAP / lanes.width, 1);
    double decade = pow(10, floor(log10(least_ns)));
    double factor = least_ns <= 2 * decade ? 2 : 5;
    uint64_t step_ns = (uint64_t)(decade * (least_ns <= factor * decade ? factor : 10));
    for (uint64_t ns = (s->from_ns + step_ns - 1) / step_ns * step_ns; ns <= s->to_ns;
         ns += step_ns) {
        double x = lanes.x + timeline_place(s, ns) * lanes.width;
        fill(&v->canvas, (box){x, lanes.y + PAD / 2, 1, lanes.height - PAD}, RAISED);
        short_text label = time_text(ns, TICK_DIGITS);
        if (x + text_width(&v->canvas, SMALL, label.text) < lanes.x + lanes.width)
            print(&v->canvas, (box){x + 4, lanes.y + 2, LEAST_TICK_GAP, ROW}, SMALL, FAINT, "%s",
                  label.text);
    }
}

static colour power_colour(const char *power)
{
    static const struct {
        const char *name;
        colour ink;
    } colours[] = {{"on", GREEN}, {"off", DIM_GREEN}, {"asleep", VIOLET}, {"reset", YELLOW}};
    for (size_t i = 0; i < COUNT_OF(colours); i++)
        if (strcmp(power, colours[i].name) == 0)
            return colours[i].ink;
    return BACKDROP;
}

static void draw_column(viewer *v, box lanes, box slice, uint64_t from_ns, uint64_t to_ns)
{
    const recording *r = v->session.run;
    size_t first = moments_until(r, from_ns) - 1;
    size_t end = moments_until(r, to_ns);
    const vp_moment *moment = vp_moment_at(r->machine, first);
    size_t events = events_until(r, from_ns);
    const event *last = events > 0 ? &r->events[events - 1] : NULL;
    bool is_new = events_until(r, to_ns) > events;
    colour inks[LANES] = {[POWER] = power_colour(moment->power)};
    if (is_new || (last != NULL && last->end_ns > from_ns))
        inks[COMMANDS] = is_new ? BLUE : DIM_BLUE;
    if (moment->busy || (end > first + 1 && vp_moment_at(r->machine, first + 1)->busy))
        inks[BUSY] = moment->busy && end > first + 1 ? BLUE : DIM_BLUE;
    for (int lane = 0; lane < FINDINGS; lane++)
        if (inks[lane] != 0)
            fill(&v->canvas, (box){slice.x, lane_of(lanes, lane).y, slice.width, BAR}, inks[lane]);
}

void draw_timeline(viewer *v)
{
    static const char *const names[LANES] = {"Commands", "BUSY", "Power", "Diagnostics"};
    canvas *c = &v->canvas;
    const session *s = &v->session;
    box all = v->panes[PANE_TIMELINE];
    box lanes = {all.x + LABELS + PAD, all.y, all.width - LABELS - 2 * PAD, all.height};
    clip_to(c, all);
    fill(c, all, PANE);
    for (int lane = 0; lane < LANES; lane++)
        print(c, (box){all.x + PAD, lane_of(lanes, lane).y + (BAR - ROW) / 2, LABELS, ROW}, SMALL,
              FAINT, "%s", names[lane]);
    draw_ruler(v, lanes);
    int columns = (int)(lanes.width * c->scale);
    for (int i = 0; i < columns; i++)
        draw_column(v, lanes, (box){.x = lanes.x + i / c->scale, .width = 1 / c->scale},
                    timeline_time(s, (double)i / columns), timeline_time(s, (i + 1.0) / columns));
    clip_to(c, inset(lanes, -2));
    for (vp_severity severity = VP_NOTE; severity <= VP_ERROR; severity++)
        for (vp_diagnostic **f = s->run->findings; *f != NULL; f++)
            if ((*f)->severity == severity)
                fill(c,
                     (box){lanes.x + timeline_place(s, (*f)->time_ns) * lanes.width - 2,
                           lane_of(lanes, FINDINGS).y, 4, BAR},
                     severity_colour(severity));
    fill(c,
         (box){lanes.x + timeline_place(s, s->now_ns) * lanes.width - 1, lanes.y + 2, 2,
               lanes.height - 4},
         YELLOW);
    add_hit(v, lanes, HIT_TIMELINE, 0);
}
