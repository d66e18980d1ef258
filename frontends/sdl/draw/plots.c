/* The waveform or the gamma curves, and the probe. */
#include <inttypes.h>
#include <math.h>

#include "frontends/sdl/viewer.h"

#define LUT_LABELS 46.0
#define MV_A_VOLT 1000.0
#define SHADE 70
#define MOST_COLUMNS 8192
#define GREYS 64
#define CODE_BITS 6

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

static void draw_lut(viewer *v, box lane, uint32_t lut, const vp_scan *scan)
{
    static const double full_mv = 19000; /* so that 15 V leaves a gap between lanes */
    canvas *c = &v->canvas;
    static envelope e;
    colour ink = lut == VP_LUT_VCOM ? VIOLET : BLUE;
    double zero = round(lane.y + lane.height / 2);
    double gain = lane.height / 2 / full_mv;
    e.count = (size_t)fmin(fmax(lane.width * c->scale, 1), MOST_COLUMNS);
    trace_lut(v->session.now, lut, scan->frames, &e);
    fill(c, (box){lane.x, zero, lane.width, 1}, RAISED);
    for (size_t i = 0; i < e.count; i++) {
        box column = {lane.x + (double)i / c->scale, 0, 1 / c->scale, 0};
        if (isnan(e.low[i]))
            continue;
        veil(c,
             (box){column.x, zero - fmax(e.high[i], 0) * gain, column.width,
                   (fmax(e.high[i], 0) - fmin(e.low[i], 0)) * gain},
             ink, SHADE);
        fill(c,
             (box){column.x, zero - e.high[i] * gain, column.width,
                   (e.high[i] - e.low[i]) * gain + 1},
             ink);
    }
    bool is_probed = v->probe.active && v->probe.pixel.lut == (int32_t)lut;
    box label = {lane.x - LUT_LABELS, zero - ROW / 2, LUT_LABELS, ROW};
    int32_t mv = 0;
    print(c, label, SMALL, is_probed ? BRIGHT : FAINT, lut == VP_LUT_VCOM ? "VCOM" : "LUT %u", lut);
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
    double place =
        (double)(v->session.now_ns - scan.start_ns) / (double)(scan.end_ns - scan.start_ns);
    if (scan.running)
        fill(c, (box){lanes.x + place * lanes.width, lanes.y, 1, lanes.height}, YELLOW);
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
    const uint32_t mask = (1U << CODE_BITS) - 1;
    uint32_t word = p->words[plane];
    double right = line.x + line.width;
    line.x = p->planes > 1
                 ? print(c, line, SANS, INK, "RAM %u: %u", plane, word & 1)
                 : print(c, line, SANS, INK, "GRAM: %u %u %u", word >> 2 * CODE_BITS & mask,
                         word >> CODE_BITS & mask, word & mask);
    line.width = right - line.x;
    const event *e = p->has_writers ? p->writers[plane] : NULL;
    if (word & VP_UNWRITTEN)
        print(c, line, SANS, YELLOW, "   never written");
    else if (e != NULL)
        print(c, line, SANS, FAINT, "   by %s, line %" PRIu64 ", at %s", e->name, e->line,
              time_text(e->ns, 4).text);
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
        print(c, line, SANS, INK, "L* %.1f     LUT %d     net %+.2f V s", p->lightness,
              p->pixel.lut, p->volt_seconds);
    else
        print(c, line, SANS, INK, "L* %.1f", p->lightness);
    line.y += ROW + PAD / 2;
    draw_curve(v, (box){line.x, line.y, line.width, body.y + body.height - PAD - line.y});
}
