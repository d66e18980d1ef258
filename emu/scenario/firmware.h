/* The `firmware` step. */
#ifndef EMU_SCENARIO_FIRMWARE_H
#define EMU_SCENARIO_FIRMWARE_H

#include "emu/scenario/child.h"
#include "emu/scenario/runner.h"

#define DURING_LIMIT 256

/* A step under `during`. */
typedef struct {
    const node *item;
    uint64_t at_ns, after_refreshes; /* on the machine's clock; or UINT64_MAX */
    bool is_done;
} timed_step;

typedef struct firmware_run {
    runner *r;
    const node *value;
    origin origin;
    uint64_t start_ns, for_ns; /* zero if it is not given */
    timed_step during[DURING_LIMIT];
    size_t during_count;
    uint64_t refreshes;
    /* When a dip of the supply ends, or TIME_NEVER; and what the supply then is. */
    uint64_t supply_back_ns;
    int32_t supply_mv;
} firmware_run;

/* during.c */

bool during_read(firmware_run *f);
/* The LINK_GO to the next step that is still to run. */
link_message during_next_stop(const firmware_run *f);
/* Runs those that are due now. */
bool during_run_due(firmware_run *f);
/* For when the firmware has ended: lets the panel finish its work, and runs the rest. */
bool during_finish(firmware_run *f);

/* follow.c: gives the panel all that the firmware does. False if the run is broken. */
bool firmware_follow(firmware_run *f, child *c);

#endif
