/* The ESP32's sleep modes. A timer can end them, or BUSY. */
#ifndef VPANEL_ARDUINO_ESP_SLEEP_H
#define VPANEL_ARDUINO_ESP_SLEEP_H

#include "driver/gpio.h"

/* Such a variable keeps its value through deep sleep. */
#define RTC_DATA_ATTR __attribute__((section("vpanel_rtc")))
#define RTC_NOINIT_ATTR RTC_DATA_ATTR

typedef enum {
    ESP_SLEEP_WAKEUP_UNDEFINED,
    ESP_SLEEP_WAKEUP_ALL,
    ESP_SLEEP_WAKEUP_EXT0,
    ESP_SLEEP_WAKEUP_EXT1,
    ESP_SLEEP_WAKEUP_TIMER,
    ESP_SLEEP_WAKEUP_TOUCHPAD,
    ESP_SLEEP_WAKEUP_ULP,
} esp_sleep_source_t,
    esp_sleep_wakeup_cause_t;

#ifdef __cplusplus
extern "C" {
#endif

esp_err_t esp_sleep_enable_timer_wakeup(uint64_t us);
esp_err_t esp_sleep_enable_ext0_wakeup(gpio_num_t pin, int level);
esp_err_t esp_sleep_disable_wakeup_source(esp_sleep_source_t source);
esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause(void);
esp_err_t esp_light_sleep_start(void);
__attribute__((noreturn)) void esp_deep_sleep_start(void);
__attribute__((noreturn)) void esp_deep_sleep(uint64_t us);

#ifdef __cplusplus
}
#endif

#endif
