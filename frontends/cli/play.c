/* `replay` and `decode`: both play a trace to its end. */
#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontends/cli/cli.h"

static bool blame_option(const char *name, vp_error *error)
{
    complain("%s: %s", name, error->message);
    error->message[0] = '\0';
    return false;
}

static bool set_input_options(vp_trace *trace, const arguments *args, vp_error *error)
{
    static const struct {
        option_id id;
        const char *option;
    } settings[] = {{OPT_BUS, "--bus"}, {OPT_MAP, "--map"}, {OPT_SAMPLE_RATE, "--sample-rate"}};
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        const char *value = args->value[settings[i].id];
        if (value != NULL && !vp_trace_set(trace, settings[i].option + strlen("--"), value, error))
            return blame_option(settings[i].option, error);
    }
    return true;
}

static bool set_temperature(vp_machine *machine, const arguments *args, vp_error *error)
{
    const char *temperature = args->value[OPT_TEMPERATURE];
    return temperature == NULL || vp_set(machine, "temperature", temperature, error) ||
           blame_option("--temperature", error);
}

static bool start_recording(vp_machine *machine, const arguments *args, vp_error *error)
{
    return (args->value[OPT_VCD] == NULL || vp_record_vcd(machine, error)) &&
           (args->value[OPT_ANIMATE] == NULL || vp_record_gif(machine, error)) &&
           (args->value[OPT_HTML] == NULL || vp_record_html(machine, error));
}

static void print_line(void *context, const char *line)
{
    fprintf(context, "%s\n", line);
}

static bool allow_rules(vp_machine *machine, const arguments *args, vp_error *error)
{
    for (size_t i = 0; i < args->allowed_count; i++)
        if (!vp_allow(machine, args->allowed[i], error))
            return blame_option("--allow", error);
    return true;
}

static bool play_lines(vp_trace *trace, vp_machine *machine, const arguments *args, vp_error *error)
{
    const char *folder = args->value[OPT_SNAPS];
    size_t snaps = 0;
    commentary talk = commentary_start(trace, args);
    vp_step step = VP_STEP_ACTION;
    while (step != VP_STEP_END && step != VP_STEP_FAILED) {
        commentary_update(&talk);
        step = vp_trace_step(trace, machine, error);
        snaps += step == VP_STEP_SNAP;
        if (step == VP_STEP_SNAP && folder != NULL &&
            !vp_write_snap(machine, folder, vp_trace_snap(trace), error))
            step = VP_STEP_FAILED;
    }
    commentary_end(&talk);
    if (step == VP_STEP_FAILED)
        return false;
    if (folder != NULL && snaps == 0)
        fputs("vpanel: the trace has no `snap` line, so --snaps wrote nothing\n", stderr);
    return true;
}

/* To a command that will write it, a state file that does not exist yet means a new module. */
static bool load_state(vp_machine *machine, const char *path, bool may_be_new, vp_error *error)
{
    if (path == NULL || (may_be_new && access(path, F_OK) != 0 && errno == ENOENT))
        return true;
    vp_state *state = vp_state_read(path, error);
    bool loaded = state != NULL && vp_state_restore(machine, state, error);
    vp_state_free(state);
    if (loaded)
        fprintf(stderr, "vpanel: carrying on from the saved state, at %.3f s of panel time\n",
                (double)vp_now_ns(machine) / NS_PER_S);
    return loaded;
}

static bool write_page(const vp_machine *machine, const arguments *args, vp_error *error)
{
    vp_result *result = vp_result_of(machine, args->operand, args->value[OPT_STRICT] != NULL);
    bool written = result != NULL ? vp_write_html(&result, 1, args->value[OPT_HTML], error)
                                  : !complain("out of memory");
    vp_result_free(result);
    return written;
}

/*
 * The state is of the instant at which the input ends, so that the next trace carries on from
 * there. It is written last, so that a run which fails can be tried again.
 */
