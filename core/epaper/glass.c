#include "core/epaper/glass.h"

#include <stdlib.h>
#include <string.h>

#include "core/colour.h"
#include "core/epaper/glass_vector.h"
#include "core/pages.h"

/* Finer than 8-bit sRGB can show, and few enough to work out only once each. */
#define WHITENESS_STEPS 1023U
#define REDNESS_STEPS 255U

typedef struct {
    uint16_t redness_plus_one; /* zero until the entry is filled */
    uint8_t rgb[RGB_BYTES];
} swatch;

/* An ink that some pixel of a row has, and its colour now. */
typedef struct {
    uint64_t pigments;
    uint16_t stir_plus_one;
    uint8_t rgb[RGB_BYTES];
} recent_shade;

#define RECENT_SHADES 256U

struct glass_scratch {
    forecast forecast;
    swatch palette[WHITENESS_STEPS + 1];
    recent_shade recent[WAVE_ROWS][RECENT_SHADES];
};

bool glass_create(glass *g, const film *f, uint32_t speed_permille, size_t count)
{
    *g = (glass){.film = f,
                 .speed_permille = speed_permille,
                 .uses_vectors = glass_has_vectors(),
                 .count = count};
    wave_add_frames(&g->wave, 0, (period){.cycles = 1, .hz = 1});
    g->pixels = pages_allocate((count + 1) * sizeof(ink_pixel));
    g->scratch = malloc(sizeof *g->scratch);
    if (g->pixels == NULL || g->scratch == NULL)
        return false;
    for (size_t i = 0; i <= count; i++)
        g->pixels[i] = (ink_pixel){.ink = {.fast = INK_FULL, .slow = INK_FULL}};
    return true;
}

void glass_destroy(glass *g)
{
    free(g->pixels);
    free(g->scratch);
}

static double pace(const glass *g)
{
    return film_pace(g->speed_permille, g->temperature_mc);
}

forecast *glass_forecast(const glass *g, uint64_t at_ns)
{
    stretch played = {.film = g->film, .wave = &g->wave, .pace = pace(g)};
    if (g->driving) {
        played.from_ns = g->settled_ns - g->started_ns;
        played.to_ns = at_ns - g->started_ns;
    }
    forecast_start(&g->scratch->forecast, played);
    return &g->scratch->forecast;
}

static void calm(glass *g, uint64_t rest_ns)
{
    double factor = film_calming(pace(g) * (double)rest_ns / (double)NS_PER_S);
    uint8_t calmed[STIR_FULL + 1];
    for (size_t stir = 0; stir <= STIR_FULL; stir++)
        calmed[stir] = (uint8_t)((double)stir * factor + 0.5);
    for (ink_pixel *p = g->pixels, *border = p + g->count; p <= border; p++)
        p->ink.stir = calmed[p->ink.stir];
    g->stirred = calmed[STIR_FULL] > 0;
}

static void play_until(glass *g, uint64_t now_ns)
{
    forecast *f = glass_forecast(g, now_ns);
    ink_pixel *border = g->pixels + g->count;
    size_t done = f->linear && g->uses_vectors ? vector_play(f, g->pixels, g->count) : 0;
    if (f->linear)
        for (ink_pixel *p = g->pixels + done; p <= border; p++)
            forecast_linear(f, p->row, &p->ink);
    else
        for (ink_pixel *p = g->pixels; p <= border; p++)
            p->ink = forecast_recall(f, p->row, &p->ink);
    g->stirred = true;
}

static void settle(glass *g, uint64_t now_ns)
{
    if (g->driving)
        play_until(g, now_ns);
    else if (g->stirred)
        calm(g, now_ns - g->settled_ns);
    g->settled_ns = now_ns;
}

void glass_set_temperature(glass *g, uint64_t now_ns, int32_t temperature_mc)
{
    if (temperature_mc == g->temperature_mc)
        return;
    settle(g, now_ns);
    g->temperature_mc = temperature_mc;
}

void glass_start(glass *g, uint64_t now_ns, const waveform *wave)
{
    settle(g, now_ns);
    g->wave = *wave;
    g->driving = true;
    g->started_ns = now_ns;
}

typedef struct {
    int32_t mvs;
    bool raises_red;
} impulse;

static impulse row_impulse(const glass *g, uint8_t row, uint64_t now_ns)
{
    uint64_t played_ns = now_ns - g->started_ns;
    impulse sum = {0};
    int64_t mv_us = 0;
    wave_player player = wave_play(&g->wave, row);
    wave_span span;
    while (wave_next(&player, &span) && span.start_ns < played_ns) {
        uint64_t span_us = MIN(span.end_ns, played_ns) / NS_PER_US - span.start_ns / NS_PER_US;
        mv_us += span.field_mv * (int64_t)span_us;
        sum.raises_red |= film_raises_red(g->film, span.field_mv / (double)MILLI);
    }
    sum.mvs =
        (int32_t)clamp(mv_us / (int64_t)(NS_PER_S / NS_PER_US), -NET_LIMIT_MVS, NET_LIMIT_MVS);
    return sum;
}

/* The slow path, for the few pixels that are past the limit. */
static void note_excess(ink_pixel *p, bool counts, imbalance *found)
{
    p->net_mvs = (int32_t)clamp(p->net_mvs, -NET_LIMIT_MVS, NET_LIMIT_MVS);
    if (!counts || p->streak < IMBALANCE_STREAK)
        return;
    found->pixels++;
    if (abs(p->net_mvs) > abs(found->worst_mvs))
        found->worst_mvs = p->net_mvs;
}

