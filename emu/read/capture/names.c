/* Recognising channels by the names that people and datasheets give them. */
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/read/capture/roles.h"

#define PLAIN_BYTES 48
#define MOST_PARTS 6

enum {
    FOR_SERIAL = BIT(0),
    FOR_PARALLEL = BIT(1),
    FOR_VIDEO = BIT(2),
    FOR_ANY = FOR_SERIAL | FOR_PARALLEL
};

/* The likelier names come first. D0 and D1 are left out, as analysers' default names. */
static const struct {
    role role;
    unsigned buses;
    const char *names;
    bool whole; /* as part of a longer name, it is some other signal: "PWR_Enable" */
} usual[] = {
    {ROLE_VSYNC, FOR_ANY, " vsync vs "},
    {ROLE_HSYNC, FOR_VIDEO, " hsync hs "},
    {ROLE_DOTCLK, FOR_VIDEO, " dotclk pclk dclk "},
    {ROLE_ENABLE, FOR_VIDEO, " enable de den "},
    {ROLE_CLK, FOR_SERIAL, " sck sclk scl clk clock "},
    {ROLE_MOSI, FOR_SERIAL, " mosi sda sdi sdin sdio din copi pico data "},
    {ROLE_MISO, FOR_SERIAL, " miso sdo dout cipo poci "},
    {ROLE_WR, FOR_PARALLEL, " wr we wrx "},
    {ROLE_RD, FOR_PARALLEL, " rd rdx "},
    {ROLE_CS, FOR_ANY, " cs cs0 csm mcs ecs ss ce csx scs cs1 "},
    {ROLE_CS, FOR_SERIAL, " enable spienable ", true},
    {ROLE_CS1, FOR_SERIAL, " cs1 css scs cs2 "},
    {ROLE_DC, FOR_SERIAL, " dc dnc dcx cd a0 rs datacommand datacmd "},
    {ROLE_DC, FOR_PARALLEL, " rs dc dnc dcx cd a0 datacommand datacmd "},
    {ROLE_RST, FOR_ANY, " rst res reset resx "},
    {ROLE_BUSY, FOR_SERIAL, " busy bsy "},
    {ROLE_VDD, FOR_ANY, " vdd vci vcc "},
    {ROLE_POR, FOR_ANY, " por "},
    {ROLE_ID, FOR_SERIAL, " im0 "},
};

static const char display_words[] = " epd eink epaper lcd tft disp display panel ";

/* A name in lower case, whole without its marks ("D/C#" is "dc"), and then word by word. */
typedef struct {
    char parts[MOST_PARTS][PLAIN_BYTES];
    size_t count;
} plain_name;

static plain_name make_plain(const char *name)
{
    plain_name p = {.count = 1};
    size_t whole = 0;
    size_t part = 0;
    for (const char *at = name; *at != '\0' && whole < PLAIN_BYTES - 1; at++) {
        char c = (char)(*at >= 'A' && *at <= 'Z' ? *at + ('a' - 'A') : *at);
        bool counts = is_digit(c) || (c >= 'a' && c <= 'z');
        if (counts && part == 0 && p.count < MOST_PARTS)
            p.count++;
        if (counts)
            p.parts[0][whole++] = p.parts[p.count - 1][part++] = c;
        else if (c != '/')
            part = 0;
    }
    return p;
}

/* Its place in a list of words, or -1. */
static int place_in(const char *list, const char *name, size_t length)
{
    char spaced[PLAIN_BYTES + 2];
    snprintf(spaced, sizeof spaced, " %.*s ", (int)length, name);
    const char *found = strstr(list, spaced);
    return found != NULL ? (int)(found - list) : -1;
}

/* The same, with or without a mark of active low: a leading n, or a trailing n or b. */
static int place_of_signal(const char *list, const char *name)
{
    size_t length = strlen(name);
    int place = place_in(list, name, length);
    if (place < 0 && name[0] == 'n')
        place = place_in(list, name + 1, length - 1);
    if (place < 0 && length > 0 && strchr("nb", name[length - 1]) != NULL)
        place = place_in(list, name, length - 1);
    return place;
}

/* Lower is better, and negative is no match: "EPD_CS", then "CS", then "SD_CS". */
static long misfit(const channel *ch, const char *names)
{
    enum { PER_PLACE = 256, PER_CLASS = 128 * PER_PLACE };
    plain_name p = make_plain(ch->name);
    int place = place_of_signal(names, p.parts[0]);
    long class = place >= 0 ? 1 : 2;
    for (size_t i = 1; i < p.count; i++) {
        place = place < 0 ? place_of_signal(names, p.parts[i]) : place;
        class = place_in(display_words, p.parts[i], strlen(p.parts[i])) >= 0 ? 0 : class;
    }
    /* Generated code adds an underscore to a name that is taken. */
    bool is_second = *ch->name != '\0' && ch->name[strlen(ch->name) - 1] == '_';
    return place < 0 ? -1
                     : class * PER_CLASS + (long)place * PER_PLACE + 2L * ch->depth + is_second;
}

/* Returns the best free channel of one bit, or of several, and any that is just as good. */
static uint32_t best_named(const mapping *m, const char *names, bool wide, uint32_t *rival)
{
    const channel *all = m->source->channels;
    uint32_t best = *rival = NO_CHANNEL;
    long least = 0;
    for (uint32_t i = 0; i < m->source->channel_count; i++) {
        bool fits = wide ? all[i].width > 1 : all[i].width == 1;
        long score = fits && !map_uses(m, i) ? misfit(&all[i], names) : -1;
        if (score >= 0 && (best == NO_CHANNEL || score < least)) {
            best = i;
            least = score;
            *rival = NO_CHANNEL;
        } else if (score >= 0 && score == least && all[i].key != all[best].key) {
            *rival = i;
        }
    }
    return best;
}

