#include "core/bus/i80.h"

const state_field i80_state[] = {
    STATE_FLAG(i80_port, level),
    STATE(i80_port, data, uint32_t),
    STATE(i80_port, rs_changed_ns, uint64_t),
    STATE(i80_port, data_changed_ns, uint64_t),
    STATE(i80_port, began_ns, uint64_t),
    STATE(i80_port, ended_ns, uint64_t),
    STATE_FLAG(i80_port, was_read),
    STATE_END,
};

void i80_start(i80_port *port)
{
    for (size_t pin = 0; pin < I80_PIN_COUNT; pin++)
        port->level[pin] = pin != I80_RS;
    port->rs_changed_ns = port->data_changed_ns = port->began_ns = port->ended_ns = TIME_NEVER;
}

static bool is_strobing(const i80_port *port)
{
    return !port->level[I80_CS] && !(port->level[I80_WR] && port->level[I80_RD]);
}

static const i80_limits *limits(const i80_port *port)
{
    return &port->limits[port->was_read ? IN_READ : IN_WRITE];
}

static void require(const i80_port *port, bus_figure which, uint64_t from_ns, uint16_t least_ns)
{
    bus_require(port->board, which, port->was_read ? IN_READ : IN_WRITE,
                bus_since(port->board, from_ns), least_ns);
}

/* Assumed: the longer cycle of a read applies only from one read to the next. */
static void begin_strobe(i80_port *port)
{
    port->was_read &= port->level[I80_WR];
    require(port, STROBE_CYCLE, port->began_ns, limits(port)->cycle_ns);
    require(port, STROBE_HIGH, port->ended_ns, limits(port)->high_ns);
    port->was_read = port->level[I80_WR];
    require(port, DC_SETUP, port->rs_changed_ns, limits(port)->rs_setup_ns);
    port->began_ns = port->board->now_ns;
}

static void end_strobe(i80_port *port)
{
    require(port, STROBE_LOW, port->began_ns, limits(port)->low_ns);
    require(port, DATA_SETUP, port->data_changed_ns, limits(port)->data_setup_ns);
    port->ended_ns = port->board->now_ns;
    if (port->was_read)
        port->target->read(port->chip, port->level[I80_RS]);
    else
        port->target->write(port->chip, port->level[I80_RS], port->data);
}

static void rs_changes(i80_port *port)
{
    require(port, DC_HOLD, is_strobing(port) ? port->board->now_ns : port->ended_ns,
            limits(port)->rs_hold_ns);
    port->rs_changed_ns = port->board->now_ns;
}

void i80_set_pin(i80_port *port, i80_pin pin, bool level)
{
    if (port->level[pin] == level)
        return;
    bool was_strobing = is_strobing(port);
    port->level[pin] = level;
    if (pin == I80_RS)
        rs_changes(port);
    else if (is_strobing(port) && !was_strobing)
        begin_strobe(port);
    else if (was_strobing && !is_strobing(port))
        end_strobe(port);
}

void i80_set_data(i80_port *port, uint32_t word)
{
    word &= bus_word_mask(port->board);
    if (port->data == word)
        return;
    require(port, DATA_HOLD, port->ended_ns, limits(port)->data_hold_ns);
    port->data = word;
    port->data_changed_ns = port->board->now_ns;
}

uint32_t i80_data(const i80_port *port)
{
    if (is_strobing(port) && port->was_read)
        return port->target->peek(port->chip, port->level[I80_RS]);
    return port->data;
}
