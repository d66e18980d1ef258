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
    default:
        return nullptr;
    }
}

static int close_run(ending why)
{
    stop_watchdog();
    stop_clock(why == ending::time_is_up || why == ending::spinning);
    fflush(stdout);
    if (remark_on(why) != nullptr)
        fprintf(stderr, "vpanel: stopped: %s\n", remark_on(why));
    int status = vp_host_close(host);
    host = nullptr;
    /* A run that was cut short may not have come to its pins yet. */
    bool was_cut = why == ending::time_is_up || why == ending::hung;
    return was_cut || check_wiring(why == ending::stuck) ? status : EXIT_BAD_INPUT;
}

/* Firmware's globals are never destroyed, and may be in mid-use here. */
[[noreturn]] static void leave(int status)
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

} // namespace vpanel

using namespace vpanel;

int main(int argc, char **argv)
{
    int status = EXIT_BAD_INPUT;
    host = vp_host_open_board(argc, argv, nullptr, &status);
    if (host == nullptr)
        leave(status);
    start_clock(host);
    if (!connect_pins(host)) {
        vp_host_abandon(host);
        leave(EXIT_BAD_INPUT);
    }
    on_exit(after_exit, nullptr);
    start_watchdog();
    setup();
    for (;;)
        run_pass();
}
