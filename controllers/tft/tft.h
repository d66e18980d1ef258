/*
 * What all TFT controllers share: GRAM behind a window, the scan that takes it to the cells, and
 * the rules on those. A chip turns its registers into a walk, a timing and a plan. It never paints.
 *
 *   pixels --> gram.c, by the walk --> scan.c, by the plan --> the cells (core/tft) --> view.c
 */
#ifndef CONTROLLERS_TFT_TFT_H
#define CONTROLLERS_TFT_TFT_H

#include "controllers/counter.h"
#include "controllers/dispatch.h"
#include "controllers/misfit.h"
#include "core/tft/lcd.h"
#include "core/tft/raster.h"

#define TFT_MOST_GATES 480
#define TFT_MOST_MV (INT64_C(10) * BOARD_MOST_MV)      /* beyond what any step-up makes */
#define TFT_MOST_LINES (TFT_MOST_GATES + 2 * INT8_MAX) /* of a frame, with its porches */

/* A pixel is red, green and blue, six bits each and red highest. */
#define CODE_BITS 6
#define CODE_MASK (BIT(CODE_BITS) - 1)
#define PIXEL_MASK (BIT(RGB_BYTES * CODE_BITS) - 1)
#define UNWRITTEN (PIXEL_MASK + 1) /* marks a word of GRAM that holds noise */

enum { RGB565_RED = 0xf800, RGB565_REST = 0x07ff };

/* The top bit of red and of blue is copied into its lowest. */
static inline uint32_t tft_widen_565(uint32_t word)
{
    enum { RED_TOP = 0x8000, BLUE_TOP = 0x0010 };
    return (word & RGB565_RED) << 2 | (word & RED_TOP) >> 3 | (word & RGB565_REST) << 1 |
           (word & BLUE_TOP) >> 4;
}

static inline uint32_t tft_narrow_565(uint32_t pixel)
{
    return (pixel >> 2 & RGB565_RED) | (pixel >> 1 & RGB565_REST);
}

typedef struct {
    int32_t vci1_mv, ddvdh_mv, vgh_mv, vgl_mv, vreg1out_mv, vcomh_mv, vcoml_mv;
} tft_supplies;

/* How the glass is driven. */
typedef struct {
    tft_supplies supplies;
    lc_drive greys[LC_GREYS]; /* from the strongest field to the weakest */
    bool line_inversion;
    uint32_t frame_millihertz; /* zero if the host sets the pace */
} tft_drive;

/* ---- GRAM ---- */

enum { ACROSS, DOWN, AXES };

typedef struct {
    axis axes[AXES];
    uint16_t
        sent[AXES];   /* pixels that the host sends along each: more than it holds, when scaling */
    uint8_t fast;     /* the axis that steps first */
    uint8_t shrink;   /* 1, 2 or 4 */
    bool swaps;       /* red and blue */
    bool flips[AXES]; /* the counter counts from the far edge of GRAM */
} gram_walk;

/* The pixels that follow one command, or one VSYNC. */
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
#define NO_GATE UINT16_MAX
#define GATES_A_LINE 2 /* the most that show one line of GRAM */

/* What the registers make of the glass. */
typedef struct {
    bool lit;
    bool mirrored;
    bool swaps;                           /* red and blue */
    int16_t shows[TFT_MOST_GATES];        /* by gate: a line of GRAM, or SHOWS_... */
    uint16_t scanned_at[TFT_MOST_GATES];  /* by gate: its line of the raster */
    uint16_t gate_at[TFT_MOST_LINES + 1]; /* by that line, or NO_GATE */
    uint16_t gates_showing[TFT_MOST_GATES][GATES_A_LINE]; /* by line of GRAM, or NO_GATE */
    uint16_t light[RGB_BYTES][LC_GREYS];                  /* by colour in GRAM, and code */
    uint16_t non_lit_light;
    uint8_t non_lit_frames; /* from one scan of the non-lit area to the next */
    uint16_t least_lines;   /* that the host must leave room for between two VSYNCs */
} scan_plan;

/* A change that the scan has yet to bring to a gate. */
typedef struct {
    uint64_t frame; /* TIME_NEVER if there is none */
    uint64_t ns;    /* TIME_NEVER too, while the host has yet to clock it */
} pending;

/* The pulse by which a host can keep step with the scan: FMARK, or TE. */
typedef struct {
    const char *why_not;  /* there is none; NULL if there is */
    uint16_t line, lines; /* of the raster, for which it is high */
    uint8_t frames;       /* from one pulse to the next */
    bool ends_each_line;  /* it is high in horizontal blanking too */
} frame_mark;

/* The fixes for shared rules, which name the chip's own registers. */
typedef struct {
    const char *reversed_window, *outside_window, *past_gram;
    const char *tear, *no_mark;
    const char *video_tear, *short_video; /* with an RGB interface */
} tft_fixes;

