/* The bus and the surroundings, from the words of a trace or a command line. */
#include <stdio.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/machine/names.h"
#include "emu/machine/quantity.h"

static const quantity tolerance = {"a tolerance",   "+5% or -5%",   "-50 % to 50 %",
                                   -BOARD_MOST_PPM, BOARD_MOST_PPM, {{"%", 4}}};

/* A setting is a quantity, or a choice of two. */
static const struct {
    const char *name;
    size_t offset; /* in the board */
    const quantity *quantity;
    const char *unit;
    const char *choices[2];
} envs[ENV_COUNT] = {
    [ENV_TEMPERATURE] = {"temperature", offsetof(board, temperature_mc), &quantity_temperature,
                         "C"},
    [ENV_VCI] = {"vci", offsetof(board, vci_mv), &quantity_voltage, "V"},
    [ENV_VPP] = {"vpp", offsetof(board, vpp_mv), &quantity_voltage, "V"},
    [ENV_GLASS] = {"glass", offsetof(board, glass_cracked), .choices = {"whole", "cracked"}},
    [ENV_EXPOSURE] = {"exposure", offsetof(board, one_frame), .choices = {"eye", "frame"}},
    [ENV_BUSY] = {"busy", offsetof(board, busy_stuck), .choices = {"free", "stuck"}},
    [ENV_OSCILLATOR] = {"oscillator", offsetof(board, oscillator_ppm), &tolerance, "%"},
    [ENV_START_ID] = {"start-id", offsetof(board, start_id), .choices = {"0", "1"}},
};

static const char *env_name_at(size_t index)
{
    return index < ENV_COUNT ? envs[index].name : NULL;
}

static const char *bus_kind_at(size_t index)
{
    return index < BUS_KINDS ? bus_table[index].name : NULL;
}

bool setting_parse_bus(const char *words, bus_setting *setting, vp_error *error)
{
    *setting = (bus_setting){0};
    words = skip_separators(words);
    if (*words == '\0')
        return fail(error, "expected a bus and its rate, such as 'spi4 4MHz'");
    if (!is_digit(*words) && *words != '.') {
        token kind = words_take(&words);
        ptrdiff_t index = name_index(kind.text, bus_kind_at);
        if (index < 0) {
            error_unknown(error, "bus", kind.text, bus_kind_at,
                          "expected spi4, spi3, spi-start, i80-8, i80-9, i80-16 or i80-18");
            return false;
        }
        setting->has_kind = true;
        setting->kind = (bus_kind)index;
    }
    int64_t hz = 0;
    if (*words != '\0' && !quantity_parse(words, &quantity_rate, &hz, error))
        return false;
    setting->hz = (uint32_t)hz;
    return true;
}

static phrase buses_of(const chip_class *cls)
{
    phrase list = {""};
    text out = text_over(list.text, sizeof list.text);
    for (bus_kind kind = 0; kind < BUS_KINDS; kind++) {
        if (!chip_takes_bus(cls, kind))
            continue;
        text_separate(&out, ", ");
        text_add(&out, "%s", bus_table[kind].name);
    }
    return list;
}

bool machine_set_bus(vp_machine *m, bus_setting setting, vp_error *error)
{
    const chip_class *cls = m->module.controller;
    if (setting.has_kind && !chip_takes_bus(cls, setting.kind))
        return fail(error, "the %s has no %s bus; it takes %s", cls->name,
                    bus_table[setting.kind].name, buses_of(cls).text);
    bus_kind kind = setting.has_kind ? setting.kind : m->board.bus;
    uint32_t hz = setting.hz != 0 ? setting.hz : m->bus_hz;
    for (const observer *o = m->observers; o != NULL; o = o->next)
        if (o->fixes_bus && kind != m->board.bus)
            return fail(error,
                        "a trace is being recorded, and it has one kind of bus; set %s before "
                        "the first word is sent",
                        bus_table[kind].name);
    machine_notify(m, (notice){ON_BUS, kind, hz});
    m->bus_hz = hz;
    if (kind == m->board.bus)
        return true;
    for (size_t i = 0; i < m->module.chips; i++)
        chip_rewire(m->chips[i]);
    m->board.bus = (uint8_t)kind;
    return true;
}

/* By rgb_pin: the words that turn a signal from its usual sense. */
static const char *video_option_at(size_t index)
{
    static const char *const names[RGB_PIN_COUNT] = {"vsync-high", "hsync-high", "enable-high",
                                                     "falling-edge"};
    return index < RGB_PIN_COUNT ? names[index] : NULL;
}

static const char *video_width_at(size_t index)
{
    static const char *const names[] = {"6", "16", "18"};
    return index < COUNT_OF(names) ? names[index] : NULL;
}

