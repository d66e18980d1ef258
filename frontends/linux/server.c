/* Serves the program's calls, and between them decides whether the panel's time may move on. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for ppoll and SO_PEERCRED */
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "frontends/linux/board.h"

/* Real time between looks at a program that makes no calls. It doubles up to the longest. */
#define NAP_AFTER_WAIT_NS (20 * NS_PER_US)
#define NAP_AFTER_CALL_NS (500 * NS_PER_US)
#define LONGEST_NAP_NS (10000 * NS_PER_US)
#define TIMER_SLACK_NS 1

#define SPIN_NS (50000 * NS_PER_US) /* so much computing may be a spin on a sleeping thread */
#define GRACE_NS (2 * BILLION)      /* for the program to end after a signal */

enum { SIGNALS, LISTENER, FIRST_CALLER, FILE_LIMIT = FIRST_CALLER + TASK_LIMIT };

typedef struct {
    board *board;
    struct pollfd files[FILE_LIMIT];
    nfds_t file_count;
    uint64_t nap_ns, quiet_ns;
    uint64_t looked_ns, grace_end_ns; /* on the real clock */
    uint64_t cpu_mark_ns; /* FOR_EVER until the processes are first listed after a call */
    bool keeps_real_time;
} server;

static uint64_t real_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return ns_of(&now);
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
    sendmsg(socket, &message, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (b->passing >= 0)
        close(b->passing);
    b->passing = -1;
}

static void note_progress(server *s, uint64_t nap_ns)
{
    s->nap_ns = nap_ns;
    s->quiet_ns = 0;
    s->cpu_mark_ns = FOR_EVER;
    s->looked_ns = real_ns();
}

/* False once the caller has gone. */
static bool serve_call(server *s, int socket)
{
    static packet p;
    ssize_t size = recv(socket, &p, sizeof p, 0);
    if (size < (ssize_t)PACKET_HEAD || p.calls_size > MIN((size_t)size - PACKET_HEAD, CALLS_BYTES))
        return false;
    p.size = (uint32_t)((size_t)size - PACKET_HEAD - p.calls_size);
    keep_calls(s->board, &p);
    answer(s->board, &p);
    if (s->board->state == RUNNING)
        reply(s->board, socket, &p);
    note_progress(s, p.kind == CALL_WAIT && p.value != 0 ? NAP_AFTER_WAIT_NS : NAP_AFTER_CALL_NS);
    return true;
}

/* Anyone can reach an abstract socket. */
static bool may_call(const board *b, int socket)
{
    process_list c;
    struct ucred peer;
    socklen_t size = sizeof peer;
    if (getsockopt(socket, SOL_SOCKET, SO_PEERCRED, &peer, &size) != 0)
        return false;
    if (peer.uid == geteuid())
        return true;
    list_processes(b, &c);
    return is_counted(&c, peer.pid);
}

static void admit(server *s)
{
    int socket = accept4(s->files[LISTENER].fd, NULL, NULL, SOCK_CLOEXEC);
    if (socket < 0) {
        /* Out of descriptors. Closing it fails the callers, who would otherwise wait for ever. */
        terminal_complain("cannot serve another process: %s", strerror(errno));
        close(s->files[LISTENER].fd);
        s->files[LISTENER].fd = -1;
    } else if (s->file_count < FILE_LIMIT && may_call(s->board, socket)) {
        s->files[s->file_count++] = (struct pollfd){socket, POLLIN};
        s->board->was_loaded = true;
    } else {
        close(socket);
    }
}

static void take_signal(server *s)
{
    board *b = s->board;
    struct signalfd_siginfo info;
    if (read(s->files[SIGNALS].fd, &info, sizeof info) != sizeof info)
        return;
    if (info.ssi_signo == SIGCHLD) {
        reap(b);
    } else if (b->interruption == 0) {
        b->interruption = (int)info.ssi_signo;
        s->grace_end_ns = real_ns() + GRACE_NS;
        /* A terminal sends its signals to the program too. */
        if (info.ssi_code != SI_KERNEL)
            kill(b->program, b->interruption);
    }
}

static void serve_files(server *s)
{
    for (nfds_t i = s->file_count; i-- > FIRST_CALLER && s->board->state == RUNNING;) {
        if (s->files[i].revents == 0 || serve_call(s, s->files[i].fd))
            continue;
        close(s->files[i].fd);
        s->files[i] = s->files[--s->file_count];
    }
    if (s->files[LISTENER].revents != 0)
        admit(s);
    if (s->files[SIGNALS].revents != 0)
        take_signal(s);
}

