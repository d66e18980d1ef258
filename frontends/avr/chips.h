/* The microcontrollers, and the names of their pins. */
#ifndef FRONTENDS_AVR_CHIPS_H
#define FRONTENDS_AVR_CHIPS_H

#include "frontends/host/common.h"

#define PORT_BITS 8
#define PORT_LIMIT ('L' - 'A' + 1)

typedef struct {
    uint8_t port; /* 0 for A */
    uint8_t mask; /* 0 if there is no pin */
} mcu_pin;

typedef struct {
    const char *name;
    uint32_t architecture; /* avr-gcc's avr5 or avr6 */
    uint32_t flash_bytes, eeprom_bytes, vectors;
    const char *ports;
    const char *arduino_pins; /* a port's letter and a bit for each number */
    uint32_t first_analog;
    const char *sck, *mosi, *miso;
    const char *kin;            /* the chips whose programs it runs as they would */
    const char *interrupt_pins; /* of INT0 and up, written as arduino_pins are */
} mcu;

/* From index 0, smallest first; NULL after the last. */
const mcu *mcu_at(size_t index);
/* Takes "PB2", "10", "D10" or "A3". The mask is 0 if the chip has no such pin. */
mcu_pin mcu_find_pin(const mcu *chip, const char *name);

/* The pin's bit in EIMSK, or 0. */
uint8_t mcu_interrupt_mask(const mcu *chip, mcu_pin pin);

static inline bool same_pin(mcu_pin a, mcu_pin b)
{
    return a.port == b.port && (a.mask & b.mask) != 0;
}

#endif
