/* What the sketch does with the board's numbered pins. */
#include <limits.h>

#include "Arduino.h"
#include "frontends/arduino/wiring.h"

namespace vpanel
{

/* The longest that a chip asks for between two edges. A board's digitalWrite is rarely faster. */
constexpr uint64_t PIN_NS = 250;

static struct pin_state : pin_wiring {
    uint8_t mode;
    bool level, has_level;
} pins[PIN_COUNT + 1];

/* For portOutputRegister, and the pins whose registers the sketch has asked for. */
static volatile uint32_t port_registers[PIN_COUNT + 1];
static uint8_t port_pins[PIN_COUNT + 1];
static size_t port_pin_count;

static vp_host *host;
static uint32_t db_word;
static bool was_clocked, has_unwritten_outputs;
static int last_read = NONE, stray_pin = NONE;

/* Returns whether it is traffic. A blinking LED_BUILTIN shares SCK, and is none. */
static bool set_wire(const pin_state &p)
{
    vp_machine *m = panel_now();
    if (p.to->kind == role::sram_select) {
        sram_select(!p.level);
        return true;
    }
    if (p.to->kind == role::data_line) {
        uint32_t before = db_word;
        db_word = (db_word & ~(1U << p.line)) | uint32_t{p.level} << p.line;
        vp_set_db(m, db_word);
        return db_word != before;
    }
    bool moves = vp_get_pin(m, p.to->pin) != p.level;
    bool is_selected = !vp_get_pin(m, VP_PIN_CS0) || !vp_get_pin(m, VP_PIN_CS1);
    vp_set_pin(m, p.to->pin, p.level);
    was_clocked |= moves && (p.to->pin == VP_PIN_SCK || p.to->pin == VP_PIN_WR);
    return moves && (p.to->pin != VP_PIN_SCK || is_selected);
}

/* An input that is high drives its wire too, through its pull-up. */
static void drive(pin_state &p)
{
    bool is_driven = p.has_level && (p.mode == OUTPUT || p.level);
    port_registers[&p - pins] = p.level;
    if (is_driven && (p.to == nullptr || p.to->kind != role::data_line))
        vp_host_pin_written(host, static_cast<unsigned>(&p - pins), p.level, now_ns());
    if (!is_driven || p.to == nullptr || p.to->kind == role::input)
        return spend_a_look();
    if (!set_wire(p))
        return spend_a_look();
    spend(PIN_NS);
    note_traffic();
}

void settle_outputs()
{
    core_call call;
    if (!has_unwritten_outputs)
        return;
    has_unwritten_outputs = false;
    for (pin_state &p : pins) {
        if (p.mode == OUTPUT && !p.has_level) {
            p.has_level = true;
            drive(p);
        }
    }
}

static bool sense(const pin_state &p)
{
    static bool last_te;
    vp_machine *m = panel_now();
    if (p.to->kind == role::data_line) {
        spend_a_look();
        return bitRead(vp_get_db(m), p.line);
    }
    bool level = vp_read_pin(m, p.to->pin);
    bool is_signal = p.to->pin == signal_pin(m);
    if (is_signal && !signal_poll(m))
        end_run(ending::hung);
    bool te_has_moved = is_signal && p.to->pin == VP_PIN_TE && level != last_te;
    last_te = te_has_moved ? level : last_te;
    if (te_has_moved || (is_signal && vp_is_busy(m)))
        note_traffic();
    else
        spend_a_look(is_signal ? vp_next_te_ns(m) - vp_now_ns(m) : NS_PER_MS);
    return level;
}

bool connect_pins(vp_host *of, const board_pins &board)
{
    pin_wiring wiring[PIN_COUNT] = {};
    host = of;
    if (!read_wiring(host, board, wiring))
        return false;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        const wire *to = (static_cast<pin_wiring &>(pins[pin]) = wiring[pin]).to;
        if (to != nullptr && to->kind != role::data_line)
            vp_host_pin_wired(host, pin, to->name);
    }
    if (vp_host_wire(host, "cs") == nullptr)
        vp_write_pin(vp_host_machine(host), VP_PIN_CS0, false);
    return true;
}

static bool is_wired_to(int pin, vp_pin to)
{
    return pin >= 0 && pin < int{PIN_COUNT} && pins[pin].to != nullptr && pins[pin].to->pin == to;
}

bool is_signal_pin(int pin)
{
    return is_wired_to(pin, signal_pin(vp_host_machine(host)));
}

