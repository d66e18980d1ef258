/* The Arduino core, on a board whose pins lead to an emulated panel and whose time is virtual. */
#ifndef VPANEL_ARDUINO_ARDUINO_H
#define VPANEL_ARDUINO_ARDUINO_H

/* avr-libc leaves these names to the sketch. */
#ifdef ARDUINO_ARCH_AVR
#define index vpanel_host_index
#define y0 vpanel_host_y0
#define y1 vpanel_host_y1
#include <math.h>
#include <string.h>
#undef index
#undef y0
#undef y1
#define cli noInterrupts
#define sei interrupts
#endif

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

#include "avr/pgmspace.h"
#include "binary.h"
#include "pins_arduino.h"

typedef uint8_t byte;
typedef uint16_t word;
typedef bool boolean;

#define LOW 0
#define HIGH 1
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#define INPUT_PULLDOWN 3
#define CHANGE 1
#define FALLING 2
#define RISING 3
typedef enum { LSBFIRST, MSBFIRST } BitOrder;

#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)

#define PI M_PI
#define HALF_PI M_PI_2
#define TWO_PI (2 * M_PI)
#define EULER M_E
#define DEG_TO_RAD (M_PI / 180)
#define RAD_TO_DEG (180 / M_PI)
#define radians(angle) (DEG_TO_RAD * (angle))
#define degrees(angle) (RAD_TO_DEG * (angle))
#define sq(x) ((x) * (x))
#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define lowByte(value) ((uint8_t)(value))
#define highByte(value) ((uint8_t)((value) >> 8))
#define bit(place) (1UL << (place))
#define _BV(place) (1 << (place))
#define bitRead(value, place) (((value) >> (place)) & 1)
#define bitSet(value, place) ((value) |= bit(place))
#define bitClear(value, place) ((value) &= ~bit(place))
#define bitToggle(value, place) ((value) ^= bit(place))
#define bitWrite(value, place, level) ((level) ? bitSet(value, place) : bitClear(value, place))
#define digitalPinToInterrupt(pin) (pin)
#define analogReadResolution(bits) ((void)0)

/* Each pin is a port of its own. What is written there takes effect at the next call to the core.
 */
#define digitalPinToPort(pin) (pin)
#define digitalPinToBitMask(pin) 1U
#define portOutputRegister(port) vpanel_port_register(port)
#define portInputRegister(port) vpanel_port_register(port)

#ifdef __cplusplus
extern "C" {
#endif

void setup(void);
void loop(void);

void pinMode(uint8_t pin, uint8_t mode);
void digitalWrite(uint8_t pin, uint8_t level);
int digitalRead(uint8_t pin);
int analogRead(uint8_t pin);
void analogWrite(uint8_t pin, int value);
void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value);
uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order);

volatile uint32_t *vpanel_port_register(uint8_t pin);

void attachInterrupt(uint8_t pin, void (*handler)(void), int mode);
void detachInterrupt(uint8_t pin);
void interrupts(void);
void noInterrupts(void);

unsigned long millis(void);
unsigned long micros(void);
void delay(unsigned long ms);
void delayMicroseconds(unsigned int us);
void yield(void);

char *dtostrf(double value, signed char width, unsigned char decimals, char *text);
char *itoa(int value, char *text, int base);
char *utoa(unsigned value, char *text, int base);
char *ltoa(long value, char *text, int base);
char *ultoa(unsigned long value, char *text, int base);

#ifdef __cplusplus
}

#include <type_traits>

#include "HardwareSerial.h"
#include "WCharacter.h"

constexpr uint16_t makeWord(uint16_t value)
{
    return value;
}

constexpr uint16_t makeWord(uint8_t high, uint8_t low)
{
    return static_cast<uint16_t>(high << 8 | low);
}
#define word(...) makeWord(__VA_ARGS__)

long random(long end);
long random(long start, long end);
void randomSeed(unsigned long seed);
long map(long x, long from_low, long from_high, long to_low, long to_high);

/* Not macros, which would break the standard library's headers. */
template <class A, class B> constexpr typename std::common_type<A, B>::type min(A a, B b)
{
    return b < a ? b : a;
}

template <class A, class B> constexpr typename std::common_type<A, B>::type max(A a, B b)
{
    return a < b ? b : a;
}

/* The C library has the signed ones. */
template <class T>
constexpr typename std::enable_if<std::is_unsigned<T>::value && sizeof(T) >= sizeof(int), T>::type
abs(T value)
{
    return value;
}
#endif

#if defined(ARDUINO_ARCH_ESP32)
#include "esp32-hal.h"
#elif defined(ARDUINO_ARCH_RP2040)
#include "pico/stdlib.h"
#endif

#endif