/* Written without branches on the pixel's row, which are as random as the picture. */
static bool add_impulse(ink_pixel *p, const impulses *by_row)
{
    int32_t mvs = by_row->mvs[p->row];
    bool grew = abs(p->net_mvs + mvs) > abs(p->net_mvs);
    int32_t longer = p->streak + (p->streak < IMBALANCE_STREAK);
    p->streak = (uint8_t)((p->streak & -(mvs == 0)) | (longer & by_row->counts[p->row] & -grew));
    p->net_mvs += mvs;
    return grew;
}

static imbalance add_impulses(glass *g, const impulses *by_row)
{
    enum { PLAIN_PIXELS = 64 }; /* before vectors are tried again */
    imbalance found = {0};
    for (ink_pixel *p = g->pixels, *border = p + g->count; p <= border;) {
        p += g->uses_vectors ? vector_add_impulses(by_row, p, (size_t)(border - p)) : 0;
        for (const ink_pixel *end = p + MIN(border + 1 - p, PLAIN_PIXELS); p < end; p++) {
            bool grew = add_impulse(p, by_row);
            if (abs(p->net_mvs) > IMBALANCE_LIMIT_MVS)
                note_excess(p, grew && p != border, &found);
        }
    }
    return found;
}

imbalance glass_stop(glass *g, uint64_t now_ns)
{
    impulses by_row = {{0}};
    bool balanced = true;
    for (size_t row = 0; row < WAVE_ROWS; row++) {
        impulse sum = row_impulse(g, (uint8_t)row, now_ns);
        by_row.mvs[row] = sum.mvs;
        by_row.counts[row] = sum.raises_red ? 0 : -1;
        balanced &= sum.mvs == 0;
    }
    settle(g, now_ns);
    g->driving = false;
    if (balanced)
        return (imbalance){0};
    return add_impulses(g, &by_row);
}

bool glass_drive_remains(const glass *g, uint64_t now_ns)
{
    for (uint32_t row = 0; g->driving && row < WAVE_DATA_ROWS; row++)
        if (wave_drives_after(&g->wave, row, now_ns - g->started_ns))
            return true;
    return false;
}

void glass_playing_mvs(const glass *g, uint64_t now_ns, int32_t by_row[WAVE_ROWS])
{
    for (size_t row = 0; row < WAVE_ROWS; row++)
        by_row[row] = g->driving ? row_impulse(g, (uint8_t)row, now_ns).mvs : 0;
}

pixel_reading glass_probe(const glass *g, uint64_t now_ns, size_t index)
{
    const ink_pixel *p = &g->pixels[index];
    forecast *f = glass_forecast(g, now_ns);
    ink state = ink_unpack(forecast_ink(f, p->row, p->ink));
    int32_t playing_mvs = g->driving ? row_impulse(g, p->row, now_ns).mvs : 0;
    return (pixel_reading){.colour = film_colour(ink_whiteness(&state), ink_redness(&state)),
                           .net_mvs = p->net_mvs + playing_mvs};
}

static const uint8_t *shade(swatch palette[WHITENESS_STEPS + 1], packed_ink packed)
{
    ink state = ink_unpack(packed);
    unsigned whiteness = (unsigned)(ink_whiteness(&state) * WHITENESS_STEPS + 0.5);
    unsigned redness = packed.red == 0 ? 0 : (unsigned)(ink_redness(&state) * REDNESS_STEPS + 0.5);
    if (redness == REDNESS_STEPS)
        whiteness = WHITENESS_STEPS / 2; /* hidden by the red: spare the entry that white uses */
    swatch *entry = &palette[whiteness];
    if (entry->redness_plus_one != redness + 1) {
        entry->redness_plus_one = (uint16_t)(redness + 1);
        colour_lab_to_srgb(
            film_colour(whiteness / (double)WHITENESS_STEPS, redness / (double)REDNESS_STEPS),
            entry->rgb);
    }
    return entry->rgb;
}

/* Most pixels share their history with many others, so few have to be worked out. */
void glass_paint(const glass *g, uint64_t now_ns, const canvas *onto)
{
    swatch *palette = memset(g->scratch->palette, 0, sizeof g->scratch->palette);
    recent_shade(*recent)[RECENT_SHADES] = memset(g->scratch->recent, 0, sizeof g->scratch->recent);
    forecast *f = glass_forecast(g, now_ns);
    const canvas to = *onto;
    const ink_pixel *p = g->pixels;
    for (size_t line = 0; line < g->count / to.line_pixels; line++) {
        uint8_t *start = to.first + (ptrdiff_t)line * to.line_step;
        for (size_t i = 0; i < to.line_pixels; i++, p++) {
            uint64_t pigments = pigment_key(&p->ink);
            recent_shade *known =
                &recent[p->row][(p->ink.fast ^ p->ink.slow >> 1 ^ p->ink.stuck) % RECENT_SHADES];
            if (known->pigments != pigments || known->stir_plus_one != p->ink.stir + 1) {
                *known = (recent_shade){pigments, (uint16_t)(p->ink.stir + 1)};
                memcpy(known->rgb,
                       shade(palette, g->driving ? forecast_ink(f, p->row, p->ink) : p->ink),
                       RGB_BYTES);
            }
            memcpy(start + (ptrdiff_t)i * to.pixel_step, known->rgb, RGB_BYTES);
        }
    }
}

imbalance glass_finish(glass *g, uint64_t now_ns)
{
    imbalance found = glass_stop(g, MAX(now_ns, g->started_ns + wave_length_ns(&g->wave)));
    g->settled_ns = now_ns;
    return found;
}
