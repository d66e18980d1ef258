/* A scenario's steps. Those that a trace has too are played as lines of one. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "core/words.h"
#include "emu/machine/names.h"
#include "emu/read/trace.h"
#include "emu/scenario/firmware.h"
#include "emu/write/html_log.h"

#define LINE_BYTES 512
#define MOST_KEYS 64
#define BROWN_OUT_MV 1500 /* below where any of the chips stops */
#define NAME_LIMIT 200

/* The first pass plays it too, on a machine that is then thrown away, and so checks it. */
static bool play_text(runner *r, const node *n, char *line)
{
    return text_trace_play_line(r->lines, r->machine, line, r->error) || node_blame(n, r->error);
}

PRINTF_LIKE(3) static bool play_line(runner *r, const node *n, const char *format, ...)
{
    char line[LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    if (length >= (int)sizeof line)
        return refuse(r, n, "the value is too long");
    return play_text(r, n, line);
}

static const char *key_of(const node *value, const node *whole)
{
    for (size_t i = 0; i < whole->count; i += 2)
        if (whole->items[i + 1] == value)
            return whole->items[i]->text;
    return whole->text;
}

static bool step_line(runner *r, const node *value, const node *whole)
{
    return (value->kind == NODE_TEXT || value_text(r, value)) &&
           play_line(r, value, "%s %s", key_of(value, whole), value->text);
}

static bool step_setting(runner *r, const node *value, const node *whole)
{
    return value_text(r, value) &&
           (vp_set(r->machine, key_of(value, whole), value->text, r->error) ||
            node_blame(value, r->error));
}

static bool step_trace(runner *r, const node *value, const node *whole)
{
    (void)whole;
    if (!value_text(r, value))
        return false;
    char *lines = strdup(value->text);
    bool good = lines != NULL || fail(r->error, OUT_OF_MEMORY);
    node place = *value;
    for (char *line = lines, *next = NULL; good && line != NULL; line = next) {
        next = strchr(line, '\n');
        if (next != NULL)
            *next++ = '\0';
        if (value->literal) {
            r->machine->board.origin.line = ++place.line;
            place.column = 1;
        }
        good = play_text(r, &place, line);
    }
    free(lines);
    return good;
}

static bool step_dots(runner *r, const node *value, const node *whole)
{
    (void)whole;
    return (machine_require_rgb(r->machine, r->error) || node_blame(value, r->error)) &&
           value_words(r, value, r->machine->video.bits, false) &&
           (r->checking || vp_dots(r->machine, r->words.values, r->words.count) ||
            refuse(r, value, PAST_TIME_LIMIT));
}

static bool step_pin(runner *r, const node *value, const node *whole)
{
    bool good = value_check_keys(r, value, KEYS("rst", "id")) &&
                (value->count > 0 || refuse(r, value, "expected a pin, such as {rst: 0}"));
    (void)whole;
    for (size_t i = 0; good && i < value->count; i += 2)
        good = play_line(r, value->items[i + 1], "pin %s %s", value->items[i]->text,
                         value->items[i + 1]->text);
    return good;
}

static bool step_select(runner *r, const node *value, const node *whole)
{
    char chips[LINE_BYTES / 2];
    text out = text_over(chips, sizeof chips);
    (void)whole;
    for (size_t i = 0; i < node_item_count(value); i++) {
        if (!value_text(r, node_item_at(value, i)))
            return false;
        text_add(&out, " %s", node_item_at(value, i)->text);
    }
    return play_line(r, value, "cs%s", chips);
}

/* As drivers do it: low for that time, and then as long again. */
static bool step_reset(runner *r, const node *value, const node *whole)
{
    const char *length = *value->text != '\0' ? value->text : "10ms";
    (void)whole;
    return (value->kind == NODE_TEXT || value_text(r, value)) && play_line(r, value, "pin rst 0") &&
           play_line(r, value, "delay %s", length) && play_line(r, value, "pin rst 1") &&
           play_line(r, value, "delay %s", length);
}

/* Firmware goes on meanwhile. */
static bool begin_dip(runner *r, const node *length, int32_t to_mv)
{
    firmware_run *f = r->firmware;
    int64_t ns = 0;
    if (!value_quantity(r, length, &quantity_time, &ns))
        return false;
    f->supply_mv = f->supply_back_ns == TIME_NEVER ? r->machine->board.vci_mv : f->supply_mv;
    f->supply_back_ns = r->machine->board.now_ns + (uint64_t)ns;
    machine_set_env(r->machine, (env_setting){ENV_VCI, to_mv});
    return true;
}

static bool dip_supply(runner *r, const node *length, int32_t to_mv)
{
    int32_t before_mv = r->machine->board.vci_mv;
    if (r->firmware != NULL)
        return begin_dip(r, length, to_mv);
    return value_text(r, length) && play_line(r, length, "env vci %" PRId32 "mV", to_mv) &&
           play_line(r, length, "delay %s", length->text) &&
           play_line(r, length, "env vci %" PRId32 "mV", before_mv);
}

static bool step_power_cycle(runner *r, const node *value, const node *whole)
{
    (void)whole;
    return dip_supply(r, value, 0);
}

static bool step_brown_out(runner *r, const node *value, const node *whole)
{
    int64_t mv = BROWN_OUT_MV;
    const node *length = value;
    (void)whole;
    if (value->kind == NODE_MAP &&
        (!value_check_keys(r, value, KEYS("for", "to")) || !value_needed(r, value, "for", &length)))
        return false;
    if (node_get(value, "to") != NULL &&
        !value_quantity(r, node_get(value, "to"), &quantity_voltage, &mv))
        return false;
    return dip_supply(r, length, (int32_t)mv);
}

static phrase say_time(int64_t ns)
{
    return duration_text((uint64_t)ns);
}

/* As a label, "max 200ms" or "<1s" would look like a bound and check nothing. */
static const char *time_in(const char *label)
{
    const char *time = label + strcspn(label, "0123456789");
    int64_t ns = 0;
    time -= time > label && time[-1] == '.';
    return is_digit(*label) || quantity_parse(time, &quantity_time, &ns, NULL) ? time : NULL;
}

static bool step_wait(runner *r, const node *value, const node *whole)
{
    bool for_busy = name_equals(key_of(value, whole), "wait");
    const node *label = value->kind == NODE_TEXT ? value : node_get(value, "label");
    bounds b = {0};
    if (value->kind != NODE_TEXT && (!value_check_keys(r, value, KEYS("min", "max", "label")) ||
                                     !value_bounds(r, value, &quantity_time, &b)))
        return false;
    const char *time = value->kind == NODE_TEXT ? time_in(value->text) : NULL;
    if (time != NULL)
        return refuse(r, value,
                      "this waits for a pin; write 'delay: %.20s', or 'wait: {max: %.20s}'", time,
                      time);
    if (label != NULL && label->kind != NODE_TEXT)
        return value_text(r, label);
    if (r->checking)
        return true;
    uint64_t from_ns = r->machine->board.now_ns;
    if ((for_busy ? vp_wait : vp_wait_fmark)(
            r->machine, label != NULL && *label->text != '\0' ? label->text : NULL))
        runner_check_bounds(r, value, "the wait", (int64_t)(r->machine->board.now_ns - from_ns), b,
                            say_time);
    else if (b.bounded_above)
        runner_fail(r, value, "the wait never ends, so it is over the maximum of %s",
                    say_time(b.most).text);
    return true;
}

static bool take_snap(runner *r, const node *n, const char *name)
{
    return r->writes_nothing || vp_write_snap(r->machine, r->folder, name, r->error) ||
           node_blame(n, r->error);
}

static bool step_snap(runner *r, const node *value, const node *whole)
{
    (void)whole;
    if (value_text(r, value) && strlen(value->text) > NAME_LIMIT)
        return refuse(r, value, "the name is longer than the limit of %d bytes", NAME_LIMIT);
    html_log_add_picture(r->machine, value->text, NULL);
    return value_text(r, value) && (r->checking || take_snap(r, value, value->text));
}

static bool run_nested(runner *r, const node *at, const node *list, uint64_t times)
{
    uint64_t multiplier = r->multiplier;
    if (r->depth == NESTING_LIMIT)
        return refuse(r, at, "repeats and includes nest deeper than the limit of %d",
                      NESTING_LIMIT);
    r->including[++r->depth] = list->document;
    r->multiplier = MIN(multiplier * MAX(times, 1), STEP_LIMIT + 1);
    bool good = true;
    for (uint64_t i = 0; good && i < (r->checking ? 1 : times); i++)
        good = steps_run(r, list);
    r->multiplier = multiplier;
    r->depth--;
    return good;
}

static bool step_repeat(runner *r, const node *value, const node *whole)
{
    const node *count = NULL;
    const node *list = NULL;
    uint64_t times = 0;
    (void)whole;
    return value_check_keys(r, value, KEYS("times", "steps")) &&
           value_needed(r, value, "times", &count) && value_number(r, count, STEP_LIMIT, &times) &&
           value_needed(r, value, "steps", &list) && run_nested(r, value, list, times);
}

static bool step_include(runner *r, const node *value, const node *whole)
{
    const document *included = value_document(r, value);
    (void)whole;
    if (included == NULL)
        return false;
    for (size_t i = 0; r->counting && i <= r->depth; i++)
        if (path_is_same_file(r->including[i]->path, included->path))
            return refuse(r, value, "%s includes itself", included->path);
    const node *list = node_get(included->root, "steps");
    return run_nested(r, value, list != NULL ? list : included->root, 1);
}

static bool play_whole(runner *r, const node *n, vp_trace *trace)
{
    vp_step step = VP_STEP_ACTION;
    while (step != VP_STEP_END &&
           (step = vp_trace_step(trace, r->machine, r->error)) != VP_STEP_FAILED)
        if (step == VP_STEP_SNAP && !r->checking && !take_snap(r, n, vp_trace_snap(trace)))
            return false;
    return step == VP_STEP_END;
}

/* The first pass would use a pipe up, and leave the second nothing to play. */
static bool is_special(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode);
}