static bool parse_video(const char *words, video_host *host, vp_error *error)
{
    static const uint8_t widths[] = {RGB_DATA_BITS / 3, VIDEO_565_BITS, RGB_DATA_BITS};
    ptrdiff_t width = name_index(words_take(&words).text, video_width_at);
    if (width < 0 || *words == '\0')
        return fail(error, "expected 6, 16 or 18 bits and a rate, such as 'rgb 16 6MHz'");
    *host = (video_host){.bits = widths[width], .active[RGB_DOTCLK] = true};
    /* The rate runs to the first option, as it may hold a space or a decimal comma. */
    const char *options = words;
    for (const char *at = words;
         *at != '\0' && name_index(words_take(&at).text, video_option_at) < 0;)
        options = at;
    token rate;
    int64_t hz = 0;
    snprintf(rate.text, sizeof rate.text, "%.*s", (int)MIN(options - words, INT8_MAX), words);
    words_trim_end(rate.text);
    if (!quantity_parse(rate.text, &quantity_rate, &hz, error))
        return false;
    host->hz = (uint32_t)hz;
    while (*options != '\0') {
        token option = words_take(&options);
        ptrdiff_t pin = name_index(option.text, video_option_at);
        if (pin < 0) {
            error_unknown(error, "option", option.text, video_option_at,
                          "expected vsync-high, hsync-high, enable-high or falling-edge");
            return false;
        }
        host->active[pin] = pin != RGB_DOTCLK;
    }
    return true;
}

bool machine_require_rgb(const vp_machine *m, vp_error *error)
{
    return machine_has_rgb(m) ||
           fail(error, "the %s has no RGB interface", m->module.controller->name);
}

static ptrdiff_t find_env(const char *name, vp_error *error)
{
    ptrdiff_t index = name_index(name, env_name_at);
    if (index < 0)
        error_unknown(
            error, "setting", name, env_name_at,
            "expected temperature, vci, vpp, glass, busy, oscillator, exposure or start-id");
    return index;
}

bool setting_parse_env(const char *name, const char *value, env_setting *setting, vp_error *error)
{
    ptrdiff_t index = find_env(name, error);
    if (index < 0)
        return false;
    const char *const *choices = envs[index].choices;
    int64_t milli = choices[1] != NULL && name_equals(value, choices[1]);
    if (choices[0] != NULL && milli == 0 && !name_equals(value, choices[0]))
        return fail(error, "expected '%s' or '%s', not '%.40s'", choices[0], choices[1], value);
    if (choices[0] == NULL && !quantity_parse(value, envs[index].quantity, &milli, error))
        return false;
    *setting = (env_setting){(env_name)index, (int32_t)milli};
    return true;
}

static phrase value_text(env_setting setting)
{
    enum { PPM_A_MILLIPERCENT = 10 };
    const char *unit = envs[setting.name].unit;
    int32_t milli =
        setting.name == ENV_OSCILLATOR ? setting.milli / PPM_A_MILLIPERCENT : setting.milli;
    phrase choice = {""};
    if (unit != NULL)
        return milli_text(milli, unit);
    snprintf(choice.text, sizeof choice.text, "%s", envs[setting.name].choices[milli]);
    return choice;
}

phrase setting_env_text(env_setting setting)
{
    phrase said = {""};
    text out = text_over(said.text, sizeof said.text);
    text_add(&out, "%s %s", envs[setting.name].name, value_text(setting).text);
    return said;
}

void machine_set_env(vp_machine *m, env_setting setting)
{
    void *target = (char *)&m->board + envs[setting.name].offset;
    machine_notify(m, (notice){ON_ENV, setting.name, (uint64_t)setting.milli});
    if (m->listener != NULL)
        machine_tell(m, VP_EVENT_ENV, m->board.now_ns, "env", "%s", setting_env_text(setting).text);
    if (envs[setting.name].unit == NULL) {
        *(bool *)target = setting.milli != 0;
        return;
    }
    m->board.vci_is_stated |= setting.name == ENV_VCI;
    *(int32_t *)target = setting.milli;
    for (size_t i = 0; i < m->module.chips; i++) {
        m->chips[i]->cls->display->surroundings_changed(m->chips[i]);
        chip_supply_changed(m->chips[i]);
    }
}

env_setting machine_get_env(const vp_machine *m, env_name name)
{
    const void *held = (const char *)&m->board + envs[name].offset;
    return (env_setting){name,
                         envs[name].unit != NULL ? *(const int32_t *)held : *(const bool *)held};
}

bool vp_set(vp_machine *m, const char *name, const char *value, vp_error *error)
{
    bus_setting bus;
    video_host video;
    env_setting env;
    if (name_equals(name, "bus"))
        return setting_parse_bus(value, &bus, error) && machine_set_bus(m, bus, error);
    if (name_equals(name, "rgb")) {
        if (!machine_require_rgb(m, error) || !parse_video(value, &video, error))
            return false;
        machine_set_video(m, video);
        return true;
    }
    if (!setting_parse_env(name, value, &env, error))
        return false;
    machine_set_env(m, env);
    return true;
}

static void describe_video(const video_host *host, text *out)
{
    text_add(out, "%u %s", host->bits, exact_rate_text(host->hz).text);
    for (size_t pin = 0; pin < RGB_PIN_COUNT; pin++)
        if (host->active[pin] == (pin != RGB_DOTCLK))
            text_add(out, " %s", video_option_at(pin));
}

bool vp_get(const vp_machine *m, const char *name, char value[VP_SETTING_BYTES], vp_error *error)
{
    text out = text_over(value, VP_SETTING_BYTES);
    if (name_equals(name, "bus")) {
        text_add(&out, "%s %s", bus_table[m->board.bus].name, exact_rate_text(m->bus_hz).text);
        return true;
    }
    if (name_equals(name, "rgb")) {
        if (machine_has_rgb(m))
            describe_video(&m->video, &out);
        return machine_require_rgb(m, error);
    }
    ptrdiff_t index = find_env(name, error);
    if (index < 0)
        return false;
    text_add(&out, "%s", value_text(machine_get_env(m, (env_name)index)).text);
    return true;
}