void note_watch(uint8_t pin)
{
    vp_host_pin_read(host, pin, now_ns());
}

bool leads_to_panel(int sck, int mosi)
{
    static const bool has_sck = vp_host_wire(host, "sck") != nullptr;
    static const bool has_mosi = vp_host_wire(host, "mosi") != nullptr;
    if (has_sck && sck >= 0 && !is_wired_to(sck, VP_PIN_SCK))
        stray_pin = sck;
    else if (has_mosi && mosi >= 0 && !is_wired_to(mosi, VP_PIN_SDA))
        stray_pin = mosi;
    else
        return true;
    return false;
}

/* The order of the writes is lost. Pins that rise go first, which ends one select before the next.
 */
void take_port_writes()
{
    for (uint8_t level = HIGH + 1; port_pin_count > 0 && level-- > LOW;)
        for (const uint8_t *pin = port_pins; pin < port_pins + port_pin_count; pin++)
            if ((port_registers[*pin] & 1U) == level && pins[*pin].level != level)
                digitalWrite(*pin, level);
}

void note_spi_clocks(unsigned bits)
{
    was_clocked = true;
    vp_host_bits_sent(host, bits);
}

bool check_traffic(bool is_stuck, bool passes_unheard)
{
    if (is_stuck && last_read != NONE && pins[last_read].to == nullptr)
        return refuse("the sketch is stuck; it last read pin %d, which --pins does not wire",
                      last_read);
    if (!was_clocked && stray_pin != NONE)
        return refuse("the sketch has put SPI on pin %d, which is not the sck or mosi of --pins",
                      stray_pin);
    if (!was_clocked)
        return refuse(
            "the sketch sent the panel nothing; if it bit-bangs, give sck and mosi in --pins");
    return !passes_unheard || refuse("no command reached the panel; check --pins and --bus");
}

} // namespace vpanel

using namespace vpanel;

/*
 * A new output is low, but not yet: the pulse before the write that usually follows is too short
 * to matter on a board, and would be reported here.
 */
void pinMode(uint8_t pin, uint8_t mode)
{
    core_call call;
    pin_state &p = pins[pin];
    p.mode = mode;
    if (mode == INPUT_PULLUP)
        p.level = p.has_level = true;
    has_unwritten_outputs |= mode == OUTPUT && !p.has_level;
    drive(p);
}

void digitalWrite(uint8_t pin, uint8_t level)
{
    core_call call;
    pin_state &p = pins[pin];
    p.level = level != LOW;
    p.has_level = true;
    drive(p);
}

int digitalRead(uint8_t pin)
{
    core_call call;
    pin_state &p = pins[pin];
    last_read = pin;
    if (p.mode != OUTPUT)
        vp_host_pin_read(host, pin, now_ns());
    if (p.to == nullptr || p.to->kind == role::sram_select || p.mode == OUTPUT) {
        spend_a_look();
        return p.level;
    }
    return sense(p);
}

volatile uint32_t *vpanel_port_register(uint8_t pin)
{
    core_call call;
    if (memchr(port_pins, pin, port_pin_count) == nullptr)
        port_pins[port_pin_count++] = pin;
    return &port_registers[pin];
}

/* As on a board's pins that have no PWM. */
void analogWrite(uint8_t pin, int value)
{
    digitalWrite(pin, value > INT8_MAX);
    pinMode(pin, OUTPUT);
}

/* Nothing analogue is wired. */
int analogRead(uint8_t)
{
    spend_a_look();
    return 0;
}

void shiftOut(uint8_t data_pin, uint8_t clock_pin, uint8_t order, uint8_t value)
{
    for (int i = 0; i < CHAR_BIT; i++) {
        digitalWrite(data_pin, bitRead(value, order == LSBFIRST ? i : CHAR_BIT - 1 - i));
        digitalWrite(clock_pin, HIGH);
        digitalWrite(clock_pin, LOW);
    }
}

uint8_t shiftIn(uint8_t data_pin, uint8_t clock_pin, uint8_t order)
{
    int value = 0;
    for (int i = 0; i < CHAR_BIT; i++) {
        digitalWrite(clock_pin, HIGH);
        value |= digitalRead(data_pin) << (order == LSBFIRST ? i : CHAR_BIT - 1 - i);
        digitalWrite(clock_pin, LOW);
    }
    return static_cast<uint8_t>(value);
}
