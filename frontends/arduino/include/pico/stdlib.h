/* The calls of the Pico SDK that display code mixes with Arduino's. */
#ifndef VPANEL_ARDUINO_PICO_STDLIB_H
#define VPANEL_ARDUINO_PICO_STDLIB_H

#include "Arduino.h"

#define GPIO_IN false
#define GPIO_OUT true

typedef int PinStatus;
#define PIN_SPI0_SS SS
#define PIN_SPI0_SCK SCK
#define PIN_SPI0_MOSI MOSI
#define PIN_SPI0_MISO MISO

#define sleep_ms(ms) delay(ms)
#define sleep_us(us) delayMicroseconds(us)
#define tight_loop_contents() yield()
#define gpio_init(pin) pinMode(pin, INPUT)
#define gpio_set_dir(pin, is_output) pinMode(pin, (is_output) ? OUTPUT : INPUT)
#define gpio_put(pin, level) digitalWrite(pin, level)
#define gpio_get(pin) (digitalRead(pin) != LOW)

#endif
