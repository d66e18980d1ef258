/*
 * What UltraChip's own UC8151, UC8176 and UC8179 share, and the JD79686 does not.
 *
 *            +--------+
 *    CS#  -->|        |--> sources, VBD
 *    D/C# -->|        |--> gates
 *    SCL  -->| UC81xx |--> VCOM
 *    SDA  <->|        |<-> TSCL, TSDA (an LM75)
 *    RES# -->|        |<-- VPP
 *    BUSY <--|        |    BUSY is low while the chip works
 *            +--------+
 *
 * docs/ultrachip.md lists what is assumed and what is left out.
 */
#ifndef CONTROLLERS_ULTRACHIP_UC81XX_COMMON_H
#define CONTROLLERS_ULTRACHIP_UC81XX_COMMON_H

#include "controllers/ultrachip/uc.h"

enum { GSST = 0x65, PWS = 0xe3 };
enum { T_VDS_OFF = UC_FIELD_COUNT, UC81XX_FIELD_COUNT };
enum { PROGRAM = UC_TASK_COUNT, LOAD, COPY, UC81XX_TASK_COUNT };

extern const command_set uc81xx_commands;
extern const scale uc81xx_off_time;
extern const task uc81xx_tasks[UC81XX_TASK_COUNT];

void uc81xx_manufacture(chip *c);
void uc81xx_registers_reset(uc *u);
uint64_t uc81xx_start_power_off(uc *u);
void uc81xx_note_cascade(chip *c);
void uc81xx_run_pmes(chip *c);

/* TRES and GSST, in four bytes each, where an address has `msb` + 1 bits. */
#define UC81XX_SIZE_FIELDS(msb, sources, gates)                                                    \
    [UC_HRES] = {"HRES", TRES, 0, msb, 3, sources, .address = ADDRESS_BOUND},                      \
    [UC_VRES] = {"VRES", TRES, 2, msb, 0, gates, .address = ADDRESS_BOUND},                        \
    [UC_HST] = {"HST", GSST, 0, msb, 3, sources, .address = ADDRESS_POSITION},                     \
    [UC_VST] = {"VST", GSST, 2, msb, 0, gates, .address = ADDRESS_POSITION}

/* UC8151D datasheet p. 34; UC8179 p. 45. Inferred: a driver sends DSP after each plane, and then
 * DRF. */
#define UC81XX_TRAITS                                                                              \
    .lut_ends_at_empty_group = true, .dsp_wants_both = true,                                       \
    .registers_reset = uc81xx_registers_reset, .start_power_off = uc81xx_start_power_off

/* All three AC tables agree, but only the UC8179's has times for D/C. */
#define UC81XX_SPI(dc_ns)                                                                          \
    {                                                                                              \
        .write = {.cycle_ns = 100,                                                                 \
                  .high_ns = 35,                                                                   \
                  .low_ns = 35,                                                                    \
                  .cs_setup_ns = 60,                                                               \
                  .cs_hold_ns = 65,                                                                \
                  .cs_high_ns = 40,                                                                \
                  .data_setup_ns = 30,                                                             \
                  .data_hold_ns = 30,                                                              \
                  .dc_setup_ns = (dc_ns),                                                          \
                  .dc_hold_ns = (dc_ns)},                                                          \
        .read = {                                                                                  \
            .cycle_ns = 150,                                                                       \
            .high_ns = 60,                                                                         \
            .low_ns = 60,                                                                          \
            .cs_setup_ns = 60,                                                                     \
            .cs_hold_ns = 65,                                                                      \
            .cs_high_ns = 40                                                                       \
        }                                                                                          \
    }

/* Reset: UC8151D datasheet p. 6; UC8179 p. 6. */
#define UC81XX_CLASS                                                                               \
    .family = FAMILY_ULTRACHIP, .size = sizeof(uc), .display = &epd_display, .epaper = &uc_epaper, \
    .host = &epd_host, .tasks = uc81xx_tasks, .task_count = UC81XX_TASK_COUNT,                     \
    .busy_level = false, .reset_min_ns = 50000, .vci_min_mv = 2300, .vci_max_mv = 3600,            \
    .otp_blank = UC_OTP_BLANK, .most_chips = 1, .manufacture = uc81xx_manufacture,                 \
    .power_up = uc_power_up, .halt = uc_halt, .assume_set_up = uc_assume_set_up,                   \
    .restart = uc_restart, .visit_state = uc_visit_state, .state_is_valid = uc_state_is_valid

#endif
