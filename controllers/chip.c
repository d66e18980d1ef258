/* A chip's life: creation, supply, reset, BUSY and the task queue. */
#include "controllers/chip_control.h"

#include <stdlib.h>
#include <string.h>

#include "controllers/dispatch.h"

/* Assumed: the logic runs from a 1.8 V regulator, and stops when the supply falls below that. */
#define BROWN_OUT_MV 1800

_Static_assert(MAX_CHIPS <= DIAG_CHIPS, "the log tells every chip apart");

static void wire_ports(chip *c)
{
    const chip_class *cls = c->cls;
    const bus_target *target = cls->host->target;
    c->port = (spi_port){.board = c->board, .timing = &cls->spi, .target = target, .chip = c};
    c->i80 = (i80_port){.board = c->board, .limits = cls->i80, .target = target, .chip = c};
    c->rgb = (rgb_port){.board = c->board, .target = cls->host->rgb, .chip = c};
    spi_start(&c->port);
    i80_start(&c->i80);
    rgb_start(&c->rgb);
}

chip *chip_create(const module *m, board *b, uint8_t index)
{
    const chip_class *cls = m->controller;
    chip *c = calloc(1, cls->size);
    if (c == NULL)
        return NULL;
    c->cls = cls;
    c->module = m;
    c->board = b;
    c->index = index;
    c->blame = &c->current.cause;
    c->job_end_ns = c->alarm_ns = TIME_NEVER;
    c->meter.state = SUPPLY_NONE;
    for (size_t code = 0; code < COMMAND_CODES; code++)
        c->by_code[code] = command_set_find(cls->commands, (uint8_t)code);
    wire_ports(c);
    if (!cls->display->create(c)) {
        chip_destroy(c);
        return NULL;
    }
    if (cls->manufacture != NULL)
        cls->manufacture(c);
    return c;
}

void chip_destroy(chip *c)
{
    if (c != NULL)
        c->cls->display->destroy(c);
    free(c);
}

static finding blamed_finding(chip *c, rule broken, severity level, const char *fix)
{
    c->errors |= level == ERROR ? RULE_BIT(broken) : 0;
    return (finding){
        .rule = broken,
        .severity = level,
        .fix = fix,
        .origin = &c->blame->origin,
        .time_ns = c->blame->time_ns,
        .subject = rule_table[broken].per_command ? c->blame->code : 0U,
        .chips = (uint8_t)(c->module->chips > 1 ? BIT(c->index) : 0),
    };
}

void chip_report(chip *c, rule broken, severity level, const char *fix, const char *format, ...)
{
    finding found = blamed_finding(c, broken, level, fix);
    va_list arguments;
    va_start(arguments, format);
    diag_vreport(&c->board->log, &found, format, arguments);
    va_end(arguments);
}

void chip_report_busy(chip *c, const origin *work, severity level, const char *format, ...)
{
    finding found = blamed_finding(c, RULE_COMMAND_WHILE_BUSY, level, chip_busy_fix(c));
    found.busy_origin = work;
    va_list arguments;
    va_start(arguments, format);
    diag_vreport(&c->board->log, &found, format, arguments);
    va_end(arguments);
}

void chip_reset_registers(chip *c)
{
    memset(c->reg, 0, sizeof c->reg);
    memset(c->lost, 0, sizeof c->lost);
    memset(c->too_late, 0, sizeof c->too_late);
    memset(c->loaded, 0, sizeof c->loaded);
    for (size_t code = 0; code < COMMAND_CODES; code++)
        if (c->by_code[code] != NULL)
            memcpy(c->reg[code], c->by_code[code]->reset, sizeof c->by_code[code]->reset);
}

void chip_load_reset_values(chip *c)
{
    for (size_t i = 0; i < MOST_RESET_VALUES; i++) {
        const reset_value *value = &c->module->reset_values[i];
        memcpy(c->reg[value->code], value->bytes, value->count);
    }
}

static void start_first_job(chip *c)
{
    c->job_end_ns = TIME_NEVER;
    if (c->job_count == 0)
        return;
    const task *next = &c->cls->tasks[c->jobs[0].task];
    c->blame = &c->jobs[0].cause;
    c->job_end_ns = c->board->now_ns + (next->start != NULL ? next->start(c) : 0);
    c->blame = &c->current.cause;
}

void chip_enqueue(chip *c, uint8_t task_id)
{
    if (c->job_count == JOB_LIMIT) {
        chip_report(c, RULE_COMMAND_WHILE_BUSY, ERROR, "wait for BUSY between these commands",
                    "%s was dropped: %d earlier operations are still waiting their turn",
                    chip_command_text(c, c->blame->code).text, JOB_LIMIT);
        return;
    }
    c->jobs[c->job_count++] = (job){.task = task_id, .cause = *c->blame};
    if (c->job_count == 1)
        start_first_job(c);
}

bool chip_has_job(const chip *c, uint8_t task_id)
{
    for (size_t i = 0; i < c->job_count; i++)
        if (c->jobs[i].task == task_id)
            return true;
    return false;
}

bool chip_has_waiting_refresh(const chip *c)
{
    for (size_t i = 1; i < c->job_count; i++)
        if (c->cls->tasks[c->jobs[i].task].draws)
            return true;
    return false;
}

const job *chip_exclusive_job(const chip *c)
{
    for (size_t i = 0; i < c->job_count; i++)
        if (c->cls->tasks[c->jobs[i].task].exclusive)
            return &c->jobs[i];
    return NULL;
}

void chip_cancel_jobs(chip *c)
{
    c->job_count = 0;
    c->job_end_ns = TIME_NEVER;
}

