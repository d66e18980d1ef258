/* poll, select and epoll, with timeouts on the panel's time. */
#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/un.h>

#include "frontends/linux/preload/preload.h"

#define NS_PER_MS UINT64_C(1000000)
#define FD_SETS 3

/* The real wait. It looks at once, or waits for a second. */
typedef int attempt(void *files, bool blocks, const sigset_t *mask);

/* What the files that epoll was given lead to. All instances beyond these share the last. */
static _Atomic uint64_t epoll_flags[FD_SETSIZE];

static uint64_t ns_of_ms(int ms)
{
    return ms < 0 ? FOR_EVER : (uint64_t)ms * NS_PER_MS;
}

/*
 * A pipe or a socket pair leads to another part of the program, unless it is standard input. A
 * listening socket expects no answer by any time.
 */
static uint64_t flags_of(int fd)
{
    struct stat status;
    struct sockaddr_un peer = {0};
    socklen_t size = sizeof peer;
    if (fstat(fd, &status) != 0)
        return 0;
    if (device_inode(fd) != 0)
        return WAIT_FOR_EDGE;
    int listens = 0;
    if (getsockopt(fd, SOL_SOCKET, SO_ACCEPTCONN, &listens, &(socklen_t){sizeof listens}) == 0 &&
        listens)
        return WAIT_FOR_CALLER;
    bool is_pair = getpeername(fd, (struct sockaddr *)&peer, &size) == 0 &&
                   peer.sun_family == AF_UNIX && size == sizeof peer.sun_family;
    return fd != STDIN_FILENO && (S_ISFIFO(status.st_mode) || is_pair) ? WAIT_FOR_PEER
                                                                       : WAIT_FOR_OUTSIDE;
}

/* Every second it makes sure that vpanel-exec is still there. */
static int block(attempt *real_wait, void *files, const sigset_t *mask)
{
    int ready = 0;
    while (!is_woken() && (ready = real_wait(files, true, mask)) == 0)
        leave_if_abandoned();
    return ready < 0 && is_woken() ? 0 : ready;
}

static int wait_on(attempt *real_wait, void *files, uint64_t *ns, uint64_t flags,
                   const sigset_t *mask)
{
    timed_wait w;
    prepare_wait(&w);
    sigset_t during = mask != NULL ? *mask : w.before;
    sigdelset(&during, WAKE_SIGNAL);
    /* An endless wait for other files has no bearing on the clock. */
    bool is_told = *ns != FOR_EVER || (flags & WAIT_FOR_EDGE) != 0 || files == NULL;
    int ready = files != NULL ? real_wait(files, false, &during) : 0;
    w.left_ns = *ns;
    if (ready == 0 && (!is_told || begin_wait(&w, *ns, flags)))
        ready = block(real_wait, files, &during);
    end_wait(&w);
    *ns = w.left_ns;
    return ready;
}

typedef struct {
    struct pollfd *fds;
    nfds_t count;
} poll_files;

static int try_poll(void *files, bool blocks, const sigset_t *mask)
{
    const poll_files *f = files != NULL ? files : &(poll_files){0};
    return REAL(ppoll)(f->fds, f->count, &(struct timespec){blocks}, mask);
}

int sleep_for(uint64_t *ns, uint64_t flags)
{
    return wait_on(try_poll, NULL, ns, flags, NULL);
}

int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *time, const sigset_t *mask)
{
    uint64_t ns = ns_of(time), flags = 0;
    if (!is_linked() || (time != NULL && !is_valid(time)))
        return REAL(ppoll)(fds, count, time, mask);
    for (nfds_t i = 0; i < count; i++)
        flags |= flags_of(fds[i].fd);
    return wait_on(try_poll, &(poll_files){fds, count}, &ns, flags, mask);
}

int poll(struct pollfd *fds, nfds_t count, int ms)
{
    struct timespec time = timespec_of(ns_of_ms(ms));
    return ppoll(fds, count, ms < 0 ? NULL : &time, NULL);
}

typedef struct {
    int count;
    fd_set *sets[FD_SETS], asked[FD_SETS];
} select_files;

/* A program may give sets that are no longer than the count needs. */
static size_t set_bytes(int count)
{
    return (size_t)(count + NFDBITS - 1) / NFDBITS * sizeof(fd_mask);
}

