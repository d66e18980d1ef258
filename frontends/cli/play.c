/* `replay` and `decode`: both play a trace to its end. */
#include <string.h>

#include "frontends/cli/cli.h"

static void print_line(void *context, const char *line)
{
    fprintf(context, "%s\n", line);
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
        if (args->lists && step != VP_STEP_FAILED && !output_check_listing())
            step = VP_STEP_FAILED;
    }
    commentary_end(&talk);
    if (step == VP_STEP_FAILED)
        return false;
    if (folder != NULL && snaps == 0)
        fputs("vpanel: the trace has no `snap` line, so --snaps wrote nothing\n", stderr);
    return true;
}

static bool run(vp_trace *trace, vp_machine *machine, const arguments *args, listing *list,
                vp_error *error)
{
    const char *state = args->value[OPT_STATE];
    if (!setup_prepare_machine(machine, args, list == NULL, error))
        return false;
    if (args->value[OPT_VPT] != NULL && !vp_trace_transcribe(trace, print_line, stdout, error))
        return false;
    if (list != NULL && args->value[OPT_VPT] == NULL) {
        list->several_chips = vp_panel_of(machine)->chips > 1;
        vp_listen(machine, list_event, list);
    }
    return vp_trace_start(trace, machine, error) && setup_start_machine(machine, args, error) &&
           play_lines(trace, machine, args, error) &&
           output_finish_machine(machine, args, (run_end){state != NULL && list == NULL}, error);
}

static int play(const arguments *args, listing *list)
{
    vp_error error = {""};
    int status = EXIT_BAD_INPUT;
    vp_machine *machine = NULL;
    vp_trace *trace = vp_trace_open(args->operand, &error);
    bool ready = trace != NULL && setup_prepare_trace(trace, args, &error);
    if (ready && args->value[OPT_WORDS] != NULL)
        status = print_words(trace, args);
    else if (ready)
        machine = setup_open_machine(trace, args, &error);
    if (machine != NULL && run(trace, machine, args, list, &error))
        status = host_print_diagnostics(machine, args);
    else if (error.message[0] != '\0')
        terminal_complain("%s", error.message);
    vp_close(machine);
    vp_trace_close(trace);
    return status;
}

int run_replay(const arguments *args)
{
    output_guard(true);
    return output_check_paths(args, strcmp(args->operand, "-") != 0 ? args->operand : NULL)
               ? play(args, NULL)
               : EXIT_BAD_INPUT;
}

int run_decode(const arguments *args)
{
    if (args->value[OPT_WORDS] != NULL && args->value[OPT_VPT] != NULL)
        return terminal_complain("choose one of --words and --vpt");
    output_guard(false); /* so that `| head` ends it quietly */
    listing list = {.out = terminal_for(stdout, args)};
    arguments listing_args = *args;
    listing_args.lists = true;
    return play(&listing_args, &list);
}
