#include "controllers/field.h"

#include <inttypes.h>
#include <string.h>

static bool is_wide(const field *f)
{
    return f->msb >= BYTE_BITS;
}

static uint32_t width_mask(const field *f)
{
    return BIT(f->msb - f->lsb + 1U) - 1;
}

size_t field_extent(const field *f)
{
    return f->byte + (is_wide(f) ? 2U : 1U);
}

uint32_t field_word(const field *f, const uint8_t *bytes)
{
    const uint8_t *at = bytes + f->byte;
    if (!is_wide(f))
        return at[0];
    return (uint32_t)at[f->low_byte_first] << BYTE_BITS | at[!f->low_byte_first];
}

uint32_t field_code(const field *f, const uint8_t *bytes)
{
    return field_word(f, bytes) >> f->lsb & width_mask(f);
}

void field_store(const field *f, uint8_t *bytes, uint32_t code)
{
    uint32_t mask = width_mask(f) << f->lsb;
    uint32_t bits = code << f->lsb & mask;
    uint8_t *low = bytes + f->byte + (is_wide(f) && !f->low_byte_first);
    *low = (uint8_t)((*low & ~mask) | bits);
    if (is_wide(f)) {
        uint8_t *high = bytes + f->byte + f->low_byte_first;
        *high = (uint8_t)((*high & ~(mask >> BYTE_BITS)) | bits >> BYTE_BITS);
    }
}

static uint32_t distance(const code_range *s, uint32_t code)
{
    return code < s->first ? s->first - code : code - MIN(code, s->last);
}

static const code_range *nearest_range(const scale *s, uint32_t code)
{
    const code_range *best = &s->ranges[0];
    for (size_t i = 1; i < SCALE_RANGES && s->ranges[i].last != 0; i++)
        if (distance(&s->ranges[i], code) < distance(best, code))
            best = &s->ranges[i];
    return best;
}

bool field_is_listed(const field *f, uint32_t code)
{
    if (f->scale == NULL)
        return true;
    if (f->scale->names != NULL)
        return code < f->scale->name_count && f->scale->names[code] != NULL;
    const code_range *s = nearest_range(f->scale, code);
    return distance(s, code) == 0 && (s->stride == 0 || (code - s->first) % s->stride == 0);
}

bool field_is_known_to_work(const field *f, uint32_t code)
{
    const scale *s = f->scale;
    if (s->shipped.last != 0 && distance(&s->shipped, code) == 0)
        return true;
    return s->unit != NULL && distance(nearest_range(s, code), code) == 0;
}

int32_t field_value(const field *f, uint32_t code)
{
    if (f->scale == NULL || f->scale->names != NULL)
        return (int32_t)code;
    const code_range *s = nearest_range(f->scale, code);
    int32_t listed = (int32_t)clamp(code, s->first, s->last);
    if (f->scale->values != NULL)
        return f->scale->values[listed];
    return (s->base + s->step * (listed - s->first)) / MAX(f->scale->divisor, 1);
}

uint32_t field_code_for(const field *f, int32_t value)
{
    const code_range *codes = &f->scale->ranges[0];
    return (uint32_t)clamp(codes->first + (value - codes->base) / codes->step, codes->first,
                           codes->last);
}

void field_describe(const field *f, uint32_t code, text *out)
{
    const scale *s = f->scale;
    text_add(out, "%s=", f->name);
    if (!field_is_listed(f, code))
        text_add(out, "%02" PRIX32 "h (reserved)", code);
    else if (s == NULL)
        text_add(out, "%" PRIu32, code);
    else if (s->names != NULL)
        text_add(out, "%s", s->names[code]);
    else if (s->hex)
        text_add(out, "%02" PRIX32 "h", code);
    else if (s->unit == NULL)
        text_add(out, "%" PRId32, field_value(f, code));
    else if (!s->milli && field_value(f, code) == 1 && strlen(s->unit) > strlen("ms"))
        text_add(out, "1 %.*s", (int)strlen(s->unit) - 1, s->unit); /* "frames", "lines" */
    else
        text_add(out, "%s",
                 milli_text((int64_t)field_value(f, code) * (s->milli ? 1 : MILLI), s->unit).text);
}
