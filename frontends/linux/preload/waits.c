/* poll, select and epoll. A wait on a device, or on nothing, takes only the panel's time. */
#include <limits.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <time.h>

#include "frontends/linux/preload/preload.h"

#define NS_PER_US 1000
#define NS_PER_MS UINT64_C(1000000)

static _Atomic int device_epoll = -1; /* the last that was given a device */

static uint64_t ns_of_ms(int ms)
{
    return ms < 0 ? FOR_EVER : (uint64_t)ms * NS_PER_MS;
}

/* After a real wait that ran out, the virtual clocks must show that it did. */
static int account(int ready, uint64_t ns)
{
    if (ready == 0 && ns != 0 && is_linked())
        spend(CALL_SLEEP, ns);
    return ready;
}

/* After a look that found nothing: false if the time is up, else true after an edge. */
static bool await_edge(uint64_t *left_ns)
{
    uint64_t began_ns = virtual_ns(CLOCK_MONOTONIC);
    if (!spend(CALL_AWAIT, *left_ns))
        return false;
    uint64_t spent_ns = virtual_ns(CLOCK_MONOTONIC) - began_ns;
    if (*left_ns != FOR_EVER)
        *left_ns -= spent_ns < *left_ns ? spent_ns : *left_ns;
    return true;
}

int ppoll(struct pollfd *fds, nfds_t count, const struct timespec *time, const sigset_t *mask)
{
    uint64_t ns = ns_of(time);
    bool has_device = false;
    int ready = 0;
    if (count == 0 && time != NULL && is_linked())
        return account(0, ns);
    for (nfds_t i = 0; i < count; i++)
        has_device |= device_inode(fds[i].fd) != 0;
    if (!has_device)
        return account(REAL(ppoll)(fds, count, time, mask), ns);
    do
        ready = REAL(ppoll)(fds, count, &(struct timespec){0}, mask);
    while (ready == 0 && await_edge(&ns));
    return ready;
}

int poll(struct pollfd *fds, nfds_t count, int ms)
{
    struct timespec time = timespec_of(ns_of_ms(ms));
    return ppoll(fds, count, ms < 0 ? NULL : &time, NULL);
}

int pselect(int count, fd_set *restrict in, fd_set *restrict out, fd_set *restrict odd,
            const struct timespec *restrict time, const sigset_t *restrict mask)
{
    uint64_t ns = ns_of(time);
    fd_set *sets[] = {in, out, odd}, asked[sizeof sets / sizeof sets[0]];
    bool has_device = false;
    int ready = 0;
    if (count == 0 && time != NULL && is_linked())
        return account(0, ns);
    for (int fd = 0; in != NULL && count <= FD_SETSIZE && fd < count; fd++)
        has_device |= FD_ISSET(fd, in) && device_inode(fd) != 0;
    if (!has_device)
        return account(REAL(pselect)(count, in, out, odd, time, mask), ns);
    bool is_first = true;
    do {
        for (size_t i = 0; i < sizeof asked / sizeof asked[0]; i++) {
            if (sets[i] != NULL && is_first)
                asked[i] = *sets[i];
            else if (sets[i] != NULL)
                *sets[i] = asked[i];
        }
        is_first = false;
        ready = REAL(pselect)(count, in, out, odd, &(struct timespec){0}, mask);
    } while (ready == 0 && await_edge(&ns));
    return ready;
}

int select(int count, fd_set *restrict in, fd_set *restrict out, fd_set *restrict odd,
           struct timeval *restrict time)
{
    if (time == NULL)
        return pselect(count, in, out, odd, NULL, NULL);
    struct timespec exact = timespec_of((uint64_t)time->tv_usec * NS_PER_US);
    exact.tv_sec += time->tv_sec;
    int ready = pselect(count, in, out, odd, &exact, NULL);
    if (ready == 0)
        *time = (struct timeval){0};
    return ready;
}

int epoll_ctl(int epoll, int operation, int fd, struct epoll_event *event)
{
    if (operation == EPOLL_CTL_ADD && device_inode(fd) != 0)
        device_epoll = epoll;
    return REAL(epoll_ctl)(epoll, operation, fd, event);
}

int epoll_wait(int epoll, struct epoll_event *events, int count, int ms)
{
    uint64_t ns = ns_of_ms(ms);
    int ready = 0;
    if (epoll != device_epoll)
        return account(REAL(epoll_wait)(epoll, events, count, ms), ns);
    do
        ready = REAL(epoll_wait)(epoll, events, count, 0);
    while (ready == 0 && await_edge(&ns));
    return ready;
}
