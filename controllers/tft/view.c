/* The cells' light as a picture. */
#include <stdlib.h>

#include "controllers/tft/tft.h"

/* The polarity that a gate was last charged with. It flips each frame, and perhaps each line. */
static size_t polarity_of(const tft *t, size_t gate)
{
    raster_spot now = raster_at(&t->raster, t->chip.board->now_ns);
    uint16_t line = t->plan.scanned_at[gate];
    return (raster_next_frame(now, line) + (t->drive.line_inversion ? line : 0)) % LC_POLARITIES;
}

/* Cells hold the mean of both polarities. One alone is off it as the nearest grey's is. */
static void show_one_polarity(const tft *t, size_t gate, uint16_t *light)
{
    size_t polarity = polarity_of(t, gate);
    int32_t means[LC_GREYS];
    for (size_t grey = 0; grey < LC_GREYS; grey++)
        means[grey] = lc_light(t->cells.kind, t->drive.greys[grey]);
    for (size_t i = 0; i < t->cells.cells; i++) {
        size_t nearest = 0;
        for (size_t grey = 1; grey < LC_GREYS; grey++)
            if (abs(means[grey] - light[i]) < abs(means[nearest] - light[i]))
                nearest = grey;
        double alone =
            lc_transmittance(t->cells.kind, t->drive.greys[nearest].mv[polarity]) * LC_WHITE;
        light[i] = (uint16_t)MIN(light[i] * alone / means[nearest], LC_WHITE);
    }
}

/* Red, green and blue for each source. */
static void visible_light(const tft *t, size_t gate, uint16_t *light)
{
    tft_light(t, gate, light);
    if (t->chip.board->one_frame && t->plan.shows[gate] != SHOWS_NOTHING)
        show_one_polarity(t, gate, light);
    for (size_t i = 0; t->chip.module->blue_first && i < t->cells.cells; i += RGB_BYTES) {
        uint16_t blue = light[i];
        light[i] = light[i + 2];
        light[i + 2] = blue;
    }
}

void tft_paint(const chip *c, const canvas *onto)
{
    const tft *t = tft_of_const(c);
    const module *m = c->module;
    for (size_t line = 0; line < m->gates; line++) {
        uint16_t light[LCD_MOST_CELLS];
        visible_light(t, m->first_gate + line, light);
        const uint16_t *cell = light + (size_t)m->first_source * RGB_BYTES;
        for (size_t source = 0; source < m->sources; source++) {
            uint8_t *rgb = onto->first + (ptrdiff_t)line * onto->line_step +
                           (ptrdiff_t)source * onto->pixel_step;
            for (size_t i = 0; i < RGB_BYTES; i++)
                rgb[i] = t->srgb[*cell++];
        }
    }
}

/* The border is the glass's black mask. No charge is summed. */
pixel_reading tft_probe(const chip *c, size_t index)
{
    const module *m = c->module;
    double shares[RGB_BYTES] = {0};
    if (index < (size_t)m->sources * m->gates) {
        uint16_t light[LCD_MOST_CELLS];
        visible_light(tft_of_const(c), m->first_gate + index / m->sources, light);
        for (size_t i = 0; i < RGB_BYTES; i++)
            shares[i] =
                light[(m->first_source + index % m->sources) * RGB_BYTES + i] / (double)LC_WHITE;
    }
    return (pixel_reading){.colour = colour_light_to_lab(shares)};
}
