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

static void *append(replay_log *t, log_list *list, size_t size, size_t count)
{
    size_t used = t->entries.count * sizeof(log_entry) + t->store.count;
    t->full |= used + size * count > (size_t)HISTORY_LIMIT_MIB << 20;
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
static uint32_t store(replay_log *t, const void *bytes, size_t size)
{
    size_t place = t->store.count;
    void *room = append(t, &t->store, 1, size + -size % sizeof(uint64_t));
    if (room != NULL)
        memcpy(room, bytes, size);
    return (uint32_t)place;
}

static void drop_every_other_keyframe(replay_log *t)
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

static void add_keyframe(replay_log *t, const vp_machine *m)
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

static vp_moment present_moment(const vp_machine *m)
{
    const chip *c = m->chips[m->chips[0]->job_count > 0 ? 0 : m->module.chips - 1];
    return (vp_moment){.time_ns = m->board.now_ns,
                       .busy = vp_is_busy(m),
                       .power = chip_power_names[chip_power_state(m->chips[0])],
                       .doing = c->job_count > 0 ? c->cls->tasks[c->jobs[0].task].doing : NULL,
                       .current_na = machine_current_na(m)};
}

static void look(observer *self, const vp_machine *m)
{
    replay_log *t = (replay_log *)self;
    const chip *first = m->chips[0];
    vp_moment now = present_moment(m);
    const vp_moment *last = t->moments.count > 0 ? vp_moment_at(m, t->moments.count - 1) : NULL;
    if (first->job_count > 0 && first->cls->tasks[first->jobs[0].task].draws &&
        first->job_end_ns != t->refresh_end_ns) {
        t->refresh_end_ns = first->job_end_ns;
        t->work += (uint64_t)m->panel.width * m->panel.height * PIXEL_WORK;
    }
    if (last != NULL && last->busy == now.busy && last->power == now.power &&
        last->doing == now.doing && last->current_na == now.current_na)
        return;
    t->moments.count -= last != NULL && last->time_ns == now.time_ns;
    vp_moment *added = append(t, &t->moments, sizeof now, 1);
    if (added != NULL)
        *added = now;
}

static void add_entry(observer *self, const vp_machine *m, log_entry entry, const void *bytes,
                      size_t size)
{
    replay_log *t = (replay_log *)self;
    if (t->full)
        return;
    if (t->work > t->work_between)
        add_keyframe(t, m);
    t->work += ENTRY_WORK + (entry.kind <= ON_CLOCKS ? (uint64_t)entry.count * WORD_WORK : 0);
    entry.ns = m->board.now_ns;
    entry.value = bytes != NULL ? store(t, bytes, size) : entry.value;
    log_entry *added = append(t, &t->entries, sizeof entry, 1);
    if (added != NULL)
        *added = entry;
}

static void log_plain(observer *self, const vp_machine *m, const notice *n)
{
    add_entry(self, m, (log_entry){(uint8_t)n->kind, (uint8_t)n->which, .value = n->value}, NULL,
              0);
}

static void log_finish(observer *self, const vp_machine *m, const notice *n)
{
    log_plain(self, m, n);
    look(self, m);
}

static void log_video(observer *self, const vp_machine *m, const notice *n)
{
    add_entry(self, m, (log_entry){ON_VIDEO}, n->detail, sizeof(video_host));
}

static void log_clocks(observer *self, const vp_machine *m, const notice *n)
{
    add_entry(self, m,
              (log_entry){ON_CLOCKS, (uint8_t)n->which, n->detail != NULL ? TRANSFER_SENDS : 0,
                          (uint32_t)n->value},
              n->detail, (size_t)n->value * sizeof(uint32_t));
}

static void log_transfer(observer *self, const vp_machine *m, const notice *n)
{
    const transfer *t = n->detail;
    unsigned flags = (t->is_data ? TRANSFER_DATA : 0U) | (t->wide ? TRANSFER_WIDE : 0U) |
                     (t->sent != NULL ? TRANSFER_SENDS : 0U);
    add_entry(self, m, (log_entry){ON_TRANSFER, m->selected, (uint8_t)flags, (uint32_t)t->count},
              t->sent, t->count * (t->wide ? sizeof(uint32_t) : 1));
}

static void log_instant(observer *self, const vp_machine *m, const notice *n)
{
    replay_log *t = (replay_log *)self;
    const feed_step *step = n->detail;
    const feed *f = step->feed;
    unsigned flags = (step->now->kind == INSTANT_WORD ? FEED_WORD : 0U) |
                     (f->aligned ? FEED_ALIGNED : 0U) | (f->video != NULL ? FEED_VIDEO : 0U) |
                     (m->board.any_id ? FEED_ANY_ID : 0U) | (step->is_first ? FEED_FIRST : 0U);
    if (step->is_first)
        t->wiring_at = store(t, f->wiring, sizeof *f->wiring);
    add_entry(self, m,
              (log_entry){ON_CAPTURE_INSTANT, 0, (uint8_t)flags, t->wiring_at, step->now->levels,
                          f->levels},
              NULL, 0);
}

static void log_firing(void *context, rule fired, uint64_t ns)
{
    replay_log *t = context;
    log_list *list = &t->firings[fired];
    bool is_new = list->count == 0 || ((uint64_t *)list->items)[list->count - 1] != ns;
    uint64_t *added = is_new && list->count < FIRING_LIMIT ? append(t, list, sizeof ns, 1) : NULL;
    if (added != NULL)
        *added = ns;
}

static void release(observer *self)
{
    replay_log *t = (replay_log *)self;
    for (size_t i = 0; i < t->keyframe_count; i++)
        vp_state_free(t->keyframes[i].state);
    for (size_t i = 0; i < RULE_COUNT; i++)
        free(t->firings[i].items);
    free(t->entries.items);
    free(t->store.items);
    free(t->moments.items);
}

static const observer_class replay_log_class = {
    .look = look,
    .release = release,
    .on = {[ON_TRANSFER] = log_transfer,
           [ON_CLOCKS] = log_clocks,
           [ON_BUS] = log_plain,
           [ON_VIDEO] = log_video,
           [ON_ENV] = log_plain,
           [ON_PIN] = log_plain,
           [ON_DB] = log_plain,
           [ON_DOT] = log_plain,
           [ON_ASSUME] = log_plain,
           [ON_SKIP_BUSY] = log_plain,
           [ON_FINISH] = log_finish,
           [ON_CAPTURE_INSTANT] = log_instant},
};

const replay_log *replay_log_of(const vp_machine *m)
{
    return machine_observer(m, &replay_log_class);
}

bool vp_record_history(vp_machine *m, vp_error *error)
{
    replay_log *t = observer_create(&replay_log_class, sizeof *t, error);
    if (t == NULL)
        return false;
    machine_attach(m, &t->observer);
    m->times_commands = true;
    m->board.log.on_firing = log_firing;
    m->board.log.context = t;
    add_keyframe(t, m);
    look(&t->observer, m);
    return !t->full || fail(error, OUT_OF_MEMORY);
}

const vp_moment *vp_moment_at(const vp_machine *m, size_t index)
{
    const replay_log *t = replay_log_of(m);
    return t != NULL && index < t->moments.count ? (const vp_moment *)t->moments.items + index
                                                 : NULL;
}

uint64_t vp_fired_ns(const vp_machine *m, const char *name, size_t index)
{
    const replay_log *t = replay_log_of(m);
    for (size_t i = 0; t != NULL && i < RULE_COUNT; i++)
        if (index < t->firings[i].count && strcmp(rule_table[i].name, name) == 0)
            return ((const uint64_t *)t->firings[i].items)[index];
    return UINT64_MAX;
}
