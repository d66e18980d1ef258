/*
 * Whole transfers on 3-wire and 4-wire SPI. A reply is fetched at its first data bit, and a written
 * word acts at its last.
 */
#include "emu/machine/bus/transfer.h"

typedef struct {
    bool done[2]; /* by whether the word was a read */
} rate_checks;

static bool is_selected(const vp_machine *m, size_t index)
{
    return (m->selected & BIT(index)) != 0;
}

static const bus_target *target_of(const vp_machine *m)
{
    return m->module.controller->host->target;
}

static void check_rate(vp_machine *m, rate_checks *checked, bool reading)
{
    if (!checked->done[reading])
        spi_check_rate(&m->chips[0]->port, m->bus_hz, reading);
    checked->done[reading] = true;
}

static void stream_to(chip *c, const transfer *t, size_t index)
{
    if (!t->wide) {
        chip_write_stream(c, (const uint8_t *)t->sent + index, t->count - index);
        return;
    }
    for (size_t count = 0; index < t->count; index += count) {
        uint8_t bytes[TRANSFER_CHUNK];
        count = MIN(t->count - index, TRANSFER_CHUNK);
        for (size_t i = 0; i < count; i++)
            bytes[i] = (uint8_t)sent_word(t, index + i);
        chip_write_stream(c, bytes, count);
    }
}

/* Data that only fills RAM need not be timed byte by byte, if no event falls within it. */
static bool stream_rest(vp_machine *m, const transfer *t, size_t index, rate_checks *checked)
{
    if (!t->is_data || t->sent == NULL || m->watched || machine_is_tft(m))
        return false;
    for (size_t i = 0; i < m->module.chips; i++)
        if (is_selected(m, i) && !chip_is_streaming(m->chips[i]))
            return false;
    uint64_t end_ns = edge_ns(m, t, t->count, 0);
    if (machine_next_event_ns(m) <= end_ns)
        return false;
    check_rate(m, checked, false);
    machine_run_to(m, end_ns);
    for (size_t i = 0; i < m->module.chips; i++)
        if (is_selected(m, i))
            stream_to(m->chips[i], t, index);
    return true;
}

/* Returns a bit for each chip that replies. Where two do, a low output wins. */
static unsigned fetch_replies(vp_machine *m, uint8_t *byte)
{
    unsigned replying = 0;
    for (size_t i = 0; i < m->module.chips; i++) {
        if (is_selected(m, i) && target_of(m)->is_replying(m->chips[i])) {
            *byte &= (uint8_t)target_of(m)->read(m->chips[i], true);
            replying |= BIT(i);
        }
    }
    return replying;
}

static void report_silence(vp_machine *m, const chip *c)
{
    if (c->current.status != STATUS_TAKEN)
        return; /* the command has a diagnostic of its own */
    finding found = board_finding(&m->board, RULE_PARAMETER_COUNT, WARNING,
                                  "read only after a command that replies");
    found.subject = c->current.cause.code;
    diag_report(&m->board.log, &found,
                "the host reads after %s, which gives no reply; the chip takes the idle line for "
                "FFh data",
                chip_command_text(c, c->current.cause.code).text);
}

static void exchange_word(vp_machine *m, const transfer *t, size_t index, rate_checks *checked)
{
    uint32_t word_bits = spi_word_bits(&m->board) - t->is_bare;
    uint8_t reply = UNDRIVEN_BYTE;
    unsigned replying = 0;
    if (t->is_data) {
        machine_run_to(m, edge_ns(m, t, index, word_bits - BYTE_BITS + 1));
        replying = fetch_replies(m, &reply);
    }
    check_rate(m, checked, replying != 0);
    machine_run_to(m, edge_ns(m, t, index, word_bits));
    for (size_t i = 0; i < m->module.chips; i++) {
        if (!is_selected(m, i) || (replying & BIT(i)))
            continue;
        if (t->sent == NULL && index == 0)
            report_silence(m, m->chips[i]);
        target_of(m)->write(m->chips[i], t->is_data, t->sent != NULL ? sent_word(t, index) : reply);
    }
    machine_run_to(m, m->board.now_ns); /* tasks that take no time */
    transfer_notify_word(m, t, index,
                         replying != 0 || t->sent == NULL ? reply : sent_word(t, index));
    if (t->received != NULL)
        receive_word(t, index, reply);
}

void transfer_run_serial(vp_machine *m, const transfer *t)
{
    rate_checks checked = {{false}};
    for (size_t index = 0; index < t->count && !stream_rest(m, t, index, &checked); index++)
        exchange_word(m, t, index, &checked);
}
