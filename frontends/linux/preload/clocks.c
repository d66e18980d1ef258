/* Clocks and sleeps, on the panel's time. */
#include <threads.h>

#include "frontends/linux/preload/preload.h"

struct timespec timespec_of(uint64_t ns)
{
    return (struct timespec){(time_t)(ns / BILLION), (long)(ns % BILLION)};
}

struct timeval timeval_of(uint64_t ns)
{
    return (struct timeval){(time_t)(ns / BILLION), (suseconds_t)(ns % BILLION / NS_PER_US)};
}

bool is_valid(const struct timespec *time)
{
    return time != NULL && time->tv_sec >= 0 && (uint64_t)time->tv_nsec < BILLION;
}

static bool is_calendar(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

bool is_virtual(clockid_t clock)
{
    return (is_calendar(clock) || clock == CLOCK_MONOTONIC || clock == CLOCK_MONOTONIC_RAW ||
            clock == CLOCK_MONOTONIC_COARSE || clock == CLOCK_BOOTTIME) &&
           is_linked();
}

uint64_t virtual_ns(clockid_t clock)
{
    packet p;
    begin_call(&p, CALL_CLOCK, 0, 0);
    call(&p, NULL);
    return is_calendar(clock) ? p.realtime_ns : p.monotonic_ns;
}

uint64_t until(clockid_t clock)
{
    return is_calendar(clock) ? WAIT_UNTIL_REALTIME : WAIT_UNTIL_MONOTONIC;
}

/* No machine has been up for half the epoch. */
clockid_t clock_of(const struct timespec *deadline)
{
    struct timespec now;
    REAL(clock_gettime)(CLOCK_REALTIME, &now);
    return deadline->tv_sec > now.tv_sec / 2 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
}

int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (!is_virtual(clock))
        return REAL(clock_gettime)(clock, time);
    *time = timespec_of(virtual_ns(clock));
    return 0;
}

int timespec_get(struct timespec *time, int base)
{
    return base == TIME_UTC && clock_gettime(CLOCK_REALTIME, time) == 0 ? base : 0;
}

int gettimeofday(struct timeval *restrict time, void *restrict zone)
{
    /* The header says that it is never NULL, but the manual allows it. */
    struct timeval *volatile wanted = time;
    int result = REAL(gettimeofday)(time, zone);
    if (wanted != NULL && is_linked())
        *wanted = timeval_of(virtual_ns(CLOCK_REALTIME));
    return result;
}

/* Drivers spin on it for a delay, so it runs as if the program were never idle. */
clock_t clock(void)
{
    static _Atomic uint64_t start_ns;
    if (!is_linked())
        return REAL(clock)();
    uint64_t now_ns = virtual_ns(CLOCK_MONOTONIC);
    if (start_ns == 0)
        start_ns = now_ns;
    return (clock_t)((now_ns - start_ns) / (BILLION / CLOCKS_PER_SEC));
}

time_t time(time_t *copy)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (copy != NULL)
        *copy = now.tv_sec;
    return now.tv_sec;
}

int clock_nanosleep(clockid_t clock, int flags, const struct timespec *time, struct timespec *left)
{
    if (!is_virtual(clock) || !is_valid(time))
        return REAL(clock_nanosleep)(clock, flags, time, left);
    uint64_t ns = ns_of(time);
    bool is_absolute = (flags & TIMER_ABSTIME) != 0;
    if (sleep_for(&ns, is_absolute ? until(clock) : 0) == 0)
        return 0;
    if (left != NULL && !is_absolute)
        *left = timespec_of(ns);
    return EINTR;
}

int thrd_sleep(const struct timespec *time, struct timespec *left)
{
    enum { INTERRUPTED = -1, FAILED = -2 };
    int cause = clock_nanosleep(CLOCK_REALTIME, 0, time, left);
    return cause == 0 ? 0 : cause == EINTR ? INTERRUPTED : FAILED;
}

int nanosleep(const struct timespec *time, struct timespec *left)
{
    return fail_with(clock_nanosleep(CLOCK_MONOTONIC, 0, time, left));
}

int usleep(useconds_t us)
{
    struct timespec time = timespec_of((uint64_t)us * NS_PER_US);
    return nanosleep(&time, NULL);
}

unsigned sleep(unsigned seconds)
{
    struct timespec time = {seconds};
    return nanosleep(&time, &time) == 0 ? 0 : (unsigned)time.tv_sec;
}

int pause(void)
{
    uint64_t ns = FOR_EVER;
    return is_linked() ? sleep_for(&ns, 0) : REAL(pause)();
}
