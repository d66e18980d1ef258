/* The one line by which a module signals to its host: BUSY on e-paper, and TE on a TFT. */
#ifndef FRONTENDS_HOST_SIGNAL_H
#define FRONTENDS_HOST_SIGNAL_H

#include "emu/vpanel.h"

static inline vp_pin signal_pin(const vp_machine *m)
{
    return vp_panel_of(m)->has_busy ? VP_PIN_BUSY : VP_PIN_TE;
}

/* Says that the host has looked at it. False once it has waited too long in vain. */
static inline bool signal_poll(vp_machine *m)
{
    return vp_panel_of(m)->has_busy ? vp_poll_busy(m) : vp_poll_te(m);
}

/* Whether it may yet change while the host does nothing. */
static inline bool signal_may_change(const vp_machine *m)
{
    return vp_is_busy(m) || vp_next_te_ns(m) != UINT64_MAX;
}

#endif
