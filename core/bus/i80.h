/*
 * A chip's 8080 port at pin level. A strobe counts while both it and chip select are low, and a
 * word is written or read as the first of the two rises.
 */
#ifndef CORE_BUS_I80_H
#define CORE_BUS_I80_H

#include "core/bus/bus.h"
#include "core/state.h"

/* Least times in one direction, in ns. */
typedef struct {
    uint16_t cycle_ns, high_ns, low_ns;
    uint16_t rs_setup_ns, rs_hold_ns;
    uint16_t data_setup_ns, data_hold_ns;
} i80_limits;

typedef enum { I80_CS, I80_RS, I80_WR, I80_RD, I80_PIN_COUNT } i80_pin;

typedef struct {
    board *board;
    const i80_limits *limits; /* by IN_WRITE and IN_READ */
    const bus_target *target;
    void *chip;

    bool level[I80_PIN_COUNT];
    uint32_t data;
    uint64_t rs_changed_ns, data_changed_ns; /* TIME_NEVER until the first edge, as are these: */
    uint64_t began_ns, ended_ns;             /* the last strobe */
    bool was_read;
} i80_port;

extern const state_field i80_state[];

/* Sets the pins to their idle levels. The first four members must be filled in. */
void i80_start(i80_port *port);
void i80_set_pin(i80_port *port, i80_pin pin, bool level);
void i80_set_data(i80_port *port, uint32_t word);
/* The chip's word during a read strobe, else the host's own. */
uint32_t i80_data(const i80_port *port);

#endif
