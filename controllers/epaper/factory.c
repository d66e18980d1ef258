#include "controllers/epaper/factory.h"

#define PULSE_LIMIT 510U /* a pulse takes two phases of 255 frames */
#define SHAKES 4

/* Two pulses to a group: 5h is a black one, Ah a white, Fh a red. */
enum {
    BLACK_BLACK = 0x55,
    WHITE_WHITE = 0xaa,
    RED_RED = 0xff,
    WHITE_BLACK = 0xa5,
    BLACK_WHITE = 0x5a,
};

const int8_t design_limits[DESIGN_RANGES] = {0, 5, 10, 15, 20, 25, 30, 35, 40, 80};

/*
 * A real UC8176's OTP has 400 frames up to 5 C, 250 up to 10 C and 190 in a room. That is less than
 * the ink slows by, so makers leave a margin. Warm ink gets the room's waveform, so that a missing
 * sensor, which reads hot, does no harm there.
 */
static uint32_t stretch_for(const module *m, uint32_t frames, int32_t celsius)
{
    enum { WHOLE = 100, USUAL_COLD_PERCENT = 210, STEP_C = 5 };
    static const uint32_t share_by_step[] = {WHOLE, WHOLE, 29, 15,
                                             5}; /* of the time added at 0 C */
    size_t step = (size_t)MAX(celsius + STEP_C - 1, 0) / STEP_C;
    uint32_t cold_percent =
        m->factory.cold_percent > 0 ? m->factory.cold_percent : USUAL_COLD_PERCENT;
    uint32_t share = step < COUNT_OF(share_by_step) ? share_by_step[step] : 0;
    return frames + (frames * (cold_percent - WHOLE) * share + WHOLE * WHOLE / 2) / (WHOLE * WHOLE);
}

static design_group two_pulses(uint32_t first, uint32_t second, uint8_t repeat)
{
    first = MIN(first, PULSE_LIMIT);
    second = MIN(second, PULSE_LIMIT);
    return (design_group){.frames = {(uint8_t)(first - first / 2), (uint8_t)(first / 2),
                                     (uint8_t)(second - second / 2), (uint8_t)(second / 2)},
                          .repeat = repeat};
}

static design_group with_levels(design_group group, uint8_t white, uint8_t black, uint8_t red)
{
    group.levels[TO_WHITE] = white;
    group.levels[TO_BLACK] = black;
    group.levels[TO_RED] = red;
    return group;
}

design design_full(const module *m, uint32_t frames, int32_t celsius)
{
    bool has_red = !film_is_linear(m->film);
    uint32_t pulses = 2 * (1 + SHAKES + 1 + (has_red ? 2U : 0U));
    frames = stretch_for(m, frames, celsius);
    uint32_t pulse = (uint32_t)clamp(frames / pulses, 1, PULSE_LIMIT);
    design_group once = two_pulses(pulse, pulse, 1);

    /* Drive to the opposite, shake, drive home. Red goes white first, and then rises through it. */
    design made = {0};
    design_group *group = made.groups;
    *group++ = with_levels(once, BLACK_BLACK, WHITE_WHITE, BLACK_BLACK);
    *group++ = with_levels(two_pulses(pulse, pulse, SHAKES), WHITE_BLACK, BLACK_WHITE, WHITE_BLACK);
    *group++ = with_levels(once, WHITE_WHITE, BLACK_BLACK, WHITE_WHITE);
    if (has_red)
        *group++ = with_levels(two_pulses(pulse, pulse, 2), 0, 0, RED_RED);
    if (frames > pulse * pulses) /* rest until the time is up */
        *group = two_pulses(frames - pulse * pulses, 0, 1);
    return made;
}

design design_fast(const module *m, uint32_t frames, int32_t celsius)
{
    frames = MAX(stretch_for(m, frames, celsius), 1);
    design_group pulse = two_pulses(frames - frames / 2, frames / 2, 1);
    return (design){.groups = {with_levels(pulse, WHITE_WHITE, BLACK_BLACK, WHITE_WHITE)}};
}

design design_short(const module *m, uint32_t frames, int32_t celsius)
{
    frames = stretch_for(m, frames, celsius);
    design_group pulses = two_pulses(frames / 2, frames / 2, 1);
    design made = {.groups = {with_levels(pulses, BLACK_WHITE, WHITE_BLACK, BLACK_WHITE)}};
    if (frames % 2 != 0)
        made.groups[1] = two_pulses(1, 0, 1);
    return made;
}

/* The pulses give L* 49 and 36 on `bw` at 15 V, from white at rest. Each is balanced beforehand. */
design design_grey(const module *m, uint32_t frames, int32_t celsius)
{
    enum { LIGHT_MS = 80, DARK_MS = 140, BLACK_MS = 400, REST_MS = 300 };
    static const uint8_t darken[DESIGN_INKS] = {
        [TO_LIGHT_GREY] = 0x40, [TO_DARK_GREY] = 0x50, [TO_BLACK] = 0x54};
    uint32_t ms = m->factory.grey_ms;
    frames = stretch_for(m, frames, celsius);
    uint32_t light = (frames * LIGHT_MS + ms / 2) / ms;
    uint32_t dark = (frames * DARK_MS + ms / 2) / ms;
    uint32_t black = (frames * BLACK_MS + ms / 2) / ms;
    uint32_t pulse = (frames - 2 * black - frames * REST_MS / ms) / 2;
    design_group steps = {
        .frames = {(uint8_t)light, (uint8_t)(dark - light), (uint8_t)(black - dark)}, .repeat = 1};
    design made = {{steps, two_pulses(pulse, pulse, 1),
                    two_pulses(frames - 2 * (black + pulse), 0, 1), steps}};
    for (size_t i = 0; i < UNDRIVEN; i++) {
        made.groups[0].levels[i] = (uint8_t)(darken[i] << 1);
        made.groups[1].levels[i] = BLACK_WHITE;
        made.groups[3].levels[i] = darken[i];
    }
    return made;
}