static const char *names_of(role wanted)
{
    size_t row = 0;
    while (usual[row].role != wanted)
        row++;
    return usual[row].names;
}

bool map_has_name_for(const mapping *m, role wanted)
{
    uint32_t rival = NO_CHANNEL;
    return best_named(m, names_of(wanted), false, &rival) != NO_CHANNEL;
}

bool map_names_spi(const mapping *m)
{
    uint32_t rival = NO_CHANNEL;
    return map_has_name_for(m, ROLE_CLK) && map_has_name_for(m, ROLE_MOSI) &&
           best_named(m, " sck sclk scl mosi sda sdi sdin sdio din copi pico ", false, &rival) !=
               NO_CHANNEL;
}

bool map_is_name_for(const channel *ch, role wanted)
{
    return misfit(ch, names_of(wanted)) >= 0;
}

bool map_names_display(const channel *ch)
{
    plain_name p = make_plain(ch->name);
    bool found = false;
    for (size_t i = 1; i < p.count; i++)
        found |= place_in(display_words, p.parts[i], strlen(p.parts[i])) >= 0;
    return found;
}

static bool is_open(const mapping *m, role wanted)
{
    return ((m->settled | m->wiring.used) & WIRE(wanted)) == 0;
}

static void assign_vector(mapping *m, role first, const char *names, unsigned most)
{
    uint32_t rival = NO_CHANNEL;
    uint32_t index = is_open(m, first) ? best_named(m, names, true, &rival) : NO_CHANNEL;
    for (uint32_t bit = 0; index != NO_CHANNEL && bit < m->source->channels[index].width &&
                           m->source->channels[index].width <= most;
         bit++)
        map_connect(m, first + bit, index, bit);
}

/* The number of "DB7", "LCD_D7" or "db[7]", if its stem is listed; else -1. */
static long line_number(const channel *ch, const char *stems)
{
    plain_name p = make_plain(ch->name);
    for (size_t i = 0; ch->width == 1 && i < p.count; i++) {
        size_t stem = strcspn(p.parts[i], "0123456789");
        char *end = NULL;
        long number = strtol(p.parts[i] + stem, &end, 10);
        if (end > p.parts[i] + stem && *end == '\0' && place_in(stems, p.parts[i], stem) >= 0)
            return number;
    }
    return -1;
}

/* In the order of their numbers, whatever the gaps: DB10 to DB17 make an 8-bit bus. */
static void assign_lines(mapping *m, role first, const char *stems)
{
    uint32_t by_number[WIRES];
    memset(by_number, UINT8_MAX, sizeof by_number);
    for (uint32_t i = 0; i < m->source->channel_count; i++) {
        long number = line_number(&m->source->channels[i], stems);
        if (number >= 0 && number < WIRES && by_number[number] == NO_CHANNEL && !map_uses(m, i))
            by_number[number] = i;
    }
    for (size_t number = 0; number < WIRES; number++)
        if (by_number[number] != NO_CHANNEL && group_width(&m->wiring, first) < DB_WIRES)
            map_connect(m, first + group_width(&m->wiring, first), by_number[number], 0);
}

static void assign_groups(mapping *m)
{
    static const char *const colours[] = {" b ", " g ", " r "};
    bool video = level_of(m->wiring.used, ROLE_DOTCLK);
    if (!m->parallel)
        assign_vector(m, ROLE_BYTE, m->source->decoded ? " mosi " : " spdr ", BYTE_WIRES);
    if (video)
        assign_vector(m, ROLE_DOT, " dot rgb pixel ", DB_WIRES);
    if (video && is_open(m, ROLE_DOT))
        assign_lines(m, ROLE_DOT, " dot rgb ");
    for (size_t i = 0, open = video && is_open(m, ROLE_DOT); open && i < COUNT_OF(colours); i++)
        assign_lines(m, ROLE_DOT, colours[i]);
    role shared = m->parallel ? ROLE_DB : ROLE_DOT; /* the chip has one set of pins for both */
    if (m->parallel || video)
        assign_vector(m, shared, " db data d ", DB_WIRES);
    if ((m->parallel || video) && is_open(m, shared))
        assign_lines(m, shared, " db data ");
    if ((m->parallel || video) && is_open(m, shared))
        assign_lines(m, shared, " d ");
}

static bool is_whole_name(const channel *ch, const char *names)
{
    plain_name p = make_plain(ch->name);
    return place_of_signal(names, p.parts[0]) >= 0;
}

/* It goes on past a tie, so that the map that is then suggested keeps the names that are clear. */
bool map_assign_by_name(mapping *m, vp_error *error)
{
    const channel *all = m->source->channels;
    bool good = true;
    for (size_t row = 0; row < COUNT_OF(usual); row++) {
        unsigned buses = (m->parallel ? FOR_PARALLEL : FOR_SERIAL) |
                         (level_of(m->wiring.used, ROLE_VSYNC) ? FOR_VIDEO : 0);
        uint32_t rival = NO_CHANNEL;
        if (!(usual[row].buses & buses) || !is_open(m, usual[row].role))
            continue;
        uint32_t best = best_named(m, usual[row].names, false, &rival);
        if (best == NO_CHANNEL ||
            (usual[row].whole && !is_whole_name(&all[best], usual[row].names)))
            continue;
        if (rival == NO_CHANNEL)
            map_connect(m, usual[row].role, best, 0);
        else if (good)
            good = fail(error, "both '%s' and '%s' could be %s", all[best].path, all[rival].path,
                        map_role_name(usual[row].role));
    }
    assign_groups(m);
    return good;
}
