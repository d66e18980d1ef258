/*
 * Jadard JD79686: 800 sources by 600 gates, two planes, two OTP banks of 3 KiB.
 *
 *            +---------+                         +-------+
 *    CSB  -->|         |--> S0..S799             |       |--> S800..S1599
 *    DC   -->|         |--> G0..G599     CSB2 -->|       |
 *    SCL  -->| master  |--> VCOM                 | slave |
 *    SDA  <->|         |--- clock, VSH, VSL ---->|       |
 *    RST_N-->|         |<-- VOTP                 +-------+
 *    BUSY_N<-|         |    BUSY_N is low while either chip works
 *            +---------+
 *
 * Source: the JD79686A user guide, version 1.2, whose sections the comments cite. This folder has
 * what sets the chip apart from its kin; the one above has the rest. docs/jd79686a.md lists what is
 * assumed and what is left out.
 */
#ifndef CONTROLLERS_ULTRACHIP_JD79686_JD_H
#define CONTROLLERS_ULTRACHIP_JD79686_JD_H

#include "controllers/ultrachip/uc.h"

enum {
    DUMMY = 0x08,
    PDTM1 = 0x14,
    PDTM2 = 0x15,
    PDRF = 0x16,
    LUTC_OPTION = 0x25,
    SET_STG = 0x26,
    TSGS = 0x62,
    LVSEL = 0xe6,
    PBC = 0xe7,
    PWS = 0xe8,
    AUTO = 0xe9,
    CHKSUM_PG = 0xef,
    RM_LUT = 0xf0,
    SET_OTP_BANK = 0xf1,
    RD_CHKSUM = 0xf2,
    CAL_CHKSUM = 0xf3,
    TDY = 0xf8,
    TDY_READ = 0xf9,
};

enum { WINDOW_X, WINDOW_Y, WINDOW_W, WINDOW_L, WINDOW_FIELDS };

/* clang-format off */
enum {
    JD_VSH_OFF = UC_FIELD_COUNT, JD_VSL_OFF, JD_VSHR_OFF,
    JD_DFV_EN,
    JD_PDTM1_WINDOW,
    JD_PDTM2_WINDOW = JD_PDTM1_WINDOW + WINDOW_FIELDS,
    JD_PDRF_WINDOW = JD_PDTM2_WINDOW + WINDOW_FIELDS,
    JD_VCOM_STG = JD_PDRF_WINDOW + WINDOW_FIELDS, JD_B2W_STG,
    JD_GSCAN,
    JD_TR10_LUT_EN, JD_RMP2_TABLE_SEL, JD_TR9_LUT_EN, JD_RMP1_TABLE_SEL,
    JD_LUT_BANK0, JD_REG_BANK0,
    JD_FIELD_COUNT
};
/* clang-format on */

enum {
    JD_PROGRAM_SETTINGS = UC_TASK_COUNT,
    JD_PROGRAM_PAUSE,
    JD_PROGRAM_LUTS,
    JD_PROGRAM_CHECKSUM,
    JD_TASK_COUNT
};

#define JD_SOURCES 800
#define JD_GATES 600
#define JD_BANK_BYTES 0xc00
#define JD_CHECKSUM_BYTES 13

typedef struct {
    uc uc;
    bool unlocked; /* the vendor registers */
    uint8_t vendor[COMMAND_CODES];
    uint8_t checksum[JD_CHECKSUM_BYTES];
    bool has_checksum;
    bool freshly_drawn; /* a refresh has run since the last power-off */
    uint64_t rested_ns; /* when cold red ink may have the supplies switched again */
} jd;

static inline jd *jd_of(chip *c)
{
    return (jd *)c;
}

static inline const jd *jd_of_const(const chip *c)
{
    return (const jd *)c;
}

