/* An oscilloscope's columns, and levels that are written as 0.0 and 1.0. */
#include <string.h>

#include "core/words.h"
#include "emu/read/capture/formats/csv.h"
#include "emu/read/capture/formats/decimal.h"

#define MICRO_EXPONENT 6
#define UV_PER_V 1000000
#define MOST_UV ((int64_t)1000 * UV_PER_V)
#define SURVEYED_ROWS 256   /* for a fraction, before the table is taken for plain levels */
#define MARGIN_SHARE 10     /* of the swing */
#define LEAST_SWING_SHARE 3 /* of the largest; a line that moves less is at rest, with noise */
#define LEAST_SWING_UV (UV_PER_V / 2)

typedef struct {
    int64_t least_uv, most_uv, last_uv;
    bool has_value, has_fraction, has_other_than_levels, has_fallen;
} column_range;

bool csv_parse_uv(const char *words, int64_t *uv)
{
    const char *end = decimal_parse(words, MICRO_EXPONENT, uv);
    end = end != NULL ? end + strspn(end, " ") : "?";
    return end[*end == 'V'] == '\0' && *uv >= -MOST_UV && *uv <= MOST_UV;
}

static void note_value(column_range *c, const char *words)
{
    int64_t uv = 0;
    if (!csv_parse_uv(words, &uv))
        return;
    c->least_uv = c->has_value ? MIN(c->least_uv, uv) : uv;
    c->most_uv = c->has_value ? MAX(c->most_uv, uv) : uv;
    c->has_fallen |= c->has_value && uv < c->last_uv;
    c->has_fraction |= strpbrk(words, ".,eE") != NULL;
    c->has_other_than_levels |= uv != 0 && uv != UV_PER_V;
    c->last_uv = uv;
    c->has_value = true;
}

/* Damage is left for the rows' reader to report. */
static bool measure(source *s, column_range *ranges)
{
    csv_reader *r = s->own;
    bool has_fraction = false;
    for (uint64_t rows = 0;
         (has_fraction || rows < SURVEYED_ROWS) && lines_next(&r->lines, NULL) == LINE_READ;
         rows++) {
        if (!csv_split(r, NULL) || r->field_count != r->columns)
            continue;
        for (size_t i = 0; i < s->channel_count; i++) {
            note_value(&ranges[i], r->fields[s->channels[i].key]);
            has_fraction |= ranges[i].has_fraction;
        }
    }
    return has_fraction;
}

static int64_t swing_uv(const column_range *c)
{
    return c->most_uv - c->least_uv;
}

/* Without a column of times, one that only rises may be those. */
static bool is_analogue(const csv_reader *r, const column_range *c)
{
    return c->has_fraction && (r->time_column != NO_COLUMN || c->has_fallen ||
                               !c->has_other_than_levels || swing_uv(c) == 0);
}

void csv_find_thresholds(source *s)
{
    csv_reader *r = s->own;
    column_range ranges[CSV_COLUMN_LIMIT] = {{0}};
    column_range widest = {.most_uv = LEAST_SWING_UV};
    text said = text_over(s->remark, sizeof s->remark);
    if (r->layout != CSV_PINS || !csv_restart(s, NULL) || !measure(s, ranges))
        return;
    for (size_t i = 0; i < s->channel_count; i++)
        widest = is_analogue(r, &ranges[i]) && swing_uv(&ranges[i]) > swing_uv(&widest) ? ranges[i]
                                                                                        : widest;
    for (size_t i = 0; i < s->channel_count; i++) {
        const column_range *c =
            swing_uv(&ranges[i]) * LEAST_SWING_SHARE >= swing_uv(&widest) ? &ranges[i] : &widest;
        r->volts[i].is_analogue = is_analogue(r, &ranges[i]);
        r->volts[i].threshold_uv =
            ranges[i].has_other_than_levels ? c->least_uv + swing_uv(c) / 2 : UV_PER_V / 2;
        r->volts[i].margin_uv = ranges[i].has_other_than_levels ? swing_uv(c) / MARGIN_SHARE : 0;
        if (r->volts[i].is_analogue && ranges[i].has_other_than_levels)
            text_add(&said, "%s%.40s %s",
                     said.length == 0
                         ? "the levels are volts, with the threshold in the middle of their swing: "
                         : ", ",
                     s->channels[i].name, milli_text(r->volts[i].threshold_uv / MILLI, "V").text);
    }
}
