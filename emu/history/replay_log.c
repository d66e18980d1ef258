#include "emu/history/replay_log.h"

#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/machine/state.h"

/* Rough costs of playing again. They only space the keyframes. */
#define ENTRY_WORK 100
#define WORD_WORK 15
#define PIXEL_WORK 8
#define STATE_BYTE_WORK 5

static void *append(tape *t, tape_list *list, size_t size, size_t count)
{
    size_t used = t->entries.count * sizeof(tape_entry) + t->store.count;
    t->full |= used + size * count > (size_t)TAPE_LIMIT_MIB << 20;
    if (!t->full && list->count + count > list->capacity) {
        void *grown = realloc(list->items, 2 * (list->count + count) * size);
        t->full = grown == NULL;
        if (grown == NULL)
            return NULL;
        list->items = grown;
        list->capacity = 2 * (list->count + count);
    }
    if (t->full)
        return NULL;
    list->count += count;
    return (char *)list->items + (list->count - count) * size;
}

/* Returns their place, which is aligned for any type. */
static uint32_t store(tape *t, const void *bytes, size_t size)
{
    size_t place = t->store.count;
    void *room = append(t, &t->store, 1, size + -size % sizeof(uint64_t));
    if (room != NULL)
        memcpy(room, bytes, size);
    return (uint32_t)place;
}

static void drop_every_other_keyframe(tape *t)
{
    for (size_t i = 1; i < t->keyframe_count; i++) {
        if (i % 2 != 0)
            vp_state_free(t->keyframes[i].state);
        else
            t->keyframes[i / 2] = t->keyframes[i];
    }
    t->keyframe_count = (t->keyframe_count + 1) / 2;
    t->work_between *= 2;
}

static void add_keyframe(tape *t, const vp_machine *m)
{
    vp_state *state = vp_state_take(m);
    t->work = 0;
    t->full |= state == NULL;
    if (state == NULL)
        return;
    t->work_between = MAX(t->work_between, state->size * STATE_BYTE_WORK);
    t->keyframes[t->keyframe_count++] = (keyframe){state, m->board.now_ns, t->entries.count};
    if (t->keyframe_count == KEYFRAME_LIMIT ||
        t->keyframe_count * state->size > (size_t)KEYFRAME_BUDGET_MIB << 20)
        drop_every_other_keyframe(t);
}

static uint64_t follow_command(tape *t, const chip *c)
{
    last_word *seen = &t->last_words[c->index];
    if (seen->command_ns != c->current.cause.time_ns || seen->count != c->current.count)
        *seen = (last_word){c->current.cause.time_ns, c->current.count, c->board->now_ns};
    return seen->count > 0 ? seen->ns : seen->command_ns;
}

uint64_t tape_command_end_ns(const vp_machine *m, const chip *c)
{
    return tape_of(m) != NULL ? follow_command(tape_of(m), c) : c->current.cause.time_ns;
}

static vp_moment present_moment(const vp_machine *m)
{
    const chip *c = m->chips[m->chips[0]->job_count > 0 ? 0 : m->module.chips - 1];
    return (vp_moment){.time_ns = m->board.now_ns,
                       .busy = machine_shows_busy(m),
                       .power = chip_power_names[chip_power_state(m->chips[0])],
                       .doing = c->job_count > 0 ? c->cls->tasks[c->jobs[0].task].doing : NULL};
}

static void look(watcher *self, const vp_machine *m)
{
    tape *t = (tape *)self;
    const chip *first = m->chips[0];
    vp_moment now = present_moment(m);
    const vp_moment *last = t->moments.count > 0 ? vp_moment_at(m, t->moments.count - 1) : NULL;
    for (size_t i = 0; i < m->module.chips; i++)
        follow_command(t, m->chips[i]);
    if (first->job_count > 0 && first->cls->tasks[first->jobs[0].task].draws &&
        first->job_end_ns != t->refresh_end_ns) {
        t->refresh_end_ns = first->job_end_ns;
        t->work += (uint64_t)m->panel.width * m->panel.height * PIXEL_WORK;
    }
    if (last != NULL && last->busy == now.busy && last->power == now.power &&
        last->doing == now.doing)
        return;
    t->moments.count -= last != NULL && last->time_ns == now.time_ns;
    vp_moment *added = append(t, &t->moments, sizeof now, 1);
    if (added != NULL)
        *added = now;
}

void tape_add(vp_machine *m, tape_entry entry, const void *bytes, size_t size)
{
    tape *t = tape_of(m);
    if (t == NULL || t->full)
        return;
    if (t->work > t->work_between)
        add_keyframe(t, m);
    t->work += ENTRY_WORK + (entry.kind <= TAPE_CLOCKS ? (uint64_t)entry.count * WORD_WORK : 0);
    entry.ns = m->board.now_ns;
    entry.value = bytes != NULL ? store(t, bytes, size) : entry.value;
    tape_entry *added = append(t, &t->entries, sizeof entry, 1);
    if (added != NULL)
        *added = entry;
    if (entry.kind == TAPE_FINISH)
        look(&t->watcher, m);
}

void tape_transfer(vp_machine *m, const transfer *t)
{
    unsigned detail = (t->is_data ? TAPE_DATA : 0U) | (t->wide ? TAPE_WIDE : 0U) |
                      (t->sent != NULL ? TAPE_SENDS : 0U);
    tape_add(m, (tape_entry){TAPE_TRANSFER, m->selected, (uint8_t)detail, (uint32_t)t->count},
             t->sent, t->count * (t->wide ? sizeof(uint32_t) : 1));
}

void tape_feed(vp_machine *m, const feed *f, uint64_t levels, const instant *now)
{
    tape *t = tape_of(m);
    unsigned detail = (now != NULL && now->kind == INSTANT_WORD ? TAPE_WORD : 0U) |
                      (f->aligned ? TAPE_ALIGNED : 0U) | (f->video != NULL ? TAPE_HAS_VIDEO : 0U) |
                      (m->board.any_id ? TAPE_ANY_ID : 0U);
    if (t == NULL)
        return;
    if (now == NULL)
        t->wiring_at = store(t, f->wiring, sizeof *f->wiring);
    tape_add(m,
             (tape_entry){now != NULL ? TAPE_FEED : TAPE_FEED_START, 0, (uint8_t)detail,
                          t->wiring_at, levels, f->levels},
             NULL, 0);
}

static void destroy(watcher *self)
{
    tape *t = (tape *)self;
    for (size_t i = 0; i < t->keyframe_count; i++)
        vp_state_free(t->keyframes[i].state);
    free(t->entries.items);
    free(t->store.items);
    free(t->moments.items);
    free(t);
}

bool vp_record_history(vp_machine *m, vp_error *error)
{
    tape *t = calloc(1, sizeof *t);
    if (t == NULL)
        return fail(error, OUT_OF_MEMORY);
    t->watcher = (watcher){look, destroy, TIME_NEVER};
    machine_watch(m, WATCH_TAPE, &t->watcher);
    add_keyframe(t, m);
    look(&t->watcher, m);
    return !t->full || fail(error, OUT_OF_MEMORY);
}

const vp_moment *vp_moment_at(const vp_machine *m, size_t index)
{
    const tape *t = tape_of(m);
    return t != NULL && index < t->moments.count ? (const vp_moment *)t->moments.items + index
                                                 : NULL;
}
