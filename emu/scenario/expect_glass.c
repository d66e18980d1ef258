/* Expectations that measure the glass. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/names.h"
#include "emu/scenario/glass.h"

/* In sRGB. Black ink is L* 23 and white 66; these are 35 and 55. */
#define DARKEST_WHITE 131
#define LIGHTEST_BLACK 82
#define LEAST_RED_TINT 60
#define PERCENT 100
#define MIDDLE_LIGHTNESS 45

static const quantity plain = {"a number", "2.2", "0 to 100000", 0, 100000 * (int64_t)MILLI,
                               {{"", 3}}};
static const quantity share = {"a percentage",       "5%",      "0 % to 200 %", 0,
                               200 * (int64_t)MILLI, {{"%", 3}}};
static const quantity impulse = {"volt-seconds",          "0.5 (or 0.5Vs)",    "0 to 100000", 0,
                                 100000 * (int64_t)MILLI, {{"", 3}, {"Vs", 3}}};

static phrase say_plain(int64_t milli)
{
    phrase said = milli_text(milli, "");
    words_trim_end(said.text);
    return said;
}

static phrase say_percent(int64_t milli)
{
    return milli_text(milli, "%");
}

static int64_t in_milli(double value)
{
    return llround(value * MILLI);
}

const image *runner_glass(runner *r)
{
    if (r->glass.rgb == NULL)
        r->glass = image_create(r->machine->panel.width, r->machine->panel.height);
    if (r->glass.rgb == NULL) {
        vp_error_set(r->error, OUT_OF_MEMORY);
        return NULL;
    }
    if (!r->glass_is_current)
        vp_picture(r->machine, r->glass.rgb);
    r->glass_is_current = true;
    return &r->glass;
}

bool value_region(runner *r, const node *map, region *part)
{
    const vp_panel *panel = &r->machine->panel;
    const node *list = node_get(map, "region");
    uint64_t n[] = {0, 0, panel->width, panel->height};
    if (list != NULL && (list->kind != NODE_LIST || list->count != COUNT_OF(n)))
        return refuse(r, list, "expected [x, y, width, height]");
    for (size_t i = 0; list != NULL && i < COUNT_OF(n); i++)
        if (!value_number(r, list->items[i], UINT16_MAX, &n[i]))
            return false;
    *part = (region){(uint32_t)n[0], (uint32_t)n[1], (uint32_t)n[2], (uint32_t)n[3]};
    return list == NULL ||
           (part->width > 0 && part->height > 0 && part->x + part->width <= panel->width &&
            part->y + part->height <= panel->height) ||
           refuse(r, list, "the region is empty, or reaches past the glass of %" PRIu32 "x%" PRIu32,
                  panel->width, panel->height);
}

/* What the glass shows: INK_KINDS for a grey that is neither black nor white. */
static ink_kind shown_ink(const uint8_t *rgb)
{
    if (rgb[0] > rgb[1] + LEAST_RED_TINT)
        return INK_RED;
    if (rgb[1] >= DARKEST_WHITE)
        return INK_WHITE;
    return rgb[0] <= LIGHTEST_BLACK ? INK_BLACK : INK_KINDS;
}

bool expect_is_near(const uint8_t *a, const uint8_t *b, uint64_t tolerance)
{
    for (size_t i = 0; i < RGB_BYTES; i++)
        if ((uint64_t)abs(a[i] - b[i]) > tolerance)
            return false;
    return true;
}

bool expect_shows_intended(const vp_machine *m, const uint8_t *shown, const uint8_t *meant,
                           uint64_t tolerance)
{
    return machine_is_tft(m) ? expect_is_near(shown, meant, tolerance)
                             : shown_ink(shown) == pack_intended_ink(&m->module, meant);
}