/* common.c: what the A and B command sets share. */
extern const command_set jd_commands;
extern const task jd_tasks[JD_TASK_COUNT];
extern const uint8_t jd_idle_only[];
void jd_visit_state(chip *c, state_visitor *v);
void jd_power_up(chip *c);
void jd_registers_reset(uc *u);
uint64_t jd_start_power_off(uc *u);
bool jd_is_cold_red(const chip *c);
/* For commands whose meaning is unpublished. */
void jd_note_unpublished(chip *c);
void jd_discard(chip *c, const uint8_t *bytes, size_t count);

#define JD_UNPUBLISHED(code_, name_)                                                               \
    {                                                                                              \
        code_, name_, "Unpublished", .run = jd_note_unpublished, .stream = jd_discard              \
    }

/* refresh.c */
bool jd_check_refresh(uc *u, uc_settings *s);

/* banks.c */
extern const uc_otp_layout jd_otp;
void jd_manufacture(chip *c);
void jd_load_defaults(chip *c);
void jd_note_vendor_otp(chip *c);
size_t jd_otp_bank(const uc *u);
size_t jd_otp_page(const uc *u, size_t range);
void jd_run_apg(chip *c);
void jd_run_cal_chksum(chip *c);
void jd_run_chksum_pg(chip *c);
uint8_t jd_reply_checksum(const chip *c, uint64_t index);
uint64_t jd_start_short_burn(chip *c);
uint64_t jd_start_pause(chip *c);
uint64_t jd_start_long_burn(chip *c);
void jd_burn_settings(chip *c);
void jd_burn_luts(chip *c);
void jd_burn_checksum(chip *c);

/* 3.1.1; 3.1.21, where the rate is 200 Hz x M / (7 x N); 3.1.22. */
#define JD_TRAITS                                                                                  \
    .sizes = {{600, 448}, {640, 480}, {720, 540}, {800, 600}}, .frame = {7, 200},                  \
    .sensor_needs_power = true, .factory_pll = {0x3c, 0x3c},                                       \
    .start_power_off = jd_start_power_off, .registers_reset = jd_registers_reset,                  \
    .otp_page = jd_otp_page, .otp = &jd_otp, .otp_bank = jd_otp_bank

/* The guide has no AC table. These are the kin IL91874's and JD79653A's, the laxer of the two. */
#define JD_SPI                                                                                     \
    {                                                                                              \
        .write = {.cycle_ns = 100,                                                                 \
                  .high_ns = 35,                                                                   \
                  .low_ns = 35,                                                                    \
                  .cs_setup_ns = 60,                                                               \
                  .cs_hold_ns = 65,                                                                \
                  .cs_high_ns = 40,                                                                \
                  .data_setup_ns = 30,                                                             \
                  .data_hold_ns = 30,                                                              \
                  .dc_setup_ns = 20,                                                               \
                  .dc_hold_ns = 20},                                                               \
        .read = {.cycle_ns = 150, .cs_setup_ns = 60, .cs_hold_ns = 65, .cs_high_ns = 40},          \
    }

/* Reset and supply: 2.3. The guide has no currents, so they are the UC8179's, of the same size. */
#define JD_CLASS                                                                                   \
    .family = FAMILY_ULTRACHIP, .size = sizeof(jd), .sources = JD_SOURCES, .gates = JD_GATES,      \
    .display = &epd_display, .tasks = jd_tasks, .task_count = JD_TASK_COUNT, .spi = JD_SPI,        \
    .busy_level = false, .reset_min_ns = 500000, .vci_min_mv = 2300, .vci_max_mv = 3600,           \
    .otp_bytes = (size_t)2 * JD_BANK_BYTES, .otp_blank = UC_OTP_BLANK, .most_chips = 2,            \
    .currents = {ASSUMED_UA(0.5), ASSUMED_UA(26.2), ASSUMED_UA(4200), ASSUMED_UA(20200)},          \
    .idle_only = jd_idle_only, .manufacture = jd_manufacture, .power_up = jd_power_up,             \
    .halt = uc_halt, .epaper = &uc_epaper, .host = &epd_host, .assume_set_up = uc_assume_set_up,   \
    .restart = uc_restart, .visit_state = jd_visit_state, .state_is_valid = uc_state_is_valid

#endif
