/*
 * What every controller has: a register file, the command being received, a queue of timed tasks,
 * and the supply, reset and BUSY pins. A chip's own struct begins with a `chip`.
 */
#ifndef CONTROLLERS_CHIP_H
#define CONTROLLERS_CHIP_H

#include "controllers/command.h"
#include "controllers/family.h"
#include "controllers/module.h"
#include "controllers/ram_view.h"
#include "controllers/tft/tft.h"
#include "core/bus/spi.h"
#include "core/epaper/glass.h"

/* Work that takes time: a power-on, a refresh, an OTP burn. Tasks run one at a time, in order. */
typedef struct {
    const char *doing; /* completes "the chip is ..." */
    bool exclusive;    /* commands are dropped while it runs or waits its turn */
    bool quiet;        /* BUSY stays idle */
    bool brief;        /* its length is a guess, so no setting is dropped because of it */
    bool sleeps;       /* it ends in deep sleep, so what it drops would have been ignored anyway */
    bool draws;        /* it is a refresh */
    bool burns;        /* it programs OTP */
    uint64_t (*start)(chip *c); /* returns its length in ns */
    void (*end)(chip *c);
} task;

typedef enum { INK_BLACK, INK_WHITE, INK_RED, INK_KINDS } ink_kind;

typedef enum {
    POWER_NONE,
    POWER_RESET,
    POWER_ASLEEP,
    POWER_OFF,
    POWER_ON,
    POWER_STATES
} power_state;

/* What the machine needs of a kind of display. `destroy` and `state_restored` may be NULL. */
typedef struct {
    bool (*create)(chip *c);
    void (*destroy)(chip *c);
    void (*surroundings_changed)(chip *c);
    void (*alarm)(chip *c); /* `alarm_ns` has come */
    void (*input_ended)(chip *c);
    void (*paint)(const chip *c, const canvas *onto);
    /* Index sources x gates is the border. */
    pixel_reading (*probe)(const chip *c, size_t index);
    void (*visit_state)(chip *c, state_visitor *v);
    bool (*state_is_valid)(const chip *c); /* beyond the ranges of single fields */
    void (*state_restored)(chip *c);
    void (*assume_white_ram)(chip *c);
    power_state (*power)(const chip *c); /* while it is awake */
    const ram_view *ram;
} display_kind;

struct refresh;

struct chip_class {
    const char *name;
    size_t size; /* of the chip's own struct */
    family family;
    uint16_t sources, gates;
    const display_kind *display;
    const command_set *commands;
    const task *tasks;
    size_t task_count;
    const void *traits; /* for code that kin chips share */

    const tft_class *tft;     /* NULL for e-paper */
    const bus_target *target; /* NULL for commands and data of a byte each */
    spi_timing spi;
    bool busy_level;
    bool is_idle_in_reset; /* as its BUSY pin shows it */
    uint32_t reset_min_ns;
    int32_t vci_min_mv, vci_max_mv;
    size_t otp_bytes;
    uint8_t otp_blank;
    uint8_t most_chips; /* in cascade */
    /* Commands that any BUSY drops, not only an exclusive task's. Zero ends the list. */
    const uint8_t *idle_only;

    void (*power_up)(chip *c);      /* the supply has arrived */
    void (*halt)(chip *c);          /* reset has fallen, or the supply has gone: stop driving */
    void (*assume_set_up)(chip *c); /* as a working driver would have left it for this module */
    /* E-paper needs these two. */
    bool (*ram_bit)(const chip *c, size_t plane, ink_kind wanted); /* as the chip is now set */
    void (*map_outputs)(const chip *c, struct refresh *r);         /* for all of the RAM */
    /* The rest may be NULL. */
    void (*manufacture)(chip *c);            /* writes the module's factory OTP */
    ram_cursor (*ram_cursor)(const chip *c); /* e-paper's, if it has an address counter */
    void (*restart)(chip *c);                /* reset has risen */
    bool (*judge)(chip *c); /* true if it has judged the present command in the table's stead */
    void (*visit_state)(chip *c, state_visitor *v);
    bool (*state_is_valid)(const chip *c);
};

typedef enum {
    CHIP_UNPOWERED,
    CHIP_UNSTARTED, /* it needs a reset after power-up, and has had none */
    CHIP_IN_RESET,
    CHIP_ASLEEP,
    CHIP_AWAKE,
} chip_mode;

typedef enum {
    FATE_NO_COMMAND, /* none since the last reset */
    FATE_TAKEN,
    FATE_UNKNOWN,
    FATE_BUSY,
    FATE_ASLEEP,
    FATE_IN_RESET,
    FATE_UNSTARTED,
    FATE_UNPOWERED,
} fate;

