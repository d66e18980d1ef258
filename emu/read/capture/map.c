/* A channel map in words: "clk=D0,mosi=D1,db=D8..D15,cs=PORTB[2],busy=none". */
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/read/capture/roles.h"

#define ENTRY_BYTES (2 * CHANNEL_NAME_LIMIT)

static const struct {
    const char *name;
    role first;
    unsigned wires;
} roles[] = {
    {"clk", ROLE_CLK, 1},
    {"mosi", ROLE_MOSI, 1},
    {"miso", ROLE_MISO, 1},
    {"cs", ROLE_CS, 1},
    {"cs1", ROLE_CS1, 1},
    {"dc", ROLE_DC, 1},
    {"rst", ROLE_RST, 1},
    {"busy", ROLE_BUSY, 1},
    {"wr", ROLE_WR, 1},
    {"rd", ROLE_RD, 1},
    {"vsync", ROLE_VSYNC, 1},
    {"hsync", ROLE_HSYNC, 1},
    {"enable", ROLE_ENABLE, 1},
    {"dotclk", ROLE_DOTCLK, 1},
    {"vdd", ROLE_VDD, 1},
    {"por", ROLE_POR, 1},
    {"id", ROLE_ID, 1},
    {"fmark", ROLE_FMARK, 1},
    {"db", ROLE_DB, DB_WIRES},
    {"dot", ROLE_DOT, DB_WIRES},
    {"byte", ROLE_BYTE, BYTE_WIRES},
    /* Other names for the same. */
    {"sck", ROLE_CLK, 1},
    {"rs", ROLE_DC, 1},
    {"cs0", ROLE_CS, 1},
    {"te", ROLE_FMARK, 1},
};

static const char *role_at(size_t index)
{
    return index < COUNT_OF(roles) ? roles[index].name : NULL;
}

const char *map_role_name(unsigned wire)
{
    for (size_t i = 0; i < COUNT_OF(roles); i++)
        if (roles[i].first == wire)
            return roles[i].name;
    return NULL;
}

void map_connect(mapping *m, unsigned wire, uint32_t channel_index, uint32_t bit)
{
    m->wiring.used |= WIRE(wire);
    m->wiring.wires[wire].channel = channel_index;
    m->wiring.wires[wire].bit = bit;
    if (wire == ROLE_BYTE)
        m->wiring.strobe = channel_index;
}

bool map_uses(const mapping *m, uint32_t channel_index)
{
    const channel *all = m->source->channels;
    for (size_t i = 0; i < m->other_count; i++)
        if (all[m->others[i]].key == all[channel_index].key)
            return true;
    for (uint64_t left = m->wiring.used; left != 0; left &= left - 1)
        if (all[m->wiring.wires[lowest_bit(left)].channel].key == all[channel_index].key)
            return true;
    return false;
}

/* The number in "D3", "Channel 3", "Channel_3" or "3", or -1. */
static long default_number(const char *name)
{
    static const char *const prefixes[] = {"", "d", "ch", "channel ", "channel_", "channel"};
    char prefix[16];
    size_t length = strcspn(name, "0123456789");
    char *end = NULL;
    long number = strtol(name + length, &end, 10);
    snprintf(prefix, sizeof prefix, "%.*s", (int)MIN(length, sizeof prefix), name);
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        if (name_equals(prefix, prefixes[i]) && end > name + length && *end == '\0')
            return number;
    return -1;
}

static bool ends_with(const char *path, const char *name)
{
    size_t skipped = strlen(path) - strlen(name);
    return strlen(path) >= strlen(name) && name_equals(path + skipped, name) &&
           (skipped == 0 || path[skipped - 1] == '.');
}

/* Of several, the one in the outermost scope. */
static uint32_t find_channel(const source *s, const char *name)
{
    uint32_t found = NO_CHANNEL;
    for (uint32_t i = 0; i < s->channel_count; i++)
        if (ends_with(s->channels[i].path, name) &&
            (found == NO_CHANNEL || s->channels[i].depth < s->channels[found].depth))
            found = i;
    for (uint32_t i = 0; i < s->channel_count && found == NO_CHANNEL; i++)
        if (default_number(name) >= 0 &&
            default_number(s->channels[i].name) == default_number(name))
            found = i;
    return found;
}

const char *map_channel_name(const source *s, uint32_t channel_index)
{
    const channel *ch = &s->channels[channel_index];
    return s->channels[find_channel(s, ch->name)].key == ch->key ? ch->name : ch->path;
}

typedef struct {
    mapping *mapping;
    unsigned next, end; /* wires */
} filling;

static bool connect_bits(filling *f, uint32_t index, uint32_t first, uint32_t count,
                         vp_error *error)
{
    const channel *ch = &f->mapping->source->channels[index];
    if (ch->width == 0 || first >= ch->width || first >= WIRES)
        return fail(error, "'%.80s' is no logic channel, or has no such bit", ch->name);
    if (count > f->end - f->next)
        return fail(error, "'%.80s' has too many bits for this; pick one, as in '%.80s[%d]'",
                    ch->name, ch->name, (int)ch->first_index);
    for (uint32_t bit = first; bit < first + count; bit++)
        map_connect(f->mapping, f->next++, index, bit);
    return true;
}

