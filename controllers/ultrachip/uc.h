/*
 * The UltraChip command family. The UC8151 and its kin agree on what most commands do, and differ
 * in where the fields lie, in their limits, and in a few commands of their own.
 */
#ifndef CONTROLLERS_ULTRACHIP_UC_H
#define CONTROLLERS_ULTRACHIP_UC_H

#include "controllers/epaper/epd.h"

enum {
    PSR = 0x00,
    PWR = 0x01,
    POF = 0x02,
    PFS = 0x03,
    PON = 0x04,
    PMES = 0x05,
    BTST = 0x06,
    DSLP = 0x07,
    DTM1 = 0x10,
    DSP = 0x11,
    DRF = 0x12,
    DTM2 = 0x13,
    LUTC = 0x20,
    LUTWW = 0x21,
    LUTBW = 0x22, /* LUTR in red mode */
    LUTWB = 0x23, /* LUTW */
    LUTBB = 0x24, /* LUTB */
    PLL = 0x30,
    TSC = 0x40,
    TSE = 0x41,
    TSW = 0x42,
    TSR = 0x43,
    CDI = 0x50,
    LPD = 0x51,
    TCON = 0x60,
    TRES = 0x61,
    REV = 0x70,
    FLG = 0x71,
    AMV = 0x80,
    VV = 0x81,
    VDCS = 0x82,
    PTL = 0x90,
    PTIN = 0x91,
    PTOUT = 0x92,
    PGM = 0xa0,
    APG = 0xa1,
    ROTP = 0xa2,
    CCSET = 0xe0,
    TSSET = 0xe5,
};

/* Fields, in the order that `decode` lists them. A chip's own follow UC_FIELD_COUNT. */
/* clang-format off */
enum {
    UC_RES, UC_REG_EN, UC_BWR, UC_UD, UC_SHL, UC_SHD_N, UC_RST_N,
    UC_BD_EN, UC_VSR_EN, UC_VDS_EN, UC_VDG_EN, UC_VCOM_SLEW, UC_VCOM_HV,
    UC_VGHL_LV, UC_VDH, UC_VDL, UC_VDHR,
    UC_PHA_TIME, UC_PHA_STRENGTH, UC_PHA_OFF, UC_PHB_TIME, UC_PHB_STRENGTH, UC_PHB_OFF,
    UC_PHC_STRENGTH, UC_PHC_OFF,
    UC_DSLP_CODE, UC_DATA_FLAG, UC_AUTO_CODE, UC_XON_HIGH, UC_XON, UC_VCOM_H,
    UC_ATRED, UC_NORED, UC_KWE_HIGH, UC_KWE, UC_M, UC_N,
    UC_TS, UC_TSE, UC_TO, UC_I2C_BYTES, UC_I2C_ADDRESS, UC_I2C_POINTER, UC_WMSB, UC_WLSB,
    UC_PSTA, UC_BDZ, UC_VBD, UC_N2OCP, UC_DDX, UC_CDI, UC_LPD, UC_VCEND, UC_BDEND,
    UC_S2G, UC_G2S, UC_HRES, UC_VRES, UC_HST, UC_VST,
    UC_FLG_PTL, UC_FLG_I2C_ERR, UC_FLG_I2C_BUSY_N, UC_FLG_DATA, UC_FLG_PON, UC_FLG_POF,
    UC_FLG_BUSY_N,
    UC_AMVT, UC_AMV_XON, UC_AMVS, UC_AMV, UC_AMVE, UC_VV, UC_VDCS,
    UC_HRST, UC_HRED, UC_VRST, UC_VRED, UC_PT_SCAN,
    UC_PGM_CODE, UC_TSFIX, UC_CCEN, UC_TS_SET, UC_VCOM_W, UC_SD_W, UC_LVD_SEL,
    UC_FIELD_COUNT
};
/* clang-format on */

/* Tasks. A chip's own follow UC_TASK_COUNT. */
enum {
    UC_RECOVER,
    UC_POWER_ON,
    UC_POWER_OFF,
    UC_SLEEP,
    UC_REFRESH,
    UC_SENSE,
    UC_MEASURE_VCOM,
    UC_TASK_COUNT
};

#define UC_CHECK_CODE 0xa5
enum { UC_AUTO_UPDATE = 0xa5, UC_AUTO_UPDATE_AND_SLEEP = 0xa7 };
#define UC_GROUP_BYTES 6 /* levels, four frame counts, repeat */
#define UC_GROUPS 7
#define UC_LONG_GROUPS 10 /* of some chips' LUTs, in red mode */
#define UC_LUT_BYTES (UC_GROUPS * UC_GROUP_BYTES)
#define UC_LUTS 5 /* LUTC to LUTBB */
#define UC_CLOSING_FRAMES 2
#define UC_OTP_BLANK 0xff /* assumed: guides fill unused bytes with it */

