/* Numbered jobs on several threads, reported in their order. */
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "frontends/cli/cli.h"

#define STACK_BYTES ((size_t)8 << 20)
#define THREAD_BYTES ((rlim_t)64 << 20) /* a stack, the largest module and its pictures */

typedef struct {
    const job_list *jobs;
    pthread_mutex_t lock;
    size_t taken, reported;
    bool *done;
} pool;

static void *serve(void *context)
{
    pool *p = context;
    pthread_mutex_lock(&p->lock);
    while (p->taken < p->jobs->count) {
        size_t index = p->taken++;
        pthread_mutex_unlock(&p->lock);
        p->jobs->work(p->jobs->context, index);
        pthread_mutex_lock(&p->lock);
        p->done[index] = true;
        while (p->done[p->reported])
            p->jobs->report(p->jobs->context, p->reported++);
    }
    pthread_mutex_unlock(&p->lock);
    return NULL;
}

/* Under `ulimit -v`, stacks and glibc's heap for each thread would leave no room for the work. */
static size_t fit_address_space(size_t threads)
{
    struct rlimit space;
    if (getrlimit(RLIMIT_AS, &space) != 0 || space.rlim_cur / (2 * THREAD_BYTES) >= 2 * threads)
        return threads;
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1);
#endif
    return space.rlim_cur / THREAD_BYTES < threads ? (size_t)(space.rlim_cur / THREAD_BYTES)
                                                   : threads;
}

/* This thread works too, so the jobs are done even if no other can be had. */
bool run_jobs(const job_list *jobs, size_t threads)
{
    pthread_t others[THREAD_LIMIT];
    pthread_attr_t attributes;
    size_t started = 0;
    pool p = {jobs, PTHREAD_MUTEX_INITIALIZER, .done = calloc(jobs->count + 1, sizeof(bool))};
    if (p.done == NULL)
        return !terminal_complain("out of memory");
    threads = fit_address_space(threads);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    while (started + 1 < threads && started + 1 < jobs->count &&
           pthread_create(&others[started], &attributes, serve, &p) == 0)
        started++;
    serve(&p);
    while (started > 0)
        pthread_join(others[--started], NULL);
    pthread_attr_destroy(&attributes);
    free(p.done);
    return true;
}