/* The first six answer for the chip as its registers are now. */
typedef struct tft_class {
    /* Why the glass is blank whatever GRAM holds, or NULL if it is lit. */
    const char *(*unlit_reason)(const chip *c);
    bool (*has_rails_on)(const chip *c);
    tft_drive (*drive)(const chip *c);
    raster_timing (*timing)(const chip *c);
    /* Calls tft_plan_gate for each gate that is scanned, and fills in the rest. */
    void (*plan)(const chip *c, const tft_drive *drive, scan_plan *plan);
    frame_mark (*mark)(const chip *c);

    uint8_t (*present_code)(const chip *c); /* of the command or register that data would go to */
    void (*surroundings_changed)(chip *c);
    void (*input_ended)(chip *c);

    /* These may be NULL. */
    void (*alarm)(chip *c);
    bool (*judge_burst)(chip *c); /* true if it has found why the pixels do not fit their window */
    void (*judge_picture)(chip *c); /* at a snap */
    /* Ends a message, and may move the blame. Returns a better fix, or NULL. */
    const char *(*explain_noise)(chip *c, text *out);

    uint8_t write_code; /* of the command that writes GRAM */
    const char *mark_name;
    severity lasting_noise;
    bool has_host_axes; /* the host's x is always the axis that steps first */
    shape least_window;
    tft_fixes fixes;
} tft_class;

/* A chip's own struct begins with this. Its class's sources and gates give the sizes. */
typedef struct {
    chip chip;

    uint32_t *gram; /* line by line */
    uint32_t noise_seed;
    uint16_t at[AXES];   /* the address counter */
    uint16_t sent[AXES]; /* the same, in the host's picture while scaling */
    gram_burst burst;
    gram_burst unfinished; /* one that stopped in mid-line; `open` if the next may finish it */
    uint16_t stopped_at[AXES];

    raster raster;
    pending due[TFT_MOST_GATES];
    lcd cells;
    tft_drive drive; /* as it is, or was when the glass was last lit */

    bool asleep;
    cause on_cause, drawn_cause;
    bool has_drawn; /* since the registers were last reset */
    bool has_lit, noise_reported;

    /* These follow from the registers, or are constant. */
    gram_walk walk;
    scan_plan plan;
    uint8_t srgb[LC_WHITE + 1];
} tft;

extern const display_kind tft_display;
extern const ram_view tft_ram_view;

static inline tft *tft_of(void *c)
{
    return c;
}

static inline const tft *tft_of_const(const void *c)
{
    return c;
}

static inline uint32_t *tft_line(const tft *t, size_t line)
{
    return t->gram + line * t->chip.cls->sources;
}

static inline bool tft_in_gram(const tft *t, size_t column, size_t line)
{
    return column < t->chip.cls->sources && line < t->chip.cls->gates;
}

/* The column or line of GRAM at that count, which must lie within it. */
static inline size_t tft_place(const tft *t, size_t along, size_t count)
{
    size_t size = along == ACROSS ? t->chip.cls->sources : t->chip.cls->gates;
    return t->walk.flips[along] ? size - 1 - count : count;
}

static inline shape tft_window_shape(const tft *t)
{
    return (shape){t->walk.sent[t->walk.fast], t->walk.sent[!t->walk.fast]};
}

/* gram.c */
void tft_forget_gram(tft *t);
void tft_write_pixels(tft *t, const uint32_t *pixels, size_t count, const beat *times);
/* UINT32_MAX outside GRAM. */
uint32_t tft_pixel_at(const tft *t, size_t across, size_t down);
uint32_t tft_pixel_at_counter(const tft *t);

/* gram_rules.c */
void tft_begin_burst(tft *t, const cause *why, bool by_video);
void tft_end_burst(tft *t);
/* Call when no more pixels can follow on from the last burst. */
void tft_judge_unfinished(tft *t);
/* Reports, against `blame`, a picture in lines of GRAM that the scan leaves out. */
void tft_judge_lost_lines(tft *t, const char *fix);
void tft_describe_gram(const chip *c, text *out);
void tft_describe_frame_rate(const chip *c, const raster_timing *t, text *out);
/* "x 0 to 239, y 0 to 319". */
phrase tft_window_text(const tft *t);

/* scan.c */
/* The gate has its turn at that line of the raster, and shows a line of GRAM or SHOWS_NON_LIT. */
void tft_plan_gate(scan_plan *plan, uint16_t gate, uint16_t raster_line, int16_t shows);
void tft_build_plan(tft *t);
/* Charges the cells that the scan has reached. */
void tft_catch_up(tft *t);
/* Call once registers that bear on the glass have changed. */
void tft_replan(tft *t);
/* Call as the glass goes dark or the input ends: warns if noise was left on it. */
void tft_judge_noise(tft *t);
/* Likewise, as the input takes a picture. */
void tft_judge_snap(tft *t);
/* Call before GRAM that this gate shows changes. */
void tft_gate_changes(tft *t, uint16_t gate, uint64_t ns);
/* The host's VSYNC and HSYNC. The first returns false if the scan does not wait for it. */
bool tft_start_frame(tft *t);
void tft_start_line(tft *t);
/* The light of one gate's cells now, in source order. */
void tft_light(const tft *t, size_t gate, uint16_t *light);
/* The gate that the scan is at, or -1. */
int32_t tft_scanned_gate(const tft *t);
/* When the liquid crystal will have come to rest, if nothing more is sent. */
uint64_t tft_settled_ns(const tft *t);

/* mark.c */
bool tft_mark_level(const tft *t);
/* When the mark next rises, or TIME_NEVER with the reason. */
uint64_t tft_next_mark_ns(const tft *t, const char **why_not);
/* When it next rises or falls, or TIME_NEVER. */
uint64_t tft_next_mark_edge_ns(const tft *t);

/* view.c */
void tft_paint(const chip *c, const canvas *onto);
pixel_reading tft_probe(const chip *c, size_t index);

/* state.c */
void tft_visit_state(chip *c, state_visitor *v);
bool tft_state_is_valid(const chip *c);
void tft_state_restored(chip *c);

#endif
