/* The module's pins, wired to its chips' ports. */
#include "emu/machine/bus/pins.h"
#include "controllers/tft/tft.h"

/* The serial port's pin that a module pin is wired to, or SPI_PIN_COUNT. */
static spi_pin serial_pin(vp_pin pin, size_t chip_index)
{
    if (pin == VP_PIN_CS0 + chip_index)
        return SPI_CS;
    if (pin == VP_PIN_SCK)
        return SPI_SCK;
    if (pin == VP_PIN_SDA)
        return SPI_SDA;
    return pin == VP_PIN_DC ? SPI_DC : SPI_PIN_COUNT;
}

static i80_pin parallel_pin(const vp_machine *m, vp_pin pin)
{
    if (!bus_is_parallel(&m->board))
        return I80_PIN_COUNT;
    if (pin == VP_PIN_WR)
        return I80_WR;
    if (pin == VP_PIN_RD)
        return I80_RD;
    if (pin == VP_PIN_DC)
        return I80_RS;
    return pin == VP_PIN_CS0 ? I80_CS : I80_PIN_COUNT;
}

static rgb_pin video_pin(const vp_machine *m, vp_pin pin)
{
    _Static_assert(VP_PIN_DOTCLK - VP_PIN_VSYNC == RGB_DOTCLK, "the two lists are in one order");
    bool wired = machine_has_rgb(m) && pin >= VP_PIN_VSYNC && pin <= VP_PIN_DOTCLK;
    return wired ? (rgb_pin)(pin - VP_PIN_VSYNC) : RGB_PIN_COUNT;
}

static void set_on_each_chip(vp_machine *m, vp_pin pin, bool level)
{
    if (pin == VP_PIN_RST && level == m->chips[0]->reset_low)
        machine_tell(m, VP_EVENT_RESET, m->board.now_ns, "reset", "%s", level ? "high" : "low");
    for (size_t i = 0; i < m->module.chips; i++) {
        if (pin == VP_PIN_RST)
            chip_set_reset(m->chips[i], level);
        else if (serial_pin(pin, i) != SPI_PIN_COUNT && !bus_is_parallel(&m->board))
            spi_set_pin(&m->chips[i]->port, serial_pin(pin, i), level);
    }
    machine_run_to(m, m->board.now_ns);
}

static void set_other_pin(vp_machine *m, vp_pin pin, bool level)
{
    if (pin < VP_PIN_FMARK)
        machine_notify(m, (notice){ON_PIN, pin, level});
    if (parallel_pin(m, pin) != I80_PIN_COUNT)
        i80_set_pin(&m->chips[0]->i80, parallel_pin(m, pin), level);
    else if (video_pin(m, pin) != RGB_PIN_COUNT)
        rgb_set_pin(&m->chips[0]->rgb, video_pin(m, pin), level);
    else if (pin == VP_PIN_ID)
        m->board.id_pin = level;
    else
        set_on_each_chip(m, pin, level);
}

void vp_set_pin(vp_machine *m, vp_pin pin, bool level)
{
    if (pin == VP_PIN_SCK || pin == VP_PIN_SDA)
        machine_set_serial(m, serial_pin(pin, 0), level);
    else
        set_other_pin(m, pin, level);
}

bool vp_is_busy(const vp_machine *m)
{
    bool busy = m->board.busy_stuck && m->panel.has_busy;
    for (size_t i = 0; i < m->module.chips; i++)
        busy |= chip_is_busy(m->chips[i]);
    return busy;
}

bool vp_get_pin(const vp_machine *m, vp_pin pin)
{
    const chip *first = m->chips[0];
    if (pin == VP_PIN_BUSY)
        return vp_is_busy(m) == m->panel.busy_level;
    if (pin == VP_PIN_RST)
        return !first->reset_low;
    if (pin == VP_PIN_SDA)
        return machine_data_pin(m);
    if (pin == VP_PIN_ID)
        return m->board.id_pin;
    if (pin == VP_PIN_FMARK)
        return machine_is_tft(m) && tft_mark_level(tft_of_const(first));
    if (parallel_pin(m, pin) != I80_PIN_COUNT)
        return first->i80.level[parallel_pin(m, pin)];
    if (video_pin(m, pin) != RGB_PIN_COUNT)
        return first->rgb.level[video_pin(m, pin)];
    for (size_t i = 0; i < m->module.chips; i++)
        if (serial_pin(pin, i) != SPI_PIN_COUNT)
            return m->chips[i]->port.level[serial_pin(pin, i)];
    return true;
}

void vp_set_db(vp_machine *m, uint32_t word)
{
    machine_notify(m, (notice){ON_DB, 0, word});
    if (bus_is_parallel(&m->board))
        i80_set_data(&m->chips[0]->i80, word);
}

uint32_t vp_get_db(const vp_machine *m)
{
    return bus_is_parallel(&m->board) ? i80_data(&m->chips[0]->i80) : 0;
}
