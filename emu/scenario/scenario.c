/* A scenario file: its header, its matrix of runs, and the two passes. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/utf8.h"
#include "emu/machine/names.h"
#include "emu/read/module_file.h"
#include "emu/read/trace.h"
#include "emu/scenario/runner.h"
#include "emu/write/atomic_file.h"

#define NAME_BYTES 600
#define NAME_LIMIT 200

const char *const scenario_keys[] = {"name",        "description", "panel", "bus",
                                     "temperature", "matrix",      "allow", "strict",
                                     "format",      "steps",       NULL};
static const char *const axis_keys[] = {"panel", "bus", "temperature", NULL};

static const node *axis_values(const vp_scenario *s, axis_name which)
{
    return node_get(node_get(s->document->root, "matrix"), axis_keys[which]);
}

bool scenario_varies(const runner *r, axis_name which)
{
    return axis_values(r->scenario, which) != NULL;
}

/* The last axis moves fastest. */
static void choose_settings(runner *r, size_t run)
{
    for (axis_name which = AXIS_COUNT; which-- > 0;) {
        const node *values = axis_values(r->scenario, which);
        r->settings[which] = values != NULL
                                 ? node_item_at(values, run % node_item_count(values))
                                 : node_get(r->scenario->document->root, axis_keys[which]);
        run /= values != NULL ? node_item_count(values) : 1;
    }
}

static void add_variant(const runner *r, const char *before, const char *between, text *out)
{
    for (axis_name which = 0; which < AXIS_COUNT; which++) {
        if (axis_values(r->scenario, which) == NULL)
            continue;
        text_add(out, "%s%.80s", before, r->settings[which]->text);
        before = between;
    }
}

static size_t stem_length(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && strchr(dot, '/') == NULL ? (size_t)(dot - path) : strlen(path);
}

static char *make_name(const runner *r)
{
    char name[NAME_BYTES];
    text out = text_over(name, sizeof name);
    const document *d = r->scenario->document;
    const node *given = node_get(d->root, "name");
    const char *file = strrchr(d->path, '/') != NULL ? strrchr(d->path, '/') + 1 : d->path;
    char whole_characters[NAME_LIMIT + 1];
    if (given != NULL)
        utf8_repair(whole_characters, sizeof whole_characters, given->text);
    text_add(&out, "%.*s", (int)(given != NULL ? NAME_LIMIT : stem_length(file)),
             given != NULL ? whole_characters : file);
    size_t length = out.length;
    add_variant(r, " [", ", ", &out);
    text_add(&out, "%s", out.length > length ? "]" : "");
    return strdup(name);
}

/* The scenario's own path under the folder, with no part that could lead out of it. */
static bool choose_folder(runner *r, const char *under)
{
    char part[PATH_MAX];
    r->folder = malloc(PATH_MAX);
    if (r->folder == NULL)
        return false;
    text out = text_over(r->folder, PATH_MAX);
    const char *path = r->scenario->document->path;
    const char *end = path + stem_length(path);
    text_add(&out, "%s", under);
    for (size_t length = 0; path < end; path += length + 1) {
        length = MIN(strcspn(path, "/"), (size_t)(end - path));
        snprintf(part, sizeof part, "%.*s", (int)length, path);
        if (length > 0 && strcmp(part, ".") != 0 && strcmp(part, "..") != 0)
            path_add_name(&out, part);
    }
    text variant = text_over(part, sizeof part);
    add_variant(r, "", "_", &variant);
    if (variant.length > 0)
        path_add_name(&out, part);
    return true;
}

static bool open_machine(runner *r)
{
    const node *panel = r->settings[AXIS_PANEL];
    char path[PATH_MAX];
    if (panel == NULL)
        return refuse(r, r->scenario->document->root, "'panel' is missing");
    if (!value_text(r, panel))
        return false;
    bool is_file = module_file_is_named(panel->text);
    if (!is_file || (path_beside(panel->document->path, panel->text, path, r->error) &&
                     runner_note_input(r, path)))
        r->machine = vp_open(is_file ? path : panel->text, r->error);
    r->lines = r->machine != NULL ? text_trace_create(r->error) : NULL;
    return r->lines != NULL || node_blame(panel, r->error);
}

