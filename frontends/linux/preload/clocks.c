/* Clocks and sleeps, on the panel's time. */
#include <pthread.h>
#include <semaphore.h>
#include <sys/time.h>
#include <time.h>

#include "frontends/linux/preload/preload.h"

#define NS_PER_US 1000

uint64_t ns_of(const struct timespec *time)
{
    if (time == NULL || time->tv_sec >= (time_t)(FOR_EVER / BILLION))
        return FOR_EVER;
    return time->tv_sec < 0 ? 0 : (uint64_t)time->tv_sec * BILLION + (uint64_t)time->tv_nsec;
}

struct timespec timespec_of(uint64_t ns)
{
    return (struct timespec){(time_t)(ns / BILLION), (long)(ns % BILLION)};
}

static bool is_calendar(clockid_t clock)
{
    return clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE || clock == CLOCK_TAI;
}

static bool is_virtual(clockid_t clock)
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

bool spend(call_kind kind, uint64_t ns)
{
    packet p;
    begin_call(&p, kind, 0, ns);
    return call(&p, NULL) > 0;
}

static uint64_t ns_until(clockid_t clock, const struct timespec *deadline)
{
    uint64_t now_ns = virtual_ns(clock);
    return ns_of(deadline) > now_ns ? ns_of(deadline) - now_ns : 0;
}

int clock_gettime(clockid_t clock, struct timespec *time)
{
    if (!is_virtual(clock))
        return REAL(clock_gettime)(clock, time);
    *time = timespec_of(virtual_ns(clock));
    return 0;
}

int gettimeofday(struct timeval *restrict time, void *restrict zone)
{
    struct timespec now;
    int result = REAL(gettimeofday)(time, zone);
    clock_gettime(CLOCK_REALTIME, &now);
    *time = (struct timeval){now.tv_sec, now.tv_nsec / NS_PER_US};
    return result;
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
    if (!is_virtual(clock) || time == NULL || time->tv_sec < 0 ||
        (uint64_t)time->tv_nsec >= BILLION)
        return REAL(clock_nanosleep)(clock, flags, time, left);
    spend(CALL_SLEEP, flags & TIMER_ABSTIME ? ns_until(clock, time) : ns_of(time));
    return 0;
}

int nanosleep(const struct timespec *time, struct timespec *left)
{
    int cause = clock_nanosleep(CLOCK_MONOTONIC, 0, time, left);
    if (cause == 0)
        return 0;
    errno = cause;
    return -1;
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

/* A wait for another thread takes real time, so its deadline is moved to the real clock. */
static struct timespec real_deadline(clockid_t clock, const struct timespec *deadline)
{
    struct timespec now;
    if (!is_virtual(clock) || ns_of(deadline) > INT64_MAX)
        return *deadline;
    REAL(clock_gettime)(clock, &now);
    return timespec_of(ns_of(&now) + ns_until(clock, deadline));
}

static void catch_up(clockid_t clock, const struct timespec *deadline)
{
    if (is_virtual(clock))
        spend(CALL_SLEEP, ns_until(clock, deadline));
}

int sem_clockwait(sem_t *restrict semaphore, clockid_t clock,
                  const struct timespec *restrict deadline)
{
    struct timespec real = real_deadline(clock, deadline);
    int result = REAL(sem_clockwait)(semaphore, clock, &real);
    if (result != 0 && errno == ETIMEDOUT)
        catch_up(clock, deadline);
    return result;
}

int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict deadline)
{
    return sem_clockwait(semaphore, CLOCK_REALTIME, deadline);
}

int pthread_cond_clockwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                           clockid_t clock, const struct timespec *restrict deadline)
{
    struct timespec real = real_deadline(clock, deadline);
    int cause = REAL(pthread_cond_clockwait)(condition, mutex, clock, &real);
    if (cause == ETIMEDOUT)
        catch_up(clock, deadline);
    return cause;
}

int pthread_cond_timedwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                           const struct timespec *restrict deadline)
{
    /* A condition does not tell its clock, but no machine has been up for half the epoch. */
    clockid_t clock = deadline->tv_sec > time(NULL) / 2 ? CLOCK_REALTIME : CLOCK_MONOTONIC;
    return pthread_cond_clockwait(condition, mutex, clock, deadline);
}
