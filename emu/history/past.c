#include "emu/history/past.h"

#include <stdlib.h>

#include "emu/machine/error.h"
#include "emu/machine/state.h"

static const void *stored(const vp_past *p, uint64_t place)
{
    return (const char *)p->log->store.items + place;
}

/* Of words that take so many clocks each, how many are whole by the wanted instant. */
static size_t words_in_time(vp_past *p, const log_entry *e, uint32_t hz, const bus_info *bus)
{
    uint64_t clocks = period_count((period){1, hz}, p->until_ns - e->ns);
    uint64_t words = clocks > bus->lead_clocks ? (clocks - bus->lead_clocks) / bus->word_clocks : 0;
    if (words < e->count)
        p->next = words == 0 ? p->next - 1 : OFF_LOG;
    return (size_t)MIN(words, e->count);
}

transfer past_transfer(const vp_past *p, const log_entry *e)
{
    return (transfer){.is_data = (e->flags & TRANSFER_DATA) != 0,
                      .wide = (e->flags & TRANSFER_WIDE) != 0,
                      .sent = e->flags & TRANSFER_SENDS ? stored(p, e->value) : NULL,
                      .count = e->count};
}

static void play_transfer(vp_past *p, const log_entry *e)
{
    vp_machine *m = p->machine;
    transfer t = past_transfer(p, e);
    t.count = words_in_time(p, e, m->bus_hz, &bus_table[m->board.bus]);
    if (t.sent == NULL)
        t.received = malloc((t.count + 1) * sizeof(uint32_t));
    m->selected = e->which;
    if (t.sent != NULL || t.received != NULL)
        transfer_run(m, t);
    free(t.received);
}

static void play_clocks(vp_past *p, const log_entry *e)
{
    size_t count = words_in_time(p, e, p->machine->video.hz, &(bus_info){.word_clocks = 1});
    machine_run_dot_clocks(p->machine, e->which,
                           e->flags & TRANSFER_SENDS ? stored(p, e->value) : NULL, count);
}

static void play_plain(vp_past *p, const log_entry *e)
{
    machine_repeat_input(p->machine, (notice){e->kind, e->which, e->value});
}

static void play_video(vp_past *p, const log_entry *e)
{
    machine_set_video(p->machine, *(const video_host *)stored(p, e->value));
}

static void ignore_reply(void *context, size_t chip_index, uint32_t modelled, uint32_t captured)
{
    (void)context, (void)chip_index, (void)modelled, (void)captured;
}

static void play_feed(vp_past *p, const log_entry *e)
{
    feed f = feed_into(p->machine, stored(p, e->count), (e->flags & FEED_VIDEO) != 0);
    f.on_reply = ignore_reply;
    f.levels = e->before;
    f.aligned = (e->flags & FEED_ALIGNED) != 0;
    p->machine->board.any_id = (e->flags & FEED_ANY_ID) != 0;
    instant now = {.levels = e->value,
                   .kind = e->flags & FEED_WORD ? INSTANT_WORD : INSTANT_LEVELS};
    if (e->flags & FEED_FIRST)
        feed_start(&f, e->value);
    else
        feed_instant(&f, &now);
}

static void play_skip_busy(vp_past *p, const log_entry *e)
{
    (void)e;
    machine_skip_busy(p->machine);
}

static void play_assume(vp_past *p, const log_entry *e)
{
    chip_assume_past(p->machine->chips[e->which], e->value != 0);
}

static void play_finish(vp_past *p, const log_entry *e)
{
    (void)e;
    for (size_t i = 0; i < p->machine->module.chips; i++)
        chip_close_command(p->machine->chips[i]);
}

static void (*const players[NOTICE_KINDS])(vp_past *p, const log_entry *e) = {
    [ON_TRANSFER] = play_transfer,
    [ON_CLOCKS] = play_clocks,
    [ON_BUS] = play_plain,
    [ON_VIDEO] = play_video,
    [ON_ENV] = play_plain,
    [ON_PIN] = play_plain,
    [ON_DB] = play_plain,
    [ON_DOT] = play_plain,
    [ON_CAPTURE_INSTANT] = play_feed,
    [ON_SKIP_BUSY] = play_skip_busy,
    [ON_ASSUME] = play_assume,
    [ON_FINISH] = play_finish,
};

