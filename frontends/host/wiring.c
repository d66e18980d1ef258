/*
 * The `wiring` rule. Each wire has a way of moving around the traffic: a select is low for all of
 * it, D/C is low for a word now and then, reset pulses before it, and BUSY is read after it. A wire
 * whose pin does otherwise is moved to a pin that does so.
 */
#include <stdarg.h>
#include <string.h>

#include "frontends/host/host.h"

#define LEAST_CLOCKS (UINT64_C(4) * CLOCKS_PER_WORD)
#define COMMAND_CLOCKS                                                                             \
    (UINT64_C(8) * CLOCKS_PER_WORD) /* the most for which D/C stays low, on average */
#define STUCK_READS 20
#define STUCK_NS 2000000000
#define NAME_SIZE 16
#define TEXT_SIZE 400

enum { LOW, HIGH };

typedef struct {
    const vp_host *host;
    const board_use *use;
    unsigned fitting[PIN_WIRES]; /* the pins that would fit */
    bool misfits[PIN_WIRES];     /* the pin that --pins gives does not */
} diagnosis;

static pin_use use_of(const diagnosis *d, wire_id w)
{
    return pin_use_so_far(d->use, d->use->wired[w]);
}

static bool is_wired(const diagnosis *d, wire_id w)
{
    return d->use->wired[w] != NO_PIN;
}

/* These say how much a pin acts as the wire: zero if it does not. */

static uint64_t acts_as_dc(const diagnosis *d, const pin_use *p)
{
    (void)d;
    bool fits = p->runs[LOW] >= 2 && p->runs[HIGH] >= 1 &&
                p->clocks[LOW] <= COMMAND_CLOCKS * p->runs[LOW] &&
                4 * p->clocks[HIGH] >= p->clocks[LOW];
    return fits ? p->runs[LOW] : 0;
}

static uint64_t acts_as_cs(const diagnosis *d, const pin_use *p)
{
    uint64_t chips = vp_panel_of(d->host->machine)->chips;
    bool fits = p->edges > 0 && (chips + 1) * p->clocks[LOW] > d->use->clocks && !acts_as_dc(d, p);
    return fits ? p->runs[LOW] : 0;
}

static uint64_t acts_as_rst(const diagnosis *d, const pin_use *p)
{
    (void)d;
    return p->clocks[LOW] == 0 ? 2 * MIN(p->pulses, 1) + p->rose_first : 0;
}

static bool is_stuck_on(const diagnosis *d, const pin_use *p)
{
    return p->is_awaited ||
           (d->use->clocks - p->read_clocks <= STATUS_CLOCKS && p->gap_reads >= STUCK_READS &&
            p->last_read_ns - p->first_read_ns >= STUCK_NS);
}

/* A button is polled for ever too, but before the driver begins or once it has drawn. */
static bool hangs_on(const diagnosis *d, const pin_use *p)
{
    bool has_begun = d->use->clocks > 0;
    for (wire_id w = 0; w < PIN_WIRES; w++)
        has_begun |= use_of(d, w).pulses > 0 || (w == PIN_RST && use_of(d, w).rose_first);
    return has_begun && is_stuck_on(d, p) && vp_scan_of(d->host->machine)->frames == 0;
}

static uint64_t acts_as_busy(const diagnosis *d, const pin_use *p)
{
    return p->looks >= 2 || hangs_on(d, p) ? p->reads : 0;
}

/* The select of another chip on the bus: the pin that is low for most of the other traffic. */
static unsigned find_other_select(const board_use *use)
{
    for (unsigned pin = 0; pin < BOARD_PINS; pin++) {
        pin_use p = pin_use_so_far(use, pin);
        bool is_panels = false;
        for (wire_id w = 0; w < PIN_SRAM; w++)
            is_panels |= use->wired[w] == pin;
        if (!is_panels && p.edges >= 2 && p.clocks[HIGH] > 0 &&
            2 * p.other_clocks > use->other_clocks && 4 * p.other_clocks > p.clocks[LOW])
            return pin;
    }
    return NO_PIN;
}

static void find_misfits(diagnosis *d)
{
    pin_use cs = use_of(d, PIN_CS);
    pin_use dc = use_of(d, PIN_DC);
    pin_use rst = use_of(d, PIN_RST);
    bool has_traffic = d->use->clocks >= LEAST_CLOCKS;
    bool shares_bus = is_wired(d, PIN_CS1) || (dc.edges > 0 && find_other_select(d->use) != NO_PIN);
    bool dc_is_on_cs = acts_as_dc(d, &cs) && !acts_as_dc(d, &dc) && !shares_bus;
    d->misfits[PIN_CS] = has_traffic && (d->use->other_clocks == d->use->clocks || dc_is_on_cs ||
                                         (is_wired(d, PIN_CS) && !cs.is_driven));
    d->misfits[PIN_DC] = is_wired(d, PIN_DC) && has_traffic &&
                         (dc.clocks[LOW] == 0 || dc.clocks[HIGH] == 0 || dc_is_on_cs);
    /* A reset may be held while the bus serves another chip. */
    bool has_other_work =
        (acts_as_dc(d, &rst) || acts_as_cs(d, &rst)) && (d->misfits[PIN_CS] || d->misfits[PIN_DC]);
    bool has_risen = rst.edges > (rst.level ? 0 : 1);
    d->misfits[PIN_RST] = is_wired(d, PIN_RST) && (!has_risen || has_other_work);
    d->misfits[PIN_BUSY] =
        vp_panel_of(d->host->machine)->has_busy && use_of(d, PIN_BUSY).reads == 0;
}

