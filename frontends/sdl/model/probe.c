#include "frontends/sdl/model/probe.h"

#include <string.h>

void probe_aim(probe *p, bool of_ram, uint32_t x, uint32_t y)
{
    if (!p->active || p->of_ram != of_ram || p->x != x || p->y != y)
        *p = (probe){true, of_ram, false, x, y};
}

void probe_pin(probe *p, const session *s)
{
    const vp_panel *panel = &s->run->panel;
    for (uint32_t i = 0; p->of_ram && i < panel->width * panel->height; i++) {
        const vp_pixel *shown = vp_pixel_at(s->now, i % panel->width, i / panel->width);
        if (shown->chip == s->chip && shown->ram_x == (int32_t)p->x &&
            shown->ram_y == (int32_t)p->y)
            probe_aim(p, false, i % panel->width, i / panel->width);
    }
    p->is_pinned = true;
}

void probe_forget(probe *p)
{
    *p = (probe){p->active, p->of_ram, p->is_pinned, p->x, p->y};
}

void probe_look(probe *p, const session *s)
{
    const vp_pixel *pixel =
        p->of_ram ? &(vp_pixel){s->chip, (int32_t)p->x, (int32_t)p->y, -1} : NULL;
    pixel = pixel != NULL ? pixel : vp_pixel_at(s->now, p->x, p->y);
    p->active &= pixel != NULL;
    if (!p->active || pixel == NULL)
        return;
    if (pixel->ram_x != p->pixel.ram_x || pixel->ram_y != p->pixel.ram_y) { /* as in a scroll */
        p->write_count = 0;
        memset(p->earliest, 0, sizeof p->earliest);
        memset(p->has_all, 0, sizeof p->has_all);
    }
    p->pixel = *pixel;
    p->planes = pixel->ram_x >= 0 ? MIN(vp_ram_of(s->now, pixel->chip)->planes, PROBE_PLANES) : 0;
    for (uint32_t i = 0; i < p->planes; i++)
        p->words[i] =
            vp_ram_at(s->now, pixel->chip, i, (uint32_t)pixel->ram_x, (uint32_t)pixel->ram_y);
    p->lightness = vp_lightness(s->now, p->x, p->y);
    p->volt_seconds = vp_net_volt_seconds(s->now, p->x, p->y);
    p->has_writers &= p->writers_revision == s->revision;
    if (p->from_ns != s->from_ns || p->to_ns != s->to_ns)
        p->samples_done = 0;
    p->from_ns = s->from_ns;
    p->to_ns = s->to_ns;
}

/* The plane whose known writes reach least far back, or NOTHING if all are known. */
static size_t unfinished_plane(const probe *p, const session *s)
{
    size_t found = NOTHING;
    for (size_t i = 0; p->is_pinned && !s->playing && p->write_count < WRITE_LIMIT && i < p->planes;
         i++)
        if (!p->has_all[i] && (found == NOTHING || p->earliest[i] == NULL ||
                               (p->earliest[found] != NULL && p->earliest[i] > p->earliest[found])))
            found = i;
    return found;
}

static bool needs_samples(const probe *p)
{
    return p->samples_done < PROBE_SAMPLES && !p->of_ram;
}

bool probe_needs_study(const probe *p, const session *s)
{
    return p->active && ((!p->has_writers && !s->playing) || needs_samples(p) ||
                         unfinished_plane(p, s) != NOTHING);
}

static const event *writer_at(const probe *p, const session *s, uint32_t plane, uint64_t ns)
{
    ns = vp_past_written_ns(s->run->scout, ns, p->pixel.chip, plane, (uint32_t)p->pixel.ram_x,
                            (uint32_t)p->pixel.ram_y);
    return ns != NEVER ? command_until(s->run, ns, 1U << p->pixel.chip) : NULL;
}

static void find_earlier_write(probe *p, const session *s, uint32_t plane)
{
    const event *later = p->earliest[plane];
    const event *e = writer_at(p, s, plane, later != NULL ? later->ns - 1 : s->run->end_ns);
    p->has_all[plane] = e == NULL || (later != NULL && e >= later);
    if (p->has_all[plane])
        return;
    /* The chip's own work, such as a fill, may write long after the command's last byte. */
    const event *next = e + 1;
    while (next < s->run->events + s->run->event_count && !next->is_command)
        next++;
    uint64_t ns = next < s->run->events + s->run->event_count ? next->ns - 1 : s->run->end_ns;
    uint32_t word = vp_ram_at(vp_past_seek(s->run->scout, MAX(ns, e->end_ns)), p->pixel.chip, plane,
                              (uint32_t)p->pixel.ram_x, (uint32_t)p->pixel.ram_y);
    size_t at = 0;
    while (at < p->write_count && p->writes[at].by < e)
        at++;
    memmove(&p->writes[at + 1], &p->writes[at], (p->write_count++ - at) * sizeof *p->writes);
    p->writes[at] = (pixel_write){p->earliest[plane] = e, plane, word};
}

static void find_writers(probe *p, const session *s)
{
    for (uint32_t i = 0; i < p->planes; i++)
        p->writers[i] = writer_at(p, s, i, s->now_ns);
    p->has_writers = true;
    p->writers_revision = s->revision;
}

const event *probe_writer(probe *p, const session *s)
{
    const event *last = NULL;
    probe_look(p, s);
    if (!p->active)
        return NULL;
    find_writers(p, s);
    for (uint32_t i = 0; i < p->planes; i++) {
        const event *e = p->writers[i];
        bool is_better =
            last == NULL ||
            (e != NULL && ((e->count > 0) != (last->count > 0) ? e->count > 0 : e > last));
        last = is_better ? e : last;
    }
    return last;
}

void probe_study_some(probe *p, const session *s)
{
    probe_look(p, s);
    if (p->active && !p->has_writers && !s->playing) {
        find_writers(p, s);
    } else if (p->active && needs_samples(p)) {
        uint64_t ns = timeline_time(s, (double)p->samples_done / (PROBE_SAMPLES - 1));
        p->curve[p->samples_done++] =
            (float)vp_lightness(vp_past_seek(s->run->scout, ns), p->x, p->y);
    } else if (probe_needs_study(p, s)) {
        find_earlier_write(p, s, (uint32_t)unfinished_plane(p, s));
    }
}

void probe_study(probe *p, const session *s)
{
    do
        probe_study_some(p, s);
    while (probe_needs_study(p, s));
}
