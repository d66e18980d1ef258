/*
 * A chip's SPI port at pin level: the shift register and the checks against the AC table.
 *
 * Bits are sampled on the rising clock edge, first bit highest, so modes 0 and 3 both work. On
 * 4-wire SPI, D/C is sampled with a word's last bit; on 3-wire SPI it is the first of nine bits.
 * On start-byte SPI, the first byte of a chip-select period gives D/C and the direction of the
 * rest. The chip changes its answer on the falling edge.
 */
#ifndef CORE_BUS_SPI_H
#define CORE_BUS_SPI_H

#include "core/bus/bus.h"
#include "core/state.h"

/* Least times in one direction, in ns. Zero means that the datasheet gives none. */
typedef struct {
    uint16_t cycle_ns, high_ns, low_ns;
    uint16_t cs_setup_ns, cs_hold_ns, cs_high_ns;
    uint16_t data_setup_ns, data_hold_ns;
    uint16_t dc_setup_ns, dc_hold_ns;
} spi_limits;

typedef struct {
    spi_limits write, read;
    bool cs_hold_from_fall; /* the hold time counts from the last falling edge, not the rising */
    bool has_bare_replies;  /* with no D/C bits among them; chip select ends them */
} spi_timing;

typedef enum { SPI_CS, SPI_SCK, SPI_SDA, SPI_DC, SPI_PIN_COUNT } spi_pin;

typedef struct {
    bus_figure which;
    uint16_t actual_ns, least_ns;
} spi_shortfall;

typedef struct {
    board *board;
    const spi_timing *timing;
    const bus_target *target;
    void *chip;

    bool level[SPI_PIN_COUNT];
    uint64_t changed_ns[SPI_PIN_COUNT]; /* TIME_NEVER until the first edge */
    uint64_t rose_ns;                   /* last rising clock edge of this chip-select period */
    uint64_t deselected_for_ns;         /* how long CS was high before this period */
    uint8_t bit_count;
    uint16_t shift;
    bool replying; /* the word under way, or the last one, is a read */
    uint8_t reply;
    bool started; /* the start byte is in */
    uint8_t start_byte;

    bool is_too_fast;                /* the clock, which has been reported */
    spi_shortfall held[BUS_FIGURES]; /* until its rate is known */
    uint8_t held_count;
} spi_port;

extern const state_field spi_state[];

/* Sets the pins to their idle levels. The first four members must be filled in. */
void spi_start(spi_port *port);
void spi_set_pin(spi_port *port, spi_pin pin, bool level);
/* The level of SDA: the chip's while it replies, else the host's own. */
bool spi_data_pin(const spi_port *port);
/* True while the chip replies on 3-wire SPI in words of eight bits, with no D/C bit. */
bool spi_has_bare_reply(const spi_port *port);

/*
 * A short cut through a byte in mode 0. After its first rising edge, the first function says
 * whether the edges before the last rising one can do no more than shift, if they are at least
 * `half_ns` apart. The second then stands for them all; `edges` counts from the byte's start.
 */
bool spi_only_shifts(const spi_port *port, uint64_t half_ns);
void spi_shift_to_last_bit(spi_port *port, uint8_t byte, const beat *edges);

static inline uint32_t spi_word_bits(const board *b)
{
    return b->bus == BUS_SPI3 ? BYTE_BITS + 1 : BYTE_BITS;
}

/*
 * The same as spi_set_pin for SDA and then SCK, if all that does is to shift, in good time and in
 * the middle of a written word. Otherwise it returns false, and does nothing.
 */
static inline bool spi_try_shift(spi_port *port, bool sda, bool sck)
{
    const spi_limits *least = &port->timing->write;
    uint64_t now_ns = port->board->now_ns;
    bool moves = sda != port->level[SPI_SDA];
    if (port->level[SPI_CS] || port->replying || port->is_too_fast || port->held_count > 0 ||
        port->rose_ns == TIME_NEVER || sck == port->level[SPI_SCK])
        return false;
    if (!sck) {
        if (now_ns - port->rose_ns < MAX(least->high_ns, least->data_hold_ns))
            return false;
        /* No branch on the data, which cannot be predicted. */
        port->changed_ns[SPI_SDA] ^= (port->changed_ns[SPI_SDA] ^ now_ns) & -(uint64_t)moves;
        port->level[SPI_SDA] = sda;
    } else {
        if (moves || port->bit_count <= 1 || port->bit_count >= BYTE_BITS - 1 ||
            now_ns - port->rose_ns < least->cycle_ns ||
            bus_since(port->board, port->changed_ns[SPI_SCK]) < least->low_ns ||
            bus_since(port->board, port->changed_ns[SPI_SDA]) < least->data_setup_ns)
            return false;
        port->rose_ns = now_ns;
        port->shift = (uint16_t)((unsigned)port->shift << 1 | sda);
        port->bit_count++;
    }
    port->level[SPI_SCK] = sck;
    port->changed_ns[SPI_SCK] = now_ns;
    return true;
}

/* 01110, the ID, RS, then R/W. */
uint8_t spi_start_byte(bool id, bool is_data, bool reading);
/* Returns false, with a diagnostic, if the chip does not answer to this start byte. */
bool spi_accept_start(board *b, uint8_t start_byte);

/* The one timing check that a whole transfer allows: a square clock of this rate. */
void spi_check_rate(const spi_port *port, uint32_t hz, bool reading);

#endif
