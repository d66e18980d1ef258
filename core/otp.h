/* One-time programmable cells. Assumed: a blank cell reads 1, and burning makes it 0 for good. */
#ifndef CORE_OTP_H
#define CORE_OTP_H

#include "core/util.h"

#define OTP_BLANK 0xff
#define OTP_CAPACITY 6144 /* the largest of any chip */

typedef struct {
    uint8_t cells[OTP_CAPACITY];
} otp;

void otp_make_blank(otp *memory);
bool otp_is_blank(const otp *memory, size_t address, size_t count);

/*
 * Burns the zero bits of `bytes`, and returns how many bytes do not now read as sent. FFh asks
 * for no burning, so it passes over programmed cells without counting.
 */
size_t otp_burn(otp *memory, size_t address, const uint8_t *bytes, size_t count);

#endif
