#include "emu/read/text_trace.h"

#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/machine/names.h"
#include "emu/machine/quantity.h"
#include "emu/read/log/pace.h"
#include "emu/read/module_file.h"
#include "emu/text/hex_list.h"
#include "emu/text/lines.h"

#define NAME_LIMIT 200      /* of a label or a snap */
#define HEADER_ENV_LIMIT 16 /* one more counts as the first action */

struct text_trace {
    line_reader *lines;
    console_log log;
    log_pace pace;
    vp_error header_fault;      /* other output, which "log" may yet allow */
    vp_text_listener *listener; /* hears each line as it is played */
    void *context;

    /* From the lines before the first action. */
    char *panel;
    uint64_t panel_line;
    bus_setting bus;
    uint64_t bus_line;
    struct {
        env_setting setting;
        origin origin;
    } env[HEADER_ENV_LIMIT];
    size_t env_count;

    /* The line that has been read and not yet played. */
    const struct action *action; /* NULL at the end of the file */
    const char *arguments;
    bool pending;

    hex_list words, replies;
};

typedef struct action {
    const char *keyword;
    bool (*play)(text_trace *t, vp_machine *m, vp_error *error);
    bool (*note)(text_trace *t, vp_error *error); /* for lines that may come before a machine */
} action;

/* All but the file, whose name must live as long as the machine. */
static origin present_origin(const text_trace *t)
{
    static const char ellipsis[] = "...";
    origin o = {.line = t->lines->number};
    const char *line = skip_separators(t->log.text);
    size_t length = strnlen(line, sizeof o.excerpt);
    memcpy(o.excerpt, line, length);
    if (length == sizeof o.excerpt)
        memcpy(o.excerpt + length - sizeof ellipsis, ellipsis, sizeof ellipsis);
    return o;
}

static void set_origin(const text_trace *t, vp_machine *m, origin o)
{
    o.file = machine_keep_name(m, t->lines->name);
    m->board.origin = o;
}

static bool within_time(bool done, vp_error *error)
{
    return done || fail(error, PAST_TIME_LIMIT);
}

static bool note_panel(text_trace *t, vp_error *error)
{
    if (*t->arguments == '\0')
        return fail(error, "expected the name of a panel, such as 'panel gdew0154t8'");
    if (t->panel != NULL)
        return name_equals(t->panel, t->arguments) ||
               fail(error, "a trace has one panel, and this one's is already '%.80s'", t->panel);
    t->panel = strdup(t->arguments);
    t->panel_line = t->lines->number;
    return t->panel != NULL || fail(error, OUT_OF_MEMORY);
}

/* Traces that were joined end to end name their panel again. */
static bool play_panel(text_trace *t, vp_machine *m, vp_error *error)
{
    (void)m;
    if (t->panel == NULL)
        return fail(error, "'panel' must come before the first action");
    return note_panel(t, error);
}

static bool note_bus(text_trace *t, vp_error *error)
{
    bus_setting bus;
    if (!setting_parse_bus(t->arguments, &bus, error))
        return false;
    if (!bus.has_kind || bus.hz == 0)
        return fail(error, "expected a bus and its rate, such as 'bus spi4 4MHz'");
    if (t->bus.has_kind && t->bus.kind != bus.kind)
        return fail(error, "the kind of bus is wired, so a later line can change only its rate");
    t->bus = bus;
    t->bus_line = t->lines->number;
    return true;
}

static bool play_bus(text_trace *t, vp_machine *m, vp_error *error)
{
    bool first = !t->bus.has_kind;
    return note_bus(t, error) &&
           machine_set_bus(m, first ? t->bus : (bus_setting){.hz = t->bus.hz}, error);
}

static bool take_env(const text_trace *t, env_setting *env, vp_error *error)
{
    const char *value = t->arguments;
    token name = words_take(&value);
    return setting_parse_env(name.text, value, env, error);
}

static bool note_env(text_trace *t, vp_error *error)
{
    t->env[t->env_count].origin = present_origin(t);
    bool good = take_env(t, &t->env[t->env_count].setting, error);
    t->env_count += good;
    return good;
}

