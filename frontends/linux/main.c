/* `vpanel exec`: runs a Linux program against the panel, and says how it ended. */
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>

#include "frontends/linux/board.h"

#define DEFAULT_LIMIT_NS (3600 * BILLION)
#define SILENCE_VARIABLE "VPANEL_SILENCE"
#define DEFAULT_SILENCE "60s"

static const subcommand syntax = {
    "exec", "PROGRAM...",
    "Run a Linux program whose spidev and GPIO devices lead to the panel.\nPut -- before it, so "
    "that its own options are left to it",
    "  vpanel exec --panel gdew0154t8 --pins dc=25,rst=17,busy=24 --png glass.png -- ./clock\n"
    "  vpanel exec --panel gdew0154t8 --pins dc=25,rst=17,busy=24 -- python3 app.py --once\n",
    BOARD_OPTIONS};

/* The clock's reading at the panel's time 0. It may wrap, and wraps back when time is added. */
static uint64_t start_ns(clockid_t clock, const vp_machine *machine)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return ns_of(&now) - vp_now_ns(machine);
}

static bool set_limits(board *b, const vp_host *host)
{
    vp_error error;
    const char *silence = getenv(SILENCE_VARIABLE);
    b->has_own_limit = host->limit_ns != UINT64_MAX;
    b->limit_ns = b->has_own_limit ? host->limit_ns : vp_now_ns(b->machine) + DEFAULT_LIMIT_NS;
    return vp_parse_time(silence != NULL ? silence : DEFAULT_SILENCE, &b->silence_ns, &error) ||
           !terminal_complain(SILENCE_VARIABLE ": %s", error.message);
}

/* These return true if they complained. */

static bool blame_ending(const board *b, const char *name)
{
    int wait_status = b->wait_status;
    if (b->state == AT_LIMIT && !b->has_own_limit)
        return terminal_complain("'%s' still ran after an hour of panel time; --for sets an end",
                                 name);
    if (b->state == HUNG_ON_EDGE && !b->has_own_limit)
        return terminal_complain("'%s' waits for an edge that cannot come: BUSY is idle, TE is "
                                 "off, or they are on other lines",
                                 name);
    if (b->state == SILENT)
        return terminal_complain(
            "'%s' used no device and no clock for %g s, and was stopped; " SILENCE_VARIABLE
            " sets that time",
            name, (double)b->silence_ns / NS_PER_S);
    if (b->state == INTERRUPTED)
        return terminal_complain("'%s' went on after a signal (%s), and was stopped", name,
                                 strsignal(b->interruption));
    if (WIFSIGNALED(wait_status))
        return terminal_complain("'%s' was ended by a signal: %s", name,
                                 strsignal(WTERMSIG(wait_status)));
    return WEXITSTATUS(wait_status) != 0 &&
           terminal_complain("'%s' failed with exit status %d", name, WEXITSTATUS(wait_status));
}

/* These two are why it failed, so they come in place of how it ended. */
static bool blame_means(const board *b, const char *name)
{
    if (!b->was_loaded && is_linked_statically(name))
        return terminal_complain("'%s' is linked statically, so the library that stands in for the "
                                 "devices cannot be loaded into it; link it without -static",
                                 name);
    return b->wanted_registers && !b->was_clocked &&
           terminal_complain(
               "'%s' maps the Pi's registers through /dev/gpiomem, which is not emulated. For "
               "RPi.GPIO, install rpi-lgpio in its place: "
               "it has the same calls. For bcm2835 or WiringPi, build with lgpio or libgpiod",
               name);
}

static bool blame_no_traffic(const board *b, const char *name)
{
    if (b->was_clocked)
        return false;
    return terminal_complain(
        "'%s' never sent the panel anything. %s", name,
        b->was_loaded ? "Only /dev/spidev* and /dev/gpiochip* lead to it, and not /dev/gpiomem, "
                        "/sys/class/gpio or a daemon; bit-banged SPI needs sck and mosi in --pins"
                      : "It may be setuid or for another CPU, so that no library can be preloaded");
}

static bool blame_unwired(const board *b, const char *name)
{
    return b->state == HUNG_ON_UNWIRED &&
           terminal_complain(
               "'%s' keeps reading line %td, which --pins leaves unwired; is it busy=%td?", name,
               b->unwired - b->lines, b->unwired - b->lines);
}

/* The edge that ends a wait is the one into idle, so a host that waits for more has it wrong. */
static void report_endless_wait(board *b)
{
    const vp_panel *panel = vp_panel_of(b->machine);
    const line *busy = line_to(b, VP_PIN_BUSY);
    char message[sizeof(vp_error)];
    for (const line *l = b->lines; l < b->lines + LINE_COUNT; l++)
        if (b->host->use.pins[l - b->lines].is_awaited != (l == busy))
            return;
    snprintf(message, sizeof message,
             "the host waits for an edge on an idle BUSY, and would hang; check the polarity: on "
             "the %s, %s means busy",
             panel->controller, panel->busy_level ? "high" : "low");
    if (busy != NULL && panel->has_busy)
        vp_report(b->machine, "wait-timeout", VP_ERROR, message,
                  "read the level first, and wait for an edge only while it means busy", NULL);
}

int main(int argc, char **argv)
{
    static board b = {.passing = -1};
    int status = EXIT_CLEAN;
    output_guard(true); /* an event may find its pipe closed, too */
    vp_host *host = host_open(&syntax, argc, argv, &status);
    if (host == NULL)
        return status;
    b.host = host;
    b.machine = host->machine;
    b.monotonic_start_ns = start_ns(CLOCK_MONOTONIC, b.machine);
    b.realtime_start_ns = start_ns(CLOCK_REALTIME, b.machine);
    vp_find_calls(b.machine, find_calls, &b, NULL);
    if (!set_limits(&b, host) || !wire_up(&b, host) || !run_program(&b, &host->args) ||
        (!vp_host_is_miswired(host) && blame_unwired(&b, host->args.operand))) {
        vp_host_abandon(host);
        return EXIT_BAD_INPUT;
    }
    if (b.state == HUNG_ON_EDGE)
        report_endless_wait(&b);
    if (b.state != RUNNING)
        vp_host_cut_short(host);
    bool failed = blame_means(&b, host->args.operand) || blame_ending(&b, host->args.operand) ||
                  b.state == HUNG_ON_UNWIRED ||
                  (b.state != HUNG_ON_SIGNAL && blame_no_traffic(&b, host->args.operand));
    status = vp_host_close(host);
    /* So that a shell sees the signal, and leaves its loop. */
    if (b.interruption != 0 && fflush(NULL) == 0)
        raise(b.interruption);
    return failed && status == EXIT_CLEAN ? EXIT_FAULTS : status;
}
