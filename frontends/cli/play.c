/* `replay` and `decode`: both play a trace to its end. */
#include <string.h>
#include <sys/stat.h>

#include "frontends/cli/cli.h"

static bool blame_option(const char *name, vp_error *error)
{
    complain("%s: %s", name, error->message);
    error->message[0] = '\0';
    return false;
}

static bool apply_options(vp_machine *machine, const arguments *args, vp_error *error)
{
    const char *bus = args->value[OPT_BUS];
    const char *temperature = args->value[OPT_TEMPERATURE];
    if (bus != NULL && !vp_set(machine, "bus", bus, error))
        return blame_option("--bus", error);
    if (temperature != NULL && !vp_set(machine, "temperature", temperature, error))
        return blame_option("--temperature", error);
    for (size_t i = 0; i < args->allowed_count; i++)
        if (!vp_allow(machine, args->allowed[i], error))
            return blame_option("--allow", error);
    return true;
}

static bool play_lines(vp_trace *trace, vp_machine *machine, const arguments *args, vp_error *error)
{
    const char *folder = args->value[OPT_SNAPS];
    size_t snaps = 0;
    for (vp_step step; (step = vp_trace_step(trace, machine, error)) != VP_STEP_END;) {
        if (step == VP_STEP_FAILED)
            return false;
        if (step != VP_STEP_SNAP || folder == NULL)
            continue;
        if (!vp_write_snap(machine, folder, vp_trace_snap(trace), error))
            return false;
        snaps++;
    }
    if (folder != NULL && snaps == 0)
        fputs("vpanel: the trace has no `snap` line, so --snaps wrote nothing\n", stderr);
    return true;
}

static bool write_outputs(const vp_machine *machine, const arguments *args, vp_error *error)
{
    const char *png = args->value[OPT_PNG];
    const char *report = args->value[OPT_REPORT];
    return (png == NULL || vp_write_png(machine, png, error)) &&
           (report == NULL || vp_write_report(machine, report, error));
}

static int play(const arguments *args, listing *list)
{
    vp_error error = {""};
    int status = EXIT_BAD_INPUT;
    vp_trace *trace = vp_trace_open(args->operand, &error);
    vp_machine *machine =
        trace != NULL ? vp_trace_machine(trace, args->value[OPT_PANEL], &error) : NULL;
    if (machine != NULL && list != NULL) {
        list->several_chips = vp_panel_of(machine)->chips > 1;
        vp_listen(machine, list_event, list);
    }
    if (machine != NULL && apply_options(machine, args, &error) &&
        play_lines(trace, machine, args, &error)) {
        vp_finish(machine);
        if (write_outputs(machine, args, &error))
            status = print_diagnostics(machine, args);
    }
    if (status == EXIT_BAD_INPUT && error.message[0] != '\0')
        complain("%s", error.message);
    vp_close(machine);
    vp_trace_close(trace);
    return status;
}

static bool same_file(const char *a, const char *b)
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
    const char *png = args->value[OPT_PNG];
    const char *report = args->value[OPT_REPORT];
    bool from_file = strcmp(args->operand, "-") != 0;
    if (from_file && (same_file(args->operand, png) || same_file(args->operand, report)))
        return complain("%s: an output would replace the trace itself", args->operand);
    if (same_file(png, report))
        return complain("%s: --png and --report name the same file", png);
    return play(args, NULL);
}

int run_decode(const arguments *args)
{
    listing list = {.out = terminal_for(stdout, args)};
    return play(args, &list);
}
