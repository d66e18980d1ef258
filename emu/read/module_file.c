#include "emu/read/module_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/epaper/otp.h"
#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/machine/names.h"
#include "emu/machine/quantity.h"
#include "emu/read/otp_image.h"
#include "emu/read/reset_values.h"
#include "emu/text/yaml_tree.h"

#define LONGEST_REST_NS (86400 * NS_PER_S)
#define SLOWEST_RAILS_NS (10 * NS_PER_S)

/* Keys are applied in this order, whatever the file's, so each can rely on those above it. */
enum {
    KEY_FORMAT,
    KEY_BASE,
    KEY_CONTROLLER,
    KEY_NAME,
    KEY_DESCRIPTION,
    KEY_CHIPS,
    KEY_TRANSPOSE,
    KEY_SIZE,
    KEY_SOURCE_OFFSET,
    KEY_GATE_OFFSET,
    KEY_MIRROR,
    KEY_CURRENT, /* one for each supply_state */
    KEY_RESET_VALUES = KEY_CURRENT + SUPPLY_STATES,
    KEY_SUBPIXELS,
    KEY_FILM, /* this and the rest are for e-paper only */
    KEY_SPEED,
    KEY_COLDEST,
    KEY_HOTTEST,
    KEY_REST,
    KEY_RAILS_RISE,
    KEY_RAILS_FALL,
    KEY_VCOM,
    KEY_EXTERNAL_SENSOR,
    KEY_REFRESH,
    KEY_FAST_REFRESH,
    KEY_OTP,
    KEY_SLAVE_OTP,
    KEY_COUNT
};

typedef struct {
    const char *path;
    const void *bytes; /* NULL if the file is to be read */
    size_t size;
    char *values[KEY_COUNT]; /* NULL where the key is absent */
    document *file;
    const node *reset_values;
    uint64_t lines[KEY_COUNT];
    module module;
    uint8_t images[MAX_CHIPS][OTP_CAPACITY];
} description;

typedef bool key_reader(description *d, size_t key, const char *value, vp_error *error);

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
        return d->module.controller == plain->controller ||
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
    *(key == KEY_TRANSPOSE ? &d->module.transpose : &d->module.external_sensor) = index % 2 != 0;
    return true;
}