static void count_computing(server *s, uint64_t cpu_ns)
{
    board *b = s->board;
    if (cpu_ns < s->cpu_mark_ns || b->waiter_count == 0)
        s->cpu_mark_ns = cpu_ns;
    if (cpu_ns - s->cpu_mark_ns < SPIN_NS)
        return;
    s->cpu_mark_ns = cpu_ns;
    pass_time(b, SPIN_NS);
    wake_those_due(b);
}

/* After a nap without a call. */
static void look_at_program(server *s)
{
    process_list c;
    board *b = s->board;
    s->quiet_ns += s->nap_ns;
    s->nap_ns = 2 * s->nap_ns < LONGEST_NAP_NS ? 2 * s->nap_ns : LONGEST_NAP_NS;
    list_processes(b, &c);
    /* A thread that waits for a reply is asleep too. */
    if (poll(s->files, s->file_count, 0) != 0)
        return;
    if (!c.is_asleep) {
        count_computing(s, c.cpu_ns);
        s->looked_ns = real_ns();
    } else if (skip_ahead(b, c.thread_count)) {
        note_progress(s, NAP_AFTER_CALL_NS);
    } else {
        s->keeps_real_time = true;
        s->nap_ns = next_due_ns(b) < s->nap_ns ? next_due_ns(b) : s->nap_ns;
    }
    if (s->quiet_ns >= b->silence_ns && b->state == RUNNING)
        b->state = SILENT;
}

static void follow_real_time(server *s)
{
    pass_time(s->board, real_ns() - s->looked_ns);
    wake_those_due(s->board);
    s->looked_ns = real_ns();
    s->keeps_real_time = false;
}

static void serve(server *s)
{
    board *b = s->board;
    prctl(PR_SET_TIMERSLACK, TIMER_SLACK_NS);
    note_progress(s, NAP_AFTER_CALL_NS);
    while (b->state == RUNNING && b->program != 0) {
        int ready = ppoll(s->files, s->file_count, &(struct timespec){0, (long)s->nap_ns}, NULL);
        if (s->keeps_real_time)
            follow_real_time(s);
        if (ready > 0)
            serve_files(s);
        else if (b->state == RUNNING)
            look_at_program(s);
        if (b->interruption != 0 && b->program != 0 && real_ns() > s->grace_end_ns)
            b->state = INTERRUPTED;
    }
}

/* Binding to no name makes the kernel choose one. Returns -1 on failure. */
static int listen_at(struct sockaddr_un *address)
{
    socklen_t size = sizeof *address;
    struct sockaddr *plain = (struct sockaddr *)address;
    int listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    *address = (struct sockaddr_un){AF_UNIX};
    if (listener >= 0 && bind(listener, plain, sizeof address->sun_family) == 0 &&
        listen(listener, SOMAXCONN) == 0 && getsockname(listener, plain, &size) == 0)
        return listener;
    return -1;
}

static int catch_signals(sigset_t *before)
{
    static const int numbers[] = {SIGCHLD, SIGINT, SIGTERM, SIGHUP};
    sigset_t caught;
    signal(SIGCHLD, SIG_DFL);
    sigemptyset(&caught);
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction present;
        if (sigaction(numbers[i], NULL, &present) == 0 && present.sa_handler != SIG_IGN)
            sigaddset(&caught, numbers[i]);
    }
    sigprocmask(SIG_BLOCK, &caught, before);
    return signalfd(-1, &caught, SFD_CLOEXEC);
}

bool run_program(board *b, const arguments *args)
{
    sigset_t before;
    struct sockaddr_un address;
    server s = {b, .file_count = FIRST_CALLER};
    s.files[SIGNALS] = (struct pollfd){catch_signals(&before), POLLIN};
    s.files[LISTENER] = (struct pollfd){listen_at(&address), POLLIN};
    if (s.files[SIGNALS].fd < 0 || s.files[LISTENER].fd < 0)
        return !terminal_complain("cannot listen for the program's calls: %s", strerror(errno));
    if (!start_program(b, args, address.sun_path + 1, &before))
        return false;
    serve(&s);
    if (end_family(b) > 0 && b->state == RUNNING)
        fprintf(stderr, "vpanel: note: the program left processes running; they were stopped\n");
    for (nfds_t i = 0; i < s.file_count; i++)
        close(s.files[i].fd);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return true;
}