const char *scenario_panel_name(runner *r)
{
    const module *built_in = name_find_module(r->settings[AXIS_PANEL]->text, NULL);
    if (r->machine == NULL && built_in != NULL)
        return built_in->name;
    return r->machine != NULL || open_machine(r) ? r->machine->name : NULL;
}

static bool set_up(runner *r)
{
    const node *allowed = node_get(r->scenario->document->root, "allow");
    if (!open_machine(r))
        return false;
    for (axis_name which = AXIS_BUS; which < AXIS_COUNT; which++) {
        const node *given = r->settings[which];
        if (given != NULL && (!value_text(r, given) ||
                              (!vp_set(r->machine, axis_keys[which], given->text, r->error) &&
                               !node_blame(given, r->error))))
            return false;
    }
    for (size_t i = 0; allowed != NULL && i < node_item_count(allowed); i++) {
        const node *name = node_item_at(allowed, i);
        if (!value_text(r, name) ||
            (!vp_allow(r->machine, name->text, r->error) && !node_blame(name, r->error)))
            return false;
    }
    return true;
}

static void tear_down(runner *r)
{
    text_trace_close(r->lines);
    hex_list_free(&r->words);
    free(r->glass.rgb);
    free(r->folder);
    vp_close(r->machine);
}

static bool take_strict(runner *r, bool *strict)
{
    const node *given = node_get(r->scenario->document->root, "strict");
    *strict = false;
    return given == NULL || value_flag(r, given, strict);
}

static bool count_runs(runner *r)
{
    vp_scenario *s = r->scenario;
    const node *matrix = node_get(s->document->root, "matrix");
    if (matrix != NULL && !value_check_keys(r, matrix, axis_keys))
        return false;
    size_t runs = 1;
    for (axis_name which = 0; which < AXIS_COUNT; which++) {
        const node *values = axis_values(s, which);
        runs *= values != NULL ? node_item_count(values) : 1;
        if (values != NULL && (runs == 0 || runs > RUN_LIMIT))
            return refuse(r, values, "a matrix makes from 1 to %d runs", RUN_LIMIT);
    }
    s->names = calloc(runs, sizeof *s->names);
    s->runs = s->names != NULL ? runs : 0;
    return s->names != NULL || fail(r->error, OUT_OF_MEMORY);
}

static bool check_header(runner *r)
{
    const node *root = r->scenario->document->root;
    const node *name = node_get(root, "name");
    const node *format = node_get(root, "format");
    const node *steps = NULL;
    bool strict = false;
    if (format != NULL && strcmp(format->text, "1") != 0)
        return refuse(r, format, "the file is in format '%.20s', and this release reads format 1",
                      format->text);
    return value_check_keys(r, root, scenario_keys) && value_needed(r, root, "steps", &steps) &&
           (name == NULL || value_text(r, name)) && take_strict(r, &strict) && count_runs(r);
}

static bool check_runs(vp_scenario *s, bool counting, vp_error *error)
{
    bool good = true;
    uint64_t written_steps = 0;
    for (size_t run = 0; good && run < s->runs; run++) {
        runner r = {.scenario = s,
                    .error = error,
                    .checking = true,
                    .counting = counting,
                    .written_steps = written_steps,
                    .multiplier = 1,
                    .including = {s->document}};
        choose_settings(&r, run);
        good = (counting || set_up(&r)) && steps_run(&r, node_get(s->document->root, "steps")) &&
               (counting || (s->names[run] = make_name(&r)) != NULL || fail(error, OUT_OF_MEMORY));
        written_steps = r.written_steps;
        tear_down(&r);
    }
    return good;
}

/* One step can take long to check, so all are counted first, without a machine. */
static bool check(vp_scenario *s, vp_error *error)
{
    return check_header(&(runner){.scenario = s, .error = error}) && check_runs(s, true, error) &&
           check_runs(s, false, error);
}

/* A list of steps to include, or a module file. */
static bool is_only_a_part(const node *root)
{
    return root->kind == NODE_LIST ||
           (node_get(root, "steps") == NULL &&
            (node_get(root, "controller") != NULL || node_get(root, "base") != NULL));
}

