/* The saved state of what all chips share. */
#include "controllers/chip_control.h"

/* Far beyond any run, and far from overflow. */
#define COUNT_LIMIT (UINT64_MAX / 2)

static const state_field chip_fields[] = {
    STATE_WITHIN(chip, mode, uint8_t, 0, CHIP_AWAKE),
    STATE_FLAG(chip, reset_low),
    STATE(chip, reset_fell_ns, uint64_t),
    STATE_FLAG(chip, loaded),
    STATE_FLAG(chip, lost),
    STATE_FLAG(chip, too_late),
    STATE(chip, lost_byte, uint8_t),
    STATE(chip, current.cause.time_ns, uint64_t),
    STATE(chip, current.cause.code, uint8_t),
    STATE_WITHIN(chip, current.status, uint8_t, 0, STATUS_UNPOWERED),
    STATE_FLAG(chip, current.reading),
    STATE_FLAG(chip, current.harmless),
    STATE(chip, current.busy_task, uint8_t),
    STATE_WITHIN(chip, current.count, uint64_t, 0, COUNT_LIMIT),
    STATE(chip, current.bytes, uint8_t),
    STATE_WITHIN(chip, job_count, uint8_t, 0, JOB_LIMIT),
    STATE(chip, job_end_ns, uint64_t),
    STATE(chip, alarm_ns, uint64_t),
    STATE_WITHIN(chip, meter.state, uint8_t, 0, SUPPLY_NONE),
    STATE(chip, meter.since_ns, uint64_t),
    STATE_WITHIN(chip, meter.ns, uint64_t, 0, 2 * TIME_LIMIT_NS),
    STATE_END,
};

static const state_field job_fields[] = {
    STATE(job, task, uint8_t),
    STATE(job, cause.time_ns, uint64_t),
    STATE(job, cause.code, uint8_t),
    STATE_END,
};

static size_t longest_register(const chip *c)
{
    size_t bytes = 0;
    for (size_t code = 0; code < COMMAND_CODES; code++)
        bytes = c->by_code[code] != NULL ? MAX(bytes, c->by_code[code]->params) : bytes;
    return bytes;
}

void chip_visit_state(chip *c, state_visitor *v)
{
    state_visit(v, "chip", chip_fields, c);
    state_visit_grid(
        v, "chip.reg",
        STATE_GRID(c->reg[0], COMMAND_CODES, longest_register(c), REGISTER_BYTES, UINT64_MAX));
    state_visit_each(v, "job", job_fields, c->jobs, JOB_LIMIT, sizeof(job));
    state_visit(v, "spi", spi_state, &c->port);
    if (c->cls->i80 != NULL)
        state_visit(v, "i80", i80_state, &c->i80);
    if (c->cls->host->rgb != NULL)
        state_visit(v, "rgb", rgb_state, &c->rgb);
    c->cls->display->visit_state(c, v);
    if (c->cls->visit_state != NULL)
        c->cls->visit_state(c, v);
}

static bool jobs_are_valid(const chip *c)
{
    uint64_t now_ns = c->board->now_ns;
    for (size_t i = 0; i < c->job_count; i++)
        if (c->jobs[i].task >= c->cls->task_count)
            return false;
    if (c->job_count == 0)
        return c->job_end_ns == TIME_NEVER;
    return c->mode == CHIP_AWAKE && c->job_end_ns >= now_ns &&
           c->job_end_ns - now_ns <= TIME_LIMIT_NS;
}

static bool meter_is_valid(const chip *c)
{
    uint64_t left_ns = MIN(c->meter.since_ns, c->board->now_ns);
    for (size_t state = 0; state < SUPPLY_STATES; state++) {
        if (c->meter.ns[state] > left_ns)
            return false;
        left_ns -= c->meter.ns[state];
    }
    return c->meter.since_ns <= c->board->now_ns || c->meter.since_ns == TIME_NEVER;
}

bool chip_state_is_valid(const chip *c)
{
    const transaction *t = &c->current;
    return jobs_are_valid(c) && meter_is_valid(c) && c->alarm_ns >= c->board->now_ns &&
           (t->status != STATUS_BUSY || t->busy_task < c->cls->task_count) &&
           (t->status != STATUS_TAKEN || c->by_code[t->cause.code] != NULL) &&
           c->port.bit_count < spi_word_bits(c->board) &&
           (!c->port.started || c->board->bus == BUS_SPI_START) &&
           chip_takes_bus(c->cls, c->board->bus) && c->cls->display->state_is_valid(c) &&
           (c->cls->state_is_valid == NULL || c->cls->state_is_valid(c));
}

void chip_state_restored(chip *c)
{
    c->current.cause.origin = c->current.busy_origin = c->lost_busy_origin = (origin){0};
    c->current.listed = c->current.inherited = c->current.count + 1;
    for (size_t i = 0; i < JOB_LIMIT; i++)
        c->jobs[i].cause.origin = (origin){0};
    if (c->cls->display->state_restored != NULL)
        c->cls->display->state_restored(c);
    if (c->cls->state_restored != NULL)
        c->cls->state_restored(c);
    if (c->meter.since_ns == TIME_NEVER)
        supply_update(c);
}
