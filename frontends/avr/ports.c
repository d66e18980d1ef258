/* The I/O ports, and the wires on them. */
#include "frontends/avr/board.h"

#define POLLS_PER_S 100

enum { CBI = 0x9800, SBI = 0x9a00, OPCODE_MASK = 0xff00 }; /* 1001 10s0 AAAA Abbb */

static uint8_t with_bit(uint8_t bits, uint8_t mask, bool level)
{
    return (uint8_t)(level ? bits | mask : bits & ~mask);
}

static bool is_wired(const wired_port *p)
{
    return (p->inputs | p->outputs) != 0;
}

/* An input is pulled up if its PORT bit is set, and otherwise keeps its last level. */
static uint8_t levels_of(const board *b, const wired_port *p)
{
    uint8_t direction = b->avr->data[p->unit->r_ddr];
    uint8_t levels = b->avr->data[p->unit->r_port];
    if (b->spi.is_master && p->index == b->spi.sck_pin.port) {
        levels = with_bit(levels, b->spi.sck_pin.mask & direction, b->spi.sck);
        levels = with_bit(levels, b->spi.mosi_pin.mask & direction, b->spi.mosi);
    }
    return (uint8_t)(levels | (p->levels & ~direction));
}

static size_t wire_at(const wired_port *p, uint32_t mask)
{
    return p->wires[__builtin_ctz(mask)];
}

static void drive_port(board *b, wired_port *p)
{
    board_catch_up(b);
    uint8_t levels = levels_of(b, p);
    uint32_t changed = levels ^ p->levels;
    uint32_t wires = 0;
    p->levels = levels;
    b->steady_cycle = 0;
    for (uint32_t rest = changed & p->data; rest != 0; rest &= rest - 1)
        b->db ^= 1U << (wire_at(p, rest) - WIRE_DB0);
    if (changed & p->data)
        vp_set_db(b->machine, b->db);
    for (uint32_t rest = changed & p->outputs; rest != 0; rest &= rest - 1)
        wires |= 1U << wire_at(p, rest);
    for (; wires != 0; wires &= wires - 1) {
        int w = __builtin_ctz(wires);
        vp_set_pin(b->machine, wire_kinds[w].pin, (levels & b->pins[w].mask) != 0);
    }
}

void ports_drive(board *b)
{
    for (size_t i = 0; i < PORT_LIMIT; i++)
        if (is_wired(&b->ports[i]))
            drive_port(b, &b->ports[i]);
}

/*
 * simavr has an IRQ for each pin, behind which are the PIN register and the external interrupts.
 * Its own handlers raise all eight on every write; here only those that change are raised.
 */
static void show_levels(const avr_ioport_t *unit, uint8_t mask, uint8_t levels)
{
    for (uint32_t rest = mask; rest != 0; rest &= rest - 1) {
        int bit = __builtin_ctz(rest);
        avr_raise_irq(unit->io.irq + bit, (unsigned)levels >> bit & 1U);
    }
}

/* A reset clears PIN, but leaves the IRQs, which then take a pull-up for no change. */
void ports_reset(const board *b)
{
    for (size_t i = 0; i < PORT_LIMIT; i++)
        if (b->ports[i].unit != NULL)
            show_levels(b->ports[i].unit, UINT8_MAX, 0);
}

/* SBI and CBI write a single bit, where simavr writes back the seven others that it read. */
static uint8_t toggled_bits(const avr_t *avr, uint8_t value)
{
    uint32_t word = word_at(avr, 0);
    if ((word & OPCODE_MASK) == SBI)
        return (uint8_t)(1U << word % PORT_BITS);
    return (word & OPCODE_MASK) == CBI ? 0 : value;
}

static unsigned pin_number(uint8_t port, uint32_t mask)
{
    return port * (unsigned)PORT_BITS + (unsigned)__builtin_ctz(mask);
}

static void tell_outputs(const board *b, wired_port *p)
{
    /* An output that has become an input again may be an open drain, released to its pull-up. */
    uint8_t outputs = (b->avr->data[p->unit->r_ddr] | p->told_outputs) & (uint8_t)~p->data;
    uint8_t levels = b->avr->data[p->unit->r_port];
    for (uint32_t rest = outputs & (~(uint32_t)p->told_outputs | (levels ^ p->told_levels));
         rest != 0; rest &= rest - 1)
        vp_host_pin_written(b->host, pin_number(p->index, rest), (levels & rest & -rest) != 0,
                            board_time_ns(b, b->avr->cycle));
    p->told_outputs = outputs;
    p->told_levels = levels;
}

static void write_port(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    wired_port *p = context;
    const avr_ioport_t *unit = p->unit;
    const board *b = p->board;
    if (is_wired(p) && b->spi.is_active)
        spi_catch_up(p->board);
    if (address == unit->r_pin)
        avr->data[unit->r_port] ^= toggled_bits(avr, value);
    else
        avr->data[address] = value;
    if (is_wired(p))
        drive_port(p->board, p);
    tell_outputs(b, p);
    uint8_t levels = avr->data[unit->r_port];
    uint8_t own = (uint8_t)(avr->data[unit->r_ddr] | (levels & ~p->inputs));
    show_levels(unit, own & (levels ^ avr->data[unit->r_pin]), levels);
}

