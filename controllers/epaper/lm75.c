#include "controllers/epaper/lm75.h"

#define STEP_MC 125
#define UNUSED_BITS 5
#define POWER_UP_HYSTERESIS_MC 75000
#define POWER_UP_SHUTDOWN_MC 80000

uint16_t lm75_temperature(int32_t temperature_mc)
{
    return (uint16_t)((uint32_t)floor_div(temperature_mc, STEP_MC) << UNUSED_BITS);
}

void lm75_power_up(lm75 *sensor)
{
    *sensor = (lm75){0};
    sensor->registers[LM75_HYSTERESIS] = lm75_temperature(POWER_UP_HYSTERESIS_MC);
    sensor->registers[LM75_SHUTDOWN] = lm75_temperature(POWER_UP_SHUTDOWN_MC);
}

void lm75_write(lm75 *sensor, const uint8_t *bytes, size_t count)
{
    if (count >= 1)
        sensor->pointer = bytes[0] % LM75_REGISTERS;
    if (count >= 2)
        sensor->registers[sensor->pointer] =
            (uint16_t)(bytes[1] << BYTE_BITS | (count > 2 ? bytes[2] : 0));
}

uint16_t lm75_read(const lm75 *sensor, int32_t temperature_mc)
{
    if (sensor->pointer == LM75_TEMPERATURE)
        return lm75_temperature(temperature_mc);
    return sensor->registers[sensor->pointer];
}
