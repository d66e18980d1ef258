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
static uint64_t start_ns, ahead_ns, traffic_ns, limit_ns;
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
    start_ns = traffic_ns = vp_now_ns(machine);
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

void spend(uint64_t ns)
{
    core_call call;
    ahead_ns += ns;
    check_limit();
}

void spend_a_look()
{
    core_call call;
    spend(min(max((now_ns() - traffic_ns) / LOOK_SHARE, NS_PER_US), NS_PER_MS));
}

static uint64_t sketch_ns()
{
    core_call call;
    return now_ns() - start_ns;
}

void run_pass()
{
    uint64_t began_ns = start_ns + sketch_ns();
    loop();
    core_call call;
    spend_a_look();
    bool had_traffic = traffic_ns > began_ns;
    if (!has_limit && !had_traffic && now_ns() - traffic_ns >= REST_NS)
        end_run(ending::at_rest);
    if (!has_limit && had_traffic && sketch_ns() >= LAST_PASS_NS)
        end_run(ending::endless);
}

} // namespace vpanel

using namespace vpanel;

unsigned long micros()
{
    spend_a_look();
    return sketch_ns() / NS_PER_US;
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
