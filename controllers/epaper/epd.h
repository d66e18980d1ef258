/*
 * What all e-paper controllers share: two RAM planes, OTP, the drive supplies, the glass, and the
 * rules that concern those. A chip says which waveform to play and which RAM bit reaches which
 * pixel. It never paints.
 */
#ifndef CONTROLLERS_EPAPER_EPD_H
#define CONTROLLERS_EPAPER_EPD_H

#include "controllers/dispatch.h"
#include "controllers/epaper/lm75.h"
#include "controllers/epaper/plane.h"
#include "controllers/misfit.h"
#include "core/epaper/glass.h"
#include "core/epaper/otp.h"

#define PLANES 2

/* The data of one RAM command, as the rules need to know it. */
typedef struct {
    uint8_t plane;
    area window;
    bool by_columns; /* the window fills down first, then across */
    bool wraps;      /* past the window's end, data lands on its start again */
    bool starts_mid_line;
    uint32_t count; /* saturates */
    uint8_t last_byte;
    bool varied;             /* not all bytes are alike, so they are a picture and not a fill */
    bool excess_varied;      /* the same, of those beyond the window */
    swapped_address swapped; /* as it began */
    bool reported;           /* with an error */
} ram_write;

/* The bytes that go by before the window's address carries. */
static inline uint32_t write_line_bytes(const ram_write *w)
{
    return w->by_columns ? w->window.lines : w->window.columns;
}

static inline shape window_shape(area window, bool by_columns)
{
    return by_columns ? (shape){window.lines, window.columns}
                      : (shape){window.columns, window.lines};
}

/* A write that stopped short, held against the next refresh. */
typedef struct {
    area window;
    uint32_t count;       /* zero if there is none */
    uint32_t overwritten; /* by it: the bytes of the short writes just before */
    uint32_t sent_later;  /* to smaller windows in this one, as when a picture goes in pages */
    bool sheared;
    bool varied;
    bool cut_short; /* in a way that no driver would mean */
    shape sent;     /* if it is sheared */
    bool by_columns;
    swapped_address swapped;
    cause cause;
} shortfall;

/* The part of a plane that has been written since the last refresh. A picture outranks fills. */
typedef struct {
    area bounds;
    bool varied;
} sent_part;

typedef struct {
    chip chip;
    plane planes[PLANES];
    glass glass;
    otp otp;
    lm75 sensor;

    uint32_t noise_seed; /* seeds the next noise */
    ram_write write;
    uint8_t write_bytes[EPD_MAX_GATES * PLANE_LINE_BYTES]; /* its data, as far as it fits */
    shortfall shortfalls[PLANES];
    int32_t burn_vpp_mv; /* the lowest VPP since a burn began */
    bool rails_on;
    bool rails_unknown; /* the input started late, and has not switched them yet */
    cause idle_cause;   /* what last used the supplies */
    uint64_t last_refresh_ns;

    sent_part sent[PLANES];
    uint32_t hurried_refreshes; /* in a row, each too soon after the one before */
    uint64_t hurried_since_ns;
    bool has_covered_glass;  /* some refresh has scanned all of it */
    bool glass_has_diverged; /* it may differ from what the firmware believes, for a known reason */
} epd;

typedef enum { INK_BLACK, INK_WHITE, INK_RED, INK_KINDS } ink_kind;

typedef struct {
    const char *name;     /* the datasheet's */
    const char *in_words; /* for a message, with the command that writes it */
} part_name;

typedef struct {
    part_name luts[WAVE_DATA_ROWS];
    const char *vcom_lut;
    part_name planes[PLANES];
} epd_names;

struct refresh;

/* These answer for the chip as its registers are now. */
typedef struct epd_class {
    bool (*ram_bit)(const chip *c, size_t plane_index, ink_kind wanted);
    void (*map_outputs)(const chip *c, struct refresh *r); /* for all of the RAM */
    const epd_names *(*names)(const chip *c);
    ram_cursor (*ram_cursor)(const chip *c); /* NULL if it has no address counter */
} epd_class;

