/*
 * Orise SPFD5408B: a TFT controller for 240 x RGB by 320, with 18 bits of GRAM for each pixel.
 *
 *   8080 or SPI --> port.c --> registers.c --> power.c, gamma.c --> 64 grey voltages
 *                     |                                                   |
 *                     v                                                   v
 *   RGB --> video.c --> GRAM, by window.c --> the scan, by plan.c --> the cells (../tft)
 *
 * Source: the SPFD5408B datasheet, version 0.4, whose sections the comments cite. Its figures are
 * lost, and "kin" marks what comes from the ILI9325's instead. It gives the registers titles but
 * no short names, so those are ours. docs/spfd5408b.md lists what is assumed and what is left out.
 */
#ifndef CONTROLLERS_SPFD5408B_SPFD_H
#define CONTROLLERS_SPFD5408B_SPFD_H

#include "controllers/tft/tft.h"

enum {
    DEVICE_ID = 0x00,
    SOURCE_OUTPUT = 0x01,
    WAVEFORM = 0x02,
    ENTRY_MODE = 0x03,
    SCALING = 0x04,
    DISPLAY = 0x07,
    PORCHES = 0x08,
    NON_LIT = 0x09,
    FMARK_CONTROL = 0x0a,
    INTERFACE = 0x0c,
    FMARK_LINE = 0x0d,
    RGB_POLARITY = 0x0f,
    POWER1 = 0x10,
    POWER2 = 0x11,
    POWER3 = 0x12,
    POWER4 = 0x13,
    ADDRESS_H = 0x20,
    ADDRESS_V = 0x21,
    GRAM = 0x22,
    NVM1 = 0x28,
    NVM2 = 0x29,
    NVM3 = 0x2a,
    GAMMA1 = 0x30, /* to R3Fh */
    WINDOW_HSA = 0x50,
    WINDOW_HEA = 0x51,
    WINDOW_VSA = 0x52,
    WINDOW_VEA = 0x53,
    GATE_SCAN = 0x60,
    BASE_IMAGE = 0x61,
    SCROLL = 0x6a,
    PARTIAL1_AT = 0x80,
    PARTIAL1_FROM = 0x81,
    PARTIAL1_TO = 0x82,
    PARTIAL2_AT = 0x83,
    PARTIAL2_FROM = 0x84,
    PARTIAL2_TO = 0x85,
    PANEL1 = 0x90,
    PANEL2 = 0x92,
    PANEL3 = 0x93,
    PANEL4 = 0x95,
    PANEL5 = 0x97,
    PANEL6 = 0x98,
    CALIBRATION = 0xa4,
};

#define GAMMA_TAPS 16
#define PARTIAL_IMAGES 2
enum { PARTIAL_AT, PARTIAL_FROM, PARTIAL_TO, PARTIAL_FIELDS };

/* Fields, in the order that `decode` lists them. */
/* clang-format off */
enum {
    F_SM, F_SS, F_WAVEFORM_ONE, F_BC, F_TRIREG, F_DFM, F_BGR, F_ORG, F_ID1, F_ID0, F_AM,
    F_RCV, F_RCH, F_RSZ, F_PTDE1, F_PTDE0, F_BASEE, F_DTE, F_COL, F_D1, F_FP, F_BP,
    F_PTS, F_PTG, F_ISC, F_FMARKOE, F_FMI, F_RM, F_DM, F_RIM, F_FMP, F_VSPL, F_HSPL, F_EPL, F_DPL,
    F_SAP, F_BT, F_APE, F_AP, F_DSTB, F_SLP, F_DC1, F_DC0, F_VC, F_VCMR, F_VREG1R, F_VRH, F_VDV,
    F_AD_H, F_AD_V, F_UID, F_VCM1, F_VCMSEL, F_VCM2, F_HSA, F_HEA, F_VSA, F_VEA,
    F_GS, F_NL, F_SCN, F_NDL, F_VLE, F_REV, F_VL,
    F_DIVI, F_RTNI, F_NOWI, F_VEQW, F_MCPI, F_DIVE, F_RTNE, F_NOWE, F_MCPE, F_CALB,
    F_PARTIAL,
    F_GAMMA = F_PARTIAL + PARTIAL_IMAGES * PARTIAL_FIELDS, /* V1RP to V16RP, then V1RN to V16RN */
    F_COUNT = F_GAMMA + LC_POLARITIES * GAMMA_TAPS
};
/* clang-format on */

enum { DM_INTERNAL, DM_RGB, DM_VSYNC };
enum { STEP_UP_FASTEST = 0, STEP_UP_HALT = 6 }; /* DC0 and DC1 */
enum { AP_HALT = 0, AP_FULL = 3 };

#define SPFD_COLUMNS 240
#define SPFD_LINES 320
#define SPFD_REGISTER_BYTES 2
#define SPFD_PORCH_LINES 14 /* the most, of each */

