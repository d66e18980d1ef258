/*
 * What the SSD1680, SSD1681 and SSD1683 share. Their frame rate is in the LUT, and their pins are
 * the SSD1675's. docs/solomon.md lists what is assumed and what is left out.
 */
#ifndef CONTROLLERS_SOLOMON_SSD168X_COMMON_H
#define CONTROLLERS_SOLOMON_SSD168X_COMMON_H

#include "controllers/solomon/ssd.h"

#define FR_50_HZ 2

/* Vendors' code has such a VSH2 with LUTs that never use it. */
#define UNUSED_VSH2 .shipped = {0x00, 0x20}

extern const command_set ssd168x_commands;

/* For a rate in thousandths of a hertz. */
period ssd168x_frame(int32_t millihertz);
void ssd168x_check_lut(chip *c, const waveform *wave);

/* 6.7 of each datasheet. The 5 ms are measured: F8h less C0h. */
#define SSD168X_TRAITS                                                                             \
    .setting_registers = {WRITE_LUT, END_OPTION, GATE_VOLTAGE, SOURCE_VOLTAGE, WRITE_VCOM},        \
    .search_can_fail = true, .mode_2_is_differential = true, .sensing_ms = 5

#define SSD168X_CLASS                                                                              \
    SSD_CLASS, .otp_bytes = OTP_CAPACITY, .is_lenient = true,                                      \
               .ignored = {ANALOG_BLOCK, DIGITAL_BLOCK}

#endif
