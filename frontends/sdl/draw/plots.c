/* The waveform or the gamma curves, and the probe. */
#include <inttypes.h>
#include <math.h>

#include "frontends/sdl/viewer.h"

#define LUT_LABELS 50.0
#define MV_A_VOLT 1000.0
#define SHADE 70
#define MOST_COLUMNS 8192
#define GREYS 64

static box title_line(box body)
{
    const double title_width = 80;
    return (box){body.x + title_width, body.y - (HEADER + ROW) / 2, body.width - title_width - PAD,
                 ROW};
}

/* The lowest and highest level in each column of pixels. NaN where the LUT floats. */
typedef struct {
    float low[MOST_COLUMNS], high[MOST_COLUMNS];
    size_t count;
} envelope;

static void trace_lut(const vp_machine *m, uint32_t lut, uint32_t frames, envelope *e)
{
    int32_t mv = 0;
    for (size_t i = 0; i < e->count; i++)
        e->low[i] = e->high[i] = NAN;
    for (uint32_t frame = 0, run = 0; (run = vp_lut_level(m, lut, frame, &mv)) > 0; frame += run) {
        size_t last = MIN((size_t)(frame + run) * e->count / frames, e->count - 1);
        for (size_t i = (size_t)frame * e->count / frames; mv != VP_FLOATING && i <= last; i++) {
            e->low[i] = fminf(e->low[i], (float)mv);
            e->high[i] = fmaxf(e->high[i], (float)mv);
        }
    }
}

/* `shade` is how strongly the area under it is filled. */
static void draw_levels(canvas *c, box lane, vp_machine *m, uint32_t lut, colour ink,
                        unsigned shade)
{
    static const double full_mv = 19000; /* so that 15 V leaves a gap between lanes */
    static envelope e;
    double zero = round(lane.y + lane.height / 2);
    double gain = lane.height / 2 / full_mv;
    e.count = (size_t)fmin(fmax(lane.width * c->scale, 1), MOST_COLUMNS);
    trace_lut(m, lut, vp_scan_of(m)->frames, &e);
    for (size_t i = 0; i < e.count; i++) {
        double x = lane.x + (double)i / c->scale;
        double top = fmax(e.high[i], 0);
        if (isnan(e.low[i]))
            continue;
        veil(c, (box){x, zero - top * gain, 1 / c->scale, (top - fmin(e.low[i], 0)) * gain}, ink,
             shade);
        fill(c, (box){x, zero - e.high[i] * gain, 1 / c->scale, (e.high[i] - e.low[i]) * gain + 1},
             ink);
    }
}

static double refresh_ns(const session *s)
{
    const vp_scan *scan = s->run != NULL ? vp_scan_of(s->now) : NULL;
    return scan != NULL && scan->frames > 0 ? (double)(scan->end_ns - scan->start_ns) : 0;
}

/* Two runs' refreshes share one scale of time. */
static box part_for(const viewer *v, const session *s, box lane)
{
    lane.width *= refresh_ns(s) / fmax(fmax(refresh_ns(&v->session), refresh_ns(&v->second)), 1);
    return lane;
}

static void draw_lut(viewer *v, box lane, uint32_t lut, const vp_scan *scan)
{
    canvas *c = &v->canvas;
    double zero = round(lane.y + lane.height / 2);
    fill(c, (box){lane.x, zero, lane.width, 1}, RAISED);
    if (refresh_ns(&v->second) > 0)
        draw_levels(c, part_for(v, &v->second, lane), v->second.now, lut, ORANGE, 0);
    draw_levels(c, part_for(v, &v->session, lane), v->session.now, lut,
                lut == VP_LUT_VCOM ? VIOLET : BLUE, SHADE);
    bool is_probed = v->probe.active && v->probe.pixel.lut == (int32_t)lut;
    box label = {lane.x - LUT_LABELS, zero - ROW / 2, LUT_LABELS, ROW};
    int32_t mv = 0;
    print(c, label, SMALL, is_probed ? BRIGHT : FAINT, "%s", vp_lut_name(v->session.now, lut));
    label.x = lane.x + lane.width + PAD / 2;
    if (scan->running && vp_lut_level(v->session.now, lut, scan->frame, &mv) > 0)
        print_right(c, label, SMALL, INK, mv == VP_FLOATING ? "floats" : "%.3g V", mv / MV_A_VOLT);
}

static void draw_luts(viewer *v)
{
    canvas *c = &v->canvas;
    box body = begin_pane(v, PANE_WAVE, "Waveform");
    vp_scan scan = *vp_scan_of(v->session.now);
    box lanes = {body.x + PAD + LUT_LABELS, body.y + 2, body.width - 2.5 * PAD - 2 * LUT_LABELS,
                 body.height - PAD / 2};
    if (scan.frames == 0) {
        print(c, inset(body, PAD), SANS, FAINT, "No refresh has started yet.");
        return;
    }
    short_text length = time_text(scan.end_ns - scan.start_ns, 4);
    if (scan.running)
        print_right(c, title_line(body), SMALL, FAINT, "frame %u of %u, in %s", scan.frame + 1,
                    scan.frames, length.text);
    else
        print_right(c, title_line(body), SMALL, FAINT, "the last refresh: %u frames, in %s",
                    scan.frames, length.text);
    double height = lanes.height / (VP_LUT_VCOM + 1);
    for (uint32_t lut = 0; lut <= VP_LUT_VCOM; lut++)
        draw_lut(v, (box){lanes.x, lanes.y + lut * height, lanes.width, height}, lut, &scan);
    lanes = part_for(v, &v->session, lanes);
    double share =
        (double)(v->session.now_ns - scan.start_ns) / (double)(scan.end_ns - scan.start_ns);
    if (scan.running)
        fill(c, (box){lanes.x + share * lanes.width, lanes.y, 1, lanes.height}, YELLOW);
    add_hit(v, lanes, HIT_WAVE, 0);
}

