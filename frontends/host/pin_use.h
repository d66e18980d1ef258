/* What firmware does with each pin of its board, as far as that shows what the pin is for. */
#ifndef FRONTENDS_HOST_PIN_USE_H
#define FRONTENDS_HOST_PIN_USE_H

#include "frontends/host/common.h"

#define BOARD_PINS 256
#define NO_PIN BOARD_PINS
#define CLOCKS_PER_WORD 8 /* a parallel strobe counts as so many, too */

/* Some drivers ask for the status between two looks at BUSY, which does not end their wait. */
#define STATUS_CLOCKS (UINT64_C(2) * CLOCKS_PER_WORD)

typedef enum {
    PIN_CS,
    PIN_CS1,
    PIN_DC,
    PIN_RST,
    PIN_BUSY,
    PIN_TE,
    PIN_SCK,
    PIN_MOSI,
    PIN_MISO,
    PIN_WR,
    PIN_RD,
    PIN_DB,
    PIN_PWR,
    PIN_SRAM,
    PIN_WIRES
} wire_id;

typedef struct {
    bool is_driven, level;
    uint64_t edges;
    uint64_t changed_ns, changed_clocks; /* the time, and the board's count of clocks, then */
    uint64_t clocks[2], runs[2]; /* by level: the clocks at it, and the stretches that had some */
    /* Of those at low, the ones that were not the panel's; and the board's count at its last edge.
     */
    uint64_t other_clocks, changed_other_clocks;
    uint64_t pulses; /* low, from high, with no clock in them */
    bool rose_first; /* it began low, and rose before any clock */

    uint64_t reads;
    bool is_awaited; /* the firmware has gone to sleep for good on its edges */
    /* Between one clock and the next: */
    uint64_t read_clocks, gap_reads, first_read_ns, last_read_ns;
    uint64_t looks; /* such gaps in which it was first read while the panel was busy */
} pin_use;

typedef struct {
    pin_use pins[BOARD_PINS];
    unsigned wired[PIN_WIRES]; /* a pin, or NO_PIN */
    uint64_t clocks;
    uint64_t unit_clocks;  /* those of them that an SPI unit made */
    uint64_t other_clocks; /* and those with the panel not selected */
    void (*name_pin)(unsigned pin, char *name, size_t size); /* NULL where pins are numbers */
} board_use;

/* With the stretch under way counted in. */
pin_use pin_use_so_far(const board_use *use, unsigned pin);

#endif
