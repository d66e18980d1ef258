/* `uninitialised-ram`: plays the waveform for every value that an unwritten bit could have. */

#include "controllers/epaper/epd.h"

/* Differences as shares of the way from black to white, or from no red to full red. */
#define OTHER_INK 0.25   /* about 11 L* */
#define OTHER_SHADE 0.07 /* about 3 L*, the drift that the GDEW0154T8 datasheet allows */

/* An error of one of these has already said why data is missing. */
#define RULES_OF_LOST_DATA                                                                         \
    (RULE_BIT(RULE_RAM_UNDERRUN) | RULE_BIT(RULE_RAM_OVERRUN) | RULE_BIT(RULE_INVALID_WINDOW) |    \
     RULE_BIT(RULE_ADDRESS_OUTSIDE_WINDOW) | RULE_BIT(RULE_PARAMETER_COUNT) |                      \
     RULE_BIT(RULE_UNKNOWN_COMMAND) | RULE_BIT(RULE_RESERVED_VALUE) |                              \
     RULE_BIT(RULE_COMMAND_WHILE_BUSY))

typedef struct {
    forecast *forecast;
    size_t pixels[SEVERITY_COUNT];
    unsigned planes[SEVERITY_COUNT]; /* a bit for each plane that is to blame */

    /* Neighbouring pixels are mostly alike. */
    unsigned last_rows;
    packed_ink last_ink;
    severity last_severity;
} unwritten_tally;

static severity spread_severity(forecast *f, unsigned rows, const packed_ink *start)
{
    double least[2] = {1, 1};
    double most[2] = {0, 0};
    for (size_t row = 0; row < WAVE_ROWS; row++) {
        if (!(rows & BIT(row)))
            continue;
        ink end = ink_unpack(forecast_ink(f, (uint8_t)row, *start));
        double red = ink_redness(&end);
        const double seen[2] = {ink_whiteness(&end) * (1 - red), red};
        for (size_t i = 0; i < COUNT_OF(seen); i++) {
            least[i] = MIN(least[i], seen[i]);
            most[i] = MAX(most[i], seen[i]);
        }
    }
    double spread = MAX(most[0] - least[0], most[1] - least[1]);
    if (spread > OTHER_INK)
        return ERROR;
    return spread > OTHER_SHADE ? WARNING : NOTE;
}

static bool same_ink(const packed_ink *a, const packed_ink *b)
{
    return a->fast == b->fast && a->slow == b->slow && a->stuck == b->stuck && a->red == b->red &&
           a->stir == b->stir;
}

static void weigh_pixel(unwritten_tally *d, const epd *e, const refresh *r, size_t line,
                        size_t position, const packed_ink *start)
{
    size_t column = position / BYTE_BITS;
    unsigned unknown = 0;
    unsigned bits = 0;
    for (unsigned i = 0; i < PLANES; i++) {
        unknown |= (unsigned)!e->planes[i].written[line][column] << i;
        bits |= plane_bit(&e->planes[i], line, position) << i;
    }
    unsigned rows = 0;
    for (unsigned other = 0; other < WAVE_DATA_ROWS; other++)
        if (((other ^ bits) & ~unknown) == 0)
            rows |= BIT(r->row_of_bits[other]);
    if ((rows & (rows - 1)) == 0)
        return; /* one row whatever the bits */
    if (rows != d->last_rows || !same_ink(start, &d->last_ink)) {
        d->last_rows = rows;
        d->last_ink = *start;
        d->last_severity = spread_severity(d->forecast, rows, start);
    }
    d->pixels[d->last_severity]++;
    d->planes[d->last_severity] |= unknown;
}

static bool line_is_written(const epd *e, const refresh *r, size_t line)
{
    const module *m = e->chip.module;
    /* Whole bytes run one way or the other, so every eighth source and the last reach them all. */
    for (size_t i = 0; i < m->sources + BYTE_BITS - 1U; i += BYTE_BITS) {
        int16_t position = r->pixel_of_source[m->first_source + MIN(i, m->sources - 1U)];
        size_t column = (size_t)position / BYTE_BITS;
        if (position >= 0 &&
            !(e->planes[0].written[line][column] && e->planes[1].written[line][column]))
            return false;
    }
    return true;
}

unwritten_use epd_weigh_unwritten(const epd *e, const refresh *r)
{
    const module *m = e->chip.module;
    unwritten_tally d = {glass_forecast(&e->glass, e->glass.started_ns + wave_length_ns(&r->wave))};
    for (size_t gate = 0; gate < m->gates; gate++) {
        int16_t line = r->line_of_gate[m->first_gate + gate];
        if (line < 0 || line_is_written(e, r, (size_t)line))
            continue;
        for (size_t source = 0; source < m->sources; source++) {
            int16_t position = r->pixel_of_source[m->first_source + source];
            if (position >= 0)
                weigh_pixel(&d, e, r, (size_t)line, (size_t)position,
                            &e->glass.pixels[gate * m->sources + source].ink);
        }
    }
    severity level = ERROR;
    while (level > NOTE && d.pixels[level] == 0)
        level--;
    return (unwritten_use){d.pixels[level], level, d.planes[level]};
}

void epd_report_unwritten(epd *e, unwritten_use use)
{
    static const char *const effects[SEVERITY_COUNT] = {
        [NOTE] = "this waveform ends in the same ink whatever it holds",
        [WARNING] = "their shade is left to chance",
        [ERROR] = "their ink is left to chance",
    };
    if (use.pixels == 0)
        return;
    const part_name *planes = epd_names_of(&e->chip)->planes;
    bool both = use.planes == (BIT(0) | BIT(1));
    chip_report(
        &e->chip, RULE_UNINITIALISED_RAM, e->chip.errors & RULES_OF_LOST_DATA ? NOTE : use.level,
        "write both planes in full after power-up and after deep sleep",
        "the refresh reads RAM that was never written or was lost (%s%s%s) for %s; %s",
        planes[use.planes == BIT(1)].in_words, both ? " and " : "", both ? planes[1].in_words : "",
        count_text(use.pixels, "pixel").text, effects[use.level]);
}
