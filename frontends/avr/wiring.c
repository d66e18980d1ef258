#include "frontends/avr/wiring.h"

#include <string.h>

#define NAME_SIZE 16

const wire_kind wire_kinds[WIRE_DB0] = {
    {"rst", VP_PIN_RST},   {"dc", VP_PIN_DC},   {"mosi", VP_PIN_SDA}, {"cs", VP_PIN_CS0},
    {"cs1", VP_PIN_CS1},   {"sck", VP_PIN_SCK}, {"wr", VP_PIN_WR},    {"rd", VP_PIN_RD},
    {"busy", VP_PIN_BUSY}, {"te", VP_PIN_TE},   {"miso", VP_PIN_SDA}};

/* The 8-bit TFT shield for the Uno, which has the same numbers on a Mega. */
static const char shield_data[] = "8:9:2:3:4:5:6:7";
static const char *const shield[WIRE_DB0] = {
    [WIRE_RD] = "A0", [WIRE_WR] = "A1", [WIRE_DC] = "A2", [WIRE_CS] = "A3", [WIRE_RST] = "A4"};

static const char *name_of(size_t w)
{
    return w < WIRE_DB0 ? wire_kinds[w].name : "db";
}

static size_t wire_on(const mcu_pin *pins, mcu_pin pin)
{
    size_t w = 0;
    while (w < WIRE_COUNT && !same_pin(pins[w], pin))
        w++;
    return w;
}

static bool connect_wire(mcu_pin *pins, const mcu *chip, size_t w, const char *name)
{
    mcu_pin pin = mcu_find_pin(chip, name);
    size_t other = wire_on(pins, pin);
    if (pin.mask == 0)
        return !terminal_complain(
            "--pins: the %s has no pin '%s' for %s; expected a name such as PB2, 10 or A3",
            chip->name, name, name_of(w));
    if (other != WIRE_COUNT)
        return !terminal_complain("--pins: %s and %s are both on pin %s", name_of(other),
                                  name_of(w), name);
    pins[w] = pin;
    return true;
}

static bool connect_data(mcu_pin *pins, const mcu *chip, const char *list)
{
    bool whole_port = strlen(list) == strlen("PA");
    const char *at = list;
    for (size_t bit = 0; bit < PORT_BITS; bit++) {
        char name[NAME_SIZE];
        size_t length = strcspn(at, ":");
        if (!whole_port && (at[length] == '\0') != (bit == PORT_BITS - 1))
            return !terminal_complain(
                "--pins: db takes 'shield', a port such as PA, or eight pins as in %s",
                shield_data);
        if (whole_port)
            snprintf(name, sizeof name, "%.2s%c", list, (char)('0' + bit));
        else
            snprintf(name, sizeof name, "%.*s", (int)length, at);
        if (!connect_wire(pins, chip, WIRE_DB0 + bit, name))
            return false;
        at += whole_port ? 0 : length + 1;
    }
    return true;
}

static bool require(const mcu_pin *pins, wire w)
{
    return pins[w].mask != 0 ||
           !terminal_complain("--pins: %s is needed, as in cs=10,dc=9,rst=8,busy=7 or db=shield",
                              name_of(w));
}

static bool finish_serial(mcu_pin *pins, const mcu *chip, const char *bus)
{
    mcu_pin miso = mcu_find_pin(chip, chip->miso);
    if (pins[WIRE_MISO].mask == 0 && wire_on(pins, miso) == WIRE_COUNT)
        pins[WIRE_MISO] = miso;
    bool has_dc = strstr(bus, "spi4") != NULL;
    return (pins[WIRE_SCK].mask != 0 || connect_wire(pins, chip, WIRE_SCK, chip->sck)) &&
           (pins[WIRE_MOSI].mask != 0 || connect_wire(pins, chip, WIRE_MOSI, chip->mosi)) &&
           (!has_dc || require(pins, WIRE_DC));
}

bool wiring_read(mcu_pin *pins, const mcu *chip, const vp_host *host)
{
    const char *data = vp_host_wire(host, "db");
    char bus[VP_SETTING_BYTES] = "";
    vp_get(host->machine, "bus", bus, NULL);
    bool is_shield = data != NULL && strcmp(data, "shield") == 0;
    if (vp_host_wire(host, "pwr") != NULL)
        return !terminal_complain("--pins: 'avr' has no pwr wire; the panel is always supplied");
    if (vp_host_wire(host, "sram") != NULL)
        return !terminal_complain("--pins: 'avr' has no sram; only sketches do");
    for (size_t w = 0; w < WIRE_DB0; w++) {
        const char *name = vp_host_wire(host, name_of(w));
        name = name == NULL && is_shield ? shield[w] : name;
        if (name != NULL && !connect_wire(pins, chip, w, name))
            return false;
    }
    if (data == NULL && strstr(bus, "spi") == NULL)
        return !terminal_complain(
            "--pins: the bus is parallel, so give db, as in db=shield; or a serial --bus");
    if (data == NULL)
        return require(pins, WIRE_CS) && finish_serial(pins, chip, bus);
    if (strstr(bus, "i80-8") == NULL)
        return !terminal_complain("--pins: db has eight lines, so the bus must be i80-8");
    return connect_data(pins, chip, is_shield ? shield_data : data) && require(pins, WIRE_CS) &&
           require(pins, WIRE_WR) && require(pins, WIRE_DC);
}
