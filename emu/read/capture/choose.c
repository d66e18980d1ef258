/* Which channels are the display's, where their names do not say it all. */
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/read/capture/channel_stats.h"

#define GLANCED_INSTANTS 5000
#define SURVEYED_INSTANTS 1000000

typedef struct {
    mapping *mapping;
    const source *source;
    const channel_stats *stats;
    remark_list *remarks;
} choice;

static void set_aside(mapping *m, uint32_t channel_index)
{
    if (m->other_count < COUNT_OF(m->others))
        m->others[m->other_count++] = channel_index;
}

/* Two such lines can take I2C's form by chance. */
static bool is_named_control(const mapping *m, uint32_t channel_index)
{
    const channel *ch = &m->source->channels[channel_index];
    return map_is_name_for(ch, ROLE_CS) || map_is_name_for(ch, ROLE_DC) ||
           map_is_name_for(ch, ROLE_RST) || map_is_name_for(ch, ROLE_BUSY);
}

void map_set_i2c_aside(mapping *m, const channel_stats *c, text *out)
{
    for (size_t clock = 0; clock < c->count; clock++) {
        for (size_t data = 0; data < c->count; data++) {
            if (!channel_is_i2c_data(c, clock, data) || is_named_control(m, c->channels[clock]) ||
                is_named_control(m, c->channels[data]))
                continue;
            set_aside(m, c->channels[clock]);
            set_aside(m, c->channels[data]);
            text_add(out, "%.40s and %.40s carry I2C; ",
                     map_channel_name(m->source, c->channels[clock]),
                     map_channel_name(m->source, c->channels[data]));
        }
    }
}

static bool is_candidate(const choice *ch, size_t index, role wanted)
{
    const channel *named = &ch->source->channels[ch->stats->channels[index]];
    return named->width == 1 && map_is_name_for(named, wanted) &&
           !map_uses(ch->mapping, ch->stats->channels[index]);
}

/* Best is a clock that is named as the display's; then one whose traffic D/C, or a select, follows.
 */
static unsigned rank_clock(const choice *ch, size_t clock)
{
    enum {
        MOVES = 1,
        HAS_DATA = 2,
        SHARES_SELECT = 4,
        HAS_SELECT = 8,
        HAS_DC = 16,
        IS_DISPLAYS = 32
    };
    const channel_stats *c = ch->stats;
    if (c->rises[clock] < BYTE_BITS)
        return 0;
    unsigned rank =
        map_names_display(&ch->source->channels[c->channels[clock]]) ? MOVES | IS_DISPLAYS : MOVES;
    for (size_t i = 0; i < c->count; i++) {
        if (i == clock || !channel_follows(c, clock, i))
            continue;
        bool is_select = is_candidate(ch, i, ROLE_CS);
        rank |= is_candidate(ch, i, ROLE_MOSI) ? HAS_DATA : 0U;
        rank |= is_select && channel_is_mostly_low(c, clock, i) ? SHARES_SELECT : 0U;
        rank |= is_select && channel_is_always_low(c, clock, i) ? HAS_SELECT : 0U;
        rank |= is_candidate(ch, i, ROLE_DC) && channel_goes_both_ways(c, clock, i) ? HAS_DC : 0U;
    }
    return rank;
}

/* Sets aside the channels of that name that do not follow the clock, if one of them does. */
static void keep_followers(const choice *ch, size_t clock, role wanted)
{
    bool has_follower = false;
    for (size_t i = 0; i < ch->stats->count; i++)
        has_follower |= is_candidate(ch, i, wanted) && channel_follows(ch->stats, clock, i);
    for (size_t i = 0; has_follower && i < ch->stats->count; i++)
        if (is_candidate(ch, i, wanted) && !channel_follows(ch->stats, clock, i))
            set_aside(ch->mapping, ch->stats->channels[i]);
}

/* Clocks that the traffic does not tell apart are left to their names. */
static void choose_clock(const choice *ch)
{
    const channel_stats *c = ch->stats;
    unsigned ranks[LISTED_CHANNELS] = {0};
    size_t best = 0;
    size_t rivals = 0;
    for (size_t i = 0; i < c->count; i++) {
        ranks[i] = is_candidate(ch, i, ROLE_CLK) ? rank_clock(ch, i) + 1 : 0;
        best = ranks[i] > ranks[best] ? i : best;
    }
    for (size_t i = 0; i < c->count; i++) {
        if (ranks[i] == 0 || ranks[i] == ranks[best])
            continue;
        set_aside(ch->mapping, c->channels[i]);
        if (rivals++ == 0)
            remarks_add(ch->remarks, "%.40s is a clock too; by the traffic, the display's is %.40s",
                        map_channel_name(ch->source, c->channels[i]),
                        map_channel_name(ch->source, c->channels[best]));
    }
    static const role others[] = {ROLE_MOSI, ROLE_MISO, ROLE_CS};
    for (size_t i = 0; rivals > 0 && i < COUNT_OF(others); i++)
        keep_followers(ch, best, others[i]);
}

static uint32_t channel_of_key(const source *s, uint64_t key)
{
    for (uint32_t i = 0; i < s->channel_count; i++)
        if (s->channels[i].key == key)
            return i;
    return NO_CHANNEL;
}

static uint32_t pin_of(const source *s, const saved_analyser *a, const char *title,
                       const char *other_title)
{
    for (size_t i = 0; i < a->pin_count; i++)
        if (name_equals(a->pins[i].title, title) || name_equals(a->pins[i].title, other_title))
            return channel_of_key(s, a->pins[i].key);
    return NO_CHANNEL;
}