/* A command and the bytes that have followed it. */
typedef struct {
    cause cause;
    uint8_t fate;
    bool reading;       /* on a bus where the host says which way the data goes */
    bool moot;          /* if dropped as busy: nothing has been lost so far */
    uint8_t busy_task;  /* and what the chip was doing */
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
    void (*listener)(void *context, const chip *c); /* hears of each `current` */
    void *listener_context;
    spi_port port;
    i80_port i80; /* these two are a TFT's only */
    rgb_port rgb;

    uint8_t mode;
    bool reset_low;
    uint64_t reset_fell_ns;
    uint8_t reg[COMMAND_CODES][REGISTER_BYTES];
    bool loaded[COMMAND_CODES];       /* written since the last reset */
    bool lost[COMMAND_CODES];         /* dropped while busy, and not sent again */
    bool too_late[COMMAND_CODES];     /* and sent after the refresh that has yet to start */
    uint8_t lost_byte[COMMAND_CODES]; /* its first parameter */
    transaction current;
    job jobs[JOB_LIMIT]; /* the first is running */
    uint8_t job_count;
    uint64_t job_end_ns;
    uint64_t alarm_ns;

    /* These serve the diagnostics of one run, and are not saved. */
    family_tally tally;
    uint64_t last_command_ns;
    bool got_too_few[COMMAND_CODES]; /* bytes, when the command was last taken */
    rule_set errors;                 /* since the last refresh started */
};

/* For the machine: chip.c. */

/* The chip starts unpowered, until chip_supply_changed. Returns NULL if memory is short. */
chip *chip_create(const module *m, board *b, uint8_t index);
void chip_destroy(chip *c);
void chip_supply_changed(chip *c);
void chip_set_reset(chip *c, bool level);
/* The kind of bus is about to change: a word under way is lost. */
void chip_rewire(chip *c);
power_state chip_power_state(const chip *c);
extern const char *const chip_power_names[POWER_STATES + 1]; /* ends with NULL */
bool chip_is_busy(const chip *c);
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

static inline bool chip_takes_bus(const chip_class *cls, bus_kind kind)
{
    return (cls->tft == NULL) == (kind == BUS_SPI4 || kind == BUS_SPI3);
}

static inline uint64_t chip_next_event_ns(const chip *c)
{
    return MIN(c->job_end_ns, c->alarm_ns);
}

/* chip_state.c */

void chip_visit_state(chip *c, state_visitor *v);
bool chip_state_is_valid(const chip *c);
void chip_state_restored(chip *c);

/* For the bus: dispatch.c. */

#define UNDRIVEN_BYTE 0xff /* assumed: the data line is pulled up */

extern const bus_target chip_byte_target;
/* What becomes of any command while the chip is not awake. */
fate chip_mode_fate(const chip *c);
/* Adds bytes to the present command, without acting on them. */
void chip_record(chip *c, const uint8_t *bytes, size_t count);
bool chip_needs_idle(const chip_class *cls, uint8_t code);
bool chip_is_replying(const chip *c);
uint8_t chip_read(chip *c);
/* True if data goes to RAM or nowhere, so that its timing cannot matter until the next event. */
bool chip_is_streaming(const chip *c);
void chip_write_stream(chip *c, const uint8_t *bytes, size_t count);
/* Tells the listener of the present command now, if there is anything new to tell. */
void chip_list_command(chip *c);
void chip_close_command(chip *c);
/* For a `target` of the chip's own: call for every transfer that is written with D/C low. */
void chip_note_command(chip *c, uint32_t word);

/* command_rules.c: judges the present command against the table. */
void chip_judge_command(chip *c);
/* As a refresh starts: reports settings that were dropped and are still missing. */
void chip_judge_losses(chip *c);
/* How to keep clear of BUSY on this chip. */
const char *chip_busy_fix(const chip *c);

/* describe.c: the present command's fields, in words. */
void chip_describe_command(const chip *c, text *out);
/* "POF (02h)". */
phrase chip_command_text(const chip *c, uint8_t code);

/* For the chips themselves: chip.c. */

void chip_reset_registers(chip *c);
/* The module's own, which come last. */
void chip_load_reset_values(chip *c);
void chip_enqueue(chip *c, uint8_t task_id);
bool chip_has_job(const chip *c, uint8_t task_id);
void chip_cancel_jobs(chip *c);
/* The exclusive task that is running or waiting, or NULL. */
const job *chip_exclusive_job(const chip *c);

/* Reports against `blame`. The format and the fix must be string literals. */
PRINTF_LIKE(5)
void chip_report(chip *c, rule broken, severity level, const char *fix, const char *format, ...);

static inline const field *chip_field(const chip *c, size_t id)
{
    return command_set_field(c->cls->commands, id);
}

static inline uint32_t reg_code(const chip *c, size_t id)
{
    const field *f = chip_field(c, id);
    return field_code(f, c->reg[f->command]);
}

static inline void reg_store(chip *c, size_t id, uint32_t code)
{
    const field *f = chip_field(c, id);
    field_store(f, c->reg[f->command], code);
}

static inline bool reg_flag(const chip *c, size_t id)
{
    return reg_code(c, id) != 0;
}

/* In the field's own unit, such as mV. */
static inline int32_t reg_value(const chip *c, size_t id)
{
    return field_value(chip_field(c, id), reg_code(c, id));
}

#endif