static bool play_env(text_trace *t, vp_machine *m, vp_error *error)
{
    env_setting env;
    if (!take_env(t, &env, error))
        return false;
    machine_set_env(m, env);
    return true;
}

static bool take_bus_words(text_trace *t, const vp_machine *m, const char *at, bool allow_wild,
                           vp_error *error)
{
    return hex_list_parse(at, bus_table[m->board.bus].word_bits, allow_wild, &t->words, error);
}

static bool play_cmd(text_trace *t, vp_machine *m, vp_error *error)
{
    return take_bus_words(t, m, t->arguments, false, error) &&
           within_time(vp_command_words(m, t->words.values, t->words.count), error);
}

static bool play_data(text_trace *t, vp_machine *m, vp_error *error)
{
    return take_bus_words(t, m, t->arguments, false, error) &&
           within_time(vp_data_words(m, t->words.values, t->words.count), error);
}

static void compare_read(vp_machine *m, const hex_list *expected, const uint32_t *got)
{
    size_t first = 0;
    size_t wrong = 0;
    for (size_t i = 0; i < expected->count; i++)
        if (!expected->wild[i] && expected->values[i] != got[i] && wrong++ == 0)
            first = i;
    if (wrong == 0)
        return;
    const chip *c = m->chips[m->selected == BIT(1)];
    finding found = board_finding(&m->board, RULE_READ_MISMATCH, ERROR,
                                  "`vpanel decode` shows the reply; write xx for a word that may "
                                  "be anything");
    found.subject = c->current.cause.code;
    diag_report(&m->board.log, &found,
                "the read after %s gave %02Xh in word %zu where the trace expects %02Xh (%zu of "
                "%zu wrong)",
                c->current.status == STATUS_NO_COMMAND
                    ? "no command"
                    : chip_command_text(c, c->current.cause.code).text,
                got[first], first + 1, expected->values[first], wrong, expected->count);
}

static bool play_read(text_trace *t, vp_machine *m, vp_error *error)
{
    const char *at = t->arguments;
    size_t count = 0;
    if (!hex_list_take_count(&at, &count, error))
        return false;
    at = skip_separators(at);
    bool asserts = *at == '=';
    if (!asserts && *at != '\0')
        return fail(error, "expected '=' and the words to expect, not '%.20s'", at);
    if (asserts && !take_bus_words(t, m, at + 1, true, error))
        return false;
    if (asserts && t->words.count != count)
        return fail(error, "the line reads %s but lists %zu", count_text(count, "word").text,
                    t->words.count);
    if (!hex_list_reserve(&t->replies, count, error) ||
        !within_time(vp_read_words(m, t->replies.values, count), error))
        return false;
    if (asserts)
        compare_read(m, &t->words, t->replies.values);
    return true;
}

static bool play_pin(text_trace *t, vp_machine *m, vp_error *error)
{
    const char *at = t->arguments;
    token name = words_take(&at);
    bool has_id = chip_takes_bus(m->module.controller, BUS_SPI_START);
    bool is_id = name_equals(name.text, "id") && has_id;
    if ((!is_id && !name_equals(name.text, "rst")) ||
        (strcmp(at, "0") != 0 && strcmp(at, "1") != 0))
        return fail(error, "expected 'pin rst 0' or 'pin rst 1'%s, not 'pin %.40s'",
                    has_id ? ", or the same for 'id'" : "", t->arguments);
    vp_set_pin(m, is_id ? VP_PIN_ID : VP_PIN_RST, *at == '1');
    return true;
}

static bool play_cs(text_trace *t, vp_machine *m, vp_error *error)
{
    uint32_t chips = 0;
    const char *at = t->arguments;
    do {
        token number = words_take(&at);
        unsigned index = (unsigned)(number.text[0] - '0');
        if (index >= m->module.chips || number.text[1] != '\0')
            return fail(error, "expected a chip number, not '%s': %s has %s", number.text,
                        m->module.name, m->module.chips == 1 ? "only chip 0" : "chips 0 and 1");
        chips |= BIT(index);
    } while (*at != '\0');
    return vp_select(m, chips);
}

