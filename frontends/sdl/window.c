/* The window and its loop. While nothing moves, the loop sleeps in SDL_WaitEvent. */
#include <inttypes.h>
#include <math.h>

#include "frontends/sdl/viewer.h"

#define FRAME_MS 16
#define SETTLE_MS 60 /* of quiet, before a reload or a study of the probe */
#define STUDY_MS 500 /* after which what has been found is shown */
#define LONGEST_TICK_S 0.25
#define NS_A_SECOND 1e9
#define MOST_SCALE 4

/* Wayland gives a window more pixels than points. On X11, desktops say so by a variable. */
static double desktop_scale(const screen *s)
{
    const char *said = SDL_getenv("GDK_SCALE");
    bool is_x11 = strcmp(SDL_GetCurrentVideoDriver(), "x11") == 0;
    double scale = said != NULL && is_x11 ? SDL_atof(said) : 1;
    return s->scale > 0 ? s->scale : fmin(fmax(scale, 1), MOST_SCALE);
}

/* Without a display, SDL falls back on drivers that show nothing. */
static bool has_display(void)
{
    const char *driver = SDL_GetCurrentVideoDriver();
    return SDL_getenv("SDL_VIDEODRIVER") != NULL ||
           (strcmp(driver, "offscreen") != 0 && strcmp(driver, "dummy") != 0);
}

bool screen_open(screen *s, int width, int height, vp_error *error)
{
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    bool may_have_one = SDL_getenv("DISPLAY") != NULL || SDL_getenv("WAYLAND_DISPLAY") != NULL ||
                        SDL_getenv("SDL_VIDEODRIVER") != NULL;
    if (!may_have_one || SDL_Init(SDL_INIT_VIDEO) != 0 || !has_display())
        return vp_error_set(error,
                            "there is no display to open a window on; `vpanel replay FILE --png "
                            "glass.png` writes the "
                            "glass, and `vpanel view FILE --screenshot window.png` this window");
    s->scale = desktop_scale(s);
    s->window = SDL_CreateWindow("vpanel", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                 (int)(width * s->scale), (int)(height * s->scale),
                                 SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI);
    s->renderer = s->window != NULL ? SDL_CreateRenderer(s->window, -1, 0) : NULL;
    if (s->renderer == NULL)
        return vp_error_set(error, "cannot open a window: %s", SDL_GetError());
    SDL_SetWindowMinimumSize(s->window, (int)(LEAST_WIDTH * s->scale),
                             (int)(LEAST_HEIGHT * s->scale));
    return true;
}

void screen_close(screen *s)
{
    if (s->renderer != NULL)
        SDL_DestroyRenderer(s->renderer);
    if (s->window != NULL)
        SDL_DestroyWindow(s->window);
    SDL_Quit();
}

bool screen_fit(screen *s, canvas *c, vp_error *error)
{
    int width = 0;
    int height = 0;
    int points = 1;
    SDL_GetRendererOutputSize(s->renderer, &width, &height);
    SDL_GetWindowSize(s->window, &points, NULL);
    double scale = s->scale * width / MAX(points, 1);
    if (s->texture != NULL && width == c->width && height == c->height && scale == c->scale)
        return true;
    if (s->texture != NULL)
        SDL_DestroyTexture(s->texture);
    s->texture = SDL_CreateTexture(s->renderer, SDL_PIXELFORMAT_XRGB8888,
                                   SDL_TEXTUREACCESS_STREAMING, width, height);
    return s->texture != NULL ? canvas_resize(c, width, height, scale, error)
                              : vp_error_set(error, "cannot draw: %s", SDL_GetError());
}

void screen_present(screen *s, const canvas *c, const char *title)
{
    SDL_UpdateTexture(s->texture, NULL, c->pixels, c->width * (int)sizeof *c->pixels);
    SDL_RenderClear(s->renderer); /* SDL asks for this even if every pixel is then drawn */
    SDL_RenderCopy(s->renderer, s->texture, NULL, NULL);
    SDL_RenderPresent(s->renderer);
    if (strcmp(title, SDL_GetWindowTitle(s->window)) != 0)
        SDL_SetWindowTitle(s->window, title);
}

/* The title has the state too, for task bars, screen readers and scripts. */
bool screen_show(screen *s, viewer *v, vp_error *error)
{
    enum { DIGITS = 10 };
    char title[TITLE_BYTES];
    const session *at = &v->session;
    if (!screen_fit(s, &v->canvas, error))
        return false;
    place from = {0};
    if (!at->playing)
        from = session_place(at);
    char line[TITLE_BYTES / 2] = "";
    if (from.file != NULL && strcmp(from.file, at->run->path) == 0)
        snprintf(line, sizeof line, ":%" PRIu64, from.line);
    else if (from.file != NULL)
        snprintf(line, sizeof line, " at %s:%" PRIu64, base_name(from.file), from.line);
    snprintf(title, sizeof title, "%s%s: %s, %s%s - vpanel", base_name(at->run->path), line,
             layer_name(at, v->layer), at->playing ? "playing" : time_text(at->now_ns, DIGITS).text,
             at->fault.message[0] != '\0' ? ", not reloaded" : "");
    viewer_draw(v);
    screen_present(s, &v->canvas, title);
    return true;
}

