/*
 * The MIPI DCS family: commands and parameters of a byte each, a window that MADCTL turns and
 * mirrors, and a scan that runs whenever the chip is awake. Below B0h its members agree. From there
 * up, the same code means different things.
 *
 *            +-----+
 *    CSX  -->|     |--> sources
 *    D/CX -->|     |--> gates
 *    SCL  -->| DCS |--> VCOM
 *    SDA  <->|     |
 *    RESX -->|     |--> TE, high while the glass is not being written
 *            +-----+
 *
 * Comments cite pages: i of the ILI9341's datasheet, v of the ST7789VW's, and s of the ST7735S's.
 * docs/dcs.md lists what is assumed and what is left out.
 */
#ifndef CONTROLLERS_DCS_DCS_H
#define CONTROLLERS_DCS_DCS_H

#include "controllers/tft/tft.h"

/* clang-format off */
enum {
    NOP = 0x00, SWRESET = 0x01, RDDID = 0x04,
    RDDST = 0x09, RDDPM, RDDMADCTL, RDDCOLMOD, RDDIM, RDDSM, RDDSDR,
    SLPIN = 0x10, SLPOUT, PTLON, NORON,
    INVOFF = 0x20, INVON, GAMSET = 0x26, DISPOFF = 0x28, DISPON, CASET, RASET, RAMWR, RGBSET, RAMRD,
    PTLAR = 0x30, VSCRDEF = 0x33, TEOFF, TEON, MADCTL, VSCSAD, IDMOFF, IDMON, COLMOD,
    RAMWRC = 0x3c, RAMRDC = 0x3e, STE = 0x44, GSCAN,
    WRDISBV = 0x51, RDDISBV, WRCTRLD, RDCTRLD, WRCABC, RDCABC, WRCABCMB = 0x5e, RDCABCMB,
    RDID1 = 0xda, RDID2, RDID3,
};

#define GAMMA_FIELDS 18 /* of one polarity, at most */

/* Fields, in the order that `decode` lists them. A chip's own follow DCS_FIELD_COUNT. */
enum {
    F_GC, F_XS, F_XE, F_YS, F_YE, F_PSL, F_PEL, F_TFA, F_VSA, F_BFA, F_TEM,
    F_MY, F_MX, F_MV, F_ML, F_BGR, F_MH, F_VSP, F_DPI, F_DBI, F_STS, F_GTS,
    F_DBV, F_BCTRL, F_DD, F_BL, F_CABC, F_CMB,
    /* Where members keep these differs. */
    F_WEMODE, F_EPF, F_MDT, F_ENDIAN, F_DM, F_RM, F_RIM, F_SPIRD,
    F_PTG, F_PT, F_ISC, F_NL, F_SCN, F_TMG, F_SM,
    F_GAMMA,
    DCS_FIELD_COUNT = F_GAMMA + LC_POLARITIES * GAMMA_FIELDS
};
/* clang-format on */

enum { FORMAT_12 = 3, FORMAT_16 = 5, FORMAT_18, FORMAT_24 };

#define FIRST_OWN_CODE 0xb0
#define RGBSET_BYTES 128
#define NVM_VALUES 5

/* What commands set, and the scan takes over as each frame begins (i88). */
typedef struct {
    bool on, partial, idle, scrolling, backwards;
    uint16_t first_shown, last_shown;
    uint16_t top, scrolled, bottom, scroll_start;
} dcs_modes;

/* The window, as RAMWR or RAMRD took it. */
typedef struct {
    uint16_t first[AXES], last[AXES]; /* by CASET and RASET */
    bool mx, my, mv;
} dcs_window;

/* A fault that later traffic may yet put right. It is reported at a snap, or at the end. */
typedef struct {
    bool stands;
    rule broken;
    severity level;
    cause cause;
    const char *fix;
    char message[160];
} suspicion;

struct dcs_evidence {
    suspicion garbled, shifted, unseen;
    uint8_t misfit_bursts;   /* in a row, that fit their windows in another format */
    axis bands[AXES];        /* the picture that the last windows add up to */
    bool is_suspect_picture; /* `shifted` is about that one */
    bool unknown[COMMAND_CODES], has_unknown;
    cause unknown_cause;
};