static bool finish(vp_machine *machine, const arguments *args, bool keep_state, vp_error *error)
{
    const char *png = args->value[OPT_PNG];
    const char *report = args->value[OPT_REPORT];
    const char *vcd = args->value[OPT_VCD];
    const char *gif = args->value[OPT_ANIMATE];
    vp_state *state = keep_state ? vp_state_take(machine) : NULL;
    if (keep_state && state == NULL) {
        complain("out of memory");
        return false;
    }
    vp_finish(machine);
    bool written = (png == NULL || vp_write_png(machine, png, error)) &&
                   (report == NULL || vp_write_report(machine, report, error)) &&
                   (vcd == NULL || vp_write_vcd(machine, vcd, error)) &&
                   (args->value[OPT_HTML] == NULL || write_page(machine, args, error)) &&
                   (gif == NULL || vp_write_gif(machine, gif, error)) &&
                   (state == NULL || vp_state_write(state, args->value[OPT_STATE], error));
    vp_state_free(state);
    return written;
}

static bool run(vp_trace *trace, vp_machine *machine, const arguments *args, listing *list,
                vp_error *error)
{
    const char *state = args->value[OPT_STATE];
    if (!allow_rules(machine, args, error) || !load_state(machine, state, list == NULL, error))
        return false;
    if (args->value[OPT_VPT] != NULL && !vp_trace_transcribe(trace, print_line, stdout, error))
        return false;
    if (list != NULL && args->value[OPT_VPT] == NULL) {
        list->several_chips = vp_panel_of(machine)->chips > 1;
        vp_listen(machine, list_event, list);
    }
    return vp_trace_start(trace, machine, error) && set_temperature(machine, args, error) &&
           start_recording(machine, args, error) && play_lines(trace, machine, args, error) &&
           finish(machine, args, state != NULL && list == NULL, error);
}

static int play(const arguments *args, listing *list)
{
    const char *panel = args->value[OPT_PANEL];
    vp_error error = {""};
    int status = EXIT_BAD_INPUT;
    vp_machine *machine = NULL;
    vp_trace *trace = vp_trace_open(args->operand, &error);
    bool ready = trace != NULL && set_input_options(trace, args, &error);
    if (ready && args->value[OPT_WORDS] != NULL)
        status = print_words(trace, args);
    else if (ready)
        machine = panel != NULL ? vp_open(panel, &error) : vp_trace_machine(trace, &error);
    if (machine != NULL && run(trace, machine, args, list, &error))
        status = print_diagnostics(machine, args);
    else if (error.message[0] != '\0')
        complain("%s", error.message);
    vp_close(machine);
    vp_trace_close(trace);
    return status;
}

bool same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    if (a == NULL || b == NULL)
        return false;
    if (stat(a, &first) != 0 || stat(b, &second) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(first.st_mode) && first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

int run_replay(const arguments *args)
{
    const char *state = args->value[OPT_STATE];
    const char *const files[] = {args->value[OPT_PNG],
                                 args->value[OPT_REPORT],
                                 args->value[OPT_VCD],
                                 args->value[OPT_ANIMATE],
                                 args->value[OPT_HTML],
                                 state,
                                 strcmp(args->operand, "-") != 0 ? args->operand : NULL};
    if (state != NULL && strcmp(state, "-") == 0)
        return complain("--state needs a file, since it is both read and written");
    for (size_t i = 0; i < COUNT_OF(files); i++)
        for (size_t j = i + 1; j < COUNT_OF(files); j++)
            if (same_file(files[i], files[j]))
                return complain("%s: an output would replace %s", files[i],
                                j == COUNT_OF(files) - 1 ? "the trace itself" : "another one");
    return play(args, NULL);
}

int run_decode(const arguments *args)
{
    if (args->value[OPT_WORDS] != NULL && args->value[OPT_VPT] != NULL)
        return complain("choose one of --words and --vpt");
    listing list = {.out = terminal_for(stdout, args)};
    arguments listing_args = *args;
    listing_args.lists = true;
    return play(&listing_args, &list);
}
