#include "controllers/module.h"

#include "controllers/solomon/ssd1675b/ssd1675b.h"
#include "controllers/spfd5408b/spfd5408b.h"
#include "controllers/ultrachip/jd79686/jd79686.h"
#include "controllers/ultrachip/uc8151/uc8151.h"

#define ORDINARY_FILM(which)                                                                       \
    .film = &(which), .speed_permille = 1000, .coldest_mc = 0, .hottest_mc = 50000

/* GDEW0154T8 datasheet, note 9-2. Assumed for the same maker's other modules. */
#define GOOD_DISPLAY_REST_S 180
#define BORROWED_REST .rest_s = GOOD_DISPLAY_REST_S, .rest_is_borrowed = true

#define GOOD_DISPLAY_UC8151 .controller = &uc8151_class, .chips = 1, .external_sensor = true

/* Measured on the GDEH0213B73: C3h less C0h. */
#define SSD1675B .controller = &ssd1675b_class, .chips = 1, .rails_fall_us = 139600

/* Measured on the GDEM1085T51, and assumed for the rest. */
#define JD79686_BOOSTER .rails_rise_us = 84000, .rails_fall_us = 59000, .external_sensor = true
#define JD79686A .controller = &jd79686a_class, JD79686_BOOSTER

/* Inferred from drivers: S720 is on the left, and both glasses need BGR. */
#define SPFD5408B_GLASS                                                                            \
    .controller = &spfd5408b_class, .chips = 1, .sources = 240, .gates = 320, .mirror_x = true,    \
    .blue_first = true

#define USUAL_FAST_MS 400

/*
 * Booster times and the three-colour refresh are from the hardware measurements in GxEPD2's
 * headers, less the soft start that its registers set.
 */
