/* What the buses share: their kinds, the chip behind a port, and the checks against AC tables. */
#ifndef CORE_BUS_BUS_H
#define CORE_BUS_BUS_H

#include "core/board.h"
#include "core/clock.h"

/* Saved states hold these numbers, so new kinds go at the end. */
typedef enum {
    BUS_SPI4,
    BUS_SPI3,
    BUS_SPI_START,
    BUS_I80_8,
    BUS_I80_9,
    BUS_I80_16,
    BUS_I80_18,
    BUS_KINDS
} bus_kind;

typedef struct {
    const char *name;
    uint8_t word_bits;
    uint8_t word_clocks; /* one on a parallel bus */
    uint8_t lead_clocks; /* at the start of each chip-select period */
} bus_info;

extern const bus_info bus_table[BUS_KINDS];

static inline bool bus_is_parallel(const board *b)
{
    return bus_table[b->bus].word_clocks == 1;
}

static inline uint32_t bus_word_mask(const board *b)
{
    return BIT(bus_table[b->bus].word_bits) - 1;
}

/* The chip behind a port. */
typedef struct {
    uint32_t (*peek)(const void *chip, bool is_data); /* the next word of a reply, left in place */
    uint32_t (*read)(void *chip, bool is_data);
    void (*write)(void *chip, bool is_data, uint32_t word);

    /* The rest are NULL where they do not apply. */

    /* Where no bit of the bus gives the direction: would the chip drive a data word? */
    bool (*is_replying)(const void *chip);
    /* A chip-select period of start-byte SPI has ended. */
    void (*deselect)(void *chip);
    /* Takes data words that only fill RAM, each at its beat. False if they do anything else.
     */
    bool (*stream)(void *chip, const uint32_t *words, size_t count, beat times);
} bus_target;

/* How long ago that was. What never happened is longer ago than any limit. */
static inline uint64_t bus_since(const board *b, uint64_t then_ns)
{
    return then_ns == TIME_NEVER ? TIME_NEVER : b->now_ns - then_ns;
}

/* A figure of an AC table. */
typedef enum {
    CYCLE,
    CLOCK_HIGH,
    CLOCK_LOW,
    STROBE_CYCLE,
    STROBE_HIGH,
    STROBE_LOW,
    CS_SETUP,
    CS_HOLD,
    CS_HIGH,
    DATA_SETUP,
    DATA_HOLD,
    DC_SETUP,
    DC_HOLD,
    ENABLE_SETUP,
    ENABLE_HOLD,
    BUS_FIGURES
} bus_figure;

typedef enum { IN_WRITE, IN_READ, IN_VIDEO, BUS_USES } bus_use;

void bus_report_short(board *b, bus_figure which, bus_use use, uint64_t actual_ns,
                      uint16_t least_ns);

static inline void bus_require(board *b, bus_figure which, bus_use use, uint64_t actual_ns,
                               uint16_t least_ns)
{
    if (actual_ns < least_ns && actual_ns + b->slack_ns < least_ns)
        bus_report_short(b, which, use, actual_ns, least_ns);
}

/* The one timing check that a whole transfer allows. */
void bus_check_rate(board *b, bus_use use, uint32_t hz, uint64_t least_cycle_ns);

#endif