static const char *const replay_keys[] = {"map", "sample-rate", "log", NULL};

static bool set_input(runner *r, const node *step, vp_trace *trace)
{
    for (const char *const *key = replay_keys; *key != NULL; key++) {
        const node *given = node_get(step, *key);
        bool is_flag = strcmp(*key, "log") == 0;
        bool flag = false;
        if (given != NULL && !(is_flag ? value_flag(r, given, &flag) : value_text(r, given)))
            return false;
        if (given != NULL && (flag || !is_flag) &&
            !vp_trace_set(trace, *key, flag ? "yes" : given->text, r->error))
            return node_blame(given, r->error);
    }
    return true;
}

/* A capture may be long, so the first pass only starts it. A trace is checked to its end. */
static bool step_replay(runner *r, const node *value, const node *whole)
{
    vp_machine *m = r->machine;
    const bus_setting bus = {true, m->board.bus, m->bus_hz};
    char path[PATH_MAX];
    if (!value_path(r, value, path) || !runner_note_input(r, path))
        return false;
    if (is_special(path))
        return refuse(r, value, "%s is not a plain file, and it must be read twice", path);
    int32_t temperature_mc = m->board.temperature_mc;
    vp_trace *trace = vp_trace_open(path, r->error);
    if (trace == NULL)
        return node_blame(value, r->error);
    bool good = set_input(r, whole, trace) &&
                (vp_trace_start(trace, m, r->error) || node_blame(value, r->error));
    bool is_capture = good && trace->capture != NULL;
    /* Or a trace's header would make all the runs of a matrix the same. */
    if (good && !is_capture && scenario_varies(r, AXIS_BUS))
        machine_set_bus(m, bus, NULL);
    if (good && scenario_varies(r, AXIS_TEMPERATURE))
        machine_set_env(m, (env_setting){ENV_TEMPERATURE, temperature_mc});
    if (good && !(r->checking && is_capture))
        good = play_whole(r, value, trace);
    vp_trace_close(trace);
    m->board.log.demoted = 0;
    machine_set_bus(m, bus, NULL);
    return good;
}

