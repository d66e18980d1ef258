/* A machine's state as a run of named records, and back again with every value checked. */
#include "emu/machine/state.h"

#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/machine/quantity.h"

#define COUNT_BYTES 4
#define HEADING_BYTES 128
#define RECORD_LIMIT 1024

static const state_field machine_fields[] = {
    STATE_WITHIN(vp_machine, board.now_ns, uint64_t, 0, 2 * TIME_LIMIT_NS),
    STATE_WITHIN(vp_machine, board.temperature_mc, int32_t, BOARD_COLDEST_MC, BOARD_HOTTEST_MC),
    STATE_WITHIN(vp_machine, board.vci_mv, int32_t, 0, BOARD_MOST_MV),
    STATE_WITHIN(vp_machine, board.vpp_mv, int32_t, 0, BOARD_MOST_MV),
    STATE_FLAG(vp_machine, board.vci_is_stated),
    STATE_FLAG(vp_machine, board.glass_cracked),
    STATE_FLAG(vp_machine, board.one_frame),
    STATE_FLAG(vp_machine, board.busy_stuck),
    STATE_WITHIN(vp_machine, board.oscillator_ppm, int32_t, -BOARD_MOST_PPM, BOARD_MOST_PPM),
    STATE_WITHIN(vp_machine, board.bus, uint8_t, 0, BUS_KINDS - 1),
    STATE_FLAG(vp_machine, board.id_pin),
    STATE_FLAG(vp_machine, board.start_id),
    STATE_WITHIN(vp_machine, video.bits, uint8_t, 1, RGB_DATA_BITS),
    STATE_WITHIN(vp_machine, video.hz, uint32_t, 1, FASTEST_BUS_HZ),
    STATE_FLAG(vp_machine, video.active),
    STATE_WITHIN(vp_machine, bus_hz, uint32_t, 1, FASTEST_BUS_HZ),
    STATE_WITHIN(vp_machine, selected, uint8_t, 0, BIT(MAX_CHIPS) - 1),
    STATE_END,
};

typedef struct {
    state_visitor visitor;
    uint8_t *bytes; /* NULL while only measuring */
    size_t size, at;
} writer;

static void visit_machine(vp_machine *m, state_visitor *v)
{
    state_visit(v, "machine", machine_fields, m);
    for (size_t i = 0; i < m->module.chips; i++)
        chip_visit_state(m->chips[i], v);
}

/* Enough of the module to be sure that the records fit it and mean the same. */
typedef struct {
    char text[160];
} identity;

static identity identify(const module *kind)
{
    identity id = {""};
    text out = text_over(id.text, sizeof id.text);
    text_add(&out, "%s (%u x %s, %u by %u, %s)", kind->name, kind->chips, kind->controller->name,
             kind->sources, kind->gates, module_glass_name(kind));
    return id;
}

static size_t value_count(const state_field *f)
{
    return f->total_size / f->size;
}

/* "block.field", a zero byte, the size of a value, and how many follow. Returns its length. */
static size_t make_heading(uint8_t heading[HEADING_BYTES], const state_block *block,
                           const state_field *f)
{
    text out = text_over((char *)heading, HEADING_BYTES - 1 - COUNT_BYTES);
    text_add(&out, "%s.%s", block->name, f->name);
    size_t length = out.length + 1;
    heading[length++] = (uint8_t)f->size;
    store_little_endian(heading + length, block->count * value_count(f), COUNT_BYTES);
    return length + COUNT_BYTES;
}

static uint8_t *element(const state_block *block, const state_field *f, size_t item)
{
    return (uint8_t *)block->first + item * block->stride + f->offset;
}

/* From the host's byte order to the file's, or back. */
static inline void copy_values(uint8_t *to, const uint8_t *from, const state_field *f)
{
    if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__) {
        for (size_t at = 0; at < f->total_size; at++)
            to[at] = from[at ^ (f->size - 1)];
    } else if (f->total_size == sizeof(uint8_t)) { /* a call for each pixel would be slow */
        *to = *from;
    } else if (f->total_size == sizeof(uint16_t)) {
        memcpy(to, from, sizeof(uint16_t));
    } else {
        memcpy(to, from, f->total_size);
    }
}

static void save_block(state_visitor *visitor, state_block block)
{
    writer *c = (writer *)visitor;
    for (const state_field *f = block.fields; f->name != NULL; f++) {
        uint8_t heading[HEADING_BYTES];
        size_t length = make_heading(heading, &block, f);
        uint8_t *out = c->bytes != NULL ? c->bytes + c->at : NULL;
        c->at += length + block.count * f->total_size;
        if (out == NULL)
            continue;
        memcpy(out, heading, length);
        for (size_t item = 0; item < block.count; item++)
            copy_values(out + length + item * f->total_size, element(&block, f, item), f);
    }
}

vp_state *vp_state_take(const vp_machine *machine)
{
    vp_machine *m = (vp_machine *)machine; /* saving only reads through it */
    identity id = identify(&m->module);
    size_t id_size = strlen(id.text) + 1;
    writer c = {.visitor = {save_block}, .at = id_size};
    visit_machine(m, &c.visitor);

    vp_state *state = calloc(1, sizeof *state);
    c.bytes = malloc(c.at);
    if (state == NULL || c.bytes == NULL) {
        free(state);
        free(c.bytes);
        return NULL;
    }
    *state = (vp_state){.bytes = c.bytes, .size = c.at};
    memcpy(c.bytes, id.text, id_size);
    c.at = id_size;
    visit_machine(m, &c.visitor);
    return state;
}

