/* Pin interrupts. Only BUSY or TE ever moves, so only its handler is kept. */
#include "esp32-hal.h"
#include "frontends/arduino/board.h"

namespace vpanel
{

/* With more of its delay left at the edge, the sketch is not waiting for that. */
constexpr uint64_t LONGEST_POLL_NS = 100 * NS_PER_MS;

static struct {
    void (*handler)();
    uint8_t pin;
    int mode;
    bool level, is_pending;
} watch;

static bool is_masked, is_running;

static bool wants(bool level)
{
    return watch.mode == CHANGE || level == (watch.mode == RISING || watch.mode == ONHIGH);
}

bool edge_may_come()
{
    return watch.handler != nullptr && !is_running && signal_may_change(panel_now());
}

void deliver_interrupt(uint64_t delay_left_ns)
{
    if (watch.handler == nullptr || is_running)
        return;
    vp_machine *m = panel_now();
    if (vp_get_pin(m, signal_pin(m)) != watch.level) {
        watch.level = !watch.level;
        watch.is_pending |= wants(watch.level);
        note_watch(watch.pin);
        if (signal_pin(m) == VP_PIN_BUSY) /* TE goes on for ever */
            note_traffic();
        if (!vp_is_busy(m) && delay_left_ns <= LONGEST_POLL_NS)
            signal_poll(m); /* so that recordings have the wait */
    }
    if (!watch.is_pending || is_masked)
        return;
    watch.is_pending = false;
    is_running = true;
    watch.handler();
    is_running = false;
}

void forget_interrupts()
{
    watch = {};
    is_masked = is_running = false;
}

} // namespace vpanel

using namespace vpanel;

/* An Uno's sketch may number its two interrupts 0 and 1, for pins 2 and 3. */
static uint8_t pin_of(uint8_t number)
{
    return number < 2 && !is_signal_pin(number) && is_signal_pin(number + 2)
               ? static_cast<uint8_t>(number + 2)
               : number;
}

/* A level fires once, as it is reached. */
void attachInterrupt(uint8_t number, void (*handler)(), int mode)
{
    core_call call;
    note_watch(pin_of(number));
    if (is_signal_pin(pin_of(number))) {
        const vp_machine *m = panel_now();
        watch = {handler, pin_of(number), mode, vp_get_pin(m, signal_pin(m)), false};
        watch.is_pending = (mode == LOW || mode >= ONLOW) && wants(watch.level);
    }
    spend_a_look();
}

void detachInterrupt(uint8_t number)
{
    core_call call;
    if (is_signal_pin(pin_of(number)))
        watch = {};
}

void interrupts()
{
    core_call call;
    is_masked = false;
    if (watch.handler != nullptr) /* a loop may make no other call */
        spend_a_look();
}

void noInterrupts()
{
    core_call call;
    is_masked = true;
}
