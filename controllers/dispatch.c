#include "controllers/dispatch.h"

#include <string.h>

/* The table's entry for the present command, if the chip is acting on it. */
static const command *taken(const chip *c)
{
    return c->current.status == STATUS_TAKEN ? c->by_code[c->current.cause.code] : NULL;
}

void chip_list_command(chip *c)
{
    transaction *t = &c->current;
    bool empty = t->status == STATUS_NO_COMMAND && t->count == 0;
    if (c->listener != NULL && !empty && t->listed <= t->count)
        c->listener(c);
    t->listed = t->count + 1;
}

void chip_close_command(chip *c)
{
    const command *cmd = taken(c);
    chip_list_command(c);
    c->board->log.muted = c->current.inherited > c->current.count;
    chip_judge_command(c);
    if (cmd != NULL && cmd->close != NULL)
        cmd->close(c);
    c->board->log.muted = false;
    c->current = (transaction){.status = STATUS_NO_COMMAND};
}

bool chip_needs_idle(const chip_class *cls, uint8_t code)
{
    for (const uint8_t *listed = cls->idle_only; listed != NULL && *listed != 0; listed++)
        if (*listed == code)
            return true;
    return false;
}

static bool starts_harmless(const chip *c, const command *cmd)
{
    if (cmd == NULL)
        return true;
    if (cmd->harmless_if_dropped != NULL)
        return cmd->harmless_if_dropped(c);
    return cmd->run == NULL && cmd->stream == NULL && cmd->reply == NULL;
}

static const job *blocking_job(const chip *c, const command *cmd)
{
    if (c->job_count == 0 || (cmd != NULL && (cmd->flags & CMD_WHILE_BUSY)))
        return NULL;
    const job *blocker = chip_exclusive_job(c);
    if (blocker == NULL && cmd != NULL && chip_needs_idle(c->cls, cmd->code) &&
        !c->cls->tasks[c->jobs[0].task].brief)
        return &c->jobs[0];
    return blocker;
}

command_status chip_mode_status(const chip *c)
{
    static const command_status by_mode[] = {
        [CHIP_UNPOWERED] = STATUS_UNPOWERED, [CHIP_UNSTARTED] = STATUS_UNSTARTED,
        [CHIP_IN_RESET] = STATUS_IN_RESET,   [CHIP_ASLEEP] = STATUS_ASLEEP,
        [CHIP_AWAKE] = STATUS_TAKEN,
    };
    return by_mode[c->mode];
}

/*
 * Drivers that send their settings at once after a software reset work on hardware, and the length
 * of that task is only assumed. Picture data is known to be lost there (SSD1681).
 */
static bool yields_to(chip *c, const job *blocker, const command *cmd)
{
    const task *running = &c->cls->tasks[blocker->task];
    if (!running->brief || c->job_count > 1 || cmd == NULL || (cmd->flags & CMD_PICTURE) ||
        (cmd->params == 0 && cmd->run == NULL))
        return false;
    chip_report_busy(
        c, &blocker->cause.origin, WARNING,
        "%s came while the chip may still be %s; it is taken here, as how long that lasts "
        "is only assumed, but a real chip may drop it",
        chip_command_text(c, cmd->code).text, running->doing);
    chip_cancel_jobs(c);
    return true;
}

/* Vendors' code sets the address counter while a Solomon chip loads its waveform, and works. */
static bool lets_through(chip *c, const job *blocker, const command *cmd)
{
    const task *running = &c->cls->tasks[blocker->task];
    if (!running->lenient || !c->cls->is_lenient || chip_has_waiting_refresh(c) || cmd == NULL ||
        cmd->params == 0 ||
        (cmd->run != NULL && cmd->harmless_if_dropped != command_always_harmless))
        return false;
    chip_report_busy(c, &blocker->cause.origin, NOTE,
                     "%s came while the chip is %s; it is taken here, as working drivers do the "
                     "same, but the datasheet does not allow it",
                     chip_command_text(c, cmd->code).text, running->doing);
    return true;
}

