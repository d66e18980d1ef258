/* The window and the address counter, from their registers (6.2.5, 6.2.6, 9.3; kin). */
#include "controllers/spfd5408b/spfd.h"

static const struct {
    size_t low, high, increments, surplus, address;
    uint16_t mask;
} axis_fields[AXES] = {
    [ACROSS] = {F_HSA, F_HEA, F_ID0, F_RCH, F_AD_H, 0xff},
    [DOWN] = {F_VSA, F_VEA, F_ID1, F_RCV, F_AD_V, 0x1ff},
};

static axis plan_axis(const chip *c, size_t which)
{
    axis a = {.low = (uint16_t)reg_code(c, axis_fields[which].low),
              .high = (uint16_t)reg_code(c, axis_fields[which].high),
              .mask = axis_fields[which].mask};
    bool increments = reg_flag(c, axis_fields[which].increments);
    a.start = increments ? a.low : a.high;
    a.end = increments ? a.high : a.low;
    a.step = increments ? 1 : a.mask;
    return a;
}

void spfd_plan_walk(spfd *s)
{
    const chip *c = &s->tft.chip;
    static const uint8_t shrinks[] = {1, 2, 2, 4}; /* table 9-1, where the third is disabled */
    uint8_t shrink = shrinks[reg_code(c, F_RSZ)];
    gram_walk *walk = &s->tft.walk;
    *walk = (gram_walk){
        .fast = reg_flag(c, F_AM) ? DOWN : ACROSS, .shrink = shrink, .swaps = reg_flag(c, F_BGR)};
    for (size_t i = 0; i < AXES; i++) {
        uint32_t surplus = shrink > 1 ? reg_code(c, axis_fields[i].surplus) : 0;
        walk->axes[i] = plan_axis(c, i);
        walk->sent[i] = (uint16_t)(axis_length(&walk->axes[i]) * shrink + surplus);
    }
}

/* With ORG, the only address is 0, and it means the corner where the window starts. */
static void load_axis(spfd *s, size_t which)
{
    const chip *c = &s->tft.chip;
    s->tft.at[which] = reg_flag(c, F_ORG) ? s->tft.walk.axes[which].start
                                          : (uint16_t)reg_code(c, axis_fields[which].address);
    s->tft.sent[ACROSS] = s->tft.sent[DOWN] = 0;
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
    s->tft.sent[ACROSS] = s->tft.sent[DOWN] = 0;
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
