/* The names that programs built with _FORTIFY_SOURCE call. */
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>

#include "frontends/linux/preload/preload.h"

int checked_open(const char *path, int flags) __asm__("__open_2");
int checked_open64(const char *path, int flags) __asm__("__open64_2");
ssize_t checked_read(int fd, void *bytes, size_t count, size_t room) __asm__("__read_chk");
int checked_poll(struct pollfd *fds, nfds_t count, int ms, size_t room) __asm__("__poll_chk");
int checked_ppoll(struct pollfd *fds, nfds_t count, const struct timespec *time,
                  const sigset_t *mask, size_t room) __asm__("__ppoll_chk");

int checked_open(const char *path, int flags)
{
    return open(path, flags, 0);
}

int checked_open64(const char *path, int flags)
{
    return open64(path, flags, 0);
}

ssize_t checked_read(int fd, void *bytes, size_t count, size_t room)
{
    if (count > room)
        abort();
    return read(fd, bytes, count);
}

int checked_poll(struct pollfd *fds, nfds_t count, int ms, size_t room)
{
    if (count > room / sizeof *fds)
        abort();
    return poll(fds, count, ms);
}

int checked_ppoll(struct pollfd *fds, nfds_t count, const struct timespec *time,
                  const sigset_t *mask, size_t room)
{
    if (count > room / sizeof *fds)
        abort();
    return ppoll(fds, count, time, mask);
}
