/* What Arduino.h adds on the ESP32. */
#ifndef VPANEL_ARDUINO_ESP32_HAL_H
#define VPANEL_ARDUINO_ESP32_HAL_H

#include "Arduino.h"
#include "esp_sleep.h"
#include "freertos/FreeRTOS.h"

#define IRAM_ATTR
#define DRAM_ATTR
#define ARDUINO_ISR_ATTR
#define ICACHE_RAM_ATTR
#define ONLOW 4
#define ONHIGH 5
#define ps_malloc malloc
#define ps_calloc calloc

static inline int64_t esp_timer_get_time(void)
{
    return (int64_t)micros();
}

/* Computing takes no time at any rate. */
static inline bool setCpuFrequencyMhz(uint32_t mhz)
{
    return mhz > 0;
}

#endif
