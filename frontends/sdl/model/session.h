/* A place in a recording, and every way of moving it. */
#ifndef FRONTENDS_SDL_MODEL_SESSION_H
#define FRONTENDS_SDL_MODEL_SESSION_H

#include "frontends/sdl/model/recording.h"

#define FIELD_LIMIT 512
#define BREAK_LIMIT 32
#define SLOWEST (-14) /* speeds are powers of two */
#define FASTEST 10

typedef enum { BY_COMMAND, BY_FRAME, BY_PART, BY_FINDING, BY_BREAK } stride;

typedef struct {
    recording *run;
    arguments options;
    vp_error fault;  /* of the last load; empty if it worked */
    vp_machine *now; /* as it is at now_ns */
    uint64_t now_ns;
    uint64_t wanted_ns; /* the same, unless a reload has left the run too short; NEVER at the end */
    uint64_t revision;  /* changes whenever `now` may look different */
    bool playing;
    int speed;
    uint64_t from_ns, to_ns; /* what the timeline shows */
    size_t finding;          /* the chosen one, or NOTHING */
    bool is_at_finding;      /* the last move was to that one */
    const event *event;      /* the one that the last move was to, or NULL */

    /* Commands and rules, by name, so that they outlast a reload. */
    short_text breaks[BREAK_LIMIT];
    size_t break_count;

    uint32_t chip; /* whose registers and RAM are shown */
    uint32_t field_codes[FIELD_LIMIT];
    bool field_changed[FIELD_LIMIT]; /* by the last move that changed any */
    size_t field_count;
} session;

/* On failure these set `fault`, and keep the last good run. A reload keeps the instant. */
bool session_open(session *s, const char *path);
bool session_reload(session *s);
void session_close(session *s);

void session_seek(session *s, uint64_t ns);
/* Pauses, at the next or last stop of that kind. False if no diagnostic or breakpoint is left. */
bool session_step(session *s, stride by, bool forward);
void session_play(session *s, bool playing);
/* So much real time has passed. It pauses at a breakpoint, and at the end. */
void session_tick(session *s, uint64_t wall_ns);
void session_choose_chip(session *s, uint32_t chip);
void session_choose_finding(session *s, size_t index);
void session_choose_event(session *s, const event *e);

typedef struct {
    const char *file; /* NULL if none is known */
    uint64_t line;
} place;

/* The chosen event, or else the present command; NULL before the first. */
const event *session_event(const session *s);
/* Where the present instant comes from. */
place session_place(const session *s);
/* The failed picture that is chosen, or else the first; or NULL. */
const vp_expectation *session_failed_picture(const session *s);

bool session_breaks_on(const session *s, const char *name);
void session_toggle_break(session *s, const char *name);

/* The timeline. A share is from 0 at its left to 1 at its right. */
uint64_t timeline_time(const session *s, double share);
double timeline_place(const session *s, uint64_t ns);
void timeline_zoom(session *s, double share, double factor);
void timeline_pan(session *s, double shares);

#endif