static bool play_delay(text_trace *t, vp_machine *m, vp_error *error)
{
    int64_t ns = 0;
    return quantity_parse(t->arguments, &quantity_time, &ns, error) &&
           within_time(vp_delay(m, (uint64_t)ns), error);
}

static bool check_name(const text_trace *t, vp_error *error)
{
    return strlen(t->arguments) <= NAME_LIMIT ||
           fail(error, "the name is longer than the limit of %d bytes", NAME_LIMIT);
}

static bool play_wait(text_trace *t, vp_machine *m, vp_error *error)
{
    if (!check_name(t, error))
        return false;
    vp_wait(m, *t->arguments != '\0' ? t->arguments : NULL);
    return true;
}

static bool play_wait_fmark(text_trace *t, vp_machine *m, vp_error *error)
{
    if (!check_name(t, error))
        return false;
    vp_wait_fmark(m, *t->arguments != '\0' ? t->arguments : NULL);
    return within_time(machine_has_time_for(m, 0), error);
}

static bool play_rgb(text_trace *t, vp_machine *m, vp_error *error)
{
    return vp_set(m, "rgb", t->arguments, error);
}

static bool check_nothing_follows(const char *rest, vp_error *error)
{
    return *skip_separators(rest) == '\0' ||
           fail(error, "expected nothing more, not '%.20s'", rest);
}

static bool play_vsync(text_trace *t, vp_machine *m, vp_error *error)
{
    return machine_require_rgb(m, error) && check_nothing_follows(t->arguments, error) &&
           within_time(vp_vsync(m), error);
}

static bool play_hsync(text_trace *t, vp_machine *m, vp_error *error)
{
    return machine_require_rgb(m, error) && check_nothing_follows(t->arguments, error) &&
           within_time(vp_hsync(m), error);
}

static bool play_dots(text_trace *t, vp_machine *m, vp_error *error)
{
    return machine_require_rgb(m, error) &&
           hex_list_parse(t->arguments, m->video.bits, false, &t->words, error) &&
           within_time(vp_dots(m, t->words.values, t->words.count), error);
}

static bool play_blank(text_trace *t, vp_machine *m, vp_error *error)
{
    const char *at = t->arguments;
    size_t count = 0;
    return machine_require_rgb(m, error) && hex_list_take_count(&at, &count, error) &&
           check_nothing_follows(at, error) && within_time(vp_blank(m, count), error);
}

static bool play_snap(text_trace *t, vp_machine *m, vp_error *error)
{
    (void)m;
    if (*t->arguments == '\0')
        return fail(error, "expected a name for the picture, such as 'snap first'");
    return check_name(t, error);
}

static const action actions[] = {
    {"data", play_data, NULL},
    {"cmd", play_cmd, NULL},
    {"delay", play_delay, NULL},
    {"wait", play_wait, NULL},
    {"read", play_read, NULL},
    {"pin", play_pin, NULL},
    {"cs", play_cs, NULL},
    {"snap", play_snap, NULL},
    {"env", play_env, note_env},
    {"panel", play_panel, note_panel},
    {"bus", play_bus, note_bus},
    {"dots", play_dots, NULL},
    {"blank", play_blank, NULL},
    {"hsync", play_hsync, NULL},
    {"vsync", play_vsync, NULL},
    {"rgb", play_rgb, NULL},
    {"wait-te", play_wait_fmark, NULL},
    {"wait-fmark", play_wait_fmark, NULL},
};

typedef struct {
    text_trace *trace;
    vp_machine *machine;
    vp_error *error;
} added_lines;

static line_player play_added;

static bool play_reset(text_trace *t, vp_machine *m, vp_error *error)
{
    return pace_reset(play_added, &(added_lines){t, m, error});
}

/* A pasted call can be this, and no line of a trace. */
static const action reset_call = {"reset", play_reset, NULL};

static const char *keyword_at(size_t index)
{
    return index < COUNT_OF(actions) ? actions[index].keyword : NULL;
}

/* Leaves no action for a line that says nothing. */
static bool split_line(text_trace *t, char *line, vp_error *error)
{
    t->action = NULL;
    line[strcspn(line, "#")] = '\0';
    words_trim_end(line);
    if (*line == '\0')
        return true;
    t->arguments = line;
    token keyword = words_take(&t->arguments);
    ptrdiff_t index = name_index(keyword.text, keyword_at);
    if (index < 0)
        action_refuse(line, error);
    t->action = index >= 0 ? &actions[index] : NULL;
    return index >= 0;
}

