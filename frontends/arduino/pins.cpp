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
};

constexpr int NONE = -1;
constexpr unsigned PIN_COUNT = UINT8_MAX; /* libraries use 255, or -1, for no pin */
constexpr unsigned DB_LINES = 18;
constexpr uint32_t DB_WIDTHS = bit(8) | bit(9) | bit(16) | bit(DB_LINES);
/* The longest that a chip asks for between two edges. A board's digitalWrite is rarely faster. */
constexpr uint64_t PIN_NS = 250;

static const wire wires[] = {
    {"cs", VP_PIN_CS0, role::output, NONE},   {"cs1", VP_PIN_CS1, role::output, NONE},
    {"dc", VP_PIN_DC, role::output, NONE},    {"rst", VP_PIN_RST, role::output, NONE},
    {"busy", VP_PIN_BUSY, role::input, NONE}, {"wr", VP_PIN_WR, role::output, NONE},
    {"rd", VP_PIN_RD, role::output, NONE},    {"db", VP_PIN_SDA, role::data_line, NONE},
    {"sck", VP_PIN_SCK, role::output, SCK},   {"mosi", VP_PIN_SDA, role::output, MOSI},
    {"miso", VP_PIN_SDA, role::input, MISO},
};

static struct pin_state {
    const wire *to;
    unsigned line; /* of the data bus */
    uint8_t mode;
    bool level, has_level;
} pins[PIN_COUNT + 1];

static vp_host *host;
static uint32_t db_word;
static bool was_clocked, was_heard, has_unwritten_outputs;
static int last_read = NONE;

/* Returns whether it is traffic. A blinking LED_BUILTIN shares SCK, and is none. */
static bool set_wire(const pin_state &p)
{
    vp_machine *m = panel_now();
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
    vp_machine *m = panel_now();
    if (p.to->kind == role::data_line) {
        spend_a_look();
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

static void hear(void *, const vp_event *event)
{
    was_heard |= event->kind == VP_EVENT_COMMAND;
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
    return w.kind != role::data_line || bitRead(DB_WIDTHS, line) ||
           refuse("--pins: %s=%s: a bus has 8, 9, 16 or 18 lines", w.name, given);
}

bool connect_pins(vp_host *of)
{
    host = of;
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
    for (const pin_state &p : pins)
        if (p.to != nullptr && p.to->kind != role::data_line)
            vp_host_pin_wired(host, static_cast<unsigned>(&p - pins), p.to->name);
    if (vp_host_wire(host, "cs") == nullptr)
        vp_write_pin(vp_host_machine(host), VP_PIN_CS0, false);
    vp_listen(vp_host_machine(host), hear, nullptr);
    return true;
}

void note_spi_clocks(unsigned bits)
{
    was_clocked = true;
    vp_host_bits_sent(host, bits);
}

bool check_traffic(bool is_stuck, bool would_pass)
{
    if (is_stuck && last_read != NONE && pins[last_read].to == nullptr)
        return refuse("the sketch is stuck; it last read pin %d, which --pins does not wire",
                      last_read);
    if (!was_clocked)
        return refuse(
            "the sketch sent the panel nothing; if it bit-bangs, give sck and mosi in --pins");
    return was_heard || !would_pass ||
           refuse("no command reached the panel; check --pins and --bus");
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
    if (p.to == nullptr || p.mode == OUTPUT) {
        spend_a_look();
        return p.level;
    }
    return sense(p);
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
