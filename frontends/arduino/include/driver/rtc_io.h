/* The RTC's pulls and holds change nothing here. */
#ifndef VPANEL_ARDUINO_DRIVER_RTC_IO_H
#define VPANEL_ARDUINO_DRIVER_RTC_IO_H

#include "gpio.h"

#define rtc_gpio_init gpio_hold_en
#define rtc_gpio_deinit gpio_hold_en
#define rtc_gpio_isolate gpio_hold_en
#define rtc_gpio_hold_en gpio_hold_en
#define rtc_gpio_hold_dis gpio_hold_en
#define rtc_gpio_pullup_en gpio_hold_en
#define rtc_gpio_pullup_dis gpio_hold_en
#define rtc_gpio_pulldown_en gpio_hold_en
#define rtc_gpio_pulldown_dis gpio_hold_en

#endif
