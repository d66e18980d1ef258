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
    if (why == ending::time_is_up || why == ending::spinning)
        run_to_limit();
    fflush(stdout);
    if (remark_on(why) != nullptr)
        fprintf(stderr, "vpanel: stopped: %s\n", remark_on(why));
    if (why != ending::at_rest && why != ending::spinning)
        vp_host_cut_short(host);
    bool is_explained = why == ending::hung || vp_host_is_miswired(host) != 0;
    int status = vp_host_close(host);
    if ((is_explained && status != EXIT_SUCCESS) ||
        check_traffic(why == ending::stuck, status == EXIT_SUCCESS))
        return status;
    return EXIT_BAD_INPUT;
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

/* The first priority that is free for programs. */
constexpr int BEFORE_GLOBALS = 101;

/* Constructors of globals may use the panel. The C library passes main's arguments here too. */
[[gnu::constructor(BEFORE_GLOBALS)]] static void start_run(int argc, char **argv)
{
    int status = EXIT_BAD_INPUT;
    setvbuf(stdout, nullptr, _IOLBF, 0); /* so that a crash loses no line of Serial */
    host = vp_host_open_board(argc, argv, nullptr, &status);
    if (host == nullptr)
        leave(status);
    start_clock(host);
    if (!connect_pins(host) || !start_watchdog()) {
        vp_host_abandon(host);
        leave(EXIT_BAD_INPUT);
    }
    on_exit(after_exit, nullptr);
}

} // namespace vpanel

int main()
{
    on_exit(vpanel::after_exit, nullptr); /* again, to come before the destructors of globals */
    setup();
    for (;;)
        vpanel::run_pass();
}
