#include "core/bus/spi.h"

#include "core/text.h"

enum { START_READ = BIT(0), START_RS = BIT(1), START_ID = BIT(2), START_CODE = 0x70 };

const state_field spi_state[] = {
    STATE_FLAG(spi_port, level),
    STATE(spi_port, changed_ns, uint64_t),
    STATE(spi_port, rose_ns, uint64_t),
    STATE(spi_port, deselected_for_ns, uint64_t),
    STATE(spi_port, bit_count, uint8_t),
    STATE(spi_port, shift, uint16_t),
    STATE_FLAG(spi_port, replying),
    STATE(spi_port, reply, uint8_t),
    STATE_FLAG(spi_port, started),
    STATE(spi_port, start_byte, uint8_t),
    STATE_END,
};

static const spi_limits *limits(const spi_port *port)
{
    return port->replying ? &port->timing->read : &port->timing->write;
}

static uint64_t since(const spi_port *port, uint64_t then_ns)
{
    return bus_since(port->board, then_ns);
}

static bus_use use_of(const spi_port *port)
{
    return port->replying ? IN_READ : IN_WRITE;
}

/* A clock that is too fast is one fault, however many other times it cuts short. */
static void require(const spi_port *port, bus_figure which, uint64_t actual_ns, uint16_t least_ns)
{
    if (!port->is_too_fast)
        bus_require(port->board, which, use_of(port), actual_ns, least_ns);
}

/* The same, for a time within a clock. In a word's first clock, the rate is not yet known. */
static void require_of_clock(spi_port *port, bus_figure which, uint64_t actual_ns,
                             uint16_t least_ns)
{
    if (actual_ns >= least_ns || port->is_too_fast)
        return;
    if (port->bit_count > 1 || port->held_count == COUNT_OF(port->held))
        require(port, which, actual_ns, least_ns);
    else
        port->held[port->held_count++] = (spi_shortfall){which, (uint16_t)actual_ns, least_ns};
}

static void release_held(spi_port *port)
{
    for (size_t i = 0; i < port->held_count; i++)
        require(port, port->held[i].which, port->held[i].actual_ns, port->held[i].least_ns);
    port->held_count = 0;
}

void spi_check_rate(const spi_port *port, uint32_t hz, bool reading)
{
    const spi_limits *least = reading ? &port->timing->read : &port->timing->write;
    bus_check_rate(port->board, reading ? IN_READ : IN_WRITE, hz,
                   MAX(least->cycle_ns, 2U * MAX(least->high_ns, least->low_ns)));
}

uint8_t spi_start_byte(bool id, bool is_data, bool reading)
{
    return START_CODE | (id ? START_ID : 0) | (is_data ? START_RS : 0) | (reading ? START_READ : 0);
}

static bool is_addressed(const board *b, uint8_t start_byte)
{
    bool id = b->any_id ? (start_byte & START_ID) != 0 : b->id_pin;
    return (start_byte | START_RS | START_READ) == spi_start_byte(id, true, true);
}

bool spi_accept_start(board *b, uint8_t start_byte)
{
    if (is_addressed(b, start_byte))
        return true;
    finding found = board_finding(b, RULE_UNKNOWN_COMMAND, WARNING,
                                  "check the ID pin, and send a start byte after each chip select");
    diag_report(&b->log, &found,
                "the start byte is %02Xh, and with its ID pin %s the chip answers only to %02Xh to "
                "%02Xh; the transfer is ignored",
                start_byte, b->id_pin ? "high" : "low", spi_start_byte(b->id_pin, false, false),
                spi_start_byte(b->id_pin, true, true));
    return false;
}

void spi_start(spi_port *port)
{
    for (size_t pin = 0; pin < SPI_PIN_COUNT; pin++) {
        port->level[pin] = pin == SPI_CS;
        port->changed_ns[pin] = TIME_NEVER;
    }
    port->rose_ns = TIME_NEVER;
}

/* The position in a word of the highest data bit: after the D/C bit on 3-wire SPI. */
static uint8_t first_data_bit(const spi_port *port)
{
    return port->board->bus == BUS_SPI3 ? 1 : 0;
}

bool spi_has_bare_reply(const spi_port *port)
{
    return port->board->bus == BUS_SPI3 && port->timing->has_bare_replies &&
           port->target->is_replying(port->chip);
}

/* It is counted as if the D/C bit had gone by. */
static bool bare_reply_is_due(const spi_port *port)
{
    return port->bit_count == 0 && spi_has_bare_reply(port);
}