/* Before any traffic, a select or D/C has shown nothing either way. */
static bool is_free(const diagnosis *d, unsigned pin)
{
    for (wire_id w = 0; w < PIN_WIRES; w++) {
        bool unproven = d->use->clocks < LEAST_CLOCKS && (w == PIN_CS || w == PIN_DC);
        bool has_moved = d->fitting[w] != d->use->wired[w];
        if (d->fitting[w] == pin && (has_moved || !(d->misfits[w] || unproven)))
            return false;
    }
    return true;
}

static void move_wire(diagnosis *d, wire_id w, uint64_t (*acts)(const diagnosis *, const pin_use *))
{
    uint64_t best = 0;
    unsigned found = d->fitting[w];
    for (unsigned pin = 0; d->misfits[w] && pin < BOARD_PINS; pin++) {
        pin_use p = pin_use_so_far(d->use, pin);
        uint64_t score = acts(d, &p);
        if (score > best && is_free(d, pin)) {
            best = score;
            found = pin;
        }
    }
    for (wire_id other = 0; best > 0 && other < PIN_WIRES; other++)
        if (other != w && d->fitting[other] == found)
            d->fitting[other] = d->fitting[w];
    d->fitting[w] = found;
}

/* No pin moves more often than the clock. Without the right clock, nothing else can be judged. */
static bool move_clock(diagnosis *d)
{
    enum { MARGIN = 2, READ_MARGIN = 16 };
    wire_id clock = is_wired(d, PIN_WR) ? PIN_WR : PIN_SCK;
    wire_id busiest = clock;
    for (wire_id w = 0; w < PIN_WIRES; w++)
        busiest = use_of(d, w).edges > use_of(d, busiest).edges ? w : busiest;
    uint64_t margin = busiest == PIN_RD ? READ_MARGIN : MARGIN;
    if (d->use->unit_clocks > 0 || !is_wired(d, clock) ||
        use_of(d, busiest).edges <= margin * use_of(d, clock).edges + LEAST_CLOCKS ||
        (use_of(d, clock).edges == 0 &&
         clock == PIN_SCK)) /* the bus is on pins that are not wired */
        return false;
    d->fitting[clock] = d->use->wired[busiest];
    d->fitting[busiest] = d->use->wired[clock];
    return true;
}

static bool has_errors(const vp_machine *m)
{
    return vp_diagnostic_count(m, VP_ERROR) > 0;
}

static diagnosis diagnose(const vp_host *h)
{
    diagnosis d = {.host = h, .use = &h->use};
    memcpy(d.fitting, h->use.wired, sizeof d.fitting);
    if (move_clock(&d))
        return d;
    find_misfits(&d);
    move_wire(&d, PIN_DC, acts_as_dc);
    move_wire(&d, PIN_CS, acts_as_cs);
    if (h->use.clocks > 0 || has_errors(h->machine)) /* or the firmware has shown too little */
        move_wire(&d, PIN_RST, acts_as_rst);
    move_wire(&d, PIN_BUSY, acts_as_busy);
    return d;
}

static bool has_moved(const diagnosis *d, wire_id w)
{
    return d->fitting[w] != d->use->wired[w];
}

typedef struct {
    char text[TEXT_SIZE];
} sentence;

__attribute__((format(printf, 2, 3))) static void add(sentence *s, const char *format, ...)
{
    size_t length = strlen(s->text);
    va_list values;
    va_start(values, format);
    vsnprintf(s->text + length, sizeof s->text - length, format, values);
    va_end(values);
}

/* In the user's own spelling, if --pins has it. */
static void add_pin(sentence *s, const diagnosis *d, unsigned pin)
{
    char name[NAME_SIZE];
    snprintf(name, sizeof name, "%u", pin);
    if (d->use->name_pin != NULL)
        d->use->name_pin(pin, name, sizeof name);
    const char *spelt = name;
    for (wire_id w = 0; w < PIN_WIRES; w++)
        spelt = d->use->wired[w] == pin && d->host->wires[w] != NULL ? d->host->wires[w] : spelt;
    add(s, "%s", spelt);
}

static void add_fitting_pins(sentence *s, const diagnosis *d)
{
    const char *separator = "; the firmware fits --pins ";
    for (wire_id w = 0; w < PIN_WIRES; w++) {
        if (has_moved(d, w) ? d->fitting[w] == NO_PIN : d->host->wires[w] == NULL)
            continue;
        add(s, "%s%s=", separator, host_wire_name(w));
        if (has_moved(d, w))
            add_pin(s, d, d->fitting[w]);
        else
            add(s, "%s", d->host->wires[w]);
        separator = ",";
    }
}

