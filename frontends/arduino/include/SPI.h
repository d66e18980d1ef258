/* The board's SPI port. It leads to the panel; the sketch moves chip select. */
#ifndef VPANEL_ARDUINO_SPI_H
#define VPANEL_ARDUINO_SPI_H

#include "Arduino.h"

#define SPI_HAS_TRANSACTION 1
#define SPI_MODE0 0
#define SPI_MODE1 1
#define SPI_MODE2 2
#define SPI_MODE3 3
#define SPI_CLOCK_DIV2 2
#define SPI_CLOCK_DIV4 4
#define SPI_CLOCK_DIV8 8
#define SPI_CLOCK_DIV16 16
#define SPI_CLOCK_DIV32 32
#define SPI_CLOCK_DIV64 64
#define SPI_CLOCK_DIV128 128

struct SPISettings {
    constexpr SPISettings(uint32_t hz = 4000000, uint8_t order = MSBFIRST, uint8_t mode = SPI_MODE0)
        : clock_hz(hz), bit_order(order), data_mode(mode)
    {
    }
    uint32_t clock_hz;
    uint8_t bit_order, data_mode;
};

class SPIClass
{
  public:
    void begin()
    {
    }
    void end()
    {
    }
    void beginTransaction(SPISettings wanted);
    void endTransaction()
    {
    }
    /* Nothing on this board interrupts, so a transaction has nothing to mask. */
    void usingInterrupt(uint8_t /* number */)
    {
    }
    void setBitOrder(uint8_t order)
    {
        settings.bit_order = order;
    }
    void setDataMode(uint8_t mode)
    {
        beginTransaction({settings.clock_hz, settings.bit_order, mode});
    }
    void setFrequency(uint32_t hz)
    {
        settings.clock_hz = hz;
    }
    void setClockDivider(uint8_t divider)
    {
        setFrequency(static_cast<uint32_t>(F_CPU / (divider != 0 ? divider : 1U)));
    }
    uint8_t transfer(uint8_t value);
    uint16_t transfer16(uint16_t value);
    void transfer(void *buffer, size_t count);

  private:
    uint32_t shift(uint32_t value, unsigned bits);
    SPISettings settings;
};

extern SPIClass SPI;

#endif
