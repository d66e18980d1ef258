/* ESP-IDF's names for pins. Outputs keep their levels through sleep here, held or not. */
#ifndef VPANEL_ARDUINO_DRIVER_GPIO_H
#define VPANEL_ARDUINO_DRIVER_GPIO_H

#include <stdint.h>

typedef int esp_err_t;
#define ESP_OK 0

#define VPANEL_TEN_PINS(name)                                                                      \
    name##0, name##1, name##2, name##3, name##4, name##5, name##6, name##7, name##8, name##9
typedef enum {
    GPIO_NUM_NC = -1,
    VPANEL_TEN_PINS(GPIO_NUM_),
    VPANEL_TEN_PINS(GPIO_NUM_1),
    VPANEL_TEN_PINS(GPIO_NUM_2),
    VPANEL_TEN_PINS(GPIO_NUM_3),
    VPANEL_TEN_PINS(GPIO_NUM_4),
} gpio_num_t;

static inline esp_err_t gpio_hold_en(gpio_num_t pin)
{
    (void)pin;
    return ESP_OK;
}

#define gpio_hold_dis gpio_hold_en
#define gpio_deep_sleep_hold_en() ((void)0)
#define gpio_deep_sleep_hold_dis() ((void)0)

#endif
