/*
 * The two functions that can do less in libvpanel-core. The whole library leaves this file out, and
 * has its own in emu/read.
 */
#include "emu/machine/machine.h"
#include "emu/machine/state.h"

vp_machine *vp_open(const char *panel, vp_error *error)
{
    return machine_create_named(panel, error);
}

vp_state *vp_state_from_bytes(const void *bytes, size_t size, vp_error *error)
{
    return state_parse(bytes, size, "state", NULL, error);
}
