/* The saved state of what the family shares. */
#include "controllers/dcs/dcs.h"

#define MOST_DUMMY_TRANSFERS 2
#define COUNT_LIMIT (UINT64_MAX / 64) /* far from overflow, even in bits */

static const state_field dcs_fields[] = {
    STATE_FLAG(dcs, inverted),
    STATE_FLAG(dcs, te_on),
    STATE_FLAG(dcs, halted),
    STATE_FLAG(dcs, has_shown),
    STATE_FLAG(dcs, is_waking),
    STATE_WITHIN(dcs, woken_ns, uint64_t, 0, 2 * TIME_LIMIT_NS),
    STATE(dcs, self_test, uint8_t),
    STATE(dcs, settling, uint8_t),
    STATE(dcs, settling_ns, uint64_t),
    STATE(dcs, window.first, uint16_t),
    STATE(dcs, window.last, uint16_t),
    STATE_FLAG(dcs, window.mx),
    STATE_FLAG(dcs, window.my),
    STATE_FLAG(dcs, window.mv),
    STATE(dcs, bits, uint32_t),
    STATE(dcs, bit_count, uint8_t),
    STATE_WITHIN(dcs, replied, uint64_t, 0, COUNT_LIMIT),
    STATE_FLAG(dcs, reply_ended),
    STATE(dcs, read_index, uint8_t),
    STATE(dcs, nvm, uint8_t),
    STATE(dcs, nvm_writes, uint8_t),
    STATE(dcs, scroll_cause.time_ns, uint64_t),
    STATE(dcs, scroll_cause.code, uint8_t),
    STATE(dcs, bad_scroll_ns, uint64_t),
    STATE_END,
};

static const state_field mode_fields[] = {
    STATE_FLAG(dcs_modes, on),
    STATE_FLAG(dcs_modes, partial),
    STATE_FLAG(dcs_modes, idle),
    STATE_FLAG(dcs_modes, scrolling),
    STATE_FLAG(dcs_modes, backwards),
    STATE(dcs_modes, first_shown, uint16_t),
    STATE(dcs_modes, last_shown, uint16_t),
    STATE(dcs_modes, top, uint16_t),
    STATE(dcs_modes, scrolled, uint16_t),
    STATE(dcs_modes, bottom, uint16_t),
    STATE(dcs_modes, scroll_start, uint16_t),
    STATE_END,
};

void dcs_visit_state(chip *c, state_visitor *v)
{
    state_visit(v, "dcs", dcs_fields, c);
    state_visit(v, "dcs.set", mode_fields, &dcs_of(c)->set);
    state_visit(v, "dcs.shown", mode_fields, &dcs_of(c)->shown);
}

bool dcs_state_is_valid(const chip *c)
{
    const dcs *d = dcs_of_const(c);
    return d->bit_count < BYTE_BITS * sizeof d->bits && d->woken_ns <= c->board->now_ns &&
           (c->current.status != STATUS_TAKEN ||
            d->replied <= 2 * c->current.count + MOST_DUMMY_TRANSFERS);
}

void dcs_state_restored(chip *c)
{
    dcs *d = dcs_of(c);
    d->scroll_cause.origin = (origin){0};
    d->evidence = (struct dcs_evidence){0};
    d->swaps = dcs_swaps_colours(c);
    dcs_plan_walk(d);
}