/* A channel, or one bit of it. A decoded word stands for its last bit where one is wanted. */
static bool connect_one(filling *f, char *name, vp_error *error)
{
    const source *s = f->mapping->source;
    uint32_t index = find_channel(s, name);
    if (index != NO_CHANNEL)
        return connect_bits(
            f, index, 0, s->decoded ? MIN(f->end - f->next, BYTE_WIRES) : s->channels[index].width,
            error);
    char *bracket = strrchr(name, '[');
    char *end = NULL;
    long written = bracket != NULL ? strtol(bracket + 1, &end, 10) : 0;
    if (bracket != NULL && end > bracket + 1 && strcmp(end, "]") == 0) {
        *bracket = '\0';
        index = find_channel(s, name);
    }
    if (index == NO_CHANNEL)
        return fail(error, "there is no channel '%.80s'", name);
    const channel *ch = &s->channels[index];
    int64_t bit =
        (clamp(written, INT32_MIN, INT32_MAX) - ch->first_index) * (ch->counts_down ? -1 : 1);
    return connect_bits(f, index, bit >= 0 && bit < WIRES ? (uint32_t)bit : WIRES, 1, error);
}

/* "D8..D15" runs through the channels in the file's order, either way. */
static bool connect_range(filling *f, char *name, vp_error *error)
{
    char *dots = strstr(name, "..");
    if (dots == NULL)
        return connect_one(f, name, error);
    *dots = '\0';
    uint32_t first = find_channel(f->mapping->source, name);
    uint32_t last = find_channel(f->mapping->source, dots + 2);
    if (first == NO_CHANNEL || last == NO_CHANNEL)
        return fail(error, "there is no channel '%.80s'", first == NO_CHANNEL ? name : dots + 2);
    for (uint32_t index = first;; index = first < last ? index + 1 : index - 1)
        if (!connect_bits(f, index, 0, 1, error) || index == last)
            return index == last && f->mapping->wiring.wires[f->next - 1].channel == last;
}

static bool set_analyser(mapping *m, const char *name, vp_error *error)
{
    if (!m->source->decoded)
        return fail(error, "only a table of decoded words has analysers");
    snprintf(m->wiring.analyser, sizeof m->wiring.analyser, "%s", name);
    return true;
}

static bool apply_entry(mapping *m, char *entry, vp_error *error)
{
    char *value = strchr(entry, '=');
    if (value == NULL)
        return fail(error, "expected ROLE=CHANNEL, such as clk=D0, not '%.80s'", entry);
    *value++ = '\0';
    words_trim_end(entry);
    words_trim_end(value);
    const char *key = skip_separators(entry);
    if (name_equals(key, "analyser") || name_equals(key, "analyzer"))
        return set_analyser(m, skip_separators(value), error);
    ptrdiff_t index = name_index(key, role_at);
    if (index >= 0 && m->source->decoded && roles[index].first == ROLE_MOSI)
        index = name_index("byte", role_at);
    if (index < 0) {
        error_unknown(error, "role", entry, role_at, "the manual's page on captures lists them");
        return false;
    }
    filling f = {m, roles[index].first, roles[index].first + roles[index].wires};
    if (m->settled & WIRE(f.next))
        return fail(error, "'%s' is given twice", roles[index].name);
    m->settled |= WIRE(f.next);
    value += skip_separators(value) - value;
    if (name_equals(value, "none"))
        return true;
    for (char *plus; roles[index].wires > 1 && (plus = strchr(value, '+')) != NULL;
         value = plus + 1) {
        *plus = '\0';
        if (!connect_range(&f, value, error))
            return false;
    }
    return connect_range(&f, value, error);
}

bool map_apply(mapping *m, const char *words, vp_error *error)
{
    while (*words != '\0') {
        char entry[ENTRY_BYTES];
        size_t length = strcspn(words, ",;");
        if (length >= sizeof entry)
            return fail(error, "an entry is longer than the limit of %zu bytes", sizeof entry - 1);
        snprintf(entry, sizeof entry, "%.*s", (int)length, words);
        words += length + (words[length] != '\0');
        if (*skip_separators(entry) != '\0' && !apply_entry(m, entry, error))
            return false;
    }
    return true;
}

static void describe_role(const source *s, const wiring *w, unsigned first, unsigned count,
                          text *out)
{
    uint32_t index = w->wires[first].channel;
    uint32_t last = w->wires[first + count - 1].channel;
    bool whole = index == last && (s->decoded || s->channels[index].width == count);
    bool in_a_row = count > 2;
    for (unsigned i = 0; i < count; i++)
        in_a_row &= w->wires[first + i].channel == index + i;
    if (in_a_row) {
        text_add(out, "%s..%s", map_channel_name(s, index), map_channel_name(s, last));
        return;
    }
    for (unsigned i = first; i < first + (whole ? 1 : count); i++) {
        const channel *ch = &s->channels[w->wires[i].channel];
        text_add(out, "%s%s", i > first ? "+" : "", map_channel_name(s, w->wires[i].channel));
        if (!whole && ch->width > 1)
            text_add(
                out, "[%d]",
                (int)(ch->first_index + (int32_t)w->wires[i].bit * (ch->counts_down ? -1 : 1)));
    }
}

void map_describe(const source *s, const wiring *w, text *out)
{
    const char *separator = "";
    for (unsigned wire = 0; wire < ROLE_END; wire++) {
        if (!level_of(w->used, wire) || map_role_name(wire) == NULL)
            continue;
        text_add(out, "%s%s=", separator, map_role_name(wire));
        describe_role(s, w, wire, wire < ROLE_DB ? 1 : group_width(w, (role)wire), out);
        separator = ",";
    }
    if (*w->analyser != '\0')
        text_add(out, "%sanalyser=%s", separator, w->analyser);
}
