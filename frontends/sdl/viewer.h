/* The debugger's window: what it shows, where, and how it answers. It uses only the public API. */
#ifndef FRONTENDS_SDL_VIEWER_H
#define FRONTENDS_SDL_VIEWER_H

#include <SDL.h>

#include "frontends/sdl/draw/canvas.h"
#include "frontends/sdl/model/lanes.h"
#include "frontends/sdl/model/probe.h"
#include "frontends/sdl/model/search.h"
#include "frontends/sdl/model/source.h"

#define LEAST_WIDTH 900
#define LEAST_HEIGHT 560
#define SAVED_MARK "ns-" /* in the name of each picture that a key saves */
#define TITLE_BYTES 512
#define PAD 10.0
#define HEADER 28.0 /* of a pane */
#define LABELS 88.0 /* to the left of the timeline's lanes */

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
    ORANGE = 0xf0985a, /* of the second run */
    CHOSEN = 0x263a52,
};

typedef enum {
    PANE_BAR,
    PANE_PICTURE,
    PANE_WAVE,
    PANE_PROBE,
    PANE_COMMANDS,
    PANE_SOURCE,
    PANE_DETAILS,
    PANE_TIMELINE,
    PANES
} pane;

/* Each is named for what follows the gap. */
enum { SPLIT_SIDE, SPLIT_PLOTS, SPLIT_PROBE, SPLIT_SOURCE, SPLIT_DETAILS, SPLITS };
enum { TAB_FINDINGS, TAB_REGISTERS, TAB_BYTES, TAB_RAM, TAB_WRITES, TABS };

/* What a click does. Drawing lists them, so that they cannot be elsewhere than what was drawn. */
typedef enum {
    HIT_LAYER,
    HIT_TAB,
    HIT_EVENT,
    HIT_FINDING,
    HIT_FIELD,
    HIT_LINE,
    HIT_FILTER,
    HIT_PLAY,
    HIT_HELP,
    HIT_PICTURE, /* this and the rest can be dragged */
    HIT_WAVE,
    HIT_TIMELINE,
    HIT_SPLIT,
    HIT_KINDS
} hit_kind;

typedef struct {
    box area;
    hit_kind kind;
    size_t which;
} hit;

#define HIT_LIMIT 1024

typedef enum {
    LIST_COMMANDS,
    LIST_SOURCE,
    LIST_FINDINGS,
    LIST_EXPLANATION,
    LIST_REGISTERS,
    LIST_BYTES,
    LIST_RAM,
    LIST_WRITES,
    LISTS
} list_id;

typedef struct {
    ptrdiff_t first; /* the top row */
    size_t followed; /* the row that was last brought into view */
    box area;        /* empty if it is not shown */
} scroll;

typedef struct {
    session session;
    session second; /* in step with it; has no run unless one is held */
    canvas canvas;
    box panes[PANES];
    double shares[SPLITS]; /* zero until it is dragged */
    box split_areas[SPLITS];
    hit hits[HIT_LIMIT];
    size_t hit_count;

    layer layer;
    layer_picture picture, second_picture;
    short_text second_name;
    camera camera;
    probe probe;
    filter filter;
    source_file source;
    pin_lanes lanes;
    uint64_t cursors_ns[2]; /* the later placed is first; NEVER for none */
    size_t tab;
    bool shows_help, shows_only_picture, is_typing, quits;
    scroll scrolls[LISTS];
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
/* Opens a second run: a file, a temperature, or text in a run's name. With NULL, the same again. */
bool viewer_hold(viewer *v, const char *what, vp_error *error);
/* Shows it: at its instant, and for a failed picture with its difference and its first wrong pixel.
 */
void viewer_choose_finding(viewer *v, size_t index);
void viewer_place_cursor(viewer *v, uint64_t ns);
void viewer_draw(viewer *v);
void viewer_close(viewer *v);
void add_hit(viewer *v, box area, hit_kind kind, size_t which);
/* These return the body of the pane, and where the next tab starts. */
box begin_pane(viewer *v, pane which, const char *title);
double draw_tab(viewer *v, point at, const char *label, bool chosen, hit action);
colour finding_colour(const finding *f);

/* layout.c */
void lay_out(viewer *v, box all);
void drag_split(viewer *v, size_t split);

/* draw/ */
void draw_bar(viewer *v);
void draw_help(viewer *v);
void draw_picture(viewer *v);
void blit_picture(viewer *v, const layer_picture *p, box body);
void draw_wave(viewer *v);
void draw_probe(viewer *v);
void draw_commands(viewer *v);
void draw_source(viewer *v);
void draw_details(viewer *v);
void draw_bytes(viewer *v, box body);
void draw_ram(viewer *v, box body);
void draw_writes(viewer *v, box body);
/* "Old plane: 1", or a TFT's three codes. */
short_text word_text(const session *s, uint32_t plane, uint32_t word);
double timeline_height(viewer *v, double width);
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
void type_text(viewer *v, const char *typed);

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
