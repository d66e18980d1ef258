/* Waits for another thread, with a deadline on the panel's time. */
#include <semaphore.h>

#include "frontends/linux/preload/preload.h"

/* In case the signal is lost, or vpanel-exec has gone, the real wait ends so much too late. */
#define PATIENCE_NS BILLION

static const struct timespec *begin_lock_wait(timed_wait *w, clockid_t clock,
                                              const struct timespec *deadline)
{
    prepare_wait(w);
    bool has_time = begin_wait(w, ns_of(deadline), WAIT_FOR_PEER | until(clock));
    uint64_t ns = w->left_ns < INT64_MAX ? w->left_ns + PATIENCE_NS : FOR_EVER;
    const struct timespec *real = movable_deadline(has_time ? ns : 0);
    sigset_t during = w->before;
    sigdelset(&during, WAKE_SIGNAL);
    pthread_sigmask(SIG_SETMASK, &during, NULL);
    return real;
}

static int end_lock_wait(timed_wait *w, int cause)
{
    cause = cause == EINTR && is_woken() ? ETIMEDOUT : cause;
    end_wait(w);
    while (cause == ETIMEDOUT && w->left_ns != 0)
        sleep_for(&w->left_ns, 0);
    return cause;
}

/* `function` takes the arguments that follow, a clock and a deadline; it returns an errno. */
#define RETURN_TIMED(function, ...)                                                                \
    timed_wait w;                                                                                  \
    if (!is_virtual(clock) || !is_valid(deadline))                                                 \
        return function(__VA_ARGS__, clock, deadline);                                             \
    const struct timespec *real = begin_lock_wait(&w, clock, deadline);                            \
    return end_lock_wait(&w, function(__VA_ARGS__, CLOCK_MONOTONIC, real))

static int real_semaphore_wait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline)
{
    return REAL(sem_clockwait)(semaphore, clock, deadline) == 0 ? 0 : errno;
}

static int semaphore_wait(sem_t *semaphore, clockid_t clock, const struct timespec *deadline)
{
    RETURN_TIMED(real_semaphore_wait, semaphore);
}

int sem_clockwait(sem_t *restrict semaphore, clockid_t clock,
                  const struct timespec *restrict deadline)
{
    return fail_with(semaphore_wait(semaphore, clock, deadline));
}

int sem_timedwait(sem_t *restrict semaphore, const struct timespec *restrict deadline)
{
    return sem_clockwait(semaphore, CLOCK_REALTIME, deadline);
}

int pthread_cond_clockwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                           clockid_t clock, const struct timespec *restrict deadline)
{
    RETURN_TIMED(REAL(pthread_cond_clockwait), condition, mutex);
}

int pthread_cond_timedwait(pthread_cond_t *restrict condition, pthread_mutex_t *restrict mutex,
                           const struct timespec *restrict deadline)
{
    return pthread_cond_clockwait(condition, mutex, clock_of(deadline), deadline);
}

int pthread_clockjoin_np(pthread_t thread, void **result, clockid_t clock,
                         const struct timespec *deadline)
{
    RETURN_TIMED(REAL(pthread_clockjoin_np), thread, result);
}

int pthread_timedjoin_np(pthread_t thread, void **result, const struct timespec *deadline)
{
    return pthread_clockjoin_np(thread, result, CLOCK_REALTIME, deadline);
}

#define LOCKER(with_clock, without, type)                                                          \
    int with_clock(__typeof__(type) *restrict lock, clockid_t clock,                               \
                   const struct timespec *restrict deadline)                                       \
    {                                                                                              \
        RETURN_TIMED(REAL(with_clock), lock);                                                      \
    }                                                                                              \
    int without(__typeof__(type) *restrict lock, const struct timespec *restrict deadline)         \
    {                                                                                              \
        return with_clock(lock, CLOCK_REALTIME, deadline);                                         \
    }

LOCKER(pthread_mutex_clocklock, pthread_mutex_timedlock, pthread_mutex_t)
LOCKER(pthread_rwlock_clockrdlock, pthread_rwlock_timedrdlock, pthread_rwlock_t)
LOCKER(pthread_rwlock_clockwrlock, pthread_rwlock_timedwrlock, pthread_rwlock_t)
