#include "core/epaper/forecast.h"

#include <string.h>

static packed_ink ink_pack(const ink *state)
{
    return (packed_ink){.fast = (uint16_t)(state->fast * INK_FULL + 0.5),
                        .slow = (uint16_t)(state->slow * INK_FULL + 0.5),
                        .stuck = (uint16_t)(state->stuck * INK_FULL + 0.5),
                        .red = (uint16_t)(state->red * INK_FULL + 0.5),
                        .stir = (uint8_t)(state->stir * STIR_FULL + 0.5)};
}

packed_ink forecast_play(const stretch *played, uint8_t row, packed_ink start)
{
    ink state = ink_unpack(start);
    wave_player player = wave_play(played->wave, row);
    wave_span span;
    while (wave_next(&player, &span) && span.start_ns < played->to_ns) {
        uint64_t from_ns = MAX(span.start_ns, played->from_ns);
        uint64_t to_ns = MIN(span.end_ns, played->to_ns);
        if (from_ns < to_ns)
            film_step(played->film, &state, span.field_mv / (double)MILLI,
                      played->pace * (double)(to_ns - from_ns) / (double)NS_PER_S);
    }
    return ink_pack(&state);
}

void forecast_start(forecast *f, stretch played)
{
    f->stretch = played;
    f->linear = film_is_linear(played.film);
    if (f->linear)
        memset(f->stirs, 0, sizeof f->stirs);
    else
        memset(f->memos, 0, sizeof f->memos);
}

/* Through the ends of a probe that started at 0 and one that started full. */
static void draw_line(forecast_line *line, size_t lane, uint32_t low, uint32_t high)
{
    line->floor[lane] = low << FORECAST_FRACTION_BITS | BIT(FORECAST_FRACTION_BITS - 1);
    line->gain[lane] = ((high - low) << FORECAST_FRACTION_BITS) / INK_FULL;
}

void forecast_probe(forecast *f, uint8_t row, uint8_t stir)
{
    packed_ink low = forecast_play(&f->stretch, row, (packed_ink){.stir = stir});
    packed_ink high =
        forecast_play(&f->stretch, row, (packed_ink){INK_FULL, INK_FULL, INK_FULL, 0, stir});
    forecast_line *line = &f->lines[row][stir];
    f->stirs[row][stir] = (uint16_t)(low.stir + 1);
    draw_line(line, LANE_FAST, low.fast, high.fast);
    draw_line(line, LANE_SLOW, low.slow, high.slow);
    draw_line(line, LANE_STUCK, low.stuck, high.stuck);
    draw_line(line, LANE_RED, 0, INK_FULL); /* it stays as it is */
}

packed_ink forecast_recall(forecast *f, uint8_t row, const packed_ink *start)
{
    uint64_t key = pigment_key(start);
    uint64_t seed = key * (2U * row + 1) + start->stir + row;
    forecast_memo *memo = &f->memos[noise_next(&seed) % FORECAST_MEMOS];
    if (!memo->known || memo->row != row || memo->start.stir != start->stir ||
        pigment_key(&memo->start) != key)
        *memo = (forecast_memo){.known = true,
                                .row = row,
                                .start = *start,
                                .end = forecast_play(&f->stretch, row, *start)};
    return memo->end;
}
