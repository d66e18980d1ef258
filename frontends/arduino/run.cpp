/* The start and the end of a sketch's run. */
#include <stdarg.h>
#include <unistd.h>

#include "Arduino.h"
#include "frontends/arduino/board.h"

namespace vpanel
{

constexpr int EXIT_BAD_INPUT = 2;

static vp_host *host;

bool refuse(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    fputs("vpanel: error: ", stderr);
    vfprintf(stderr, format, values);
    fputc('\n', stderr);
    va_end(values);
    return false;
}

static const char *remark_on(ending why)
{
    switch (why) {
    case ending::endless:
        return "the sketch was still at work after 10 minutes; --for sets another limit";
    case ending::stuck:
        return "setup or loop had not returned after an hour; --for sets another limit";
    case ending::spinning:
        return "the sketch ran for a second with no Arduino call, as `while (1);` does";
    case ending::long_sleep:
        return "the sketch sleeps until after 10 minutes; --for sets another limit";
    case ending::deep_sleep:
        return "the sketch is in deep sleep, from which only `vpanel arduino` can wake it";
    default:
        return nullptr;
    }
}

static int close_run(ending why)
{
    if (why == ending::time_is_up || why == ending::spinning)
        run_to_limit();
    fflush(stdout);
    if (remark_on(why) != nullptr)
        fprintf(stderr, "vpanel: stopped: %s\n", remark_on(why));
    if (why == ending::time_is_up || why == ending::endless || why == ending::stuck ||
        why == ending::hung || why == ending::crashed)
        vp_host_cut_short(host);
    bool is_explained =
        why == ending::hung || why == ending::crashed || vp_host_is_miswired(host) != 0;
    bool was_heard = vp_command_count(vp_host_machine(host)) > 0;
    int status = vp_host_close(host);
    if (is_explained || check_traffic(why == ending::stuck, status == EXIT_SUCCESS && !was_heard))
        return status;
    return EXIT_BAD_INPUT;
}

/* Firmware's globals are never destroyed, and may be in mid-use here. */
void leave(int status)
{
    fflush(nullptr);
    _exit(status);
}

void end_run(ending why)
{
    core_call call;
    leave(close_run(why));
}

static void after_exit(int own_status, void *)
{
    core_call call;
    panel_now();
    int status = close_run(ending::at_rest);
    leave(status != EXIT_SUCCESS || own_status == EXIT_SUCCESS ? status : EXIT_FAILURE);
}

void start_run(vp_host *of, const board_pins &board)
{
    host = of;
    setvbuf(stdout, nullptr, _IOLBF, 0); /* so that a crash loses no line of Serial */
    start_clock(host);
    if (!connect_pins(host, board) || !start_finding_calls(vp_host_machine(host)) ||
        !start_watchdog()) {
        vp_host_abandon(host);
        leave(EXIT_BAD_INPUT);
    }
    on_exit(after_exit, nullptr);
}

void run_sketch(void (*first)(), void (*again)())
{
    static bool has_run;
    if (!has_run)
        on_exit(after_exit, nullptr); /* again, to come before the destructors of globals */
    has_run = true;
    first();
    for (;;)
        run_pass(again);
}

} // namespace vpanel
