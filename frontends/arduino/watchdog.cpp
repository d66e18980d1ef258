/* `while (1);` takes no virtual time, so only the processor's time can give it away. */
#include <signal.h>
#include <sys/time.h>

#include "frontends/arduino/board.h"

namespace vpanel
{

constexpr suseconds_t TICK_US = 100000;
constexpr sig_atomic_t SPINNING_TICKS = 10;

static volatile sig_atomic_t depth, silent_ticks;

core_call::core_call()
{
    depth = depth + 1;
    silent_ticks = 0;
}

core_call::~core_call()
{
    depth = depth - 1;
}

static void tick(int)
{
    silent_ticks = depth == 0 ? silent_ticks + 1 : 0;
    if (silent_ticks >= SPINNING_TICKS)
        end_run(ending::spinning);
}

void start_watchdog()
{
    const itimerval period = {{0, TICK_US}, {0, TICK_US}};
    struct sigaction action = {};
    action.sa_handler = tick;
    action.sa_flags = SA_RESTART;
    sigaction(SIGPROF, &action, nullptr);
    setitimer(ITIMER_PROF, &period, nullptr);
}

void stop_watchdog()
{
    const itimerval never = {};
    setitimer(ITIMER_PROF, &never, nullptr);
}

} // namespace vpanel
