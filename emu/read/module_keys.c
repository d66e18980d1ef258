#include "emu/read/module_keys.h"

#include <stdio.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/machine/names.h"
#include "emu/machine/quantity.h"
#include "emu/read/module_file.h"
#include "emu/read/otp_image.h"
#include "emu/read/reset_values.h"

#define LONGEST_REST_NS (86400 * NS_PER_S)
#define SLOWEST_RAILS_NS (10 * NS_PER_S)

static const quantity whole_number = {"a number", "8", "0 to 1600", 0, 1600000, {{"", 3}}};
static const quantity speed = {"a speed", "1.5", "0.01 to 100", 10, 100000, {{"", 3}}};

static bool parse_whole(const char *value, uint16_t *number, vp_error *error)
{
    int64_t milli = 0;
    if (!quantity_parse(value, &whole_number, &milli, error))
        return false;
    *number = (uint16_t)(milli / MILLI);
    return milli % MILLI == 0 || fail(error, "expected a whole number, not '%.40s'", value);
}

/* `choices` ends with NULL. */
static bool parse_choice(const char *value, const char *const *choices, size_t *index,
                         vp_error *error)
{
    char list[128];
    text out = text_over(list, sizeof list);
    for (*index = 0; choices[*index] != NULL; ++*index) {
        if (name_equals(value, choices[*index]))
            return true;
        text_separate(&out, choices[*index + 1] != NULL ? ", " : " or ");
        text_add(&out, "%s", choices[*index]);
    }
    return fail(error, "expected %s, not '%.40s'", list, value);
}

static bool read_format(description *d, size_t key, const char *value, vp_error *error)
{
    (void)d, (void)key;
    return strcmp(value, "1") == 0 ||
           fail(error, "the file is in format '%.20s', and this release reads format 1", value);
}

static bool read_base(description *d, size_t key, const char *value, vp_error *error)
{
    const module *base = name_find_module(value, error);
    (void)key;
    if (base != NULL)
        d->module = *base;
    return base != NULL;
}

/* The controller's last module in the table, and one of a single chip if there is any. */
static const module *plainest_module(const char *controller)
{
    const module *found = NULL;
    for (const module *m = module_table; m < module_table + module_count; m++)
        if (name_equals(m->controller->name, controller) && (found == NULL || m->chips == 1))
            found = m;
    return found;
}

static const char *controller_at(size_t index)
{
    return index < module_count ? module_table[index].controller->name : NULL;
}

static bool read_controller(description *d, size_t key, const char *value, vp_error *error)
{
    const module *plain = plainest_module(value);
    (void)key;
    if (plain == NULL) {
        error_unknown(error, "controller", value, controller_at, "`vpanel panels` shows them");
        return false;
    }
    if (d->module.controller != NULL)
        return strcmp(d->module.controller->name, plain->controller->name) == 0 ||
               fail(error, "the base module has the %s", d->module.controller->name);
    d->module = *plain;
    d->module.chips = 1;
    d->module.rest_s = 0;
    d->module.external_sensor = module_table[name_index(value, controller_at)].external_sensor;
    return true;
}

static bool read_words(description *d, size_t key, const char *value, vp_error *error)
{
    int limit = key == KEY_NAME ? MODULE_NAME_LIMIT : MODULE_DESCRIPTION_LIMIT;
    *(key == KEY_NAME ? &d->module.name : &d->module.description) = value;
    return strlen(value) <= (size_t)limit ||
           fail(error, "the text is longer than the limit of %d bytes", limit);
}

static bool read_chips(description *d, size_t key, const char *value, vp_error *error)
{
    const chip_class *cls = d->module.controller;
    uint16_t chips = 0;
    (void)key;
    if (!parse_whole(value, &chips, error))
        return false;
    d->module.chips = (uint8_t)chips;
    return (chips >= 1 && chips <= cls->most_chips) ||
           fail(error, "a module has %s %s", cls->most_chips == 1 ? "one" : "one or two",
                cls->name);
}

