/* The SPI ports, with the calls of all three boards. The sketch moves chip select. */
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

#ifdef ARDUINO_ARCH_ESP32
#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST
#define FSPI 1
#define HSPI 2
#define VSPI 3
#endif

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
    constexpr SPIClass(uint8_t /* port */ = 0)
    {
    }

    void begin(bool /* hardware_cs */ = false)
    {
    }
    void begin(int sck, int /* miso */, int mosi, int /* cs */ = -1)
    {
        setSCK(sck);
        setTX(mosi);
    }
    void end()
    {
    }
    void beginTransaction(SPISettings wanted);
    void endTransaction();
    /* No handler runs within a transfer. */
    void usingInterrupt(uint8_t /* number */)
    {
    }

    bool setSCK(int pin)
    {
        sck_pin = pin;
        return true;
    }
    bool setTX(int pin)
    {
        mosi_pin = pin;
        return true;
    }
    bool setMOSI(int pin)
    {
        return setTX(pin);
    }
    bool setRX(int /* pin */)
    {
        return true;
    }
    bool setMISO(int pin)
    {
        return setRX(pin);
    }
    bool setCS(int /* pin */)
    {
        return true;
    }

    void setHwCs(bool /* is_on */)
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
    uint32_t transfer32(uint32_t value);
    void transfer(void *buffer, size_t count);
    /* Either buffer may be null. */
    void transfer(const void *sent, void *received, size_t count);
    void transferBytes(const uint8_t *sent, uint8_t *received, size_t count);
    void write(uint8_t value);
    void write16(uint16_t value);
    void write32(uint32_t value);
    void writeBytes(const uint8_t *bytes, size_t count);
    /* 16-bit words; the count is of bytes. */
    void writePixels(const void *pixels, size_t count);
    void writePattern(const uint8_t *bytes, uint8_t count, uint32_t times);

  private:
    uint32_t shift(uint32_t value, unsigned bits);
    SPISettings settings;
    int sck_pin = -1, mosi_pin = -1; /* as the sketch has chosen them */
};

extern SPIClass SPI, SPI1;

#ifdef ARDUINO_ARCH_RP2040
#include "hardware/spi.h"
#endif

#endif
