#include "core/spi.h"

#include "core/clock.h"
#include "core/text.h"

typedef enum {
    CYCLE,
    CLOCK_HIGH,
    CLOCK_LOW,
    CS_SETUP,
    CS_HOLD,
    CS_HIGH,
    DATA_SETUP,
    DATA_HOLD,
    DC_SETUP,
    DC_HOLD
} figure;

static const char *const figure_names[] = {
    [CYCLE] = "the clock cycle",
    [CLOCK_HIGH] = "the clock's high time",
    [CLOCK_LOW] = "the clock's low time",
    [CS_SETUP] = "the chip-select set-up time",
    [CS_HOLD] = "the chip-select hold time",
    [CS_HIGH] = "the time between chip selects",
    [DATA_SETUP] = "the data set-up time",
    [DATA_HOLD] = "the data hold time",
    [DC_SETUP] = "the D/C set-up time",
    [DC_HOLD] = "the D/C hold time",
};

const state_field spi_state[] = {
    STATE_FLAG(spi_port, three_wire),
    STATE_FLAG(spi_port, level),
    STATE(spi_port, changed_ns, uint64_t),
    STATE(spi_port, rose_ns, uint64_t),
    STATE(spi_port, deselected_for_ns, uint64_t),
    STATE(spi_port, bit_count, uint8_t),
    STATE(spi_port, shift, uint16_t),
    STATE_FLAG(spi_port, replying),
    STATE(spi_port, reply, uint8_t),
    STATE_END,
};

static const spi_limits *limits(const spi_port *port)
{
    return port->replying ? &port->timing->read : &port->timing->write;
}

static uint64_t since(const spi_port *port, uint64_t then_ns)
{
    return then_ns == TIME_NEVER ? TIME_NEVER : port->board->now_ns - then_ns;
}

static void require(const spi_port *port, figure which, uint64_t actual_ns, uint16_t least_ns)
{
    if (actual_ns >= least_ns)
        return;
    finding found = board_finding(port->board, RULE_BUS_TIMING, WARNING,
                                  "slow the clock, or leave more time between the pin changes");
    found.subject = 2U * which + port->replying;
    diag_report(&port->board->log, &found,
                "%s is %s in a %s, under the least of %s; the chip may take wrong bits",
                figure_names[which], duration_text(actual_ns).text,
                port->replying ? "read" : "write", duration_text(least_ns).text);
}

void spi_check_rate(const spi_port *port, uint32_t hz, bool reading)
{
    const spi_limits *least = reading ? &port->timing->read : &port->timing->write;
    uint64_t cycle_ns = MAX(least->cycle_ns, 2U * MAX(least->high_ns, least->low_ns));
    if (cycle_ns * hz <= NS_PER_S)
        return;
    finding found = board_finding(port->board, RULE_BUS_TIMING, WARNING, "slow the SPI clock");
    found.subject = reading;
    diag_report(&port->board->log, &found,
                "the clock runs at %s in a %s, over the limit of %s; the chip may take wrong bits",
                rate_text(hz).text, reading ? "read" : "write",
                rate_text(NS_PER_S / cycle_ns).text);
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
    return port->three_wire ? 1 : 0;
}

static bool reply_is_due(const spi_port *port)
{
    bool is_data = port->three_wire ? (port->shift & 1U) != 0 : port->level[SPI_DC];
    return port->bit_count == first_data_bit(port) && is_data &&
           port->target->is_replying(port->chip);
}

static void check_rising_edge(const spi_port *port)
{
    const spi_limits *least = limits(port);
    if (port->rose_ns == TIME_NEVER) {
        require(port, CS_SETUP, since(port, port->changed_ns[SPI_CS]), least->cs_setup_ns);
        require(port, CS_HIGH, port->deselected_for_ns, least->cs_high_ns);
    } else {
        require(port, CYCLE, since(port, port->rose_ns), least->cycle_ns);
    }
    require(port, CLOCK_LOW, since(port, port->changed_ns[SPI_SCK]), least->low_ns);
    require(port, DATA_SETUP, since(port, port->changed_ns[SPI_SDA]), least->data_setup_ns);
}

static void end_word(spi_port *port)
{
    port->bit_count = 0;
    if (port->replying)
        return;
    bool is_data = (port->shift & BIT(BYTE_BITS)) != 0;
    if (!port->three_wire) {
        require(port, DC_SETUP, since(port, port->changed_ns[SPI_DC]), limits(port)->dc_setup_ns);
        is_data = port->level[SPI_DC];
    }
    port->target->write(port->chip, is_data, (uint8_t)port->shift);
}

static void clock_rises(spi_port *port)
{
    if (port->bit_count <= first_data_bit(port))
        port->replying = reply_is_due(port);
    if (port->replying && port->bit_count == first_data_bit(port))
        port->reply = port->target->read(port->chip);
    check_rising_edge(port);
    port->rose_ns = port->board->now_ns;
    port->shift = (uint16_t)((unsigned)port->shift << 1 | port->level[SPI_SDA]);
    if (++port->bit_count >= spi_word_bits(port->three_wire))
        end_word(port);
}

static void deselect(spi_port *port)
{
    if (port->rose_ns != TIME_NEVER) {
        uint64_t from_ns =
            port->timing->cs_hold_from_fall ? port->changed_ns[SPI_SCK] : port->rose_ns;
        require(port, CS_HOLD, since(port, from_ns), limits(port)->cs_hold_ns);
    }
    if (port->bit_count != 0) {
        finding found = board_finding(port->board, RULE_INCOMPLETE_WORD, WARNING,
                                      "raise chip select only after the word's last clock");
        diag_report(&port->board->log, &found,
                    "chip select rose after %u of %u bits, so the word is discarded",
                    port->bit_count, spi_word_bits(port->three_wire));
    }
    port->bit_count = 0;
    port->rose_ns = TIME_NEVER;
}

static void edge_while_selected(spi_port *port, spi_pin pin, bool level)
{
    uint64_t held_ns = since(port, port->rose_ns);
    if (pin == SPI_CS)
        deselect(port);
    else if (pin == SPI_SCK && level)
        clock_rises(port);
    else if (pin == SPI_SCK)
        require(port, CLOCK_HIGH, held_ns, limits(port)->high_ns);
    else if (pin == SPI_SDA)
        require(port, DATA_HOLD, held_ns, limits(port)->data_hold_ns);
    else if (!port->three_wire && port->bit_count == 0)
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

bool spi_data_pin(const spi_port *port)
{
    if (port->level[SPI_CS])
        return port->level[SPI_SDA];
    uint32_t bits = spi_word_bits(port->three_wire);
    bool sampled = port->level[SPI_SCK] && port->rose_ns != TIME_NEVER;
    if (sampled && port->replying) /* the bit just sampled stays until the falling edge */
        return (port->reply >> (bits - port->bit_count) % bits & 1) != 0;
    if (reply_is_due(port))
        return (port->target->peek(port->chip) & BIT(BYTE_BITS - 1)) != 0;
    if (port->replying && port->bit_count > first_data_bit(port))
        return (port->reply >> (bits - 1 - port->bit_count) & 1) != 0;
    return port->level[SPI_SDA];
}
