/* The steps that run while firmware does: at a time, or after a refresh. */
#include <inttypes.h>

#include "emu/machine/names.h"
#include "emu/scenario/firmware.h"

#define MOST_ITEMS 8 /* keys and values: a trigger, a step, and what may be a mistake */

static bool is_trigger(const node *key)
{
    return name_equals(key->text, "at") || name_equals(key->text, "after-refresh");
}

static bool run_item(firmware_run *f, const node *item)
{
    node *items[MOST_ITEMS];
    node step = *item;
    step.items = items;
    step.count = 0;
    for (size_t i = 0; i < item->count && step.count < MOST_ITEMS; i += 2) {
        if (is_trigger(item->items[i]))
            continue;
        items[step.count++] = item->items[i];
        items[step.count++] = item->items[i + 1];
    }
    bool good = step_run_instant(f->r, &step);
    f->r->machine->board.origin = f->origin;
    return good;
}

static bool read_item(firmware_run *f, const node *item, timed_step *step)
{
    runner *r = f->r;
    const node *at = node_get(item, "at");
    const node *after = node_get(item, "after-refresh");
    int64_t ns = 0;
    *step = (timed_step){item, UINT64_MAX, UINT64_MAX};
    if ((at == NULL) == (after == NULL))
        return refuse(
            r, item,
            "expected a step with 'at' or 'after-refresh', such as {at: 2s, expect: {busy: true}}");
    if (after != NULL && machine_is_tft(r->machine))
        return refuse(r, after, "a TFT has no refreshes to count; use 'at'");
    if (after != NULL)
        return value_number(r, after, STEP_LIMIT, &step->after_refreshes) &&
               (step->after_refreshes > 0 || refuse(r, after, "refreshes count from 1"));
    if (!value_quantity(r, at, &quantity_time, &ns))
        return false;
    step->at_ns = f->start_ns + (uint64_t)ns;
    return f->for_ns == 0 || (uint64_t)ns <= f->for_ns ||
           refuse(r, at, "this is after the end that 'for' gives");
}

bool during_read(firmware_run *f)
{
    const node *list = node_get(f->value, "during");
    f->supply_back_ns = TIME_NEVER;
    f->during_count = list != NULL ? node_item_count(list) : 0;
    if (f->during_count > DURING_LIMIT)
        return refuse(f->r, list, "there are more than the limit of %d steps", DURING_LIMIT);
    for (size_t i = 0; i < f->during_count; i++)
        if (!read_item(f, node_item_at(list, i), &f->during[i]) ||
            (f->r->checking && !run_item(f, f->during[i].item)))
            return false;
    return true;
}

link_message during_next_stop(const firmware_run *f)
{
    link_message go = {LINK_GO, .value = UINT64_MAX, .ns = f->supply_back_ns};
    for (const timed_step *step = f->during; step < f->during + f->during_count; step++) {
        go.ns = step->is_done ? go.ns : MIN(go.ns, step->at_ns);
        go.value = step->is_done ? go.value : MIN(go.value, step->after_refreshes);
    }
    return go;
}

bool during_run_due(firmware_run *f)
{
    vp_machine *m = f->r->machine;
    if (f->supply_back_ns <= m->board.now_ns) {
        f->supply_back_ns = TIME_NEVER;
        machine_set_env(m, (env_setting){ENV_VCI, f->supply_mv});
    }
    for (timed_step *step = f->during; step < f->during + f->during_count; step++) {
        if (step->is_done ||
            (step->at_ns > m->board.now_ns && step->after_refreshes > f->refreshes))
            continue;
        step->is_done = true;
        if (!run_item(f, step->item))
            return false;
    }
    return true;
}

static uint64_t next_job_end_ns(const vp_machine *m)
{
    uint64_t ns = TIME_NEVER;
    for (size_t i = 0; i < m->module.chips; i++)
        ns = MIN(ns, m->chips[i]->job_end_ns);
    return ns;
}

bool during_finish(firmware_run *f)
{
    vp_machine *m = f->r->machine;
    for (uint64_t ns = m->board.now_ns; ns != TIME_NEVER;
         ns = MIN(next_job_end_ns(m), during_next_stop(f).ns)) {
        bool was_refreshing = machine_is_refreshing(m);
        if (!vp_delay(m, ns - m->board.now_ns))
            return refuse(f->r, f->value, PAST_TIME_LIMIT);
        f->refreshes += was_refreshing && !machine_is_refreshing(m);
        if (!during_run_due(f))
            return false;
    }
    machine_settle(m);
    for (const timed_step *step = f->during; step < f->during + f->during_count; step++)
        if (!step->is_done)
            runner_fail(f->r, step->item,
                        "refresh %" PRIu64 " never came; the firmware made %" PRIu64,
                        step->after_refreshes, f->refreshes);
    return true;
}
