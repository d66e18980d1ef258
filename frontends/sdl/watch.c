/* Folders are watched, and not files, since editors save by renaming a new file over the old. */
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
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
    SDL_SpinLock lock; /* for the rest */
    char names[SOURCE_LIMIT][NAME_MAX + 1];
    size_t name_count;
    bool is_scenario;
};

static bool ends_in(const char *name, const char *ending)
{
    size_t length = strlen(name);
    return length >= strlen(ending) && strcasecmp(name + length - strlen(ending), ending) == 0;
}

static bool was_saved_here(const char *name)
{
    const char *mark = strstr(name, SAVED_MARK);
    while (mark != NULL && (mark == name || mark[-1] < '0' || mark[-1] > '9'))
        mark = strstr(mark + 1, SAVED_MARK);
    return mark != NULL;
}

/* A module file, or a part of a scenario, may send no command of its own, so its kind has to do. */
static bool may_matter(file_watch *w, const char *name)
{
    static const char *const of_scenarios[] = {".vpt", ".png", ".bin"};
    bool matters = ends_in(name, ".yaml") || ends_in(name, ".yml");
    SDL_AtomicLock(&w->lock);
    for (size_t i = 0; w->is_scenario && i < COUNT_OF(of_scenarios); i++)
        matters |= ends_in(name, of_scenarios[i]) && !was_saved_here(name);
    for (size_t i = 0; i < w->name_count; i++)
        matters |= strcmp(name, w->names[i]) == 0;
    SDL_AtomicUnlock(&w->lock);
    return matters;
}

static int listen_for_changes(void *context)
{
    file_watch *w = context;
    struct pollfd waits[] = {{w->notices, POLLIN}, {w->stop[0], POLLIN}};
    _Alignas(struct inotify_event) char bytes[PATH_MAX];
    while (poll(waits, COUNT_OF(waits), -1) < 0 || waits[1].revents == 0) {
        ssize_t size = read(w->notices, bytes, sizeof bytes);
        for (ssize_t at = 0; at < size;) {
            const struct inotify_event *change = (const void *)(bytes + at);
            if (change->len > 0 && may_matter(w, change->name))
                SDL_PushEvent(&(SDL_Event){.type = w->event_type});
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

static void add_path(file_watch *w, const char *path)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", (int)(base_name(path) - path), path);
    inotify_add_watch(w->notices, folder, IN_CLOSE_WRITE | IN_MOVED_TO);
    for (size_t i = 0; i < w->name_count; i++)
        if (strcmp(w->names[i], base_name(path)) == 0)
            return;
    if (w->name_count < SOURCE_LIMIT)
        SDL_strlcpy(w->names[w->name_count++], base_name(path), sizeof w->names[0]);
}

/* If it is a link, either it or its target may change. */
static void add_source(file_watch *w, const char *path)
{
    char target[PATH_MAX];
    if (path == NULL || realpath(path, target) == NULL)
        return;
    add_path(w, path);
    add_path(w, target);
}

void watch_follow(file_watch *w, const session *s)
{
    const recording *r = s->run;
    if (w == NULL || strcmp(r->path, "-") == 0)
        return;
    SDL_AtomicLock(&w->lock);
    w->name_count = 0;
    w->is_scenario = r->scenario != NULL;
    add_source(w, r->path);
    add_source(w, s->options.value[OPT_PANEL]);
    add_source(w, s->options.value[OPT_STATE]);
    for (size_t i = 0; i < r->event_count; i++)
        if (i == 0 || r->events[i].file != r->events[i - 1].file)
            add_source(w, r->events[i].file);
    SDL_AtomicUnlock(&w->lock);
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
