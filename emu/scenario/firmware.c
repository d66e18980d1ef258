/* The `firmware` step: its keys, the command that they make, and how that ended. */
#include "emu/scenario/firmware.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "emu/read/module_file.h"

#define WORD_LIMIT 256
#define WORD_BYTES 32768
#define DEFAULT_TIMEOUT_NS (180 * NS_PER_S)
#define ERROR_MARK "vpanel: error: "
#define STOP_MARK "vpanel: stopped: the sketch ran for"
#define EXIT_BAD_INPUT 2

/* Each is a key, and a subcommand of `vpanel`. Its own keys are options there. */
static const char *const hosts[] = {"exec", "avr", "arduino", "micropython", NULL};
static const char *const *const host_keys[] = {
    KEYS("exec", "pins", "for", "timeout", "during"),
    KEYS("avr", "pins", "for", "timeout", "during", "mcu", "clock"),
    KEYS("arduino", "pins", "for", "timeout", "during", "board", "libraries"),
    KEYS("micropython", "pins", "for", "timeout", "during", "interpreter", "libraries"),
};
static const char *const passed_keys[] = {"pins",  "for",         "mcu", "clock",
                                          "board", "interpreter", NULL};

typedef struct {
    firmware_run run;
    size_t host;
    int64_t timeout_ns;
    char folder[PATH_MAX]; /* that it runs in */
    const char *words[WORD_LIMIT + 1];
    size_t count;
    text out; /* over `bytes`, where the words are */
    char bytes[WORD_BYTES];
} firmware_step;

/* Makes a word of what has been added since the last. */
static bool end_word(firmware_step *s)
{
    size_t left = s->out.size - s->out.length - 1;
    if (s->count == WORD_LIMIT || left <= 1)
        return refuse(s->run.r, s->run.value,
                      "the command is longer than the limit of %d words or %d bytes", WORD_LIMIT,
                      WORD_BYTES);
    s->words[s->count++] = s->out.start;
    s->out = text_over(s->out.start + s->out.length + 1, left);
    return true;
}

static bool add_word(firmware_step *s, const char *before, const char *word)
{
    text_add(&s->out, "%s%s", before, word);
    return end_word(s);
}

/* In full, since the program runs in another folder. One that is not built stops only its run. */
static bool add_path(firmware_step *s, const char *before, const node *n, const char *path)
{
    char full[PATH_MAX] = "";
    if (!s->run.r->checking && realpath(path, full) == NULL)
        return refuse(s->run.r, n, "%s: cannot open: %s", path, strerror(errno));
    return runner_note_input(s->run.r, path) && add_word(s, before, full);
}

static bool add_named_path(firmware_step *s, const char *before, const node *n)
{
    char path[PATH_MAX];
    return value_path(s->run.r, n, path) && add_path(s, before, n, path);
}

static bool add_panel(firmware_step *s)
{
    runner *r = s->run.r;
    const node *panel = r->settings[AXIS_PANEL];
    const bus_info *bus = &bus_table[r->machine->board.bus];
    char path[PATH_MAX];
    if (r->machine->board.bus != r->machine->module.controller->host->usual_bus &&
        !add_word(s, "--bus=", bus->name))
        return false;
    if (!module_file_is_named(panel->text))
        return add_word(s, "--panel=", panel->text);
    return path_beside(panel->document->path, panel->text, path, r->error) &&
           add_path(s, "--panel=", panel, path);
}

/* `pins` may be a map too, as in {dc: 9, rst: 8}. */
static bool add_option(firmware_step *s, const char *key, const node *given)
{
    runner *r = s->run.r;
    text_add(&s->out, "--%s=", key);
    if (given->kind != NODE_MAP || strcmp(key, "pins") != 0)
        return value_text(r, given) && add_word(s, "", given->text);
    for (size_t i = 0; i < given->count; i += 2) {
        if (!value_text(r, given->items[i + 1]))
            return false;
        text_add(&s->out, "%s%s=%s", i > 0 ? "," : "", given->items[i]->text,
                 given->items[i + 1]->text);
    }
    return end_word(s);
}

static bool add_options(firmware_step *s)
{
    const node *libraries = node_get(s->run.value, "libraries");
    for (const char *const *key = passed_keys; *key != NULL; key++)
        if (node_get(s->run.value, *key) != NULL &&
            !add_option(s, *key, node_get(s->run.value, *key)))
            return false;
    for (size_t i = 0; libraries != NULL && i < node_item_count(libraries); i++)
        if (!add_named_path(s, "--libraries=", node_item_at(libraries, i)))
            return false;
    return true;
}

