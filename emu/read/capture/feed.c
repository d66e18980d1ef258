#include "emu/read/capture/feed.h"

#define GROUP(first) ((WIRE(DB_WIRES) - 1) << (first))
#define SERIAL_LINES                                                                               \
    (WIRE(ROLE_MOSI) | WIRE(ROLE_DC) | WIRE(ROLE_CS) | WIRE(ROLE_CS1) | WIRE(ROLE_RST))

/* Fewer lines than the chip has are wired as its datasheet says for that width. */
static uint32_t dot_lines(const feed *f, uint64_t levels)
{
    unsigned bits = group_width(f->wiring, ROLE_DOT);
    return machine_video_wire(bits, group_of(levels, ROLE_DOT));
}

feed feed_into(vp_machine *m, const wiring *w, bool with_video)
{
    feed f = {.board = &m->board, .wiring = w};
    if (bus_is_parallel(&m->board))
        f.parallel = &m->chips[0]->i80;
    for (size_t i = 0; f.parallel == NULL && i < m->module.chips; i++)
        f.serial[i] = &m->chips[i]->port;
    if (machine_has_rgb(m) && with_video)
        f.video = &m->chips[0]->rgb;
    return f;
}

void feed_start(feed *f, uint64_t levels)
{
    f->levels = levels;
    f->aligned = level_of(levels, ROLE_CS);
    f->is_plain = f->serial[0] != NULL && f->serial[1] == NULL && f->video == NULL;
    for (unsigned i = 0; i < MAX_CHIPS && f->serial[i] != NULL; i++) {
        bool *level = f->serial[i]->level;
        level[SPI_CS] = level_of(levels, ROLE_CS + i);
        level[SPI_SCK] = level_of(levels, ROLE_CLK);
        level[SPI_SDA] = level_of(levels, ROLE_MOSI);
        level[SPI_DC] = level_of(levels, ROLE_DC);
        if (!level[SPI_CS]) /* the gap before this selection was not seen */
            f->serial[i]->deselected_for_ns = TIME_NEVER;
    }
    if (f->parallel != NULL) { /* a strobe that is low already is not counted */
        f->parallel->level[I80_CS] = level_of(levels, ROLE_CS);
        f->parallel->level[I80_RS] = level_of(levels, ROLE_DC);
        f->parallel->data = group_of(levels, ROLE_DB);
    }
    for (unsigned pin = 0; f->video != NULL && pin < RGB_PIN_COUNT; pin++)
        f->video->level[pin] = level_of(levels, ROLE_VSYNC + pin);
    if (f->video != NULL)
        f->video->data = dot_lines(f, levels);
}

/* Until a chip select has shown where words start, a change of D/C or of reset does. */
static void set_serial_lines(feed *f, uint64_t changed, uint64_t levels)
{
    bool realigns = !f->aligned && (changed & (WIRE(ROLE_DC) | WIRE(ROLE_RST))) != 0;
    f->aligned |= (changed & (WIRE(ROLE_CS) | WIRE(ROLE_DC))) != 0;
    for (unsigned i = 0; i < MAX_CHIPS && f->serial[i] != NULL; i++) {
        spi_port *port = f->serial[i];
        if (realigns && !level_of(changed, ROLE_CS + i))
            port->bit_count = 0;
        if (level_of(changed, ROLE_CS + i))
            spi_set_pin(port, SPI_CS, level_of(levels, ROLE_CS + i));
        if (level_of(changed, ROLE_DC))
            spi_set_pin(port, SPI_DC, level_of(levels, ROLE_DC));
        if (level_of(changed, ROLE_MOSI))
            spi_set_pin(port, SPI_SDA, level_of(levels, ROLE_MOSI));
    }
}

static inline void set_clock(feed *f, bool level, bool heard)
{
    f->heard = level ? f->heard << 1 | heard : f->heard;
    for (size_t i = 0; i < MAX_CHIPS && f->serial[i] != NULL; i++) {
        spi_port *port = f->serial[i];
        spi_set_pin(port, SPI_SCK, level);
        if (port->replying && level && port->bit_count == 0 && !port->level[SPI_CS])
            f->on_reply(f->context, i, port->reply, (uint8_t)f->heard);
    }
}

/* Where data and the clock change in one sample, the data is taken to have come first. */
static void feed_serial(feed *f, uint64_t changed, uint64_t levels)
{
    role reply_line = level_of(f->wiring->used, ROLE_MISO) ? ROLE_MISO : ROLE_MOSI;
    if (changed & SERIAL_LINES)
        set_serial_lines(f, changed, levels);
    if (level_of(changed, ROLE_CLK))
        set_clock(f, level_of(levels, ROLE_CLK), level_of(levels, reply_line));
}

/* A word that was decoded already is shifted in, in no time. */
static void feed_word(feed *f, uint32_t word)
{
    f->board->log.suppressed |= RULE_BIT(RULE_BUS_TIMING);
    f->had_word = true;
    f->is_plain = false;
    for (uint32_t bit = spi_word_bits(f->board); bit-- > 0;) {
        set_clock(f, false, false);
        for (size_t i = 0; i < MAX_CHIPS && f->serial[i] != NULL; i++)
            spi_set_pin(f->serial[i], SPI_SDA, (word >> bit & 1) != 0);
        set_clock(f, true, (word >> bit & 1) != 0);
    }
}

/* Hold times are shorter than a sample, so a strobe that ends does so before the rest change. */
static void feed_parallel(feed *f, uint64_t changed, uint64_t levels)
{
    static const role strobes[] = {[I80_CS] = ROLE_CS, [I80_WR] = ROLE_WR, [I80_RD] = ROLE_RD};
    i80_port *port = f->parallel;
    bool reading = port->was_read && !port->level[I80_CS] && !port->level[I80_RD];
    if (reading && (levels & (WIRE(ROLE_RD) | WIRE(ROLE_CS))) != 0)
        f->on_reply(f->context, 0, i80_data(port), group_of(f->levels, ROLE_DB));
    for (i80_pin pin = I80_CS; pin < I80_PIN_COUNT; pin++)
        if (pin != I80_RS && level_of(changed & levels, strobes[pin]))
            i80_set_pin(port, pin, true);
    i80_set_pin(port, I80_RS, level_of(levels, ROLE_DC));
    i80_set_data(port, group_of(levels, ROLE_DB));
    for (i80_pin pin = I80_CS; pin < I80_PIN_COUNT; pin++)
        if (pin != I80_RS && level_of(changed & ~levels, strobes[pin]))
            i80_set_pin(port, pin, false);
}

static void feed_video(feed *f, uint64_t changed, uint64_t levels)
{
    rgb_set_pin(f->video, RGB_DOTCLK, level_of(levels, ROLE_DOTCLK));
    for (rgb_pin pin = RGB_VSYNC; pin < RGB_DOTCLK; pin++)
        rgb_set_pin(f->video, pin, level_of(levels, ROLE_VSYNC + pin));
    if (changed & GROUP(ROLE_DOT))
        rgb_set_data(f->video, dot_lines(f, levels));
}

void feed_any_instant(feed *f, const instant *now)
{
    uint64_t changed = now->levels ^ f->levels;
    if (f->parallel != NULL)
        feed_parallel(f, changed, now->levels);
    else
        feed_serial(f, changed, now->levels);
    if (now->kind == INSTANT_WORD && f->parallel == NULL)
        feed_word(f, group_of(now->levels, ROLE_BYTE));
    if (f->video != NULL)
        feed_video(f, changed, now->levels);
    f->levels = now->levels;
}
