/* What the HTML page tells of a run: its work over time, its waveforms and its pictures. */
#ifndef EMU_WRITE_HTML_LOG_H
#define EMU_WRITE_HTML_LOG_H

#include <stdio.h>

#include "core/epaper/waveform.h"
#include "emu/machine/machine.h"
#include "emu/write/png.h"

#define HTML_SPANS 2000
#define HTML_WAVES 12
#define HTML_PICTURES 40
#define CAPTION_BYTES 240

typedef struct {
    uint64_t start_ns, end_ns;
    const task *task;
    uint8_t chip;
} html_span;

/* Refreshes with one waveform share a plot. */
typedef struct {
    waveform wave;
    uint64_t first_ns, count;
    const char *lut_names[WAVE_DATA_ROWS];
} html_wave;

typedef struct {
    char caption[CAPTION_BYTES];
    uint8_t *png;
    size_t size;
    uint32_t width;
} html_picture;

typedef struct {
    observer observer;
    html_span spans[HTML_SPANS];
    html_wave waves[HTML_WAVES];
    html_picture pictures[HTML_PICTURES];
    size_t span_count, wave_count, picture_count;
    uint64_t refreshes, lost_spans, lost_waves;
    html_span running[MAX_CHIPS]; /* with no task if there is none */
    bool was_drawing;
} html_log;

/* NULL unless vp_record_html has been called. */
html_log *html_log_of(const vp_machine *m);
/* With no image, of the glass. It does nothing if there is no log. */
void html_log_add_picture(const vp_machine *m, const char *caption, const image *picture);

/* html.c: the run's part of a page, or NULL. The caller frees it. */
char *html_of_run(const vp_machine *m);

/* markup.c: users' text, safe in HTML and in XML, between tags or in quotes. */
void markup_put_text(FILE *out, const char *words);

/* plots.c: inline SVG. */
void plot_timeline(FILE *out, const html_log *s, const vp_machine *m);
void plot_waveform(FILE *out, const waveform *wave, const char *const *lut_names);
void plot_gamma(FILE *out, const crystal *kind, const vp_optics *optics);

#endif
