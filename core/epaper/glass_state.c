/* The saved state of a sheet of glass. */
#include "core/board.h"
#include "core/epaper/glass.h"

static const state_field glass_fields[] = {
    STATE_WITHIN(glass, temperature_mc, int32_t, BOARD_COLDEST_MC, BOARD_HOTTEST_MC),
    STATE(glass, settled_ns, uint64_t),
    STATE_FLAG(glass, stirred),
    STATE_FLAG(glass, driving),
    STATE(glass, started_ns, uint64_t),
    STATE(glass, wave.driven_rows, uint8_t),
    STATE_END,
};

static const state_field segment_fields[] = {
    STATE(wave_segment, frames, uint32_t),
    STATE(wave_segment, frame.cycles, uint32_t),
    STATE(wave_segment, frame.hz, uint32_t),
    STATE_END,
};

static const state_field group_fields[] = {
    STATE_WITHIN(wave_group, mv, int16_t, INT16_MIN, INT16_MAX),
    STATE(wave_group, frames, uint8_t),
    STATE(wave_group, pair_extra, uint8_t),
    STATE_WITHIN(wave_group, repeat, uint16_t, 0, WAVE_MAX_REPEAT),
    STATE_END,
};

static const state_field pixel_fields[] = {
    STATE(ink_pixel, ink.fast, uint16_t),
    STATE(ink_pixel, ink.slow, uint16_t),
    STATE(ink_pixel, ink.stuck, uint16_t),
    STATE(ink_pixel, ink.red, uint16_t),
    STATE(ink_pixel, ink.stir, uint8_t),
    STATE_WITHIN(ink_pixel, row, uint8_t, 0, WAVE_ROWS - 1),
    STATE_WITHIN(ink_pixel, streak, uint8_t, 0, IMBALANCE_STREAK),
    STATE_WITHIN(ink_pixel, net_mvs, int32_t, -NET_LIMIT_MVS, NET_LIMIT_MVS),
    STATE_END,
};

void glass_visit_state(glass *g, state_visitor *v)
{
    state_visit(v, "glass", glass_fields, g);
    state_visit_each(v, "segment", segment_fields, g->wave.segments, WAVE_GROUPS,
                     sizeof(wave_segment));
    for (size_t row = 0; row <= WAVE_ROWS; row++) {
        wave_lut *lut = row < WAVE_ROWS ? &g->wave.rows[row] : &g->wave.vcom;
        state_visit_each(v, "lut", group_fields, lut->groups, WAVE_GROUPS, sizeof(wave_group));
    }
    state_visit_each(v, "pixel", pixel_fields, g->pixels, g->count + 1, sizeof(ink_pixel));
}

bool glass_state_is_valid(const glass *g, uint64_t now_ns)
{
    uint64_t frames = 0;
    for (const wave_segment *s = g->wave.segments; s < g->wave.segments + WAVE_GROUPS; s++) {
        bool is_used = s == g->wave.segments || s->frames > 0;
        if (is_used && (s->frame.cycles == 0 || s->frame.cycles > s->frame.hz))
            return false;
        frames += s->frames;
    }
    return frames <= WAVE_MOST_FRAMES && g->started_ns <= g->settled_ns && g->settled_ns <= now_ns;
}
