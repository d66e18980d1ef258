/* The files that a run leaves. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "frontends/host/common.h"

/* Unlike SIG_IGN, a handler is not passed on to a program that we start. */
static void overlook(int number)
{
    (void)number;
}

void output_guard(bool pipes_too)
{
    const struct sigaction action = {.sa_handler = overlook};
    sigaction(SIGXFSZ, &action, NULL);
    if (pipes_too)
        sigaction(SIGPIPE, &action, NULL);
    /* Or a file of ours would take a closed stream's number, and get what is printed. */
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

bool output_check_listing(void)
{
    return !ferror(stdout) ||
           !terminal_complain("cannot write to standard output: %s", strerror(errno));
}

static bool write_page(const vp_machine *machine, const arguments *args, vp_error *error)
{
    vp_result *result =
        vp_result_of(machine, args->firmware != NULL ? args->firmware : args->operand,
                     args->value[OPT_STRICT] != NULL);
    bool written = result != NULL ? vp_write_html(&result, 1, args->value[OPT_HTML], error)
                                  : !terminal_complain("out of memory");
    vp_result_free(result);
    return written;
}

/*
 * The state is of the instant at which the input ends, so that the next trace carries on from
 * there. It is written last, so that a run which fails can be tried again.
 */
bool output_finish_machine(vp_machine *machine, const arguments *args, run_end end, vp_error *error)
{
    const char *png = args->value[OPT_PNG];
    const char *report = args->value[OPT_REPORT];
    const char *vcd = args->value[OPT_VCD];
    const char *gif = args->value[OPT_ANIMATE];
    vp_state *state = end.keeps_state ? vp_state_take(machine) : NULL;
    if (end.keeps_state && state == NULL) {
        terminal_complain("out of memory");
        return false;
    }
    if (end.finish != NULL)
        end.finish(machine, end.context);
    else
        vp_finish(machine);
    bool written = (png == NULL || vp_write_png(machine, png, error)) &&
                   (report == NULL || vp_write_report(machine, report, error)) &&
                   (vcd == NULL || vp_write_vcd(machine, vcd, error)) &&
                   (args->value[OPT_HTML] == NULL || write_page(machine, args, error)) &&
                   (gif == NULL || vp_write_gif(machine, gif, error)) &&
                   (args->value[OPT_RECORD] == NULL ||
                    vp_write_vpt(machine, args->value[OPT_RECORD], error)) &&
                   (state == NULL || vp_state_write(state, args->value[OPT_STATE], error));
    vp_state_free(state);
    return written;
}

bool path_beside_program(const char *name, char *path, size_t size)
{
    ssize_t length = readlink("/proc/self/exe", path, size - strlen(name) - 1);
    while (length > 0 && path[length - 1] != '/')
        length--;
    if (length > 0)
        memcpy(path + length, name, strlen(name) + 1);
    return length > 0 && access(path, F_OK) == 0;
}
