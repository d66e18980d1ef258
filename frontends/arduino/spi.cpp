/* Edge by edge, so that the panel judges the sketch's own rate, mode and bit order. */
#include "SPI.h"

#include <limits.h>

#include "frontends/arduino/board.h"

using namespace vpanel;

SPIClass SPI;

enum { LATE_SAMPLE = 1, IDLE_HIGH = 2 }; /* CPHA and CPOL */

void SPIClass::beginTransaction(SPISettings wanted)
{
    core_call call;
    settings = wanted;
    bool idle = (settings.data_mode & IDLE_HIGH) != 0;
    vp_machine *m = panel_now();
    if (vp_get_pin(m, VP_PIN_SCK) != idle)
        vp_write_pin(m, VP_PIN_SCK, idle);
}

uint32_t SPIClass::shift(uint32_t value, unsigned bits)
{
    core_call call;
    settle_outputs();
    vp_machine *m = panel_now();
    uint64_t edge_hz = 2ULL * max(settings.clock_hz, 1U);
    uint64_t half_ns = (NS_PER_S + edge_hz - 1) / edge_hz; /* never faster than was asked for */
    bool idle = (settings.data_mode & IDLE_HIGH) != 0;
    bool at_sample = idle == ((settings.data_mode & LATE_SAMPLE) != 0);
    uint32_t received = 0;
    for (unsigned i = 0; i < bits; i++) {
        unsigned place = settings.bit_order == MSBFIRST ? bits - 1 - i : i;
        vp_set_pin(m, VP_PIN_SCK, !at_sample);
        vp_set_pin(m, VP_PIN_SDA, bitRead(value, place));
        vp_delay(m, half_ns);
        received |= uint32_t{vp_get_pin(m, VP_PIN_SDA)} << place;
        vp_set_pin(m, VP_PIN_SCK, at_sample);
        vp_delay(m, half_ns);
    }
    /* This takes time, since no processor can raise chip select on the last edge. */
    vp_write_pin(m, VP_PIN_SCK, idle);
    note_spi_clocks(bits);
    note_traffic();
    return received;
}

uint8_t SPIClass::transfer(uint8_t value)
{
    return static_cast<uint8_t>(shift(value, CHAR_BIT));
}

uint16_t SPIClass::transfer16(uint16_t value)
{
    return static_cast<uint16_t>(shift(value, 2 * CHAR_BIT));
}

void SPIClass::transfer(void *buffer, size_t count)
{
    auto *bytes = static_cast<uint8_t *>(buffer);
    for (size_t i = 0; i < count; i++)
        bytes[i] = transfer(bytes[i]);
}
