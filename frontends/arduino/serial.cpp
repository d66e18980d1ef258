#include "Arduino.h"
#include "frontends/arduino/board.h"

HardwareSerial Serial;

int HardwareSerial::available()
{
    vpanel::spend_a_look();
    return 0;
}

int HardwareSerial::read()
{
    vpanel::spend_a_look();
    return -1;
}

int HardwareSerial::availableForWrite()
{
    constexpr int EMPTY_BUFFER_BYTES = 63; /* the Uno's */
    vpanel::spend_a_look();
    return EMPTY_BUFFER_BYTES;
}

void HardwareSerial::flush()
{
    vpanel::core_call call;
    fflush(stdout);
}

size_t HardwareSerial::write(uint8_t value)
{
    vpanel::core_call call;
    vpanel::spend_a_look();
    return putchar(value) != EOF;
}
