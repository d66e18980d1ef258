#include "core/otp.h"

#include <string.h>

void otp_make_blank(otp *memory)
{
    memset(memory->cells, OTP_BLANK, sizeof memory->cells);
}

bool otp_is_blank(const otp *memory, size_t address, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (memory->cells[address + i] != OTP_BLANK)
            return false;
    return true;
}

size_t otp_burn(otp *memory, size_t address, const uint8_t *bytes, size_t count)
{
    size_t spoilt = 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t *cell = &memory->cells[address + i];
        *cell &= bytes[i];
        spoilt += bytes[i] != OTP_BLANK && *cell != bytes[i];
    }
    return spoilt;
}