const module module_table[] = {
    {.name = "gdew0154t8",
     .description = "Good Display 1.54 inch",
     GOOD_DISPLAY_UC8151,
     .rest_s = GOOD_DISPLAY_REST_S,
     .sources = 152,
     .gates = 152,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 36000,
     /* Datasheet 7-2, typical. */
     .currents = {STATED_UA(2), STATED_UA(35), [SUPPLY_REFRESHING] = STATED_UA(8000)},
     .factory = {.full_ms = 6000}},
    {.name = "gdew0154m10",
     .description = "Good Display 1.54 inch, with its size in OTP",
     GOOD_DISPLAY_UC8151,
     BORROWED_REST,
     .sources = 152,
     .gates = 152,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 36000, /* assumed: as the gdew0154t8 */
     .factory = {.full_ms = USUAL_REFRESH_MS},
     /* Inferred: its drivers never send TRES. */
     .reset_values = {{0x61, 3, {0x98, 0x00, 0x98}}}},
    {.name = "gdew0213i5f",
     .description = "Good Display 2.13 inch, flexible",
     GOOD_DISPLAY_UC8151,
     BORROWED_REST,
     .sources = 104,
     .gates = 212,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 16600,
     .factory = {.full_ms = USUAL_REFRESH_MS}},
    {.name = "gdew026t0",
     .description = "Good Display 2.6 inch",
     GOOD_DISPLAY_UC8151,
     BORROWED_REST,
     .sources = 152,
     .gates = 296,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 39300,
     .factory = {.full_ms = USUAL_REFRESH_MS}},
    {.name = "gdew029t5",
     .description = "Good Display 2.9 inch",
     GOOD_DISPLAY_UC8151,
     BORROWED_REST,
     .sources = 128,
     .gates = 296,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 16600, /* assumed: as the gdew029z10, which is the same size */
     .factory = {.full_ms = USUAL_REFRESH_MS}},
    {.name = "gdew029z10",
     .description = "Good Display 2.9 inch, three colours",
     GOOD_DISPLAY_UC8151,
     BORROWED_REST,
     .sources = 128,
     .gates = 296,
     ORDINARY_FILM(film_bwr),
     .rails_rise_us = 16600,
     .factory = {.full_ms = 14845, .red_mode = true}},

    {.name = "gdeh0213b73",
     .description = "Good Display 2.13 inch",
     SSD1675B,
     .sources = 122,
     .gates = 250,
     .film = &film_bw,
     .vcom_mv = -2000,       /* as its maker's full waveform sets it */
     .speed_permille = 1500, /* its maker's fast waveform switches a pixel in 116 ms */
     .hottest_mc = 50000,
     BORROWED_REST,
     .factory = {.full_ms = 3600, .fast_ms = USUAL_FAST_MS}}, /* as its maker's host waveform */
    {.name = "cyberaegg-154",
     .description = "BornHack 2026 badge, 1.54 inch, three colours",
     SSD1675B,
     .sources = 152,
     .gates = 152,
     ORDINARY_FILM(film_bwr),
     /* By the badge's firmware: about 12 s, and 2201 frames at 0 C for 1345 when warm. */
     .vcom_mv = -2000,
     .factory = {.full_ms = 12000, .red_mode = true, .cold_percent = 164}},
    {.name = "pico-epaper-2.66-b",
     .description = "Waveshare 2.66 inch, three colours",
     SSD1675B,
     .sources = 152,
     .gates = 296,
     ORDINARY_FILM(film_bwr),
     .factory = {.full_ms = USUAL_RED_REFRESH_MS, .red_mode = true}},

    {.name = "zjy648480-0583aaamfgn",
     .description = "ZJY 5.83 inch",
     JD79686A,
     .chips = 1,
     .sources = 648,
     .gates = 480,
     ORDINARY_FILM(film_bw),
     .factory = {.full_ms = 4000, .red_mode = true}}, /* its module sheet */
    {.name = "jd79686a-648x480-bwr",
     .description = "The user guide's module, three colours",
     JD79686A,
     .chips = 1,
     .sources = 648,
     .gates = 480,
     .vcom_mv = -2300,
     ORDINARY_FILM(film_bwr)},
    {.name = "solum-m3-4in3",
     .description = "Solum M3 4.3 inch shelf label, three colours",
     JD79686A,
     .chips = 1,
     .sources = 152,
     .gates = 522,
     .transpose = true,
     ORDINARY_FILM(film_bwr),
     .factory = {.full_ms = 18800, .red_mode = true}}, /* as measured on another red module */
    {.name = "gdem1085t51",
     .description = "Good Display and Waveshare 10.85 inch",
     .controller = &jd79686b_class,
     JD79686_BOOSTER,
     .chips = 2,
     .sources = 680,
     .gates = 480,
     ORDINARY_FILM(film_bw),
     BORROWED_REST,
     .factory = {.full_ms = 3473, .fast_ms = 614}},

    /* Plain modules come last: a module file starts from its controller's last single one. */
    {.name = "spfd5408b-240x320-flip",
     .description = "As on ST's evaluation boards; upright with SS = 1, GS = 1",
     SPFD5408B_GLASS,
     .mirror_y = true},
    {.name = "spfd5408b-240x320",
     .description = "The 2.4 inch Arduino shield; upright with SS = 1, GS = 0",
     SPFD5408B_GLASS},
    {.name = "uc8151-160x296",
     .description = "Plain, full size",
     .controller = &uc8151_class,
     .chips = 1,
     .sources = 160,
     .gates = 296,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 36000,
     .external_sensor = true,
     .factory = {.full_ms = USUAL_REFRESH_MS}},
    {.name = "ssd1675b-160x296",
     .description = "Plain, full size",
     SSD1675B,
     .sources = 160,
     .gates = 296,
     ORDINARY_FILM(film_bw),
     .external_sensor = true,
     .factory = {.full_ms = USUAL_REFRESH_MS, .fast_ms = USUAL_FAST_MS}},
    {.name = "jd79686a-800x600",
     .description = "Plain, full size",
     JD79686A,
     .chips = 1,
     .sources = 800,
     .gates = 600,
     ORDINARY_FILM(film_bw),
     .factory = {.full_ms = USUAL_REFRESH_MS}},
    {.name = "jd79686a-1600x600",
     .description = "Plain, full-size cascade",
     JD79686A,
     .chips = 2,
     .sources = 800,
     .gates = 600,
     ORDINARY_FILM(film_bw),
     .factory = {.full_ms = USUAL_REFRESH_MS}},
};

const size_t module_count = COUNT_OF(module_table);

const char *module_glass_name(const module *m)
{
    return m->film != NULL ? m->film->name : "tft";
}
