/* What the machine does with a chip: its life, its pins, its events and its saved state. */
#ifndef CONTROLLERS_CHIP_CONTROL_H
#define CONTROLLERS_CHIP_CONTROL_H

#include "controllers/chip.h"

/* The chip starts unpowered, until chip_supply_changed. Returns NULL if memory is short. */
chip *chip_create(const module *m, board *b, uint8_t index);
void chip_destroy(chip *c);
void chip_supply_changed(chip *c);
void chip_set_reset(chip *c, bool level);
/* The kind of bus is about to change: a word under way is lost. */
void chip_rewire(chip *c);
power_state chip_power_state(const chip *c);
extern const char *const chip_power_names[POWER_STATES + 1]; /* ends with NULL */
/* Why BUSY can never clear by itself, or NULL if it will. */
const char *chip_stuck_reason(const chip *c);
void chip_run_event(chip *c);
/* Reports `reset-too-short` against `blame`, if need be. */
void chip_judge_reset_pulse(chip *c, uint64_t low_ns);
/* Judges what only the end of the input can settle. */
void chip_end_input(chip *c);
/* For input that starts late: the chip has been running, and perhaps been set up. */
void chip_assume_past(chip *c, bool set_up);
/* Ends the work that holds BUSY now. Returns how much longer it would have taken. */
uint64_t chip_skip_busy(chip *c);

/* Of the running task. */
static inline uint64_t chip_work_left_ns(const chip *c)
{
    return c->job_end_ns - c->board->now_ns;
}

static inline uint64_t chip_next_event_ns(const chip *c)
{
    return MIN(c->job_end_ns, c->alarm_ns);
}

/* chip_state.c */

void chip_visit_state(chip *c, state_visitor *v);
bool chip_state_is_valid(const chip *c);
void chip_state_restored(chip *c);

#endif
