/* Edge by edge, so that the panel judges the sketch's own rate, mode and bit order. */
#include "SPI.h"

#include <limits.h>

#include "frontends/arduino/board.h"

using namespace vpanel;

SPIClass SPI, SPI1;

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

void SPIClass::endTransaction()
{
    core_call call; /* which notices a select that has risen through its port register */
}

uint32_t SPIClass::shift(uint32_t value, unsigned bits)
{
    core_call call;
    settle_outputs();
    vp_machine *m = panel_now();
    uint64_t edge_hz = 2ULL * max(settings.clock_hz, 1U);
    uint64_t half_ns = (NS_PER_S + edge_hz - 1) / edge_hz; /* never faster than was asked for */
    if (!leads_to_panel(sck_pin, mosi_pin)) {
        spend(2 * half_ns * bits);
        return 0;
    }
    bool idle = (settings.data_mode & IDLE_HIGH) != 0;
    bool at_sample = idle == ((settings.data_mode & LATE_SAMPLE) != 0);
    uint32_t received = 0;
    for (unsigned i = 0; i < bits; i++) {
        unsigned place = settings.bit_order == MSBFIRST ? bits - 1 - i : i;
        vp_set_pin(m, VP_PIN_SCK, !at_sample);
        vp_set_pin(m, VP_PIN_SDA, bitRead(value, place));
        vp_delay(m, half_ns);
        bool heard = vp_get_pin(m, VP_PIN_SDA);
        sram_exchange(bitRead(value, place), heard);
        received |= uint32_t{heard} << place;
        vp_set_pin(m, VP_PIN_SCK, at_sample);
        vp_delay(m, half_ns);
    }
    /* This takes time, since no processor can raise chip select on the last edge. */
    vp_write_pin(m, VP_PIN_SCK, idle);
    note_spi_clocks(bits);
    note_traffic();
    deliver_interrupt();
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

uint32_t SPIClass::transfer32(uint32_t value)
{
    return shift(value, CHAR_BIT * sizeof value);
}

void SPIClass::transfer(void *buffer, size_t count)
{
    transfer(buffer, buffer, count);
}

void SPIClass::transfer(const void *sent, void *received, size_t count)
{
    transferBytes(static_cast<const uint8_t *>(sent), static_cast<uint8_t *>(received), count);
}

void SPIClass::transferBytes(const uint8_t *sent, uint8_t *received, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t heard = transfer(sent != nullptr ? sent[i] : uint8_t{UINT8_MAX});
        if (received != nullptr)
            received[i] = heard;
    }
}

void SPIClass::write(uint8_t value)
{
    transfer(value);
}

void SPIClass::write16(uint16_t value)
{
    transfer16(value);
}

void SPIClass::write32(uint32_t value)
{
    transfer32(value);
}

void SPIClass::writeBytes(const uint8_t *bytes, size_t count)
{
    transferBytes(bytes, nullptr, count);
}

void SPIClass::writePixels(const void *pixels, size_t count)
{
    for (size_t at = 0; at + sizeof(uint16_t) <= count; at += sizeof(uint16_t))
        transfer16(
            pgm_read_word(static_cast<const void *>(static_cast<const uint8_t *>(pixels) + at)));
}

void SPIClass::writePattern(const uint8_t *bytes, uint8_t count, uint32_t times)
{
    while (times-- > 0)
        writeBytes(bytes, count);
}
