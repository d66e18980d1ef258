/*
 * Orise SPFD5408B: a TFT controller for 240 x RGB by 320, with 18 bits of GRAM for each pixel.
 *
 *   8080 or SPI --> port.c --> registers.c --> power.c, gamma.c --> 64 grey voltages
 *                     |                                                   |
 *                     v                                                   v
 *   RGB --> video.c --> gram.c ---------> scan.c, by plan.c --------> the cells (core/lcd)
 *
 * Source: the SPFD5408B datasheet, version 0.4, whose sections the comments cite. Its figures are
 * lost, and "kin" marks what comes from the ILI9325's instead. It gives the registers titles but
 * no short names, so those are ours. docs/spfd5408b.md lists what is assumed and what is left out.
 */
#ifndef CONTROLLERS_SPFD5408B_SPFD_H
#define CONTROLLERS_SPFD5408B_SPFD_H

#include "controllers/chip.h"
#include "controllers/misfit.h"
#include "core/tft/lcd.h"
#include "core/tft/raster.h"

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
    F_COUNT = F_GAMMA + TN_POLARITIES * GAMMA_TAPS
};
/* clang-format on */

enum { DM_INTERNAL, DM_RGB, DM_VSYNC };
enum { STEP_UP_FASTEST = 0, STEP_UP_HALT = 6 }; /* DC0 and DC1 */
enum { AP_HALT = 0, AP_FULL = 3 };

#define SPFD_COLUMNS LCD_PIXELS
#define SPFD_LINES 320
#define SPFD_REGISTER_BYTES 2
#define SPFD_PORCH_LINES 14 /* the most, of each */

/* A pixel is red, green and blue, six bits each and red highest. */
#define CODE_BITS 6
#define CODE_MASK (BIT(CODE_BITS) - 1)
#define PIXEL_MASK (BIT(RGB_BYTES * CODE_BITS) - 1)
#define UNWRITTEN (PIXEL_MASK + 1) /* marks a word of GRAM that holds noise */

/* ---- The system bus ---- */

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

/* ---- GRAM ---- */

enum { ACROSS, DOWN, AXES };

/* Start and end are in the direction of travel. */
typedef struct {
    uint16_t low, high, start, end, step, mask;
    uint16_t sent; /* pixels that the host sends along it: more than it holds, when scaling */
} axis;

typedef struct {
    axis axes[AXES];
    uint8_t fast;   /* the axis that steps first */
    uint8_t shrink; /* 1, 2 or 4 */
    bool swaps;     /* red and blue */
} gram_walk;

/* The pixels that follow one index of R22h, or one VSYNC. */
typedef struct {
    bool open, by_video;
    cause cause;
    bool from_corner;
    uint32_t skipped; /* pixels of the window that lay before the counter as it began */
    bool whole_frame; /* on the RGB interface: VSYNC came both before and after it */
    uint64_t count, stray;
    uint32_t first_pixel;
    bool varied;
    uint64_t frame; /* in which its last change appears, or NO_FRAME */
    bool torn;
} gram_burst;

#define NO_FRAME (UINT64_MAX - 1)

/* ---- The scan ---- */

enum { SHOWS_NOTHING = -1, SHOWS_NON_LIT = -2 };
#define NO_GATE SPFD_LINES

/* What the registers make of the glass. */
typedef struct {
    bool lit;
    bool mirrored;
    int16_t shows[SPFD_LINES];       /* by gate: a line of GRAM, or SHOWS_... */
    uint16_t scanned_at[SPFD_LINES]; /* by gate: its line of the raster */
    uint16_t gate_at[SPFD_LINES + 2 * SPFD_PORCH_LINES + 1]; /* by that line, or NO_GATE */
    uint16_t gates_showing[SPFD_LINES][PARTIAL_IMAGES];      /* by line of GRAM, or NO_GATE */
    uint16_t light[TN_GREYS];                                /* by code */
    uint16_t non_lit_light;
    uint8_t non_lit_frames; /* from one scan of the non-lit area to the next */
} scan_plan;

/* A change that the scan has yet to bring to a gate. */
typedef struct {
    uint64_t frame; /* TIME_NEVER if there is none */
    uint64_t ns;    /* TIME_NEVER too, while the host has yet to clock it */
} pending;

/* A setting that breaks a rule if it lasts. */
typedef struct {
    bool present, reported;
    cause cause;
    int32_t mv;      /* for the message */
    bool is_assumed; /* it rests on our supply or our glass */
} setting_fault;

#define SETTING_CHECKS 10