typedef struct {
    epd epd;
    bool partial;      /* between PTIN and PTOUT */
    bool program_mode; /* DTM1 fills `image` */
    bool bandgap_on;   /* by PMES */
    bool i2c_error;
    bool complete[PLANES]; /* a whole window has arrived */
    bool fresh[PLANES];    /* and since the last DSP */
    bool data_flag;        /* as DSP found it */

    area refresh_area;
    bool follow_vcom; /* in the refresh, unchanged pixels see no field */
    uint8_t otp_pll;  /* the frame rate that OTP last supplied, or 0 */

    uint16_t temperature; /* as TSC reads: degrees in the high byte */
    uint16_t sensor_word; /* as TSR reads */
    uint8_t vcom_code;
    bool supply_low, glass_whole; /* as LPD and PBC found */
    uint8_t image[OTP_CAPACITY];
    uint16_t image_bytes;
} uc;

/* What a refresh runs on, whether from the registers or from OTP. */
typedef struct {
    const uint8_t *luts[UC_LUTS];
    const uint8_t *border_lut; /* from OTP, or NULL */
    uint8_t groups[UC_LUTS];
    uint8_t pll;
    int32_t vdh_mv, vdl_mv, vdhr_mv, vcom_dc_mv, vgh_mv;
    bool vcom_hv, vcend;
    uint32_t xon, vcom_h, kwe, skipped; /* a bit for each group */
    bool ignores_red;
} uc_settings;

typedef struct {
    uint16_t sources, gates;
} uc_size;

/* Where a range's page holds the code of a field. */
typedef struct {
    uint8_t id, at, lsb;
} uc_place;

/* Bytes of OTP that a register takes at a reset, from its byte `first`. */
typedef struct {
    uint8_t at, code, first, count;
    uint8_t field; /* if set, the byte is the code of this field alone */
} uc_default;

#define UC_PLACES 14

/*
 * A bank starts with the check code. Range n is for temperatures above limit n - 1, up to and
 * including limit n, and has a page with its frame rate, voltages and LUTs.
 */
typedef struct {
    uint16_t revision_at;
    uint8_t factory_revision[3]; /* limits may overwrite its end */
    uint8_t limits_at, ranges;
    bool limits_rise; /* one that does not ends the list, as 7Fh does */
    uint16_t first_page, page_bytes;
    uc_place places[UC_PLACES]; /* ends with an id of zero */
    uint8_t lut_at[2][UC_LUTS]; /* by BWR; zero for one that the mode lacks */
    uint8_t border_lut_at;      /* in the bank; zero if there is none */
    uint8_t defaults_key_at;
    const uc_default *defaults; /* ends with a count of zero */
} uc_otp_layout;

typedef struct {
    uc_size sizes[4]; /* by RES */
    period frame;     /* at M = N = 1 */
    bool lut_ends_at_empty_group;
    bool new_becomes_old;     /* after a black-and-white refresh */
    bool otp_loads_registers; /* a refresh from OTP leaves its LUTs in the registers */
    bool sensor_needs_power;  /* TSC works only after PON or PMES */
    bool dsp_wants_both;      /* planes that came before the last DSP start no refresh */
    bool can_ignore_old;      /* DDX[1] in black-and-white mode */
    uint8_t instant[3];       /* commands for readings that raise no BUSY */
    uint8_t factory_pll[2];   /* by BWR */
    const uc_otp_layout *otp;

    uint64_t (*start_power_off)(uc *u); /* returns its length in ns */
    /* The rest may be NULL. */
    void (*registers_reset)(uc *u);
    const uc_otp_layout *(*otp_in_use)(const uc *u);
    size_t (*otp_bank)(const uc *u);               /* the address of the one in use */
    size_t (*otp_page)(const uc *u, size_t range); /* and of a range's waveform */
    uint8_t (*groups)(const uc *u, uint8_t lut);
    void (*enqueue_refresh)(chip *c); /* where it takes more tasks than UC_REFRESH */
    void (*build_border)(const chip *c, const uc_settings *s, waveform *wave);
    /* A last word on a refresh that is about to start. Returns false to call it off. */
    bool (*check_refresh)(uc *u, uc_settings *s);
} uc_traits;

static inline uc *uc_of(chip *c)
{
    return (uc *)c;
}

static inline const uc *uc_of_const(const chip *c)
{
    return (const uc *)c;
}

