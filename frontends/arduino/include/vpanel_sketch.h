/* `vpanel arduino` puts this after a sketch, which then makes itself known as it is loaded. */
#ifndef VPANEL_ARDUINO_VPANEL_SKETCH_H
#define VPANEL_ARDUINO_VPANEL_SKETCH_H

#include "Arduino.h"

extern "C" {
void vpanel_sketch_loaded(void (*first)(), void (*again)(), char *rtc_start, char *rtc_end);
/* The linker makes these for the section of RTC_DATA_ATTR, if there is one. */
extern char __start_vpanel_rtc[] __attribute__((weak));
extern char __stop_vpanel_rtc[] __attribute__((weak));
}

/* The priority puts it before the constructors of globals. */
__attribute__((constructor(101))) static void vpanel_tell_of_sketch()
{
    vpanel_sketch_loaded(setup, loop, __start_vpanel_rtc, __stop_vpanel_rtc);
}

#endif
