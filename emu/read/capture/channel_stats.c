#include "emu/read/capture/channel_stats.h"

#include <stdlib.h>

#include "emu/machine/error.h"

#define I2C_WORD_CLOCKS 9

/* A STOP or a repeated START takes one more rise of the clock than the words before it. */
static void count_edge(pair_stats *p, uint64_t rises, bool is_clock_high, bool level)
{
    uint64_t since = rises - p->rises_at_edge;
    uint64_t in_frame = rises - p->rises_at_frame;
    p->clocked_edges += since > 0;
    p->edges_at_bytes += since > 0 && since % BYTE_BITS == 0;
    p->rises_at_edge = rises;
    p->address_edges += !is_clock_high && in_frame <= I2C_WORD_CLOCKS;
    if (!is_clock_high)
        return;
    bool is_i2c = p->frame_has_start && p->address_edges >= 2 && in_frame > I2C_WORD_CLOCKS &&
                  in_frame % I2C_WORD_CLOCKS == 1;
    p->frames += in_frame > 0;
    p->i2c_frames += is_i2c;
    p->i2c_rises += is_i2c ? in_frame : 0;
    p->address_edges = 0;
    p->frame_has_start = !level;
    p->rises_at_frame = rises;
}

static void count_instant(channel_stats *c, uint64_t before, uint64_t after, uint64_t number)
{
    for (uint64_t left = before ^ after; left != 0; left &= left - 1) {
        unsigned wire = lowest_bit(left);
        c->edges[wire]++;
        c->last_edge[wire] = number;
        for (unsigned clock = 0; clock < c->count; clock++)
            count_edge(&c->by_clock[clock][wire], c->rises[clock], level_of(before & after, clock),
                       level_of(after, wire));
    }
    for (uint64_t left = ~before & after; left != 0; left &= left - 1) {
        unsigned wire = lowest_bit(left);
        c->rises[wire]++;
        for (unsigned other = 0; other < c->count; other++)
            c->by_clock[wire][other].rises_while_low += !level_of(after, other);
    }
}

static bool has_usual_name(const channel *ch)
{
    return ch->width == 1 && (map_is_name_for(ch, ROLE_CLK) || map_is_name_for(ch, ROLE_MOSI) ||
                              map_is_name_for(ch, ROLE_CS) || map_is_name_for(ch, ROLE_DC));
}

/* In the file's order, if they all have room. */
static void list_channels(channel_stats *c, mapping *m, const wiring *known)
{
    const source *s = m->source;
    const mapping given = {.source = s, .wiring = *known};
    for (int round = s->channel_count <= LISTED_CHANNELS ? 2 : 0; round <= 2; round++) {
        for (uint32_t i = 0; i < s->channel_count && c->count < LISTED_CHANNELS; i++) {
            bool is_due =
                round == 2 || (round == 0 ? map_uses(&given, i) : has_usual_name(&s->channels[i]));
            if (!is_due || s->channels[i].width == 0 || map_uses(m, i))
                continue;
            map_connect(m, (unsigned)c->count, i, 0);
            c->channels[c->count++] = i;
        }
    }
}

channel_stats *channel_stats_count(source *s, const wiring *known, uint64_t instants,
                                   vp_error *error)
{
    mapping m = {.source = s, .wiring = {.strobe = NO_CHANNEL, .lenient = true}};
    channel_stats *c = calloc(1, sizeof *c);
    if (c != NULL)
        list_channels(c, &m, known);
    bool good = c != NULL ? source_rewind(s, &m.wiring, error) : fail(error, OUT_OF_MEMORY);
    for (uint64_t seen = 0, levels = 0; good && seen < instants && !c->complete;) {
        good = source_read(s, error);
        c->complete = s->count == 0;
        for (size_t i = 0; good && i < s->count; levels = s->batch[i++].levels, seen++)
            count_instant(c, seen > 0 ? levels : s->batch[i].levels, s->batch[i].levels, seen);
    }
    if (good)
        return c;
    free(c);
    return NULL;
}

size_t channel_stats_find(const channel_stats *c, uint32_t channel_index)
{
    size_t index = 0;
    while (index < c->count && c->channels[index] != channel_index)
        index++;
    return index;
}

bool channel_moves(const channel_stats *c, size_t clock, size_t index)
{
    (void)clock;
    return c->edges[index] > 0;
}

bool channel_is_mostly_low(const channel_stats *c, size_t clock, size_t index)
{
    return c->edges[index] > 0 && c->by_clock[clock][index].rises_while_low * 3 > c->rises[clock];
}

/* At the clock's edges, a select is nearly always low, and reset always high. */
bool channel_is_always_low(const channel_stats *c, size_t clock, size_t index)
{
    return c->edges[index] > 0 &&
           c->by_clock[clock][index].rises_while_low * 1000 >= c->rises[clock] * 998;
}

bool channel_is_always_high(const channel_stats *c, size_t clock, size_t index)
{
    return c->edges[index] > 0 && c->by_clock[clock][index].rises_while_low < BYTE_BITS;
}

bool channel_goes_both_ways(const channel_stats *c, size_t clock, size_t index)
{
    return channel_moves(c, clock, index) && !channel_is_always_low(c, clock, index) &&
           !channel_is_always_high(c, clock, index);
}

/* Only every other edge of a select has clocks before it. */
bool channel_follows(const channel_stats *c, size_t clock, size_t index)
{
    return c->edges[index] > 0 && c->by_clock[clock][index].clocked_edges * 3 >= c->edges[index] &&
           !channel_is_always_high(c, clock, index);
}

/* The last frame may be open. A clock that has a select is SPI's, whatever its data does. */
bool channel_is_i2c_data(const channel_stats *c, size_t clock, size_t index)
{
    const pair_stats *p = &c->by_clock[clock][index];
    for (size_t i = 0; i < c->count; i++)
        if (i != index && channel_is_always_low(c, clock, i) && channel_follows(c, clock, i) &&
            c->edges[i] > 2)
            return false;
    uint64_t open_rises = p->frame_has_start ? c->rises[clock] - p->rises_at_frame : 0;
    bool has_cut_frame = p->frames > 1; /* the capture may start in one */
    return p->i2c_frames > 0 && p->i2c_frames * 10 >= (p->frames - has_cut_frame) * 9 &&
           p->i2c_rises * 2 >= c->rises[clock] - open_rises && c->edges[clock] > c->edges[index];
}

bool channel_changes_between_bytes(const channel_stats *c, size_t clock, size_t index)
{
    const pair_stats *p = &c->by_clock[clock][index];
    return channel_goes_both_ways(c, clock, index) && p->edges_at_bytes >= 2 &&
           p->edges_at_bytes * 10 >= p->clocked_edges * 9;
}
