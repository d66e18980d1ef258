/*
 * A simavr core wired to a panel. The CPU runs ahead, and the panel is brought to its cycle
 * whenever one could affect the other.
 */
#ifndef FRONTENDS_AVR_BOARD_H
#define FRONTENDS_AVR_BOARD_H

#include <simavr/avr_extint.h>
#include <simavr/avr_ioport.h>
#include <simavr/avr_spi.h>
#include <simavr/sim_avr.h>

#include "frontends/avr/image.h"
#include "frontends/avr/wiring.h"
#include "frontends/host/signal.h"

#define FRACTION_BITS 32

typedef struct board board;

typedef struct {
    board *board;
    avr_ioport_t *unit; /* NULL if the chip has no such port */
    uint8_t index;
    uint8_t wires[PORT_BITS];
    uint8_t outputs, inputs, data; /* masks of the wires that go each way, and of the 8080 lines */
    uint8_t signal;
    uint8_t levels;                    /* as the panel has them */
    uint8_t told_outputs, told_levels; /* as the host last heard of them */
} wired_port;

typedef struct {
    avr_spi_t *unit;
    mcu_pin sck_pin, mosi_pin;
    bool drives_sck, drives_mosi, hears; /* the panel is on the unit's own pins */
    bool is_master, is_active, has_begun, sck, mosi;
    uint8_t control, sent, heard, received;
    uint8_t flags_seen; /* in SPSR, by the firmware; the next access to SPDR clears them */
    uint32_t edges, half_cycles;
    uint32_t bus_half_cycles; /* the rate that the panel's bus has been set to */
    uint64_t next_cycle, end_cycle;
} spi_master;

typedef struct {
    const avr_t *avr;
    const char *path;
    uint32_t word_count; /* of flash in use */
    uint32_t *functions; /* for each word, the last one up to it that is called */
} call_finder;

struct board {
    avr_io_t io; /* first, so that simavr's reset leads back here */
    avr_t *avr;
    vp_host *host;
    vp_machine *machine;
    mcu_pin pins[WIRE_COUNT];
    wire signal; /* BUSY or TE, whichever the panel has */
    wired_port ports[PORT_LIMIT];
    spi_master spi;
    call_finder calls;
    avr_extint_t *external;
    uint64_t cycle_ns; /* with FRACTION_BITS */
    uint64_t start_ns, now_ns, limit_ns;
    uint64_t poll_cycle;   /* when the panel is next told that BUSY is being watched */
    uint64_t steady_cycle; /* until then, or until a pin moves, BUSY cannot change */
    uint32_t db;
    uint8_t signal_interrupt; /* its bit in EIMSK, or 0 */
    bool signal_seen, has_ended, has_timed_out;
};

/* board.c. `pins`, `host`, `machine` and `limit_ns` are set beforehand. False after complaining. */
bool board_start(board *b, image *im, uint32_t clock_hz);
/* False, after complaining, if the firmware has crashed. */
bool board_run(board *b);
/* The next of simavr's peripherals of a kind; NULL after the last. */
avr_io_t *board_find_unit(avr_io_t *from, const char *kind);

/*
 * polling.c, for a register's read handler. If the CPU is in a loop that only waits for one of
 * `steady_bits` to change, which they will not before `cycle`, it passes over whole turns of the
 * loop.
 */
void board_skip_polling(board *b, uint8_t value, uint8_t steady_bits, uint64_t cycle);
/* The same: the bits that the firmware goes on to test. Zero if the code does not show that. */
uint8_t board_tested_bits(const avr_t *avr);

/* calls.c: lets diagnostics point into the firmware. False after complaining. */
bool calls_attach(board *b, const image *im);

/* interrupts.c */
void interrupts_reset(board *b);
bool interrupts_watch_signal(const board *b);
/* After ports_sense_signal: raises INTn again if that is set to a low level, and the pin is low. */
void interrupts_sense_level(board *b);

/* ports.c */
void ports_attach(board *b);
void ports_reset(const board *b);
/* Gives the panel whatever has changed on the pins. */
void ports_drive(board *b);
/* Gives BUSY or TE to the CPU's pin, and so to its interrupts. */
void ports_sense_signal(board *b, bool is_watched);

/* spi.c */
void spi_attach(board *b, const mcu *chip);
void spi_reset(board *b);
/* Plays what is due of the byte under way. */
void spi_catch_up(board *b);

/* simavr's functions for this add to its handlers, or abort; these replace them. */

static inline void take_writes(avr_t *avr, avr_io_addr_t address, avr_io_write_t handler,
                               void *context)
{
    avr->io[AVR_DATA_TO_IO(address)].w.c = handler;
    avr->io[AVR_DATA_TO_IO(address)].w.param = context;
}

static inline void take_reads(avr_t *avr, avr_io_addr_t address, avr_io_read_t handler,
                              void *context)
{
    avr->io[AVR_DATA_TO_IO(address)].r.c = handler;
    avr->io[AVR_DATA_TO_IO(address)].r.param = context;
}

/* A word of flash, counted from the instruction under way. */
static inline uint32_t word_at(const avr_t *avr, uint32_t index)
{
    const uint8_t *at = avr->flash + avr->pc + (size_t)2 * index;
    return (uint32_t)at[1] << PORT_BITS | at[0];
}

static inline uint64_t board_time_ns(const board *b, uint64_t cycle)
{
    return b->start_ns + (uint64_t)((__uint128_t)cycle * b->cycle_ns >> FRACTION_BITS);
}

static inline void board_advance(board *b, uint64_t cycle)
{
    uint64_t ns = board_time_ns(b, cycle);
    if (ns > b->now_ns) {
        b->has_ended |= !vp_delay(b->machine, ns - b->now_ns);
        b->now_ns = ns;
    }
}

static inline void board_catch_up(board *b)
{
    if (b->spi.is_active)
        spi_catch_up(b);
    board_advance(b, b->avr->cycle);
}

#endif
