/* What the machine needs of a TFT controller, beyond what it needs of any chip. */
#ifndef CONTROLLERS_TFT_TFT_H
#define CONTROLLERS_TFT_TFT_H

#include "controllers/command.h"
#include "core/bus/i80.h"
#include "core/bus/rgb.h"
#include "core/tft/raster.h"
#include "core/tft/tn.h"

typedef struct {
    int32_t vci1_mv, ddvdh_mv, vgh_mv, vgl_mv, vreg1out_mv, vcomh_mv, vcoml_mv;
} tft_supplies;

/* How the glass is driven. */
typedef struct {
    tft_supplies supplies;
    tn_drive greys[TN_GREYS]; /* from the strongest field to the weakest */
    bool line_inversion;
    uint32_t frame_millihertz; /* zero if the host sets the pace */
} tft_drive;

#define TFT_MOST_TRANSFERS 3

/* A value that follows the index of GRAM is a pixel in RGB565. A pixel proper has 18 bits. */
typedef enum { TFT_INDEX, TFT_VALUE, TFT_PIXEL } tft_word_kind;

typedef struct {
    i80_limits i80[2]; /* by IN_WRITE and IN_READ */
    rgb_target rgb;
    bool (*fmark)(const chip *c);
    /* When FMARK next rises, or TIME_NEVER with the reason. */
    uint64_t (*next_fmark_ns)(const chip *c, const char **why_not);
    /* As it is now, or was when the glass was last lit. NULL if it never was. */
    const tft_drive *(*drive)(const chip *c);
    /* The transfers for these words, on the present bus and in the present format. Returns how
     * many. */
    size_t (*encode)(const chip *c, tft_word_kind kind, const uint32_t *words, size_t count,
                     uint32_t *transfers);
    bool (*is_lit)(const chip *c);
    uint8_t (*index)(const chip *c);
    /* The raster, and the gate that it is at, or -1. */
    const raster *(*scan)(const chip *c, int32_t *gate);
    /* When the liquid crystal will have come to rest, if nothing more is sent. */
    uint64_t (*settled_ns)(const chip *c);
} tft_class;

#endif