/* Such a file is mostly one long text to YAML, or else no YAML at all. */
static void blame_traffic(const char *path, vp_error *error)
{
    const char *dot = strrchr(path, '.');
    struct stat status;
    if ((dot != NULL && (name_equals(dot, ".yaml") || name_equals(dot, ".yml"))) ||
        stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    vp_trace *trace = vp_trace_open(path, NULL);
    bool is_traffic = trace != NULL && status.st_size > 0;
    const char *kind = trace != NULL && trace->capture != NULL ? "capture" : "trace";
    vp_trace_close(trace);
    if (is_traffic)
        vp_error_set(error,
                     "%s: this is a %s, not a scenario; give it to `vpanel replay`, or name it in "
                     "a scenario's `replay` step",
                     path, kind);
}

vp_scenario *vp_scenario_open(const char *path, vp_error *error)
{
    vp_error unwanted;
    vp_scenario *s = calloc(1, sizeof *s);
    if (s == NULL)
        vp_error_set(error, OUT_OF_MEMORY);
    else if ((s->document = document_read(path, NULL, 0, error)) != NULL &&
             (string_list_add(&s->inputs, path) || fail(error, OUT_OF_MEMORY)) &&
             (is_only_a_part(s->document->root) || check(s, error != NULL ? error : &unwanted)))
        return s;
    blame_traffic(path, error);
    vp_scenario_close(s);
    return NULL;
}

void vp_scenario_close(vp_scenario *s)
{
    if (s == NULL)
        return;
    for (size_t run = 0; run < s->runs; run++)
        free(s->names[run]);
    free(s->names);
    string_list_free(&s->inputs);
    assets_free(s->assets);
    document_free(s->document);
    free(s);
}

const char *vp_scenario_name(const vp_scenario *s, size_t run)
{
    return run < s->runs ? s->names[run] : NULL;
}

const char *vp_scenario_input(const vp_scenario *s, size_t index)
{
    return index < s->inputs.count ? s->inputs.items[index] : NULL;
}

bool vp_scenario_runs_programs(const vp_scenario *s)
{
    return s->runs_programs;
}

/* After set_up. */
static bool run_and_judge(runner *r, bool strict)
{
    bool is_strict = false;
    if (!take_strict(r, &is_strict) ||
        !steps_run(r, node_get(r->scenario->document->root, "steps")))
        return false;
    (r->cut_short_commands > vp_command_count(r->machine) ? vp_finish_early
                                                          : vp_finish)(r->machine);
    expect_judge_rules(r, is_strict || strict);
    return result_close(r->result, r->machine) || fail(r->error, OUT_OF_MEMORY);
}

static bool prepare(runner *r, size_t run, const char *folder)
{
    const vp_scenario *s = r->scenario;
    r->result = run < s->runs ? result_create(s->names[run], s->document->path) : NULL;
    if (r->result == NULL)
        return fail(r->error, run < s->runs ? OUT_OF_MEMORY : "there is no such run");
    choose_settings(r, run);
    if (choose_folder(r, folder))
        return true;
    vp_result_free(r->result);
    return fail(r->error, OUT_OF_MEMORY);
}

vp_result *vp_scenario_run(const vp_scenario *s, size_t run, const char *folder, uint32_t flags)
{
    vp_error error;
    runner r = {
        .scenario = (vp_scenario *)s, .error = &error, .update = (flags & VP_RUN_UPDATE) != 0};
    if (!prepare(&r, run, folder))
        return NULL;
    if (!set_up(&r) || ((flags & VP_RUN_HTML) && !vp_record_html(r.machine, &error)) ||
        !run_and_judge(&r, (flags & VP_RUN_STRICT) != 0))
        result_fail(r.result, VP_BROKEN, error.message);
    tear_down(&r);
    if (!(flags & VP_RUN_HOLD))
        vp_write_updates(&r.result, 1, (const char *const *)s->inputs.items, s->inputs.count);
    return r.result;
}

vp_machine *vp_scenario_record(const vp_scenario *s, size_t run, vp_listener *listener,
                               void *context, vp_result **result, vp_error *error)
{
    vp_error unwanted = {""};
    runner r = {.scenario = (vp_scenario *)s,
                .error = error != NULL ? error : &unwanted,
                .writes_nothing = true};
    bool good =
        prepare(&r, run, "vpanel-out") && set_up(&r) && vp_record_history(r.machine, r.error);
    if (good)
        vp_listen(r.machine, listener, context);
    good = good && run_and_judge(&r, false);
    vp_machine *recorded = good ? r.machine : NULL;
    *result = good ? r.result : NULL;
    vp_result_free(good ? NULL : r.result);
    r.machine = good ? NULL : r.machine;
    tear_down(&r);
    return recorded;
}