static bool is_parallel(const source *s, const saved_analyser *a)
{
    return pin_of(s, a, "d0", "d0") != NO_CHANNEL;
}

bool map_has_parallel_analyser(const source *s)
{
    size_t parallel = 0;
    for (size_t i = 0; i < s->analyser_count; i++)
        parallel += is_parallel(s, &s->analysers[i]);
    return parallel > 0 && parallel == s->analyser_count;
}

static bool is_open(const mapping *m, role wanted)
{
    return !level_of(m->settled | m->wiring.used, wanted);
}

/* True if it has filled the role. */
static bool fill(mapping *m, role wanted, uint32_t channel_index)
{
    bool fills = is_open(m, wanted) && channel_index != NO_CHANNEL && !map_uses(m, channel_index);
    if (fills)
        map_connect(m, wanted, channel_index, 0);
    return fills;
}

/* MISO is left out, since people give a decoder D/C for it. */
static bool take_analyser(mapping *m, const saved_analyser *a)
{
    const source *s = m->source;
    role clock = m->parallel ? ROLE_WR : ROLE_CLK;
    uint32_t own_clock = pin_of(s, a, "clock", "clk");
    bool is_this_bus = level_of(m->wiring.used, clock)
                           ? m->wiring.wires[clock].channel == own_clock
                           : own_clock != NO_CHANNEL && !map_uses(m, own_clock);
    if (!is_this_bus || is_parallel(s, a) != m->parallel)
        return false;
    bool has_filled = fill(m, clock, own_clock);
    has_filled |= fill(m, ROLE_MOSI, pin_of(s, a, "mosi", "mosi"));
    has_filled |= fill(m, ROLE_CS, pin_of(s, a, "enable", "cs"));
    has_filled |= fill(m, ROLE_DC, pin_of(s, a, "d/c", "dc"));
    for (unsigned bit = 0, wanted = is_open(m, ROLE_DB); wanted && bit < DB_WIRES; bit++) {
        char title[sizeof "d4294967295"];
        snprintf(title, sizeof title, "d%u", bit);
        has_filled |=
            fill(m, ROLE_DB + group_width(&m->wiring, ROLE_DB), pin_of(s, a, title, title));
    }
    return has_filled;
}

/* No SPI decoder has a setting for it. */
static void find_dc(const choice *ch)
{
    const channel_stats *c = ch->stats;
    mapping *m = ch->mapping;
    size_t clock = channel_stats_find(c, m->wiring.wires[ROLE_CLK].channel);
    size_t found = 0;
    size_t count = 0;
    for (size_t i = 0; clock < c->count && i < c->count; i++) {
        if (!map_uses(m, c->channels[i]) && channel_changes_between_bytes(c, clock, i)) {
            found = i;
            count++;
        }
    }
    if (count == 1 && fill(m, ROLE_DC, c->channels[found]))
        remarks_add(ch->remarks, "%.40s changes only between bytes, so it is taken for D/C",
                    map_channel_name(ch->source, c->channels[found]));
}

static void take_analysers(const choice *ch)
{
    const saved_analyser *a = ch->source->analysers;
    const saved_analyser *end = a + ch->source->analyser_count;
    while (a < end && !take_analyser(ch->mapping, a))
        a++;
    if (a == end)
        return;
    remarks_add(ch->remarks,
                "channels are taken from the settings of the %sdecoder that the file holds",
                end - ch->source->analysers > 1 ? "first fitting " : "");
    if (a->oddity != NULL)
        remarks_add(ch->remarks,
                    "that decoder %s, which no chip here does, so its words will differ",
                    a->oddity);
    if (!ch->mapping->parallel)
        find_dc(ch);
}

static bool needs_survey(const mapping *m)
{
    size_t clocks = 0;
    for (size_t i = 0; i < m->source->channel_count && clocks < 2; i++)
        clocks +=
            m->source->channels[i].width == 1 && map_is_name_for(&m->source->channels[i], ROLE_CLK);
    return is_open(m, ROLE_CLK) && (clocks > 1 || (clocks == 0 && m->source->analyser_count > 0));
}

static bool is_set_aside(const mapping *m, role wanted)
{
    for (size_t i = 0; level_of(m->wiring.used, wanted) && i < m->other_count; i++)
        if (m->others[i] == m->wiring.wires[wanted].channel)
            return true;
    return false;
}

bool map_choose(mapping *m, source *s, remark_list *remarks, vp_error *error)
{
    static const channel_stats none;
    char i2c[REMARK_BYTES];
    text said = text_over(i2c, sizeof i2c);
    /* Damage is reported when it is played, as far as it is in the channels that are wanted. */
    channel_stats *c =
        m->parallel || s->decoded
            ? NULL
            : channel_stats_count(s, &m->wiring,
                                  needs_survey(m) ? SURVEYED_INSTANTS : GLANCED_INSTANTS, NULL);
    const choice ch = {m, s, c != NULL ? c : &none, remarks};
    map_set_i2c_aside(m, ch.stats, &said);
    if (is_open(m, ROLE_CLK))
        choose_clock(&ch);
    bool good = map_assign_by_name(m, error);
    if (good)
        take_analysers(&ch);
    free(c);
    m->is_i2c =
        said.length > 0 && (is_set_aside(m, ROLE_CLK) || s->channel_count <= m->other_count);
    if (m->is_i2c)
        return fail(error, "%s: %s" NO_I2C, s->name, i2c);
    if (said.length > 0)
        remarks_add(remarks, "%sthey are passed over", i2c);
    return good;
}
