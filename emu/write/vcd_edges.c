/*
 * The edges that whole transfers stand for. A word's last rising edge is the instant at which it
 * acted. The rest are placed so that a rate which is legal gives times which are legal too.
 */
#include "emu/write/vcd.h"

enum { TENTHS = 10, STROBE_DATA_TENTHS = 3, STROBE_FALL_TENTHS = 6, LATEST_TENTHS = 8 };

static uint64_t clock_ns(const vp_machine *m)
{
    return NS_PER_S / m->bus_hz;
}

/* From a transfer's last edge until chip select rises. It may run into the next one's first bit. */
static uint64_t hold_ns(const vp_machine *m)
{
    const spi_timing *t = &m->module.controller->spi;
    uint64_t least_ns =
        bus_is_parallel(&m->board) ? 0 : MAX(t->write.cs_hold_ns, t->read.cs_hold_ns);
    return MAX(clock_ns(m) / 4, MIN(least_ns, clock_ns(m) * 2 / 3));
}

/* Transfers that follow closely share one select, unless each needs its start byte. */
static void select_chip(vcd_writer *w, const vp_machine *m, const transfer *t, unsigned index)
{
    const spi_timing *limits = &m->module.controller->spi;
    uint64_t rest_ns = MAX(limits->write.cs_high_ns, limits->read.cs_high_ns) + clock_ns(m) / 4;
    bool selected = (m->selected & BIT(index)) != 0;
    bool framed = m->board.bus == BUS_SPI_START;
    uint64_t rose_ns = vcd_retract(w, ROLE_CS + index, true);
    uint64_t falls_ns = t->start_ns + (framed ? (hold_ns(m) + clock_ns(m)) / 2 : clock_ns(m) / 4);
    if (rose_ns != TIME_NEVER && selected && !framed && rose_ns + rest_ns > t->start_ns)
        return;
    if (rose_ns != TIME_NEVER) {
        rose_ns = MIN(rose_ns, t->start_ns + hold_ns(m));
        vcd_put(w, rose_ns, ROLE_CS + index, true);
    }
    if (selected)
        vcd_put(w, falls_ns, ROLE_CS + index, false);
}

/* SPI mode 3. Data changes as the clock falls, or later if the chip wants a longer hold. */
static void add_bits(vcd_writer *w, const vp_machine *m, const transfer *t, uint64_t first_clock,
                     uint32_t bits, uint32_t count, role line)
{
    beat edges = {t->start_ns, first_clock, {1, m->bus_hz}};
    uint64_t half_ns = clock_ns(m) / 2;
    uint64_t held_ns =
        MIN(m->module.controller->spi.write.data_hold_ns, clock_ns(m) * LATEST_TENTHS / TENTHS);
    for (uint32_t i = 0; i < count; i++) {
        uint64_t from_ns = beat_ns(&edges, i);
        vcd_put(w, from_ns + half_ns, ROLE_CLK, false);
        vcd_put(w, from_ns + MAX(half_ns, held_ns), line, (int32_t)(bits >> (count - 1 - i) & 1));
        if (m->board.bus == BUS_SPI4 && i == 0)
            vcd_put(w, from_ns + half_ns, ROLE_DC, t->is_data);
        vcd_put(w, beat_ns(&edges, i + 1), ROLE_CLK, true);
    }
}

static void add_strobe(vcd_writer *w, const vp_machine *m, const transfer *t, size_t index,
                       uint32_t word)
{
    uint64_t from_ns = edge_ns(m, t, index, 0);
    uint64_t data_ns = from_ns + clock_ns(m) * STROBE_DATA_TENTHS / TENTHS;
    role strobe = t->sent != NULL ? ROLE_WR : ROLE_RD;
    vcd_put(w, data_ns, ROLE_DC, t->is_data);
    for (unsigned bit = 0; bit < bus_table[m->board.bus].word_bits; bit++)
        vcd_put(w, data_ns, ROLE_DB + bit, (int32_t)(word >> bit & 1));
    vcd_put(w, from_ns + clock_ns(m) * STROBE_FALL_TENTHS / TENTHS, strobe, false);
    vcd_put(w, edge_ns(m, t, index + 1, 0), strobe, true);
}

void vcd_begin_transfer(observer *self, const vp_machine *m, const notice *n)
{
    const transfer *t = n->detail;
    vcd_writer *w = (vcd_writer *)self;
    vcd_probe(&w->observer, m);
    w->in_transfer = true;
    for (unsigned i = 0; i < m->module.chips; i++)
        select_chip(w, m, t, i);
    if (m->board.bus == BUS_SPI_START)
        add_bits(w, m, t, 0, spi_start_byte(m->board.start_id, t->is_data, t->sent == NULL),
                 BYTE_BITS, ROLE_MOSI);
}

void vcd_add_word(observer *self, const vp_machine *m, const notice *n)
{
    vcd_writer *w = (vcd_writer *)self;
    const transfer *t = n->detail;
    size_t index = (size_t)n->value;
    uint32_t word = n->which;
    bool on_miso = m->board.bus == BUS_SPI_START && t->sent == NULL;
    if (bus_is_parallel(&m->board))
        add_strobe(w, m, t, index, word);
    else
        add_bits(w, m, t, clocks_to(m, t, index, 0),
                 (uint32_t)t->is_data << BYTE_BITS | (uint8_t)word,
                 spi_word_bits(&m->board) - t->is_bare, on_miso ? ROLE_MISO : ROLE_MOSI);
    vcd_flush(w, edge_ns(m, t, index, 0));
}

void vcd_end_transfer(observer *self, const vp_machine *m, const notice *n)
{
    vcd_writer *w = (vcd_writer *)self;
    (void)n;
    w->in_transfer = false;
    for (unsigned i = 0; i < m->module.chips; i++)
        if (m->selected & BIT(i))
            vcd_put(w, m->board.now_ns + hold_ns(m), ROLE_CS + i, true);
}
