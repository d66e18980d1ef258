/* Which pin of the microcontroller each wire of the panel goes to. */
#ifndef FRONTENDS_AVR_WIRING_H
#define FRONTENDS_AVR_WIRING_H

#include "frontends/avr/chips.h"
#include "frontends/host/host.h"

/* The outputs come first, in the order in which changes of one instant reach the panel. */
typedef enum {
    WIRE_RST,
    WIRE_DC,
    WIRE_MOSI,
    WIRE_CS,
    WIRE_CS1,
    WIRE_SCK,
    WIRE_WR,
    WIRE_RD,
    OUTPUT_WIRES,
    WIRE_BUSY = OUTPUT_WIRES,
    WIRE_TE,
    WIRE_MISO,
    WIRE_DB0,
    WIRE_COUNT = WIRE_DB0 + PORT_BITS
} wire;

typedef struct {
    const char *name;
    vp_pin pin;
} wire_kind;

extern const wire_kind wire_kinds[WIRE_DB0];

/* Fills WIRE_COUNT pins from --pins. False after complaining. */
bool wiring_read(mcu_pin *pins, const mcu *chip, const vp_host *host);

#endif
