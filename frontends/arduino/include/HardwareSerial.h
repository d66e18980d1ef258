/* Serial writes to standard output, and never receives. */
#ifndef VPANEL_ARDUINO_HARDWARESERIAL_H
#define VPANEL_ARDUINO_HARDWARESERIAL_H

#include "Stream.h"

#define SERIAL_8N1 0x06

class HardwareSerial : public Stream
{
  public:
    void begin(unsigned long /* baud */, uint32_t /* frame */ = SERIAL_8N1, int /* rx */ = -1,
               int /* tx */ = -1)
    {
    }
    void end()
    {
    }
    operator bool() const
    {
        return true;
    }
    int available() override;
    int read() override;
    int peek() override
    {
        return read();
    }
    int availableForWrite() override;
    void flush() override;
    size_t write(uint8_t value) override;
    /* Without it, 0 could be a null text too. */
    template <class T>
    typename std::enable_if<std::is_integral<T>::value, size_t>::type write(T value)
    {
        return write(static_cast<uint8_t>(value));
    }
    using Print::write;
};

extern HardwareSerial Serial;
#define Serial1 Serial
#define Serial2 Serial

#endif
