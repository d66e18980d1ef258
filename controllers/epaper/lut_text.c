/* A LUT in volts and frames. */
#include "controllers/epaper/epd.h"

static void describe_pair(const wave_group *group, size_t pair, const char *before, text *out)
{
    const char *separator = group->pair_extra[pair] > 0 ? "(" : "";
    text_add(out, "%s", before);
    for (size_t phase = 2 * pair; phase < 2 * pair + 2; phase++) {
        int16_t mv = group->mv[phase];
        if (group->frames[phase] == 0)
            continue;
        text_add(out, "%s%s%s for %u", separator, mv > 0 ? "+" : "",
                 mv == WAVE_FLOATING ? "floating" : milli_text(mv, "V").text, group->frames[phase]);
        separator = ", ";
    }
    if (group->pair_extra[pair] > 0)
        text_add(out, ") x%u", group->pair_extra[pair] + 1U);
}

static void describe_group(const wave_group *group, text *out)
{
    const char *separator = group->repeat > 1 ? "(" : "";
    for (size_t pair = 0; pair < WAVE_PAIRS; pair++) {
        if (group->frames[2 * pair] + group->frames[2 * pair + 1] == 0)
            continue;
        describe_pair(group, pair, separator, out);
        separator = ", ";
    }
    if (group->repeat > 1)
        text_add(out, ") x%u", group->repeat);
}

void epd_describe_lut(const wave_lut *lut, text *out)
{
    const char *separator = ": ";
    text_add(out, "%s", count_text(wave_lut_frames(lut), "frame").text);
    for (const wave_group *group = lut->groups; group < lut->groups + WAVE_GROUPS; group++) {
        if (wave_group_frames(group) == 0)
            continue;
        text_add(out, "%s", separator);
        describe_group(group, out);
        separator = "; ";
    }
}