static inline const uc_traits *uc_traits_of(const chip *c)
{
    return c->cls->traits;
}

/* commands.c: the commands and fields on which the whole family agrees. */
extern const command_set uc_commands;
/* For the fields that several members have, in places of their own. */
extern const scale uc_divider, uc_auto_code, uc_low_supply, uc_saving_lines, uc_saving_time;
extern const scale uc_15v_high, uc_15v_low, uc_strength, uc_celsius, uc_interval;

/* A LUT of so many groups. Drivers send only those that they use. */
#define UC_LUT_ROW(code_, title_, groups)                                                          \
    {                                                                                              \
        code_, #code_, title_, .params = (groups)*UC_GROUP_BYTES,                                  \
                               .optional = ((groups)-1) * UC_GROUP_BYTES, .flags = CMD_TABLE,      \
                               .describe = uc_describe_lut                                         \
    }

#define UC_PSR_ROW(reset_)                                                                         \
    {                                                                                              \
        PSR, "PSR", "Panel setting", .params = 1, .reset = {reset_}, .flags = CMD_SETS_UP,         \
                                     .run = uc_run_psr,                                            \
                                     .harmless_if_dropped = command_always_harmless                \
    }

#define UC_PARTIAL_MODE_ROWS                                                                       \
    {PTIN, "PTIN", "Enter partial mode", .run = uc_run_ptin,                                       \
     .harmless_if_dropped = uc_ptin_is_harmless},                                                  \
    {                                                                                              \
        PTOUT, "PTOUT", "Leave partial mode", .run = uc_run_ptout,                                 \
                                              .harmless_if_dropped = uc_ptout_is_harmless          \
    }

/* The nine bytes of PTL, where an address has `msb` + 1 bits. */
#define UC_WINDOW_FIELDS(msb)                                                                      \
    [UC_HRST] = {"HRST", PTL, 0, msb, 0, .address = ADDRESS_POSITION},                             \
    [UC_HRED] = {"HRED", PTL, 2, msb, 0, .address = ADDRESS_BOUND},                                \
    [UC_VRST] = {"VRST", PTL, 4, msb, 0, .address = ADDRESS_POSITION},                             \
    [UC_VRED] = {"VRED", PTL, 6, msb, 0, .address = ADDRESS_BOUND},                                \
    [UC_PT_SCAN] = {"PT_SCAN", PTL, 8, 0, 0, NAMES("window only", "all gates")}

/* power.c */
void uc_power_up(chip *c);
void uc_assume_set_up(chip *c);
void uc_halt(chip *c);
void uc_restart(chip *c);
void uc_run_psr(chip *c);
void uc_run_pon(chip *c);
void uc_run_pof(chip *c);
void uc_run_pmes(chip *c);
void uc_run_dslp(chip *c);
void uc_run_auto(chip *c);
bool uc_pon_is_harmless(const chip *c);
bool uc_pof_is_harmless(const chip *c);
/* True if the supplies are on, or will be once the queued tasks have run. */
bool uc_will_be_powered(const chip *c);
/* Why the drive voltages are not there, or NULL if they are. */
const char *uc_no_power_reason(const uc *u);
uint64_t uc_start_recovery(chip *c);
uint64_t uc_start_power_on(chip *c);
void uc_end_power_on(chip *c);
uint64_t uc_start_power_off(chip *c);
void uc_fall_asleep(chip *c);

/* ram.c */
uc_size uc_resolution(const uc *u);
area uc_whole_area(const uc *u);
/* Reports `invalid-window` if need be, and returns the area, empty if it is of no use. */
area uc_checked_window(uc *u, int32_t x, int32_t width, int32_t y, int32_t height);
/* The partial window in partial mode, else the whole. */
area uc_active_area(uc *u);
void uc_begin_write(uc *u, uint8_t plane_index, area into);
void uc_run_dtm(chip *c);
void uc_stream_ram(chip *c, const uint8_t *bytes, size_t count);
void uc_close_ram(chip *c);
void uc_describe_ram(const chip *c, text *out);
void uc_run_dsp(chip *c);
uint8_t uc_reply_dsp(const chip *c, uint64_t index);
void uc_run_ptin(chip *c);
void uc_run_ptout(chip *c);
bool uc_ptin_is_harmless(const chip *c);
bool uc_ptout_is_harmless(const chip *c);

