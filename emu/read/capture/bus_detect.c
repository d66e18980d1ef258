/* What the start of a capture says of its bus and of how finely it was sampled. */
#include "emu/machine/error.h"
#include "emu/machine/quantity.h"
#include "emu/read/capture/capture.h"

#define SURVEYED_INSTANTS 50000
#define LEAST_SAMPLES_A_BIT 4
#define DECODED_BUS_HZ 1000000 /* assumed, where there is no clock to measure */
#define START_BYTE_MASK 0xf8

typedef struct {
    uint64_t instants, levels, moved, last_ns, least_gap_ns;

    /* The clock or the write strobe, while the chip is selected. */
    uint64_t rose_ns, least_period_ns, period_sum_ns, periods;
    uint64_t data_changes, changes_at_rise;
    bool idles_high;

    /* Chip-select periods. */
    uint32_t bits, first_byte;
    uint64_t of_eights, of_nines, ragged, with_start_byte, selections;

    /* Decoded words. A table's MISO is on the DB wires. */
    bool ninth_bit, miso_low, miso_high;
    uint64_t words, plain_misos;
} bus_sample;

static void note_rise(bus_sample *s, uint64_t ns)
{
    uint64_t period_ns = ns - s->rose_ns;
    if (s->rose_ns != TIME_NEVER && period_ns < s->least_period_ns / 2)
        s->period_sum_ns = s->periods = 0;
    if (s->rose_ns != TIME_NEVER && period_ns / 2 < s->least_period_ns) {
        s->least_period_ns = MIN(s->least_period_ns, period_ns);
        s->period_sum_ns += period_ns;
        s->periods++;
    }
    s->rose_ns = ns;
}

static void note_selection(bus_sample *s)
{
    bool eights = s->bits % BYTE_BITS == 0;
    bool nines = s->bits % (BYTE_BITS + 1) == 0;
    s->of_eights += eights && !nines;
    s->of_nines += nines && !eights;
    s->ragged += !eights && !nines;
    s->selections += s->bits >= BYTE_BITS;
    s->with_start_byte += s->bits > BYTE_BITS &&
                          (s->first_byte & START_BYTE_MASK) == spi_start_byte(false, false, false);
    s->bits = s->first_byte = 0;
}

static void note_word(bus_sample *s, uint64_t levels)
{
    uint32_t miso = group_of(levels, ROLE_DB);
    s->ninth_bit |= group_of(levels, ROLE_BYTE) > UINT8_MAX;
    s->miso_low |= miso == 0;
    s->miso_high |= miso == UINT8_MAX;
    s->plain_misos += (miso & (miso + 1)) == 0 || ((miso - 1) | miso) == UINT8_MAX;
    s->words++;
    s->first_byte = s->bits == 0 ? group_of(levels, ROLE_BYTE) : s->first_byte;
    s->bits += BYTE_BITS;
}

/* An output takes a few nanoseconds to follow its clock, which a fast analyser shows. */
static bool follows_rise(const bus_sample *s, const instant *now, role clock)
{
    return level_of(now->levels, clock) && !level_of(now->levels, ROLE_CS) &&
           s->rose_ns != TIME_NEVER && now->ns - s->rose_ns <= s->least_period_ns / 4;
}

static void note_instant(bus_sample *s, const instant *now, role clock)
{
    uint64_t changed = s->instants++ > 0 ? now->levels ^ s->levels : 0;
    bool rises = level_of(changed & now->levels, clock) && !level_of(now->levels, ROLE_CS);
    if (now->ns > s->last_ns)
        s->least_gap_ns = MIN(s->least_gap_ns, now->ns - s->last_ns);
    s->data_changes += level_of(changed, ROLE_MOSI);
    if (rises)
        note_rise(s, now->ns);
    s->changes_at_rise += level_of(changed, ROLE_MOSI) && follows_rise(s, now, clock);
    if (level_of(changed & ~now->levels, ROLE_CS))
        s->idles_high = level_of(s->levels, clock);
    if (rises && s->bits++ < BYTE_BITS)
        s->first_byte = s->first_byte << 1 | level_of(now->levels, ROLE_MOSI);
    if (level_of(changed & now->levels, ROLE_CS))
        note_selection(s);
    if (now->kind == INSTANT_WORD)
        note_word(s, now->levels);
    s->moved |= changed;
    s->levels = now->levels;
    s->last_ns = now->ns;
}

static bool sample_bus(capture *c, bus_sample *s, vp_error *error)
{
    source *from = c->source;
    mapping m = {.source = from, .wiring = c->wiring};
    for (uint32_t bit = 0; from->decoded && bit < BYTE_BITS; bit++)
        map_connect(&m, ROLE_DB + bit, 1, bit);
    *s = (bus_sample){
        .least_gap_ns = TIME_NEVER, .rose_ns = TIME_NEVER, .least_period_ns = TIME_NEVER};
    if (!source_rewind(from, &m.wiring, error))
        return false;
    do {
        if (!source_read(from, error))
            return false;
        for (size_t i = 0; i < from->count; i++)
            note_instant(s, &from->batch[i], c->bus == BUS_SPI4 ? ROLE_CLK : ROLE_WR);
    } while (from->count > 0 && s->instants < SURVEYED_INSTANTS);
    return true;
}