static bool read_flag(description *d, size_t key, const char *value, vp_error *error)
{
    static const char *const choices[] = {"false", "true", "no", "yes", NULL};
    size_t index = 0;
    if (!parse_choice(value, choices, &index, error))
        return false;
    bool *const flags[KEY_COUNT] = {[KEY_TRANSPOSE] = &d->module.transpose,
                                    [KEY_EXTERNAL_SENSOR] = &d->module.external_sensor,
                                    [KEY_INVERTS] = &d->module.inverts,
                                    [KEY_PING_PONG] = &d->module.factory.ping_pong};
    *flags[key] = index % 2 != 0;
    return true;
}

static bool parse_size(const char *value, uint16_t *width, uint16_t *height, vp_error *error)
{
    static const char times_sign[] = "\u00d7";
    size_t before = strspn(value, "0123456789 ");
    const char *after = value + before;
    char width_text[16];
    if (strncmp(after, times_sign, strlen(times_sign)) == 0)
        after += strlen(times_sign);
    else if (*after == 'x' || *after == 'X')
        after++;
    snprintf(width_text, sizeof width_text, "%.*s", (int)before, value);
    if (after == value + before || before >= sizeof width_text ||
        !parse_whole(width_text, width, NULL) || !parse_whole(after, height, NULL) || *width == 0 ||
        *height == 0)
        return fail(error, "expected width x height, such as 152x296, not '%.40s'", value);
    return true;
}

/* The picture's size, whichever way the sources run. */
static bool read_size(description *d, size_t key, const char *value, vp_error *error)
{
    module *m = &d->module;
    uint16_t width = 0;
    uint16_t height = 0;
    (void)key;
    if (!parse_size(value, &width, &height, error))
        return false;
    uint16_t sources = m->transpose ? height : width;
    m->sources = (uint16_t)(sources / m->chips);
    m->gates = m->transpose ? width : height;
    return sources % m->chips == 0 ||
           fail(error, "%u sources do not divide between two chips", sources);
}

/* Each size that a chip's pins can choose is a class of its own, which some module has. */
static bool read_ram(description *d, size_t key, const char *value, vp_error *error)
{
    const char *name = d->module.controller->name;
    uint16_t sources = 0;
    uint16_t gates = 0;
    (void)key;
    if (!parse_size(value, &sources, &gates, error))
        return false;
    for (size_t i = 0; i < module_count; i++) {
        const chip_class *cls = module_table[i].controller;
        if (strcmp(cls->name, name) == 0 && cls->sources == sources && cls->gates == gates) {
            d->module.controller = cls;
            return true;
        }
    }
    return fail(error, "the %s has no RAM of %ux%u; the manual's page on modules lists the sizes",
                name, sources, gates);
}

static bool read_offset(description *d, size_t key, const char *value, vp_error *error)
{
    module *m = &d->module;
    return parse_whole(value, key == KEY_SOURCE_OFFSET ? &m->first_source : &m->first_gate, error);
}

static bool read_mirror(description *d, size_t key, const char *value, vp_error *error)
{
    static const char *const choices[] = {"none", "x", "y", "xy", NULL};
    size_t index = 0;
    (void)key;
    if (!parse_choice(value, choices, &index, error))
        return false;
    d->module.mirror_x = (index & BIT(0)) != 0;
    d->module.mirror_y = (index & BIT(1)) != 0;
    return true;
}

static bool read_current(description *d, size_t key, const char *value, vp_error *error)
{
    int64_t na = 0;
    if (!quantity_parse(value, &quantity_current, &na, error))
        return false;
    d->module.currents[key - KEY_CURRENT] = (supply_current){(uint32_t)(na / d->module.chips)};
    return na >= d->module.chips || fail(error, "a module draws some current in every state");
}

static bool read_subpixels(description *d, size_t key, const char *value, vp_error *error)
{
    static const char *const choices[] = {"rgb", "bgr", NULL};
    size_t index = 0;
    (void)key;
    if (!parse_choice(value, choices, &index, error))
        return false;
    d->module.blue_first = index != 0;
    return true;
}