static void end_first_job(chip *c)
{
    const task *ended = &c->cls->tasks[c->jobs[0].task];
    c->blame = &c->jobs[0].cause;
    if (ended->end != NULL)
        ended->end(c);
    c->blame = &c->current.cause;
    if (c->job_count > 0) /* unless the task cancelled them all */
        memmove(&c->jobs[0], &c->jobs[1], --c->job_count * sizeof(job));
    start_first_job(c);
    supply_update(c);
    if (ended->prepares && c->current.status == STATUS_TAKEN)
        chip_list_command(c);
}

void chip_run_event(chip *c)
{
    if (c->job_end_ns <= c->alarm_ns) {
        end_first_job(c);
    } else {
        c->alarm_ns = TIME_NEVER;
        c->cls->display->alarm(c);
    }
}

bool chip_is_busy(const chip *c)
{
    if (!c->cls->host->has_busy)
        return false;
    if (c->mode == CHIP_UNPOWERED)
        return !c->cls->busy_level; /* the pin is low, whatever that means on this chip */
    if (c->mode == CHIP_IN_RESET)
        return !c->cls->is_idle_in_reset;
    return c->mode != CHIP_AWAKE || (c->job_count > 0 && !c->cls->tasks[c->jobs[0].task].quiet);
}

const char *chip_stuck_reason(const chip *c)
{
    static const char *const reasons[] = {
        [CHIP_UNPOWERED] = "has no supply",
        [CHIP_UNSTARTED] = "has had no reset since power-up",
        [CHIP_IN_RESET] = "is held in reset",
        [CHIP_ASLEEP] = "is in deep sleep",
        [CHIP_AWAKE] = NULL,
    };
    return chip_is_busy(c) ? reasons[c->mode] : NULL;
}

/* Ends the present command, and blames later traffic on the pin that has changed. */
static void blame_pin(chip *c)
{
    chip_close_command(c);
    c->current.cause = (cause){.origin = *board_origin(c->board), .time_ns = c->board->now_ns};
}

static void halt(chip *c, chip_mode mode)
{
    c->cls->halt(c);
    chip_cancel_jobs(c);
    c->mode = (uint8_t)mode;
    supply_update(c);
}

void chip_supply_changed(chip *c)
{
    bool supplied = c->board->vci_mv >= BROWN_OUT_MV;
    if (supplied == (c->mode != CHIP_UNPOWERED))
        return;
    blame_pin(c);
    if (!supplied) {
        halt(c, CHIP_UNPOWERED);
        return;
    }
    c->mode = CHIP_AWAKE;
    c->cls->power_up(c);
    if (c->reset_low) {
        c->mode = CHIP_IN_RESET;
        c->reset_fell_ns = c->board->now_ns; /* the pulse counts from when it can be felt */
    }
    supply_update(c);
}

void chip_judge_reset_pulse(chip *c, uint64_t low_ns)
{
    if (low_ns < c->cls->reset_min_ns)
        chip_report(c, RULE_RESET_TOO_SHORT, WARNING, "hold reset low for longer",
                    "reset was low for %s, under the least of %s; a real chip may not reset",
                    duration_text(low_ns).text, duration_text(c->cls->reset_min_ns).text);
}

static uint64_t last_traffic_ns(const chip *c)
{
    return MAX(c->last_command_ns, c->partner != NULL ? c->partner->last_command_ns : 0);
}

/* A pin may glitch as the host sets it up. A whole pulse before the next command makes up for it.
 */
static void release_reset(chip *c)
{
    uint64_t low_ns = c->board->now_ns - c->reset_fell_ns;
    chip_judge_reset_pulse(c, low_ns);
    if (low_ns >= c->cls->reset_min_ns)
        diag_excuse(&c->board->log, RULE_RESET_TOO_SHORT, last_traffic_ns(c));
    c->mode = CHIP_AWAKE;
    if (c->cls->restart != NULL)
        c->cls->restart(c);
    supply_update(c);
}

void chip_set_reset(chip *c, bool level)
{
    if (c->reset_low == !level)
        return;
    c->reset_low = !level;
    if (c->reset_low)
        c->reset_fell_ns = c->board->now_ns;
    if (c->mode == CHIP_UNPOWERED)
        return;
    blame_pin(c);
    if (c->reset_low)
        halt(c, CHIP_IN_RESET);
    else
        release_reset(c);
}

void chip_end_input(chip *c)
{
    c->cls->display->input_ended(c);
    family_judge(c);
}

void chip_rewire(chip *c)
{
    c->port.bit_count = 0;
    c->port.started = false;
    if (c->port.target->deselect != NULL)
        c->port.target->deselect(c->port.chip);
}

void chip_assume_past(chip *c, bool set_up)
{
    c->mode = c->mode == CHIP_UNSTARTED ? CHIP_AWAKE : c->mode;
    c->cls->display->assume_white_ram(c);
    c->current.inherited = UINT64_MAX; /* data may belong to a command that came before */
    if (set_up)
        c->cls->assume_set_up(c);
    supply_update(c);
}

uint64_t chip_skip_busy(chip *c)
{
    uint64_t skipped_ns = 0;
    while (c->mode == CHIP_AWAKE && chip_is_busy(c)) {
        skipped_ns += chip_work_left_ns(c);
        end_first_job(c);
    }
    return skipped_ns;
}

const char *const chip_power_names[POWER_STATES + 1] = {"unpowered", "reset", "asleep", "off",
                                                        "on"};

power_state chip_power_state(const chip *c)
{
    static const power_state by_mode[] = {[CHIP_UNPOWERED] = POWER_NONE,
                                          [CHIP_UNSTARTED] = POWER_OFF,
                                          [CHIP_IN_RESET] = POWER_RESET,
                                          [CHIP_ASLEEP] = POWER_ASLEEP};
    return c->mode == CHIP_AWAKE ? c->cls->display->power(c) : by_mode[c->mode];
}
