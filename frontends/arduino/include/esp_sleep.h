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
    ESP_SLEEP_WAKEUP_GPIO,
} esp_sleep_source_t,
    esp_sleep_wakeup_cause_t;

typedef enum {
    ESP_EXT1_WAKEUP_ALL_LOW,
    ESP_EXT1_WAKEUP_ANY_LOW = 0,
    ESP_EXT1_WAKEUP_ANY_HIGH
} esp_sleep_ext1_wakeup_mode_t;
typedef enum { GPIO_INTR_LOW_LEVEL = 4, GPIO_INTR_HIGH_LEVEL } gpio_int_type_t;
typedef enum { ESP_RST_POWERON = 1, ESP_RST_DEEPSLEEP = 8 } esp_reset_reason_t;

#define esp_sleep_pd_config(domain, option) ((void)0)
#define esp_sleep_enable_gpio_wakeup() ((void)0) /* gpio_wakeup_enable has done it */

#ifdef __cplusplus
extern "C" {
#endif

esp_err_t esp_sleep_enable_timer_wakeup(uint64_t us);
esp_err_t esp_sleep_enable_ext0_wakeup(gpio_num_t pin, int level);
esp_err_t esp_sleep_enable_ext1_wakeup(uint64_t pins, esp_sleep_ext1_wakeup_mode_t mode);
esp_err_t gpio_wakeup_enable(gpio_num_t pin, gpio_int_type_t level);
esp_reset_reason_t esp_reset_reason(void);
esp_err_t esp_sleep_disable_wakeup_source(esp_sleep_source_t source);
esp_sleep_wakeup_cause_t esp_sleep_get_wakeup_cause(void);
esp_err_t esp_light_sleep_start(void);
__attribute__((noreturn)) void esp_deep_sleep_start(void);
__attribute__((noreturn)) void esp_deep_sleep(uint64_t us);

#ifdef __cplusplus
}
#endif

#endif
