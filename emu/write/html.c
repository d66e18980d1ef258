/* One page for any number of runs. It has no script, and refers to nothing outside itself. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "emu/write/atomic_file.h"
#include "emu/write/html_log.h"
#include "emu/write/result.h"

#define SMALL_PICTURE 200 /* pixels across, up to which it is shown at twice its size */
#define PERCENT 100

static const char style[] =
    ":root{color-scheme:light "
    "dark;--ink:#1d232b;--dim:#667080;--paper:#f5f6f8;--card:#fff;--rule:#dde1e7;"
    "--blue:#2f6fde;--green:#1a7f4b;--amber:#a86400;--red:#cf2f3a}"
    "@media(prefers-color-scheme:dark){:root{--ink:#e4e8ee;--dim:#98a2b1;--paper:#14171c;--card:#"
    "1d2128;"
    "--rule:#333a45;--blue:#6ea2ff;--green:#4fc585;--amber:#e8ad4c;--red:#ff7580}}"
    "body{font:15px/1.5 "
    "system-ui,sans-serif;color:var(--ink);background:var(--paper);max-width:1040px;margin:2em "
    "auto;padding:0 1em}"
    "h1{font-size:1.5em;margin:0 0 .7em}h2{font-size:1em;margin:1.5em 0 .4em}"
    "details{background:var(--card);border:1px solid var(--rule);border-radius:8px;margin:.5em "
    "0;padding:.6em 1.1em}"
    "summary{cursor:pointer;font-weight:600;overflow-wrap:anywhere}summary "
    "b{display:inline-block;width:4.5em}"
    "small,figcaption,p,th{color:var(--dim);font-weight:400;font-size:13px}p{margin:.3em 0}"
    "pre{white-space:pre-wrap;overflow-wrap:anywhere;border-left:3px solid var(--red);padding:.1em "
    ".8em;font-size:13px}.warned{border-color:var(--amber)}"
    ".output{border-color:var(--rule);max-height:24em;overflow:auto}"
    ".stack{white-space:pre-line;font-family:monospace;margin-left:1em}"
    "figure{display:inline-block;margin:0 1.2em .8em "
    "0;vertical-align:top;max-width:100%;overflow-wrap:anywhere}"
    "img{display:block;max-width:100%;image-rendering:pixelated;border:1px solid var(--rule)}"
    "table{border-collapse:collapse;width:100%;font-size:14px}"
    "td,th{text-align:left;vertical-align:top;padding:.35em 1em .35em 0;border-top:1px solid "
    "var(--rule)}"
    "td{white-space:nowrap}td:last-child{white-space:normal;overflow-wrap:anywhere;width:100%}"
    ".passed{color:var(--green)}.failed,.broken,.error{color:var(--red);fill:var(--red)}"
    ".warning{color:var(--amber);fill:var(--amber)}.note{color:var(--dim);fill:var(--dim)}"
    "svg{width:100%}text{fill:var(--dim);font-size:12px}.grid{stroke:var(--rule)}"
    ".draws{fill:var(--blue)}.works{fill:var(--dim)}.field{fill:var(--blue);fill-opacity:.2;stroke:"
    "var(--blue)}"
    "polyline{fill:none;stroke-width:2}.positive{stroke:var(--blue)}.negative{stroke:var(--amber);"
    "stroke-dasharray:6 4}";

static void put_base64(FILE *out, const uint8_t *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    enum { GROUP = 3, DIGIT_BITS = 6 };
    for (size_t at = 0; at < size; at += GROUP) {
        uint32_t bits = 0;
        for (size_t i = 0; i < GROUP; i++)
            bits = bits << BYTE_BITS | (at + i < size ? bytes[at + i] : 0);
        for (size_t i = 0; i <= GROUP; i++)
            fputc(at + i <= size ? digits[bits >> DIGIT_BITS * (GROUP - i) & (BIT(DIGIT_BITS) - 1)]
                                 : '=',
                  out);
    }
}

