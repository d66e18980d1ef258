#include "core/tft/raster.h"

raster_spot raster_at(const raster *r, uint64_t ns)
{
    const raster_timing *t = &r->timing;
    if (t->clock == RASTER_STOPPED || t->clock == RASTER_BY_HSYNC)
        return r->epoch;
    uint64_t line = r->epoch.line + period_count(t->line_time, ns - r->epoch_ns);
    if (t->clock == RASTER_BY_VSYNC)
        return (raster_spot){r->epoch.frame, (uint16_t)MIN(line, t->lines)};
    return (raster_spot){r->epoch.frame + line / t->lines, (uint16_t)(line % t->lines)};
}

uint64_t raster_time_of(const raster *r, raster_spot spot)
{
    const raster_timing *t = &r->timing;
    uint64_t frames = spot.frame - r->epoch.frame;
    if (t->clock != RASTER_FREE && (t->clock != RASTER_BY_VSYNC || frames > 0))
        return TIME_NEVER;
    return r->epoch_ns + period_ns(t->line_time, frames * t->lines + spot.line - r->epoch.line);
}

void raster_retime(raster *r, raster_timing timing, uint64_t now_ns)
{
    const raster_timing *old = &r->timing;
    if (timing.clock == old->clock && timing.lines == old->lines &&
        timing.line_time.cycles == old->line_time.cycles &&
        timing.line_time.hz == old->line_time.hz)
        return;
    raster_spot spot = raster_at(r, now_ns);
    bool waiting = spot.line >= MIN(old->lines, timing.lines);
    if (timing.clock != old->clock || waiting)
        spot = timing.clock == RASTER_FREE ? (raster_spot){spot.frame + 1, 0}
                                           : (raster_spot){spot.frame, timing.lines};
    *r = (raster){timing, spot, now_ns};
}

void raster_vsync(raster *r, uint64_t now_ns)
{
    r->epoch = (raster_spot){r->epoch.frame + 1, 0};
    r->epoch_ns = now_ns;
}

/* An HSYNC that comes with VSYNC, as most hosts send it, begins line 0 and not line 1. */
void raster_hsync(raster *r, uint64_t now_ns)
{
    if (r->epoch.line < r->timing.lines && now_ns > r->epoch_ns)
        r->epoch.line++;
    r->epoch_ns = now_ns;
}