/* A name, or "#rrggbb". */
static bool take_colour(runner *r, const node *n, uint8_t rgb[RGB_BYTES])
{
    const char *const *names =
        machine_is_tft(r->machine)
            ? KEYS("black", "blue", "green", "cyan", "red", "magenta", "yellow", "white")
            : KEYS("black", "white", "red");
    static const uint8_t of_inks[] = {0, 7, 4};
    char digits[sizeof "0xrrggbb"];
    uint64_t value = 0;
    size_t index = 0;
    snprintf(digits, sizeof digits, "0x%s", n->text + (*n->text == '#'));
    bool is_code = *n->text == '#' && strlen(n->text) == strlen("#rrggbb") &&
                   value_parse_number(digits, &value);
    if (*n->text == '\0' && n->kind == NODE_TEXT)
        return refuse(r, n, "the colour is missing; one like '#ff8000' needs its quotes");
    if (!is_code && !value_choice(r, n, names, &index))
        return false;
    if (!is_code && !machine_is_tft(r->machine) && of_inks[index] == BIT(2) &&
        film_is_linear(r->machine->module.film))
        return refuse(r, n, "this film has no red ink");
    index = machine_is_tft(r->machine) ? index : of_inks[index];
    for (size_t i = 0; i < RGB_BYTES; i++)
        rgb[RGB_BYTES - 1 - i] =
            (uint8_t)(is_code ? value >> i * BYTE_BITS : (index >> i & 1) * UINT8_MAX);
    return true;
}

static bool take_measure(runner *r, const node *map, const char *const *keys, const quantity *kind,
                         bounds *b)
{
    return value_check_keys(r, map, keys) && value_bounds(r, map, kind, b) &&
           (b->bounded_below || b->bounded_above ||
            refuse(r, map, "expected 'min', 'max' or both"));
}

static bool check_colour(runner *r, const node *n, uint32_t x, uint32_t y, uint64_t tolerance)
{
    uint8_t meant[RGB_BYTES];
    if (!take_colour(r, n, meant))
        return false;
    if (r->checking)
        return true;
    const image *shown = runner_glass(r);
    if (shown == NULL)
        return false;
    const uint8_t *rgb = image_at(shown, x, y);
    if (*n->text == '#' ? !expect_is_near(rgb, meant, tolerance)
                        : !expect_shows_intended(r->machine, rgb, meant, tolerance))
        runner_fail(r, n, "the pixel at %" PRIu32 ",%" PRIu32 " is #%02x%02x%02x, not %s", x, y,
                    rgb[0], rgb[1], rgb[2], n->text);
    return true;
}

/* Full red is only level 62 on an ST7789, and its own gamma makes much of that last step. */
#define NAME_TOLERANCE 48

static bool takes_tolerance(const runner *r, const node *colour)
{
    return colour != NULL && (machine_is_tft(r->machine) || *colour->text == '#');
}

bool expect_pixel(runner *r, const node *value, const node *whole)
{
    const vp_panel *panel = &r->machine->panel;
    const node *colour = node_get(value, "is");
    const node *lightness = node_get(value, "lightness");
    const node *given = NULL;
    uint64_t x = 0;
    uint64_t y = 0;
    bool is_named = colour != NULL && colour->kind == NODE_TEXT && *colour->text != '#';
    uint64_t tolerance = is_named ? NAME_TOLERANCE : TFT_TOLERANCE;
    bounds b = {0};
    (void)whole;
    if (!value_check_keys(r, value, KEYS("x", "y", "is", "lightness", "tolerance")) ||
        !value_needed(r, value, "x", &given) || !value_number(r, given, panel->width - 1, &x) ||
        !value_needed(r, value, "y", &given) || !value_number(r, given, panel->height - 1, &y) ||
        !value_optional(r, value, "tolerance", UINT8_MAX, &tolerance) ||
        (lightness != NULL && !take_measure(r, lightness, KEYS("min", "max"), &plain, &b)))
        return false;
    if (!takes_tolerance(r, colour) && node_get(value, "tolerance") != NULL)
        return refuse(r, node_get(value, "tolerance"),
                      "'tolerance' applies only to a colour such as is: '#808080'");
    if (!r->checking && lightness != NULL)
        runner_check_bounds(r, lightness, "the pixel's L*",
                            in_milli(vp_lightness(r->machine, (uint32_t)x, (uint32_t)y)), b,
                            say_plain);
    if (colour != NULL && !check_colour(r, colour, (uint32_t)x, (uint32_t)y, tolerance))
        return false;
    outcome_point_at(r, (uint32_t)x, (uint32_t)y);
    return colour != NULL || lightness != NULL || refuse(r, value, "expected 'is' or 'lightness'");
}

