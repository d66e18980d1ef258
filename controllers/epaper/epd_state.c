/* The saved state of what all e-paper chips share. */
#include "controllers/epaper/epd.h"

static const state_field epd_fields[] = {
    STATE_WITHIN(epd, sensor.pointer, uint8_t, 0, LM75_REGISTERS - 1),
    STATE(epd, sensor.registers, uint16_t),
    STATE_FLAG(epd, rails_unknown),
    STATE(epd, noise_seed, uint32_t),
    STATE_WITHIN(epd, write.plane, uint8_t, 0, PLANES - 1),
    AREA_STATE(epd, write.window),
    STATE_FLAG(epd, write.by_columns),
    STATE_FLAG(epd, write.wraps),
    STATE_FLAG(epd, write.starts_mid_line),
    STATE(epd, write.count, uint32_t),
    STATE(epd, write.last_byte, uint8_t),
    STATE_FLAG(epd, write.varied),
    STATE_FLAG(epd, write.excess_varied),
    STATE_WITHIN(epd, burn_vpp_mv, int32_t, 0, BOARD_MOST_MV),
    STATE_FLAG(epd, rails_on),
    STATE(epd, last_refresh_ns, uint64_t),
    STATE(epd, hurried_refreshes, uint32_t),
    STATE(epd, hurried_since_ns, uint64_t),
    STATE_FLAG(epd, has_covered_glass),
    STATE_END,
};

static const state_field shortfall_fields[] = {
    AREA_STATE(shortfall, window),
    STATE(shortfall, count, uint32_t),
    STATE_FLAG(shortfall, sheared),
    STATE(shortfall, overwritten, uint32_t),
    STATE(shortfall, sent_later, uint32_t),
    STATE(shortfall, cause.time_ns, uint64_t),
    STATE(shortfall, cause.code, uint8_t),
    STATE_FLAG(shortfall, varied),
    STATE_FLAG(shortfall, cut_short),
    STATE_FLAG(shortfall, by_columns),
    STATE(shortfall, sent.length, uint32_t),
    STATE(shortfall, sent.lines, uint32_t),
    STATE_END,
};

static const state_field sent_fields[] = {
    AREA_STATE(sent_part, bounds),
    STATE_FLAG(sent_part, varied),
    STATE_END,
};

void epd_visit_state(chip *c, state_visitor *v)
{
    epd *e = epd_of(c);
    state_visit(v, "epd", epd_fields, e);
    state_visit_grid(v, "epd.otp.cells",
                     STATE_GRID(e->otp.cells, 1, c->cls->otp_bytes, 0, UINT64_MAX));
    /* A loader has the count by now. */
    size_t written = MIN(e->write.count, sizeof e->write_bytes);
    state_visit_grid(v, "epd.write_bytes", STATE_GRID(e->write_bytes, 1, written, 0, UINT64_MAX));
    area ram = epd_whole_ram(c);
    for (plane *p = e->planes; p < e->planes + PLANES; p++) {
        state_visit_grid(
            v, "plane.bytes",
            STATE_GRID(p->bytes[0], ram.lines, ram.columns, PLANE_LINE_BYTES, UINT64_MAX));
        state_visit_grid(v, "plane.written",
                         STATE_GRID(p->written[0], ram.lines, ram.columns, PLANE_LINE_BYTES, 1));
    }
    state_visit_each(v, "shortfall", shortfall_fields, e->shortfalls, PLANES, sizeof(shortfall));
    state_visit_each(v, "sent", sent_fields, e->sent, PLANES, sizeof(sent_part));
    glass_visit_state(&e->glass, v);
}

bool epd_state_is_valid(const chip *c)
{
    return glass_state_is_valid(&epd_of_const(c)->glass, c->board->now_ns);
}
