/* The JSON report. Entries are made and written one by one, so a long run needs no more memory. */
#include <inttypes.h>
#include <jansson.h>
#include <limits.h>
#include <string.h>

#include "core/colour.h"
#include "core/utf8.h"
#include "emu/machine/machine.h"
#include "emu/read/capture/log.h"
#include "emu/read/wait_log.h"
#include "emu/write/atomic_file.h"

#define REPORT_SCHEMA 1
#define OPTICS_DIGITS 4
#define EXACT_DIGITS 15 /* the most that a double keeps */

/* JSON must be UTF-8, which file names and labels need not be. */
static json_t *user_text(const char *raw)
{
    char repaired[PATH_MAX];
    if (raw == NULL)
        return json_null();
    utf8_repair(repaired, sizeof repaired, raw);
    return json_string(repaired);
}

static json_t *stack_json(const char *stack)
{
    json_t *list = json_array();
    for (const char *end = NULL; (end = strchr(stack, '\n')) != NULL; stack = end + 1) {
        if (json_array_append_new(list, json_stringn(stack, (size_t)(end - stack))) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

static json_t *diagnostic_json(const vp_machine *m, size_t index)
{
    shown_diagnostic shown;
    const vp_diagnostic *d = diagnostic_show(&m->board.log.entries[index], &shown);
    char where[PATH_MAX] = "";
    if (d->file != NULL)
        snprintf(where, sizeof where, "%s:%" PRIu64, d->file, d->line);
    return json_pack("{s:s, s:s, s:I, s:o, s:o, s:s, s:I, s:o, s:o}", "rule", d->rule, "severity",
                     vp_severity_name(d->severity), "time_ns", (json_int_t)d->time_ns, "where",
                     user_text(where), "message", user_text(d->message), "fix", d->fix, "count",
                     (json_int_t)d->count, "stack", stack_json(d->stack), "busy_stack",
                     stack_json(d->busy_stack));
}

/* These take over `value`. */
static bool dump_rounded(FILE *out, const char *before, json_t *value, size_t digits)
{
    bool done = value != NULL && fputs(before, out) >= 0 &&
                json_dumpf(value, out, JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits)) == 0;
    json_decref(value);
    return done;
}

static bool dump(FILE *out, const char *before, json_t *value)
{
    return dump_rounded(out, before, value, EXACT_DIGITS);
}

typedef struct {
    FILE *out;
    size_t count;
} open_list;

static open_list begin_list(FILE *out, const char *key)
{
    fprintf(out, ",\n  \"%s\": [", key);
    return (open_list){out, 0};
}

static bool dump_item(open_list *list, json_t *value)
{
    return dump(list->out, list->count++ == 0 ? "\n    " : ",\n    ", value);
}

static bool end_list(const open_list *list)
{
    return fputs(list->count > 0 ? "\n  ]" : "]", list->out) >= 0;
}

static bool dump_list(FILE *out, const vp_machine *m, const char *key, size_t count,
                      json_t *(*entry)(const vp_machine *m, size_t index))
{
    open_list list = begin_list(out, key);
    for (size_t i = 0; i < count; i++)
        if (!dump_item(&list, entry(m, i)))
            return false;
    return end_list(&list);
}

static bool dump_wait(void *list, const wait_record *wait)
{
    return dump_item(list, json_pack("{s:o, s:I, s:I, s:b}", "label", user_text(wait->label), "ns",
                                     (json_int_t)wait->ns, "time_ns", (json_int_t)wait->start_ns,
                                     "timed_out", wait->timed_out));
}

static bool dump_waits(FILE *out, const vp_machine *m)
{
    open_list list = begin_list(out, "waits");
    return wait_log_visit(wait_log_of(m), dump_wait, &list) && end_list(&list);
}

static json_t *border_json(const vp_machine *m)
{
    uint8_t rgb[RGB_BYTES];
    vp_border(m, rgb);
    return json_sprintf("#%02x%02x%02x", rgb[0], rgb[1], rgb[2]);
}

static json_t *optics_json(const vp_machine *m)
{
    vp_optics o;
    if (!machine_measure_optics(m, &o))
        return json_null();
    return json_pack("{s:f, s:f, s:f, s:s, s:o, s:i, s:i, s:i, s:i, s:i, s:i, s:i, s:i}", "gamma",
                     o.gamma, "contrast", o.contrast, "flicker", o.flicker, "inversion",
                     o.line_inversion ? "line" : "frame", "frame_hz",
                     o.frame_hz > 0 ? json_real(o.frame_hz) : json_null(), "dc_mv", o.dc_mv,
                     "vci1_mv", o.vci1_mv, "ddvdh_mv", o.ddvdh_mv, "vgh_mv", o.vgh_mv, "vgl_mv",
                     o.vgl_mv, "vreg1out_mv", o.vreg1out_mv, "vcomh_mv", o.vcomh_mv, "vcoml_mv",
                     o.vcoml_mv);
}

static json_t *micro_json(uint64_t nano)
{
    return json_real((double)nano / MILLI);
}

static json_t *supply_json(const vp_machine *m)
{
    vp_supply supply = machine_supply(m);
    json_t *charges = json_object();
    json_t *times = json_object();
    json_t *currents = json_object();
    json_t *assumed = json_array();
    json_t *whole = json_pack("{s:o, s:o, s:o, s:o, s:o}", "charge_uc",
                              micro_json(supply.charge_nc), "by_state", charges, "time_ns", times,
                              "current_ua", currents, "assumed", assumed);
    bool good = whole != NULL;
    for (const vp_supply_state *s = supply.by_state; good && s < supply.by_state + VP_SUPPLY_STATES;
         s++)
        good = json_object_set_new(charges, s->name, micro_json(s->charge_nc)) == 0 &&
               json_object_set_new(times, s->name, json_integer((json_int_t)s->time_ns)) == 0 &&
               json_object_set_new(currents, s->name, micro_json(s->current_na)) == 0 &&
               (!s->is_assumed || json_array_append_new(assumed, json_string(s->name)) == 0);
    if (good)
        return whole;
    json_decref(whole);
    return NULL;
}

static const capture_log *capture_log_of(const vp_machine *m)
{
    return machine_observer(m, &capture_log_class);
}

static json_t *capture_json(const capture_log *log)
{
    if (log == NULL)
        return json_null();
    json_t *remarks = json_array();
    for (size_t i = 0; i < log->remarks.count; i++) {
        if (json_array_append_new(remarks, user_text(log->remarks.lines[i])) != 0) {
            json_decref(remarks);
            return NULL;
        }
    }
    return json_pack("{s:s, s:s, s:o, s:I, s:o}", "format", log->format, "bus", log->bus, "map",
                     user_text(log->map), "slack_ns", (json_int_t)log->slack_ns, "remarks",
                     remarks);
}

static json_t *busy_json(const vp_machine *m, size_t index)
{
    const busy_record *r = &capture_log_of(m)->busy[index];
    return json_pack("{s:s, s:I, s:I, s:I, s:b}", "after", r->after.text, "time_ns",
                     (json_int_t)r->time_ns, "captured_ns", (json_int_t)r->captured_ns,
                     "modelled_ns", (json_int_t)r->modelled_ns, "unfinished", r->unfinished);
}

static json_t *read_json(const vp_machine *m, size_t index)
{
    const read_record *r = &capture_log_of(m)->reads[index];
    return json_pack("{s:s, s:I, s:I, s:I}", "command",
                     chip_command_text(m->chips[0], r->code).text, "time_ns",
                     (json_int_t)r->time_ns, "captured", (json_int_t)r->captured, "modelled",
                     (json_int_t)r->modelled);
}

static bool dump_capture(FILE *out, const vp_machine *m)
{
    const capture_log *log = capture_log_of(m);
    return dump(out, ",\n  \"capture\": ", capture_json(log)) &&
           dump_list(out, m, "busy", log != NULL ? log->busy_count : 0, busy_json) &&
           dump_list(out, m, "reads", log != NULL ? log->read_count : 0, read_json);
}

static bool write_report(FILE *out, const void *content)
{
    const vp_machine *m = content;
    return dump(out, "{\n  \"schema\": ", json_integer(REPORT_SCHEMA)) &&
           dump(out, ",\n  \"panel\": ", user_text(m->panel.name)) &&
           dump(out, ",\n  \"time_ns\": ", json_integer((json_int_t)m->board.now_ns)) &&
           dump(out, ",\n  \"border\": ", border_json(m)) &&
           dump_rounded(out, ",\n  \"optics\": ", optics_json(m), OPTICS_DIGITS) &&
           dump(out, ",\n  \"supply\": ", supply_json(m)) && dump_capture(out, m) &&
           dump_waits(out, m) &&
           dump_list(out, m, "diagnostics", m->board.log.count, diagnostic_json) &&
           fputs("\n}\n", out) >= 0;
}

bool vp_write_report(const vp_machine *m, const char *path, vp_error *error)
{
    return wait_log_check(wait_log_of(m), path, error) &&
           atomic_file_write(path, write_report, m, error);
}