typedef struct {
    chip chip;
    bus_front front;
    uint8_t video_part; /* dots of the present pixel, on the 6-bit interface */
    uint32_t video_partial;
    bool after_vsync; /* one has come since RM was set */

    uint32_t gram[SPFD_LINES][SPFD_COLUMNS];
    uint32_t forgettings; /* seeds the next noise */
    uint16_t at[AXES];    /* the address counter */
    uint16_t sent[AXES];  /* the same, in the host's picture while scaling */
    gram_burst burst;
    gram_burst unfinished; /* one that stopped in mid-line; `open` if the next may finish it */
    uint16_t stopped_at[AXES];

    raster raster;
    pending due[SPFD_LINES];
    lcd_line cells[SPFD_LINES];

    uint64_t supply_on_ns; /* TIME_NEVER while it is off */
    bool display_on;
    bool asleep;
    cause on_cause, drawn_cause;
    bool has_drawn; /* since the registers were last reset */
    bool has_shown; /* an image, since then and since the display last went on */
    bool has_lit, noise_reported, has_synced;
    tft_drive drive;
    setting_fault faults[SETTING_CHECKS];
    origin written_at[COMMAND_CODES]; /* to blame a setting on its line of input */

    /* These follow from the registers, or are constant. */
    gram_walk walk;
    scan_plan plan;
    uint8_t srgb[TN_WHITE + 1];
} spfd;

static inline spfd *spfd_of(void *c)
{
    return c;
}

static inline const spfd *spfd_of_const(const void *c)
{
    return c;
}

static inline shape spfd_window_shape(const spfd *s)
{
    return (shape){s->walk.axes[s->walk.fast].sent, s->walk.axes[!s->walk.fast].sent};
}

enum { RGB565_RED = 0xf800, RGB565_REST = 0x07ff };

/* The top bit of red and of blue is copied into its lowest (kin). */
static inline uint32_t spfd_widen_565(uint32_t word)
{
    enum { RED_TOP = 0x8000, BLUE_TOP = 0x0010 };
    return (word & RGB565_RED) << 2 | (word & RED_TOP) >> 3 | (word & RGB565_REST) << 1 |
           (word & BLUE_TOP) >> 4;
}

static inline uint32_t spfd_narrow_565(uint32_t pixel)
{
    return (pixel >> 2 & RGB565_RED) | (pixel >> 1 & RGB565_REST);
}

/* fields.c */
extern const field spfd_fields[F_COUNT];

/* port.c */
extern const bus_target spfd_bus_target;
size_t spfd_encode(const chip *c, tft_word_kind kind, const uint32_t *words, size_t count,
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
bool spfd_judge(chip *c);

/* gram.c */
void spfd_forget_gram(spfd *s);
void spfd_plan_walk(spfd *s);
void spfd_run_walk(chip *c);
void spfd_run_address(chip *c);
/* Loads the counter from R20h and R21h. */
void spfd_load_address(spfd *s);
void spfd_write_pixels(spfd *s, const uint32_t *pixels, size_t count, const beat *times);
uint32_t spfd_pixel_at_counter(const spfd *s);

/* gram_rules.c */
void spfd_begin_burst(spfd *s, const cause *why, bool by_video);
void spfd_end_burst(spfd *s);
/* Call when no more pixels can follow on from the last burst. */
void spfd_judge_unfinished(spfd *s);
/* Reports a picture in lines of GRAM that the scan leaves out. */
void spfd_judge_lost_lines(spfd *s);
void spfd_describe_gram(const chip *c, text *out);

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
tn_drive spfd_grounded_drive(const tft_supplies *supplies);
void spfd_describe_supplies(const chip *c, text *out);

/* power.c */
/* Why the glass is white whatever GRAM holds, or NULL if it is lit. */
const char *spfd_unlit_reason(const spfd *s);
bool spfd_has_image(const chip *c);
void spfd_run_power(chip *c);
void spfd_power_up(chip *c);
void spfd_assume_set_up(chip *c);
void spfd_halt(chip *c);
void spfd_judge_last_state(spfd *s);

/* plan.c */
raster_timing spfd_timing(const chip *c);
void spfd_build_plan(spfd *s);
void spfd_describe_frame(const chip *c, text *out);

/* plan_rules.c */
/* Reports the faults that have lasted, or all at the end of the input. Call before a change. */
void spfd_judge_settings(spfd *s, bool at_end);
/* Notes which faults are present. Call after a change. */
void spfd_review_settings(spfd *s);
/* Starts the wait for the next VSYNC afresh. */
void spfd_note_vsync(spfd *s);

/* scan.c */
/* Call once registers that bear on the glass have changed. */
void spfd_replan(chip *c);
void spfd_catch_up(spfd *s);
/* Call as the glass goes dark or the input ends: warns if noise was left on it. */
void spfd_judge_noise(spfd *s);
/* Call before GRAM that this gate shows changes. */
void spfd_gate_changes(spfd *s, uint16_t gate, uint64_t ns);
void spfd_start_frame(spfd *s);
void spfd_start_line(spfd *s);
/* The light of one gate's cells now, in source order. */
void spfd_light(const spfd *s, size_t gate, uint16_t light[LCD_CELLS]);
uint64_t spfd_settled_ns(const chip *c);
bool spfd_fmark(const chip *c);
uint64_t spfd_next_fmark_ns(const chip *c, const char **why_not);

/* ram_view.c */
extern const ram_view spfd_ram_view;

/* view.c */
void spfd_paint(const chip *c, const canvas *onto);
pixel_reading spfd_probe(const chip *c, size_t index);

/* state.c */
void spfd_visit_state(chip *c, state_visitor *v);
bool spfd_state_is_valid(const chip *c);
void spfd_state_restored(chip *c);

#endif
