/* The socket to vpanel-exec, which the program's threads and processes take turns on. */
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>

#include "frontends/linux/preload/preload.h"

static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
static int link_fd = -1;
static uint64_t link_inode;

static void free_turn(void)
{
    pthread_mutex_init(&turn, NULL);
}

__attribute__((constructor)) static void find_link(void)
{
    char *words = getenv(SOCKET_VARIABLE);
    if (words == NULL)
        return;
    link_fd = (int)strtol(words, &words, 10);
    link_inode = *words == ':' ? strtoull(words + 1, NULL, 10) : 0;
    pthread_atfork(NULL, NULL, free_turn);
    /* Tells vpanel-exec that preloading worked. */
    if (is_linked())
        spend(CALL_SLEEP, 0);
}

static struct stat status_of(int fd)
{
    struct stat status = {0};
    int saved = errno;
    fstat(fd, &status);
    errno = saved;
    return status;
}

bool is_linked(void)
{
    struct stat status = status_of(link_fd);
    return S_ISSOCK(status.st_mode) && status.st_ino == link_inode;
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
    bool done = lockf(link_fd, F_LOCK, 0) == 0 &&
                send(link_fd, p, PACKET_HEAD + p->size, MSG_NOSIGNAL) > 0 &&
                recvmsg(link_fd, reply, MSG_CMSG_CLOEXEC) > 0;
    done &= lockf(link_fd, F_ULOCK, 0) == 0;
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
    if (p->result >= 0)
        return p->result;
    errno = -p->result;
    return -1;
}