#define TRANSFER_KEYS KEYS("fields", "data", "file", "image", "read", "is")

/* A step is the first of these that it has, so `cmd` comes before the keys that go with it. */
const verb step_verbs[] = {
    {"cmd", step_transfer, TRANSFER_KEYS},
    {"data", step_transfer, TRANSFER_KEYS},
    {"file", step_transfer, TRANSFER_KEYS},
    {"image", step_transfer, TRANSFER_KEYS},
    {"read", step_transfer, TRANSFER_KEYS},
    {"expect", step_expect, .is_instant = true},
    {"wait", step_wait},
    {"wait-te", step_wait},
    {"wait-fmark", step_wait},
    {"delay", step_line},
    {"reset", step_reset},
    {"pin", step_pin},
    {"cs", step_select},
    {"snap", step_snap, .is_instant = true},
    {"repeat", step_repeat},
    {"include", step_include},
    {"replay", step_replay, replay_keys},
    {"firmware", step_firmware},
    {"trace", step_trace},
    {"bus", step_setting},
    {"temperature", step_setting, .is_instant = true},
    {"vci", step_setting, .is_instant = true},
    {"vpp", step_setting, .is_instant = true},
    {"glass", step_setting, .is_instant = true},
    {"busy", step_setting, .is_instant = true},
    {"oscillator", step_setting, .is_instant = true},
    {"exposure", step_setting, .is_instant = true},
    {"start-id", step_setting},
    {"power-cycle", step_power_cycle, .is_instant = true},
    {"brown-out", step_brown_out, .is_instant = true},
    {"rgb", step_setting},
    {"vsync", step_line},
    {"hsync", step_line},
    {"blank", step_line},
    {"dots", step_dots},
    {"frame", step_frame},
    {NULL},
};

