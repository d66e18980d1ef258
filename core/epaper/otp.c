#include "core/epaper/otp.h"

#include <string.h>

void otp_make_blank(otp *memory, uint8_t blank)
{
    memory->blank = blank;
    memset(memory->cells, blank, sizeof memory->cells);
}

bool otp_is_blank(const otp *memory, size_t address, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (memory->cells[address + i] != memory->blank)
            return false;
    return true;
}

size_t otp_burn(otp *memory, size_t address, const uint8_t *bytes, size_t count)
{
    size_t spoilt = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t *cell = &memory->cells[address + i];
        *cell = memory->blank != 0 ? *cell & bytes[i] : *cell | bytes[i];
        spoilt += bytes[i] != memory->blank && *cell != bytes[i];
    }
    return spoilt;
}
