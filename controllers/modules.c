#include "controllers/module.h"

#include "controllers/uc8151/uc8151.h"

#define ORDINARY_FILM(which)                                                                       \
    .film = &(which), .speed_permille = 1000, .coldest_mc = 0, .hottest_mc = 50000

/* GDEW0154T8 datasheet, note 9-2. Assumed for the same maker's other modules. */
#define GOOD_DISPLAY_REST_S 180

#define GOOD_DISPLAY_UC8151                                                                        \
    .controller = &uc8151_class, .chips = 1, .rest_s = GOOD_DISPLAY_REST_S, .external_sensor = true

/* Assumed: later black-and-white modules of this family take 3.25 to 4.62 s. */
#define USUAL_REFRESH_MS 4000

/*
 * Booster times and the three-colour refresh are from the hardware measurements in GxEPD2's
 * headers, less the soft start that its registers set.
 */
const module module_table[] = {
    {.name = "gdew0154t8",
     .description = "Good Display 1.54 inch",
     GOOD_DISPLAY_UC8151,
     .sources = 152,
     .gates = 152,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 36000,
     .factory = {.full_ms = 6000}}, /* datasheet 7-2, typical */
    {.name = "gdew0213i5f",
     .description = "Good Display 2.13 inch, flexible",
     GOOD_DISPLAY_UC8151,
     .sources = 104,
     .gates = 212,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 16600,
     .factory = {.full_ms = USUAL_REFRESH_MS}},
    {.name = "gdew026t0",
     .description = "Good Display 2.6 inch",
     GOOD_DISPLAY_UC8151,
     .sources = 152,
     .gates = 296,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 39300,
     .factory = {.full_ms = USUAL_REFRESH_MS}},
    {.name = "gdew029t5",
     .description = "Good Display 2.9 inch",
     GOOD_DISPLAY_UC8151,
     .sources = 128,
     .gates = 296,
     ORDINARY_FILM(film_bw),
     .rails_rise_us = 16600, /* assumed: as the gdew029z10, which is the same size */
     .factory = {.full_ms = USUAL_REFRESH_MS}},
    {.name = "gdew029z10",
     .description = "Good Display 2.9 inch, three colours",
     GOOD_DISPLAY_UC8151,
     .sources = 128,
     .gates = 296,
     ORDINARY_FILM(film_bwr),
     .rails_rise_us = 16600,
     .factory = {.full_ms = 14845, .red_mode = true}},
};

const size_t module_count = COUNT_OF(module_table);
