/*
 * A whole transfer: one chip-select period, on a square clock whose rising edges end each bit's
 * time. Words act at the same instants as they would on the pins.
 */
#ifndef EMU_MACHINE_BUS_TRANSFER_H
#define EMU_MACHINE_BUS_TRANSFER_H

#include "emu/machine/machine.h"

#define TRANSFER_CHUNK 1024 /* words that are converted to another width at a time */

typedef struct {
    bool is_data;
    bool wide;        /* the buffers hold uint32_t, and not uint8_t */
    bool is_bare;     /* a reply on 3-wire SPI, with no D/C bits */
    const void *sent; /* NULL while the host listens */
    void *received;
    size_t count;
    uint64_t start_ns;
} transfer;

static inline uint32_t sent_word(const transfer *t, size_t index)
{
    return t->wide ? ((const uint32_t *)t->sent)[index] : ((const uint8_t *)t->sent)[index];
}

static inline void receive_word(const transfer *t, size_t index, uint32_t word)
{
    if (t->wide)
        ((uint32_t *)t->received)[index] = word;
    else
        ((uint8_t *)t->received)[index] = (uint8_t)word;
}

/* The clocks from the start until so many of word `index` have passed. */
static inline uint64_t clocks_to(const vp_machine *m, const transfer *t, size_t index,
                                 uint32_t clocks)
{
    const bus_info *bus = &bus_table[m->board.bus];
    return bus->lead_clocks + (uint64_t)index * (bus->word_clocks - t->is_bare) + clocks;
}

static inline uint64_t edge_ns(const vp_machine *m, const transfer *t, size_t index,
                               uint32_t clocks)
{
    return t->start_ns + period_ns((period){1, m->bus_hz}, clocks_to(m, t, index, clocks));
}

static inline void transfer_notify_word(const vp_machine *m, const transfer *t, size_t index,
                                        uint32_t word)
{
    machine_notify(m, (notice){ON_WORD, word, index, t});
}

/* False, with nothing done, if it would pass the limit of time. */
bool transfer_run(vp_machine *m, transfer t);
/* serial.c: 3-wire and 4-wire SPI, where the command decides which way the data goes. */
void transfer_run_serial(vp_machine *m, const transfer *t);
/* parallel.c: 8080 and start-byte SPI, where the host says which way, and a TFT's other writes. */
void transfer_run_parallel(vp_machine *m, const transfer *t);

#endif
