/* The threads that wait on the panel's clock, and the alarms. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for tgkill */
#include <errno.h>
#include <string.h>

#include "frontends/linux/board.h"

#define LONGEST_DOZE_NS (20000 * NS_PER_US)
#define DOZE_SHARE 8

static waiter *find_waiter(board *b, pid_t process, pid_t thread)
{
    for (waiter *w = b->waiters; w < b->waiters + b->waiter_count; w++)
        if (w->process == process && w->thread == thread)
            return w;
    return NULL;
}

/* False if there was none. */
static bool forget(board *b, waiter *w)
{
    if (w != NULL)
        *w = b->waiters[--b->waiter_count];
    return w != NULL;
}

static bool enlist(board *b, waiter w, uint64_t ns)
{
    uint64_t now_ns = vp_now_ns(b->machine);
    w.due_ns = ns == FOR_EVER ? FOR_EVER : now_ns + (ns < INT64_MAX ? ns : INT64_MAX);
    if (b->waiter_count == TASK_LIMIT)
        return false;
    b->waiters[b->waiter_count++] = w;
    return true;
}

static uint64_t ns_until(const board *b, uint64_t due_ns)
{
    uint64_t now_ns = vp_now_ns(b->machine);
    return due_ns == FOR_EVER ? FOR_EVER : due_ns - (due_ns > now_ns ? now_ns : due_ns);
}

/* False if it has gone. */
static bool send_signal(const waiter *w, int number)
{
    return (w->thread != 0 ? tgkill(w->process, w->thread, number) : kill(w->process, number)) == 0;
}

void wake_those_due(board *b)
{
    uint64_t now_ns = vp_now_ns(b->machine);
    for (size_t i = b->waiter_count; i-- > 0;) {
        waiter *w = &b->waiters[i];
        if (w->due_ns > now_ns)
            continue;
        if (send_signal(w, w->thread != 0 ? WAKE_SIGNAL : SIGALRM) && w->period_ns != 0)
            w->due_ns = now_ns + w->period_ns - (now_ns - w->due_ns) % w->period_ns;
        else
            forget(b, w);
    }
}

uint64_t next_due_ns(const board *b)
{
    uint64_t due_ns = FOR_EVER;
    for (const waiter *w = b->waiters; w < b->waiters + b->waiter_count; w++)
        due_ns = w->due_ns < due_ns ? w->due_ns : due_ns;
    return ns_until(b, due_ns);
}

typedef struct {
    size_t threads, watchers;
    bool main_watches;
    bool has_outside, keeps_real_time;
} waiter_counts;

static waiter_counts count_waiters(board *b)
{
    waiter_counts s = {0};
    for (size_t i = b->waiter_count; i-- > 0;) {
        waiter *w = &b->waiters[i];
        if (!send_signal(w, 0)) {
            forget(b, w);
            continue;
        }
        bool watches = (w->flags & WAIT_FOR_EDGE) != 0;
        bool is_outside = (w->flags & WAIT_FOR_OUTSIDE) != 0;
        s.threads += w->thread != 0;
        s.watchers += watches;
        s.main_watches |= watches && w->thread == w->process;
        s.has_outside |= is_outside || (w->flags & WAIT_FOR_CALLER) != 0;
        s.keeps_real_time |= is_outside && !watches;
    }
    return s;
}

bool skip_ahead(board *b, size_t thread_count)
{
    release_closed(b);
    waiter_counts s = count_waiters(b);
    uint64_t ns = next_due_ns(b);
    if (s.keeps_real_time || awaits_outside(b))
        return false;
    if (ns == FOR_EVER && (s.watchers == 0 || !edge_may_come(b))) {
        if (s.watchers > 0 && s.threads >= thread_count && !s.has_outside)
            b->state = HUNG_ON_EDGE;
        if (b->state == HUNG_ON_EDGE && s.main_watches)
            note_edge_wait(b, true);
        return false;
    }
    /* Libraries watch BUSY in the background, even while the chip is left in deep sleep. */
    pass_to_edge(b, ns, s.main_watches || (s.watchers > 0 && s.watchers == s.threads));
    wake_those_due(b);
    return true;
}