static bool choose_parallel(capture *c, vp_error *error)
{
    unsigned lines = group_width(&c->wiring, ROLE_DB);
    while (c->bus < BUS_KINDS - 1 && bus_table[c->bus].word_bits != lines)
        c->bus++;
    c->bus = c->asked_bus.has_kind ? c->asked_bus.kind : c->bus;
    if (bus_table[c->bus].word_bits == lines)
        return true;
    vp_error_set(error, "db has %s, where %s", count_text(lines, "line").text,
                 c->asked_bus.has_kind ? "that bus has more or fewer"
                                       : "an 8080 bus has 8, 9, 16 or 18");
    channel_stats_explain(c->source, &c->wiring, error);
    return false;
}

static void choose_serial(capture *c, const chip_class *cls, const bus_sample *s)
{
    bool framed =
        cls != NULL ? chip_takes_bus(cls, BUS_SPI_START) : 2 * s->with_start_byte > s->selections;
    bool has_dc = level_of(c->wiring.used, ROLE_DC);
    /* A 3-wire board may still have a D/C pin. One select of nines may be a cut one of eights. */
    bool dc_is_spare = !level_of(s->moved, ROLE_DC) && s->of_nines > 1;
    if (c->asked_bus.has_kind)
        c->bus = c->asked_bus.kind;
    else if (framed && (cls != NULL || !has_dc))
        c->bus = BUS_SPI_START;
    else if ((!has_dc || dc_is_spare) && (s->ninth_bit || s->of_nines > s->of_eights))
        c->bus = BUS_SPI3;
    /* D/C that was given to the decoder as MISO changes at most once in a word. */
    if (c->source->decoded && c->bus == BUS_SPI4 && !has_dc && s->miso_low && s->miso_high &&
        s->plain_misos == s->words) {
        c->wiring.used |= WIRE(ROLE_DC);
        c->wiring.wires[ROLE_DC].channel = 1;
    }
}

/* Without a stated rate, no two samples are closer than the closest two instants. */
static uint64_t slack_ns(const source *from, const bus_sample *s)
{
    if (from->exact)
        return 0;
    if (from->sample_hz > 0)
        return NS_PER_S / from->sample_hz + 1;
    return s->least_gap_ns == TIME_NEVER ? 0 : s->least_gap_ns + 1;
}

/* The closest instants of a clean capture may be half a clock apart, so without a stated rate it
 * takes broken words too, beyond the one that the start may have cut. */
static bool is_undersampled(const capture *c, const bus_sample *s)
{
    uint64_t sample_hz = c->source->sample_hz;
    bool has_broken_words = s->ragged > 1 && bus_table[c->bus].word_clocks > 1;
    if (sample_hz == 0 && !c->source->exact && has_broken_words)
        sample_hz = NS_PER_S / s->least_gap_ns;
    return s->periods > 0 && sample_hz > 0 &&
           sample_hz / LEAST_SAMPLES_A_BIT < c->bus_hz - c->bus_hz / BYTE_BITS;
}

static void remark_on(capture *c, const bus_sample *s)
{
    char map[REMARK_BYTES];
    text out = text_over(map, sizeof map);
    uint32_t sample_hz = c->source->sample_hz;
    map_describe(c->source, &c->wiring, &out);
    capture_remark(c, "%s capture%s%s, bus %s, channels %s", c->source->format->name,
                   sample_hz > 0 ? " at " : "", sample_hz > 0 ? rate_text(sample_hz).text : "",
                   bus_table[c->bus].name, map);
    if (c->source->may_be_cut)
        capture_remark(c, "the last row has no line end, so its last value may be cut short");
    if (is_undersampled(c, s))
        capture_remark(c,
                       "there %s under %d samples to a clock, so edges may be lost and words "
                       "damaged; sample faster, or slow the bus",
                       sample_hz > 0 ? "are" : "seem to be", LEAST_SAMPLES_A_BIT);
    else if (s->changes_at_rise > BYTE_BITS && 4 * s->changes_at_rise > 3 * s->data_changes)
        capture_remark(c,
                       "data changes as the clock rises, as in SPI mode 1 or 2 (the clock idles "
                       "%s); these chips "
                       "sample on that edge, and need mode 0 or 3",
                       s->idles_high ? "high: mode 2" : "low: mode 1");
}

bool capture_detect_bus(capture *c, const chip_class *cls, vp_error *error)
{
    bus_sample s;
    if (!sample_bus(c, &s, error))
        return false;
    if (c->bus == BUS_SPI4)
        choose_serial(c, cls, &s);
    else if (!choose_parallel(c, error))
        return false;
    if (s.ninth_bit && c->bus != BUS_SPI3)
        return fail(error, "%s: the words have 9 bits, so the bus is spi3", c->source->name);
    if (c->bus == BUS_SPI_START && !level_of(c->wiring.used, ROLE_CS))
        return fail(error, "%s: start-byte SPI cannot be read without its chip select",
                    c->source->name);
    c->slack_ns = slack_ns(c->source, &s);
    c->bus_hz = DECODED_BUS_HZ;
    if (s.period_sum_ns > 0)
        c->bus_hz =
            (uint32_t)clamp((int64_t)(s.periods * NS_PER_S / s.period_sum_ns), 1, FASTEST_BUS_HZ);
    remark_on(c, &s);
    return true;
}
