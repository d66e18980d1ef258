/* The saved state of a sheet of glass. */
#include "core/board.h"
#include "core/epaper/glass.h"

static const state_field glass_fields[] = {
    STATE_WITHIN(glass, temperature_mc, int32_t, BOARD_COLDEST_MC, BOARD_HOTTEST_MC),
    STATE(glass, settled_ns, uint64_t),
    STATE_FLAG(glass, stirred),
    STATE_FLAG(glass, driving),
    STATE(glass, started_ns, uint64_t),
    STATE_WITHIN(glass, wave.frames, uint32_t, 0, WAVE_MOST_FRAMES),
    STATE(glass, wave.driven_rows, uint8_t),
    STATE_WITHIN(glass, wave.frame.cycles, uint32_t, 1, UINT32_MAX),
    STATE_WITHIN(glass, wave.frame.hz, uint32_t, 1, UINT32_MAX),
    STATE_END,
};

static const state_field group_fields[] = {
    STATE_WITHIN(wave_group, mv, int16_t, INT16_MIN, INT16_MAX),
    STATE(wave_group, frames, uint8_t),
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
    for (size_t row = 0; row <= WAVE_ROWS; row++) {
        wave_lut *lut = row < WAVE_ROWS ? &g->wave.rows[row] : &g->wave.vcom;
        v->visit(v,
                 (state_block){"lut", group_fields, lut->groups, WAVE_GROUPS, sizeof(wave_group)});
    }
    v->visit(v, (state_block){"pixel", pixel_fields, g->pixels, g->count + 1, sizeof(ink_pixel)});
}

bool glass_state_is_valid(const glass *g, uint64_t now_ns)
{
    return g->started_ns <= g->settled_ns && g->settled_ns <= now_ns &&
           g->wave.frame.cycles <= g->wave.frame.hz;
}
