/* The timeline. Lanes are drawn column by column, so their cost does not grow with the run. */
#include <math.h>

#include "frontends/sdl/viewer.h"

#define LANE 16.0
#define BAR 10.0
#define RULER 22.0
#define LEAST_TICK_GAP 90.0
#define TICK_DIGITS 9
#define DIM_GREEN 0x33443a
#define DIM_BLUE 0x3c6a92
#define DIM_YELLOW 0x8a7448
#define MOMENTS_A_COLUMN 16 /* that are looked at */

#define NA_A_UA 1e3
#define NA_A_MA 1e6
#define LEAST_CURRENT_NA 100.0 /* the foot of the lane, whose scale is logarithmic */

enum { COMMANDS, BUSY, POWER, CURRENT, FINDINGS, LANES };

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
    uint32_t na = moment->current_na;
    for (size_t i = first + 1; i < MIN(end, first + MOMENTS_A_COLUMN); i++)
        na = MAX(na, vp_moment_at(r->machine, i)->current_na);
    double height = (BAR + 2) * log(fmax(na / LEAST_CURRENT_NA, 1)) /
                    log(fmax(r->most_current_na / LEAST_CURRENT_NA, 2));
    fill(&v->canvas,
         (box){slice.x, lane_of(lanes, CURRENT).y + BAR + 1 - height, slice.width, height},
         DIM_YELLOW);
    for (int lane = 0; lane < CURRENT; lane++)
        if (inks[lane] != 0)
            fill(&v->canvas, (box){slice.x, lane_of(lanes, lane).y, slice.width, BAR}, inks[lane]);
}

static double x_of(const viewer *v, box lanes, uint64_t ns)
{
    return lanes.x + timeline_place(&v->session, ns) * lanes.width;
}

static void draw_label(viewer *v, box lanes, int lane, const char *name)
{
    print(&v->canvas,
          (box){lanes.x - LABELS, lane_of(lanes, lane).y + (BAR - ROW) / 2, LABELS, ROW}, SMALL,
          FAINT, "%s", name);
}

static void draw_pin_lane(viewer *v, box lane, vp_pin pin)
{
    canvas *c = &v->canvas;
    for (size_t i = 0; i < v->lanes.count; i++) {
        bool high = (v->lanes.columns[i].high >> pin & 1) != 0;
        bool low = (v->lanes.columns[i].low >> pin & 1) != 0;
        fill(c,
             (box){lane.x + (double)i / c->scale, high ? lane.y : lane.y + BAR - 1, 1 / c->scale,
                   high && low ? BAR : 1},
             GREEN);
    }
}

/* Each word is written where it has room. */
static void draw_db_lane(viewer *v, box lane)
{
    canvas *c = &v->canvas;
    size_t start = 0;
    outline(c, lane, DIM_GREEN);
    for (size_t i = 0; i <= v->lanes.count; i++) {
        if (i < v->lanes.count && !v->lanes.columns[i].db_changed)
            continue;
        box word = {lane.x + (double)start / c->scale + 2, lane.y + (BAR - ROW) / 2,
                    (double)(i - start) / c->scale - 2, ROW};
        short_text digits;
        snprintf(digits.text, sizeof digits.text, "%02x", v->lanes.columns[start].db);
        if (text_width(c, SMALL, digits.text) < word.width)
            print(c, word, SMALL, INK, "%s", digits.text);
        fill(c, (box){lane.x + (double)i / c->scale, lane.y, 1 / c->scale, BAR}, GREEN);
        start = i;
    }
}

static void draw_pins(viewer *v, box lanes)
{
    static const struct {
        const char *name;
        vp_pin pin;
    } by_bus[2][PIN_LANES] = {{{"RST", VP_PIN_RST},
                               {"CS", VP_PIN_CS0},
                               {"D/C", VP_PIN_DC},
                               {"SCK", VP_PIN_SCK},
                               {"SDA", VP_PIN_SDA}},
                              {{"RD", VP_PIN_RD},
                               {"CS", VP_PIN_CS0},
                               {"D/C", VP_PIN_DC},
                               {"WR", VP_PIN_WR},
                               {"DB", VP_PIN_SDA}}};
    for (int i = 0; i < PIN_LANES; i++) {
        vp_pin pin = by_bus[v->lanes.is_parallel][i].pin;
        draw_label(v, lanes, LANES + i, by_bus[v->lanes.is_parallel][i].name);
        if (pin == VP_PIN_SDA && v->lanes.is_parallel)
            draw_db_lane(v, lane_of(lanes, LANES + i));
        else
            draw_pin_lane(v, lane_of(lanes, LANES + i),
                          pin == VP_PIN_CS0 && v->session.chip > 0 ? VP_PIN_CS1 : pin);
    }
}

