/* The debugger's window: what it shows, where, and how it answers. It uses only the public API. */
#ifndef FRONTENDS_SDL_VIEWER_H
#define FRONTENDS_SDL_VIEWER_H

#include <SDL.h>

#include "frontends/sdl/draw/canvas.h"
#include "frontends/sdl/model/probe.h"

#define LEAST_WIDTH 900
#define LEAST_HEIGHT 560
#define SAVED_MARK "ns-" /* in the name of each picture that a key saves */
#define TITLE_BYTES 512
#define PAD 10.0
#define HEADER 28.0 /* of a pane */
#define LABELS 78.0 /* to the left of the timeline's lanes */

enum {
    BACKDROP = 0x14161b,
    PANE = 0x1d2027,
    RAISED = 0x2a2f3a,
    RULE = 0x343a46,
    FAINT = 0x7a8394,
    INK = 0xc5cbd6,
    BRIGHT = 0xf0f2f6,
    BLUE = 0x61afef,
    GREEN = 0x8cc47a,
    YELLOW = 0xe5c07b,
    RED = 0xe8707a,
    VIOLET = 0xb890e6,
    CHOSEN = 0x263a52,
};

typedef enum {
    PANE_BAR,
    PANE_PICTURE,
    PANE_WAVE,
    PANE_PROBE,
    PANE_COMMANDS,
    PANE_DETAILS,
    PANE_TIMELINE,
    PANES
} pane;

/* What a click does. Drawing lists them, so that they cannot be elsewhere than what was drawn. */
typedef enum {
    HIT_LAYER,
    HIT_TAB,
    HIT_EVENT,
    HIT_FINDING,
    HIT_PLAY,
    HIT_HELP,
    HIT_EXPLANATION,
    HIT_PICTURE,
    HIT_WAVE,
    HIT_TIMELINE
} hit_kind;

typedef struct {
    box area;
    hit_kind kind;
    size_t which;
} hit;

#define HIT_LIMIT 512

typedef struct {
    ptrdiff_t first; /* the top row */
    size_t followed; /* the row that was last brought into view */
} scroll;

typedef struct {
    session session;
    canvas canvas;
    box panes[PANES];
    hit hits[HIT_LIMIT];
    size_t hit_count;

    layer layer;
    layer_picture picture;
    camera camera;
    probe probe;
    bool pinned; /* the probe stays where it is */
    bool shows_findings, shows_help, quits;
    scroll commands, registers, findings, explanation;
    size_t explained;
    point pointer;
    bool dragging, dragged;
    hit held;
    vp_error notice; /* until the next key or click */
    uint64_t loads;  /* counts them, so that the window can follow the files */
} viewer;

/* viewer.c */
bool viewer_open(viewer *v, const char *path);
bool viewer_reload(viewer *v);
void viewer_draw(viewer *v);
void viewer_close(viewer *v);
void add_hit(viewer *v, box area, hit_kind kind, size_t which);
/* These return the body of the pane, and where the next tab starts. */
box begin_pane(viewer *v, pane which, const char *title);
double draw_tab(viewer *v, point at, const char *label, bool chosen, hit action);
colour severity_colour(vp_severity severity);

/* draw/ */
void draw_bar(viewer *v);
void draw_help(viewer *v);
void draw_picture(viewer *v);
void blit_picture(viewer *v, box body);
void draw_wave(viewer *v);
void draw_probe(viewer *v);
void draw_commands(viewer *v);
void draw_details(viewer *v);
void draw_timeline(viewer *v);

/* keys.c */
typedef struct {
    const char *label, *help; /* NULL where the row before speaks for this one too */
    SDL_Keycode key;
    bool shifted;
    void (*act)(viewer *v, int argument);
    int argument;
} binding;

extern const binding bindings[]; /* ends with no action */
void press_key(viewer *v, SDL_Keycode key, bool shifted);

/* mouse.c */
void move_pointer(viewer *v, point to);
void press_button(viewer *v, bool is_main);
void release_button(viewer *v);
void turn_wheel(viewer *v, point by);

/* window.c */
typedef struct {
    SDL_Window *window;
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    double scale; /* asked for, or 0 to follow the screen */
} screen;

bool screen_open(screen *s, int width, int height, vp_error *error);
/* Gives the canvas the window's size. */
bool screen_fit(screen *s, canvas *c, vp_error *error);
void screen_present(screen *s, const canvas *c, const char *title);
bool screen_show(screen *s, viewer *v, vp_error *error);
bool screen_run(screen *s, viewer *v, vp_error *error);
void screen_close(screen *s);

/* live.c */
bool live_run(screen *s, viewer *v, const char *name, vp_error *error);

/* watch.c: tells of files that change, by a user event, so that nothing has to poll. */
typedef struct file_watch file_watch;

file_watch *watch_start(void);
void watch_follow(file_watch *w, const session *s);
void watch_stop(file_watch *w);

#endif
