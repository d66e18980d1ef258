/* The SPFD5408B's own saved state. What follows from the registers is worked out again on loading.
 */
#include <string.h>

#include "controllers/spfd5408b/spfd.h"

static const state_field chip_fields[] = {
    STATE(spfd, front.index.code, uint8_t),
    STATE(spfd, front.index.time_ns, uint64_t),
    STATE_WITHIN(spfd, front.part, uint8_t, 0, RGB_BYTES - 1),
    STATE_FLAG(spfd, front.part_is_data),
    STATE_WITHIN(spfd, front.partial, uint32_t, 0, PIXEL_MASK),
    STATE(spfd, front.index_high, uint8_t),
    STATE(spfd, front.words, uint8_t),
    STATE(spfd, front.zeros, uint8_t),
    STATE(spfd, front.replied, uint8_t),
    STATE_WITHIN(spfd, video_part, uint8_t, 0, RGB_BYTES - 1),
    STATE(spfd, video_partial, uint32_t),
    STATE(spfd, supply_on_ns, uint64_t),
    STATE_FLAG(spfd, display_on),
    STATE_FLAG(spfd, has_shown),
    STATE_FLAG(spfd, after_vsync),
    STATE_FLAG(spfd, has_synced),
    STATE(spfd, woke_ns, uint64_t),
    STATE(spfd, burnt_uid, uint8_t),
    STATE_END,
};

static const state_field fault_fields[] = {
    STATE_FLAG(setting_fault, present),
    STATE_FLAG(setting_fault, reported),
    STATE_FLAG(setting_fault, is_assumed),
    STATE(setting_fault, cause.time_ns, uint64_t),
    STATE_WITHIN(setting_fault, mv, int32_t, -TFT_MOST_MV, TFT_MOST_MV),
    STATE_END,
};

void spfd_visit_state(chip *c, state_visitor *v)
{
    spfd *s = spfd_of(c);
    state_visit(v, "spfd", chip_fields, s);
    state_visit_each(v, "fault", fault_fields, s->faults, SETTING_CHECKS, sizeof(setting_fault));
}

void spfd_state_restored(chip *c)
{
    spfd *s = spfd_of(c);
    s->front.index.origin = (origin){0};
    for (size_t i = 0; i < SETTING_CHECKS; i++)
        s->faults[i].cause.origin = (origin){0};
    memset(s->written_at, 0, sizeof s->written_at);
    spfd_plan_walk(s);
    spfd_configure_video(s);
}
