#include "emu/machine/observer.h"

#include <stdlib.h>

#include "emu/machine/error.h"
#include "emu/machine/machine.h"

_Static_assert(NOTICE_KINDS <= 32, "a set of kinds fits `observed`");

#define PORT_NOTICES (BIT(ON_PORT_DOT + 1) - BIT(ON_PORT_COMMAND))

void *observer_create(const observer_class *cls, size_t size, vp_error *error)
{
    observer *o = calloc(1, size);
    if (o != NULL)
        *o = (observer){.cls = cls, .next_ns = TIME_NEVER};
    else
        vp_error_set(error, OUT_OF_MEMORY);
    return o;
}

void observer_destroy(observer *o)
{
    if (o != NULL && o->cls->release != NULL)
        o->cls->release(o);
    free(o);
}

/* What no observer wants costs nothing. */
static void sum_up_wants(vp_machine *m)
{
    m->watched = false;
    m->observed = 0;
    for (const observer *o = m->observers; o != NULL; o = o->next) {
        m->watched |= o->cls->look != NULL || o->cls->on[ON_WORD] != NULL;
        for (unsigned kind = 0; kind < NOTICE_KINDS; kind++)
            m->observed |= o->cls->on[kind] != NULL ? BIT(kind) : 0;
    }
    machine_tap_ports(m, (m->observed & PORT_NOTICES) != 0);
}

void machine_attach(vp_machine *m, observer *o)
{
    machine_detach(m, o->cls);
    o->next = m->observers;
    m->observers = o;
    sum_up_wants(m);
}

void machine_detach(vp_machine *m, const observer_class *cls)
{
    observer **link = &m->observers;
    while (*link != NULL && (*link)->cls != cls)
        link = &(*link)->next;
    observer *found = *link;
    if (found == NULL)
        return;
    *link = found->next;
    observer_destroy(found);
    sum_up_wants(m);
}

void *machine_observer(const vp_machine *m, const observer_class *cls)
{
    observer *o = m->observers;
    while (o != NULL && o->cls != cls)
        o = o->next;
    return o;
}

void machine_notify_all(const vp_machine *m, const notice *n)
{
    for (observer *o = m->observers; o != NULL; o = o->next)
        if (o->cls->on[n->kind] != NULL)
            o->cls->on[n->kind](o, m, n);
}

void machine_repeat_input(vp_machine *m, notice n)
{
    if (n.kind == ON_PIN)
        vp_set_pin(m, (vp_pin)n.which, n.value != 0);
    else if (n.kind == ON_DB || n.kind == ON_DOT)
        (n.kind == ON_DB ? vp_set_db : vp_set_dot)(m, (uint32_t)n.value);
    else if (n.kind == ON_POLL)
        (n.which == VP_PIN_TE ? vp_poll_te : vp_poll_busy)(m);
    else if (n.kind == ON_BUS && n.which < BUS_KINDS)
        machine_set_bus(m, (bus_setting){true, (bus_kind)n.which, (uint32_t)n.value}, NULL);
    else if (n.kind == ON_ENV && n.which < ENV_COUNT)
        machine_set_env(m, (env_setting){(env_name)n.which, (int32_t)(int64_t)n.value});
}

typedef struct {
    observer observer;
    uint64_t period_ns;
    vp_observer *call;
    void *context;
} ticker;

static void tick(observer *self, const vp_machine *m)
{
    const ticker *t = (ticker *)self;
    if (m->board.now_ns < self->next_ns)
        return;
    self->next_ns = m->board.now_ns + t->period_ns;
    t->call(t->context, m);
}

bool vp_every(vp_machine *m, uint64_t period_ns, vp_observer *call, void *context, vp_error *error)
{
    static const observer_class ticker_class = {.look = tick};
    machine_detach(m, &ticker_class);
    ticker *t = call != NULL ? observer_create(&ticker_class, sizeof *t, error) : NULL;
    if (t == NULL)
        return call == NULL;
    *t = (ticker){{&ticker_class}, MAX(MIN(period_ns, TIME_LIMIT_NS), 1), call, context};
    machine_attach(m, &t->observer);
    return true;
}
