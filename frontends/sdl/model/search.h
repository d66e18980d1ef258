/* Finding things in a run: commands by their words, a register's last change, a line's traffic. */
#ifndef FRONTENDS_SDL_MODEL_SEARCH_H
#define FRONTENDS_SDL_MODEL_SEARCH_H

#include "frontends/sdl/model/session.h"

typedef struct {
    short_text words;
    size_t *matches; /* indices of events; the owner frees them */
    size_t count;
} filter;

/* An event matches if each word is in its name, its meaning or its code, in any letter case. */
void filter_apply(filter *f, const recording *r);
/* How many matches are at or before that event. */
size_t filter_until(const filter *f, size_t event_index);
/* To the next or last match. False if there is none. */
bool filter_step(const filter *f, session *s, bool forward);

/* When the field took its present value. NEVER if it has had it from the start. */
uint64_t field_changed_ns(const session *s, size_t field_index);

/* The event of that line which is nearest to the present instant, or NULL. */
const event *event_of_line(const session *s, const char *file, uint64_t line);

#endif
