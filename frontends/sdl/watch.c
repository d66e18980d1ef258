/* Folders are watched, and not files, since editors save by renaming a new file over the old. */
#include <limits.h>
#include <poll.h>
#include <strings.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "frontends/sdl/viewer.h"

#define SOURCE_LIMIT 64

struct file_watch {
    int notices;
    int stop[2]; /* a pipe */
    uint32_t event_type;
    SDL_Thread *thread;
    const char *sources[SOURCE_LIMIT]; /* these are the recording's */
    size_t source_count;
};

static int listen_for_changes(void *context)
{
    const file_watch *w = context;
    struct pollfd waits[] = {{w->notices, POLLIN}, {w->stop[0], POLLIN}};
    _Alignas(struct inotify_event) char bytes[PATH_MAX];
    while (poll(waits, COUNT_OF(waits), -1) < 0 || waits[1].revents == 0) {
        ssize_t size = read(w->notices, bytes, sizeof bytes);
        for (ssize_t at = 0; at < size;) {
            const struct inotify_event *change = (const void *)(bytes + at);
            SDL_Event e = {.user = {.type = w->event_type,
                                    .data1 = SDL_strdup(change->len > 0 ? change->name : "")}};
            if (e.user.data1 != NULL && SDL_PushEvent(&e) != 1)
                SDL_free(e.user.data1);
            at += (ssize_t)(sizeof *change + change->len);
        }
    }
    return 0;
}

/* NULL if the system cannot watch; F5 still reloads. */
file_watch *watch_start(void)
{
    file_watch *w = SDL_malloc(sizeof *w);
    if (w == NULL)
        return NULL;
    *w = (file_watch){inotify_init1(IN_NONBLOCK), {-1, -1}, SDL_RegisterEvents(1)};
    if (w->notices >= 0 && pipe(w->stop) == 0 &&
        (w->thread = SDL_CreateThread(listen_for_changes, "watch", w)) != NULL)
        return w;
    watch_stop(w);
    return NULL;
}

static void add_source(file_watch *w, const char *path)
{
    char folder[PATH_MAX];
    for (size_t i = 0; i < w->source_count; i++)
        if (w->sources[i] == path)
            return;
    if (path == NULL || w->source_count == SOURCE_LIMIT)
        return;
    w->sources[w->source_count++] = path;
    snprintf(folder, sizeof folder, "%.*s.", (int)(base_name(path) - path), path);
    inotify_add_watch(w->notices, folder, IN_CLOSE_WRITE | IN_MOVED_TO);
}

void watch_follow(file_watch *w, const session *s)
{
    if (w == NULL)
        return;
    w->source_count = 0;
    add_source(w, s->run->path);
    add_source(w, s->options.panel);
    add_source(w, s->options.state);
    for (size_t i = 0; i < s->run->event_count; i++)
        add_source(w, s->run->events[i].file);
}

/* A module file, or a scenario's picture, sends no command of its own, so its kind has to do. */
bool watch_concerns(const file_watch *w, const SDL_Event *e, const session *s)
{
    if (w == NULL || e->type != w->event_type)
        return false;
    const char *name = e->user.data1;
    const char *dot = strrchr(name, '.');
    bool concerns = dot != NULL && (strcasecmp(dot, ".yaml") == 0 || strcasecmp(dot, ".yml") == 0 ||
                                    (s->run->scenario != NULL && strcasecmp(dot, ".png") == 0));
    for (size_t i = 0; i < w->source_count; i++)
        concerns |= strcmp(name, base_name(w->sources[i])) == 0;
    SDL_free(e->user.data1);
    return concerns && strcmp(s->run->path, "-") != 0;
}

void watch_stop(file_watch *w)
{
    if (w == NULL)
        return;
    close(w->stop[1]);
    SDL_WaitThread(w->thread, NULL);
    close(w->stop[0]);
    close(w->notices);
    SDL_free(w);
}
