/* Quick ways to the serial clock and data pins, which move more often than all the rest. */
#ifndef EMU_MACHINE_BUS_PINS_H
#define EMU_MACHINE_BUS_PINS_H

#include "emu/machine/machine.h"

/* As vp_set_pin, for SPI_SCK or SPI_SDA. */
static inline void machine_set_serial(vp_machine *m, spi_pin pin, bool level)
{
    machine_notify(m, (notice){ON_PIN, pin == SPI_SCK ? VP_PIN_SCK : VP_PIN_SDA, level});
    for (size_t i = 0; i < m->module.chips && !bus_is_parallel(&m->board); i++)
        if (m->chips[i]->port.level[pin] != level)
            spi_set_pin(&m->chips[i]->port, pin, level);
    machine_run_to(m, m->board.now_ns); /* tasks that take no time */
}

static inline bool machine_data_pin(const vp_machine *m)
{
    bool host = m->chips[0]->port.level[SPI_SDA];
    for (size_t i = 0; i < m->module.chips; i++)
        if (spi_data_pin(&m->chips[i]->port) != host)
            return !host;
    return host;
}

#endif