typedef struct {
    tft tft;
    dcs_modes set, shown;
    bool inverted, te_on;
    bool halted;    /* by RESX or the supply */
    bool has_shown; /* since the last reset */
    bool is_waking; /* the first frames after SLPOUT are blank */
    uint64_t woken_ns;
    uint8_t self_test; /* as RDDSDR gives it */
    bool swaps;        /* red and blue, as last planned */

    /* The last event after which the host must wait: a reset, SWRESET, SLPIN or SLPOUT. */
    uint8_t settling;
    uint64_t settling_ns;

    dcs_window window;
    uint32_t bits; /* of a pixel that is not yet whole */
    uint8_t bit_count;
    uint64_t replied; /* transfers of the present read */
    bool reply_ended;
    uint8_t read_index; /* the ILI9341's D9h, for the present command */

    uint8_t nvm[NVM_VALUES], nvm_writes[NVM_VALUES];

    cause scroll_cause;
    uint64_t bad_scroll_ns; /* since when the scroll has been invalid, or TIME_NEVER */

    /* What the rules remember. A saved state does not keep it. */
    struct dcs_evidence evidence;
} dcs;

/* What the chip's own registers flip, beyond MADCTL and INVON. */
typedef struct {
    bool my, mx, mv, bgr, inversion;
    bool gates, sources; /* on the glass */
} dcs_flips;

typedef struct {
    period line;
    uint16_t back_porch, front_porch;
    bool line_inversion; /* the polarity flips from line to line */
} dcs_frame;

/* Where the sixth bit of red and of blue comes from, with 16 bits a pixel. */
typedef enum {
    LOW_FROM_TOP,
    LOW_FROM_GREEN,
    LOW_ZERO,
    LOW_ONE,
    LOW_ZERO_UNLESS_FULL,
    LOW_ONE_UNLESS_EMPTY,
    LOW_FROM_GREEN_IF_EQUAL,
} low_bit;

typedef struct {
    uint8_t low_bits[4];                  /* by EPF */
    bool swaps_bytes_on_spi;              /* ENDIAN works there too */
    bool has_read_index;                  /* D9h picks a byte of the next read */
    uint8_t ram_dummy_bits;               /* on SPI */
    uint8_t colmod_mask, image_mode_mask; /* of what RDDCOLMOD and RDDIM give */
    uint8_t settle_ms;                    /* after SWRESET, SLPIN and SLPOUT */
    uint8_t wake_ms;                      /* from SLPOUT to the two blank frames */

    dcs_frame (*frame)(const chip *c);
    /* Fills in the supplies, and the mean voltage across a cell at each level. */
    void (*ladder)(const chip *c, tft_supplies *supplies, double mv[LC_GREYS]);
    uint8_t (*id)(const chip *c, size_t index);

    /* The rest may be NULL. */
    dcs_flips (*flips)(const chip *c);
    void (*registers_reset)(chip *c);
    const char *(*unlit_reason)(const chip *c);
    /* The level, in quarters, that a colour's code is mapped to. */
    unsigned (*digital_gamma)(const chip *c, size_t colour, unsigned code);
} dcs_traits;

static inline dcs *dcs_of(void *c)
{
    return c;
}

static inline const dcs *dcs_of_const(const void *c)
{
    return c;
}

static inline const dcs_traits *dcs_traits_of(const chip *c)
{
    return c->cls->traits;
}

static inline dcs_flips dcs_flips_of(const chip *c)
{
    return dcs_traits_of(c)->flips != NULL ? dcs_traits_of(c)->flips(c) : (dcs_flips){0};
}

/* A command's name is its enumerator's. */
#define ROW(code_, title_, ...)                                                                    \
    {                                                                                              \
        code_, #code_, title_, __VA_ARGS__                                                         \
    }
/* i41: each parameter is stored as it arrives, and those that are not sent keep their values. */
#define BYTES(count) .params = (count), .optional = (count)-1
/* For a register that bears on the glass, and for one that is only stored. */
#define SHOWN .run = dcs_replan, .harmless_if_dropped = command_always_harmless
#define LEFT_OUT .close = dcs_close_left_out

/* commands.c: what all members have, and that with the later commands of the standard. */
extern const command_set dcs_commands, dcs_later_commands;
extern const scale dcs_lines;
void dcs_close_left_out(chip *c);
#define DCS_RGBSET_ROW ROW(RGBSET, "Table from 12 or 16 bits to 18", .params = RGBSET_BYTES)