static bool read_crystal(description *d, size_t key, const char *value, vp_error *error)
{
    static const char *const choices[] = {"tn", "ips", "tn-low", NULL};
    static const crystal *const crystals[] = {&crystal_tn, &crystal_ips, &crystal_tn_low};
    size_t index = 0;
    (void)key;
    if (!parse_choice(value, choices, &index, error))
        return false;
    d->module.crystal = crystals[index];
    return true;
}

static bool read_film(description *d, size_t key, const char *value, vp_error *error)
{
    static const film *const films[] = {&film_bw, &film_bw_even, &film_bwr};
    const char *const choices[] = {films[0]->name, films[1]->name, films[2]->name, NULL};
    const factory_otp red = {USUAL_RED_REFRESH_MS, .red_mode = true};
    size_t index = 0;
    (void)key;
    if (!parse_choice(value, choices, &index, error))
        return false;
    const film *chosen = films[index];
    if (film_is_linear(chosen) != film_is_linear(d->module.film))
        d->module.factory =
            film_is_linear(chosen) ? plainest_module(d->module.controller->name)->factory : red;
    d->module.film = chosen;
    return true;
}

static bool read_speed(description *d, size_t key, const char *value, vp_error *error)
{
    int64_t permille = 0;
    (void)key;
    if (!quantity_parse(value, &speed, &permille, error))
        return false;
    d->module.speed_permille = (uint32_t)permille;
    return true;
}

static bool read_vcom(description *d, size_t key, const char *value, vp_error *error)
{
    static const quantity level = {"a VCOM level", "-1.5V", "-4.05 V to -0.1 V",
                                   -4050,          -100,    {{"V", 3}, {"mV", 0}}};
    int64_t mv = 0;
    (void)key;
    bool good = quantity_parse(value, &level, &mv, error);
    d->module.vcom_mv = (int32_t)mv;
    return good;
}

static bool read_temperature(description *d, size_t key, const char *value, vp_error *error)
{
    int64_t mc = 0;
    if (!quantity_parse(value, &quantity_temperature, &mc, error))
        return false;
    *(key == KEY_COLDEST ? &d->module.coldest_mc : &d->module.hottest_mc) = (int32_t)mc;
    return true;
}

static bool parse_time(const char *value, uint64_t least_ns, uint64_t most_ns, uint64_t unit_ns,
                       uint32_t *units, vp_error *error)
{
    int64_t ns = 0;
    if (!quantity_parse(value, &quantity_time, &ns, error))
        return false;
    if ((uint64_t)ns < least_ns || (uint64_t)ns > most_ns)
        return fail(error, "'%.40s' is not from %s to %s", value, duration_text(least_ns).text,
                    duration_text(most_ns).text);
    *units = (uint32_t)(((uint64_t)ns + unit_ns / 2) / unit_ns);
    return true;
}

static bool read_rest(description *d, size_t key, const char *value, vp_error *error)
{
    (void)key;
    d->module.rest_is_borrowed = false;
    return parse_time(value, 0, LONGEST_REST_NS, NS_PER_S, &d->module.rest_s, error);
}

static bool read_rails(description *d, size_t key, const char *value, vp_error *error)
{
    module *m = &d->module;
    return parse_time(value, 0, SLOWEST_RAILS_NS, NS_PER_US,
                      key == KEY_RAILS_RISE ? &m->rails_rise_us : &m->rails_fall_us, error);
}

static bool read_refresh(description *d, size_t key, const char *value, vp_error *error)
{
    factory_otp *factory = &d->module.factory;
    const struct {
        uint32_t *ms;
        uint32_t least_ms, most_ms;
    } waveforms[] = {{&factory->full_ms, 500, 30000},
                     {&factory->fast_ms, 100, 2000},
                     {&factory->short_ms, 500, 5000},
                     {&factory->grey_ms, 1500, 5000}},
      *chosen = &waveforms[key - KEY_REFRESH];
    if (key != KEY_REFRESH && factory->red_mode)
        return fail(error, "a waveform for three colours has no %s refresh",
                    key == KEY_GREY_REFRESH ? "grey" : "fast");
    return parse_time(value, chosen->least_ms * NS_PER_MS, chosen->most_ms * NS_PER_MS, NS_PER_MS,
                      chosen->ms, error);
}