typedef struct {
    cause index;  /* the index register, and where it was set */
    uint8_t part; /* transfers of the present word so far */
    bool part_is_data;
    uint32_t partial;   /* their bits */
    uint8_t index_high; /* the byte above it, which the chip ignores */
    uint8_t words;      /* written since the index; saturates */
    uint8_t zeros;      /* transfers of 00h with RS low, in a row */
    uint8_t replied;    /* transfers of the present read, kept small by dropping whole words */
} bus_front;

/* A setting that breaks a rule if it lasts. */
typedef struct {
    bool present, reported;
    cause cause;
    int32_t mv;      /* for the message */
    bool is_assumed; /* it rests on our supply or our glass */
} setting_fault;

#define SETTING_CHECKS 11

typedef struct {
    tft tft;
    bus_front front;
    uint8_t video_part; /* dots of the present pixel, on the 6-bit interface */
    uint32_t video_partial;
    bool after_vsync; /* one has come since RM was set */

    uint64_t supply_on_ns; /* TIME_NEVER while it is off */
    bool display_on;
    bool has_shown; /* an image, since the registers were last reset and the display last went on */
    bool has_synced;
    uint64_t woke_ns;  /* from deep standby; TIME_NEVER if there has been a reset since */
    uint8_t burnt_uid; /* the bits that the host has put in NVM */
    setting_fault faults[SETTING_CHECKS];
    origin written_at[COMMAND_CODES]; /* to blame a setting on its line of input */

} spfd;

static inline spfd *spfd_of(void *c)
{
    return c;
}

static inline const spfd *spfd_of_const(const void *c)
{
    return c;
}

/* fields.c */
extern const field spfd_fields[F_COUNT];

/* port.c */
extern const bus_target spfd_bus_target;
size_t spfd_encode(const chip *c, word_kind kind, const uint32_t *words, size_t count,
                   uint32_t *transfers);
/* Forgets the index, and any word under way. */
void spfd_clear_port(chip *c);
/* Reports and drops a word that is not whole. `why` starts the message: "RS rose". */
void spfd_drop_part(spfd *s, const char *why);

/* registers.c */
extern const command_set spfd_registers;
void spfd_write_register(spfd *s, uint16_t value);
/* Makes the index the present command, unless it is so already. */
void spfd_open(spfd *s, bool reading);
/* A word or a pixel; UINT32_MAX where the chip leaves the bus undriven. */
uint32_t spfd_read_register(const spfd *s, uint8_t code);

/* register_rules.c */
/* Call before a register takes these bytes, if they are not what it holds. */
void spfd_judge_change(chip *c, const uint8_t *sent);
/* Call before any register takes a word. */
void spfd_judge_wake(spfd *s);
bool spfd_judge(chip *c);

/* window.c */
void spfd_plan_walk(spfd *s);
void spfd_run_walk(chip *c);
void spfd_run_address(chip *c);
/* Loads the counter from R20h and R21h. */
void spfd_load_address(spfd *s);

/* video.c */
void spfd_configure_video(spfd *s);
void spfd_run_interface(chip *c);
void spfd_vsync(void *c);
void spfd_hsync(void *c);
void spfd_dot(void *c, uint32_t lines);

/* gamma.c */
/* As R12h asks, whether or not DDVDH leaves room for it. */
int32_t spfd_wanted_vreg1out_mv(const chip *c, int32_t vci_mv);
tft_supplies spfd_supplies_at(const chip *c, int32_t vci_mv);
tft_supplies spfd_supplies(const chip *c);
tft_drive spfd_drive(const chip *c);
/* With the source at ground. */
lc_drive spfd_grounded_drive(const tft_supplies *supplies);
void spfd_describe_supplies(const chip *c, text *out);

/* power.c */
/* Why the glass is white whatever GRAM holds, or NULL if it is lit. */
const char *spfd_unlit_reason(const chip *c);
bool spfd_has_image(const chip *c);
void spfd_run_power(chip *c);
void spfd_power_up(chip *c);
void spfd_assume_set_up(chip *c);
void spfd_halt(chip *c);
void spfd_judge_last_state(spfd *s);

/* plan.c */
raster_timing spfd_timing(const chip *c);
void spfd_plan(const chip *c, const tft_drive *drive, scan_plan *plan);
frame_mark spfd_fmark(const chip *c);
/* Call once registers that bear on the glass have changed. */
void spfd_replan(chip *c);
void spfd_describe_frame(const chip *c, text *out);

/* plan_rules.c */
/* Reports the faults that have lasted, or all at the end of the input. Call before a change. */
void spfd_judge_settings(spfd *s, bool at_end);
/* Notes which faults are present. Call after a change. */
void spfd_review_settings(spfd *s);
/* Starts the wait for the next VSYNC afresh. */
void spfd_note_vsync(spfd *s);

/* state.c */
void spfd_visit_state(chip *c, state_visitor *v);
void spfd_state_restored(chip *c);

#endif