/* Most reads of a port come in the wait for a refresh, whose end is known. */
static void foresee_busy(board *b)
{
    const vp_scan *scan = vp_scan_of(b->machine);
    uint64_t poll_ns = (uint64_t)NS_PER_S / POLLS_PER_S;
    bool holds = vp_is_busy(b->machine) && !b->spi.is_active && scan->running &&
                 scan->end_ns > b->now_ns + poll_ns;
    b->steady_cycle = holds ? b->poll_cycle : 0;
}

static void sense_signal(board *b, bool is_watched, bool is_tested)
{
    mcu_pin pin = b->pins[b->signal];
    const wired_port *p = &b->ports[pin.port];
    if (pin.mask == 0)
        return;
    bool level = vp_get_pin(b->machine, wire_kinds[b->signal].pin);
    if (level != ((b->avr->data[p->unit->r_pin] & pin.mask) != 0)) {
        b->avr->data[p->unit->r_pin] ^= pin.mask;
        show_levels(p->unit, pin.mask, level ? pin.mask : 0);
    }
    if (is_watched && (level != b->signal_seen || b->avr->cycle >= b->poll_cycle)) {
        /* An interrupt, or a read for another pin of the port, is no wait on an idle BUSY. */
        bool is_wait = is_tested || level != b->signal_seen || vp_is_busy(b->machine);
        b->signal_seen = level;
        b->poll_cycle = b->avr->cycle + b->avr->frequency / POLLS_PER_S;
        b->has_ended |= is_wait && !signal_poll(b->machine);
        foresee_busy(b);
    }
}

void ports_sense_signal(board *b, bool is_watched)
{
    mcu_pin pin = b->pins[b->signal];
    if (is_watched && pin.mask != 0)
        vp_host_pin_read(b->host, pin_number(pin.port, pin.mask), b->now_ns);
    sense_signal(b, is_watched, false);
}

/* Where the code does not show which bit it wants, it may be BUSY's. */
static void tell_read(board *b, const wired_port *p, uint8_t tested)
{
    bool is_one_bit = tested != 0 && (tested & (tested - 1)) == 0;
    uint32_t read = is_one_bit ? tested : p->signal;
    if (read != 0)
        vp_host_pin_read(b->host, pin_number(p->index, read), b->now_ns);
}

static uint8_t sense_port(board *b, const wired_port *p, uint8_t direction, uint8_t levels)
{
    uint8_t tested = board_tested_bits(b->avr) & (uint8_t)~direction;
    board_catch_up(b);
    tell_read(b, p, tested);
    for (uint32_t rest = p->inputs & ~(uint32_t)direction; rest != 0; rest &= rest - 1) {
        size_t w = wire_at(p, rest);
        if (w == b->signal)
            sense_signal(b, true, tested == p->signal);
        bool level = w == b->signal  ? b->signal_seen
                     : w >= WIRE_DB0 ? vp_get_db(b->machine) >> (w - WIRE_DB0) & 1U
                                     : vp_get_pin(b->machine, wire_kinds[w].pin);
        levels = with_bit(levels, b->pins[w].mask, level);
    }
    return levels;
}

static uint8_t read_port(avr_t *avr, avr_io_addr_t address, void *context)
{
    const wired_port *p = context;
    board *b = p->board;
    uint8_t direction = avr->data[p->unit->r_ddr];
    uint8_t levels = avr->data[address];
    if (avr->cycle >= b->steady_cycle || (p->inputs & ~direction & ~p->signal) != 0)
        levels = sense_port(b, p, direction, levels);
    levels = (uint8_t)((levels & ~direction) | (avr->data[p->unit->r_port] & direction));
    if (p->signal != 0)
        board_skip_polling(b, levels, p->signal, b->steady_cycle);
    return levels;
}

static void note_wire(wired_port *p, size_t w)
{
    uint8_t mask = p->board->pins[w].mask;
    p->wires[__builtin_ctz(mask)] = (uint8_t)w;
    if (w < WIRE_DB0)
        vp_host_pin_wired(p->board->host, pin_number(p->index, mask), wire_kinds[w].name);
    p->signal |= w == p->board->signal ? mask : 0;
    p->data |= w >= WIRE_DB0 ? mask : 0;
    p->inputs |= w >= OUTPUT_WIRES || w == WIRE_MOSI ? mask : 0;
    p->outputs |= w < OUTPUT_WIRES ? mask : 0;
    p->levels |= w < OUTPUT_WIRES && vp_get_pin(p->board->machine, wire_kinds[w].pin) ? mask : 0;
}

static void take_over(board *b, wired_port *p, avr_ioport_t *unit)
{
    p->unit = unit;
    take_writes(b->avr, unit->r_port, write_port, p);
    take_writes(b->avr, unit->r_ddr, write_port, p);
    take_writes(b->avr, unit->r_pin, write_port, p);
    take_reads(b->avr, unit->r_pin, read_port, p);
}

static void name_pin(unsigned pin, char *name, size_t size)
{
    snprintf(name, size, "P%c%u", (int)('A' + pin / PORT_BITS), pin % PORT_BITS);
}

void ports_attach(board *b)
{
    b->host->use.name_pin = name_pin;
    for (avr_io_t *io = b->avr->io_port; (io = board_find_unit(io, "port")) != NULL;
         io = io->next) {
        avr_ioport_t *unit = (avr_ioport_t *)io;
        wired_port *p = &b->ports[unit->name - 'A'];
        *p = (wired_port){.board = b, .index = (uint8_t)(unit->name - 'A')};
        for (size_t w = 0; w < WIRE_COUNT; w++)
            if (b->pins[w].mask != 0 && b->pins[w].port == p->index)
                note_wire(p, w);
        take_over(b, p, unit);
    }
}
