/* Starts the user's program with the library preloaded, and serves its calls. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "frontends/linux/board.h"

#define LIBRARY "vpanel-preload.so"
#define HIGH_FD 200 /* clear of the numbers that shell scripts use */
#define TICK_MS 20
#define SILENT_TICKS (SILENCE_S * 1000 / TICK_MS)

extern char **environ;

static bool prepend(const char *variable, const char *first)
{
    char both[2 * PATH_MAX];
    const char *rest = getenv(variable);
    int size = snprintf(both, sizeof both, "%s:%s", first, rest != NULL ? rest : "");
    return (size_t)size < sizeof both && setenv(variable, both, 1) == 0;
}

static bool set_environment(int socket)
{
    char words[PATH_MAX];
    struct stat status;
    if (!path_beside_program(LIBRARY, words, sizeof words) || access(words, R_OK) != 0)
        return !complain("cannot find " LIBRARY " beside vpanel-exec");
    if (strpbrk(words, " :") != NULL)
        return !complain("cannot preload '%s': its path has a space or a colon", words);
    if (!prepend("LD_PRELOAD", words) || !prepend("ASAN_OPTIONS", "verify_asan_link_order=0") ||
        fstat(socket, &status) != 0)
        return !complain("cannot prepare the program's environment");
    snprintf(words, sizeof words, "%d:%ju", socket, (uintmax_t)status.st_ino);
    return setenv(SOCKET_VARIABLE, words, 1) == 0;
}

static bool start(const arguments *args, int socket, pid_t *child)
{
    char **words = calloc(args->operand_count + 1, sizeof *words);
    if (words == NULL)
        return !complain("out of memory");
    memcpy(words, args->operands, args->operand_count * sizeof *words);
    int inherited = fcntl(socket, F_DUPFD, HIGH_FD);
    bool ready = set_environment(inherited);
    int cause = ready ? posix_spawnp(child, args->operand, NULL, NULL, words, environ) : 0;
    if (cause != 0)
        complain("cannot run '%s': %s", args->operand, strerror(cause));
    close(inherited);
    free(words);
    return ready && cause == 0;
}

static void reply(board *b, int socket, packet *p)
{
    passed_fd control = {.room = {0}};
    struct iovec part = {p, PACKET_HEAD + p->size};
    struct msghdr message = {.msg_iov = &part, .msg_iovlen = 1};
    if (b->passing >= 0) {
        control.head = (struct cmsghdr){
            .cmsg_len = CMSG_LEN(sizeof(int)), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
        memcpy(control.room + CMSG_LEN(0), &b->passing, sizeof(int));
        message.msg_control = &control;
        message.msg_controllen = sizeof control;
    }
    sendmsg(socket, &message, MSG_NOSIGNAL);
    if (b->passing >= 0)
        close(b->passing);
    b->passing = -1;
}

static void release_closed(board *b)
{
    struct pollfd pipes[DEVICE_LIMIT];
    for (size_t i = 0; i < DEVICE_LIMIT; i++)
        pipes[i] = (struct pollfd){b->devices[i].kind != UNUSED ? b->devices[i].pipe : -1};
    if (poll(pipes, DEVICE_LIMIT, 0) <= 0)
        return;
    for (size_t i = 0; i < DEVICE_LIMIT; i++)
        if (pipes[i].revents != 0)
            close_device(b, &b->devices[i]);
}

/* False once no process has the other end. */
static bool serve_call(board *b, int socket)
{
    static packet p;
    ssize_t size = recv(socket, &p, sizeof p, 0);
    if (size < (ssize_t)PACKET_HEAD)
        return false;
    p.size = (uint32_t)((size_t)size - PACKET_HEAD);
    release_closed(b);
    answer(b, &p);
    if (b->state == RUNNING)
        reply(b, socket, &p);
    return true;
}

static void serve(board *b, int socket, pid_t child, int *wait_status)
{
    struct pollfd calls = {socket, POLLIN};
    uint32_t quiet_ticks = 0;
    while (b->state == RUNNING) {
        if (waitpid(child, wait_status, WNOHANG) == child)
            return;
        if (poll(&calls, 1, TICK_MS) > 0) {
            calls.fd = serve_call(b, socket) ? socket : -1;
            quiet_ticks = 0;
        } else if (++quiet_ticks == SILENT_TICKS) {
            b->state = SILENT;
        }
    }
    kill(child, SIGKILL);
    waitpid(child, NULL, 0);
}

static void ignore(int number)
{
    (void)number;
}

bool run_program(board *b, const arguments *args, int *wait_status)
{
    int ends[2];
    pid_t child = 0;
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return !complain("cannot make a socket pair: %s", strerror(errno));
    /* An event may find its pipe closed. Unlike SIG_IGN, a handler is not inherited. */
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = ignore}, NULL);
    signal(SIGCHLD, SIG_DFL);
    bool started = start(args, ends[1], &child);
    close(ends[1]);
    if (started)
        serve(b, ends[0], child, wait_status);
    close(ends[0]);
    return started;
}
