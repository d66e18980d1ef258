#include "frontends/host/host.h"

#define SHORTEST_RESET_NS 10000  /* a shorter pulse is a pin being set up */
#define LATEST_LOOK_NS 250000000 /* after the machine was last brought up to date */

void vp_host_pin_wired(vp_host *h, unsigned pin, const char *wire)
{
    if (pin < BOARD_PINS && host_wire_index(wire) < PIN_WIRES)
        h->use.wired[host_wire_index(wire)] = pin;
}

static void count_clocks(vp_host *h, uint64_t clocks)
{
    const vp_machine *m = h->machine;
    h->use.clocks += clocks;
    if (vp_get_pin(m, VP_PIN_CS0) && (vp_panel_of(m)->chips == 1 || vp_get_pin(m, VP_PIN_CS1)))
        h->use.other_clocks += clocks;
}

void vp_host_bits_sent(vp_host *h, unsigned long long bits)
{
    h->use.unit_clocks += bits;
    count_clocks(h, bits);
}

static void end_stretch(pin_use *p, const board_use *use)
{
    uint64_t clocks = p->is_driven ? use->clocks - p->changed_clocks : 0;
    p->clocks[p->level] += clocks;
    p->runs[p->level] += clocks > 0;
    p->other_clocks += p->is_driven && !p->level ? use->other_clocks - p->changed_other_clocks : 0;
    p->changed_clocks = use->clocks;
    p->changed_other_clocks = use->other_clocks;
}

pin_use pin_use_so_far(const board_use *use, unsigned pin)
{
    pin_use p = pin < BOARD_PINS ? use->pins[pin] : (pin_use){0};
    end_stretch(&p, use);
    return p;
}

void vp_host_pin_written(vp_host *h, unsigned pin, int level, unsigned long long now_ns)
{
    board_use *use = &h->use;
    pin_use *p = &use->pins[pin % BOARD_PINS];
    if (p->is_driven && p->level == (level != 0))
        return;
    bool rises = p->is_driven && level != 0;
    if (rises && use->clocks == p->changed_clocks && now_ns - p->changed_ns >= SHORTEST_RESET_NS) {
        p->pulses += p->edges > 0;
        p->rose_first |= p->edges == 0;
    }
    end_stretch(p, use);
    p->edges += p->is_driven;
    p->is_driven = true;
    p->level = level != 0;
    p->changed_ns = now_ns;
    /* The first rise of a strobe only takes it to its idle level. */
    if (rises && (pin == use->wired[PIN_SCK] || (pin == use->wired[PIN_WR] && p->edges > 1)))
        count_clocks(h, pin == use->wired[PIN_WR] ? CLOCKS_PER_WORD : 1);
}

void vp_host_pin_read(vp_host *h, unsigned pin, unsigned long long now_ns)
{
    const vp_machine *m = h->machine;
    pin_use *p = &h->use.pins[pin % BOARD_PINS];
    if (p->reads++ == 0 || p->read_clocks != h->use.clocks)
        p->looks += vp_is_busy(m) && now_ns < vp_now_ns(m) + LATEST_LOOK_NS;
    if (p->reads == 1 || h->use.clocks - p->read_clocks > STATUS_CLOCKS) {
        p->first_read_ns = now_ns;
        p->gap_reads = 0;
    }
    p->read_clocks = h->use.clocks;
    p->gap_reads++;
    p->last_read_ns = now_ns;
}
