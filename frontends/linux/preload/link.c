/*
 * This process's socket to vpanel-exec, which its threads take turns on. Firmware may well have a
 * `send` or a `connect` of its own.
 */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/un.h>

#include "frontends/linux/preload/preload.h"

#define HIGH_FD 200 /* clear of the numbers that shell scripts use */

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static struct sockaddr_un address = {AF_UNIX};
static int link_fd = -1;
static uint64_t link_inode; /* tells our socket from a later file with its number */
static _Atomic bool was_reached;

static struct stat status_of(int fd)
{
    struct stat status = {0};
    int saved = errno;
    fstat(fd, &status);
    errno = saved;
    return status;
}

static bool has_socket(void)
{
    struct stat status = status_of(link_fd);
    return S_ISSOCK(status.st_mode) && status.st_ino == link_inode;
}

static bool connect_socket(void)
{
    size_t size = offsetof(struct sockaddr_un, sun_path) + 1 + strlen(address.sun_path + 1);
    int low_fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    link_fd = fcntl(low_fd, F_DUPFD_CLOEXEC, HIGH_FD);
    if (link_fd < 0)
        link_fd = low_fd;
    else
        close(low_fd);
    link_inode = status_of(link_fd).st_ino;
    return REAL(connect)(link_fd, (const struct sockaddr *)&address, (socklen_t)size) == 0;
}

static void leave_parents_socket(void)
{
    pthread_mutex_init(&turn, NULL);
    if (has_socket())
        close(link_fd);
    link_fd = -1;
}

static void find_link(void)
{
    int saved = errno;
    const char *name = getenv(SOCKET_VARIABLE);
    if (name == NULL)
        return;
    snprintf(address.sun_path + 1, sizeof address.sun_path - 1, "%s", name);
    pthread_atfork(NULL, NULL, leave_parents_socket);
    was_reached = connect_socket();
    errno = saved;
}

/* Other libraries' constructors may come here first. */
bool is_linked(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_link);
    return was_reached;
}

/* Tells vpanel-exec that preloading worked. */
__attribute__((constructor)) static void link_at_start(void)
{
    if (is_linked() && getenv(UNBUFFERED_VARIABLE) != NULL)
        setvbuf(stdout, NULL, _IOLBF, 0);
}

uint64_t device_inode(int fd)
{
    struct stat status = status_of(fd);
    return status.st_mode == (S_IFIFO | DEVICE_MODE) ? status.st_ino : 0;
}

void begin_call(packet *p, call_kind kind, uint64_t inode, uint64_t value)
{
    memset(p, 0, PACKET_HEAD);
    p->kind = kind;
    p->process = getpid();
    p->thread = gettid();
    p->inode = inode;
    p->value = value;
}

/* A signal handler that looked at the clock in the midst of this would wait for its own turn. */
static bool exchange(packet *p, struct msghdr *reply)
{
    sigset_t all, before;
    int cancelling = 0;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelling);
    pthread_mutex_lock(&turn);
    bool done = (has_socket() || connect_socket()) &&
                REAL(send)(link_fd, p, PACKET_HEAD + p->size + p->calls_size, MSG_NOSIGNAL) > 0 &&
                recvmsg(link_fd, reply, MSG_CMSG_CLOEXEC) > 0;
    pthread_mutex_unlock(&turn);
    pthread_setcancelstate(cancelling, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return done;
}

int32_t call(packet *p, int *fd)
{
    passed_fd control = {.room = {0}};
    struct iovec part = {p, sizeof *p};
    struct msghdr reply = {.msg_iov = &part,
                           .msg_iovlen = 1,
                           .msg_control = &control,
                           .msg_controllen = sizeof control};
    if (!is_linked())
        p->result = -ENODEV;
    else if (!exchange(p, &reply))
        _exit(EXIT_FAILURE); /* the run is over, and this process was left behind */
    if (fd != NULL && control.head.cmsg_type == SCM_RIGHTS)
        memcpy(fd, control.room + CMSG_LEN(0), sizeof *fd);
    return p->result >= 0 ? p->result : fail_with(-p->result);
}

void leave_if_abandoned(void)
{
    struct pollfd link = {link_fd};
    if (has_socket() && REAL(poll)(&link, 1, 0) > 0)
        _exit(EXIT_FAILURE);
}

int fail_with(int cause)
{
    if (cause == 0)
        return 0;
    errno = cause;
    return -1;
}
