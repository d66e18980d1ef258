/* Whole transfers to and from a TFT, whose direction is known beforehand. */
#include "emu/machine/bus/transfer.h"

static void check_rate(vp_machine *m, const transfer *t)
{
    const chip *c = m->chips[0];
    bus_use use = t->sent != NULL ? IN_WRITE : IN_READ;
    if (bus_is_parallel(&m->board))
        bus_check_rate(&m->board, use, m->bus_hz, c->i80.limits[use].cycle_ns);
    else
        spi_check_rate(&c->port, m->bus_hz, use == IN_READ);
}

static bool is_heard(vp_machine *m, const transfer *t)
{
    board *b = &m->board;
    if (m->selected == 0)
        return false;
    check_rate(m, t);
    if (b->bus != BUS_SPI_START)
        return true;
    machine_run_to(m, edge_ns(m, t, 0, 0));
    return spi_accept_start(b, spi_start_byte(b->start_id, t->is_data, t->sent == NULL));
}

/* Returns how many words the chip took as a stream of pixels. */
static size_t stream_from(vp_machine *m, const transfer *t, size_t index)
{
    chip *c = m->chips[0];
    uint32_t word_clocks = bus_table[m->board.bus].word_clocks;
    size_t count = t->wide ? t->count - index : MIN(t->count - index, TRANSFER_CHUNK);
    uint64_t event_ns = machine_next_event_ns(m);
    if (event_ns <= edge_ns(m, t, index + count, 0)) { /* stop short of it */
        uint64_t before = period_count((period){word_clocks, m->bus_hz}, event_ns - t->start_ns);
        count = before > index + 2 ? (size_t)MIN(before - index - 2, count) : 0;
    }
    if (count == 0)
        return 0;
    uint32_t widened[TRANSFER_CHUNK];
    const uint8_t *bytes = (const uint8_t *)t->sent + index;
    size_t narrow = t->wide ? 0 : count;
#pragma omp simd
    for (size_t i = 0; i < narrow; i++)
        widened[i] = bytes[i];
    const uint32_t *words = t->wide ? (const uint32_t *)t->sent + index : widened;
    beat times = {t->start_ns, clocks_to(m, t, index, word_clocks), {word_clocks, m->bus_hz}};
    return c->cls->host->target->stream(c, words, count, times) ? count : 0;
}

static void write_words(vp_machine *m, const transfer *t, bool heard)
{
    chip *c = m->chips[0];
    bool streams = heard && t->is_data && !m->watched;
    for (size_t index = 0; index < t->count;) {
        uint32_t word = sent_word(t, index) & bus_word_mask(&m->board);
        machine_run_to(m, edge_ns(m, t, index + 1, 0));
        if (heard)
            c->cls->host->target->write(c, t->is_data, word);
        transfer_notify_word(m, t, index++, word);
        for (size_t taken = 1; streams && taken > 0 && index < t->count; index += taken)
            taken = stream_from(m, t, index);
    }
}

/* A serial word is fetched at its first bit, and a parallel one as its strobe ends. */
static void read_words(vp_machine *m, const transfer *t, bool heard)
{
    chip *c = m->chips[0];
    for (size_t index = 0; index < t->count; index++) {
        machine_run_to(m, edge_ns(m, t, index, 1));
        uint32_t word = heard ? c->cls->host->target->read(c, true) : bus_word_mask(&m->board);
        receive_word(t, index, word);
        transfer_notify_word(m, t, index, word);
    }
}

void transfer_run_parallel(vp_machine *m, const transfer *t)
{
    chip *c = m->chips[0];
    bool heard = is_heard(m, t);
    if (t->sent == NULL)
        read_words(m, t, heard);
    else
        write_words(m, t, heard);
    machine_run_to(m, edge_ns(m, t, t->count, 0));
    if (heard && m->board.bus == BUS_SPI_START)
        c->cls->host->target->deselect(c);
}
