/* What the expectations of the glass share. */
#ifndef EMU_SCENARIO_GLASS_H
#define EMU_SCENARIO_GLASS_H

#include "emu/scenario/runner.h"

/* Of 255: enough for any sane gamma at the ends, and a good one between. */
#define TFT_TOLERANCE 24

/* Expectations of one instant share it. NULL, with the error, if memory is short. */
const image *runner_glass(runner *r);
/* The map's `region`, or else the whole glass. */
bool value_region(runner *r, const node *map, region *part);
/* By ink on e-paper, and by colour on a TFT. */
bool expect_shows_intended(const vp_machine *m, const uint8_t *shown, const uint8_t *meant,
                           uint64_t tolerance);
bool expect_is_near(const uint8_t *a, const uint8_t *b, uint64_t tolerance);

#endif
