/* The saved state of what the family shares. */
#include "controllers/ultrachip/uc.h"

static const state_field uc_fields[] = {
    STATE_FLAG(uc, partial),
    STATE_FLAG(uc, program_mode),
    STATE_FLAG(uc, bandgap_on),
    STATE_FLAG(uc, i2c_error),
    STATE_FLAG(uc, complete),
    STATE_FLAG(uc, fresh),
    STATE_FLAG(uc, data_flag),
    AREA_STATE(uc, refresh_area),
    STATE_FLAG(uc, follow_vcom),
    STATE(uc, otp_pll, uint8_t),
    STATE(uc, temperature, uint16_t),
    STATE(uc, sensor_word, uint16_t),
    STATE(uc, vcom_code, uint8_t),
    STATE_FLAG(uc, supply_low),
    STATE_FLAG(uc, glass_whole),
    STATE(uc, image, uint8_t),
    STATE_WITHIN(uc, image_bytes, uint16_t, 0, OTP_CAPACITY),
    STATE_END,
};

void uc_visit_state(chip *c, state_visitor *v)
{
    state_visit(v, "uc", uc_fields, c);
}

bool uc_state_is_valid(const chip *c)
{
    const uc *u = uc_of_const(c);
    area a = u->refresh_area;
    return a.column + a.columns <= c->cls->sources / (int)BYTE_BITS &&
           a.line + a.lines <= c->cls->gates && (!u->partial || c->by_code[PTIN] != NULL) &&
           u->image_bytes <= c->cls->otp_bytes;
}
