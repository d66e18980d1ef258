/*
 * The two ways in: whole transfers and pin edges.
 *
 * A transfer is a square clock whose rising edges end each bit's time. A reply is fetched at its
 * first data bit, and a written word acts at its last, just as on the pins.
 */
#include "emu/machine.h"

typedef struct {
    bool is_data;
    const uint8_t *sent; /* NULL while the host listens */
    uint8_t *received;
    size_t count;
    uint64_t start_ns;
    bool rate_checked[2]; /* by whether the word was a read */
} transfer;

static bool is_selected(const vp_machine *m, size_t index)
{
    return (m->selected & BIT(index)) != 0;
}

/* When that many bits of word `index` have been clocked. */
static uint64_t edge_ns(const vp_machine *m, const transfer *t, size_t index, uint32_t bits)
{
    uint32_t word_bits = spi_word_bits(m->chips[0]->port.three_wire);
    return t->start_ns + period_ns((period){1, m->bus_hz}, (uint64_t)index * word_bits + bits);
}

static void check_rate(vp_machine *m, transfer *t, bool reading)
{
    if (!t->rate_checked[reading])
        spi_check_rate(&m->chips[0]->port, m->bus_hz, reading);
    t->rate_checked[reading] = true;
}

/* Data that only fills RAM need not be timed byte by byte, if no event falls within it. */
static bool stream_rest(vp_machine *m, transfer *t, size_t index)
{
    if (!t->is_data || t->sent == NULL)
        return false;
    for (size_t i = 0; i < m->module.chips; i++)
        if (is_selected(m, i) && !chip_is_streaming(m->chips[i]))
            return false;
    uint64_t end_ns = edge_ns(m, t, t->count, 0);
    if (machine_next_event_ns(m) <= end_ns)
        return false;
    check_rate(m, t, false);
    machine_run_to(m, end_ns);
    for (size_t i = 0; i < m->module.chips; i++)
        if (is_selected(m, i))
            chip_write_stream(m->chips[i], t->sent + index, t->count - index);
    return true;
}

/* Returns a bit for each chip that replies. Where two do, a low output wins. */
static unsigned fetch_replies(vp_machine *m, uint8_t *byte)
{
    unsigned replying = 0;
    for (size_t i = 0; i < m->module.chips; i++) {
        if (is_selected(m, i) && chip_is_replying(m->chips[i])) {
            *byte &= chip_read(m->chips[i]);
            replying |= BIT(i);
        }
    }
    return replying;
}

static void report_silence(vp_machine *m, const chip *c)
{
    if (c->current.fate != FATE_TAKEN)
        return; /* the command has a diagnostic of its own */
    finding found = board_finding(&m->board, RULE_PARAMETER_COUNT, WARNING,
                                  "read only after a command that replies");
    found.subject = c->current.cause.code;
    diag_report(&m->board.log, &found,
                "the host reads after %s, which gives no reply; the chip takes the idle line for "
                "FFh data",
                chip_command_text(c, c->current.cause.code).text);
}

static void exchange_word(vp_machine *m, transfer *t, size_t index)
{
    uint32_t word_bits = spi_word_bits(m->chips[0]->port.three_wire);
    uint8_t reply = UNDRIVEN_BYTE;
    unsigned replying = 0;
    if (t->is_data) {
        machine_run_to(m, edge_ns(m, t, index, word_bits - BYTE_BITS + 1));
        replying = fetch_replies(m, &reply);
    }
    check_rate(m, t, replying != 0);
    machine_run_to(m, edge_ns(m, t, index, word_bits));
    for (size_t i = 0; i < m->module.chips; i++) {
        if (!is_selected(m, i) || (replying & BIT(i)))
            continue;
        if (t->sent == NULL && index == 0)
            report_silence(m, m->chips[i]);
        chip_spi_target.write(m->chips[i], t->is_data, t->sent != NULL ? t->sent[index] : reply);
    }
    machine_run_to(m, m->board.now_ns); /* tasks that take no time */
    if (t->received != NULL)
        t->received[index] = reply;
}

static bool run_transfer(vp_machine *m, transfer t)
{
    uint64_t most_words = TIME_LIMIT_NS / NS_PER_S / spi_word_bits(true) * m->bus_hz;
    if (t.count > most_words || !machine_has_time_for(m, edge_ns(m, &t, t.count, 0)))
        return false;
    t.start_ns = m->board.now_ns;
    for (size_t index = 0; index < t.count && !stream_rest(m, &t, index); index++)
        exchange_word(m, &t, index);
    return true;
}

bool vp_command(vp_machine *m, const uint8_t *bytes, size_t count)
{
    return run_transfer(m, (transfer){.sent = bytes, .count = count});
}

bool vp_data(vp_machine *m, const uint8_t *bytes, size_t count)
{
    return run_transfer(m, (transfer){.is_data = true, .sent = bytes, .count = count});
}

bool vp_read(vp_machine *m, uint8_t *bytes, size_t count)
{
    return run_transfer(m, (transfer){.is_data = true, .received = bytes, .count = count});
}

bool vp_select(vp_machine *m, uint32_t chips)
{
    if (chips >= BIT(m->module.chips))
        return false;
    m->selected = (uint8_t)chips;
    return true;
}

/* The port's pin that a module pin is wired to, or SPI_PIN_COUNT. */
static spi_pin port_pin(vp_pin pin, size_t chip_index)
{
    if (pin == VP_PIN_CS0 + chip_index)
        return SPI_CS;
    if (pin == VP_PIN_SCK)
        return SPI_SCK;
    if (pin == VP_PIN_SDA)
        return SPI_SDA;
    return pin == VP_PIN_DC ? SPI_DC : SPI_PIN_COUNT;
}

void vp_set_pin(vp_machine *m, vp_pin pin, bool level)
{
    if (pin == VP_PIN_RST && level == m->chips[0]->reset_low)
        machine_tell(m, VP_EVENT_RESET, m->board.now_ns, "reset", "%s", level ? "high" : "low");
    for (size_t i = 0; i < m->module.chips; i++) {
        if (pin == VP_PIN_RST)
            chip_set_reset(m->chips[i], level);
        else if (port_pin(pin, i) != SPI_PIN_COUNT)
            spi_set_pin(&m->chips[i]->port, port_pin(pin, i), level);
    }
    machine_run_to(m, m->board.now_ns);
}

static bool data_pin(const vp_machine *m)
{
    bool host = m->chips[0]->port.level[SPI_SDA];
    for (size_t i = 0; i < m->module.chips; i++)
        if (spi_data_pin(&m->chips[i]->port) != host)
            return !host;
    return host;
}

bool vp_get_pin(const vp_machine *m, vp_pin pin)
{
    bool busy = false;
    if (pin == VP_PIN_RST)
        return !m->chips[0]->reset_low;
    if (pin == VP_PIN_SDA)
        return data_pin(m);
    for (size_t i = 0; i < m->module.chips; i++) {
        if (port_pin(pin, i) != SPI_PIN_COUNT)
            return m->chips[i]->port.level[port_pin(pin, i)];
        busy |= chip_is_busy(m->chips[i]);
    }
    return pin == VP_PIN_BUSY ? busy == m->panel.busy_level : true;
}