/* Of the word that is about to be read, or has just been written. */
static bool is_data(const spi_port *port)
{
    if (port->board->bus == BUS_SPI3)
        return (port->shift & BIT(port->bit_count == 0 ? BYTE_BITS : 0)) != 0;
    if (port->board->bus == BUS_SPI_START)
        return (port->start_byte & START_RS) != 0;
    return port->level[SPI_DC];
}

static bool reply_is_due(const spi_port *port)
{
    if (port->bit_count != first_data_bit(port))
        return false;
    if (port->board->bus == BUS_SPI_START)
        return port->started && is_addressed(port->board, port->start_byte) &&
               (port->start_byte & START_READ);
    return is_data(port) && port->target->is_replying(port->chip);
}

static void check_cycle(spi_port *port, uint16_t least_ns)
{
    uint64_t cycle_ns = since(port, port->rose_ns);
    bool is_short = cycle_ns < least_ns && cycle_ns + port->board->slack_ns < least_ns;
    require(port, CYCLE, cycle_ns, least_ns);
    if (is_short || port->bit_count > 0) /* a pause between words is no slower clock */
        port->is_too_fast = is_short;
    release_held(port);
}

static void check_rising_edge(spi_port *port)
{
    const spi_limits *least = limits(port);
    if (least->cycle_ns == 0) /* a port with no chip behind it */
        return;
    if (port->rose_ns == TIME_NEVER) {
        require_of_clock(port, CS_SETUP, since(port, port->changed_ns[SPI_CS]), least->cs_setup_ns);
        require(port, CS_HIGH, port->deselected_for_ns, least->cs_high_ns);
    } else {
        check_cycle(port, least->cycle_ns);
    }
    require_of_clock(port, CLOCK_LOW, since(port, port->changed_ns[SPI_SCK]), least->low_ns);
    require_of_clock(port, DATA_SETUP, since(port, port->changed_ns[SPI_SDA]),
                     least->data_setup_ns);
}

static void end_word(spi_port *port)
{
    port->bit_count = 0;
    if (port->replying)
        return;
    if (port->board->bus == BUS_SPI4)
        require(port, DC_SETUP, since(port, port->changed_ns[SPI_DC]), limits(port)->dc_setup_ns);
    bool framed = port->board->bus == BUS_SPI_START;
    if (framed && !port->started) {
        port->started = true;
        port->start_byte = (uint8_t)port->shift;
        spi_accept_start(port->board, port->start_byte);
    } else if (!framed || is_addressed(port->board, port->start_byte)) {
        port->target->write(port->chip, is_data(port), (uint8_t)port->shift);
    }
}

static void clock_rises(spi_port *port)
{
    if (bare_reply_is_due(port))
        port->bit_count = (uint8_t)(port->shift = 1);
    if (port->bit_count <= first_data_bit(port))
        port->replying = reply_is_due(port);
    if (port->replying && port->bit_count == first_data_bit(port))
        port->reply = (uint8_t)port->target->read(port->chip, is_data(port));
    check_rising_edge(port);
    port->rose_ns = port->board->now_ns;
    port->shift = (uint16_t)((unsigned)port->shift << 1 | port->level[SPI_SDA]);
    if (++port->bit_count >= spi_word_bits(port->board))
        end_word(port);
}

static void deselect(spi_port *port)
{
    if (port->rose_ns != TIME_NEVER) {
        uint64_t from_ns =
            port->timing->cs_hold_from_fall ? port->changed_ns[SPI_SCK] : port->rose_ns;
        require(port, CS_HOLD, since(port, from_ns), limits(port)->cs_hold_ns);
    }
    release_held(port);
    port->is_too_fast = false;
    bool ends_reply = port->replying && port->timing->has_bare_replies;
    if (port->bit_count != 0 && !ends_reply) {
        finding found = board_finding(port->board, RULE_INCOMPLETE_WORD, WARNING,
                                      "raise chip select only after the word's last clock");
        diag_report(&port->board->log, &found,
                    "chip select rose after %u of %u bits, so the word is discarded",
                    port->bit_count, spi_word_bits(port->board));
    }
    if (port->started || ends_reply)
        port->target->deselect(port->chip);
    port->started = false;
    port->bit_count = 0;
    port->rose_ns = TIME_NEVER;
}

