/* What the page shows, as JSON. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "frontends/web/web.h"

#define GREYS 64
#define MOST_PHASES 2000 /* of a LUT, which is more than a plot can show */

json_t *json_text(const char *words)
{
    json_t *text = json_string(words != NULL ? words : "");
    char *plain = text == NULL && words != NULL ? strdup(words) : NULL;
    for (char *at = plain; at != NULL && *at != '\0'; at++)
        *at = isascii(*at) ? *at : '?';
    text = plain != NULL ? json_string(plain) : text;
    free(plain);
    return text;
}

static const char *give(json_t *value)
{
    static char *last;
    free(last);
    last = json_dumps(value, JSON_COMPACT);
    json_decref(value);
    return last != NULL ? last : "null";
}

const char *web_panels(void)
{
    json_t *list = json_array();
    for (size_t i = 0; vp_panel_name(i) != NULL; i++) {
        vp_machine *m = vp_open(vp_panel_name(i), NULL);
        const vp_panel *p = m != NULL ? vp_panel_of(m) : NULL;
        if (p != NULL)
            json_array_append_new(list, json_pack("{ss ss ss}", "name", p->name, "controller",
                                                  p->controller, "description", p->description));
        vp_close(m);
    }
    return give(list);
}

static bool is_in_name(char c)
{
    return isalnum((unsigned char)c) || c == '-';
}

/* In the order in which the message has them. */
static void add_named_modules(json_t *list, const char *message)
{
    for (const char *at = message; *at != '\0'; at++) {
        for (size_t i = 0; (at == message || !is_in_name(at[-1])) && vp_panel_name(i) != NULL;
             i++) {
            size_t length = strlen(vp_panel_name(i));
            if (strncmp(at, vp_panel_name(i), length) == 0 && !is_in_name(at[length]))
                json_array_append_new(list, json_string(vp_panel_name(i)));
        }
    }
}

const char *web_failure(void)
{
    json_t *suggestions = json_array();
    add_named_modules(suggestions, the_run.error.message);
    return give(json_pack("{so so}", "message", json_text(the_run.error.message), "suggestions",
                          suggestions));
}

const char *web_result(void)
{
    const web_run *r = &the_run;
    const vp_panel *p = vp_panel_of(r->machine);
    json_t *diagnostics = json_array();
    json_t *suggestions = json_array();
    const vp_diagnostic *d = NULL;
    for (size_t i = 0; (d = vp_diagnostic_at(r->machine, i)) != NULL; i++) {
        add_named_modules(suggestions, d->message);
        json_array_append_new(diagnostics,
                              json_pack("{ss ss sf sI sI so so ss}", "rule", d->rule, "severity",
                                        vp_severity_name(d->severity), "ns", (double)d->time_ns,
                                        "line", (json_int_t)d->line, "count", (json_int_t)d->count,
                                        "message", json_text(d->message), "fix", json_text(d->fix),
                                        "explanation", vp_rule_explanation(d->rule, NULL)));
    }
    return give(json_pack(
        "{so si si sf sb so so sO sI sO}", "panel", json_text(p->name), "width", (int)p->width,
        "height", (int)p->height, "end_ns", (double)vp_now_ns(r->machine), "has_history",
        r->past != NULL, "diagnostics", diagnostics, "suggestions", suggestions, "commands",
        r->commands, "command_count", (json_int_t)r->command_count, "remarks", r->remarks));
}

/* Each phase is its frames and its mV, or null if it floats. */
static json_t *lut_json(const vp_machine *m, uint32_t lut)
{
    json_t *phases = json_array();
    int32_t mv = 0;
    for (uint32_t frame = 0, run = 0;
         json_array_size(phases) < MOST_PHASES && (run = vp_lut_level(m, lut, frame, &mv)) > 0;
         frame += run)
        json_array_append_new(
            phases,
            json_pack("[Io]", (json_int_t)run, mv == VP_FLOATING ? json_null() : json_integer(mv)));
    return json_pack("{ss so}", "name", vp_lut_name(m, lut), "phases", phases);
}

/* A TFT's greys are drawn as one frame each. */
static json_t *gamma_json(const char *name, const int32_t mv[GREYS], int32_t sign)
{
    json_t *phases = json_array();
    for (size_t grey = 0; grey < GREYS; grey++)
        json_array_append_new(phases, json_pack("[ii]", 1, sign * abs(mv[grey])));
    return json_pack("{ss so}", "name", name, "phases", phases);
}

const char *web_instant(double ns)
{
    vp_machine *m = machine_at(ns);
    const vp_scan *scan = vp_scan_of(m);
    const vp_optics *optics = vp_optics_of(m);
    json_t *curves = json_array();
    for (uint32_t lut = 0; scan->frames > 0 && vp_lut_name(m, lut) != NULL; lut++)
        json_array_append_new(curves, lut_json(m, lut));
    if (optics != NULL) {
        json_array_append_new(curves, gamma_json("Positive", optics->positive_mv, 1));
        json_array_append_new(curves, gamma_json("Negative", optics->negative_mv, -1));
    }
    return give(
        json_pack("{sb sb sI sI so}", "busy", vp_is_busy(m), "is_gamma", optics != NULL, "frames",
                  (json_int_t)(optics != NULL ? GREYS : scan->frames), "frame",
                  (json_int_t)(scan->running && optics == NULL ? (json_int_t)scan->frame : -1),
                  "curves", curves));
}
