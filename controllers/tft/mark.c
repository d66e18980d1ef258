/* The pulse by which a host can keep step with the scan: FMARK, or TE. */
#include "controllers/tft/tft.h"

#define BLANKING_SHARE 8 /* assumed: the last eighth of each line */

static frame_mark mark_of(const tft *t)
{
    return t->chip.cls->tft->mark(&t->chip);
}

/* The spot's line may lie past the end of its frame. */
static bool is_in_pulse(const tft *t, const frame_mark *mark, raster_spot spot)
{
    uint32_t lines = t->raster.timing.lines;
    uint32_t into = spot.line + (spot.line < mark->line ? lines : 0U) - mark->line;
    if (t->raster.timing.clock == RASTER_FREE)
        into %= lines;
    return into < mark->lines && (spot.line < lines || mark->lines > 1) &&
           spot.frame % mark->frames == 0;
}

static uint64_t blanking_ns(const tft *t, raster_spot spot)
{
    spot.line++;
    return raster_time_of(&t->raster, spot) -
           period_ns(t->raster.timing.line_time, 1) / BLANKING_SHARE;
}

bool tft_mark_level(const tft *t)
{
    frame_mark mark = mark_of(t);
    uint64_t now_ns = t->chip.board->now_ns;
    raster_spot now = raster_at(&t->raster, now_ns);
    return mark.why_not == NULL &&
           (is_in_pulse(t, &mark, now) || (mark.ends_each_line && now_ns >= blanking_ns(t, now)));
}

uint64_t tft_next_mark_ns(const tft *t, const char **why_not)
{
    frame_mark mark = mark_of(t);
    uint64_t now_ns = t->chip.board->now_ns;
    raster_spot spot = raster_at(&t->raster, now_ns);
    *why_not = mark.why_not;
    if (*why_not != NULL)
        return TIME_NEVER;
    if (mark.ends_each_line) {
        while (is_in_pulse(t, &mark, spot) || blanking_ns(t, spot) <= now_ns)
            spot.line++;
        return blanking_ns(t, spot);
    }
    *why_not = "the scan is waiting for the host's VSYNC or HSYNC";
    uint64_t frame = raster_next_frame(spot, mark.line) + mark.frames - 1;
    return raster_time_of(&t->raster, (raster_spot){frame - frame % mark.frames, mark.line});
}

uint64_t tft_next_mark_edge_ns(const tft *t)
{
    frame_mark mark = mark_of(t);
    raster_spot spot = raster_at(&t->raster, t->chip.board->now_ns);
    if (!tft_mark_level(t))
        return tft_next_mark_ns(t, &mark.why_not);
    do
        spot.line++;
    while (is_in_pulse(t, &mark, spot));
    return raster_time_of(&t->raster, spot);
}