static command_status admit(chip *c, const command *cmd)
{
    if (c->mode != CHIP_AWAKE)
        return chip_mode_status(c);
    const job *blocker = blocking_job(c, cmd);
    if (blocker != NULL && c->cls->tasks[blocker->task].sleeps)
        return STATUS_ASLEEP;
    if (blocker != NULL && !yields_to(c, blocker, cmd) && !lets_through(c, blocker, cmd)) {
        c->current.busy_task = blocker->task;
        c->current.busy_origin = blocker->cause.origin;
        c->current.harmless = starts_harmless(c, cmd);
        return STATUS_BUSY;
    }
    return cmd == NULL ? STATUS_UNKNOWN : STATUS_TAKEN;
}

static void run_if_ready(chip *c, const command *cmd)
{
    if (cmd->run == NULL || c->current.count + cmd->optional < cmd->params)
        return;
    cmd->run(c);
    supply_update(c);
}

void chip_note_command(chip *c, uint8_t code)
{
    c->last_command_ns = c->board->now_ns;
    c->command_count++;
    family_count_command(c, code);
}

static void chip_write_command(chip *c, uint8_t code)
{
    const command *cmd = c->by_code[code];
    chip_close_command(c);
    chip_note_command(c, code);
    c->current.cause = (cause){*board_origin(c->board), c->board->now_ns, code};
    c->current.status = (uint8_t)admit(c, cmd);
    if (taken(c) == NULL)
        return;
    c->lost[code] = false;
    run_if_ready(c, cmd);
}

void chip_record(chip *c, const uint8_t *bytes, size_t count)
{
    transaction *t = &c->current;
    if (t->status == STATUS_NO_COMMAND && t->count == 0)
        t->cause = (cause){.origin = *board_origin(c->board), .time_ns = c->board->now_ns};
    if (t->count < REGISTER_BYTES)
        memcpy(&t->bytes[t->count], bytes, MIN(count, REGISTER_BYTES - t->count));
    t->count += count;
}

bool chip_is_streaming(const chip *c)
{
    const command *cmd = taken(c);
    if (cmd != NULL && cmd->stream != NULL)
        return c->current.count >= cmd->params;
    return c->current.count >= REGISTER_BYTES && !chip_is_replying(c);
}

void chip_write_stream(chip *c, const uint8_t *bytes, size_t count)
{
    const command *cmd = taken(c);
    chip_record(c, bytes, count);
    c->tally.data_count += count;
    if (cmd != NULL && cmd->stream != NULL && c->mode == CHIP_AWAKE)
        cmd->stream(c, bytes, count);
}

static void chip_write_data(chip *c, uint8_t byte)
{
    transaction *t = &c->current;
    const command *cmd = c->by_code[t->cause.code];
    uint64_t index = t->count;
    if (cmd == NULL || index >= cmd->params) {
        chip_write_stream(c, &byte, 1);
        return;
    }
    chip_record(c, &byte, 1);
    c->tally.data_count++;
    if (t->status == STATUS_BUSY)
        t->harmless &= c->reg[cmd->code][index] == byte;
    if (t->status != STATUS_TAKEN || c->mode != CHIP_AWAKE)
        return;
    c->reg[cmd->code][index] = byte;
    c->loaded[cmd->code] = true;
    run_if_ready(c, cmd);
}

bool chip_is_replying(const chip *c)
{
    const command *cmd = taken(c);
    return cmd != NULL && cmd->reply != NULL && c->mode == CHIP_AWAKE;
}

static uint8_t peek(const chip *c)
{
    const command *cmd = taken(c);
    bool within = (cmd->flags & CMD_ENDLESS) || c->current.count < cmd->replies;
    return within ? cmd->reply(c, c->current.count) : UNDRIVEN_BYTE;
}

uint8_t chip_read(chip *c)
{
    const command *cmd = taken(c);
    uint8_t byte = peek(c);
    if (cmd->replied != NULL)
        cmd->replied(c, c->current.count);
    chip_record(c, &byte, 1);
    return byte;
}

static bool port_is_replying(const void *c)
{
    return chip_is_replying(c);
}

static uint32_t port_peek(const void *c, bool is_data)
{
    (void)is_data;
    return peek(c);
}

static uint32_t port_read(void *c, bool is_data)
{
    (void)is_data;
    return chip_read(c);
}

static void port_write(void *c, bool is_data, uint32_t word)
{
    uint8_t byte = (uint8_t)word;
    if (!is_data)
        chip_write_command(c, byte);
    else if (!chip_is_replying(c)) /* D/C can rise in mid-word, too late to start a reply */
        chip_write_data(c, byte);
}

const bus_target chip_byte_target = {port_peek, port_read, port_write, port_is_replying};
