/* The Uno's names for its pins. */
#ifndef VPANEL_ARDUINO_PINS_ARDUINO_H
#define VPANEL_ARDUINO_PINS_ARDUINO_H

#include <stdint.h>

static const uint8_t SS = 10, MOSI = 11, MISO = 12, SCK = 13, SDA = 18, SCL = 19;
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;
#define LED_BUILTIN 13

#endif