static void set_origin(runner *r, const node *step)
{
    const char *line = step->document->text + step->offset;
    origin *o = &r->machine->board.origin;
    *o = (origin){machine_keep_name(r->machine, step->document->path), step->line};
    line += strspn(line, " ");
    memcpy(o->excerpt, line, strnlen(line, sizeof o->excerpt - 1)); /* the line may be very long */
    o->excerpt[strcspn(o->excerpt, "\n")] = '\0';
}

static bool count_step(runner *r, const node *step)
{
    r->steps += r->multiplier;
    if (++r->written_steps > WRITTEN_STEP_LIMIT)
        return refuse(r, step,
                      "there are more than the limit of %d steps, with aliases and includes, over "
                      "all the runs",
                      WRITTEN_STEP_LIMIT);
    return r->steps <= STEP_LIMIT ||
           refuse(r, step, "repeats make more than the limit of %d steps", STEP_LIMIT);
}

/* This and the next keep their lists off the stack of the steps that nest. */
__attribute__((noinline)) static bool refuse_step(runner *r, const node *step)
{
    const char *keys[MOST_KEYS] = {NULL};
    for (size_t i = 0; step_verbs[i].key != NULL; i++)
        keys[i] = step_verbs[i].key;
    if (step->kind == NODE_LIST || (step->count == 0 && *step->text == '\0'))
        return refuse(r, step, "expected a step, such as 'cmd: PON'");
    return runner_refuse_unknown(r, step->kind == NODE_MAP ? step->items[0] : step, "step", keys);
}

/* A step whose dash was left out becomes a key of the one above it. */
__attribute__((noinline)) static bool check_step_keys(runner *r, const node *step, const verb *v)
{
    const char *keys[MOST_KEYS] = {v->key};
    for (size_t i = 0; v->companions != NULL && v->companions[i] != NULL; i++)
        keys[i + 1] = v->companions[i];
    for (const verb *other = v + 1; other->key != NULL; other++)
        if (node_get(step, other->key) != NULL && other->run != step_transfer)
            return refuse(r, step, "'%s' and '%s' are two steps; start each with '- '", v->key,
                          other->key);
    return value_check_keys(r, step, keys);
}

/* A step with no value may be written without its colon. */
static const verb *verb_of(const node *step)
{
    const verb *v = step_verbs;
    while (v->key != NULL && node_get(step, v->key) == NULL && !name_equals(step->text, v->key))
        v++;
    return v;
}

static bool run_step(runner *r, const node *step)
{
    const verb *v = verb_of(step);
    if (v->key == NULL)
        return refuse_step(r, step);
    node empty = *step;
    empty.text = (char[]){""};
    if (r->counting &&
        (!count_step(r, step) || (step->kind == NODE_MAP && !check_step_keys(r, step, v))))
        return false;
    if (r->counting && v->run != step_repeat && v->run != step_include)
        return true;
    if (!r->counting)
        set_origin(r, step);
    r->glass_is_current &= v->run == step_expect || v->run == step_repeat || v->run == step_include;
    return v->run(r, step->kind == NODE_MAP ? node_get(step, v->key) : &empty, step);
}

bool step_run_instant(runner *r, const node *step)
{
    const verb *v = verb_of(step);
    if (v->key != NULL && !v->is_instant)
        return refuse(
            r, step,
            "'%s' cannot run while firmware does; an expectation, a snap, a setting or a fault can",
            v->key);
    r->glass_is_current = false;
    return (v->key == NULL || check_step_keys(r, step, v)) && run_step(r, step);
}

bool steps_run(runner *r, const node *list)
{
    if (list->kind != NODE_LIST || list->count == 0)
        return refuse(r, list, "expected a list of steps, each on a line that starts with '- '");
    for (size_t i = 0; i < list->count; i++)
        if (!run_step(r, list->items[i]))
            return false;
    return true;
}
