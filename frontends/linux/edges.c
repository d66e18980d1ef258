/* Passing time, and the edge events that BUSY or TE raises meanwhile. */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "frontends/linux/board.h"

#define EDGE_STEP_NS UINT64_C(100000) /* how late the timestamp of BUSY's event may be */
#define EDGES (GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING)

static void drop_oldest(const device *d)
{
    struct gpio_v2_line_event oldest;
    char path[sizeof "/proc/self/fd/2147483647"];
    snprintf(path, sizeof path, "/proc/self/fd/%d", d->pipe);
    int reading_end = open(path, O_RDONLY | O_NONBLOCK);
    if (reading_end < 0)
        return;
    (void)!read(reading_end, &oldest, sizeof oldest);
    close(reading_end);
}

/* A full queue loses the new event in ABI v1, and the oldest in v2. */
static void put_event(const device *d, const void *event, size_t size)
{
    int queued_bytes = 0;
    ioctl(d->pipe, FIONREAD, &queued_bytes);
    bool is_full = (size_t)queued_bytes >= d->event_room * size;
    if (is_full && d->kind == LINES_V2)
        drop_oldest(d);
    if (!is_full || d->kind == LINES_V2)
        (void)!write(d->pipe, event, size);
}

static void queue_event(board *b, line *l, bool rising)
{
    bool realtime = (l->flags & GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME) != 0;
    uint64_t ns = vp_now_ns(b->machine) + (realtime ? b->realtime_start_ns : b->monotonic_start_ns);
    if (l->owner->kind == EVENTS_V1) {
        static struct gpioevent_data old; /* static, so that its padding is zero */
        old.timestamp = ns;
        old.id = rising ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE;
        put_event(l->owner, &old, sizeof old);
        return;
    }
    struct gpio_v2_line_event event = {
        ns, rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
        (uint32_t)(l - b->lines), ++l->owner->events, ++l->events};
    put_event(l->owner, &event, sizeof event);
}

void notice_edge(board *b)
{
    line *l = line_to(b, signal_pin(b->machine));
    if (l == NULL || l->level == vp_get_pin(b->machine, l->wire->pin))
        return;
    l->level = !l->level;
    b->last_edge_ns = vp_now_ns(b->machine);
    bool rising = l->level != ((l->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW) != 0);
    uint64_t edge = rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING;
    if (l->owner != NULL && (l->flags & edge) != 0)
        queue_event(b, l, rising);
}

static bool is_watched(const line *l)
{
    return l->owner != NULL && (l->flags & EDGES) != 0;
}

void note_edge_wait(board *b, bool for_ever)
{
    for (unsigned i = 0; i < LINE_COUNT; i++) {
        if (is_watched(&b->lines[i])) {
            vp_host_pin_read(b->host, i, vp_now_ns(b->machine));
            b->host->use.pins[i].is_awaited = for_ever;
        }
    }
}

bool edge_may_come(board *b)
{
    const line *l = line_to(b, signal_pin(b->machine));
    if (l == NULL || !is_watched(l))
        return false;
    return l->wire->pin == VP_PIN_TE ? signal_may_change(b->machine)
                                     : l->level == vp_panel_of(b->machine)->busy_level;
}

static uint64_t within_limit(const board *b, uint64_t ns)
{
    uint64_t now_ns = vp_now_ns(b->machine);
    uint64_t room_ns = b->limit_ns > now_ns ? b->limit_ns - now_ns : 0;
    return ns < room_ns ? ns : room_ns;
}

static void delay(board *b, uint64_t ns)
{
    if ((!vp_delay(b->machine, ns) || vp_now_ns(b->machine) >= b->limit_ns) && b->state == RUNNING)
        b->state = AT_LIMIT;
}

/* To the next edge, if one may come so soon. Returns what is then left of the time. */
static uint64_t watch_signal(board *b, uint64_t ns, bool is_awaited)
{
    uint64_t last_edge_ns = b->last_edge_ns;
    while (ns > 0 && b->state == RUNNING && edge_may_come(b) && b->last_edge_ns == last_edge_ns) {
        if (is_awaited && !signal_poll(b->machine)) {
            b->state = HUNG_ON_SIGNAL;
            return 0;
        }
        uint64_t te_ns = vp_next_te_ns(b->machine);
        uint64_t step_ns =
            MIN(ns, te_ns != UINT64_MAX ? te_ns - vp_now_ns(b->machine) : EDGE_STEP_NS);
        delay(b, step_ns);
        ns -= step_ns;
        notice_edge(b);
    }
    return ns;
}

void pass_time(board *b, uint64_t ns)
{
    for (ns = within_limit(b, ns); ns > 0 && b->state == RUNNING && edge_may_come(b);)
        ns = watch_signal(b, ns, false);
    delay(b, ns);
}

void pass_to_edge(board *b, uint64_t ns, bool is_awaited)
{
    bool was_active = edge_may_come(b);
    uint64_t left_ns = watch_signal(b, within_limit(b, ns), is_awaited);
    if (!was_active)
        delay(b, left_ns);
    else if (is_awaited && !edge_may_come(b))
        signal_poll(b->machine);
}
