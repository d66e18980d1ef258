#include "emu/read/module_file.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/machine/names.h"
#include "emu/read/module_keys.h"

static const char *key_at(size_t index)
{
    return index < KEY_COUNT ? module_keys[index].name : NULL;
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
        return fail(error, "'%s' is given twice", module_keys[index].name);
    if (index == KEY_RESET_VALUES) /* it is read as a map, so its text only marks it as given */
        d->reset_values = given;
    else if (given->kind != NODE_TEXT)
        return fail(error, "'%s' takes a single value: no list or map", module_keys[index].name);
    d->lines[index] = entry->line;
    d->values[index] = strdup(index == KEY_RESET_VALUES ? key : given->text);
    if (d->values[index] == NULL)
        return fail(error, OUT_OF_MEMORY);
    if (index != KEY_NAME && index != KEY_DESCRIPTION)
        words_trim_end(d->values[index]);
    return *d->values[index] != '\0' || index == KEY_DESCRIPTION ||
           fail(error, "'%s' has no value", module_keys[index].name);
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
        vp_error_set(error, "%s: %s", module_keys[key].name, error->message);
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
    if (key < KEY_SUBPIXELS)
        return true;
    family kin = d->module.controller->family;
    bool applies = (d->module.film == NULL) == (key < KEY_FILM);
    applies &= (key != KEY_INVERTS && key != KEY_RAM) || kin == FAMILY_DCS;
    applies &= key != KEY_GREY_REFRESH || kin == FAMILY_ULTRACHIP;
    applies &= key != KEY_PING_PONG || kin == FAMILY_SOLOMON;
    return applies || fail(error, "this does not apply to the %s", d->module.controller->name);
}

static bool apply_keys(description *d, vp_error *error)
{
    bool has_base = d->values[KEY_BASE] != NULL;
    if (!has_base && (d->values[KEY_CONTROLLER] == NULL || d->values[KEY_SIZE] == NULL))
        return fail(error, "%s:1: a module needs 'controller' and 'size', or a 'base'", d->path);
    for (size_t key = 0; key < KEY_COUNT; key++)
        if (d->values[key] != NULL && (!check_applies(d, key, error) ||
                                       !module_keys[key].read(d, key, d->values[key], error)))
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
