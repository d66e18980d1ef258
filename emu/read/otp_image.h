/* An OTP image from a file: raw bytes, or text in the hexadecimal words of a trace. */
#ifndef EMU_READ_OTP_IMAGE_H
#define EMU_READ_OTP_IMAGE_H

#include "emu/vpanel.h"

/* Fills `cells` from the start, and leaves the rest of them as they are. */
bool otp_image_read(const char *path, uint8_t *cells, size_t capacity, vp_error *error);

#endif
