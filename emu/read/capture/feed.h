/* Puts a capture's instants on the pins of bus ports, in the order that a chip would feel them. */
#ifndef EMU_READ_CAPTURE_FEED_H
#define EMU_READ_CAPTURE_FEED_H

#include "emu/read/capture/roles.h"

typedef struct feed {
    /* The caller fills these in. Ports that are not wanted are NULL. */
    board *board;
    const wiring *wiring;
    spi_port *serial[MAX_CHIPS];
    i80_port *parallel;
    rgb_port *video;
    /* Hears of each word that a chip was to reply with, and of what the capture has for it. */
    void (*on_reply)(void *context, size_t chip_index, uint32_t modelled, uint32_t captured);
    void *context;

    uint64_t levels;
    bool aligned;   /* it is known where words start */
    uint32_t heard; /* the last bits on the chip's data line */
    bool is_plain;  /* there is one serial port, and it has the levels of `levels` */
    bool had_word;  /* one that was decoded already, so that the pins' times mean nothing */
} feed;

/* For observers: an instant that is about to be fed. */
typedef struct {
    const feed *feed;
    const instant *now;
    bool is_first; /* so it goes to feed_start */
} feed_step;

/* To the ports of its present bus. The caller adds `on_reply`. */
feed feed_into(vp_machine *m, const wiring *w, bool with_video);
/* The first levels are not edges. */
void feed_start(feed *f, uint64_t levels);
void feed_any_instant(feed *f, const instant *now);

/* Most instants are edges inside a word to one serial chip, and take a short cut. */
static inline void feed_instant(feed *f, const instant *now)
{
    uint64_t levels = now->levels;
    uint64_t others = (levels ^ f->levels) & ~(WIRE(ROLE_MOSI) | WIRE(ROLE_MISO));
    if (others == WIRE(ROLE_CLK) && f->is_plain && now->kind == INSTANT_LEVELS &&
        spi_try_shift(f->serial[0], level_of(levels, ROLE_MOSI), level_of(levels, ROLE_CLK)))
        f->levels = levels;
    else
        feed_any_instant(f, now);
}

/* A feed into ports with no chip behind them, which only gathers words. */
typedef struct {
    feed feed;
    board board;
    spi_port serial;
    i80_port parallel;
    vp_word_listener *listener;
    void *context;
    bool stopped;   /* the listener may set it */
    bool was_reset; /* RST has been low */
    uint64_t words;
} word_decoder;

/* decoder.c: the words for chip 0, from the start until the end or `stopped`. */
bool feed_decode_words(word_decoder *d, source *s, const wiring *w, bus_kind bus, vp_error *error);

#endif
