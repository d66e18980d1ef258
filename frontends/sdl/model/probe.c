#include "frontends/sdl/model/probe.h"

void probe_aim(probe *p, bool of_ram, uint32_t x, uint32_t y)
{
    if (!p->active || p->of_ram != of_ram || p->x != x || p->y != y)
        *p = (probe){true, of_ram, x, y};
}

void probe_look(probe *p, const session *s)
{
    const vp_pixel *pixel =
        p->of_ram ? &(vp_pixel){s->chip, (int32_t)p->x, (int32_t)p->y, -1} : NULL;
    pixel = pixel != NULL ? pixel : vp_pixel_at(s->now, p->x, p->y);
    p->active &= pixel != NULL;
    if (!p->active || pixel == NULL)
        return;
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

bool probe_needs_study(const probe *p, const session *s)
{
    return p->active &&
           ((!p->has_writers && !s->playing) || (p->samples_done < PROBE_SAMPLES && !p->of_ram));
}

static void find_writers(probe *p, const session *s)
{
    for (uint32_t i = 0; i < p->planes; i++) {
        uint64_t ns = vp_past_written_ns(s->run->scout, s->now_ns, p->pixel.chip, i,
                                         (uint32_t)p->pixel.ram_x, (uint32_t)p->pixel.ram_y);
        p->writers[i] = ns != NEVER ? command_until(s->run, ns, 1U << p->pixel.chip) : NULL;
    }
    p->has_writers = true;
    p->writers_revision = s->revision;
}

void probe_study_some(probe *p, const session *s)
{
    probe_look(p, s);
    if (p->active && !p->has_writers && !s->playing) {
        find_writers(p, s);
    } else if (probe_needs_study(p, s)) {
        uint64_t ns = timeline_time(s, (double)p->samples_done / (PROBE_SAMPLES - 1));
        p->curve[p->samples_done++] =
            (float)vp_lightness(vp_past_seek(s->run->scout, ns), p->x, p->y);
    }
}

void probe_study(probe *p, const session *s)
{
    do
        probe_study_some(p, s);
    while (probe_needs_study(p, s));
}