static void draw_gamma(viewer *v)
{
    canvas *c = &v->canvas;
    box body = begin_pane(v, PANE_WAVE, "Gamma");
    const vp_optics *o = vp_optics_of(v->session.now);
    box area = inset(
        (box){body.x + LUT_LABELS - PAD, body.y, body.width - LUT_LABELS + PAD, body.height - PAD},
        PAD);
    float volts[2][GREYS];
    double most = 1;
    if (o == NULL) {
        print(c, inset(body, PAD), SANS, FAINT, "The glass has not been lit yet.");
        return;
    }
    print_right(c, title_line(body), SMALL, FAINT,
                "gamma %.2f, contrast %.0f, flicker %.1f %%, %.1f Hz", o->gamma, o->contrast,
                100 * o->flicker, o->frame_hz);
    for (size_t i = 0; i < GREYS; i++) {
        volts[0][i] = (float)(abs(o->positive_mv[i]) / MV_A_VOLT);
        volts[1][i] = (float)(abs(o->negative_mv[i]) / MV_A_VOLT);
        most = fmax(most, ceilf(fmaxf(volts[0][i], volts[1][i])));
    }
    for (int volt = 0; volt <= most; volt++) {
        double y = area.y + area.height * (1 - volt / most);
        fill(c, (box){area.x, y, area.width, 1}, RAISED);
        if (volt % 2 == 0)
            print(c, (box){body.x + PAD, y - ROW / 2, LUT_LABELS, ROW}, SMALL, FAINT, "%d V", volt);
    }
    plot(c, area, volts[0], GREYS, (point){0, most}, YELLOW);
    plot(c, area, volts[1], GREYS, (point){0, most}, BLUE);
    box foot = {area.x, area.y + area.height + 1, area.width, ROW};
    print(c, foot, SMALL, FAINT, "black");
    print_right(c, foot, SMALL, FAINT, "white");
    foot.x += foot.width / 3;
    foot.x = print(c, foot, SMALL, YELLOW, "positive");
    print(c, foot, SMALL, BLUE, "   negative");
}

void draw_wave(viewer *v)
{
    (strcmp(v->session.run->panel.film, "tft") == 0 ? draw_gamma : draw_luts)(v);
}

static void draw_plane(viewer *v, box line, uint32_t plane)
{
    canvas *c = &v->canvas;
    const probe *p = &v->probe;
    uint32_t word = p->words[plane];
    const event *e = p->has_writers ? p->writers[plane] : NULL;
    double right = line.x + line.width;
    line.x = print(c, line, SANS, INK, "%s", word_text(&v->session, plane, word).text) + PAD;
    line.width = right - line.x;
    if (word & VP_UNWRITTEN) {
        print(c, line, SANS, YELLOW, "never written");
    } else if (e != NULL) {
        line.width = print(c, line, SANS, BLUE, "line %" PRIu64 ", %s, at %s", e->line, e->name,
                           time_text(e->ns, 4).text) -
                     line.x;
        fill(c, (box){line.x, line.y + ROW - 2, line.width, 1},
             inside(line, v->pointer) ? BLUE : CHOSEN);
        add_hit(v, line, HIT_EVENT, (size_t)(e - v->session.run->events));
    }
}

static void draw_curve(viewer *v, box area)
{
    const session *s = &v->session;
    point range = strcmp(s->run->panel.film, "tft") == 0 ? (point){-4, 104} : (point){18, 71};
    fill(&v->canvas, area, BACKDROP);
    if (v->probe.samples_done == PROBE_SAMPLES)
        plot(&v->canvas, area, v->probe.curve, PROBE_SAMPLES, range, GREEN);
    clip_to(&v->canvas, area);
    fill(&v->canvas,
         (box){area.x + timeline_place(s, s->now_ns) * (area.width - 1), area.y, 1, area.height},
         YELLOW);
}

void draw_probe(viewer *v)
{
    canvas *c = &v->canvas;
    const probe *p = &v->probe;
    box body = begin_pane(v, PANE_PROBE, "Probe");
    box line = {body.x + PAD, body.y + PAD / 2, body.width - 2 * PAD, ROW};
    if (!p->active) {
        print_wrapped(c, inset(body, PAD), SANS, FAINT, "Point at a pixel. Click to pin it.");
        return;
    }
    if (p->pixel.ram_x >= 0 && !p->of_ram)
        print_right(c, title_line(body), SMALL, FAINT, "pixel %u,%u from RAM %d,%d of chip %u",
                    p->x, p->y, p->pixel.ram_x, p->pixel.ram_y, p->pixel.chip);
    else
        print_right(c, title_line(body), SMALL, FAINT,
                    p->of_ram ? "RAM %u,%u" : "pixel %u,%u shows no RAM", p->x, p->y);
    for (uint32_t plane = 0; plane < p->planes; plane++, line.y += ROW)
        draw_plane(v, line, plane);
    if (p->of_ram)
        return;
    if (p->pixel.lut >= 0)
        print(c, line, SANS, INK, "L* %.1f     %s     net %+.2f V s", p->lightness,
              vp_lut_name(v->session.now, (uint32_t)p->pixel.lut), p->volt_seconds);
    else
        print(c, line, SANS, INK, "L* %.1f", p->lightness);
    if (v->second.run != NULL)
        print_right(c, line, SANS, ORANGE, "L* %.1f", vp_lightness(v->second.now, p->x, p->y));
    line.y += ROW + PAD / 2;
    draw_curve(v, (box){line.x, line.y, line.width, body.y + body.height - PAD - line.y});
}