static bool take_ink_measure(runner *r, const node *map, const quantity *kind, bounds *b,
                             region *part)
{
    if (machine_is_tft(r->machine))
        return refuse(r, map, "this applies only to e-paper");
    return take_measure(r, map, KEYS("max", "min", "region"), kind, b) &&
           value_region(r, map, part);
}

/* The widest spread of L* among pixels of one ink. */
bool expect_ghosting(runner *r, const node *value, const node *whole)
{
    double least[INK_KINDS] = {PERCENT, PERCENT, PERCENT};
    double most[INK_KINDS] = {0};
    double widest = 0;
    bounds b;
    region part;
    (void)whole;
    if (!take_ink_measure(r, value, &plain, &b, &part))
        return false;
    if (r->checking)
        return true;
    const image *shown = runner_glass(r);
    if (shown == NULL)
        return false;
    for (uint32_t y = part.y; y < part.y + part.height; y++) {
        for (uint32_t x = part.x; x < part.x + part.width; x++) {
            double lightness = vp_lightness(r->machine, x, y);
            ink_kind colour = lightness > MIDDLE_LIGHTNESS ? INK_WHITE : INK_BLACK;
            colour = shown_ink(image_at(shown, x, y)) == INK_RED ? INK_RED : colour;
            least[colour] = MIN(least[colour], lightness);
            most[colour] = MAX(most[colour], lightness);
            widest = MAX(widest, most[colour] - least[colour]);
        }
    }
    runner_check_bounds(r, value, "ghosting in L*", in_milli(widest), b, say_plain);
    return true;
}

bool expect_volt_seconds(runner *r, const node *value, const node *whole)
{
    double worst = 0;
    bounds b;
    region part;
    (void)whole;
    if (!take_ink_measure(r, value, &impulse, &b, &part))
        return false;
    for (uint32_t y = part.y; !r->checking && y < part.y + part.height; y++)
        for (uint32_t x = part.x; x < part.x + part.width; x++)
            worst = fmax(worst, fabs(vp_net_volt_seconds(r->machine, x, y)));
    if (!r->checking)
        runner_check_bounds(r, value, "the worst pixel's net V s", in_milli(worst), b, say_plain);
    return true;
}

static bool expect_optics(runner *r, const node *value, const char *what, size_t offset,
                          const quantity *kind)
{
    bounds b;
    if (!machine_is_tft(r->machine))
        return refuse(r, value, "this applies only to a TFT");
    if (!take_measure(r, value, KEYS("min", "max"), kind, &b))
        return false;
    const vp_optics *optics = r->checking ? NULL : vp_optics_of(r->machine);
    double measured = 0;
    if (optics == NULL && !r->checking)
        runner_fail(r, value, "the glass has never been lit, so it has no %s", what);
    if (optics == NULL)
        return true;
    memcpy(&measured, (const char *)optics + offset, sizeof measured);
    runner_check_bounds(r, value, what, in_milli(kind == &share ? measured * PERCENT : measured), b,
                        kind == &share ? say_percent : say_plain);
    return true;
}

bool expect_gamma(runner *r, const node *value, const node *whole)
{
    (void)whole;
    return expect_optics(r, value, "gamma", offsetof(vp_optics, gamma), &plain);
}

bool expect_contrast(runner *r, const node *value, const node *whole)
{
    (void)whole;
    return expect_optics(r, value, "contrast", offsetof(vp_optics, contrast), &plain);
}

bool expect_flicker(runner *r, const node *value, const node *whole)
{
    (void)whole;
    return expect_optics(r, value, "flicker", offsetof(vp_optics, flicker), &share);
}