void vp_state_free(vp_state *state)
{
    if (state == NULL)
        return;
    free(state->file);
    free(state->bytes);
    free(state);
}

static bool is_in_range(const state_field *f, uint64_t value)
{
    uint64_t sign = UINT64_C(1) << (f->size * BYTE_BITS - 1) % (sizeof value * BYTE_BITS);
    if (f->least < 0 && (value & sign))
        return -(int64_t)(~value & (sign - 1)) - 1 >= f->least;
    return value <= f->most && (f->least < 0 || value >= (uint64_t)f->least);
}

static bool all_in_range(const state_field *f, const uint8_t *in, size_t total_size)
{
    if (f->least == 0 && f->most == UINT64_MAX)
        return true;
    for (size_t at = 0; at < total_size; at += f->size)
        if (!is_in_range(f, load_little_endian(in + at, f->size)))
            return false;
    return true;
}

typedef struct {
    state_visitor visitor;
    const uint8_t *bytes;
    size_t starts[RECORD_LIMIT]; /* of the records; zero once one has been loaded */
    size_t count, first_unused;
    bool is_trusted;           /* its values need no check */
    char fault[HEADING_BYTES]; /* the first */
} reader;

/* Returns false unless whole records fill the rest of the state. */
static bool list_records(reader *r, size_t at, size_t size)
{
    while (at < size && r->count < RECORD_LIMIT) {
        const uint8_t *name_end = memchr(r->bytes + at, 0, size - at);
        if (name_end == NULL || (size_t)(r->bytes + size - name_end) < 2 + COUNT_BYTES)
            return false;
        r->starts[r->count++] = at;
        at = (size_t)(name_end - r->bytes) + 2 + COUNT_BYTES;
        uint64_t value_bytes = name_end[1] * load_little_endian(name_end + 2, COUNT_BYTES);
        if (value_bytes > size - at)
            return false;
        at += (size_t)value_bytes;
    }
    return at == size;
}

/* The chips of a cascade share their names, so each record is handed out once. */
static const uint8_t *take_record(reader *r, const char *name)
{
    while (r->first_unused < r->count && r->starts[r->first_unused] == 0)
        r->first_unused++;
    for (size_t *start = r->starts + r->first_unused; start < r->starts + r->count; start++) {
        const uint8_t *record = r->bytes + *start;
        if (*start != 0 && strcmp((const char *)record, name) == 0) {
            *start = 0;
            return record;
        }
    }
    return NULL;
}

/* Returns what is wrong, or NULL. A field with no record is left as it is. */
static const char *load_field(reader *r, const state_block *block, const state_field *f)
{
    uint8_t heading[HEADING_BYTES];
    size_t length = make_heading(heading, block, f);
    const uint8_t *record = take_record(r, (const char *)heading);
    if (record == NULL)
        return NULL;
    if (memcmp(record, heading, length) != 0)
        return "has the wrong size";
    const uint8_t *in = record + length;
    if (!r->is_trusted && !all_in_range(f, in, block->count * f->total_size))
        return "is out of range";
    for (size_t item = 0; item < block->count; item++)
        copy_values(element(block, f, item), in + item * f->total_size, f);
    return NULL;
}

static void load_block(state_visitor *visitor, state_block block)
{
    reader *r = (reader *)visitor;
    for (const state_field *f = block.fields; f->name != NULL && r->fault[0] == '\0'; f++) {
        const char *fault = load_field(r, &block, f);
        text out = text_over(r->fault, sizeof r->fault);
        if (fault != NULL)
            text_add(&out, "%s.%s %s", block.name, f->name, fault);
    }
}

static bool load(vp_machine *m, const vp_state *state, bool is_trusted, vp_error *error)
{
    const char *name = state->file != NULL ? state->file : "state";
    identity id = identify(&m->module);
    size_t id_size = strlen(id.text) + 1;
    if (state->size < id_size || memcmp(state->bytes, id.text, id_size) != 0)
        return fail(error, "%s: the state is of %.*s, not of %s", name,
                    (int)MIN(state->size, sizeof id.text), (const char *)state->bytes, id.text);
    reader r = {.visitor = {load_block}, .bytes = state->bytes, .is_trusted = is_trusted};
    if (!list_records(&r, id_size, state->size) || r.count == 0)
        return fail(error, "%s: the state is damaged: its records are not whole", name);
    visit_machine(m, &r.visitor);
    if (r.fault[0] != '\0')
        return fail(error, "%s: the state is damaged: %s", name, r.fault);
    bool valid = true;
    for (size_t i = 0; i < m->module.chips; i++) {
        valid &= chip_state_is_valid(m->chips[i]);
        chip_state_restored(m->chips[i]);
    }
    return valid || fail(error, "%s: the state is damaged: its parts contradict each other", name);
}

void state_load_own(vp_machine *m, const vp_state *state)
{
    load(m, state, true, NULL);
}

/*
 * The state goes through a new machine. That supplies the fields which an older file lacks, and
 * keeps a bad state from leaving this machine half changed.
 */
bool vp_state_restore(vp_machine *m, const vp_state *state, vp_error *error)
{
    vp_machine *spare = machine_create(&m->module, error);
    bool good = spare != NULL && load(spare, state, false, error);
    vp_state *whole = good ? vp_state_take(spare) : NULL;
    vp_close(spare);
    good = good && (whole != NULL ? load(m, whole, true, error) : fail(error, OUT_OF_MEMORY));
    vp_state_free(whole);
    return good;
}