/* modes.c */
void dcs_power_up(chip *c);
void dcs_halt(chip *c);
void dcs_restart(chip *c);
void dcs_assume_set_up(chip *c);
void dcs_run_swreset(chip *c);
void dcs_run_sleep(chip *c);
void dcs_run_mode(chip *c);
void dcs_start_frame(chip *c);
/* Call as a command arrives, before it acts. */
void dcs_judge_wait(chip *c, uint8_t code);

/* plan.c */
extern const tft_class dcs_glass_side;
void dcs_replan(chip *c);
bool dcs_swaps_colours(const chip *c);
bool dcs_inverts(const chip *c);
void dcs_describe_frame(const chip *c, text *out);

/* gamma.c */
/* A level that a field trims: (top - field) / parts of the way from `lower` up to `upper`. */
typedef struct {
    uint8_t level, top, parts;
    uint8_t upper, lower; /* two other taps; both zero for the ends of the ladder */
} gamma_tap;

#define GAMMA_TAPS 16
/* Each level's share of the ladder, on straight lines between the taps. */
void dcs_fill_ladder(const gamma_tap taps[GAMMA_TAPS], const uint32_t trims[GAMMA_TAPS],
                     double shares[LC_GREYS]);
tft_drive dcs_drive(const chip *c);
void dcs_plan_light(const chip *c, const tft_drive *drive, scan_plan *plan);

/* ram.c */
void dcs_take_window(dcs *d);
void dcs_plan_walk(dcs *d);
void dcs_run_write(chip *c);
void dcs_take_pixels(dcs *d, const uint32_t *transfers, size_t count, beat times);
void dcs_discard(chip *c, const uint8_t *bytes, size_t count);
void dcs_close_write(chip *c);
void dcs_describe_write(const chip *c, text *out);
void dcs_run_read(chip *c);
uint8_t dcs_reply_ram(const chip *c, uint64_t index);
void dcs_close_read(chip *c);

/* pixels.c: a pixel is a run of bits, which the transfers bring high end first. */
typedef struct {
    uint8_t transfer_bits, pixel_bits;
} packing;

packing dcs_packing(const chip *c, uint32_t format);
/* From such runs to 18 bits, in place. */
void dcs_widen(const chip *c, uint32_t *pixels, size_t count);
size_t dcs_encode(const chip *c, word_kind kind, const uint32_t *words, size_t count,
                  uint32_t *transfers);

/* port.c */
extern const host_interface dcs_host;
extern const i80_limits dcs_i80[];
bool dcs_is_reading_back(chip *c);

/* status.c */
uint8_t dcs_reply_id(const chip *c, uint64_t index);
uint8_t dcs_reply_status(const chip *c, uint64_t index);
uint8_t dcs_reply_mode(const chip *c, uint64_t index);
uint8_t dcs_reply_scan_line(const chip *c, uint64_t index);
uint8_t dcs_reply_written(const chip *c, uint64_t index);

/* rules.c */
#define WAKE_FIX "send SLPOUT (11h), wait 120 ms, then send DISPON (29h)"
void dcs_review_scroll(dcs *d);
void dcs_input_ended(chip *c);

/* picture_rules.c */
bool dcs_judge_burst(chip *c);
void dcs_report_suspicions(chip *c);
void dcs_report_unseen(dcs *d);
const char *dcs_explain_noise(chip *c, text *out);

/* state.c */
void dcs_visit_state(chip *c, state_visitor *v);
bool dcs_state_is_valid(const chip *c);
void dcs_state_restored(chip *c);

/* All three agree on reads: i243, v44, s36. */
#define DCS_SPI_READ                                                                               \
    {                                                                                              \
        .cycle_ns = 150, .high_ns = 60, .low_ns = 60, .cs_setup_ns = 60, .cs_hold_ns = 65,         \
        .cs_high_ns = 40                                                                           \
    }

/* The start of every member's class. */
#define DCS_CLASS                                                                                  \
    .family = FAMILY_DCS, .size = sizeof(dcs), .display = &tft_display, .tft = &dcs_glass_side,    \
    .host = &dcs_host, .i80 = dcs_i80, .reset_min_ns = 10000, .most_chips = 1,                     \
    .power_up = dcs_power_up, .halt = dcs_halt, .restart = dcs_restart,                            \
    .assume_set_up = dcs_assume_set_up, .judge = dcs_is_reading_back,                              \
    .visit_state = dcs_visit_state, .state_is_valid = dcs_state_is_valid,                          \
    .state_restored = dcs_state_restored

#endif
