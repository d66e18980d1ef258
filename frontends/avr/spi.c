/*
 * The SPI unit as a master, after the ATmega328P's datasheet. It replaces that of simavr 1.6,
 * which takes 100 us for every byte and never moves SCK.
 */
#include "frontends/avr/board.h"

enum { SPR = 0x03, CPHA = 0x04, CPOL = 0x08, MSTR = 0x10, DORD = 0x20, SPE = 0x40 }; /* SPCR */
enum { SPI2X = 0x01, WCOL = 0x40, SPIF = 0x80 };                                     /* SPSR */

#define EDGES (2 * PORT_BITS)

static void drive(board *b, wire w, bool level)
{
    mcu_pin pin = b->pins[w];
    wired_port *p = &b->ports[pin.port];
    if ((b->avr->data[p->unit->r_ddr] & pin.mask) && level != ((p->levels & pin.mask) != 0)) {
        p->levels ^= pin.mask;
        vp_set_pin(b->machine, wire_kinds[w].pin, level);
    }
}

static uint8_t mask_of_bit(const spi_master *s, uint32_t bit)
{
    return (uint8_t)(1U << (s->control & DORD ? bit : PORT_BITS - 1 - bit));
}

static void put_bit(board *b, uint32_t bit)
{
    b->spi.mosi = (b->spi.sent & mask_of_bit(&b->spi, bit)) != 0;
    if (b->spi.drives_mosi)
        drive(b, WIRE_MOSI, b->spi.mosi);
}

static void play_edge(board *b)
{
    spi_master *s = &b->spi;
    uint32_t edge = s->edges++;
    bool samples = edge % 2 == ((s->control & CPHA) != 0);
    board_advance(b, s->next_cycle);
    s->next_cycle += s->half_cycles;
    if (samples && s->hears && vp_get_pin(b->machine, VP_PIN_SDA))
        s->heard |= mask_of_bit(s, edge / 2);
    s->sck = !s->sck;
    if (s->drives_sck)
        drive(b, WIRE_SCK, s->sck);
    if (!samples && s->edges < EDGES)
        put_bit(b, s->edges / 2);
}

void spi_catch_up(board *b)
{
    while (b->spi.edges < EDGES && b->spi.next_cycle <= b->avr->cycle)
        play_edge(b);
}

static avr_cycle_count_t finish_byte(avr_t *avr, avr_cycle_count_t when, void *context)
{
    board *b = context;
    (void)when;
    spi_catch_up(b);
    b->spi.is_active = false;
    b->spi.received = b->spi.heard;
    avr_raise_interrupt(avr, &b->spi.unit->spi);
    return 0;
}

static void clear_flags(avr_t *avr, spi_master *s)
{
    if (avr->data[s->unit->r_spsr] & SPIF)
        avr_clear_interrupt(avr, &s->unit->spi);
    avr->data[s->unit->r_spsr] &= SPI2X;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    static const uint32_t half_cycles[] = {2, 8, 32, 64};
    board *b = context;
    spi_master *s = &b->spi;
    (void)address;
    if (s->is_active) {
        avr->data[s->unit->r_spsr] |= WCOL;
        return;
    }
    clear_flags(avr, s);
    if (!s->is_master)
        return;
    board_catch_up(b);
    s->half_cycles = half_cycles[s->control & SPR] >> (avr->data[s->unit->r_spsr] & SPI2X);
    s->next_cycle = avr->cycle + s->half_cycles;
    b->steady_cycle = 0;
    s->sent = value;
    s->heard = 0;
    s->edges = 0;
    s->is_active = true;
    if (!(s->control & CPHA))
        put_bit(b, 0);
    avr_cycle_timer_register(avr, (uint64_t)s->half_cycles * 2 * PORT_BITS, finish_byte, b);
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    board *b = context;
    (void)address;
    clear_flags(avr, &b->spi);
    return b->spi.received;
}

static void write_status(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~SPI2X) | (value & SPI2X));
}

static void write_control(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    board *b = context;
    spi_master *s = &b->spi;
    board_catch_up(b);
    avr->data[address] = s->control = value;
    s->is_master = (value & SPE) && (value & MSTR);
    if (!s->is_master)
        spi_reset(b);
    if (!s->is_active)
        s->sck = (value & CPOL) != 0;
    ports_drive(b);
}

void spi_reset(board *b)
{
    avr_cycle_timer_cancel(b->avr, finish_byte, b);
    b->spi.is_master = b->spi.is_active = false;
}

static void handle_writes(board *b, avr_io_addr_t address, avr_io_write_t handler)
{
    b->avr->io[AVR_DATA_TO_IO(address)].w.c = handler;
    b->avr->io[AVR_DATA_TO_IO(address)].w.param = b;
}

void spi_attach(board *b, const mcu *chip)
{
    spi_master *s = &b->spi;
    s->unit = (avr_spi_t *)board_find_unit(b->avr->io_port, "spi");
    s->sck_pin = mcu_find_pin(chip, chip->sck);
    s->mosi_pin = mcu_find_pin(chip, chip->mosi);
    s->drives_sck = same_pin(s->sck_pin, b->pins[WIRE_SCK]);
    s->drives_mosi = same_pin(s->mosi_pin, b->pins[WIRE_MOSI]);
    s->hears = same_pin(mcu_find_pin(chip, chip->miso), b->pins[WIRE_MISO]);
    handle_writes(b, s->unit->r_spdr, write_data);
    handle_writes(b, s->unit->r_spsr, write_status);
    handle_writes(b, s->unit->r_spcr, write_control);
    b->avr->io[AVR_DATA_TO_IO(s->unit->r_spdr)].r.c = read_data;
    b->avr->io[AVR_DATA_TO_IO(s->unit->r_spdr)].r.param = b;
}
