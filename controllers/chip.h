/*
 * What every controller has: a register file, the command being received, a queue of timed tasks,
 * and the supply, reset and BUSY pins. A chip's own struct begins with a `chip`.
 */
#ifndef CONTROLLERS_CHIP_H
#define CONTROLLERS_CHIP_H

#include "controllers/chip_class.h"

typedef enum {
    CHIP_UNPOWERED,
    CHIP_UNSTARTED, /* it needs a reset after power-up, and has had none */
    CHIP_IN_RESET,
    CHIP_ASLEEP,
    CHIP_AWAKE,
} chip_mode;

typedef enum {
    STATUS_NO_COMMAND, /* none since the last reset */
    STATUS_TAKEN,
    STATUS_UNKNOWN,
    STATUS_BUSY,
    STATUS_ASLEEP,
    STATUS_IN_RESET,
    STATUS_UNSTARTED,
    STATUS_UNPOWERED,
} command_status;

/* A command and the bytes that have followed it. */
typedef struct {
    cause cause;
    uint8_t status;     /* a command_status */
    bool reading;       /* on a bus where the host says which way the data goes */
    bool harmless;      /* if dropped as busy: nothing has been lost so far */
    uint8_t busy_task;  /* and what the chip was doing */
    origin busy_origin; /* and where that began */
    uint64_t count;     /* of bytes written or read */
    uint64_t listed;    /* `count` + 1 when the listener last heard of it */
    uint64_t inherited; /* `count` + 1 when it came from a saved state, whose run judged it */
    uint8_t bytes[REGISTER_BYTES];
} transaction;

typedef struct {
    uint8_t task;
    cause cause;
} job;

#define JOB_LIMIT 16

struct chip {
    const chip_class *cls;
    const module *module;
    board *board;
    uint8_t index;
    chip *partner; /* the other chip of a cascade */
    const command *by_code[COMMAND_CODES];
    const cause *blame;
    void *owner;                     /* the machine */
    void (*listener)(const chip *c); /* hears of each `current` */
    spi_port port;
    i80_port i80; /* these two rest, unless the class has them */
    rgb_port rgb;

    uint8_t mode;
    bool reset_low;
    uint64_t reset_fell_ns;
    uint8_t reg[COMMAND_CODES][REGISTER_BYTES];
    bool loaded[COMMAND_CODES];       /* written since the last reset */
    bool lost[COMMAND_CODES];         /* dropped while busy, and not sent again */
    origin lost_busy_origin;          /* where the work began that cost the last of those */
    bool too_late[COMMAND_CODES];     /* and sent after the refresh that has yet to start */
    uint8_t lost_byte[COMMAND_CODES]; /* its first parameter */
    transaction current;
    job jobs[JOB_LIMIT]; /* the first is running */
    uint8_t job_count;
    uint64_t job_end_ns;
    uint64_t alarm_ns;
    supply_meter meter;

    /* These serve the diagnostics of one run, and are not saved. */
    family_tally tally;
    uint64_t command_count;
    uint64_t last_command_ns;
    bool got_too_few[COMMAND_CODES]; /* bytes, when the command was last taken */
    rule_set errors;                 /* since the last refresh started */
};

/* describe.c: the present command's fields, in words. */
void chip_describe_command(const chip *c, text *out);
/* "POF (02h)". */
phrase chip_command_text(const chip *c, uint8_t code);

/* chip.c, for the chips themselves. */

void chip_reset_registers(chip *c);
/* The module's own, which come last. */
void chip_load_reset_values(chip *c);
void chip_enqueue(chip *c, uint8_t task_id);
bool chip_has_job(const chip *c, uint8_t task_id);
/* True if one is queued behind the task that runs. */
bool chip_has_waiting_refresh(const chip *c);
void chip_cancel_jobs(chip *c);
bool chip_is_busy(const chip *c);
/* The exclusive task that is running or waiting, or NULL. */
const job *chip_exclusive_job(const chip *c);

/* Reports against `blame`. The format and the fix must be string literals. */
PRINTF_LIKE(5)
void chip_report(chip *c, rule broken, severity level, const char *fix, const char *format, ...);
/* For `command-while-busy`, with the place where the work that held BUSY began. */
PRINTF_LIKE(4)
void chip_report_busy(chip *c, const origin *work, severity level, const char *format, ...);

static inline const field *chip_field(const chip *c, size_t id)
{
    return command_set_field(c->cls->commands, id);
}

/* A field that only the chip's kin have reads as zero, and takes nothing. */
static inline uint32_t reg_code(const chip *c, size_t id)
{
    const field *f = chip_field(c, id);
    return f != NULL ? field_code(f, c->reg[f->command]) : 0;
}

static inline void reg_store(chip *c, size_t id, uint32_t code)
{
    const field *f = chip_field(c, id);
    if (f != NULL)
        field_store(f, c->reg[f->command], code);
}

/* The nearest that the field can hold, in its own unit. */
static inline void reg_store_value(chip *c, size_t id, int32_t value)
{
    reg_store(c, id, field_code_for(chip_field(c, id), value));
}

static inline bool reg_flag(const chip *c, size_t id)
{
    return reg_code(c, id) != 0;
}

/* In the field's own unit, such as mV. */
static inline int32_t reg_value(const chip *c, size_t id)
{
    const field *f = chip_field(c, id);
    return f != NULL ? field_value(f, field_code(f, c->reg[f->command])) : 0;
}

#endif
