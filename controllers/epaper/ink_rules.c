/* `stale-ram` and `weak-refresh`: will the ink end up as the picture in RAM asks? */
#include "controllers/epaper/epd.h"

/* As shares of the way from one ink to the other. */
#define HALF_WAY 0.5
#define CLEARLY 0.65 /* that ink, and no grey */
#define FAR_ENOUGH 0.7
#define AT_ALL 0.02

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
    size_t changing;                 /* pixels whose two bits differ */
} pixel_counts;

static void count_line(const epd *e, const refresh *r, const prediction *o, size_t gate,
                       pixel_counts *counts)
{
    const module *m = e->chip.module;
    size_t line = (size_t)r->line_of_gate[m->first_gate + gate];
    const ink_pixel *pixels = &e->glass.pixels[gate * m->sources];
    for (size_t source = 0; source < m->sources; source++) {
        int16_t position = r->pixel_of_source[m->first_source + source];
        size_t column = (size_t)position / BYTE_BITS;
        if (position < 0 || !area_holds(e->sent[r->picture_plane].bounds, line, column) ||
            !e->planes[0].written[line][column] || !e->planes[1].written[line][column])
            continue;
        unsigned low = plane_bit(&e->planes[0], line, (size_t)position);
        unsigned high = plane_bit(&e->planes[1], line, (size_t)position);
        unsigned bits = high << 1 | low;
        /* The fast share of the ink is nearly all that the eye sees. */
        unsigned light = pixels[source].ink.fast;
        unsigned distance = o->wanted[bits] == INK_WHITE ? INK_FULL - light : light;
        counts->opposite[bits] += distance > (unsigned)(CLEARLY * INK_FULL);
        counts->changing += low != high;
    }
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
    bool restores = is_first && e->sent[!r->picture_plane].varied && counts.changing > 0;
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