static void draw_cursors(viewer *v, box lanes)
{
    canvas *c = &v->canvas;
    const uint64_t *at = v->cursors_ns;
    for (size_t i = 0; i < COUNT_OF(v->cursors_ns) && at[i] != NEVER; i++)
        fill(c, (box){x_of(v, lanes, at[i]), lanes.y + 2, 1, lanes.height - 4}, BRIGHT);
    if (at[1] == NEVER || at[0] == at[1])
        return;
    uint64_t ns = MAX(at[0], at[1]) - MIN(at[0], at[1]);
    double hz = NS_PER_S / (double)ns;
    int thousands = (int)fmin(fmax(floor(log10(hz) / 3), 0), 2);
    char words[2 * sizeof(short_text)];
    snprintf(words, sizeof words, " %s, or %.4g %s ", time_text(ns, TICK_DIGITS).text,
             hz / pow(1e3, thousands), (const char *[]){"Hz", "kHz", "MHz"}[thousands]);
    box label = {0, lanes.y + 2, text_width(c, SMALL, words), ROW};
    label.x = fmin(fmax(x_of(v, lanes, MAX(at[0], at[1])) + 1, lanes.x),
                   lanes.x + lanes.width - label.width);
    fill(c, label, CHOSEN);
    print(c, label, SMALL, BRIGHT, "%s", words);
}

/* The worst is drawn last, and so on top. */
static void draw_marks(viewer *v, box lanes)
{
    const recording *r = v->session.run;
    for (vp_severity severity = VP_NOTE; severity <= VP_ERROR; severity++)
        for (const finding *f = r->findings; f < r->findings + r->finding_count; f++)
            if (f->severity == severity)
                fill(&v->canvas,
                     (box){x_of(v, lanes, f->time_ns) - 3, lane_of(lanes, FINDINGS).y, 6, BAR},
                     finding_colour(f));
}

static double lanes_width(double width)
{
    return width - LABELS - 2 * PAD;
}

double timeline_height(viewer *v, double width)
{
    lanes_update(&v->lanes, &v->session, (size_t)(lanes_width(width) * v->canvas.scale));
    return RULER + LANE * (LANES + (v->lanes.is_shown ? PIN_LANES : 0)) + 2;
}

void draw_timeline(viewer *v)
{
    canvas *c = &v->canvas;
    const session *s = &v->session;
    double na = vp_moment_at(s->run->machine, moments_until(s->run, s->now_ns) - 1)->current_na;
    short_text current;
    snprintf(current.text, sizeof current.text, na < NA_A_MA ? "Draws %.3g uA" : "Draws %.3g mA",
             na / (na < NA_A_MA ? NA_A_UA : NA_A_MA));
    const char *const names[LANES] = {"Commands", "BUSY", "Power", current.text, "Diagnostics"};
    box all = v->panes[PANE_TIMELINE];
    box lanes = {all.x + LABELS + PAD, all.y, lanes_width(all.width), all.height};
    clip_to(c, all);
    fill(c, all, PANE);
    for (int lane = 0; lane < LANES; lane++)
        draw_label(v, lanes, lane, names[lane]);
    draw_ruler(v, lanes);
    int columns = (int)(lanes.width * c->scale);
    for (int i = 0; i < columns; i++)
        draw_column(v, lanes, (box){.x = lanes.x + i / c->scale, .width = 1 / c->scale},
                    timeline_time(s, (double)i / columns), timeline_time(s, (i + 1.0) / columns));
    if (v->lanes.is_shown)
        draw_pins(v, lanes);
    clip_to(c, inset(lanes, -3));
    draw_marks(v, lanes);
    fill(c, (box){x_of(v, lanes, s->now_ns) - 1, lanes.y + 2, 2, lanes.height - 4}, YELLOW);
    draw_cursors(v, lanes);
    add_hit(v, lanes, HIT_TIMELINE, 0);
}
