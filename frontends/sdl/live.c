/* The window of --window: the glass of firmware that is running in another process. */
#include <unistd.h>

#include "frontends/host/live_frame.h"
#include "frontends/sdl/viewer.h"

#define MOST_SIDE 4096

typedef struct {
    live_frame head;
    uint8_t rgb[];
} arrival;

typedef struct {
    uint32_t event_type;
    SDL_sem *room; /* so that pictures cannot pile up */
    arrival *waiting;
} inbox;

static bool read_all(void *bytes, size_t size)
{
    for (ssize_t got = 0; size > 0; size -= (size_t)got, bytes = (char *)bytes + got)
        if ((got = read(STDIN_FILENO, bytes, size)) <= 0)
            return false;
    return true;
}

static int receive(void *context)
{
    inbox *in = context;
    live_frame head;
    while (read_all(&head, sizeof head) && head.width - 1 < MOST_SIDE &&
           head.height - 1 < MOST_SIDE) {
        size_t size = (size_t)head.width * head.height * CHANNELS;
        arrival *next = SDL_malloc(sizeof *next + size);
        if (next == NULL || !read_all(next->rgb, size)) {
            SDL_free(next);
            break;
        }
        next->head = head;
        SDL_SemWait(in->room);
        in->waiting = next;
        SDL_PushEvent(&(SDL_Event){.type = in->event_type});
    }
    return 0;
}

static void draw(viewer *v, arrival *shown, const char *name, char *title, size_t size)
{
    canvas *c = &v->canvas;
    box all = {0, 0, c->width / c->scale, c->height / c->scale};
    box line = {PAD, (HEADER - ROW) / 2, all.width - 2 * PAD, ROW};
    const live_frame *head = &shown->head;
    const char *state = head->busy ? "BUSY" : "running";
    snprintf(title, size, "%s: %s, %s - vpanel", name, time_text(head->time_ns, 4).text,
             head->is_last ? "ended" : state);
    v->panes[PANE_PICTURE] = all;
    v->picture = (layer_picture){.width = head->width, .height = head->height, .rgb = shown->rgb};
    box body = begin_pane(v, PANE_PICTURE, name);
    print_right(c, line, SANS, INK, "%s   %s", time_text(head->time_ns, 4).text,
                head->is_last ? "ended; Q closes" : state);
    camera_frame(&v->camera, (point){head->width, head->height},
                 (point){body.width - 4 * PAD, body.height - 4 * PAD});
    blit_picture(v, &v->picture, body);
    v->picture.rgb = NULL;
}

bool live_run(screen *s, viewer *v, const char *name, vp_error *error)
{
    static inbox in; /* its thread may outlive this call, blocked in a read */
    char title[TITLE_BYTES];
    arrival *shown = NULL;
    bool good = true;
    SDL_Event e;
    in = (inbox){SDL_RegisterEvents(1), SDL_CreateSemaphore(1)};
    v->camera = (camera){.zoom = 1};
    if (in.room == NULL || write(STDIN_FILENO, "", 1) != 1)
        return vp_error_set(error, "--live is for the programs that take --window");
    SDL_Thread *receiver = SDL_CreateThread(receive, "live", &in);
    if (receiver == NULL)
        return vp_error_set(error, "cannot start a thread: %s", SDL_GetError());
    SDL_DetachThread(receiver);
    while (good && SDL_WaitEvent(&e) && e.type != SDL_QUIT &&
           !(e.type == SDL_KEYDOWN && e.key.keysym.sym == SDLK_q)) {
        v->camera.turns += e.type == SDL_KEYDOWN && e.key.keysym.sym == SDLK_r;
        if (e.type == in.event_type) {
            SDL_free(shown);
            shown = in.waiting;
            in.waiting = NULL;
            SDL_SemPost(in.room);
        }
        if (shown != NULL && e.type != SDL_MOUSEMOTION &&
            (good = screen_fit(s, &v->canvas, error))) {
            draw(v, shown, name, title, sizeof title);
            screen_present(s, &v->canvas, title);
        }
    }
    SDL_free(shown);
    return good;
}
