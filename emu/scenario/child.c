#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for pipe2, and a child's folder */
#include "emu/scenario/child.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "emu/machine/error.h"

#define PROGRAM "vpanel"
#define GRACE_MS 4000 /* `vpanel exec` gives its own program two seconds */

static uint64_t real_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * MILLI + (uint64_t)now.tv_nsec / NS_PER_MS;
}

/* Beside the program that is running; or for a user's own, as VPANEL or PATH gives it. */
static const char *find_program(char path[PATH_MAX])
{
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - sizeof PROGRAM);
    while (length > 0 && path[length - 1] != '/')
        length--;
    if (length > 0)
        memcpy(path + length, PROGRAM, sizeof PROGRAM);
    const char *named = getenv("VPANEL");
    bool is_found =
        (length > 0 && access(path, X_OK) == 0) || (named != NULL && realpath(named, path) != NULL);
    return is_found ? path : PROGRAM;
}

/* Returns 0 or an errno. */
static int spawn(child *c, const char **words, const char *folder, int socket, int output)
{
    posix_spawn_file_actions_t files;
    posix_spawn_file_actions_init(&files);
    posix_spawn_file_actions_adddup2(&files, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&files, output, STDERR_FILENO);
    posix_spawn_file_actions_adddup2(&files, socket, *CHILD_SOCKET - '0');
    posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addchdir_np(&files, folder);
    int failure = posix_spawnp(&c->process, words[0], &files, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&files);
    return failure;
}

static void shut(int *file)
{
    if (*file >= 0)
        close(*file);
    *file = -1;
}

child *child_start(const char **words, const char *folder, uint64_t timeout_ns, vp_error *error)
{
    char path[PATH_MAX];
    int sockets[2] = {-1, -1};
    int output[2] = {-1, -1};
    child *c = calloc(1, sizeof *c);
    words[0] = find_program(path);
    bool has_files = c != NULL &&
                     socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0 &&
                     pipe2(output, O_CLOEXEC) == 0;
    int failure = has_files ? spawn(c, words, folder, sockets[1], output[1]) : errno;
    words[0] = NULL;
    shut(&sockets[1]);
    shut(&output[1]);
    if (has_files && failure == 0) {
        c->socket = sockets[0];
        c->output = output[0];
        c->deadline_ms = real_ms() + timeout_ns / NS_PER_MS;
        return c;
    }
    vp_error_set(error, "cannot start `" PROGRAM "` to run the firmware: %s", strerror(failure));
    shut(&sockets[0]);
    shut(&output[0]);
    free(c);
    return NULL;
}

static void read_output(child *c)
{
    if (c->printed_size > OUTPUT_LIMIT_BYTES) {
        memmove(c->printed, c->printed + c->printed_size - OUTPUT_LIMIT_BYTES, OUTPUT_LIMIT_BYTES);
        c->printed_size = OUTPUT_LIMIT_BYTES;
    }
    ssize_t size = read(c->output, c->printed + c->printed_size, OUTPUT_LIMIT_BYTES);
    if (size == 0 || (size < 0 && errno != EINTR))
        shut(&c->output);
    for (; size > 0; size--, c->printed_size++)
        if (c->printed[c->printed_size] == '\0')
            c->printed[c->printed_size] = '?';
    c->printed[c->printed_size] = '\0';
}

static void read_socket(child *c)
{
    memmove(c->bytes, c->bytes + c->taken, c->received - c->taken);
    c->received -= c->taken;
    c->taken = 0;
    ssize_t size = read(c->socket, c->bytes + c->received, sizeof c->bytes - c->received);
    if (size == 0 || (size < 0 && errno != EINTR))
        shut(&c->socket);
    c->received += size > 0 ? (size_t)size : 0;
}

/* False if both are closed, or the time is up. */
static bool read_more(child *c)
{
    struct pollfd files[] = {{c->socket, POLLIN}, {c->output, POLLIN}};
    uint64_t now_ms = real_ms();
    if (c->socket < 0 && c->output < 0)
        return false;
    if (now_ms >= c->deadline_ms) {
        c->has_timed_out = true;
        return false;
    }
    poll(files, COUNT_OF(files), (int)MIN(c->deadline_ms - now_ms, INT_MAX));
    if (files[0].revents != 0)
        read_socket(c);
    if (files[1].revents != 0)
        read_output(c);
    return true;
}

bool child_receive(child *c, link_message *message, const char **bytes)
{
    do {
        size_t waiting = c->received - c->taken;
        if (waiting < sizeof *message)
            continue;
        memcpy(message, c->bytes + c->taken, sizeof *message);
        if (waiting - sizeof *message >= message->size) {
            *bytes = (const char *)c->bytes + c->taken + sizeof *message;
            c->taken += sizeof *message + message->size;
            return true;
        }
    } while (read_more(c));
    return false;
}

int child_end(child *c)
{
    int status = 0;
    if (c->socket >= 0 || c->output >= 0) {
        bool has_timed_out = c->has_timed_out;
        kill(c->process, SIGTERM);
        shut(&c->socket);
        for (c->deadline_ms = real_ms() + GRACE_MS; read_more(c);)
            continue;
        kill(c->process, SIGKILL);
        shut(&c->output);
        c->has_timed_out = has_timed_out;
    }
    while (waitpid(c->process, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}
