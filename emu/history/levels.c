/* The host's pins over a stretch of the past. A whole transfer stands for its square clock. */
#include "emu/history/past.h"

typedef struct {
    vp_past *past;
    uint64_t from_ns, to_ns;
    vp_level_listener *listener;
    void *context;
    bool is_wanted;
} walk;

static void tell(walk *w, uint64_t ns, uint32_t pins, uint32_t db)
{
    if (w->is_wanted && ns <= w->to_ns)
        w->is_wanted = w->listener(w->context, MAX(ns, w->from_ns), pins, db);
}

static uint32_t present_pins(const vp_machine *m)
{
    static const vp_pin inputs[] = {VP_PIN_RST, VP_PIN_CS0, VP_PIN_CS1, VP_PIN_DC,
                                    VP_PIN_SCK, VP_PIN_SDA, VP_PIN_WR,  VP_PIN_RD};
    uint32_t pins = 0;
    for (size_t i = 0; i < COUNT_OF(inputs); i++)
        pins |= vp_get_pin(m, inputs[i]) ? BIT(inputs[i]) : 0;
    return pins;
}

static uint32_t with_pin(uint32_t pins, vp_pin pin, bool level)
{
    return level ? pins | BIT(pin) : pins & ~BIT(pin);
}

/* What is read was not kept, so it shows as ones. */
static void tell_word(walk *w, const transfer *t, size_t index, uint32_t pins)
{
    const vp_machine *m = w->past->machine;
    uint32_t word = t->sent != NULL ? sent_word(t, index) : bus_word_mask(&m->board);
    uint32_t clocks = bus_table[m->board.bus].word_clocks - t->is_bare;
    vp_pin clock = !bus_is_parallel(&m->board) ? VP_PIN_SCK
                   : t->sent != NULL           ? VP_PIN_WR
                                               : VP_PIN_RD;
    uint32_t bits = (uint32_t)t->is_data << BYTE_BITS | (uint8_t)word;
    for (uint32_t i = 0; i < clocks; i++) {
        uint64_t rise_ns = edge_ns(m, t, index, i + 1);
        pins = with_pin(pins, VP_PIN_SDA, (bits >> (clocks - 1 - i) & 1) != 0);
        tell(w, (edge_ns(m, t, index, i) + rise_ns) / 2, with_pin(pins, clock, false), word);
        tell(w, rise_ns, with_pin(pins, clock, true), word);
    }
}

static void tell_transfer(walk *w, const log_entry *e)
{
    const vp_machine *m = w->past->machine;
    transfer t = past_transfer(w->past, e);
    t.start_ns = e->ns;
    t.is_bare = t.sent == NULL && spi_has_bare_reply(&m->chips[0]->port);
    uint32_t pins = with_pin(present_pins(m), VP_PIN_DC, t.is_data);
    for (unsigned i = 0; i < MAX_CHIPS; i++)
        pins = with_pin(pins, (vp_pin)(VP_PIN_CS0 + i), !(e->which & BIT(i)));
    tell(w, e->ns, pins, vp_get_db(m));
    size_t first = 0; /* the first word that ends within the stretch */
    for (size_t step = t.count; step > 0; step /= 2)
        while (first + step <= t.count && edge_ns(m, &t, first + step, 0) < w->from_ns)
            first += step;
    for (size_t i = first; i < t.count && w->is_wanted && edge_ns(m, &t, i, 0) <= w->to_ns; i++)
        tell_word(w, &t, i, pins);
}

/* The start of the entry that may be under way at that instant. */
static uint64_t last_start_ns(const replay_log *log, uint64_t ns)
{
    const log_entry *entries = log->entries.items;
    size_t count = 0;
    for (size_t step = log->entries.count; step > 0; step /= 2)
        while (count + step <= log->entries.count && entries[count + step - 1].ns <= ns)
            count += step;
    return count > 0 ? entries[count - 1].ns : ns;
}

bool vp_past_levels(vp_past *p, uint64_t from_ns, uint64_t to_ns, vp_level_listener *listener,
                    void *context)
{
    walk w = {p, from_ns, to_ns, listener, context, true};
    const log_entry *entries = p->log->entries.items;
    p->next = OFF_LOG;
    const vp_machine *m = vp_past_seek(p, last_start_ns(p->log, from_ns));
    p->until_ns = to_ns;
    for (bool is_whole = true; is_whole && w.is_wanted; is_whole = past_play_next(p)) {
        tell(&w, m->board.now_ns, present_pins(m), vp_get_db(m));
        if (p->next < p->log->entries.count && entries[p->next].kind == ON_TRANSFER)
            tell_transfer(&w, &entries[p->next]);
    }
    p->next = OFF_LOG;
    return w.is_wanted;
}