static wire_id swapped_with(const diagnosis *d, wire_id w)
{
    wire_id other = 0;
    while (other < PIN_WIRES &&
           !(other != w && is_wired(d, w) && is_wired(d, other) &&
             d->fitting[w] == d->use->wired[other] && d->fitting[other] == d->use->wired[w]))
        other++;
    return other;
}

static void add_move(sentence *s, const diagnosis *d, wire_id w)
{
    wire_id other = swapped_with(d, w);
    if (other < w || d->fitting[w] == NO_PIN)
        return;
    add(s, "%s", s->text[0] != '\0' ? ", and " : "");
    if (other != PIN_WIRES) {
        add(s, "%s and %s are swapped", host_wire_name(w), host_wire_name(other));
        return;
    }
    add(s, "the firmware %s pin ", w == PIN_BUSY ? "polls" : "drives");
    add_pin(s, d, d->fitting[w]);
    add(s, " as %s, which --pins %s", host_wire_name(w),
        is_wired(d, w) ? "has on pin " : "leaves unwired");
    if (is_wired(d, w))
        add_pin(s, d, d->use->wired[w]);
}

/* A wire that no pin serves. D/C may rightly stay low, for commands without data. */
static bool is_idle(const diagnosis *d, wire_id w)
{
    if (!d->misfits[w] || has_moved(d, w) || w == PIN_BUSY || d->use->clocks == 0)
        return false;
    return w != PIN_DC || use_of(d, w).clocks[LOW] == 0;
}

static void add_idle(sentence *s, diagnosis *d, wire_id w)
{
    static const char *const faults[PIN_WIRES] = {[PIN_CS] = "is never low while bytes are sent",
                                                  [PIN_DC] = "is never low for a command",
                                                  [PIN_RST] = "never moves"};
    add(s, "%s%s", s->text[0] != '\0' ? ", and " : "", host_wire_name(w));
    if (is_wired(d, w)) {
        add(s, ", on pin ");
        add_pin(s, d, d->use->wired[w]);
        add(s, ",");
    }
    add(s, " %s%s", faults[w],
        is_wired(d, w) && !use_of(d, w).is_driven ? ": the firmware never made it an output" : "");
    if (w == PIN_RST)
        d->fitting[w] = NO_PIN;
}

/* True if the run cannot be what the firmware meant. A picture can do without reset and BUSY. */
static bool is_fatal(const diagnosis *d)
{
    for (wire_id w = 0; w < PIN_WIRES; w++)
        if (swapped_with(d, w) != PIN_WIRES ||
            (w != PIN_RST && w != PIN_BUSY && (has_moved(d, w) || is_idle(d, w))))
            return true;
    pin_use polled = pin_use_so_far(d->use, d->fitting[PIN_BUSY]);
    return has_moved(d, PIN_BUSY) && is_stuck_on(d, &polled);
}

int vp_host_is_miswired(const vp_host *h)
{
    diagnosis d = diagnose(h);
    return is_fatal(&d);
}

/* With both selected at once, the other chip is meant to send the panel its data. */
static void report_other_chip(vp_host *h, const diagnosis *d)
{
    unsigned pin = find_other_select(&h->use);
    pin_use p = pin_use_so_far(&h->use, pin);
    sentence said = {""};
    if (pin == NO_PIN || pin == h->use.wired[PIN_SRAM])
        return;
    add(&said, "%llu bytes went to another chip on the bus, selected by pin ",
        (unsigned long long)(p.clocks[LOW] / CLOCKS_PER_WORD));
    add_pin(&said, d, pin);
    add(&said, "; it is not emulated, so what was read from it is false");
    bool feeds_panel = p.clocks[LOW] > p.other_clocks;
    sentence fix = {""};
    add(&fix,
        "if it is an SRAM that holds the picture, build without it (SRAM_CS -1), or give a sketch "
        "sram=%u in --pins",
        pin);
    vp_report(h->machine, "wiring", feeds_panel ? VP_WARNING : VP_NOTE, said.text, fix.text, NULL);
    if (!feeds_panel && h->args.value[OPT_NOTES] == NULL)
        fprintf(stderr, "vpanel: note: %s\n", said.text);
}

void host_judge_wiring(vp_host *h)
{
    diagnosis d = diagnose(h);
    sentence said = {""};
    bool is_error = is_fatal(&d);
    bool has_remedy = false;
    for (wire_id w = 0; w < PIN_WIRES; w++) {
        is_error |= has_moved(&d, w) && has_errors(h->machine);
        if (has_moved(&d, w))
            add_move(&said, &d, w);
        else if (is_idle(&d, w))
            add_idle(&said, &d, w);
        has_remedy |= has_moved(&d, w);
    }
    if (has_remedy)
        add_fitting_pins(&said, &d);
    if (said.text[0] != '\0')
        vp_report(h->machine, "wiring", is_error ? VP_ERROR : VP_WARNING, said.text,
                  "make --pins and the firmware's pin numbers agree", NULL);
    else
        report_other_chip(h, &d);
}
