/* An I2C bus with nothing on it, since libraries for SPI panels often build I2C code too. */
#ifndef VPANEL_ARDUINO_WIRE_H
#define VPANEL_ARDUINO_WIRE_H

#include "Arduino.h"

#define I2C_BUFFER_LENGTH 128 /* the ESP32's */

class TwoWire : public Stream
{
  public:
    void begin(int /* sda */ = -1, int /* scl */ = -1, uint32_t /* hz */ = 0)
    {
    }
    void end()
    {
    }
    void setClock(uint32_t /* hz */)
    {
    }
    void beginTransmission(int /* address */)
    {
    }
    uint8_t endTransmission(bool /* stop */ = true)
    {
        yield();
        return ADDRESS_NOT_ACKNOWLEDGED;
    }
    uint8_t requestFrom(int /* address */, size_t /* count */, int /* stop */ = 1)
    {
        yield();
        return 0;
    }
    int available() override
    {
        yield();
        return 0;
    }
    int read() override
    {
        return -1;
    }
    int peek() override
    {
        return -1;
    }
    size_t write(uint8_t /* value */) override
    {
        return 1;
    }
    using Print::write;

  private:
    static constexpr uint8_t ADDRESS_NOT_ACKNOWLEDGED = 2;
};

extern TwoWire Wire;

#endif
