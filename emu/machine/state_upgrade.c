/* From formats 1 and 2, whose arrays had the same size for every chip, to format 3. */
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "emu/machine/state.h"

typedef struct {
    const char *was, *is; /* the start of a name */
    uint16_t columns;     /* where a field's rows may now be of another length */
    bool is_two;          /* its halves are now two records */
} change;

static const change changes[] = {
    {"chip.reg", "chip.reg", 108},
    {"plane.", "plane.", 100, true},
    {"chip.current.fate", "chip.current.status"},
    {"chip.current.moot", "chip.current.harmless"},
    {"epd.forgettings", "epd.noise_seed"},
    {"glass.wave.frame", "segment.frame"},
    {"ssd.lut_is_for_a", "ssd.lut_is_for"},
    {"spfd.forgettings", "tft.noise_seed"},
    {"spfd.gram", "tft.gram"},
    {"spfd.at", "tft.at"},
    {"spfd.sent", "tft.sent"},
    {"spfd.burst.", "tft.burst."},
    {"spfd.raster.", "tft.raster."},
    {"spfd.asleep", "tft.asleep"},
    {"spfd.on_cause.", "tft.on_cause."},
    {"spfd.drawn_cause.", "tft.drawn_cause."},
    {"spfd.has_drawn", "tft.has_drawn"},
    {"spfd.has_lit", "tft.has_lit"},
    {"spfd.noise_reported", "tft.noise_reported"},
    {"spfd.drive.", "tft.drive."},
};

static const change *change_for(const char *name)
{
    static const change none = {"", ""};
    for (const change *c = changes; c < changes + COUNT_OF(changes); c++)
        if (strncmp(name, c->was, strlen(c->was)) == 0)
            return c;
    return &none;
}

/* These two only measure if `out` is NULL, and return the new size. */

static size_t upgrade_record(uint8_t *out, size_t size, state_record r)
{
    const change *c = change_for(r.name);
    char name[STATE_NAME_BYTES];
    text new_name = text_over(name, sizeof name);
    size_t parts = c->is_two ? 2 : 1;
    text_add(&new_name, "%s%s", c->is, r.name + strlen(c->was));
    r = (state_record){name, r.size, r.count / parts, c->columns, r.values};
    for (size_t part = 0, length = r.size * r.count; part < parts; part++, size += length) {
        size += state_record_write_heading(out != NULL ? out + size : NULL, &r);
        if (out != NULL)
            memcpy(out + size, r.values + part * length, length);
    }
    return size;
}

/* Zero if the records are not whole. */
static size_t upgrade_body(uint8_t *out, const vp_state *state, uint32_t version)
{
    const uint8_t *end = state->bytes + state->size;
    const uint8_t *at = memchr(state->bytes, 0, state->size);
    if (at == NULL)
        return 0;
    size_t size = (size_t)(++at - state->bytes);
    if (out != NULL)
        memcpy(out, state->bytes, size);
    for (state_record r; state_record_read(&at, end, version, &r);)
        size = upgrade_record(out, size, r);
    return at == end ? size : 0;
}

const char *state_upgrade(vp_state *state, uint32_t version)
{
    size_t size = upgrade_body(NULL, state, version);
    if (size == 0)
        return "its records are not whole";
    uint8_t *bytes = malloc(size);
    if (bytes == NULL)
        return state_no_memory;
    upgrade_body(bytes, state, version);
    free(state->bytes);
    state->bytes = bytes;
    state->size = size;
    return NULL;
}
