/* Passing time, and the edge events that BUSY raises meanwhile. */
#include <unistd.h>

#include "frontends/linux/board.h"

#define EDGE_STEP_NS UINT64_C(100000) /* how late an event's timestamp may be */
#define EDGES (GPIO_V2_LINE_FLAG_EDGE_RISING | GPIO_V2_LINE_FLAG_EDGE_FALLING)

static bool queue_event(board *b, line *l, bool rising)
{
    bool realtime = (l->flags & GPIO_V2_LINE_FLAG_EVENT_CLOCK_REALTIME) != 0;
    uint64_t ns = vp_now_ns(b->machine) + (realtime ? b->realtime_start_ns : b->monotonic_start_ns);
    if (l->owner->kind == LINES_V1) {
        static struct gpioevent_data old; /* static, so that its padding is zero */
        old.timestamp = ns;
        old.id = rising ? GPIOEVENT_EVENT_RISING_EDGE : GPIOEVENT_EVENT_FALLING_EDGE;
        return write(l->owner->pipe, &old, sizeof old) > 0;
    }
    struct gpio_v2_line_event event = {
        ns, rising ? GPIO_V2_LINE_EVENT_RISING_EDGE : GPIO_V2_LINE_EVENT_FALLING_EDGE,
        (uint32_t)(l - b->lines), ++l->owner->events, ++l->events};
    return write(l->owner->pipe, &event, sizeof event) > 0;
}

void notice_edge(board *b)
{
    line *l = line_to(b, VP_PIN_BUSY);
    if (l == NULL || l->level == vp_get_pin(b->machine, VP_PIN_BUSY))
        return;
    l->level = !l->level;
    bool rising = l->level != ((l->flags & GPIO_V2_LINE_FLAG_ACTIVE_LOW) != 0);
    uint64_t edge = rising ? GPIO_V2_LINE_FLAG_EDGE_RISING : GPIO_V2_LINE_FLAG_EDGE_FALLING;
    if (l->owner != NULL && (l->flags & edge) != 0)
        b->edges += queue_event(b, l, rising);
}

static bool edge_may_come(board *b)
{
    const line *l = line_to(b, VP_PIN_BUSY);
    const vp_panel *panel = vp_panel_of(b->machine);
    return l != NULL && l->owner != NULL && (l->flags & EDGES) != 0 && panel->has_busy &&
           l->level == panel->busy_level;
}

bool pass_time(board *b, uint64_t ns, bool until_edge)
{
    vp_machine *m = b->machine;
    uint64_t edges = b->edges;
    uint64_t room_ns = b->limit_ns > vp_now_ns(m) ? b->limit_ns - vp_now_ns(m) : 0;
    uint64_t left_ns = ns < room_ns ? ns : room_ns;
    while (left_ns > 0 && edge_may_come(b)) {
        if (until_edge && !vp_poll_busy(m)) {
            b->state = HUNG_ON_BUSY;
            return false;
        }
        uint64_t step_ns = left_ns < EDGE_STEP_NS ? left_ns : EDGE_STEP_NS;
        vp_delay(m, step_ns);
        left_ns -= step_ns;
        notice_edge(b);
    }
    if (until_edge && b->edges != edges) {
        vp_poll_busy(m);
        return true;
    }
    if (until_edge && ns == FOR_EVER && left_ns > 0)
        b->state = HUNG_ON_EDGE;
    else if (!vp_delay(m, left_ns))
        b->state = AT_LIMIT;
    return false;
}