/* The picture's size, whichever way the sources run. */
static bool read_size(description *d, size_t key, const char *value, vp_error *error)
{
    static const char times_sign[] = "\u00d7";
    module *m = &d->module;
    size_t before = strspn(value, "0123456789 ");
    const char *after = value + before;
    char width_text[16];
    uint16_t width = 0;
    uint16_t height = 0;
    (void)key;
    if (strncmp(after, times_sign, strlen(times_sign)) == 0)
        after += strlen(times_sign);
    else if (*after == 'x' || *after == 'X')
        after++;
    snprintf(width_text, sizeof width_text, "%.*s", (int)before, value);
    if (after == value + before || before >= sizeof width_text ||
        !parse_whole(width_text, &width, NULL) || !parse_whole(after, &height, NULL) ||
        width == 0 || height == 0)
        return fail(error, "expected width x height, such as 152x296, not '%.40s'", value);
    uint16_t sources = m->transpose ? height : width;
    m->sources = (uint16_t)(sources / m->chips);
    m->gates = m->transpose ? width : height;
    return sources % m->chips == 0 ||
           fail(error, "%u sources do not divide between two chips", sources);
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

static bool read_film(description *d, size_t key, const char *value, vp_error *error)
{
    const char *const choices[] = {film_bw.name, film_bwr.name, NULL};
    size_t index = 0;
    (void)key;
    if (!parse_choice(value, choices, &index, error))
        return false;
    const film *chosen = index == 0 ? &film_bw : &film_bwr;
    const factory_otp red = {USUAL_RED_REFRESH_MS, .red_mode = true};
    if (chosen != d->module.film)
        d->module.factory = index == 0 ? plainest_module(d->module.controller->name)->factory : red;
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
    if (key == KEY_REFRESH)
        return parse_time(value, NS_PER_S / 2, 30 * NS_PER_S, NS_PER_MS, &factory->full_ms, error);
    if (factory->red_mode)
        return fail(error, "a waveform for three colours has no fast refresh");
    return parse_time(value, NS_PER_S / 10, 2 * NS_PER_S, NS_PER_MS, &factory->fast_ms, error);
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
    if (d->values[KEY_REFRESH] != NULL || d->values[KEY_FAST_REFRESH] != NULL)
        return fail(error, "'refresh' and 'fast-refresh' apply only to built-in OTP");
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

static const struct {
    const char *name;
    key_reader *read;
} keys[KEY_COUNT] = {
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
    [KEY_OTP] = {"otp", read_otp},
    [KEY_SLAVE_OTP] = {"slave-otp", read_otp},
    [KEY_RESET_VALUES] = {"reset-values", read_registers},
};

static const char *key_at(size_t index)
{
    return index < KEY_COUNT ? keys[index].name : NULL;
}

static bool note_entry(description *d, const node *entry, const node *given, vp_error *error)
{
    const char *key = entry->text;
    ptrdiff_t index = name_index(key, key_at);
    if (index < 0) {
        error_unknown(error, "key", key, key_at, "the manual's page on modules lists them");
        return false;
    }
    if (d->values[index] != NULL)
        return fail(error, "'%s' is given twice", keys[index].name);
    if (index == KEY_RESET_VALUES) /* it is read as a map, so its text only marks it as given */
        d->reset_values = given;
    else if (given->kind != NODE_TEXT)
        return fail(error, "'%s' takes a single value: no list or map", keys[index].name);
    d->lines[index] = entry->line;
    d->values[index] = strdup(index == KEY_RESET_VALUES ? key : given->text);
    if (d->values[index] == NULL)
        return fail(error, OUT_OF_MEMORY);
    if (index != KEY_NAME && index != KEY_DESCRIPTION)
        words_trim_end(d->values[index]);
    return *d->values[index] != '\0' || index == KEY_DESCRIPTION ||
           fail(error, "'%s' has no value", keys[index].name);
}

static bool read_entries(description *d, vp_error *error)
{
    const document *file = d->file = document_read(d->path, d->bytes, d->size, error);
    if (file == NULL)
        return false;
    const node *at = file->root;
    bool good = at->kind == NODE_MAP || fail(error, "expected lines of the form 'key: value'");
    for (size_t i = 0; good && i < file->root->count; i += 2)
        good = note_entry(d, at = file->root->items[i], file->root->items[i + 1], error);
    if (!good)
        error_locate(error, d->path, at->line);
    return good;
}

static bool blame_key(const description *d, size_t key, vp_error *error)
{
    if (error != NULL)
        vp_error_set(error, "%s: %s", keys[key].name, error->message);
    error_locate(error, d->path, d->lines[key]);
    return false;
}

static size_t first_given(const description *d, size_t one, size_t other)
{
    return d->values[one] != NULL ? one : other;
}

static bool check_whole(const description *d, vp_error *error)
{
    const module *m = &d->module;
    const chip_class *cls = m->controller;
    if (m->first_source + m->sources > cls->sources) {
        bool fits_turned = m->gates <= cls->sources && m->sources <= cls->gates;
        vp_error_set(error, "the glass needs sources %u to %u, and a %s has %u%s", m->first_source,
                     m->first_source + m->sources - 1U, cls->name, cls->sources,
                     fits_turned && m->sources > cls->sources
                         ? "; swap width and height, or change 'transpose'"
                         : "");
        return blame_key(d, first_given(d, KEY_SOURCE_OFFSET, KEY_SIZE), error);
    }
    if (m->first_gate + m->gates > cls->gates) {
        vp_error_set(error, "the glass needs gates %u to %u, and a %s has %u", m->first_gate,
                     m->first_gate + m->gates - 1U, cls->name, cls->gates);
        return blame_key(d, first_given(d, KEY_GATE_OFFSET, KEY_SIZE), error);
    }
    if (m->coldest_mc > m->hottest_mc) {
        vp_error_set(error, "the coldest temperature is above the hottest");
        return blame_key(d, first_given(d, KEY_COLDEST, KEY_HOTTEST), error);
    }
    return true;
}

static bool check_applies(const description *d, size_t key, vp_error *error)
{
    if (key < KEY_SUBPIXELS || (d->module.film == NULL) == (key == KEY_SUBPIXELS))
        return true;
    return fail(error, "this does not apply to the %s", d->module.controller->name);
}

static bool apply_keys(description *d, vp_error *error)
{
    bool has_base = d->values[KEY_BASE] != NULL;
    if (!has_base && (d->values[KEY_CONTROLLER] == NULL || d->values[KEY_SIZE] == NULL))
        return fail(error, "%s:1: a module needs 'controller' and 'size', or a 'base'", d->path);
    for (size_t key = 0; key < KEY_COUNT; key++)
        if (d->values[key] != NULL &&
            (!check_applies(d, key, error) || !keys[key].read(d, key, d->values[key], error)))
            return blame_key(d, key, error);
    return check_whole(d, error);
}

static size_t extension_length(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot != NULL && (name_equals(dot, ".yaml") || name_equals(dot, ".yml")) ? strlen(dot) : 0;
}

bool module_file_is_named(const char *panel)
{
    return extension_length(panel) > 0 || strchr(panel, '/') != NULL;
}

bool path_beside(const char *file, const char *path, char out[PATH_MAX], vp_error *error)
{
    const char *slash = strrchr(file, '/');
    int folder_length = slash != NULL && *path != '/' ? (int)(slash + 1 - file) : 0;
    const char *here = folder_length == 0 && strcmp(path, "-") == 0 ? "./" : "";
    return snprintf(out, PATH_MAX, "%s%.*s%s", here, folder_length, file, path) < PATH_MAX ||
           fail(error, "the path is too long");
}

vp_machine *module_file_open(const char *path, const void *bytes, size_t size, vp_error *error)
{
    description *d = calloc(1, sizeof *d);
    vp_machine *m = NULL;
    if (d == NULL) {
        vp_error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    d->path = path;
    d->bytes = bytes;
    d->size = size;
    if (read_entries(d, error) && apply_keys(d, error)) {
        const char *file = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
        char name[MODULE_NAME_LIMIT + 1];
        snprintf(name, sizeof name, "%.*s", (int)(strlen(file) - extension_length(file)), file);
        d->module.name = d->values[KEY_NAME] != NULL ? d->module.name : name;
        d->module.description = d->values[KEY_DESCRIPTION] != NULL ? d->module.description : "";
        m = machine_create(&d->module, error);
    }
    for (size_t key = 0; key < KEY_COUNT; key++)
        free(d->values[key]);
    document_free(d->file);
    free(d);
    return m;
}
