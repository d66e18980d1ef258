#include "frontends/sdl/model/layers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define CODE_BITS 6
#define CODE_MASK 63U
#define MIDDLE_GREY 106 /* L* 45, between the inks */
#define RED_TINT 60
#define NEUTRAL 128
#define LEAST_FULL_SCALE 1.0F

const char *const layer_keys[LAYERS] = {"glass",  "ram0",   "ram1",     "unwritten",
                                        "ghosts", "charge", "expected", "difference"};

const char *plane_label(const session *s, uint32_t plane)
{
    static const char *const labels[][2] = {{"OLD", "Old plane"},
                                            {"NEW", "New plane"},
                                            {"B/W", "B/W plane"},
                                            {"BW", "B/W plane"},
                                            {"RED", "Red plane"}};
    const char *name = vp_plane_name(s->now, plane);
    for (size_t i = 0; name != NULL && i < COUNT_OF(labels); i++)
        if (strcmp(name, labels[i][0]) == 0)
            return labels[i][1];
    return name;
}

const char *layer_name(const session *s, layer which)
{
    static const char *const names[LAYERS] = {"Glass",  NULL,     NULL,       "Unwritten",
                                              "Ghosts", "Charge", "Expected", "Difference"};
    if (which == LAYER_RAM0 || which == LAYER_RAM1)
        return plane_label(s, which == LAYER_RAM1);
    if (which >= LAYER_EXPECTED)
        return session_failed_picture(s) != NULL ? names[which] : NULL;
    return which < LAYER_GHOSTS || s->run->panel.has_busy ? names[which] : NULL;
}

bool layer_is_ram(layer which)
{
    return which >= LAYER_RAM0 && which <= LAYER_UNWRITTEN;
}

static void paint_cell(uint32_t word, bool is_bit, uint8_t *rgb)
{
    for (unsigned i = 0; i < CHANNELS; i++) {
        uint32_t code =
            is_bit ? (word & 1) * CODE_MASK : word >> (CHANNELS - 1 - i) * CODE_BITS & CODE_MASK;
        rgb[i] = (uint8_t)(code * UINT8_MAX / CODE_MASK);
    }
}

static void paint_ram(const layer_picture *p, const session *s, uint32_t planes)
{
    /* By a bit for each plane that was never written. */
    static const uint8_t marks[][CHANNELS] = {
        {44, 50, 62}, {229, 192, 123}, {97, 175, 239}, {224, 108, 117}};
    uint8_t *rgb = p->rgb;
    for (uint32_t y = 0; y < p->height; y++) {
        for (uint32_t x = 0; x < p->width; x++, rgb += CHANNELS) {
            uint32_t word = vp_ram_at(s->now, s->chip, p->which == LAYER_RAM1, x, y);
            if (p->which != LAYER_UNWRITTEN) {
                paint_cell(word, planes > 1, rgb);
                continue;
            }
            bool second = (vp_ram_at(s->now, s->chip, planes - 1, x, y) & VP_UNWRITTEN) != 0;
            memcpy(rgb, marks[((word & VP_UNWRITTEN) != 0) + 2 * second], CHANNELS);
        }
    }
}

enum { BLACK_INK, WHITE_INK, RED_INK, INKS };

static size_t ink_of(const uint8_t *rgb)
{
    return rgb[0] > rgb[1] + RED_TINT ? RED_INK : rgb[1] > MIDDLE_GREY;
}

/* Each pixel's distance from the commonest shade of its ink. */
static void amplify_ghosts(const layer_picture *p)
{
    uint8_t *end = p->rgb + (size_t)p->width * p->height * CHANNELS;
    size_t counts[INKS][UINT8_MAX + 1] = {0};
    uint8_t commonest[INKS] = {0};
    for (const uint8_t *rgb = p->rgb; rgb < end; rgb += CHANNELS)
        if (++counts[ink_of(rgb)][rgb[0]] > counts[ink_of(rgb)][commonest[ink_of(rgb)]])
            commonest[ink_of(rgb)] = rgb[0];
    for (uint8_t *rgb = p->rgb; rgb < end; rgb += CHANNELS) {
        int level = NEUTRAL + GHOST_GAIN * (rgb[0] - commonest[ink_of(rgb)]);
        memset(rgb, MAX(MIN(level, UINT8_MAX), 0), CHANNELS);
    }
}

static bool paint_charge(layer_picture *p, const session *s)
{
    static const float none[] = {44, 50, 62};
    static const float full[][CHANNELS] = {{97, 175, 239}, {255, 140, 70}};
    size_t count = (size_t)p->width * p->height;
    float *charge = malloc(count * sizeof *charge);
    if (charge == NULL)
        return false;
    vp_charge_map(s->now, charge);
    p->full_scale = LEAST_FULL_SCALE;
    for (size_t i = 0; i < count; i++)
        p->full_scale = MAX(p->full_scale, fabsf(charge[i]));
    for (size_t i = 0; i < count; i++)
        for (size_t c = 0; c < CHANNELS; c++)
            p->rgb[i * CHANNELS + c] = (uint8_t)(none[c] + (full[charge[i] > 0][c] - none[c]) *
                                                               fabsf(charge[i]) / p->full_scale);
    free(charge);
    return true;
}

bool layer_update(layer_picture *p, const session *s, layer which)
{
    if (p->rgb != NULL && p->which == which && p->revision == s->revision)
        return true;
    const vp_ram *ram = vp_ram_of(s->now, s->chip);
    uint32_t width = layer_is_ram(which) ? ram->width : s->run->panel.width;
    uint32_t height = layer_is_ram(which) ? ram->height : s->run->panel.height;
    uint8_t *rgb = realloc(p->rgb, (size_t)width * height * CHANNELS);
    if (rgb == NULL)
        return false;
    p->rgb = rgb;
    p->which = which;
    p->revision = s->revision;
    p->width = width;
    p->height = height;
    if (which == LAYER_CHARGE)
        return paint_charge(p, s);
    const vp_expectation *failed = which >= LAYER_EXPECTED ? session_failed_picture(s) : NULL;
    if (layer_is_ram(which))
        paint_ram(p, s, ram->planes);
    else if (failed != NULL)
        memcpy(rgb, which == LAYER_EXPECTED ? failed->expected : failed->difference,
               (size_t)width * height * CHANNELS);
    else
        vp_picture(s->now, p->rgb);
    if (which == LAYER_GHOSTS)
        amplify_ghosts(p);
    return true;
}
