/* The start of a program that is linked from a sketch and this core. */
#include "Arduino.h"
#include "frontends/arduino/board.h"

/* The first priority that is free for programs. */
constexpr int BEFORE_GLOBALS = 101;

/* Constructors of globals may use the panel. The C library passes main's arguments here too. */
[[gnu::constructor(BEFORE_GLOBALS)]] static void open_panel(int argc, char **argv)
{
    int status = EXIT_FAILURE;
    vp_host *host = vp_host_open_board(argc, argv, nullptr, &status);
    if (host == nullptr)
        vpanel::leave(status);
    vpanel::start_run(host, vpanel::UNO_PINS);
}

int main()
{
    vpanel::run_sketch(setup, loop);
}
