/* The external temperature sensor that these controllers can reach over I2C. */
#ifndef CONTROLLERS_EPAPER_LM75_H
#define CONTROLLERS_EPAPER_LM75_H

#include "core/util.h"

enum { LM75_TEMPERATURE, LM75_CONFIGURATION, LM75_HYSTERESIS, LM75_SHUTDOWN, LM75_REGISTERS };

typedef struct {
    uint8_t pointer;
    uint16_t registers[LM75_REGISTERS]; /* left-aligned, as they go over the bus */
} lm75;

void lm75_power_up(lm75 *sensor);
/* The bytes after the address: a pointer, then up to two for that register. */
void lm75_write(lm75 *sensor, const uint8_t *bytes, size_t count);
/* The register that the pointer selects. */
uint16_t lm75_read(const lm75 *sensor, int32_t temperature_mc);
/* Eleven bits of eighths of a degree, left-aligned. */
uint16_t lm75_temperature(int32_t temperature_mc);

#endif
