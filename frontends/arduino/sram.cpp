/*
 * The serial SRAM that some e-paper boards have for a frame buffer. It is a 23LC512 in sequential
 * mode: an instruction, a 16-bit address, and then data.
 */
#include <limits.h>

#include "frontends/arduino/board.h"

namespace vpanel
{

enum : uint8_t { WRITE = 0x02, READ = 0x03 };
constexpr unsigned ADDRESS_START = CHAR_BIT, DATA_START = 3 * CHAR_BIT;

static uint8_t cells[UINT16_MAX + 1];
static struct {
    bool is_selected;
    uint64_t bits; /* since it was selected */
    uint8_t instruction, shifter;
    uint16_t address;
} sram;

void sram_select(bool is_selected)
{
    if (is_selected != sram.is_selected)
        sram = {is_selected, 0, 0, 0, 0};
}

void sram_exchange(bool sent, bool &received)
{
    if (!sram.is_selected)
        return;
    uint64_t index = sram.bits++;
    unsigned place = CHAR_BIT - 1 - static_cast<unsigned>(index % CHAR_BIT);
    received =
        index >= DATA_START && sram.instruction == READ && (cells[sram.address] >> place & 1) != 0;
    sram.shifter = static_cast<uint8_t>(sram.shifter << 1 | int{sent});
    if (place != 0)
        return;
    if (index < ADDRESS_START)
        sram.instruction = sram.shifter;
    else if (index < DATA_START)
        sram.address = static_cast<uint16_t>(sram.address << CHAR_BIT | sram.shifter);
    else if (sram.instruction == WRITE)
        cells[sram.address++] = sram.shifter;
    else
        sram.address++;
}

} // namespace vpanel