/* No shell reads them. A word that names a file beside the scenario is taken for an input. */
static bool add_program(firmware_step *s, const node *list)
{
    runner *r = s->run.r;
    char path[PATH_MAX];
    if (node_item_count(list) == 0 || (list->kind == NODE_TEXT && strchr(list->text, ' ') != NULL))
        return refuse(r, list,
                      "expected a program and its arguments as a list, such as [python3, app.py]");
    for (size_t i = 0; i < node_item_count(list); i++) {
        const node *word = node_item_at(list, i);
        if (((i == 0 || word->kind != NODE_TEXT) && !value_text(r, word)) ||
            !value_fill_marks(r, word, false, &s->out) || !end_word(s))
            return false;
        if (path_beside(list->document->path, s->words[s->count - 1], path, NULL) &&
            access(path, F_OK) == 0 && !runner_note_input(r, path))
            return false;
    }
    return true;
}

static bool choose_host(firmware_step *s)
{
    const node *value = s->run.value;
    while (hosts[s->host] != NULL && node_get(value, hosts[s->host]) == NULL)
        s->host++;
    if (hosts[s->host] == NULL)
        return refuse(s->run.r, value,
                      "expected a map with 'exec', 'avr', 'arduino' or 'micropython', such as "
                      "{avr: app.elf, pins: ...}");
    return value_check_keys(s->run.r, value, host_keys[s->host]);
}

static bool read_time(firmware_step *s, const char *key, int64_t *ns)
{
    const node *given = node_get(s->run.value, key);
    return given == NULL ||
           (value_quantity(s->run.r, given, &quantity_time, ns) &&
            (*ns > 0 || refuse(s->run.r, given, "the time must be more than zero")));
}

static bool read_step(firmware_step *s)
{
    const node *pins = NULL;
    int64_t for_ns = 0;
    if (!choose_host(s) || !value_needed(s->run.r, s->run.value, "pins", &pins) ||
        !read_time(s, "for", &for_ns) || !read_time(s, "timeout", &s->timeout_ns))
        return false;
    s->run.for_ns = (uint64_t)for_ns;
    const node *firmware = node_get(s->run.value, hosts[s->host]);
    return path_beside(firmware->document->path, ".", s->folder, s->run.r->error) &&
           add_word(s, "", hosts[s->host]) && add_word(s, "--scenario-socket=", CHILD_SOCKET) &&
           add_panel(s) && add_options(s) && add_word(s, "", "--") &&
           (strcmp(hosts[s->host], "exec") == 0 ? add_program(s, firmware)
                                                : add_named_path(s, "", firmware)) &&
           during_read(&s->run);
}

/* `vpanel` has said why, unless it was killed. */
static bool judge_end(firmware_step *s, const child *c, int status)
{
    runner *r = s->run.r;
    const char *failure = "the firmware failed";
    for (const char *at = c->printed; (at = strstr(at, ERROR_MARK)) != NULL;)
        failure = at += strlen(ERROR_MARK);
    int length = (int)MIN(strcspn(failure, "\n"), sizeof(vp_error));
    if (c->has_timed_out)
        runner_fail(r, s->run.value,
                    "the firmware was stopped after %s of real time; 'timeout' sets that, and "
                    "'for' the panel's time",
                    duration_text((uint64_t)s->timeout_ns).text);
    else if (WIFSIGNALED(status))
        runner_fail(r, s->run.value, "the firmware was ended by a signal: %s",
                    strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) == EXIT_BAD_INPUT)
        return refuse(r, s->run.value, "%.*s", length, failure);
    else if (WEXITSTATUS(status) != 0)
        runner_fail(r, s->run.value, "%.*s", length, failure);
    else if (strstr(c->printed, STOP_MARK) != NULL)
        return runner_warn(r, s->run.value,
                           "the sketch ended in a loop with no Arduino call, as `while (1);` is");
    return true;
}

static bool run_firmware(firmware_step *s)
{
    runner *r = s->run.r;
    vp_machine *m = r->machine;
    const bus_setting bus = {true, m->board.bus, m->bus_hz};
    child *c = child_start(s->words, s->folder, (uint64_t)s->timeout_ns, r->error);
    if (c == NULL)
        return node_blame(s->run.value, r->error);
    r->firmware = &s->run;
    bool good = firmware_follow(&s->run, c);
    int status = child_end(c);
    result_add_output(r->result, c->printed);
    good = good && judge_end(s, c, status) && during_finish(&s->run);
    r->firmware = NULL;
    r->glass_is_current = false;
    machine_set_bus(m, bus, NULL);
    free(c);
    return good;
}

bool step_firmware(runner *r, const node *value, const node *whole)
{
    firmware_step *s = calloc(1, sizeof *s);
    (void)whole;
    if (s == NULL)
        return fail(r->error, OUT_OF_MEMORY);
    s->run.r = r;
    s->run.value = value;
    s->run.origin = r->machine->board.origin;
    s->run.start_ns = r->machine->board.now_ns;
    s->timeout_ns = DEFAULT_TIMEOUT_NS;
    s->count = 1;
    s->out = text_over(s->bytes, sizeof s->bytes);
    if (r->checking)
        r->scenario->runs_programs = true;
    bool good = read_step(s) && (r->checking || run_firmware(s));
    free(s);
    return good;
}
