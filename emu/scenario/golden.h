/* What a run asks of a golden picture, kept until it is known which files may be rewritten. */
#ifndef EMU_SCENARIO_GOLDEN_H
#define EMU_SCENARIO_GOLDEN_H

#include "emu/scenario/result.h"
#include "emu/write/png.h"

#define GOLDEN_LIMIT 1000 /* different pictures in one run that updates */

/* How the glass is set against a file. */
typedef struct {
    uint32_t glass_width, glass_height;
    region part;
    size_t turns; /* of the file, clockwise, to lie as the glass does; or ANY_TURN */
    uint64_t tolerance, allowed_wrong;
    const vp_machine *by_ink; /* NULL for a golden picture, which is compared by colour */
} picture_terms;

typedef struct golden_use {
    struct golden_use *next;
    char *path;
    char *place; /* "FILE:LINE" of the expectation */
    picture_terms terms;
    image actual;      /* of the region */
    image replacement; /* without pixels, if the file matches as it is */
} golden_use;

/* Takes the use over, and frees it if it repeats one. False if the run has too many. */
bool golden_use_add(vp_result *r, golden_use *use);
void golden_uses_free(golden_use *first);

/* expect_picture.c: true if the expectation would hold with that file. */
bool golden_use_holds(const golden_use *use, const image *file);

#endif