typedef struct {
    screen *screen;
    viewer *viewer;
    file_watch *watch;
    uint64_t loads;
    bool is_stale; /* a file has changed */
    uint64_t quiet_since_ms;
} loop;

static void open_dropped(viewer *v, const char *path)
{
    arguments given = v->session.options;
    if (viewer_open(v, path))
        return;
    /* Options that were meant for the last file may not suit this one. */
    v->session.options = (arguments){.operand = given.operand};
    if (!viewer_open(v, path))
        v->session.options = given;
}

static void handle_mouse(loop *l, const SDL_Event *e)
{
    viewer *v = l->viewer;
    double scale = l->screen->scale;
    if (e->type == SDL_MOUSEMOTION)
        move_pointer(v, (point){e->motion.x / scale, e->motion.y / scale});
    else if (e->type == SDL_MOUSEBUTTONDOWN &&
             (e->button.button == SDL_BUTTON_LEFT || e->button.button == SDL_BUTTON_RIGHT))
        press_button(v, e->button.button == SDL_BUTTON_LEFT);
    else if (e->type == SDL_MOUSEBUTTONUP && e->button.button == SDL_BUTTON_LEFT)
        release_button(v);
    else if (e->type == SDL_MOUSEWHEEL)
        turn_wheel(v, (point){e->wheel.x, e->wheel.y});
}

static void handle(loop *l, const SDL_Event *e)
{
    viewer *v = l->viewer;
    l->quiet_since_ms = SDL_GetTicks64();
    l->is_stale |= e->type >= SDL_USEREVENT;
    v->quits |= e->type == SDL_QUIT;
    handle_mouse(l, e);
    if (e->type == SDL_TEXTINPUT)
        type_text(v, e->text.text);
    if (e->type == SDL_KEYDOWN && e->key.keysym.sym != SDLK_QUESTION &&
        e->key.keysym.sym != SDLK_SLASH && !(e->key.keysym.mod & (KMOD_ALT | KMOD_GUI)))
        press_key(v, e->key.keysym.sym, (e->key.keysym.mod & KMOD_SHIFT) != 0);
    if (e->type == SDL_DROPFILE)
        open_dropped(v, e->drop.file);
    if (e->type == SDL_DROPFILE || e->type == SDL_DROPTEXT)
        SDL_free(e->drop.file);
}

static void follow_files(loop *l)
{
    if (l->loads != l->viewer->loads)
        watch_follow(l->watch, &l->viewer->session);
    l->loads = l->viewer->loads;
}

/* Of several moves of the pointer in a row, only the last is acted on, since a seek is dear. */
static void take_events(loop *l, int patience_ms)
{
    SDL_Event e;
    SDL_Event next;
    for (bool has = SDL_WaitEventTimeout(&e, patience_ms); has; has = SDL_PollEvent(&e)) {
        if (e.type != SDL_MOUSEMOTION ||
            SDL_PeepEvents(&next, 1, SDL_PEEKEVENT, SDL_FIRSTEVENT, SDL_LASTEVENT) < 1 ||
            next.type != SDL_MOUSEMOTION)
            handle(l, &e);
        follow_files(l);
    }
}

static void do_deferred_work(loop *l)
{
    viewer *v = l->viewer;
    if (SDL_GetTicks64() - l->quiet_since_ms < SETTLE_MS)
        return;
    if (l->is_stale)
        viewer_reload(v);
    l->is_stale = false;
    follow_files(l);
    /* While it plays, a frame is due soon. While paused, only the user can be waiting. */
    uint64_t until_ms = SDL_GetTicks64() + (v->session.playing ? FRAME_MS / 4 : STUDY_MS);
    for (; !v->dragging && probe_needs_study(&v->probe, &v->session) &&
           SDL_GetTicks64() < until_ms && !SDL_HasEvents(SDL_QUIT, SDL_DROPFILE);
         SDL_PumpEvents())
        probe_study_some(&v->probe, &v->session);
}

bool screen_run(screen *s, viewer *v, vp_error *error)
{
    loop l = {s, v, watch_start()};
    bool good = true;
    follow_files(&l);
    while (good && !v->quits) {
        uint64_t began = SDL_GetPerformanceCounter();
        uint64_t began_ms = SDL_GetTicks64();
        bool was_playing = v->session.playing;
        good = screen_show(s, v, error);
        int spare_ms = FRAME_MS - (int)MIN(SDL_GetTicks64() - began_ms, FRAME_MS);
        int patience_ms = l.is_stale || probe_needs_study(&v->probe, &v->session) ? SETTLE_MS : -1;
        take_events(&l, was_playing ? spare_ms : patience_ms);
        do_deferred_work(&l);
        double passed_s =
            (double)(SDL_GetPerformanceCounter() - began) / (double)SDL_GetPerformanceFrequency();
        if (was_playing)
            session_tick(&v->session, (uint64_t)(fmin(passed_s, LONGEST_TICK_S) * NS_A_SECOND));
    }
    watch_stop(l.watch);
    return good;
}
