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
#define heap_caps_malloc(size, kinds) malloc(size)
#define psramFound() true
#define btStop() ((void)0)
#define analogReadMilliVolts analogRead

/* As with the IDE's default level of debugging, these print nothing. */
#define log_e(...) ((void)0)
#define log_w log_e
#define log_i log_e
#define log_d log_e
#define log_v log_e
#define ESP_LOGE log_e
#define ESP_LOGW log_e
#define ESP_LOGI log_e
#define ESP_LOGD log_e
#define ESP_LOGV log_e

static inline int64_t esp_timer_get_time(void)
{
    return (int64_t)micros();
}

/* Computing takes no time at any rate. */
static inline bool setCpuFrequencyMhz(uint32_t mhz)
{
    return mhz > 0;
}

#ifdef __cplusplus
static const struct EspClass {
    [[noreturn]] static void deepSleep(uint64_t us)
    {
        esp_deep_sleep(us);
    }
    /* What a small sketch has left on an ESP32, roughly. */
    static uint32_t getFreeHeap()
    {
        return 300000;
    }
} ESP = {};
#endif

#endif