/* Data that moves while the clock is high was launched by the edge that the chip samples on. */
static void check_data_hold(spi_port *port, uint64_t held_ns)
{
    uint16_t least_ns = limits(port)->data_hold_ns;
    if (!port->level[SPI_SCK] || held_ns >= least_ns ||
        held_ns + port->board->slack_ns >= least_ns) {
        require_of_clock(port, DATA_HOLD, held_ns, least_ns);
        return;
    }
    finding found = board_finding(port->board, RULE_BUS_TIMING, WARNING, "use SPI mode 0 or 3");
    diag_report(&port->board->log, &found,
                "the data hold time is %s, under the least of %s: data changes as the clock rises, "
                "as in SPI mode 1 or 2, so the chip may take wrong bits",
                duration_text(held_ns).text, duration_text(least_ns).text);
}

static void edge_while_selected(spi_port *port, spi_pin pin, bool level)
{
    uint64_t held_ns = since(port, port->rose_ns);
    if (pin == SPI_CS)
        deselect(port);
    else if (pin == SPI_SCK && level)
        clock_rises(port);
    else if (pin == SPI_SCK)
        require_of_clock(port, CLOCK_HIGH, held_ns, limits(port)->high_ns);
    else if (pin == SPI_SDA)
        check_data_hold(port, held_ns);
    else if (port->board->bus == BUS_SPI4 && port->bit_count == 0)
        require(port, DC_HOLD, held_ns, limits(port)->dc_hold_ns);
}

void spi_set_pin(spi_port *port, spi_pin pin, bool level)
{
    if (port->level[pin] == level)
        return;
    if (!port->level[SPI_CS])
        edge_while_selected(port, pin, level);
    else if (pin == SPI_CS)
        port->deselected_for_ns = since(port, port->changed_ns[SPI_CS]);
    port->level[pin] = level;
    port->changed_ns[pin] = port->board->now_ns;
}

bool spi_only_shifts(const spi_port *port, uint64_t half_ns)
{
    const spi_limits *least = &port->timing->write;
    if (port->level[SPI_CS])
        return true;
    bool is_in_limits = 2 * half_ns >= least->cycle_ns &&
                        half_ns >= MAX(least->high_ns, least->low_ns) &&
                        half_ns >= MAX(least->data_setup_ns, least->data_hold_ns);
    bool is_still_fast = 2 * (half_ns + 1) < least->cycle_ns;
    return port->bit_count == 1 && port->board->bus != BUS_SPI3 && !port->replying &&
           port->held_count == 0 && (port->is_too_fast ? is_still_fast : is_in_limits);
}

void spi_shift_to_last_bit(spi_port *port, uint8_t byte, const beat *edges)
{
    enum { LAST_FALL = 2 * (BYTE_BITS - 1), MIDDLE_BITS = BYTE_BITS - 2 };
    unsigned changes = (byte ^ byte >> 1) & (BIT(BYTE_BITS - 1) - 1);
    if (changes != 0)
        port->changed_ns[SPI_SDA] = beat_ns(edges, LAST_FALL - 2 * lowest_bit(changes));
    port->level[SPI_SDA] = byte & 1;
    port->level[SPI_SCK] = false;
    port->changed_ns[SPI_SCK] = beat_ns(edges, LAST_FALL);
    if (port->level[SPI_CS])
        return;
    port->rose_ns = beat_ns(edges, LAST_FALL - 1);
    port->shift =
        (uint16_t)((unsigned)port->shift << MIDDLE_BITS | (byte >> 1 & (BIT(MIDDLE_BITS) - 1)));
    port->bit_count = BYTE_BITS - 1;
}

bool spi_data_pin(const spi_port *port)
{
    if (port->level[SPI_CS])
        return port->level[SPI_SDA];
    uint32_t bits = spi_word_bits(port->board);
    bool sampled = port->level[SPI_SCK] && port->rose_ns != TIME_NEVER;
    if (sampled && port->replying) /* the bit just sampled stays until the falling edge */
        return (port->reply >> (bits - port->bit_count) % bits & 1) != 0;
    bool is_bare = bare_reply_is_due(port);
    if (is_bare || reply_is_due(port))
        return (port->target->peek(port->chip, is_bare || is_data(port)) & BIT(BYTE_BITS - 1)) != 0;
    if (port->replying && port->bit_count > first_data_bit(port))
        return (port->reply >> (bits - 1 - port->bit_count) & 1) != 0;
    return port->level[SPI_SDA];
}
