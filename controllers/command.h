/* A chip's command table. It drives execution, `decode`, the rules and the reference pages. */
#ifndef CONTROLLERS_COMMAND_H
#define CONTROLLERS_COMMAND_H

#include "controllers/field.h"
#include "core/diag.h"

#define COMMAND_CODES 256
#define REGISTER_BYTES 227 /* room for the longest register or fixed reply of any chip */

typedef struct chip chip;

/* The command that a diagnostic blames. */
typedef struct {
    origin origin;
    uint64_t time_ns;
    uint8_t code;
} cause;

enum {
    CMD_WHILE_BUSY = BIT(0), /* accepted during a task that shuts other commands out */
    CMD_PICTURE = BIT(1),    /* if it is lost, the glass will not show what was sent */
    CMD_SHUTDOWN = BIT(2),   /* a chip that is asleep has done all that this asks */
    CMD_TABLE = BIT(3),      /* may stop early, if the rest of the register is zero */
    CMD_ENDLESS = BIT(4),    /* the reply has no fixed length */
    CMD_IF_CHANGED = BIT(5), /* `run` is needless if the register keeps its value */
    CMD_SETS_UP = BIT(6),    /* every initialisation has it, and little else does */
};

typedef struct {
    uint8_t code;
    const char *name;
    const char *title;
    uint8_t params;   /* bytes that it stores in its register */
    uint8_t optional; /* how many of those, at the end, drivers leave out without harm */
    uint8_t replies;  /* bytes that it gives when read */
    uint8_t flags;
    uint8_t reset[16]; /* the register after a reset; later bytes are zero */

    /* Acts once the required parameters are in, and again after each optional one. */
    void (*run)(chip *c);
    /* Takes the data that follows the parameters. */
    void (*stream)(chip *c, const uint8_t *bytes, size_t count);
    /* Gives a byte of the reply. It changes nothing, since SDA shows a byte before it is read. */
    uint8_t (*reply)(const chip *c, uint64_t index);
    void (*replied)(chip *c, uint64_t index);
    /* Passes judgement when the next command, a reset or the end of the input closes it. */
    void (*close)(chip *c);
    /* True if dropping the command would lose nothing, given that its bytes change no register. */
    bool (*harmless_if_dropped)(const chip *c);
    /* Where only some uses of a CMD_PICTURE command draw: true if this one would have. */
    bool (*draws)(const chip *c);
    /* Adds what the fields alone do not say. */
    void (*describe)(const chip *c, text *out);
} command;

/* Kin chips share a base. A set's own entries hide the base's. */
typedef struct command_set {
    const command *commands;
    size_t command_count;
    const field *fields; /* indexed by the chip family's own enum; gaps have no name */
    size_t field_count;
    const struct command_set *base;
} command_set;

const command *command_set_find(const command_set *set, uint8_t code);
const field *command_set_field(const command_set *set, size_t id);
/* Steps `id` through the fields of one command, from 0. Returns NULL after the last. */
const field *command_set_next_field(const command_set *set, uint8_t code, size_t *id);

/* For `harmless_if_dropped`: a command whose action follows from its register alone. */
bool command_always_harmless(const chip *c);

#endif
