/* The bus and the surroundings, from the words of a trace or a command line. */
#include "emu/error.h"
#include "emu/input/quantity.h"
#include "emu/input/words.h"
#include "emu/machine.h"
#include "emu/names.h"

static const quantity *const env_quantities[ENV_COUNT] = {&quantity_temperature, &quantity_voltage,
                                                          &quantity_voltage};

static const char *const env_names[ENV_COUNT] = {"temperature", "vci", "vpp", "glass"};

static const char *env_name_at(size_t index)
{
    return index < ENV_COUNT ? env_names[index] : NULL;
}

static const char *glass_state_at(size_t index)
{
    static const char *const states[] = {"whole", "cracked"};
    return index < COUNT_OF(states) ? states[index] : NULL;
}

static const char *bus_kind_at(size_t index)
{
    static const char *const kinds[] = {"spi4", "spi3"};
    return index < COUNT_OF(kinds) ? kinds[index] : NULL;
}

bool parse_bus(const char *words, bus_setting *setting, vp_error *error)
{
    *setting = (bus_setting){0};
    words = skip_separators(words);
    if (*words == '\0')
        return fail(error, "expected a bus and its rate, such as 'spi4 4MHz'");
    if (!is_digit(*words) && *words != '.') {
        word kind = take_word(&words);
        ptrdiff_t index = name_index(kind.text, bus_kind_at);
        if (index < 0)
            return fail(error, "unsupported bus '%s'; these modules take spi4 or spi3", kind.text);
        setting->has_kind = true;
        setting->three_wire = index == 1;
    }
    int64_t hz = 0;
    if (*words != '\0' && !parse_quantity(words, &quantity_rate, &hz, error))
        return false;
    setting->hz = (uint32_t)hz;
    return true;
}

void machine_set_bus(vp_machine *m, bus_setting setting)
{
    if (setting.hz != 0)
        m->bus_hz = setting.hz;
    for (size_t i = 0; setting.has_kind && i < m->module.chips; i++) {
        spi_port *port = &m->chips[i]->port;
        if (port->three_wire != setting.three_wire)
            port->bit_count = 0;
        port->three_wire = setting.three_wire;
    }
}

bool parse_env(const char *name, const char *value, env_setting *setting, vp_error *error)
{
    ptrdiff_t index = name_index(name, env_name_at);
    if (index < 0) {
        error_unknown(error, "setting", name, env_name_at,
                      "expected temperature, vci, vpp or glass");
        return false;
    }
    int64_t milli = 0;
    if (index == ENV_GLASS)
        milli = name_index(value, glass_state_at);
    else if (!parse_quantity(value, env_quantities[index], &milli, error))
        return false;
    if (index == ENV_GLASS && milli < 0)
        return fail(error, "expected 'whole' or 'cracked', not '%.40s'", value);
    *setting = (env_setting){(env_name)index, (int32_t)milli};
    return true;
}

void machine_set_env(vp_machine *m, env_setting setting)
{
    int32_t *const targets[ENV_COUNT] = {&m->board.temperature_mc, &m->board.vci_mv,
                                         &m->board.vpp_mv};
    bool is_glass = setting.name == ENV_GLASS;
    machine_tell(m, VP_EVENT_ENV, m->board.now_ns, "env", "%s %s", env_names[setting.name],
                 is_glass
                     ? glass_state_at((size_t)setting.milli)
                     : milli_text(setting.milli, setting.name == ENV_TEMPERATURE ? "C" : "V").text);
    if (is_glass)
        m->board.glass_cracked = setting.milli != 0;
    else
        *targets[setting.name] = setting.milli;
    for (size_t i = 0; i < m->module.chips; i++) {
        m->chips[i]->cls->display->surroundings_changed(m->chips[i]);
        chip_supply_changed(m->chips[i]);
    }
}

bool vp_set(vp_machine *m, const char *name, const char *value, vp_error *error)
{
    bus_setting bus;
    env_setting env;
    if (same_name(name, "bus")) {
        if (!parse_bus(value, &bus, error))
            return false;
        machine_set_bus(m, bus);
    } else {
        if (!parse_env(name, value, &env, error))
            return false;
        machine_set_env(m, env);
    }
    return true;
}
