#include "frontends/arduino/wiring.h"

#include <strings.h>

#include "Arduino.h"

namespace vpanel
{

constexpr unsigned DB_LINES = 18;
constexpr uint32_t DB_WIDTHS = bit(8) | bit(9) | bit(16) | bit(DB_LINES);

static const wire wires[] = {
    {"cs", VP_PIN_CS0, role::output, nullptr},
    {"cs1", VP_PIN_CS1, role::output, nullptr},
    {"dc", VP_PIN_DC, role::output, nullptr},
    {"rst", VP_PIN_RST, role::output, nullptr},
    {"busy", VP_PIN_BUSY, role::input, nullptr},
    {"te", VP_PIN_TE, role::input, nullptr},
    {"wr", VP_PIN_WR, role::output, nullptr},
    {"rd", VP_PIN_RD, role::output, nullptr},
    {"db", VP_PIN_SDA, role::data_line, nullptr},
    {"sram", VP_PIN_CS0, role::sram_select, nullptr},
    {"sck", VP_PIN_SCK, role::output, &board_pins::sck},
    {"mosi", VP_PIN_SDA, role::output, &board_pins::mosi},
    {"miso", VP_PIN_SDA, role::input, &board_pins::miso},
};

/* "9", "D9", "GP9", "GPIO9" or "A2", up to a colon or the end. */
static int parse_pin(const char *&text, const board_pins &board)
{
    bool is_analogue = toupper(*text) == 'A' && board.a0 != NONE;
    unsigned long first = is_analogue ? static_cast<unsigned long>(board.a0) : 0;
    for (const char *prefix : {"GPIO", "GP", is_analogue ? "A" : "D"})
        text += strncasecmp(text, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0;
    if (!isdigit(static_cast<unsigned char>(*text)))
        return NONE;
    char *end = nullptr;
    unsigned long number = strtoul(text, &end, DEC);
    text = end;
    return number < PIN_COUNT - first && (*end == '\0' || *end == ':')
               ? static_cast<int>(first + number)
               : NONE;
}

static bool connect(const wire &w, const char *given, const board_pins &board, pin_wiring *pins)
{
    const char *rest = given;
    unsigned line = 0;
    do {
        int number = parse_pin(rest, board);
        if (number == NONE)
            return refuse("--pins: %s=%s: a pin is a number below %u, or a name such as %s", w.name,
                          given, PIN_COUNT, board.a0 != NONE ? "A2" : "GPIO2");
        if (line >= (w.kind == role::data_line ? DB_LINES : 1))
            return refuse("--pins: %s=%s has too many pins", w.name, given);
        if (pins[number].to != nullptr)
            return refuse("--pins: pin %d is both %s and %s", number, pins[number].to->name,
                          w.name);
        pins[number] = {&w, line++};
    } while (*rest++ == ':');
    return w.kind != role::data_line || bitRead(DB_WIDTHS, line) ||
           refuse("--pins: %s=%s: a bus has 8, 9, 16 or 18 lines", w.name, given);
}

bool read_wiring(const vp_host *host, const board_pins &board, pin_wiring pins[PIN_COUNT])
{
    bool has_any = false;
    if (vp_host_wire(host, "pwr") != nullptr)
        return refuse("--pins: a sketch cannot switch the panel's supply; leave pwr out");
    for (const wire &w : wires) {
        const char *given = vp_host_wire(host, w.name);
        has_any |= given != nullptr;
        if (given != nullptr && !connect(w, given, board, pins))
            return false;
    }
    for (const wire &w : wires)
        if (w.usual != nullptr && vp_host_wire(host, w.name) == nullptr &&
            vp_host_wire(host, "db") == nullptr && pins[board.*w.usual].to == nullptr)
            pins[board.*w.usual].to = &w;
    return has_any || refuse("--pins is needed, as in --pins cs=10,dc=9,rst=8,busy=7");
}

} // namespace vpanel