static int try_select(void *files, bool blocks, const sigset_t *mask)
{
    select_files *f = files;
    for (size_t i = 0; i < FD_SETS; i++)
        if (f->sets[i] != NULL)
            memcpy(f->sets[i], &f->asked[i], set_bytes(f->count));
    return REAL(pselect)(f->count, f->sets[0], f->sets[1], f->sets[2], &(struct timespec){blocks},
                         mask);
}

/* `time` may be NULL, and otherwise becomes what is left. */
static int select_for(select_files *f, struct timespec *time, const sigset_t *mask)
{
    uint64_t ns = ns_of(time), flags = 0;
    if (!is_linked() || (time != NULL && !is_valid(time)) || f->count < 0 || f->count > FD_SETSIZE)
        return REAL(pselect)(f->count, f->sets[0], f->sets[1], f->sets[2], time, mask);
    for (size_t i = 0; i < FD_SETS; i++) {
        if (f->sets[i] != NULL)
            memcpy(&f->asked[i], f->sets[i], set_bytes(f->count));
        for (int fd = 0; fd < f->count; fd++)
            flags |= FD_ISSET(fd, &f->asked[i]) ? flags_of(fd) : 0;
    }
    int ready = wait_on(try_select, f, &ns, flags, mask);
    for (size_t i = 0; ready == 0 && i < FD_SETS; i++)
        if (f->sets[i] != NULL)
            memset(f->sets[i], 0, set_bytes(f->count));
    if (time != NULL)
        *time = timespec_of(ns);
    return ready;
}

int pselect(int count, fd_set *restrict in, fd_set *restrict out, fd_set *restrict odd,
            const struct timespec *restrict time, const sigset_t *restrict mask)
{
    struct timespec left = time != NULL ? *time : (struct timespec){0};
    return select_for(&(select_files){count, {in, out, odd}}, time != NULL ? &left : NULL, mask);
}

int select(int count, fd_set *restrict in, fd_set *restrict out, fd_set *restrict odd,
           struct timeval *restrict time)
{
    if (time == NULL)
        return pselect(count, in, out, odd, NULL, NULL);
    if (time->tv_usec < 0)
        return fail_with(EINVAL);
    struct timespec left = timespec_of((uint64_t)time->tv_usec * NS_PER_US);
    left.tv_sec += time->tv_sec;
    int ready = select_for(&(select_files){count, {in, out, odd}}, &left, NULL);
    *time = timeval_of(ns_of(&left));
    return ready;
}

static _Atomic uint64_t *flags_of_epoll(int epoll)
{
    return &epoll_flags[epoll >= 0 && epoll < FD_SETSIZE ? epoll : FD_SETSIZE - 1];
}

int epoll_create1(int flags)
{
    int epoll = REAL(epoll_create1)(flags);
    if (epoll >= 0 && epoll < FD_SETSIZE - 1)
        epoll_flags[epoll] = 0;
    return epoll;
}

int epoll_create(int size)
{
    return size > 0 ? epoll_create1(0) : fail_with(EINVAL);
}

int epoll_ctl(int epoll, int operation, int fd, struct epoll_event *event)
{
    if (operation == EPOLL_CTL_ADD)
        *flags_of_epoll(epoll) |= flags_of(fd);
    return REAL(epoll_ctl)(epoll, operation, fd, event);
}

typedef struct {
    int epoll, count;
    struct epoll_event *events;
} epoll_files;

static int try_epoll(void *files, bool blocks, const sigset_t *mask)
{
    const epoll_files *f = files;
    return REAL(epoll_pwait)(f->epoll, f->events, f->count, blocks ? BILLION / NS_PER_MS : 0, mask);
}

int epoll_pwait(int epoll, struct epoll_event *events, int count, int ms, const sigset_t *mask)
{
    uint64_t ns = ns_of_ms(ms);
    if (!is_linked())
        return REAL(epoll_pwait)(epoll, events, count, ms, mask);
    return wait_on(try_epoll, &(epoll_files){epoll, count, events}, &ns, *flags_of_epoll(epoll),
                   mask);
}

int epoll_wait(int epoll, struct epoll_event *events, int count, int ms)
{
    return epoll_pwait(epoll, events, count, ms, NULL);
}
