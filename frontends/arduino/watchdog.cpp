/*
 * `while (1);` takes no virtual time, so only the processor's time can give it away. A thread ends
 * such a run: a signal handler might find the sketch inside malloc or stdio.
 */
#include <pthread.h>
#include <string.h>
#include <time.h>

#include "frontends/arduino/board.h"

namespace vpanel
{

constexpr timespec TICK = {0, 20 * NS_PER_MS};
constexpr uint64_t SPINNING_NS = NS_PER_S;
/* After so long, it may be spinning on a flag that its interrupt handler sets. */
constexpr uint64_t AWAITING_NS = 10 * NS_PER_MS;
constexpr uint64_t LONGEST_BUSY_NS = 60 * NS_PER_S;

constexpr unsigned MOST_EDGES = 8; /* of TE, which would keep any empty loop alive */

static pthread_mutex_t core = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
static unsigned depth;
static bool was_called;
static clockid_t sketch_clock;

core_call::core_call()
{
    pthread_mutex_lock(&core);
    was_called = true;
    if (depth++ > 0)
        return;
    note_caller(*static_cast<void *const *const *>(__builtin_frame_address(0)));
    take_port_writes();
}

core_call::~core_call()
{
    depth--;
    pthread_mutex_unlock(&core);
}

static uint64_t processor_ns()
{
    timespec used = {};
    clock_gettime(sketch_clock, &used);
    return static_cast<uint64_t>(used.tv_sec) * NS_PER_S + static_cast<uint64_t>(used.tv_nsec);
}

/* False if none comes. */
static bool pass_to_edge()
{
    core_call call;
    deliver_interrupt();
    spend_to_edge(LONGEST_BUSY_NS);
    deliver_interrupt();
    return !vp_is_busy(panel_now());
}

static void *watch(void *)
{
    bool has_waited_in_vain = false;
    unsigned edges = 0; /* given since the sketch's last call */
    for (uint64_t called_ns = processor_ns();; nanosleep(&TICK, nullptr)) {
        if (pthread_mutex_trylock(&core) != 0)
            continue;
        if (was_called) {
            called_ns = processor_ns();
            edges = 0;
        }
        if (processor_ns() - called_ns >= AWAITING_NS && !has_waited_in_vain &&
            edges < MOST_EDGES && edge_may_come()) {
            has_waited_in_vain = !pass_to_edge();
            edges++;
        }
        was_called = false;
        if (processor_ns() - called_ns >= SPINNING_NS)
            end_run(ending::spinning);
        pthread_mutex_unlock(&core);
    }
}

bool start_watchdog()
{
    pthread_t thread;
    int cause = pthread_getcpuclockid(pthread_self(), &sketch_clock);
    if (cause == 0)
        cause = pthread_create(&thread, nullptr, watch, nullptr);
    return cause == 0 || refuse("cannot start a thread: %s", strerror(cause));
}

} // namespace vpanel
