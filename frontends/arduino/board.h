/* What the parts of the Arduino core share. */
#ifndef FRONTENDS_ARDUINO_BOARD_H
#define FRONTENDS_ARDUINO_BOARD_H

#include "emu/vpanel.h"
#include "frontends/host/signal.h"
#include "frontends/host/vpanel-host.h"

namespace vpanel
{

constexpr uint64_t NS_PER_US = 1000, NS_PER_MS = 1000 * NS_PER_US, NS_PER_S = 1000 * NS_PER_MS;

/* The pins that --pins may leave out, or name as A0. */
struct board_pins {
    int sck, mosi, miso, a0;
};

constexpr int NONE = -1;
constexpr board_pins UNO_PINS = {13, 11, 12, 14};

/* run.cpp */

enum class ending {
    at_rest,
    time_is_up,
    endless,
    stuck,
    spinning,
    hung,
    long_sleep,
    deep_sleep,
    crashed
};

/* Takes the host over. It returns only if all is well. */
void start_run(vp_host *host, const board_pins &board);
[[noreturn]] void run_sketch(void (*first)(), void (*again)());
[[noreturn]] void end_run(ending why);
/* Ends the process with nothing more done. */
[[noreturn]] void leave(int status);
/* Prints the cause of an exit status of 2, and returns false. */
bool refuse(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* watchdog.cpp */

/* Hold one to touch the core's state. While it lives, the watchdog cannot end the run. */
struct core_call {
    core_call();
    ~core_call();
};
bool start_watchdog();

/* calls.cpp */

bool start_finding_calls(vp_machine *machine);
/* For the frame of the core's function that the sketch is in. */
void note_caller(void *const *frame);
/* Leaves out the calls within this program: the sketch is in a file of its own. */
void skip_own_calls();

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
void spend_a_look(uint64_t most_ns = NS_PER_MS);
/* Until BUSY clears or TE moves, for at most so long. Returns the time that is left of it. */
uint64_t spend_to_edge(uint64_t ns);
/* Runs a pass of loop, and ends the run if there is no point in another. */
void run_pass(void (*pass)());
/* Ends the run if it is not to last so much longer. */
void check_sleep(uint64_t ns);
/* For a new boot: `millis` starts again. */
void restart_clock();

/* interrupts.cpp */

/* True if a handler waits for the panel's signal, and that may yet move. */
bool edge_may_come();
/* Runs the handler, if the signal has moved as it wants. */
void deliver_interrupt(uint64_t delay_left_ns = 0);
void forget_interrupts();

/* sleep.cpp */

/* Boots the sketch afresh, and does not return. Without it, deep sleep ends the run. */
extern void (*reboot)();

/* sram.cpp */

void sram_select(bool is_selected);
/* While it is selected: takes a bit from MOSI, and gives one for MISO. */
void sram_exchange(bool sent, bool &received);

/* pins.cpp */

bool connect_pins(vp_host *of, const board_pins &board);
bool is_signal_pin(int pin);
/* Tells the host that the sketch watches a pin in some other way than by reading it. */
void note_watch(uint8_t pin);
/* Acts on what has been written through portOutputRegister. */
void take_port_writes();
/* False if the sketch has put a port on other pins than --pins gives. Either may be NONE. */
bool leads_to_panel(int sck, int mosi);
/* Call before a delay or a transfer: outputs that were never written go low. */
void settle_outputs();
void note_spi_clocks(unsigned bits);
/*
 * False, with a message, if the run has tested nothing. Call it after the host is closed, with
 * whether the run would pass although no command has reached the panel.
 */
bool check_traffic(bool is_stuck, bool passes_unheard);

} // namespace vpanel

#endif
