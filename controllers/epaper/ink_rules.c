/* `stale-ram` and `weak-refresh`: will the ink end up as the picture in RAM asks? */
#include <string.h>

#include "controllers/epaper/epd.h"

/* As shares of the way from one ink to the other. */
#define HALF_WAY 0.5
#define CLEARLY 0.65 /* that ink, and no grey */
#define FAR_ENOUGH 0.7
#define AT_ALL 0.02

#define NOT_SENT WAVE_DATA_ROWS /* in place of a pixel's two bits */
#define COUNT_BITS 12U
_Static_assert(EPD_MAX_SOURCES < BIT(COUNT_BITS), "a line's count fits");

/* What the waveform does for each value of the two RAM bits, plane 1's the higher. */
typedef struct {
    ink_kind wanted[WAVE_DATA_ROWS];
    double reach[WAVE_DATA_ROWS]; /* how far it takes a pixel of the opposite ink towards that */
} prediction;

static ink_kind wanted_ink(const chip *c, const refresh *r, unsigned bits)
{
    size_t other = !r->picture_plane;
    if (!r->has_old_plane && (bits >> other & 1U) == c->cls->epaper->ram_bit(c, other, INK_RED))
        return INK_RED;
    bool white =
        (bits >> r->picture_plane & 1U) == c->cls->epaper->ram_bit(c, r->picture_plane, INK_WHITE);
    return white ? INK_WHITE : INK_BLACK;
}

static prediction predict(const epd *e, const refresh *r, int32_t temperature_mc)
{
    static const packed_ink black = {0};
    static const packed_ink white = {.fast = INK_FULL, .slow = INK_FULL};
    const glass *g = &e->glass;
    stretch whole = {g->film, &g->wave, film_pace(g->speed_permille, temperature_mc), 0,
                     wave_length_ns(&g->wave)};
    prediction o;
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS; bits++) {
        ink_kind wanted = o.wanted[bits] = wanted_ink(&e->chip, r, bits);
        ink end = ink_unpack(
            forecast_play(&whole, r->row_of_bits[bits], wanted == INK_WHITE ? black : white));
        const double by_ink[INK_KINDS] = {[INK_BLACK] = 1 - ink_whiteness(&end),
                                          [INK_WHITE] = ink_whiteness(&end),
                                          [INK_RED] = ink_redness(&end)};
        o.reach[bits] = by_ink[wanted];
    }
    return o;
}

/* True if the old plane says that a pixel with these bits has the wanted ink already. */
static bool says_unchanged(const chip *c, const refresh *r, const prediction *o, unsigned bits)
{
    size_t old = !r->picture_plane;
    return (bits >> old & 1U) == c->cls->epaper->ram_bit(c, old, o->wanted[bits]);
}

/*
 * A differential waveform switches the pixels that are said to change, and not the rest. Returns a
 * bit for each value of the RAM bits that it leaves alone. A waveform for greys is not such a one.
 */
static unsigned undriven_bits(const chip *c, const refresh *r, const prediction *o)
{
    unsigned undriven = 0;
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS && r->has_old_plane; bits++) {
        if (says_unchanged(c, r, o, bits))
            undriven |= o->reach[bits] < HALF_WAY ? BIT(bits) : 0;
        else if (o->reach[bits] < FAR_ENOUGH)
            return 0;
    }
    return undriven;
}

typedef struct {
    size_t opposite[WAVE_DATA_ROWS]; /* pixels that are clearly not in the ink that they want */
    bool some_change;                /* some pixel's two bits differ */
} pixel_counts;

/* The two RAM bits of each pixel in a line, or NOT_SENT. */
static void spread_line(const epd *e, const refresh *r, size_t line, uint8_t *bits)
{
    const plane *low = &e->planes[0];
    const plane *high = &e->planes[1];
    for (size_t column = 0; column < e->chip.cls->sources / BYTE_BITS; column++) {
        bool counts = area_holds(e->sent[r->picture_plane].bounds, line, column) &&
                      low->written[line][column] && high->written[line][column];
        uint64_t eight =
            spread_bits(high->bytes[line][column]) << 1 | spread_bits(low->bytes[line][column]);
        store_word(bits + column * BYTE_BITS, counts ? eight : NOT_SENT * EACH_BYTE);
    }
}

/* This runs for every pixel of every fast update, so a line's counts share one word. */
static void count_line(const epd *e, const refresh *r, const prediction *o, size_t gate,
                       pixel_counts *counts)
{
    const module *m = e->chip.module;
    const int16_t *positions = &r->pixel_of_source[m->first_source];
    const ink_pixel *pixels = &e->glass.pixels[gate * m->sources];
    /* The negative positions, of sources that are not driven, fall in front. */
    uint8_t by_position[-SCAN_IDLE + EPD_MAX_SOURCES];
    uint8_t *bits_at = by_position - SCAN_IDLE;
    memset(by_position, NOT_SENT, -SCAN_IDLE);
    spread_line(e, r, (size_t)r->line_of_gate[m->first_gate + gate], bits_at);

    unsigned target[NOT_SENT + 1] = {0};
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS; bits++)
        target[bits] = o->wanted[bits] == INK_WHITE ? INK_FULL : 0;
    uint64_t opposite = 0;
    unsigned seen = 0;
    for (size_t source = 0; source < m->sources; source++) {
        unsigned bits = bits_at[positions[source]];
        /* The fast share of the ink is nearly all that the eye sees. */
        unsigned distance = pixels[source].ink.fast ^ target[bits];
        opposite += (uint64_t)(distance > (unsigned)(CLEARLY * INK_FULL)) << (bits * COUNT_BITS);
        seen |= BIT(bits);
    }
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS; bits++)
        counts->opposite[bits] += opposite >> (bits * COUNT_BITS) & (BIT(COUNT_BITS) - 1);
    counts->some_change |= (seen & (BIT(1) | BIT(2))) != 0;
}