static void put_pictures(FILE *out, const html_log *s)
{
    fputs("<h2>Pictures</h2>\n", out);
    for (const html_picture *p = s->pictures; p < s->pictures + s->picture_count; p++) {
        uint32_t width = p->width * (p->width <= SMALL_PICTURE ? 2 : 1);
        fprintf(out,
                "<figure style=\"width:%" PRIu32 "px\"><img alt=\"\" width=\"%" PRIu32
                "\" src=\"data:image/png;base64,",
                MAX(width, SMALL_PICTURE), width);
        put_base64(out, p->png, p->size);
        fputs("\"><figcaption>", out);
        markup_put_text(out, p->caption);
        fputs("</figcaption></figure>\n", out);
    }
}

static void put_stack(FILE *out, const char *heading, const char *stack)
{
    if (*stack == '\0')
        return;
    fprintf(out, "<p>%s</p><p class=\"stack\">", heading);
    markup_put_text(out, stack);
    fputs("</p>", out);
}

static void put_diagnostic(FILE *out, const vp_diagnostic *d)
{
    const char *level = vp_severity_name(d->severity);
    fprintf(out, "<tr><td>%s<td class=\"%s\">%s<td>%s<td>", duration_text(d->time_ns).text, level,
            level, d->rule);
    markup_put_text(out, d->message);
    fputs("<br><small>", out);
    markup_put_text(out, d->file != NULL ? d->file : "an earlier run");
    fprintf(out, ":%" PRIu64 "; %s; fix: ", d->line, count_text(d->count, "time").text);
    markup_put_text(out, d->fix);
    fputs("</small>", out);
    put_stack(out, "In:", d->stack);
    put_stack(out, "BUSY since:", d->busy_stack);
    fputc('\n', out);
}

static void put_diagnostics(FILE *out, const diag_log *log)
{
    shown_diagnostic shown;
    fputs(log->count > 0
              ? "<h2>Findings</h2>\n<table><tr><th>Time<th>Severity<th>Rule<th>What happened\n"
              : "<h2>Findings</h2><p>None.</p>\n",
          out);
    for (size_t i = 0; i < log->count; i++)
        put_diagnostic(out, diagnostic_show(&log->entries[i], &shown));
    fputs(log->count > 0 ? "</table>\n" : "", out);
}

static void put_supply(FILE *out, const vp_machine *m)
{
    static const char *const states[VP_SUPPLY_STATES] = {"Deep sleep", "Idle", "Rails on",
                                                         "Refreshing"};
    vp_supply supply = machine_supply(m);
    fprintf(out,
            "<h2>Battery</h2><p>The module drew %s from its supply.</p>\n"
            "<table><tr><th>State<th>Time<th>Charge<th>Current\n",
            charge_text((int64_t)supply.charge_nc).text);
    for (size_t i = 0; i < VP_SUPPLY_STATES; i++) {
        const vp_supply_state *s = &supply.by_state[i];
        fprintf(out, "<tr><td>%s<td>%s<td>%s<td>%s%s\n", states[i], duration_text(s->time_ns).text,
                charge_text((int64_t)s->charge_nc).text, current_text(s->current_na).text,
                s->is_assumed ? " <small>assumed</small>" : "");
    }
    fputs("</table>\n", out);
}

static void put_waves(FILE *out, const html_log *s, const vp_machine *m)
{
    vp_optics optics;
    if (s->wave_count > 0)
        fputs("<h2>Waveforms</h2><p>The field on the ink for each LUT, in the order of their "
              "registers. Up drives towards black.</p>\n",
              out);
    for (const html_wave *w = s->waves; w < s->waves + s->wave_count; w++) {
        char rates[WAVE_GROUPS * sizeof(phrase)];
        text said = text_over(rates, sizeof rates);
        wave_describe_rates(&w->wave, &said);
        fprintf(out, "<p>From %s: %s at %s, played %s</p>", duration_text(w->first_ns).text,
                count_text(wave_frames(&w->wave), "frame").text, rates,
                count_text(w->count, "time").text);
        plot_waveform(out, &w->wave, w->lut_names);
    }
    if (s->lost_waves > 0)
        fprintf(out, "<p>%" PRIu64 " more had other waveforms.</p>\n", s->lost_waves);
    if (!machine_measure_optics(m, &optics))
        return;
    fprintf(out,
            "<h2>Gamma</h2><p>Light for each grey: positive polarity solid, negative dashed. "
            "Fitted gamma %s, contrast %ld:1, flicker %ld %%.</p>",
            milli_text(lround(optics.gamma * MILLI), "").text, lround(optics.contrast),
            lround(optics.flicker * PERCENT));
    plot_gamma(out, m->module.crystal, &optics);
}

