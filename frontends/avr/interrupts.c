/* The external interrupts, as far as BUSY or TE reaches them. */
#include "frontends/avr/board.h"

#define EIMSK 0x3d /* on both chips */
#define ISC_LOW_LEVEL 0

/* simavr would look at a low INTn pin in every cycle, even with the interrupt off or in sleep. */
void interrupts_reset(board *b)
{
    b->external = (avr_extint_t *)board_find_unit(b->avr->io_port, "extint");
    for (size_t i = 0; i < COUNT_OF(b->external->eint); i++)
        b->external->eint[i].strict_lvl_trig = 0;
}

static bool external_is_enabled(const board *b)
{
    return (b->avr->data[EIMSK] & b->signal_interrupt) != 0;
}

bool interrupts_watch_signal(const board *b)
{
    mcu_pin pin = b->pins[b->signal];
    const avr_ioport_t *unit = b->ports[pin.port].unit;
    if (pin.mask == 0)
        return false;
    return external_is_enabled(b) ||
           (unit->r_pcint != 0 && (b->avr->data[unit->r_pcint] & pin.mask) != 0 &&
            avr_regbit_get(b->avr, unit->pcint.enable));
}

void interrupts_sense_level(board *b)
{
    if (!external_is_enabled(b) || b->signal_seen || !b->avr->sreg[S_I])
        return;
    int n = __builtin_ctz(b->signal_interrupt);
    avr_regbit_t *isc = b->external->eint[n].isc;
    if (avr_regbit_get_array(b->avr, isc, COUNT_OF(b->external->eint[n].isc)) == ISC_LOW_LEVEL)
        avr_raise_interrupt(b->avr, &b->external->eint[n].vector);
}