/* Only what was sent for this refresh counts: a driver may mean the rest to stay as it is. */
static pixel_counts count_pixels(const epd *e, const refresh *r, const prediction *o)
{
    const module *m = e->chip.module;
    pixel_counts counts = {0};
    for (size_t gate = 0; gate < m->gates; gate++)
        if (r->line_of_gate[m->first_gate + gate] >= 0)
            count_line(e, r, o, gate, &counts);
    return counts;
}

static void check_stale(epd *e, const refresh *r, const prediction *o, unsigned undriven,
                        bool is_first)
{
    pixel_counts counts = count_pixels(e, r, o);
    size_t stale = 0;
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS; bits++)
        stale += undriven & BIT(bits) ? counts.opposite[bits] : 0;
    /* Firmware that wakes from sleep puts back an old picture, which our new glass has never had.
     */
    bool restores = is_first && e->sent[!r->picture_plane].varied && counts.some_change;
    bool masks = r->is_masked && area_bytes(e->sent[!r->picture_plane].bounds) > 0;
    e->glass_has_diverged |= restores || (masks && stale > 0);
    if (stale > 0)
        chip_report(&e->chip, RULE_STALE_RAM, e->glass_has_diverged ? NOTE : ERROR,
                    "before a fast update, put the picture that is on the glass in the old plane",
                    "the refresh drives only pixels that change, but %s, does not hold what is on "
                    "the glass%s, so %s will keep the wrong ink",
                    epd_names_of(&e->chip)->planes[!r->picture_plane].in_words,
                    restores ? ", which is assumed to start white" : "",
                    count_text(stale, "pixel").text);
}

/* Of all the LUTs for one ink the strongest counts, so that those for greys do not. */
static double best_reach(const prediction *o, ink_kind wanted)
{
    double best = 0;
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS; bits++)
        best = o->wanted[bits] == wanted ? MAX(best, o->reach[bits]) : best;
    return best;
}

static bool is_needed(const epd *e, const refresh *r, const prediction *o, ink_kind wanted)
{
    pixel_counts counts = count_pixels(e, r, o);
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS; bits++)
        if (o->wanted[bits] == wanted && o->reach[bits] > AT_ALL && counts.opposite[bits] > 0)
            return true;
    return false;
}

static void report_weak(epd *e, const refresh *r, ink_kind wanted, double reach)
{
    static const char *const inks[INK_KINDS] = {"black", "white", "red"};
    int32_t temperature_mc = e->glass.temperature_mc;
    prediction warm = predict(e, r, MAX(temperature_mc, ROOM_MC));
    int percent = (int)(100 * reach);
    if (best_reach(&warm, wanted) >= FAR_ENOUGH)
        chip_report(&e->chip, RULE_WEAK_REFRESH, NOTE,
                    "choose the waveform by temperature, or wait until the panel is warmer",
                    "the panel is cold for this waveform: at %s it takes the model's ink only %d%% "
                    "of the way to %s",
                    milli_text(temperature_mc, "C").text, percent, inks[wanted]);
    else
        chip_report(
            &e->chip, RULE_WEAK_REFRESH, NOTE,
            "give the LUTs more frames, or raise the source voltages",
            "the waveform's pulse is weak: it takes the model's ink only %d%% of the way to "
            "%s",
            percent, inks[wanted]);
    e->glass_has_diverged = true;
}

static void check_weak(epd *e, const refresh *r, const prediction *o)
{
    for (ink_kind wanted = 0; wanted < INK_KINDS; wanted++) {
        double reach = best_reach(o, wanted);
        if (reach > AT_ALL && reach < FAR_ENOUGH && is_needed(e, r, o, wanted)) {
            report_weak(e, r, wanted, reach);
            return;
        }
    }
}

static bool drives_all(const prediction *o)
{
    for (unsigned bits = 0; bits < WAVE_DATA_ROWS; bits++)
        if (o->reach[bits] < FAR_ENOUGH)
            return false;
    return true;
}

void epd_check_ink(epd *e, const refresh *r, bool is_first)
{
    prediction o = predict(e, r, e->glass.temperature_mc);
    unsigned undriven = undriven_bits(&e->chip, r, &o);
    if (drives_all(&o))
        e->glass_has_diverged = false;
    e->glass_has_diverged |= (e->chip.errors & ~RULE_BIT(RULE_STALE_RAM)) != 0;
    if (undriven != 0)
        check_stale(e, r, &o, undriven, is_first);
    else
        check_weak(e, r, &o);
}
