/* When names do not tell: count each channel's edges, and guess its role from how it moves. */
#include <inttypes.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/read/capture/roles.h"

#define LISTED_CHANNELS 24
#define COUNTED_INSTANTS 5000000

typedef struct {
    size_t count;
    uint32_t channels[LISTED_CHANNELS];
    uint64_t edges[LISTED_CHANNELS];
    /* By clock, then by channel. */
    uint64_t rises[LISTED_CHANNELS];
    uint64_t rises_while_low[LISTED_CHANNELS][LISTED_CHANNELS];
    uint64_t last_edge[LISTED_CHANNELS]; /* the number of its instant */
    bool complete;
} channel_stats;

static void count_instant(channel_stats *c, uint64_t before, uint64_t after, uint64_t number)
{
    for (uint64_t left = before ^ after; left != 0; left &= left - 1) {
        unsigned wire = lowest_bit(left);
        c->edges[wire]++;
        c->last_edge[wire] = number;
        c->rises[wire] += level_of(after, wire);
        for (size_t other = 0; level_of(after, wire) && other < c->count; other++)
            c->rises_while_low[wire][other] += !level_of(after, (unsigned)other);
    }
}

static bool count_edges(source *s, channel_stats *c, vp_error *error)
{
    mapping m = {.source = s, .wiring = {.strobe = NO_CHANNEL, .lenient = true}};
    for (uint32_t i = 0; i < s->channel_count && c->count < LISTED_CHANNELS; i++) {
        if (s->channels[i].width == 0 || map_uses(&m, i))
            continue;
        map_connect(&m, (unsigned)c->count, i, 0);
        c->channels[c->count++] = i;
    }
    uint64_t seen = 0;
    uint64_t levels = 0;
    if (!source_rewind(s, &m.wiring, error))
        return false;
    while (seen < COUNTED_INSTANTS && !c->complete) {
        if (!source_read(s, error))
            return false;
        c->complete = s->count == 0;
        for (size_t i = 0; i < s->count; levels = s->batch[i++].levels, seen++)
            count_instant(c, seen > 0 ? levels : s->batch[i].levels, s->batch[i].levels, seen);
    }
    return true;
}

typedef bool trait(const channel_stats *c, size_t clock, size_t index);

static bool moves(const channel_stats *c, size_t clock, size_t index)
{
    (void)clock;
    return c->edges[index] > 0;
}

static bool mostly_low(const channel_stats *c, size_t clock, size_t index)
{
    return c->edges[index] > 0 && c->rises_while_low[clock][index] * 3 > c->rises[clock];
}

/* At the clock's edges, a select is nearly always low, and reset always high. */
static bool always_low(const channel_stats *c, size_t clock, size_t index)
{
    return c->edges[index] > 0 && c->rises_while_low[clock][index] * 1000 >= c->rises[clock] * 998;
}

static bool always_high(const channel_stats *c, size_t clock, size_t index)
{
    return c->edges[index] > 0 && c->rises_while_low[clock][index] < BYTE_BITS;
}

static bool both_ways(const channel_stats *c, size_t clock, size_t index)
{
    return moves(c, clock, index) && !always_low(c, clock, index) && !always_high(c, clock, index);
}

/* Gives the role to the free channel with the trait that has the most edges. Returns that one. */
static size_t guess(const channel_stats *c, mapping *m, role wanted, trait *has, size_t clock)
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

static void suggest_map(const channel_stats *c, mapping *m, text *out)
{
    bool parallel = level_of(m->wiring.used, ROLE_WR);
    size_t clock = parallel ? c->count : guess(c, m, ROLE_CLK, moves, 0);
    if (clock == c->count) {
        text_add(out,
                 "Name them with --map, as in clk=D0,mosi=D1,cs=D2,dc=D3 or wr=D8,rs=D9,db=D0..D7");
        return;
    }
    guess(c, m, ROLE_MOSI, both_ways, clock);
    guess(c, m, ROLE_CS, always_low, clock);
    guess(c, m, ROLE_CS, mostly_low, clock);
    guess(c, m, ROLE_DC, both_ways, clock);
    size_t first = guess(c, m, ROLE_RST, always_high, clock);
    size_t second = guess(c, m, ROLE_BUSY, always_high, clock);
    if (second < c->count && first < c->count && c->last_edge[second] < c->last_edge[first]) {
        map_connect(m, ROLE_RST, c->channels[second], 0); /* reset is over before BUSY is */
        map_connect(m, ROLE_BUSY, c->channels[first], 0);
    }
    text_add(out, "From how they move, try: --map '");
    map_describe(m->source, &m->wiring, out);
    text_add(out, "'");
}

void channel_stats_explain(source *s, const wiring *known, vp_error *error)
{
    channel_stats c = {0};
    mapping m = {.source = s, .wiring = *known};
    if (error == NULL)
        return;
    if (!count_edges(s, &c, error))
        return; /* damage is the better explanation */
    char line[sizeof error->message / 2];
    text out = text_over(line, sizeof line);
    error_prefix(error, s->name);
    text_add(&out, "Channels and their edges%s:", c.complete ? "" : " at the start");
    for (size_t i = 0; i < c.count; i++) {
        const channel *ch = &s->channels[c.channels[i]];
        text_add(&out, "%s %.40s (", i > 0 ? "," : "", map_channel_name(s, c.channels[i]));
        if (ch->width > 1)
            text_add(&out, "%" PRIu32 " bits)", ch->width);
        else
            text_add(&out, "%" PRIu64 ")", c.edges[i]);
    }
    if (c.count == LISTED_CHANNELS && s->channel_count > c.count)
        text_add(&out, ", and more");
    error_advise(error, line);
    if (s->decoded)
        return;
    out = text_over(line, sizeof line);
    suggest_map(&c, &m, &out);
    error_advise(error, line);
}
