#include "emu/machine/bus/transfer.h"

/* A write to a TFT takes the other way, which gives each pixel its time. */
static bool may_turn_round(const vp_machine *m, const transfer *t)
{
    const chip *c = m->chips[0];
    const bus_target *target = c->cls->host->target;
    if (m->board.bus != BUS_SPI3 && m->board.bus != BUS_SPI4)
        return false;
    return target->stream == NULL || t->sent == NULL || target->is_replying(c);
}

bool transfer_run(vp_machine *m, transfer t)
{
    uint64_t most_words = TIME_LIMIT_NS / NS_PER_S / bus_table[BUS_SPI3].word_clocks * m->bus_hz;
    if (t.count > most_words || !machine_has_time_for(m, edge_ns(m, &t, t.count, 0)))
        return false;
    if (t.count == 0)
        return true;
    t.start_ns = m->board.now_ns;
    t.is_bare = t.sent == NULL && spi_has_bare_reply(&m->chips[0]->port);
    machine_notify(m, (notice){ON_TRANSFER, .detail = &t});
    if (may_turn_round(m, &t))
        transfer_run_serial(m, &t);
    else
        transfer_run_parallel(m, &t);
    machine_notify(m, (notice){ON_TRANSFER_END, .detail = &t});
    return true;
}

bool vp_command(vp_machine *m, const uint8_t *bytes, size_t count)
{
    return transfer_run(m, (transfer){.sent = bytes, .count = count});
}

bool vp_data(vp_machine *m, const uint8_t *bytes, size_t count)
{
    return transfer_run(m, (transfer){.is_data = true, .sent = bytes, .count = count});
}

bool vp_read(vp_machine *m, uint8_t *bytes, size_t count)
{
    return transfer_run(m, (transfer){.is_data = true, .received = bytes, .count = count});
}

bool vp_command_words(vp_machine *m, const uint32_t *words, size_t count)
{
    return transfer_run(m, (transfer){.wide = true, .sent = words, .count = count});
}

bool vp_data_words(vp_machine *m, const uint32_t *words, size_t count)
{
    return transfer_run(m,
                        (transfer){.is_data = true, .wide = true, .sent = words, .count = count});
}

bool vp_read_words(vp_machine *m, uint32_t *words, size_t count)
{
    return transfer_run(
        m, (transfer){.is_data = true, .wide = true, .received = words, .count = count});
}

bool vp_select(vp_machine *m, uint32_t chips)
{
    if (chips >= BIT(m->module.chips))
        return false;
    m->selected = (uint8_t)chips;
    return true;
}
