/* The board's numbered pins, and the wires from them to the panel. */
#include <limits.h>

#include "Arduino.h"
#include "frontends/arduino/board.h"

namespace vpanel
{

enum class role { output, data_line, input };

struct wire {
    const char *name;
    vp_pin pin;
    role kind;
    int usual; /* its pin unless --pins has another use for that, or NONE */
    bool must_move;
};

constexpr int NONE = -1;
constexpr unsigned PIN_COUNT = UINT8_MAX; /* libraries use 255, or -1, for no pin */
constexpr unsigned DB_LINES = 18;

static const wire wires[] = {
    {"cs", VP_PIN_CS0, role::output, NONE, true},
    {"cs1", VP_PIN_CS1, role::output, NONE, false},
    {"dc", VP_PIN_DC, role::output, NONE, true},
    {"rst", VP_PIN_RST, role::output, NONE, false},
    {"busy", VP_PIN_BUSY, role::input, NONE, false},
    {"wr", VP_PIN_WR, role::output, NONE, false},
    {"rd", VP_PIN_RD, role::output, NONE, false},
    {"db", VP_PIN_SDA, role::data_line, NONE, false},
    {"sck", VP_PIN_SCK, role::output, SCK, false},
    {"mosi", VP_PIN_SDA, role::output, MOSI, false},
    {"miso", VP_PIN_SDA, role::input, MISO, false},
};

static struct pin_state {
    const wire *to;
    unsigned line; /* of the data bus */
    uint8_t mode;
    bool level, has_level, was_driven;
} pins[PIN_COUNT + 1];

static uint32_t db_word;
static bool was_clocked;
static int last_read = NONE;

static void drive(pin_state &p)
{
    if (p.to == nullptr || p.to->kind == role::input)
        return spend_a_look();
    vp_machine *m = panel_now();
    if (p.to->kind == role::data_line) {
        db_word = (db_word & ~(1U << p.line)) | uint32_t{p.level} << p.line;
        if (m != nullptr)
            vp_set_db(m, db_word);
        return spend(1);
    }
    if (m == nullptr)
        return;
    /* A blinking LED_BUILTIN shares SCK, and is no traffic. */
    bool is_clock = p.to->pin == VP_PIN_SCK || p.to->pin == VP_PIN_WR;
    bool is_heard =
        p.to->pin != VP_PIN_SCK || !vp_get_pin(m, VP_PIN_CS0) || !vp_get_pin(m, VP_PIN_CS1);
    bool moves = vp_get_pin(m, p.to->pin) != p.level;
    vp_write_pin(m, p.to->pin, p.level);
    p.was_driven = true;
    was_clocked |= is_clock && moves;
    if (moves && is_heard)
        note_traffic();
    else if (is_heard && !is_clock && p.to->pin != VP_PIN_SDA)
        spend_a_look();
}

static bool sense(vp_machine *m, const pin_state &p)
{
    if (p.to->kind == role::data_line) {
        spend(1);
        return bitRead(vp_get_db(m), p.line);
    }
    bool level = vp_read_pin(m, p.to->pin);
    if (p.to->pin == VP_PIN_BUSY && !vp_poll_busy(m))
        end_run(ending::hung);
    if (p.to->pin == VP_PIN_BUSY && vp_panel_of(m)->has_busy && level == vp_panel_of(m)->busy_level)
        note_traffic();
    else
        spend_a_look();
    return level;
}

/* "9", "D9" or "A2", up to a colon or the end. */
static int parse_pin(const char *&text)
{
    unsigned long first = toupper(*text) == 'A' ? A0 : 0;
    text += first != 0 || toupper(*text) == 'D';
    if (!isdigit(static_cast<unsigned char>(*text)))
        return NONE;
    char *end = nullptr;
    unsigned long number = strtoul(text, &end, DEC);
    text = end;
    return number < PIN_COUNT - first && (*end == '\0' || *end == ':')
               ? static_cast<int>(first + number)
               : NONE;
}

static bool connect(const wire &w, const char *given)
{
    const char *rest = given;
    unsigned line = 0;
    do {
        int number = parse_pin(rest);
        if (number == NONE)
            return refuse("--pins: %s=%s: a pin is a number below %u, or a name such as A2", w.name,
                          given, PIN_COUNT);
        if (line >= (w.kind == role::data_line ? DB_LINES : 1))
            return refuse("--pins: %s=%s has too many pins", w.name, given);
        if (pins[number].to != nullptr)
            return refuse("--pins: pin %d is both %s and %s", number, pins[number].to->name,
                          w.name);
        pins[number].to = &w;
        pins[number].line = line++;
    } while (*rest++ == ':');
    return true;
}

bool connect_pins(const vp_host *host)
{
    bool has_any = false;
    if (vp_host_wire(host, "pwr") != nullptr)
        return refuse("--pins: a sketch cannot switch the panel's supply; leave pwr out");
    for (const wire &w : wires) {
        const char *given = vp_host_wire(host, w.name);
        has_any |= given != nullptr;
        if (given != nullptr && !connect(w, given))
            return false;
    }
    if (!has_any)
        return refuse("--pins is needed, as in --pins cs=10,dc=9,rst=8,busy=7");
    for (const wire &w : wires)
        if (w.usual != NONE && vp_host_wire(host, w.name) == nullptr &&
            vp_host_wire(host, "db") == nullptr && pins[w.usual].to == nullptr)
            pins[w.usual].to = &w;
    if (vp_host_wire(host, "cs") == nullptr)
        vp_write_pin(vp_host_machine(host), VP_PIN_CS0, false);
    for (pin_state &p : pins) /* what constructors of globals have set */
        if (p.mode == OUTPUT && p.has_level)
            drive(p);
    return true;
}

void note_spi_clock()
{
    was_clocked = true;
}

bool check_wiring(bool is_stuck)
{
    if (is_stuck && last_read != NONE && pins[last_read].to == nullptr)
        return refuse("the sketch is stuck; it last read pin %d, which --pins does not wire",
                      last_read);
    if (!was_clocked)
        return refuse(
            "the sketch sent the panel nothing; if it bit-bangs, give sck and mosi in --pins");
    for (const pin_state &p : pins)
        if (p.to != nullptr && p.to->must_move && !p.was_driven)
            return refuse("--pins: the sketch never drove %s, pin %td; is it another pin, or is "
                          "pinMode missing?",
                          p.to->name, &p - pins);
    return true;
}

} // namespace vpanel

using namespace vpanel;

/* An output keeps the wire's level until it is written, as the level after reset varies by board.
 */
void pinMode(uint8_t pin, uint8_t mode)
{
    core_call call;
    pin_state &p = pins[pin];
    p.mode = mode;
    if (mode == INPUT_PULLUP)
        p.level = p.has_level = true;
    if (mode != INPUT && p.has_level)
        drive(p);
    else
        spend_a_look();
}

void digitalWrite(uint8_t pin, uint8_t level)
{
    core_call call;
    pin_state &p = pins[pin];
    p.level = level != LOW;
    p.has_level = true;
    if (p.mode == OUTPUT)
        drive(p);
    else
        spend_a_look();
}

int digitalRead(uint8_t pin)
{
    core_call call;
    pin_state &p = pins[pin];
    last_read = pin;
    vp_machine *m = p.to != nullptr && p.mode != OUTPUT ? panel_now() : nullptr;
    if (m != nullptr)
        return sense(m, p);
    spend_a_look();
    return p.level;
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
