/* Which of the board's pins goes to which wire, as --pins says. */
#ifndef FRONTENDS_ARDUINO_WIRING_H
#define FRONTENDS_ARDUINO_WIRING_H

#include "frontends/arduino/board.h"

namespace vpanel
{

constexpr unsigned PIN_COUNT = UINT8_MAX; /* libraries use 255, or -1, for no pin */

enum class role { output, data_line, input, sram_select };

struct wire {
    const char *name;
    vp_pin pin;
    role kind;
    int board_pins::*usual; /* its pin unless --pins has another use for that, or null */
};

struct pin_wiring {
    const wire *to; /* null if it goes nowhere */
    unsigned line;  /* of the data bus */
};

/* False after complaining. */
bool read_wiring(const vp_host *host, const board_pins &board, pin_wiring pins[PIN_COUNT]);

} // namespace vpanel

#endif
