/* The saved state of what the family shares. */
#include "controllers/solomon/ssd.h"

void ssd_visit_state(chip *c, state_visitor *v)
{
    static const state_field saved[] = {
        STATE_FLAG(ssd, clock_on),
        STATE_FLAG(ssd, unmatched),
        STATE_FLAG(ssd, hv_not_ready),
        STATE_FLAG(ssd, vci_low),
        STATE(ssd, crc, uint16_t),
        STATE(ssd, x, uint16_t),
        STATE(ssd, y, uint16_t),
        STATE(ssd, stray, uint32_t),
        STATE(ssd, overwritten, uint32_t),
        STATE(ssd, skipped, uint32_t),
        STATE_FLAG(ssd, lut_unplayed),
        STATE_WITHIN(ssd, lut_is_for, uint8_t, 0, LUT_LAYOUTS - 1),
        STATE_WITHIN(ssd, otp_mode, uint8_t, 0, 2),
        STATE_END,
    };
    state_visit(v, "ssd", saved, c);
}