/* lut.c */
period uc_frame(const chip *c, uint8_t pll);
uc_settings uc_register_settings(const uc *u);
/* The same, with what a page of OTP holds in place of the registers. */
uc_settings uc_page_settings(const uc *u, const uc_otp_layout *layout, const uint8_t *page);
/* The place as a field of the page. */
field uc_place_field(const chip *c, const uc_place *place);
void uc_build_waveform(uc *u, const uc_settings *s, waveform *wave);
/* `lut` counts from LUTC, whose levels are VCOM's. */
wave_lut uc_decode_lut(const chip *c, const uc_settings *s, size_t lut);
/* True if the register has groups beyond those that play. */
bool uc_has_unplayed_groups(const chip *c, const uc_settings *s, uint8_t code);
void uc_check_unplayed_groups(chip *c, const uc_settings *s);
void uc_describe_lut(const chip *c, text *out);
void uc_describe_pll(const chip *c, text *out);

/* scan.c */
void uc_run_drf(chip *c);
void uc_request_refresh(uc *u, area window, bool follow_vcom);
extern const epd_class uc_epaper;
bool uc_is_refreshing(const chip *c);
/* True if the last refresh that was asked for drives all that DRF would. */
bool uc_refresh_is_whole(const uc *u);
bool uc_drf_is_harmless(const chip *c);
/* Of a dropped refresh: false if the one that was running showed all of RAM anyway. */
bool uc_would_draw_more(const chip *c);
bool uc_copies_new_to_old(const chip *c);
uint64_t uc_start_refresh(chip *c);
void uc_end_refresh(chip *c);
void uc_describe_refresh(const chip *c, text *out);

/* left_out.c */
void uc_report_left_out(uc *u, const uc_settings *s, const refresh *r);

/* sensors.c */
void uc_sense(uc *u);
/* The temperature that picks the waveform, in whole degrees. */
int32_t uc_waveform_celsius(uc *u);
bool uc_can_measure(const chip *c); /* after PON or PMES */
void uc_run_tsc(chip *c);
void uc_run_tsw(chip *c);
void uc_run_check(chip *c); /* a brief BUSY, after which a reading is there */
void uc_judge_early_read(chip *c, uint64_t index);
/* For the row of a command that takes a reading, which the host then reads. */
#define UC_READING(run_, reply_) .run = (run_), .reply = (reply_), .replied = uc_judge_early_read
void uc_run_amv(chip *c);
uint8_t uc_reply_tsc(const chip *c, uint64_t index);
uint8_t uc_reply_tsr(const chip *c, uint64_t index);
uint8_t uc_reply_lpd(const chip *c, uint64_t index);
uint8_t uc_reply_flg(const chip *c, uint64_t index);
uint8_t uc_reply_vv(const chip *c, uint64_t index);
uint8_t uc_reply_pbc(const chip *c, uint64_t index);
uint64_t uc_start_sense(chip *c);
void uc_end_sense(chip *c);
uint64_t uc_start_vcom_measurement(chip *c);
void uc_end_vcom_measurement(chip *c);

/* otp.c */
void uc_load_registers(chip *c, const uint8_t *bank, const uc_default *list);
/* Returns the bank, or NULL if it has no reset values. */
const uint8_t *uc_load_defaults(chip *c);
/* Fills in the waveform for the present temperature, or reports `no-waveform`. */
bool uc_otp_settings(uc *u, uc_settings *s);
void uc_run_pgm(chip *c);
/* Reports `otp-misuse` unless the chip is in program mode with an image. */
bool uc_ready_to_program(uc *u);
uint8_t uc_reply_rev(const chip *c, uint64_t index);
uint8_t uc_reply_rotp(const chip *c, uint64_t index);

/* factory.c */
void uc_manufacture(chip *c);
/* Stores the registers, as they are now, as those after a reset. */
void uc_store_defaults(chip *c);

/* state.c */
void uc_visit_state(chip *c, state_visitor *v);
bool uc_state_is_valid(const chip *c);

/* The start of every family member's task table. */
#define UC_TASKS                                                                                   \
    [UC_RECOVER] = {"still coming out of reset", true, .start = uc_start_recovery},                \
    [UC_POWER_ON] = {"powering on", .start = uc_start_power_on, .end = uc_end_power_on},           \
    [UC_POWER_OFF] = {"powering off", .start = uc_start_power_off},                                \
    [UC_SLEEP] = {"entering deep sleep", true, .sleeps = true, .end = uc_fall_asleep},             \
    [UC_REFRESH] = {"refreshing", true, .draws = true, .start = uc_start_refresh,                  \
                    .end = uc_end_refresh},                                                        \
    [UC_SENSE] = {"taking a reading", .brief = true, .start = uc_start_sense,                      \
                  .end = uc_end_sense},                                                            \
    [UC_MEASURE_VCOM] = {"measuring VCOM", true, .start = uc_start_vcom_measurement,               \
                         .end = uc_end_vcom_measurement}

#endif
