/* What the parts of the Arduino core share. */
#ifndef FRONTENDS_ARDUINO_BOARD_H
#define FRONTENDS_ARDUINO_BOARD_H

#include "emu/vpanel.h"
#include "frontends/host/vpanel-host.h"

namespace vpanel
{

constexpr uint64_t NS_PER_US = 1000, NS_PER_MS = 1000 * NS_PER_US, NS_PER_S = 1000 * NS_PER_MS;

/* main.cpp */

enum class ending { at_rest, time_is_up, endless, stuck, spinning, hung };
[[noreturn]] void end_run(ending why);
/* Prints the cause of an exit status of 2, and returns false. */
bool refuse(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* watchdog.cpp */

/* Hold one to touch the core's state. While it lives, the watchdog cannot end the run. */
struct core_call {
    core_call();
    ~core_call();
};
bool start_watchdog();

/* clock.cpp */

void start_clock(const vp_host *host);
/* The sketch's time, on the panel's clock. */
uint64_t now_ns();
/* With --for, gives the panel the rest of that time. */
void run_to_limit();
/* The panel, brought up to the sketch's time. */
vp_machine *panel_now();
void note_traffic();
void spend(uint64_t ns);
/* The time of a call that sketches poll with. */
void spend_a_look();
/* Runs a pass of loop, and ends the run if there is no point in another. */
void run_pass();

/* pins.cpp */

bool connect_pins(vp_host *of);
/* Call before a delay or a transfer: outputs that were never written go low. */
void settle_outputs();
void note_spi_clocks(unsigned bits);
/*
 * False, with a message, if the run has tested nothing. Call it after the host is closed, with
 * whether the run would pass.
 */
bool check_traffic(bool is_stuck, bool would_pass);

} // namespace vpanel

#endif
