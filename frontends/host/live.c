/* --window: pictures go to the debugger's program, so that firmware need not link SDL. */
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "frontends/host/host.h"
#include "frontends/host/live_frame.h"

#define VIEWER "vpanel-view"
#define PERIOD_NS 20000000
#define CHANNELS 3

static size_t picture_bytes(const vp_machine *machine)
{
    return (size_t)vp_panel_of(machine)->width * vp_panel_of(machine)->height * CHANNELS;
}

/* A closed window must not kill the firmware by SIGPIPE. */
static bool send_all(int socket, const void *bytes, size_t size)
{
    for (ssize_t sent = 0; size > 0; size -= (size_t)sent, bytes = (const char *)bytes + sent)
        if ((sent = send(socket, bytes, size, MSG_NOSIGNAL)) < 0)
            return false;
    return true;
}

static void send_frame(live_window *w, const vp_machine *machine, bool is_last)
{
    const vp_panel *panel = vp_panel_of(machine);
    live_frame frame = {vp_now_ns(machine), panel->width, panel->height, vp_is_busy(machine),
                        is_last};
    w->is_open = send_all(w->socket, &frame, sizeof frame) &&
                 send_all(w->socket, w->rgb, picture_bytes(machine));
}

static void keep_pace(live_window *w)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    double now_s = (double)now.tv_sec + (double)now.tv_nsec / NS_PER_S;
    if (w->due_s > now_s)
        nanosleep(&(struct timespec){0, (long)((w->due_s - now_s) * NS_PER_S)}, NULL);
    w->due_s = (w->due_s > now_s ? w->due_s : now_s) + PERIOD_NS / NS_PER_S;
}

/* Time in which nothing shows is skipped. */
static void observe(void *context, const vp_machine *machine)
{
    live_window *w = context;
    size_t size = picture_bytes(machine);
    bool was_busy = w->was_busy;
    w->was_busy = vp_is_busy(machine);
    if (!w->is_open ||
        (vp_panel_of(machine)->has_busy && !was_busy && !w->was_busy && w->due_s > 0))
        return;
    vp_picture(machine, w->rgb + size);
    if (w->due_s > 0 && was_busy == w->was_busy && memcmp(w->rgb, w->rgb + size, size) == 0)
        return;
    memcpy(w->rgb, w->rgb + size, size);
    keep_pace(w);
    send_frame(w, machine, false);
}

static void become_viewer(int socket, const char *title)
{
    char path[PATH_MAX];
    char *const words[] = {VIEWER, "--live", (char *)title, NULL};
    dup2(socket, STDIN_FILENO);
    if (path_beside_program(VIEWER, path, sizeof path))
        execv(path, words);
#ifdef PROGRAM_FOLDER /* in the library for users, whose programs are elsewhere */
    execv(PROGRAM_FOLDER VIEWER, words);
#endif
    execvp(VIEWER, words);
    _exit(terminal_complain("--window needs " VIEWER ", which was not built or not installed"));
}

bool live_open(live_window *w, vp_machine *machine, const char *title)
{
    int ends[2];
    char ready = 0;
    w->rgb = calloc(2, picture_bytes(machine));
    if (w->rgb == NULL || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return !terminal_complain("cannot start the window");
    w->viewer = fork();
    if (w->viewer == 0)
        become_viewer(ends[1], title);
    close(ends[1]);
    w->socket = ends[0];
    w->is_open = w->viewer > 0 && read(w->socket, &ready, 1) == 1;
    return w->is_open && vp_every(machine, PERIOD_NS, observe, w, NULL);
}

void live_close(live_window *w, const vp_machine *machine)
{
    if (w->is_open && machine != NULL) {
        vp_picture(machine, w->rgb);
        send_frame(w, machine, true);
    } else if (w->viewer > 0) {
        kill(w->viewer, SIGTERM);
    }
    if (w->viewer != 0)
        close(w->socket);
    if (w->viewer > 0)
        waitpid(w->viewer, NULL, 0);
    free(w->rgb);
    *w = (live_window){0};
}