/* Reads on to the next line that says something. */
static bool read_action(text_trace *t, vp_error *error)
{
    line_result result = console_next(&t->log, error);
    t->action = NULL;
    if (result != LINE_READ)
        return result == LINE_END;
    if (t->log.is_c && strcmp(t->log.text, reset_call.keyword) == 0) {
        t->action = &reset_call;
        return true;
    }
    return split_line(t, t->log.text, error);
}

bool text_trace_play_line(text_trace *t, vp_machine *m, char *line, vp_error *error)
{
    if (!split_line(t, line, error))
        return false;
    if (t->action != NULL && (t->action->play == play_panel || t->action->play == play_bus ||
                              t->action->play == play_snap))
        return fail(error, "write '%s' as a key of the scenario, and not as a line of a trace",
                    t->action->keyword);
    return t->action == NULL || t->action->play(t, m, error);
}

/* For a line that a log leaves out, and that goes before the present one. */
static bool play_added(void *context, const char *line)
{
    const added_lines *a = context;
    text_trace *t = a->trace;
    const action *present = t->action;
    const char *arguments = t->arguments;
    char copy[CALL_LINE_BYTES];
    snprintf(copy, sizeof copy, "%s", line);
    if (t->listener != NULL)
        t->listener(t->context, line);
    bool played = text_trace_play_line(t, a->machine, copy, a->error);
    t->action = present;
    t->arguments = arguments;
    return played;
}

static bool read_header(text_trace *t, vp_error *error)
{
    while (read_action(t, error)) {
        if (t->action == NULL || t->action->note == NULL || t->env_count == HEADER_ENV_LIMIT) {
            t->pending = true;
            return true;
        }
        if (!t->action->note(t, error)) {
            error_locate(error, t->lines->name, t->lines->number);
            return false;
        }
    }
    return false;
}

text_trace *text_trace_create(vp_error *error)
{
    text_trace *t = calloc(1, sizeof *t);
    if (t == NULL)
        vp_error_set(error, OUT_OF_MEMORY);
    return t;
}

/* False if the header is at fault, whether or not other output is allowed. */
static bool try_header(text_trace *t, vp_error *error)
{
    t->header_fault.message[0] = '\0';
    return read_header(t, &t->header_fault) ||
           (!t->log.allows_others && (t->log.is_stray || t->log.is_doubtful)) ||
           fail(error, "%s", t->header_fault.message);
}

static bool check_header(const text_trace *t, vp_error *error)
{
    return t->header_fault.message[0] == '\0' || fail(error, "%s", t->header_fault.message);
}

text_trace *text_trace_open(line_reader *lines, vp_error *error)
{
    text_trace *t = text_trace_create(error);
    if (t == NULL)
        return NULL;
    t->lines = lines;
    console_open(&t->log, lines);
    if (try_header(t, error))
        return t;
    text_trace_close(t);
    return NULL;
}

bool text_trace_allow_others(text_trace *t, vp_error *error)
{
    t->log.allows_others = true;
    if (!t->log.is_stray && !t->log.is_doubtful)
        return true;
    console_pass_over(&t->log);
    return try_header(t, error);
}

const remark_list *text_trace_remarks(const text_trace *t)
{
    return &t->log.remarks;
}

void text_trace_close(text_trace *t)
{
    if (t == NULL)
        return;
    console_close(&t->log);
    hex_list_free(&t->words);
    hex_list_free(&t->replies);
    free(t->panel);
    free(t);
}

vp_machine *text_trace_machine(const text_trace *t, vp_error *error)
{
    if (!check_header(t, error))
        return NULL;
    if (t->panel == NULL) {
        vp_error_set(error, t->action == NULL ? "the trace is empty"
                                              : "no panel is named before this first action; add a "
                                                "line such as 'panel gdew0154t8', or pass --panel");
        error_locate(error, t->lines->name, t->action == NULL ? 1 : t->lines->number);
        return NULL;
    }
    char path[PATH_MAX];
    vp_machine *m = NULL;
    if (!module_file_is_named(t->panel))
        m = vp_open(t->panel, error);
    else if (path_beside(t->lines->name, t->panel, path, error))
        m = vp_open(path, error);
    if (m == NULL)
        error_locate(error, t->lines->name, t->panel_line);
    return m;
}