static uint64_t length_ns(const board *b, const packet *p)
{
    if ((p->flags & (WAIT_UNTIL_MONOTONIC | WAIT_UNTIL_REALTIME)) == 0 || p->value == FOR_EVER)
        return p->value;
    uint64_t start_ns =
        p->flags & WAIT_UNTIL_REALTIME ? b->realtime_start_ns : b->monotonic_start_ns;
    uint64_t reading_ns = start_ns + vp_now_ns(b->machine);
    return p->value > reading_ns ? p->value - reading_ns : 0;
}

/*
 * Libraries watch for edges with timeouts of under 1 ms, and each is slow to emulate. An edge ends
 * the wait at once, so its timeout may come later, the longer BUSY has been still.
 */
static uint64_t doze_ns(const board *b, const packet *p)
{
    uint64_t ns = (vp_now_ns(b->machine) - b->last_edge_ns) / DOZE_SHARE;
    ns = ns < LONGEST_DOZE_NS ? ns : LONGEST_DOZE_NS;
    return ns > p->value ? ns - p->value : 0;
}

/* A thread that begins to wait may have asked a watcher to stop, and be waiting for that. */
static void end_dozes(board *b)
{
    for (waiter *w = b->waiters; w < b->waiters + b->waiter_count; w++) {
        w->due_ns -= w->doze_ns;
        w->doze_ns = 0;
    }
}

/* A program of one thread need not really go to sleep. True if its time has run out. */
static bool sleep_at_once(board *b, const packet *p)
{
    process_list c;
    bool is_sleep = (p->flags & ~(uint64_t)(WAIT_UNTIL_MONOTONIC | WAIT_UNTIL_REALTIME)) == 0;
    if (!is_sleep || b->waiter_count > 0 || p->value == FOR_EVER)
        return false;
    list_processes(b, &c);
    if (c.thread_count == 1)
        pass_time(b, p->value);
    return c.thread_count == 1;
}

int32_t begin_wait(board *b, packet *p)
{
    bool watches = (p->flags & WAIT_FOR_EDGE) != 0;
    end_wait(b, p); /* a signal handler may have jumped out of the last */
    p->value = length_ns(b, p);
    if (watches && p->thread == p->process)
        note_edge_wait(b, false);
    /* A spin on a wait of no length is a wait for BUSY all the same. */
    if (p->value == 0 && watches && p->thread == p->process && edge_may_come(b) &&
        !signal_poll(b->machine))
        b->state = HUNG_ON_SIGNAL;
    if (p->value == 0 || sleep_at_once(b, p)) {
        p->value = 0;
        return 0;
    }
    waiter w = {p->process, p->thread, p->flags};
    if (watches && p->thread != p->process)
        w.doze_ns = doze_ns(b, p);
    else
        end_dozes(b);
    return enlist(b, w, p->value + w.doze_ns) ? 0 : -ENOMEM;
}

int32_t end_wait(board *b, packet *p)
{
    return !forget(b, find_waiter(b, p->process, p->thread));
}

int32_t set_alarm(board *b, packet *p)
{
    alarm_setting old = {0}, wanted;
    waiter *w = find_waiter(b, p->process, 0);
    bool changes = p->size == sizeof wanted;
    if (w != NULL)
        old = (alarm_setting){ns_until(b, w->due_ns), w->period_ns};
    memcpy(&wanted, p->bytes, sizeof wanted);
    memcpy(p->bytes, &old, sizeof old);
    p->size = sizeof old;
    if (changes)
        forget(b, w);
    if (!changes || wanted.left_ns == 0)
        return 0;
    waiter alarm = {p->process, .period_ns = wanted.period_ns < INT64_MAX ? wanted.period_ns : 0};
    return enlist(b, alarm, wanted.left_ns) ? 0 : -ENOMEM;
}