bool past_play_next(vp_past *p)
{
    size_t index = p->next;
    const log_entry *entries = p->log->entries.items;
    if (index >= p->log->entries.count || entries[index].ns > p->until_ns ||
        entries[index].ns < p->machine->board.now_ns)
        return false;
    machine_run_to(p->machine, entries[index].ns);
    p->next++;
    players[entries[index].kind](p, &entries[index]);
    return p->next == index + 1;
}

static const keyframe *keyframe_before(const replay_log *t, uint64_t ns)
{
    const keyframe *k = &t->keyframes[t->keyframe_count - 1];
    while (k > t->keyframes && k->ns > ns)
        k--;
    return k;
}

static void restore(vp_past *p, const keyframe *k)
{
    state_load_own(p->machine, k->state);
    p->next = k->next;
}

/* A transfer that has begun but has no whole word yet may still be played from its start. */
static bool can_go_on(const vp_past *p, const keyframe *k)
{
    const log_entry *entries = p->log->entries.items;
    uint64_t now_ns = p->machine->board.now_ns;
    return p->next != OFF_LOG && p->next >= k->next && now_ns <= p->until_ns &&
           (p->next == p->log->entries.count || now_ns <= entries[p->next].ns);
}

vp_machine *vp_past_seek(vp_past *p, uint64_t ns)
{
    p->until_ns = MIN(MAX(ns, p->log->keyframes[0].ns), 2 * TIME_LIMIT_NS);
    const keyframe *k = keyframe_before(p->log, p->until_ns);
    if (p->machine->board.now_ns == p->until_ns && p->next != OFF_LOG && p->next > k->next)
        return p->machine;
    if (!can_go_on(p, k))
        restore(p, k);
    while (past_play_next(p))
        continue;
    machine_run_to(p->machine, p->until_ns);
    return p->machine;
}

/* Marks the cell as never written, again and again, and sees which entry last undoes that. */
static uint64_t last_write_since(vp_past *p, const keyframe *k, size_t end, uint32_t chip_index,
                                 ram_cell cell)
{
    chip *c = p->machine->chips[chip_index];
    uint64_t found_ns = UINT64_MAX;
    restore(p, k);
    for (bool whole = true; whole && p->next < end;) {
        uint64_t before_ns = p->machine->board.now_ns;
        const log_entry *e = (const log_entry *)p->log->entries.items + p->next;
        c->cls->display->ram->unwrite(c, cell);
        machine_run_to(p->machine, MIN(e->ns, p->until_ns));
        if (!(c->cls->display->ram->at(c, cell) & RAM_UNWRITTEN)) /* by the chip's own work */
            found_ns = before_ns;
        c->cls->display->ram->unwrite(c, cell);
        whole = past_play_next(p);
        if (!(c->cls->display->ram->at(c, cell) & RAM_UNWRITTEN))
            found_ns = p->machine->board.now_ns;
    }
    p->next = OFF_LOG;
    return found_ns;
}

uint64_t vp_past_written_ns(vp_past *p, uint64_t ns, uint32_t chip_index, uint32_t plane,
                            uint32_t x, uint32_t y)
{
    uint64_t found_ns = UINT64_MAX;
    if (vp_ram_at(vp_past_seek(p, ns), chip_index, plane, x, y) & VP_UNWRITTEN)
        return found_ns;
    size_t end = p->log->entries.count;
    size_t index = (size_t)(keyframe_before(p->log, p->until_ns) - p->log->keyframes) + 1;
    for (; found_ns == UINT64_MAX && index-- > 0; end = p->log->keyframes[index].next)
        found_ns = last_write_since(p, &p->log->keyframes[index], end, chip_index,
                                    (ram_cell){plane, x, y});
    return found_ns;
}

vp_past *vp_past_open(const vp_machine *recorded, vp_error *error)
{
    const replay_log *t = replay_log_of(recorded);
    vp_past *p = t != NULL && !t->full ? calloc(1, sizeof *p) : NULL;
    if (t == NULL)
        vp_error_set(error, "call vp_record_history before driving the machine");
    else if (p == NULL)
        vp_error_set(error, "the run needs more memory than there is, or than the limit of %d MiB",
                     HISTORY_LIMIT_MIB);
    if (p == NULL)
        return NULL;
    *p = (vp_past){t, machine_create(&recorded->module, error), OFF_LOG};
    if (p->machine != NULL) {
        p->machine->board.log.muted = true;
        return p;
    }
    free(p);
    return NULL;
}

void vp_past_close(vp_past *p)
{
    if (p != NULL)
        vp_close(p->machine);
    free(p);
}
