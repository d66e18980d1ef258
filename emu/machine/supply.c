/* What a module's chips draw, together. */
#include "emu/machine/machine.h"

_Static_assert((int)VP_SUPPLY_STATES == SUPPLY_STATES, "the public states are the chips'");

uint32_t machine_current_na(const vp_machine *m)
{
    uint32_t na = 0;
    for (size_t i = 0; i < m->module.chips; i++)
        na += supply_current_in(m->chips[i], m->chips[i]->meter.state).na;
    return na;
}

vp_supply machine_supply(const vp_machine *m)
{
    vp_supply sum = {.current_na = machine_current_na(m),
                     .by_state = {{"deep_sleep"}, {"idle"}, {"rails_on"}, {"refreshing"}}};
    for (size_t i = 0; i < m->module.chips; i++) {
        const chip *c = m->chips[i];
        for (supply_state state = 0; state < SUPPLY_STATES; state++) {
            vp_supply_state *part = &sum.by_state[state];
            part->time_ns += supply_time_ns(c, state) / m->module.chips;
            part->charge_nc += supply_charge_nc(c, state);
            part->current_na += supply_current_in(c, state).na;
            part->is_assumed = supply_current_in(c, state).is_assumed;
            sum.charge_nc += supply_charge_nc(c, state);
        }
    }
    return sum;
}

const vp_supply *vp_supply_of(vp_machine *m)
{
    m->inspected.supply = machine_supply(m);
    return &m->inspected.supply;
}
