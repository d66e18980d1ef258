/* The Pico SDK's way to the two SPI ports, which libraries take for speed. */
#ifndef VPANEL_ARDUINO_HARDWARE_SPI_H
#define VPANEL_ARDUINO_HARDWARE_SPI_H

#include "SPI.h"

typedef SPIClass spi_inst_t;
#define spi0 (&SPI)
#define spi1 (&SPI1)

/* The size of a word follows from the function that sends it, so the register does nothing. */
#define SPI_SSPCR0_DSS_LSB 0
#define SPI_SSPCR0_DSS_BITS 0xfU
#define hw_write_masked(address, value, mask) ((void)0)

inline int spi_write_blocking(spi_inst_t *port, const uint8_t *bytes, size_t count)
{
    port->writeBytes(bytes, count);
    return static_cast<int>(count);
}

inline int spi_write16_blocking(spi_inst_t *port, const uint16_t *words, size_t count)
{
    port->writePixels(words, count * sizeof *words);
    return static_cast<int>(count);
}

/* With the pins in the order RX, CS, SCK and TX. */
struct SPIClassRP2040 : SPIClass {
    SPIClassRP2040(spi_inst_t * /* port */, int /* rx */, int /* cs */, int sck, int tx)
    {
        setSCK(sck);
        setTX(tx);
    }
};

#endif