static bool read_otp(description *d, size_t key, const char *value, vp_error *error)
{
    module *m = &d->module;
    size_t chip_index = key == KEY_SLAVE_OTP;
    char path[PATH_MAX];
    if (chip_index > 0 && (m->chips == 1 || m->otp_images[0] == NULL))
        return fail(error, "this needs 'chips: 2', and a file for 'otp' too");
    if (chip_index == 0 && name_equals(value, "built-in")) {
        if (m->factory.full_ms == 0)
            m->factory = (factory_otp){USUAL_RED_REFRESH_MS, .red_mode = m->film == &film_bwr};
        return true;
    }
    for (size_t other = KEY_REFRESH; other < KEY_OTP; other++)
        if (d->values[other] != NULL)
            return fail(error, "'%s' applies only to built-in OTP", module_keys[other].name);
    m->factory = (factory_otp){0};
    if (chip_index == 0 && name_equals(value, "blank"))
        return true;
    memset(d->images[chip_index], m->controller->otp_blank, OTP_CAPACITY);
    for (size_t i = chip_index; i < MAX_CHIPS; i++)
        m->otp_images[i] = d->images[chip_index];
    return path_beside(d->path, value, path, error) &&
           otp_image_read(path, d->images[chip_index], m->controller->otp_bytes, error);
}

static bool read_registers(description *d, size_t key, const char *value, vp_error *error)
{
    const node *at = NULL;
    (void)value;
    bool good = reset_values_read(&d->module, d->reset_values, &at, error);
    d->lines[key] = at->line;
    return good;
}

const module_key module_keys[KEY_COUNT] = {
    [KEY_FORMAT] = {"format", read_format},
    [KEY_BASE] = {"base", read_base},
    [KEY_CONTROLLER] = {"controller", read_controller},
    [KEY_NAME] = {"name", read_words},
    [KEY_DESCRIPTION] = {"description", read_words},
    [KEY_CHIPS] = {"chips", read_chips},
    [KEY_TRANSPOSE] = {"transpose", read_flag},
    [KEY_SIZE] = {"size", read_size},
    [KEY_SOURCE_OFFSET] = {"source-offset", read_offset},
    [KEY_GATE_OFFSET] = {"gate-offset", read_offset},
    [KEY_MIRROR] = {"mirror", read_mirror},
    [KEY_CURRENT + SUPPLY_DEEP_SLEEP] = {"deep-sleep-current", read_current},
    [KEY_CURRENT + SUPPLY_IDLE] = {"idle-current", read_current},
    [KEY_CURRENT + SUPPLY_RAILS_ON] = {"rails-on-current", read_current},
    [KEY_CURRENT + SUPPLY_REFRESHING] = {"refreshing-current", read_current},
    [KEY_SUBPIXELS] = {"subpixels", read_subpixels},
    [KEY_CRYSTAL] = {"crystal", read_crystal},
    [KEY_INVERTS] = {"inverts", read_flag},
    [KEY_RAM] = {"ram", read_ram},
    [KEY_FILM] = {"film", read_film},
    [KEY_SPEED] = {"speed", read_speed},
    [KEY_COLDEST] = {"coldest", read_temperature},
    [KEY_HOTTEST] = {"hottest", read_temperature},
    [KEY_REST] = {"rest", read_rest},
    [KEY_RAILS_RISE] = {"rails-rise", read_rails},
    [KEY_RAILS_FALL] = {"rails-fall", read_rails},
    [KEY_VCOM] = {"vcom", read_vcom},
    [KEY_EXTERNAL_SENSOR] = {"external-sensor", read_flag},
    [KEY_REFRESH] = {"refresh", read_refresh},
    [KEY_FAST_REFRESH] = {"fast-refresh", read_refresh},
    [KEY_SHORT_REFRESH] = {"short-refresh", read_refresh},
    [KEY_GREY_REFRESH] = {"grey-refresh", read_refresh},
    [KEY_PING_PONG] = {"ping-pong", read_flag},
    [KEY_OTP] = {"otp", read_otp},
    [KEY_SLAVE_OTP] = {"slave-otp", read_otp},
    [KEY_RESET_VALUES] = {"reset-values", read_registers},
};
