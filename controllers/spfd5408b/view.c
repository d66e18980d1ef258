/* The cells' light as a picture. */
#include <stdlib.h>

#include "controllers/spfd5408b/spfd.h"

/* The polarity that a gate was last charged with. It flips each frame, and perhaps each line. */
static size_t polarity_of(const spfd *s, size_t gate)
{
    raster_spot now = raster_at(&s->raster, s->chip.board->now_ns);
    uint16_t line = s->plan.scanned_at[gate];
    return (raster_next_frame(now, line) + (s->drive.line_inversion ? line : 0)) % TN_POLARITIES;
}

/* Cells hold the mean of both polarities. One alone is off it as the nearest grey's is. */
static void show_one_polarity(const spfd *s, size_t gate, uint16_t light[LCD_CELLS])
{
    size_t polarity = polarity_of(s, gate);
    int32_t means[TN_GREYS];
    for (size_t grey = 0; grey < TN_GREYS; grey++)
        means[grey] = tn_light(s->drive.greys[grey]);
    for (size_t i = 0; i < LCD_CELLS; i++) {
        size_t nearest = 0;
        for (size_t grey = 1; grey < TN_GREYS; grey++)
            if (abs(means[grey] - light[i]) < abs(means[nearest] - light[i]))
                nearest = grey;
        double alone = tn_transmittance(s->drive.greys[nearest].mv[polarity]) * TN_WHITE;
        light[i] = (uint16_t)MIN(light[i] * alone / means[nearest], TN_WHITE);
    }
}

/* Red, green and blue for each source. */
static void visible_light(const spfd *s, size_t gate, uint16_t light[LCD_CELLS])
{
    spfd_light(s, gate, light);
    if (s->chip.board->one_frame && s->plan.shows[gate] != SHOWS_NOTHING)
        show_one_polarity(s, gate, light);
    for (size_t i = 0; s->chip.module->blue_first && i < LCD_CELLS; i += RGB_BYTES) {
        uint16_t blue = light[i];
        light[i] = light[i + 2];
        light[i + 2] = blue;
    }
}

void spfd_paint(const chip *c, const canvas *onto)
{
    const spfd *s = spfd_of_const(c);
    const module *m = c->module;
    for (size_t line = 0; line < m->gates; line++) {
        uint16_t light[LCD_CELLS];
        visible_light(s, m->first_gate + line, light);
        const uint16_t *cell = light + (size_t)m->first_source * RGB_BYTES;
        for (size_t source = 0; source < m->sources; source++) {
            uint8_t *rgb = onto->first + (ptrdiff_t)line * onto->line_step +
                           (ptrdiff_t)source * onto->pixel_step;
            for (size_t i = 0; i < RGB_BYTES; i++)
                rgb[i] = s->srgb[*cell++];
        }
    }
}

/* The border is the glass's black mask. No charge is summed. */
pixel_reading spfd_probe(const chip *c, size_t index)
{
    const module *m = c->module;
    double shares[RGB_BYTES] = {0};
    if (index < (size_t)m->sources * m->gates) {
        uint16_t light[LCD_CELLS];
        visible_light(spfd_of_const(c), m->first_gate + index / m->sources, light);
        for (size_t i = 0; i < RGB_BYTES; i++)
            shares[i] =
                light[(m->first_source + index % m->sources) * RGB_BYTES + i] / (double)TN_WHITE;
    }
    return (pixel_reading){.colour = colour_light_to_lab(shares)};
}
