/* A TFT as the machine sees it. */
#include "controllers/tft/tft.h"

#include <stdlib.h>

static bool create(chip *c)
{
    tft *t = tft_of(c);
    for (size_t gate = 0; gate < c->cls->gates; gate++)
        t->due[gate] = (pending){TIME_NEVER, TIME_NEVER};
    colour_make_srgb_table(t->srgb);
    t->gram = calloc((size_t)c->cls->sources * c->cls->gates, sizeof *t->gram);
    return lcd_create(&t->cells, c->module->crystal, c->cls->sources, c->cls->gates) &&
           t->gram != NULL;
}

static void destroy(chip *c)
{
    lcd_destroy(&tft_of(c)->cells);
    free(tft_of(c)->gram);
}

static void surroundings_changed(chip *c)
{
    c->cls->tft->surroundings_changed(c);
}

static void alarm(chip *c)
{
    c->cls->tft->alarm(c);
}

static void input_ended(chip *c)
{
    c->cls->tft->input_ended(c);
}

static void assume_white_ram(chip *c)
{
    for (size_t i = 0; i < (size_t)c->cls->sources * c->cls->gates; i++)
        tft_of(c)->gram[i] = PIXEL_MASK;
}

static power_state power(const chip *c)
{
    if (tft_of_const(c)->asleep)
        return POWER_ASLEEP;
    return tft_of_const(c)->plan.lit ? POWER_ON : POWER_OFF;
}

static supply_state supply(const chip *c)
{
    const tft *t = tft_of_const(c);
    if (t->asleep)
        return SUPPLY_DEEP_SLEEP;
    if (t->plan.lit)
        return SUPPLY_REFRESHING;
    return c->cls->tft->has_rails_on(c) ? SUPPLY_RAILS_ON : SUPPLY_IDLE;
}

const display_kind tft_display = {
    .create = create,
    .destroy = destroy,
    .surroundings_changed = surroundings_changed,
    .alarm = alarm,
    .input_ended = input_ended,
    .paint = tft_paint,
    .probe = tft_probe,
    .visit_state = tft_visit_state,
    .state_is_valid = tft_state_is_valid,
    .state_restored = tft_state_restored,
    .power = power,
    .supply = supply,
    .ram = &tft_ram_view,
    .assume_white_ram = assume_white_ram,
};
