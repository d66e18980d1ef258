/* All that is known of one pixel, of the glass or of RAM. */
#ifndef FRONTENDS_SDL_MODEL_PROBE_H
#define FRONTENDS_SDL_MODEL_PROBE_H

#include "frontends/sdl/model/session.h"

#define PROBE_SAMPLES 240
#define PROBE_PLANES 2
#define WRITE_LIMIT 4096

typedef struct {
    const event *by;
    uint32_t plane, word;
} pixel_write;

typedef struct {
    bool active, of_ram, is_pinned;
    uint32_t x, y;

    /* From probe_look, which is quick. */
    vp_pixel pixel;
    uint32_t planes, words[PROBE_PLANES];
    double lightness, volt_seconds;

    /* From probe_study, which goes through the history. */
    bool has_writers;
    size_t samples_done;
    uint64_t writers_revision, from_ns, to_ns;
    const event *writers[PROBE_PLANES]; /* NULL for none */
    float curve[PROBE_SAMPLES];         /* L*, across the timeline */
    /* Of a pinned one: its writes in the whole run, which are found from the last back. */
    pixel_write writes[WRITE_LIMIT];
    size_t write_count;
    const event *earliest[PROBE_PLANES]; /* so far */
    bool has_all[PROBE_PLANES];
} probe;

void probe_aim(probe *p, bool of_ram, uint32_t x, uint32_t y);
/* A place in RAM becomes the pixel that shows it, if any does. */
void probe_pin(probe *p, const session *s);
/* After a reload. */
void probe_forget(probe *p);
/* The command that last wrote it, in any plane; or NULL. Data counts before the chip's copies. */
const event *probe_writer(probe *p, const session *s);
void probe_look(probe *p, const session *s);
bool probe_needs_study(const probe *p, const session *s);
/* One short piece of it, so that the window can answer in between. */
void probe_study_some(probe *p, const session *s);
void probe_study(probe *p, const session *s);

#endif