char *html_of_run(const vp_machine *m)
{
    html_log *s = html_log_of(m);
    char *html = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&html, &size);
    if (out == NULL)
        return NULL;
    s->observer.cls->look(&s->observer, m);
    if (s->picture_count == HTML_PICTURES)
        free(s->pictures[--s->picture_count].png);
    html_log_add_picture(m, "the end", NULL);
    fputs("<p>", out);
    markup_put_text(out, m->name);
    fprintf(out, ": %s, %" PRIu32 "x%" PRIu32 ", on %s at %s</p>\n", m->panel.controller,
            m->panel.width, m->panel.height, bus_table[m->board.bus].name,
            rate_text(m->bus_hz).text);
    put_pictures(out, s);
    fputs("<h2>Timeline</h2>", out);
    plot_timeline(out, s, m);
    if (s->lost_spans > 0)
        fprintf(out, "<p>The last %" PRIu64 " busy times are left out.</p>\n", s->lost_spans);
    put_diagnostics(out, &m->board.log);
    put_supply(out, m);
    put_waves(out, s, m);
    /* A stream in memory sets no error when it cannot grow, but then takes nothing more. */
    bool whole = fputc('\n', out) != EOF;
    if (fclose(out) == 0 && whole)
        return html;
    free(html);
    return NULL;
}

static void put_lines(FILE *out, const char *opening, char *const *lines, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        fputs(opening, out);
        markup_put_text(out, lines[i]);
        fputs("</pre>\n", out);
    }
}

static void put_result(FILE *out, const vp_result *r, bool alone)
{
    static const char *const verdicts[] = {"passed", "failed", "broken"};
    fprintf(out, "<details%s><summary><b class=\"%s\">%s</b>",
            alone || r->verdict != VP_PASSED ? " open" : "", verdicts[r->verdict],
            verdicts[r->verdict]);
    markup_put_text(out, r->name);
    fputs(" <small>", out);
    markup_put_text(out, strcmp(r->name, r->file) != 0 ? r->file : "");
    fputs("</small>", out);
    if (r->warnings.count > 0)
        fprintf(out, " <small class=\"warning\">%s</small>",
                count_text(r->warnings.count, "warning").text);
    fputs("</summary>\n", out);
    put_lines(out, "<pre>", r->failures, r->failure_count);
    put_lines(out, "<pre class=\"warned\">", r->warnings.items, r->warnings.count);
    if (r->verdict != VP_PASSED && r->output != NULL)
        put_lines(out, "<h2>The firmware's output</h2><pre class=\"output\">", &r->output, 1);
    fprintf(out, "%s</details>\n", r->html != NULL ? r->html : "");
}

static bool write_page(FILE *out, const void *content)
{
    const result_list *list = content;
    size_t failed = 0;
    for (size_t i = 0; i < list->count; i++)
        failed += list->results[i]->verdict != VP_PASSED;
    fprintf(out,
            "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" "
            "content=\"width=device-width\">"
            "<title>vpanel</title><style>%s</style>\n<h1>vpanel <small>%zu passed, %zu "
            "failed</small></h1>\n",
            style, list->count - failed, failed);
    for (size_t pass = 0; pass < 2; pass++) /* failures first */
        for (size_t i = 0; i < list->count; i++)
            if ((list->results[i]->verdict == VP_PASSED) == (pass == 1))
                put_result(out, list->results[i], list->count == 1);
    return fputs("</html>\n", out) >= 0;
}

bool vp_write_html(vp_result *const *results, size_t count, const char *path, vp_error *error)
{
    return atomic_file_write(path, write_page, &(result_list){results, count}, error);
}