/* Commands and data of a byte each, on 3-wire or 4-wire SPI, and a BUSY pin. */
extern const host_interface epd_host;
extern const display_kind epd_display;
extern const ram_view epd_ram_view;

static inline epd *epd_of(chip *c)
{
    return (epd *)c;
}

static inline const epd *epd_of_const(const chip *c)
{
    return (const epd *)c;
}

static inline area epd_whole_ram(const chip *c)
{
    return (area){.columns = c->cls->sources / BYTE_BITS, .lines = c->cls->gates};
}

static inline const epd_names *epd_names_of(const chip *c)
{
    return c->cls->epaper->names(c);
}

/* epd.c */

void epd_forget_ram(epd *e);
void epd_set_rails(epd *e, bool on);
/* Stops the waveform where it is and drops the supplies. `by` completes "... cut it short". */
void epd_halt(epd *e, const char *by);
/* Arms `left-powered` afresh, after work that used the supplies. */
void epd_rails_idle(epd *e);

/* Call as a measurement of VCOM begins. */
void epd_note_vcom_sensing(epd *e);
/* Call as a burn begins. Returns `ns`, for the task. */
uint64_t epd_start_burn(epd *e, uint64_t ns);
/* Burns cells with the voltage on VPP, or the chip's own. Returns false if there is none. */
bool epd_burn(epd *e, size_t address, const uint8_t *bytes, size_t count, bool own_voltage);

/* epd_state.c */

void epd_visit_state(chip *c, state_visitor *v);
bool epd_state_is_valid(const chip *c);

/* ram_rules.c */

void epd_begin_write(epd *e, uint8_t plane_index, area window);
void epd_count_write(epd *e, const uint8_t *bytes, size_t count);
/* With `adds_up`, a write goes on from earlier ones to the same window. */
void epd_end_write(epd *e, bool adds_up);
/* Notes that part of a plane has been written. */
void epd_note_sent(epd *e, size_t plane_index, area part, bool varied);

/* refresh.c */

enum {
    SCAN_UNUSED = -1,  /* beyond the programmed size */
    SCAN_SKIPPED = -2, /* outside the window: a gate that is not scanned */
    SCAN_IDLE = -3,    /* outside the window: scanned, with the source following VCOM */
};

typedef struct {
    bool loaded;
    bool keeps; /* it is for pixels that are to stay as they are */
} lut_status;

typedef struct refresh {
    waveform wave;
    int32_t vcom_dc_mv;
    int16_t line_of_gate[EPD_MAX_GATES];      /* a RAM line, or SCAN_... */
    int16_t pixel_of_source[EPD_MAX_SOURCES]; /* a position in that line, or SCAN_... */
    uint8_t row_of_bits[WAVE_DATA_ROWS];      /* by plane 1's bit x 2 + plane 0's */
    lut_status luts[WAVE_DATA_ROWS];
    uint8_t picture_plane; /* the one that says which pixels are to be white */
    bool has_old_plane;    /* the other one holds the picture before, and not red */
    bool is_masked;        /* the host has asked for pixels with equal bits to be left alone */
} refresh;

/* Checks a refresh against the rules and starts it. Returns its length in ns. */
uint64_t epd_start_refresh(epd *e, const refresh *r);
void epd_end_refresh(epd *e);

/* These judge a refresh that has just started. */

/* ram_rules.c. `unwritten_planes` has a bit for each plane whose unwritten RAM spoils the picture.
 */
void epd_report_shortfalls(epd *e, const refresh *r, unsigned unwritten_planes);

/* scan_rules.c */
void epd_check_resolution(epd *e, const refresh *r);

/* unwritten_ram.c: how far the refresh depends on RAM that was never written. */
typedef struct {
    size_t pixels;
    severity level;
    unsigned planes; /* a bit for each that is to blame */
} unwritten_use;

unwritten_use epd_weigh_unwritten(const epd *e, const refresh *r);
void epd_report_unwritten(epd *e, unwritten_use use);

/* ink_rules.c */
void epd_check_ink(epd *e, const refresh *r, bool is_first);

/* lut_text.c: adds "33 frames: -11 V for 32, 0 V for 1". */
void epd_describe_lut(const wave_lut *lut, text *out);

#endif
