/* Opening a capture, and finding which channel is which pin. */
#include "emu/read/capture/capture.h"

#include <stdlib.h>
#include <string.h>

#include "core/colour.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"

capture *capture_open(line_reader *r, vp_error *error)
{
    capture *c = calloc(1, sizeof *c);
    if (c == NULL) {
        vp_error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    c->source = source_open(r, error);
    if (c->source == NULL) {
        free(c);
        return NULL;
    }
    setting_parse_bus(c->source->bus, &c->asked_bus, NULL);
    return c;
}

void capture_close(capture *c)
{
    if (c == NULL)
        return;
    source_close(c->source);
    free(c->map_words);
    observer_destroy(c->transcript);
    free(c);
}

bool capture_set(capture *c, const char *name, const char *value, vp_error *error)
{
    if (name_equals(name, "bus"))
        return setting_parse_bus(value, &c->asked_bus, error);
    if (name_equals(name, "sample-rate"))
        return source_parse_rate(c->source, value, error);
    free(c->map_words);
    c->map_words = strdup(value);
    return c->map_words != NULL || fail(error, OUT_OF_MEMORY);
}

void capture_remark(capture *c, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    remarks_vadd(&c->remarks, format, arguments);
    va_end(arguments);
    if (c->machine != NULL)
        c->log->remarks = c->remarks;
}

/* A simulation can hold both kinds of bus. Unless the user or the chip decides, SPI is taken. */
static bool is_parallel(const capture *c, const mapping *m, const chip_class *cls)
{
    if (c->asked_bus.has_kind)
        return bus_table[c->asked_bus.kind].word_clocks == 1;
    if (m->wiring.used & (WIRE(ROLE_WR) | WIRE(ROLE_CLK) | WIRE(ROLE_BYTE)))
        return level_of(m->wiring.used, ROLE_WR);
    if (map_has_parallel_analyser(c->source))
        return cls == NULL || cls->i80 != NULL;
    if (cls != NULL)
        return cls->i80 != NULL && map_has_name_for(m, ROLE_WR);
    return map_has_name_for(m, ROLE_WR) && !map_names_spi(m);
}

static bool check_needed(const mapping *m, vp_error *error)
{
    static const role serial[] = {ROLE_CLK, ROLE_MOSI};
    static const role parallel[] = {ROLE_WR, ROLE_DB};
    const role *needed = m->parallel ? parallel : serial;
    if (!m->parallel && level_of(m->wiring.used, ROLE_BYTE))
        return true;
    for (size_t i = 0; i < COUNT_OF(serial); i++)
        if (!level_of(m->wiring.used, needed[i]))
            return fail(error, "cannot tell which channel is %s", map_role_name(needed[i]));
    unsigned dots = group_width(&m->wiring, ROLE_DOT);
    return !level_of(m->wiring.used, ROLE_DOTCLK) || dots == RGB_DATA_BITS ||
           dots == VIDEO_565_BITS || dots == RGB_DATA_BITS / RGB_BYTES ||
           fail(error, "the RGB interface has 6, 16 or 18 lines for dot, and %u were found", dots);
}

/* A line that was not captured rests where it lets traffic through. */
static uint64_t idle_levels(uint64_t used)
{
    uint64_t high = WIRE(ROLE_CS1) | WIRE(ROLE_RST) | WIRE(ROLE_WR) | WIRE(ROLE_RD) |
                    WIRE(ROLE_VDD) | WIRE(ROLE_DC) | WIRE(ROLE_VSYNC) | WIRE(ROLE_HSYNC);
    return high | (used & (WIRE(ROLE_CS) | WIRE(ROLE_ENABLE)));
}

static bool find_wiring(capture *c, const chip_class *cls, vp_error *error)
{
    mapping m = {.source = c->source, .wiring.strobe = NO_CHANNEL};
    bool good = c->map_words == NULL || map_apply(&m, c->map_words, error);
    m.parallel = is_parallel(c, &m, cls);
    if (!good)
        error_prefix(error, "--map");
    if (!good || !map_choose(&m, c->source, &c->remarks, error) || !check_needed(&m, error)) {
        if (!m.is_i2c)
            channel_stats_explain(c->source, &m.wiring, error);
        return false;
    }
    c->wiring = m.wiring;
    c->wiring.idle = idle_levels(m.wiring.used);
    c->bus = m.parallel ? BUS_I80_8 : BUS_SPI4;
    return true;
}

bool capture_prepare(capture *c, const chip_class *cls, vp_error *error)
{
    c->remarks.count = 0;
    if (c->source->remark[0] != '\0')
        capture_remark(c, "%s", c->source->remark);
    return find_wiring(c, cls, error) && capture_detect_bus(c, cls, error);
}

bool capture_refuse_silence(capture *c, vp_error *error)
{
    char map[REMARK_BYTES];
    text out = text_over(map, sizeof map);
    map_describe(c->source, &c->wiring, &out);
    vp_error_set(
        error, "no word is on the bus with %s%s", map,
        level_of(c->wiring.used, ROLE_CS) ? "; if that select is another chip's, add cs=none" : "");
    channel_stats_explain(c->source, bus_table[c->bus].word_clocks == 1 ? &c->wiring : &(wiring){0},
                          error);
    return false;
}

bool capture_words(capture *c, vp_word_listener *listener, void *context, vp_error *error)
{
    bool lacks_unit = c->source->has_ticks && c->source->sample_hz == 0;
    c->source->sample_hz = lacks_unit ? (uint32_t)NS_PER_S : c->source->sample_hz;
    if (!capture_prepare(c, NULL, error))
        return false;
    if (lacks_unit)
        capture_remark(
            c, "there is no $timescale, so 1 ns is assumed; to replay it, pass --sample-rate");
    if (c->bus != BUS_SPI3 && c->bus != BUS_SPI_START && !level_of(c->wiring.used, ROLE_DC))
        capture_remark(c, "there is no D/C channel, so every word is taken as data");
    if (level_of(c->wiring.used, ROLE_CS1))
        capture_remark(c, "these are the first chip's words; for the second's, add --map 'cs=%s'",
                       map_channel_name(c->source, c->wiring.wires[ROLE_CS1].channel));
    word_decoder *d = calloc(1, sizeof *d);
    if (d == NULL)
        return fail(error, OUT_OF_MEMORY);
    d->listener = listener;
    d->context = context;
    bool good = feed_decode_words(d, c->source, &c->wiring, c->bus, error) &&
                (d->words > 0 || capture_refuse_silence(c, error));
    free(d);
    return good;
}
