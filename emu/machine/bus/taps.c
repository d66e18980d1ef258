/* Taps between the chips' ports and the chips, for observers of the words that pin edges make. */
#include "emu/machine/machine.h"

static void pass_on(const chip *c, notice_kind kind, uint32_t value)
{
    machine_notify(c->owner, (notice){kind, c->index, value});
}

static const bus_target *bus_of(const chip *c)
{
    return c->cls->host->target;
}

static const rgb_target *video_of(const chip *c)
{
    return c->cls->host->rgb;
}

static uint32_t tap_peek(const void *c, bool is_data)
{
    return bus_of(c)->peek(c, is_data);
}

static uint32_t tap_read(void *c, bool is_data)
{
    if (is_data)
        pass_on(c, ON_PORT_READ, 0);
    return bus_of(c)->read(c, is_data);
}

static void tap_write(void *c, bool is_data, uint32_t word)
{
    pass_on(c, is_data ? ON_PORT_DATA : ON_PORT_COMMAND, word);
    bus_of(c)->write(c, is_data, word);
}

static bool tap_is_replying(const void *c)
{
    return bus_of(c)->is_replying(c);
}

static void tap_deselect(void *c)
{
    pass_on(c, ON_PORT_DESELECT, 0);
    if (bus_of(c)->deselect != NULL)
        bus_of(c)->deselect(c);
}

static void tap_vsync(void *c)
{
    pass_on(c, ON_PORT_VSYNC, 0);
    video_of(c)->vsync(c);
}

static void tap_hsync(void *c)
{
    pass_on(c, ON_PORT_HSYNC, 0);
    video_of(c)->hsync(c);
}

static void tap_dot(void *c, uint32_t lines)
{
    pass_on(c, ON_PORT_DOT, lines);
    video_of(c)->dot(c, lines);
}

void machine_tap_ports(vp_machine *m, bool on)
{
    static const bus_target bus_taps = {tap_peek, tap_read, tap_write, tap_is_replying,
                                        tap_deselect};
    static const rgb_target video_taps = {tap_vsync, tap_hsync, tap_dot};
    for (size_t i = 0; i < m->module.chips; i++) {
        chip *c = m->chips[i];
        c->port.target = c->i80.target = on ? &bus_taps : bus_of(c);
        c->rgb.target = on ? &video_taps : video_of(c);
    }
}