void text_trace_transcribe(text_trace *t, vp_text_listener *listener, void *context)
{
    t->listener = listener;
    t->context = context;
}

static void tell_header(const text_trace *t, const vp_machine *m)
{
    char line[PATH_MAX];
    snprintf(line, sizeof line, "panel %s", t->panel != NULL ? t->panel : m->name);
    t->listener(t->context, line);
    snprintf(line, sizeof line, "bus %s %u Hz", bus_table[t->bus.kind].name, t->bus.hz);
    if (t->bus.has_kind)
        t->listener(t->context, line);
    for (size_t i = 0; i < t->env_count; i++)
        t->listener(t->context, t->env[i].origin.excerpt);
}

bool text_trace_start(const text_trace *t, vp_machine *m, vp_error *error)
{
    if (!check_header(t, error))
        return false;
    if (t->listener != NULL)
        tell_header(t, m);
    if (!machine_set_bus(m, t->bus, error)) {
        error_locate(error, t->lines->name, t->bus_line);
        return false;
    }
    for (size_t i = 0; i < t->env_count; i++) {
        set_origin(t, m, t->env[i].origin);
        machine_set_env(m, t->env[i].setting);
    }
    m->board.origin = (origin){0};
    return true;
}

vp_step text_trace_step(text_trace *t, vp_machine *m, vp_error *error)
{
    if (!t->pending && !read_action(t, error))
        return VP_STEP_FAILED;
    t->pending = t->action == NULL;
    if (t->action == NULL)
        return VP_STEP_END;
    set_origin(t, m, present_origin(t));
    bool played = pace_before(&t->pace, &t->log, m, t->action->keyword, play_added,
                              &(added_lines){t, m, error});
    if (played && t->listener != NULL && t->action != &reset_call)
        t->listener(t->context, t->log.text);
    played = played && t->action->play(t, m, error);
    m->board.origin = (origin){0};
    if (!played) {
        error_locate(error, t->lines->name, t->lines->number);
        return VP_STEP_FAILED;
    }
    return t->action->play == play_snap ? VP_STEP_SNAP : VP_STEP_ACTION;
}

const char *text_trace_snap(const text_trace *t)
{
    return t->action != NULL && t->action->play == play_snap ? t->arguments : NULL;
}

static bool tell_words(text_trace *t, vp_word told, vp_word_listener *listener, void *context,
                       vp_error *error)
{
    if (!hex_list_parse(t->arguments, told.bits, false, &t->words, error))
        return false;
    for (size_t i = 0; i < t->words.count; i++) {
        told.value = t->words.values[i];
        listener(context, &told);
    }
    return true;
}

bool text_trace_words(text_trace *t, bus_setting bus, vp_word_listener *listener, void *context,
                      vp_error *error)
{
    const module *named = t->panel != NULL ? name_find_module(t->panel, NULL) : NULL;
    bus_kind usual = named != NULL ? named->controller->host->usual_bus : BUS_SPI4;
    if (!check_header(t, error))
        return false;
    if (t->action == NULL && t->panel == NULL)
        return fail(error, "%s:1: the trace is empty", t->lines->name);
    bus = bus.has_kind ? bus : t->bus;
    uint32_t bits = bus_table[bus.has_kind ? bus.kind : usual].word_bits;
    for (bool selected = true; t->action != NULL;) {
        bool is_data = t->action->play == play_data;
        if (t->action->play == play_cs)
            selected = strchr(t->arguments, '0') != NULL;
        if (selected && (is_data || t->action->play == play_cmd) &&
            !tell_words(t, (vp_word){is_data ? VP_WORD_DATA : VP_WORD_COMMAND, 0, bits}, listener,
                        context, error)) {
            error_locate(error, t->lines->name, t->lines->number);
            return false;
        }
        if (!read_action(t, error))
            return false;
    }
    return true;
}
