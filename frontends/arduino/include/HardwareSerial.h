/* Serial writes to standard output, and never receives. */
#ifndef VPANEL_ARDUINO_HARDWARESERIAL_H
#define VPANEL_ARDUINO_HARDWARESERIAL_H

#include "Stream.h"

class HardwareSerial : public Stream
{
  public:
    void begin(unsigned long /* baud */)
    {
    }
    void end()
    {
    }
    explicit operator bool() const
    {
        return true;
    }
    int available() override;
    int read() override;
    int peek() override
    {
        return read();
    }
    void flush() override;
    size_t write(uint8_t value) override;
    using Print::write;
};

extern HardwareSerial Serial;

#endif
