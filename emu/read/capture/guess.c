/* When names do not tell: a map to try, from how the channels move. */
#include <inttypes.h>
#include <stdlib.h>

#include "emu/machine/error.h"
#include "emu/read/capture/channel_stats.h"

#define COUNTED_INSTANTS 5000000
#define LEAST_DATA_LINES 6 /* that move, of a parallel bus; SPI has at most MOSI, MISO and D/C */

/* Gives the role to the free channel with the trait that has the most edges. Returns that one. */
static size_t guess(const channel_stats *c, mapping *m, role wanted, channel_trait *has,
                    size_t clock)
{
    size_t best = c->count;
    for (size_t i = 0; i < c->count; i++) {
        bool known = level_of(m->wiring.used, wanted);
        if (known && m->wiring.wires[wanted].channel == c->channels[i])
            return i;
        if (!known && m->source->channels[c->channels[i]].width == 1 &&
            !map_uses(m, c->channels[i]) && has(c, clock, i) &&
            (best == c->count || c->edges[i] > c->edges[best]))
            best = i;
    }
    if (best < c->count)
        map_connect(m, wanted, c->channels[best], 0);
    return best;
}

static void guess_serial(const channel_stats *c, mapping *m, size_t clock)
{
    guess(c, m, ROLE_MOSI, channel_goes_both_ways, clock);
    guess(c, m, ROLE_CS, channel_is_always_low, clock);
    guess(c, m, ROLE_CS, channel_is_mostly_low, clock);
    guess(c, m, ROLE_DC, channel_goes_both_ways, clock);
    size_t first = guess(c, m, ROLE_RST, channel_is_always_high, clock);
    size_t second = guess(c, m, ROLE_BUSY, channel_is_always_high, clock);
    if (second < c->count && first < c->count && c->last_edge[second] < c->last_edge[first]) {
        map_connect(m, ROLE_RST, c->channels[second], 0); /* reset is over before BUSY is */
        map_connect(m, ROLE_BUSY, c->channels[first], 0);
    }
}

static size_t count_data_lines(const channel_stats *c, const mapping *m, size_t clock)
{
    size_t count = 0;
    for (size_t i = 0; i < c->count; i++)
        count += i != clock && !map_uses(m, c->channels[i]) &&
                 channel_goes_both_ways(c, clock, i) && channel_follows(c, clock, i);
    return count;
}

/* The order of the data lines does not show, and RS moves as they do. */
static void suggest_parallel(const channel_stats *c, mapping *m, size_t clock, text *out)
{
    const char *separator = "";
    map_connect(m, ROLE_WR, c->channels[clock], 0);
    guess(c, m, ROLE_CS, channel_is_always_low, clock);
    text_add(out, "This looks like a parallel bus. Try --map '");
    map_describe(m->source, &m->wiring, out);
    text_add(out, "%s,db=FIRST..LAST', with the lowest bit first. These move with the strobe: ",
             level_of(m->wiring.used, ROLE_DC) ? "" : ",rs=NAME");
    for (size_t i = 0; i < c->count; i++) {
        if (map_uses(m, c->channels[i]) || !channel_goes_both_ways(c, clock, i))
            continue;
        text_add(out, "%s%.40s", separator, map_channel_name(m->source, c->channels[i]));
        separator = ", ";
    }
}

static void suggest_map(const channel_stats *c, mapping *m, text *out)
{
    bool has_strobe = level_of(m->wiring.used, ROLE_WR);
    mapping serial = *m;
    map_set_i2c_aside(&serial, c, out);
    size_t clock = guess(c, &serial, has_strobe ? ROLE_WR : ROLE_CLK, channel_moves, 0);
    if (clock == c->count && serial.other_count > 0) {
        text_add(out, NO_I2C);
    } else if (clock == c->count || level_of(m->wiring.used, ROLE_DB)) {
        text_add(out,
                 "Name them with --map, as in clk=D0,mosi=D1,cs=D2,dc=D3 or wr=D8,rs=D9,db=D0..D7");
    } else if (has_strobe || count_data_lines(c, &serial, clock) >= LEAST_DATA_LINES) {
        m->wiring.used &= ~(WIRE(ROLE_CLK) | WIRE(ROLE_MOSI) | WIRE(ROLE_MISO));
        suggest_parallel(c, m, clock, out);
    } else {
        guess_serial(c, &serial, clock);
        text_add(out, "From how they move, try: --map '");
        map_describe(m->source, &serial.wiring, out);
        text_add(out, "'");
    }
}

static void list_edges(const source *s, const channel_stats *c, text *out)
{
    text_add(out, "Channels and their edges%s:", c->complete ? "" : " at the start");
    for (size_t i = 0; i < c->count; i++) {
        const channel *ch = &s->channels[c->channels[i]];
        text_add(out, "%s %.40s (", i > 0 ? "," : "", map_channel_name(s, c->channels[i]));
        if (ch->width > 1)
            text_add(out, "%" PRIu32 " bits)", ch->width);
        else
            text_add(out, "%" PRIu64 ")", c->edges[i]);
    }
    if (c->count == LISTED_CHANNELS && s->channel_count > c->count)
        text_add(out, ", and more");
}

void channel_stats_explain(source *s, const wiring *known, vp_error *error)
{
    channel_stats *c =
        error != NULL ? channel_stats_count(s, known, COUNTED_INSTANTS, error) : NULL;
    if (c == NULL)
        return; /* damage is the better explanation */
    char line[sizeof error->message / 2];
    text out = text_over(line, sizeof line);
    error_prefix(error, s->name);
    list_edges(s, c, &out);
    error_advise(error, line);
    if (!s->decoded) {
        out = text_over(line, sizeof line);
        suggest_map(c, &(mapping){.source = s, .wiring = *known}, &out);
        error_advise(error, line);
    }
    free(c);
}
