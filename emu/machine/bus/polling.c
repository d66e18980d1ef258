/* A host that polls BUSY or TE: its waits, and `wait-timeout` for those that never end. */
#include "controllers/tft/tft.h"
#include "emu/machine/machine.h"

#define LEAST_POLL_NS NS_PER_US
#define MOST_POLL_NS NS_PER_MS
#define POLL_SHARE 1000 /* of the wait so far, which bounds the error of its length */

/* Longer than any time-out that drivers have of their own, and more than a stray look or two. */
#define PATIENCE_NS (60 * NS_PER_S)
#define LEAST_POLLS 20
#define LAST_PATIENCE_NS (2 * NS_PER_S) /* where the run's time is up first */
#define LOOKS_OF_A_WAIT 3

static bool can_never_clear(const vp_machine *m)
{
    bool stuck = m->board.busy_stuck;
    for (size_t i = 0; i < m->module.chips; i++)
        stuck |= chip_is_busy(m->chips[i]) && chip_stuck_reason(m->chips[i]) != NULL;
    return stuck;
}

/* Some drivers ask for the status between two looks, which is no progress. */
static bool has_moved_on(vp_machine *m)
{
    bool moved_on = false;
    for (size_t i = 0; i < m->module.chips; i++) {
        const chip *c = m->chips[i];
        const command *last = c->by_code[c->current.cause.code];
        if (c->last_command_ns > m->polls.command_ns) {
            m->polls.command_ns = c->last_command_ns;
            moved_on |= last == NULL || !(last->flags & CMD_WHILE_BUSY);
        }
    }
    return moved_on;
}

/* Firmware that has shown that it knows the polarity may watch an idle BUSY as long as it likes. */
static void count_look(vp_machine *m, bool busy)
{
    busy_polls *p = &m->polls;
    bool moved_on = has_moved_on(m);
    bool in_vain = busy ? can_never_clear(m) : !p->has_waited;
    if (moved_on || !busy)
        p->active_count = 0;
    p->active_count += busy;
    p->has_waited |= p->active_count >= LOOKS_OF_A_WAIT;
    if (!in_vain || busy != p->waiting || (moved_on && !busy))
        p->count = 0;
    p->since_ns = p->count > 0 ? p->since_ns : m->board.now_ns;
    p->count += in_vain;
}

static void report_hang(vp_machine *m)
{
    if (m->polls.waiting || !m->panel.has_busy) {
        (m->panel.has_busy ? vp_wait : vp_wait_fmark)(m, NULL);
        return;
    }
    bool level = m->panel.busy_level;
    finding found = board_finding(&m->board, RULE_WAIT_TIMEOUT, ERROR,
                                  level ? "wait while BUSY is high, and go on when it is low"
                                        : "wait while BUSY is low, and go on when it is high");
    diag_report(&m->board.log, &found,
                "the host has polled an idle BUSY for %s, so it has the polarity wrong and would "
                "hang: on the %s, %s means busy",
                duration_text(m->board.now_ns - m->polls.since_ns).text, m->panel.controller,
                level ? "high" : "low");
}

static bool has_polled_for(const vp_machine *m, uint64_t ns)
{
    return m->polls.count >= LEAST_POLLS && m->polls.last_ns - m->polls.since_ns >= ns;
}

static bool has_patience(vp_machine *m)
{
    bool hung = has_polled_for(m, PATIENCE_NS);
    if (hung && !m->polls.hung)
        report_hang(m);
    m->polls.hung = hung;
    return !hung;
}

bool vp_poll_busy(vp_machine *m)
{
    busy_polls *p = &m->polls;
    uint64_t now_ns = m->board.now_ns;
    bool busy = vp_is_busy(m);
    if (!m->panel.has_busy)
        return true;
    machine_notify(m, (notice){ON_POLL, VP_PIN_BUSY});
    if (!busy) {
        /* Even one look at an idle BUSY is a wait: in the cold, it might have found it active. */
        uint64_t start_ns = p->waiting ? p->began_ns : now_ns;
        machine_notify_wait(m, start_ns, MAX(start_ns, m->last_event_ns));
    }
    if (p->waiting && !busy)
        machine_notify(m, (notice){ON_WAIT, .detail = &(wait_record){NULL, p->began_ns,
                                                                     now_ns - p->began_ns}});
    if (now_ns != p->last_ns || busy != p->waiting)
        count_look(m, busy);
    p->began_ns = p->waiting ? p->began_ns : now_ns;
    p->waiting = busy;
    p->last_ns = now_ns;
    return has_patience(m);
}

uint64_t vp_next_te_ns(const vp_machine *m)
{
    return machine_is_tft(m) ? tft_next_mark_edge_ns(tft_of_const(m->chips[0])) : TIME_NEVER;
}

bool vp_poll_te(vp_machine *m)
{
    busy_polls *p = &m->polls;
    if (!machine_is_tft(m))
        return true;
    machine_notify(m, (notice){ON_POLL, VP_PIN_TE});
    m->board.follows_fmark = true;
    bool in_vain = vp_next_te_ns(m) == TIME_NEVER;
    if (has_moved_on(m) || !in_vain)
        p->count = 0;
    p->since_ns = p->count > 0 ? p->since_ns : m->board.now_ns;
    p->count += in_vain;
    p->last_ns = m->board.now_ns;
    return has_patience(m);
}

void machine_judge_last_wait(vp_machine *m)
{
    bool is_polling = m->board.now_ns - m->polls.last_ns < LAST_PATIENCE_NS && !has_moved_on(m);
    if (is_polling && !m->polls.hung && has_polled_for(m, LAST_PATIENCE_NS))
        report_hang(m);
}

bool vp_read_pin(vp_machine *m, vp_pin pin)
{
    const busy_polls *p = &m->polls;
    uint64_t since_ns = p->waiting ? p->began_ns : p->since_ns;
    bool waits =
        (pin == VP_PIN_BUSY || pin == VP_PIN_TE) && (p->waiting || p->count >= LEAST_POLLS);
    uint64_t waited_ns = waits ? m->board.now_ns - since_ns : 0;
    vp_delay(m, MIN(MAX(waited_ns / POLL_SHARE, LEAST_POLL_NS), MOST_POLL_NS));
    bool has_given_up =
        (pin == VP_PIN_BUSY && !vp_poll_busy(m)) || (pin == VP_PIN_TE && !vp_poll_te(m));
    return vp_get_pin(m, pin) != has_given_up;
}
