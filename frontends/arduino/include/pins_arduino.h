/* The board's clock, and its names for its pins. Without a board's macro, it is the Uno. */
#ifndef VPANEL_ARDUINO_PINS_ARDUINO_H
#define VPANEL_ARDUINO_PINS_ARDUINO_H

#include <stdint.h>

#if defined(ARDUINO_ARCH_ESP32)

static const uint8_t SS = 5, MOSI = 23, MISO = 19, SCK = 18, SDA = 21, SCL = 22, TX = 1, RX = 3;
static const uint8_t A0 = 36, A3 = 39, A4 = 32, A5 = 33, A6 = 34, A7 = 35;
#define VPANEL_LED 2
#define VPANEL_CPU_HZ 240000000UL

#elif defined(ARDUINO_ARCH_RP2040)

static const uint8_t SS = 17, MOSI = 19, MISO = 16, SCK = 18, SDA = 4, SCL = 5;
static const uint8_t A0 = 26, A1 = 27, A2 = 28, A3 = 29;
#define VPANEL_LED 25
#define VPANEL_CPU_HZ 133000000UL

#else

static const uint8_t SS = 10, MOSI = 11, MISO = 12, SCK = 13, SDA = 18, SCL = 19;
static const uint8_t A0 = 14, A1 = 15, A2 = 16, A3 = 17, A4 = 18, A5 = 19, A6 = 20, A7 = 21;
#define VPANEL_LED 13
#define VPANEL_CPU_HZ 16000000UL

#endif

#ifndef LED_BUILTIN
#define LED_BUILTIN VPANEL_LED
#endif
#ifndef F_CPU
#define F_CPU VPANEL_CPU_HZ
#endif

#endif
