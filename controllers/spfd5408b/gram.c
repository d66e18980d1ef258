/* GRAM, and the address counter that walks its window (6.2.5, 6.2.6, 9.3; kin). */
#include "controllers/spfd5408b/spfd.h"

/* Assumed: outside its window the counter runs on, and wraps at the width of its register. */
static const struct {
    size_t low, high, increments, surplus, address;
    uint16_t mask;
} axis_fields[AXES] = {
    [ACROSS] = {F_HSA, F_HEA, F_ID0, F_RCH, F_AD_H, 0xff},
    [DOWN] = {F_VSA, F_VEA, F_ID1, F_RCV, F_AD_V, 0x1ff},
};

void spfd_forget_gram(spfd *s)
{
    uint64_t seed = s->forgettings++;
    for (size_t line = 0; line < SPFD_LINES; line++)
        for (size_t column = 0; column < SPFD_COLUMNS; column++)
            s->gram[line][column] = ((uint32_t)noise_next(&seed) & PIXEL_MASK) | UNWRITTEN;
}

static axis plan_axis(const chip *c, size_t which, unsigned shrink)
{
    axis a = {.low = (uint16_t)reg_code(c, axis_fields[which].low),
              .high = (uint16_t)reg_code(c, axis_fields[which].high),
              .mask = axis_fields[which].mask};
    bool increments = reg_flag(c, axis_fields[which].increments);
    unsigned length = ((unsigned)(a.high - a.low) & a.mask) + 1;
    a.start = increments ? a.low : a.high;
    a.end = increments ? a.high : a.low;
    a.step = increments ? 1 : a.mask;
    a.sent =
        (uint16_t)(length * shrink + (shrink > 1 ? reg_code(c, axis_fields[which].surplus) : 0));
    return a;
}

void spfd_plan_walk(spfd *s)
{
    const chip *c = &s->chip;
    static const uint8_t shrinks[] = {1, 2, 2, 4}; /* table 9-1, where the third is disabled */
    uint8_t shrink = shrinks[reg_code(c, F_RSZ)];
    s->walk = (gram_walk){.axes = {plan_axis(c, ACROSS, shrink), plan_axis(c, DOWN, shrink)},
                          .fast = reg_flag(c, F_AM) ? DOWN : ACROSS,
                          .shrink = shrink,
                          .swaps = reg_flag(c, F_BGR)};
}

/* With ORG, the only address is 0, and it means the corner where the window starts. */
static void load_axis(spfd *s, size_t which)
{
    const chip *c = &s->chip;
    s->at[which] = reg_flag(c, F_ORG) ? s->walk.axes[which].start
                                      : (uint16_t)reg_code(c, axis_fields[which].address);
    s->sent[ACROSS] = s->sent[DOWN] = 0;
}

void spfd_load_address(spfd *s)
{
    load_axis(s, ACROSS);
    load_axis(s, DOWN);
}

/* Inferred from drivers: without ORG, a new window leaves the counter where it is. */
void spfd_run_walk(chip *c)
{
    spfd *s = spfd_of(c);
    spfd_plan_walk(s);
    s->sent[ACROSS] = s->sent[DOWN] = 0;
    if (reg_flag(c, F_ORG))
        spfd_load_address(s);
}

void spfd_run_address(chip *c)
{
    size_t which = c->current.cause.code == ADDRESS_H ? ACROSS : DOWN;
    load_axis(spfd_of(c), which);
    if (reg_flag(c, F_ORG) && reg_flag(c, axis_fields[which].address))
        chip_report(c, RULE_RESERVED_VALUE, WARNING, "send 0, or clear ORG in R03h",
                    "%s is not 0 while ORG is set; writing starts at the window's corner",
                    chip_command_text(c, c->current.cause.code).text);
}

uint32_t spfd_pixel_at_counter(const spfd *s)
{
    if (s->at[ACROSS] >= SPFD_COLUMNS || s->at[DOWN] >= SPFD_LINES)
        return UINT32_MAX;
    return s->gram[s->at[DOWN]][s->at[ACROSS]] & PIXEL_MASK;
}

/* Table 9-2: of the host's picture, every Nth row and column is kept, and the surplus is not. */
static bool survives_scaling(spfd *s)
{
    const gram_walk *w = &s->walk;
    bool kept = true;
    for (size_t i = 0; i < AXES; i++) {
        unsigned length = ((unsigned)(w->axes[i].high - w->axes[i].low) & w->axes[i].mask) + 1;
        kept &= s->sent[i] % w->shrink == 0 && s->sent[i] / w->shrink < length;
    }
    size_t slow = !w->fast;
    if (++s->sent[w->fast] >= w->axes[w->fast].sent) {
        s->sent[w->fast] = 0;
        s->sent[slow] = (uint16_t)((s->sent[slow] + 1) % w->axes[slow].sent);
    }
    return kept;
}

static uint32_t swap_red_and_blue(uint32_t pixel)
{
    return (pixel & CODE_MASK) << 2 * CODE_BITS | (pixel & CODE_MASK << CODE_BITS) |
           pixel >> 2 * CODE_BITS;
}

/* The scan is followed lazily, so it must have had its look at a line before the line changes. */
static void store(spfd *s, size_t column, size_t line, uint32_t pixel, uint64_t ns)
{
    if (column >= SPFD_COLUMNS || line >= SPFD_LINES || s->gram[line][column] == pixel)
        return;
    const uint16_t *gates = s->plan.gates_showing[line];
    for (size_t i = 0; i < PARTIAL_IMAGES && gates[i] != NO_GATE; i++)
        if (s->due[gates[i]].ns <= ns || s->due[gates[i]].frame != s->burst.frame)
            spfd_gate_changes(s, gates[i], ns);
    s->gram[line][column] = pixel;
}

static bool holds(const axis *a, unsigned at)
{
    return at >= a->low && at <= a->high;
}

/* Returns true when it carries. */
static bool step(const axis *a, unsigned *at)
{
    bool carry = *at == a->end;
    *at = carry ? a->start : (*at + a->step) & a->mask;
    return carry;
}

void spfd_write_pixels(spfd *s, const uint32_t *pixels, const uint64_t *times_ns, size_t count)
{
    const gram_walk w = s->walk;
    const axis fast = w.axes[w.fast];
    const axis slow = w.axes[!w.fast];
    unsigned fast_at = s->at[w.fast];
    unsigned slow_at = s->at[!w.fast];
    uint32_t first = s->burst.count == 0 && count > 0 ? pixels[0] : s->burst.first_pixel;
    uint32_t differences = 0;
    size_t stray = 0;
    for (size_t i = 0; i < count; i++) {
        differences |= pixels[i] ^ first;
        if (w.shrink > 1 && !survives_scaling(s))
            continue;
        stray += !holds(&fast, fast_at) || !holds(&slow, slow_at);
        store(s, w.fast == ACROSS ? fast_at : slow_at, w.fast == ACROSS ? slow_at : fast_at,
              w.swaps ? swap_red_and_blue(pixels[i]) : pixels[i], times_ns[i]);
        if (step(&fast, &fast_at) && step(&slow, &slow_at))
            s->burst.frame = NO_FRAME; /* what follows is another picture */
    }
    s->at[w.fast] = (uint16_t)fast_at;
    s->at[!w.fast] = (uint16_t)slow_at;
    s->burst.first_pixel = first;
    s->burst.varied |= differences != 0;
    s->burst.stray += stray;
    s->burst.count += count;
}
