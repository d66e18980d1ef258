/*
 * The SPI unit as a master, after the ATmega328P's datasheet. It replaces that of simavr 1.6,
 * which takes 100 us for every byte and never moves SCK.
 */
#include <inttypes.h>

#include "frontends/avr/board.h"

/* SPCR */
enum { SPR = 0x03, CPHA = 0x04, CPOL = 0x08, MSTR = 0x10, DORD = 0x20, SPE = 0x40, SPIE = 0x80 };
/* SPSR */
enum { SPI2X = 0x01, WCOL = 0x40, SPIF = 0x80 };

enum { EDGES = 2 * PORT_BITS };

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

/* Gives the panel's bus the unit's rate, if that is a whole number of hertz. */
static bool share_rate(board *b)
{
    spi_master *s = &b->spi;
    char rate[sizeof "4294967295Hz"];
    if (s->bus_half_cycles == s->half_cycles)
        return true;
    if (b->avr->frequency % (2 * s->half_cycles) != 0)
        return false;
    snprintf(rate, sizeof rate, "%" PRIu32 "Hz", b->avr->frequency / (2 * s->half_cycles));
    s->bus_half_cycles = vp_set(b->machine, "bus", rate, NULL) ? s->half_cycles : 0;
    return s->bus_half_cycles != 0;
}

/* The usual byte, in mode 0 and with no other pin moving, is one call to the library. */
static bool play_whole_byte(board *b)
{
    spi_master *s = &b->spi;
    wired_port *p = &b->ports[s->sck_pin.port];
    uint8_t both = s->sck_pin.mask | s->mosi_pin.mask;
    if ((s->control & (CPHA | CPOL | DORD)) || !s->drives_sck || !s->drives_mosi ||
        (b->avr->data[p->unit->r_ddr] & both) != both || !share_rate(b))
        return false;
    b->has_ended |= !vp_spi(b->machine, &s->sent, &s->heard, 1);
    b->now_ns = vp_now_ns(b->machine);
    s->heard = s->hears ? s->heard : 0;
    s->mosi = s->sent & 1;
    s->edges = EDGES;
    p->levels = (uint8_t)((p->levels & ~both) | (s->mosi ? s->mosi_pin.mask : 0));
    return true;
}

void spi_catch_up(board *b)
{
    spi_master *s = &b->spi;
    bool is_over = s->end_cycle <= b->avr->cycle;
    if (!s->has_begun && !(is_over && play_whole_byte(b)) && !(s->control & CPHA))
        put_bit(b, 0);
    s->has_begun = true;
    while (s->edges < EDGES && s->next_cycle <= b->avr->cycle)
        play_edge(b);
    if (!is_over)
        return;
    s->is_active = false;
    s->received = s->heard;
    b->avr->data[s->unit->r_spsr] |= SPIF;
    if (s->control & SPIE)
        avr_raise_interrupt(b->avr, &s->unit->spi);
}

/* Without its interrupt, a byte need not end until the firmware looks. */
static void end_byte_if_over(board *b)
{
    if (b->spi.is_active && b->spi.end_cycle <= b->avr->cycle)
        spi_catch_up(b);
}

static avr_cycle_count_t end_byte(avr_t *avr, avr_cycle_count_t when, void *context)
{
    (void)avr, (void)when;
    end_byte_if_over(context);
    return 0;
}

static void time_interrupt(board *b)
{
    if (b->spi.is_active && (b->spi.control & SPIE))
        avr_cycle_timer_register(b->avr, b->spi.end_cycle - b->avr->cycle, end_byte, b);
}

static void clear_flags(avr_t *avr, spi_master *s)
{
    if (s->unit->spi.pending && (s->flags_seen & SPIF))
        avr_clear_interrupt(avr, &s->unit->spi);
    avr->data[s->unit->r_spsr] &= (uint8_t)~s->flags_seen;
    s->flags_seen = 0;
}

static void write_data(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    static const uint32_t half_cycles[] = {2, 8, 32, 64};
    board *b = context;
    spi_master *s = &b->spi;
    (void)address;
    end_byte_if_over(b);
    clear_flags(avr, s);
    if (s->is_active) {
        avr->data[s->unit->r_spsr] |= WCOL;
        return;
    }
    if (!s->is_master)
        return;
    board_advance(b, avr->cycle);
    s->half_cycles = half_cycles[s->control & SPR] >> (avr->data[s->unit->r_spsr] & SPI2X);
    s->next_cycle = avr->cycle + s->half_cycles;
    s->end_cycle = avr->cycle + (uint64_t)s->half_cycles * EDGES;
    b->steady_cycle = 0;
    vp_host_bits_sent(b->host, s->drives_sck ? PORT_BITS : 0);
    s->sent = value;
    s->heard = 0;
    s->edges = 0;
    s->is_active = true;
    s->has_begun = false;
    time_interrupt(b);
}

static uint8_t read_data(avr_t *avr, avr_io_addr_t address, void *context)
{
    board *b = context;
    (void)address;
    end_byte_if_over(b);
    clear_flags(avr, &b->spi);
    return b->spi.received;
}

static uint8_t read_status(avr_t *avr, avr_io_addr_t address, void *context)
{
    board *b = context;
    end_byte_if_over(b);
    if (b->spi.is_active)
        board_skip_polling(b, avr->data[address], SPIF, b->spi.end_cycle);
    b->spi.flags_seen = avr->data[address] & (SPIF | WCOL);
    return avr->data[address];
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
    if ((value & SPIE) && (avr->data[s->unit->r_spsr] & SPIF))
        avr_raise_interrupt(avr, &s->unit->spi);
    time_interrupt(b);
    ports_drive(b);
}

void spi_reset(board *b)
{
    avr_cycle_timer_cancel(b->avr, end_byte, b);
    b->spi.is_master = b->spi.is_active = false;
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
    take_writes(b->avr, s->unit->r_spdr, write_data, b);
    take_writes(b->avr, s->unit->r_spsr, write_status, b);
    take_writes(b->avr, s->unit->r_spcr, write_control, b);
    take_reads(b->avr, s->unit->r_spdr, read_data, b);
    take_reads(b->avr, s->unit->r_spsr, read_status, b);
}
