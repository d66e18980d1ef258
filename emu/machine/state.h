/* The inside of a vp_state. docs/state.md has the format. */
#ifndef EMU_MACHINE_STATE_H
#define EMU_MACHINE_STATE_H

#include "emu/vpanel.h"

struct vp_state {
    char *file; /* where it was read from, or NULL */
    uint8_t *bytes;
    size_t size;
};

/* For a state that this process took of the same module, which cannot fail. */
void state_load_own(vp_machine *m, const vp_state *state);

#endif
