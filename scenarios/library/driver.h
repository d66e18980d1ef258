/* A driver for the GDEW0154T8, as one would write it for a microcontroller. It knows no vpanel. */
#ifndef DRIVER_H
#define DRIVER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EPD_SIDE 152
#define EPD_BYTES (EPD_SIDE * EPD_SIDE / 8)

typedef enum { EPD_CS, EPD_DC, EPD_RST } epd_pin;

/* The board supplies these. */
void hal_spi(const uint8_t *bytes, size_t count);
void hal_write(epd_pin pin, bool level);
bool hal_busy_level(void);
void hal_delay_ms(uint32_t ms);

/* A set bit is white, and the first pixel is the highest. */
void epd_show(const uint8_t picture[EPD_BYTES]);

#endif
