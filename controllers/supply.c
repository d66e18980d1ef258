#include "controllers/supply.h"

#include "controllers/chip.h"

static supply_state present_state(const chip *c)
{
    if (c->mode == CHIP_UNPOWERED)
        return SUPPLY_NONE;
    if (c->mode == CHIP_AWAKE)
        return c->cls->display->supply(c);
    return c->mode == CHIP_ASLEEP ? SUPPLY_DEEP_SLEEP : SUPPLY_IDLE;
}

void supply_update(chip *c)
{
    supply_meter *meter = &c->meter;
    supply_state state = present_state(c);
    if (state == meter->state && meter->since_ns != TIME_NEVER)
        return;
    if (meter->state != SUPPLY_NONE && meter->since_ns != TIME_NEVER)
        meter->ns[meter->state] = supply_time_ns(c, meter->state);
    meter->state = (uint8_t)state;
    meter->since_ns = c->board->now_ns;
}

supply_current supply_current_in(const chip *c, supply_state state)
{
    if (state == SUPPLY_NONE)
        return (supply_current){0};
    const supply_current *own = &c->module->currents[state];
    return own->na > 0 ? *own : c->cls->currents[state];
}

uint64_t supply_time_ns(const chip *c, supply_state state)
{
    const supply_meter *meter = &c->meter;
    return meter->ns[state] + (state == meter->state ? c->board->now_ns - meter->since_ns : 0);
}

uint64_t supply_charge_nc(const chip *c, supply_state state)
{
    uint64_t ns = supply_time_ns(c, state);
    uint64_t na = supply_current_in(c, state).na;
    return ns / NS_PER_S * na + (ns % NS_PER_S * na + NS_PER_S / 2) / NS_PER_S;
}

/* In the largest of three units that fits, which are a thousand apart. */
static phrase nano_text(int64_t nano, const char *const units[3])
{
    size_t unit = 0;
    for (; unit < 2 && nano >= (int64_t)MILLI * MILLI; unit++)
        nano = (nano + MILLI / 2) / MILLI;
    return milli_text(nano, units[unit]);
}

phrase current_text(int64_t na)
{
    return nano_text(na, (const char *const[]){"uA", "mA", "A"});
}

phrase charge_text(int64_t nc)
{
    return nano_text(nc, (const char *const[]){"uC", "mC", "C"});
}
