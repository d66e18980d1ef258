/* A wait that vpanel-exec knows of. The thread blocks for real, and a signal ends the wait. */
#include "frontends/linux/preload/preload.h"

/* This model makes it safe in a signal handler. */
static _Thread_local struct {
    volatile sig_atomic_t is_woken;
    struct timespec deadline;
} own __attribute__((tls_model("initial-exec")));

static void wake(int number)
{
    (void)number;
    own.is_woken = true;
    own.deadline = (struct timespec){0};
}

bool is_woken(void)
{
    return own.is_woken;
}

/* The C library takes a wait for a lock up again after a signal, and reads the deadline anew. */
const struct timespec *movable_deadline(uint64_t ns)
{
    struct timespec now;
    REAL(clock_gettime)(CLOCK_MONOTONIC, &now);
    own.deadline = timespec_of(ns_of(&now) + (ns < INT64_MAX ? ns : INT64_MAX));
    return &own.deadline;
}

static void block_all(sigset_t *before)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, before);
}

void prepare_wait(timed_wait *w)
{
    *w = (timed_wait){.left_ns = FOR_EVER};
    block_all(&w->before);
    own.is_woken = false;
}

bool begin_wait(timed_wait *w, uint64_t ns, uint64_t flags)
{
    packet p;
    begin_call(&p, CALL_WAIT, 0, ns);
    p.flags = flags;
    w->is_listed = call(&p, NULL) == 0 && p.value != 0;
    w->left_ns = w->is_listed ? p.value : 0;
    w->due_ns = p.monotonic_ns + w->left_ns;
    /* Each time, since a daemon may reset all its signals. */
    if (w->is_listed)
        sigaction(WAKE_SIGNAL, &(struct sigaction){.sa_handler = wake, .sa_flags = SA_RESTART},
                  NULL);
    return w->is_listed;
}

static void resume(timed_wait *w)
{
    packet p;
    sigset_t late;
    sigemptyset(&late);
    sigaddset(&late, WAKE_SIGNAL);
    begin_call(&p, CALL_RESUME, 0, 0);
    if (call(&p, NULL) > 0)
        sigtimedwait(&late, NULL, &(struct timespec){0});
    if (w->left_ns < INT64_MAX)
        w->left_ns = w->due_ns > p.monotonic_ns ? w->due_ns - p.monotonic_ns : 0;
}

void end_wait(timed_wait *w)
{
    int saved = errno;
    block_all(NULL);
    if (own.is_woken)
        w->left_ns = 0;
    else if (w->is_listed)
        resume(w);
    own.is_woken = false;
    pthread_sigmask(SIG_SETMASK, &w->before, NULL);
    errno = saved;
}
