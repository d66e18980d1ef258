/* The page's plots. They are WIDTH units wide, and scale with it. */
#include <stdlib.h>

#include "core/tft/crystal.h"
#include "emu/write/html_log.h"

enum {
    WIDTH = 960,
    MARGIN = 76,
    RIGHT = 44,
    PLOT = WIDTH - MARGIN - RIGHT,
    AXIS = 24,
    MOST_TICKS = 8
};
#define SPAN_LIMIT 4000 /* of one row, beyond which it would be a blur */

static int across(uint64_t ns, uint64_t total_ns)
{
    return MARGIN + (int)((double)ns / (double)MAX(total_ns, 1) * PLOT);
}

static void open_plot(FILE *out, int height, const char *label)
{
    fprintf(out, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">", WIDTH, height + AXIS,
            label);
}

static void put_label(FILE *out, int y, const char *words)
{
    fprintf(out, "<text x=\"%d\" y=\"%d\" text-anchor=\"end\">%s</text>", MARGIN - 8, y + 4, words);
}

/* Ticks at 1, 2 or 5 times a power of ten. */
static void put_time_axis(FILE *out, int height, uint64_t total_ns)
{
    uint64_t step_ns = 1;
    for (size_t i = 0; total_ns / step_ns > MOST_TICKS; i++)
        step_ns = i % 3 == 1 ? step_ns * 5 / 2 : step_ns * 2;
    for (uint64_t ns = 0; ns <= total_ns; ns += step_ns)
        fprintf(out,
                "<path class=\"grid\" d=\"M%d 0v%d\"/><text x=\"%d\" y=\"%d\" "
                "text-anchor=\"middle\">%s</text>",
                across(ns, total_ns), height, across(ns, total_ns), height + 16,
                ns > 0 ? duration_text(ns).text : "0");
}

void plot_timeline(FILE *out, const html_log *s, const vp_machine *m)
{
    enum { ROW = 26, BAR = 16 };
    const diag_log *log = &m->board.log;
    uint64_t total_ns = m->board.now_ns;
    int rows = m->panel.has_busy ? m->module.chips : 0;
    open_plot(out, ROW * (rows + 1), "timeline");
    put_time_axis(out, ROW * (rows + 1), total_ns);
    for (int row = 0; row < rows; row++) {
        char label[sizeof(phrase)];
        snprintf(label, sizeof label, "BUSY %d", row);
        put_label(out, ROW * row + ROW / 2, rows == 1 ? "BUSY" : label);
    }
    put_label(out, ROW * rows + ROW / 2, "findings");
    for (const html_span *span = s->spans; span < s->spans + s->span_count; span++) {
        int left = across(span->start_ns, total_ns);
        if (!span->task->quiet)
            fprintf(out,
                    "<rect class=\"%s\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" "
                    "rx=\"2\"><title>%s for %s, from %s</title></rect>",
                    span->task->draws ? "draws" : "works", left, ROW * span->chip + (ROW - BAR) / 2,
                    MAX(across(span->end_ns, total_ns) - left - 1, 2), BAR, span->task->doing,
                    duration_text(span->end_ns - span->start_ns).text,
                    duration_text(span->start_ns).text);
    }
    for (const diagnostic *d = log->entries; d < log->entries + log->count; d++)
        fprintf(out, "<circle class=\"%s\" cx=\"%d\" cy=\"%d\" r=\"%d\"><title>%s</title></circle>",
                vp_severity_name((vp_severity)d->severity), across(d->time_ns, total_ns),
                ROW * rows + ROW / 2, 3 + (int)d->severity, rule_table[d->rule].name);
    fputs("</svg>\n", out);
}

static int32_t peak_mv(const waveform *wave)
{
    int32_t peak = 1;
    for (uint32_t row = 0; row < WAVE_DATA_ROWS; row++) {
        wave_player player = wave_play(wave, row);
        for (wave_span span; wave_next(&player, &span);)
            peak = MAX(peak, abs(span.field_mv));
    }
    return peak;
}

void plot_waveform(FILE *out, const waveform *wave, const char *const *lut_names)
{
    enum { ROW = 52, SWING = 20 };
    uint64_t total_ns = wave_length_ns(wave);
    int32_t peak = peak_mv(wave);
    open_plot(out, ROW * WAVE_DATA_ROWS, "waveform");
    put_time_axis(out, ROW * WAVE_DATA_ROWS, total_ns);
    for (uint32_t row = 0; row < WAVE_DATA_ROWS; row++) {
        int middle = ROW * (int)row + ROW / 2;
        wave_player player = wave_play(wave, row);
        wave_span span;
        put_label(out, middle, lut_names[row]);
        fprintf(out, "<path class=\"field\" d=\"M%d %d", MARGIN, middle);
        for (size_t i = 0; i < SPAN_LIMIT && wave_next(&player, &span); i++)
            fprintf(out, "V%dH%d", middle - SWING * span.field_mv / peak,
                    across(span.end_ns, total_ns));
        fprintf(out, "V%dZ\"/>", middle);
    }
    fprintf(out, "<text x=\"%d\" y=\"%d\">%s</text></svg>\n", WIDTH - RIGHT + 4,
            ROW / 2 - SWING + 4, milli_text(peak, "V").text);
}

void plot_gamma(FILE *out, const crystal *kind, const vp_optics *optics)
{
    enum { HEIGHT = 220, TOP = 10, GREY_TICK = 8 };
    const int32_t *const curves[] = {optics->positive_mv, optics->negative_mv};
    open_plot(out, HEIGHT, "light for each grey");
    put_label(out, TOP, "white");
    put_label(out, HEIGHT, "black");
    for (int grey = 0; grey < LC_GREYS; grey += GREY_TICK)
        fprintf(out,
                "<path class=\"grid\" d=\"M%d 0v%d\"/><text x=\"%d\" y=\"%d\" "
                "text-anchor=\"middle\">%d</text>",
                across((uint64_t)grey, LC_GREYS - 1), HEIGHT, across((uint64_t)grey, LC_GREYS - 1),
                HEIGHT + 16, grey);
    for (size_t polarity = 0; polarity < LC_POLARITIES; polarity++) {
        fprintf(out, "<polyline class=\"%s\" points=\"",
                polarity == LC_POSITIVE ? "positive" : "negative");
        for (size_t grey = 0; grey < LC_GREYS; grey++)
            fprintf(out, "%d,%d ", across(grey, LC_GREYS - 1),
                    HEIGHT -
                        (int)(lc_transmittance(kind, curves[polarity][grey]) * (HEIGHT - TOP)));
        fputs("\"/>", out);
    }
    fputs("</svg>\n", out);
}
