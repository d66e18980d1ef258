/* A driver's hardware layer: pins that take time, SPI and 8080 strobes on them, and polling. */

#include "emu/machine/bus/pins.h"

#define PIN_MARGIN_NS 125 /* half the longest time between two edges that a chip asks for */

void vp_write_pin(vp_machine *m, vp_pin pin, bool level)
{
    vp_delay(m, PIN_MARGIN_NS);
    vp_set_pin(m, pin, level);
    vp_delay(m, PIN_MARGIN_NS);
}

/* Spares the ports the middle of a byte, if nothing in it could be seen or go wrong. */
static bool skip_to_last_bit(vp_machine *m, uint8_t byte, const beat *edges, uint64_t rise_ns)
{
    uint64_t half_ns = NS_PER_S / edges->spacing.hz;
    if (m->watched || bus_is_parallel(&m->board) || machine_next_event_ns(m) <= rise_ns)
        return false;
    for (size_t i = 0; i < m->module.chips; i++)
        if (!spi_only_shifts(&m->chips[i]->port, half_ns))
            return false;
    for (size_t i = 0; i < m->module.chips; i++)
        spi_shift_to_last_bit(&m->chips[i]->port, byte, edges);
    return true;
}

static uint8_t exchange_byte(vp_machine *m, uint8_t byte, const beat *edges)
{
    uint64_t last_rise_ns = beat_ns(edges, 2 * BYTE_BITS - 1);
    unsigned shifter = byte;
    for (uint64_t bit = 0; bit < BYTE_BITS; bit++) {
        machine_set_serial(m, SPI_SDA, (shifter & BIT(BYTE_BITS - 1)) != 0);
        machine_run_to(m, beat_ns(edges, 2 * bit + 1));
        shifter = shifter << 1 | machine_data_pin(m);
        machine_set_serial(m, SPI_SCK, true);
        if (bit == 0 && skip_to_last_bit(m, byte, edges, last_rise_ns)) {
            shifter = byte;
            bit = BYTE_BITS - 1;
            m->board.now_ns = last_rise_ns;
            machine_set_serial(m, SPI_SCK, true);
        }
        machine_run_to(m, beat_ns(edges, 2 * bit + 2));
        machine_set_serial(m, SPI_SCK, false);
    }
    return (uint8_t)shifter;
}

bool vp_spi(vp_machine *m, const uint8_t *sent, uint8_t *received, size_t count)
{
    beat edges = {m->board.now_ns, 0, {1, 2 * m->bus_hz}};
    if (count > TIME_LIMIT_NS / NS_PER_S / BYTE_BITS * m->bus_hz ||
        !machine_has_time_for(m, period_ns((period){BYTE_BITS, m->bus_hz}, count)))
        return false;
    machine_set_serial(m, SPI_SCK, false);
    for (size_t i = 0; i < count; i++, edges.first_cycles += (uint64_t)2 * BYTE_BITS) {
        uint8_t heard = exchange_byte(m, sent != NULL ? sent[i] : UINT8_MAX, &edges);
        if (received != NULL)
            received[i] = heard;
    }
    return true;
}

/* Low for two fifths of the cycle, as the chip's own least times are. */
static uint32_t strobe(vp_machine *m, vp_pin pin)
{
    uint64_t cycle_ns = period_ns((period){1, m->bus_hz}, 1);
    uint64_t low_ns = cycle_ns * 2 / 5;
    vp_set_pin(m, pin, false);
    vp_delay(m, low_ns);
    uint32_t word = vp_get_db(m);
    vp_set_pin(m, pin, true);
    vp_delay(m, cycle_ns - low_ns);
    return word;
}

void vp_bus_write(vp_machine *m, uint32_t word)
{
    vp_set_db(m, word);
    strobe(m, VP_PIN_WR);
}

uint32_t vp_bus_read(vp_machine *m)
{
    return strobe(m, VP_PIN_RD);
}

void vp_locate(vp_machine *m, const char *file, uint64_t line)
{
    m->board.origin = (origin){file != NULL ? machine_keep_name(m, file) : NULL, line};
}
