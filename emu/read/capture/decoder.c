/* A capture's words, with no chip to give them a meaning. */
#include "emu/read/capture/feed.h"

static void tell(word_decoder *d, vp_word_kind kind, uint32_t value)
{
    vp_word word = {kind, value, bus_table[d->board.bus].word_bits};
    d->words++;
    d->listener(d->context, &word);
}

static void hear_write(void *d, bool is_data, uint32_t word)
{
    tell(d, is_data ? VP_WORD_DATA : VP_WORD_COMMAND, word);
}

static void hear_reply(void *d, size_t chip_index, uint32_t modelled, uint32_t captured)
{
    (void)chip_index, (void)modelled;
    tell(d, VP_WORD_READ, captured);
}

static uint32_t peek_nothing(const void *d, bool is_data)
{
    (void)d, (void)is_data;
    return 0;
}

static uint32_t read_nothing(void *d, bool is_data)
{
    return peek_nothing(d, is_data);
}

static bool never_replies(const void *d)
{
    (void)d;
    return false;
}

static void ignore(void *d)
{
    (void)d;
}

static void wire_up(word_decoder *d, const wiring *w, bus_kind bus)
{
    static const spi_timing any_serial;
    static const i80_limits any_parallel[BUS_USES];
    static const bus_target target = {peek_nothing, read_nothing, hear_write, never_replies,
                                      ignore};
    d->board.bus = (uint8_t)bus;
    d->board.any_id = true;
    d->board.log.muted = true;
    d->serial = (spi_port){&d->board, &any_serial, &target, d};
    d->parallel = (i80_port){&d->board, any_parallel, &target, d};
    spi_start(&d->serial);
    i80_start(&d->parallel);
    d->feed = (feed){.board = &d->board, .wiring = w, .on_reply = hear_reply, .context = d};
    if (bus_is_parallel(&d->board))
        d->feed.parallel = &d->parallel;
    else
        d->feed.serial[0] = &d->serial;
}

bool feed_decode_words(word_decoder *d, source *s, const wiring *w, bus_kind bus, vp_error *error)
{
    wire_up(d, w, bus);
    if (!source_rewind(s, w, error))
        return false;
    for (bool started = false; !d->stopped; started = true) {
        if (!source_read(s, error))
            return false;
        if (!started && s->count > 0)
            feed_start(&d->feed, s->batch[0].levels);
        d->stopped = s->count == 0;
        for (const instant *now = s->batch; now < s->batch + s->count && !d->stopped; now++) {
            d->board.now_ns = now->ns;
            d->was_reset |= !level_of(now->levels, ROLE_RST);
            feed_instant(&d->feed, now);
        }
    }
    return true;
}
