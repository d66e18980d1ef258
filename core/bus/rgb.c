#include "core/bus/rgb.h"

const state_field rgb_state[] = {
    STATE_FLAG(rgb_port, level),
    STATE_WITHIN(rgb_port, data, uint32_t, 0, BIT(RGB_DATA_BITS) - 1),
    STATE(rgb_port, changed_ns, uint64_t),
    STATE(rgb_port, data_changed_ns, uint64_t),
    STATE(rgb_port, sampled_ns, uint64_t),
    STATE_FLAG(rgb_port, was_enabled),
    STATE(rgb_port, line_clocks, uint32_t),
    STATE(rgb_port, active_ns, uint64_t),
    STATE(rgb_port, long_pulses, uint8_t),
    STATE_END,
};

void rgb_start(rgb_port *port)
{
    for (size_t pin = 0; pin < RGB_PIN_COUNT; pin++) {
        port->level[pin] = pin != RGB_DOTCLK;
        port->changed_ns[pin] = TIME_NEVER;
    }
    port->data_changed_ns = port->sampled_ns = TIME_NEVER;
}

static void require(const rgb_port *port, bus_figure which, uint64_t from_ns, uint16_t least_ns)
{
    bus_require(port->board, which, IN_VIDEO, bus_since(port->board, from_ns), least_ns);
}

static void clock_changes(rgb_port *port, bool level)
{
    const rgb_limits *least = port->limits;
    require(port, level ? CLOCK_LOW : CLOCK_HIGH, port->changed_ns[RGB_DOTCLK],
            level ? least->low_ns : least->high_ns);
    if (level != port->active[RGB_DOTCLK])
        return;
    require(port, CYCLE, port->sampled_ns, least->cycle_ns);
    require(port, ENABLE_SETUP, port->changed_ns[RGB_ENABLE], least->enable_setup_ns);
    port->sampled_ns = port->board->now_ns;
    port->line_clocks += port->line_clocks < UINT32_MAX;
    port->was_enabled = port->level[RGB_ENABLE] == port->active[RGB_ENABLE];
    if (!port->was_enabled)
        return;
    require(port, DATA_SETUP, port->data_changed_ns, least->data_setup_ns);
    port->target->dot(port->chip, port->data);
}

/* A sync that is nearly always active has the other polarity. Once may be the host starting. */
static void check_polarity(rgb_port *port, rgb_pin pin, uint64_t rest_ns)
{
    enum { TIMES_LONGER = 4, IN_A_ROW = 2 };
    uint8_t *count = &port->long_pulses[pin];
    bool is_long = port->follows_syncs && port->active_ns[pin] / TIMES_LONGER > rest_ns;
    *count = is_long ? (uint8_t)MIN(*count + 1, IN_A_ROW) : 0;
    if (*count < IN_A_ROW)
        return;
    finding found = board_finding(port->board, RULE_BUS_TIMING, WARNING,
                                  "give the host and the chip the same polarity");
    found.subject = pin;
    diag_report(&port->board->log, &found,
                "%s pulses %s, and the chip is set for the other polarity, so it starts each %s as "
                "the pulse ends; a real picture would be shifted",
                pin == RGB_VSYNC ? "VSYNC" : "HSYNC", port->active[pin] ? "low" : "high",
                pin == RGB_VSYNC ? "frame" : "line");
}

static void sync_changes(rgb_port *port, rgb_pin pin, bool level)
{
    uint64_t lasted_ns = bus_since(port->board, port->changed_ns[pin]);
    if (level != port->active[pin]) {
        port->active_ns[pin] = lasted_ns != TIME_NEVER ? lasted_ns : 0;
        return;
    }
    check_polarity(port, pin, lasted_ns);
    (pin == RGB_VSYNC ? port->target->vsync : port->target->hsync)(port->chip);
    port->line_clocks = pin == RGB_HSYNC ? 0 : port->line_clocks;
}

void rgb_set_pin(rgb_port *port, rgb_pin pin, bool level)
{
    if (port->level[pin] == level)
        return;
    if (pin == RGB_DOTCLK && port->limits != NULL)
        clock_changes(port, level);
    else if (pin == RGB_ENABLE && port->limits != NULL)
        require(port, ENABLE_HOLD, port->sampled_ns, port->limits->enable_hold_ns);
    else if (pin == RGB_VSYNC || pin == RGB_HSYNC)
        sync_changes(port, pin, level);
    port->level[pin] = level;
    port->changed_ns[pin] = port->board->now_ns;
}

void rgb_set_data(rgb_port *port, uint32_t lines)
{
    if (port->data == lines)
        return;
    if (port->limits != NULL && port->was_enabled)
        require(port, DATA_HOLD, port->sampled_ns, port->limits->data_hold_ns);
    port->data = lines;
    port->data_changed_ns = port->board->now_ns;
}
