/*
 * The board that Python's stand-ins drive: numbered pins, an SPI unit and a clock. Only the package
 * calls these functions, by ctypes or by MicroPython's ffi.
 */
#ifndef FRONTENDS_PYTHON_BOARD_H
#define FRONTENDS_PYTHON_BOARD_H

#include "frontends/host/host.h"

typedef struct {
    wire_id wire; /* PIN_WIRES if there is none */
    bool level, is_output;
} board_pin;

typedef struct board {
    vp_host *host;
    vp_machine *machine;
    board_pin pins[BOARD_PINS];
    uint32_t bus_hz;
    uint64_t traffic_ns, limit_ns;
    bool has_warned_of_mode;
    void (*stop)(struct board *b); /* does not return; may be NULL */
} board;

/* What the functions below return once the time is up, or a wait has been given up on. */
enum { BOARD_STOPPED = -1, BOARD_REFUSED = -2 };

/* board.c. `b` is zero, but for `host`. */
bool board_connect(board *b, vp_error *error);

/* For a machine that stays the caller's. NULL on failure. */
board *vpy_open(vp_machine *machine, const char *pins, vp_error *error);
/* Call after vp_finish. */
void vpy_judge_wiring(board *b);
void vpy_close(board *b);

int32_t vpy_write(board *b, uint32_t pin, int32_t level);
int32_t vpy_read(board *b, uint32_t pin);
/* The level, in no time, and not as a look at it. */
int32_t vpy_peek(const board *b, uint32_t pin);

/* `mode` is SPI's, with these. The unit's own chip select is 1 or 2 times SPI_SELECT, if it has
 * one. */
enum { SPI_CLOCKING = 3, SPI_LSB_FIRST = 4, SPI_SELECT = 8 };
int32_t vpy_spi(board *b, uint32_t hz, uint32_t mode, const uint8_t *sent, uint8_t *received,
                uint32_t count);

/* Each look takes a little time, so that a loop on the clock ends. */
int64_t vpy_look_ns(board *b);
/* Returns the time that is left, which is more than 0 if the panel has moved a watched pin. */
int64_t vpy_sleep(board *b, int64_t ns, int32_t watches);

/* script.c: the board of `vpanel micropython`. */
extern const subcommand script_syntax;
/* From the words that the launcher has left in the environment. It exits if they are bad. */
board *vpy_script_open(void);
vp_machine *vpy_script_machine(const board *b);
/* Writes the outputs, and exits. */
void vpy_script_end(board *b, int32_t has_failed);

#define WORD_VARIABLE "VPANEL_WORD_%d"

#endif
