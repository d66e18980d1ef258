/* One-time programmable cells: burning flips a bit away from its blank value, for good. */
#ifndef CORE_EPAPER_OTP_H
#define CORE_EPAPER_OTP_H

#include "core/util.h"

#define OTP_CAPACITY 6144 /* the largest of any chip */

typedef struct {
    uint8_t blank; /* what an unburnt byte reads: 00h or FFh */
    uint8_t cells[OTP_CAPACITY];
} otp;

void otp_make_blank(otp *memory, uint8_t blank);
bool otp_is_blank(const otp *memory, size_t address, size_t count);

/*
 * Returns how many bytes do not now read as sent. The blank value asks for no burning, so it passes
 * over programmed cells without counting.
 */
size_t otp_burn(otp *memory, size_t address, const uint8_t *bytes, size_t count);

#endif
