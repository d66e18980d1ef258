/*
 * The sketch's time. It runs ahead of the panel's until the two next meet, so idling costs nothing,
 * and the idling that shows a sketch to be over stays out of the outputs.
 */
#include "Arduino.h"
#include "frontends/arduino/board.h"

namespace vpanel
{

/* These three apply without --for. */
constexpr uint64_t REST_NS = 60 * NS_PER_S;
constexpr uint64_t LAST_PASS_NS = 600 * NS_PER_S;
constexpr uint64_t STUCK_NS = 3600 * NS_PER_S;

constexpr uint64_t LOOK_SHARE = 1000; /* of the time since the last traffic */
constexpr uint64_t LONGEST_DELAY_MS = UINT32_MAX;

static vp_machine *machine;
static uint64_t start_ns, boot_ns, ahead_ns, traffic_ns, limit_ns;
static bool has_limit;

uint64_t now_ns()
{
    return vp_now_ns(machine) + ahead_ns;
}

static void check_limit()
{
    if (now_ns() >= limit_ns)
        end_run(has_limit ? ending::time_is_up : ending::stuck);
}

void start_clock(const vp_host *host)
{
    machine = vp_host_machine(host);
    start_ns = boot_ns = traffic_ns = vp_now_ns(machine);
    has_limit = vp_host_limit_ns(host) != UINT64_MAX;
    limit_ns = has_limit ? vp_host_limit_ns(host) : start_ns + STUCK_NS;
}

void run_to_limit()
{
    if (has_limit && vp_now_ns(machine) < limit_ns)
        vp_delay(machine, limit_ns - vp_now_ns(machine));
}

vp_machine *panel_now()
{
    check_limit();
    if (ahead_ns != 0) {
        if (!vp_delay(machine, ahead_ns))
            end_run(ending::time_is_up);
        ahead_ns = 0;
    }
    return machine;
}

void note_traffic()
{
    traffic_ns = now_ns();
}

/* A small share of the time since the last traffic, which bounds the error of a wait. */
static uint64_t look_ns()
{
    return max((now_ns() - traffic_ns) / LOOK_SHARE, NS_PER_US);
}

uint64_t spend_to_edge(uint64_t ns)
{
    uint64_t edge_ns = vp_next_te_ns(panel_now());
    if (edge_ns != UINT64_MAX) {
        ahead_ns = min(ns, edge_ns - now_ns());
        return ns - ahead_ns;
    }
    while (ns > 0 && vp_is_busy(panel_now())) {
        ahead_ns = min(ns, look_ns());
        ns -= ahead_ns;
    }
    return ns;
}

void spend(uint64_t ns)
{
    core_call call;
    deliver_interrupt();
    while (ns > 0 && edge_may_come()) {
        ns = spend_to_edge(ns);
        deliver_interrupt(ns);
    }
    ahead_ns += ns;
    check_limit();
}

void spend_a_look(uint64_t most_ns)
{
    core_call call;
    spend(min(look_ns(), min(most_ns, NS_PER_MS)));
}

static uint64_t since_boot_ns()
{
    core_call call;
    return now_ns() - boot_ns;
}

void restart_clock()
{
    boot_ns = traffic_ns = now_ns();
}

void check_sleep(uint64_t ns)
{
    if (!has_limit && ns >= LAST_PASS_NS - min(now_ns() - start_ns, LAST_PASS_NS))
        end_run(ending::long_sleep);
}

void run_pass(void (*pass)())
{
    uint64_t began_ns = since_boot_ns() + boot_ns;
    pass();

    core_call call;
    spend_a_look();
    bool had_traffic = traffic_ns > began_ns;
    if (!has_limit && !had_traffic && now_ns() - traffic_ns >= REST_NS)
        end_run(ending::at_rest);
    if (!has_limit && had_traffic && now_ns() - start_ns >= LAST_PASS_NS)
        end_run(ending::endless);
}

} // namespace vpanel

using namespace vpanel;

unsigned long micros()
{
    spend_a_look();
    return since_boot_ns() / NS_PER_US;
}

unsigned long millis()
{
    return micros() / (NS_PER_MS / NS_PER_US);
}

void delay(unsigned long ms)
{
    settle_outputs();
    if (ms == 0)
        spend_a_look();
    spend(min(ms, LONGEST_DELAY_MS) * NS_PER_MS);
}

void delayMicroseconds(unsigned int us)
{
    settle_outputs();
    spend(max(us, 1U) * NS_PER_US);
}

void yield()
{
    spend_a_look();
}
