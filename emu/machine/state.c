/* A machine's state as a run of named records, and back again with every value checked. */
#include "emu/machine/state.h"

#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/machine/machine.h"
#include "emu/machine/quantity.h"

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
    size_t at;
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

/* From the host's byte order to the file's, or back. */
static inline void copy_values(uint8_t *to, const uint8_t *from, size_t size, size_t length)
{
    if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__) {
        for (size_t at = 0; at < length; at++)
            to[at] = from[at ^ (size - 1)];
    } else if (length == sizeof(uint8_t)) { /* a call for each pixel would be slow */
        *to = *from;
    } else if (length == sizeof(uint16_t)) {
        memcpy(to, from, sizeof(uint16_t));
    } else {
        memcpy(to, from, length);
    }
}

static void save_record(state_visitor *visitor, const char *name, const state_grid *values)
{
    writer *w = (writer *)visitor;
    const state_grid g = *values;
    size_t row_size = g.columns * g.size;
    w->at +=
        state_record_write_heading(w->bytes != NULL ? w->bytes + w->at : NULL,
                                   &(state_record){name, g.size, g.rows * g.columns, g.columns});
    uint8_t *out = w->bytes != NULL ? w->bytes + w->at : NULL;
    for (size_t row = 0; out != NULL && row < g.rows; row++)
        copy_values(out + row * row_size, (const uint8_t *)g.first + row * g.stride, g.size,
                    row_size);
    w->at += g.rows * row_size;
}

vp_state *vp_state_take(const vp_machine *machine)
{
    vp_machine *m = (vp_machine *)machine; /* saving only reads through it */
    identity id = identify(&m->module);
    size_t id_size = strlen(id.text) + 1;
    writer c = {.visitor = {save_record}, .at = id_size};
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
    free(state->name);
    free(state->bytes);
    free(state);
}

static bool is_in_range(const state_grid *f, uint64_t value)
{
    uint64_t sign = UINT64_C(1) << (f->size * BYTE_BITS - 1) % (sizeof value * BYTE_BITS);
    if (f->least < 0 && (value & sign))
        return -(int64_t)(~value & (sign - 1)) - 1 >= f->least;
    return value <= f->most && (f->least < 0 || value >= (uint64_t)f->least);
}

static bool all_in_range(const state_grid *f, const uint8_t *in, size_t total_size)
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
    const uint8_t *bytes, *end;
    uint32_t starts[RECORD_LIMIT]; /* of the records; zero once one has been loaded */
    size_t count, first_unused;
    bool is_trusted;                  /* its values need no check */
    char fault[2 * STATE_NAME_BYTES]; /* the first */
} reader;

/* Returns false unless whole records fill the rest of the state. */
static bool list_records(reader *r, const uint8_t *at)
{
    for (state_record record; at < r->end && r->count < RECORD_LIMIT;) {
        r->starts[r->count++] = (uint32_t)(at - r->bytes);
        if (!state_record_read(&at, r->end, STATE_VERSION, &record))
            return false;
    }
    return at == r->end;
}

/* The chips of a cascade share their names, so each record is handed out once. */
static bool take_record(reader *r, const char *name, state_record *record)
{
    while (r->first_unused < r->count && r->starts[r->first_unused] == 0)
        r->first_unused++;
    for (uint32_t *start = r->starts + r->first_unused; start < r->starts + r->count; start++) {
        const uint8_t *at = r->bytes + *start;
        if (*start != 0 && strcmp((const char *)at, name) == 0) {
            *start = 0;
            return state_record_read(&at, r->end, STATE_VERSION, record);
        }
    }
    return false;
}

/* Copies as many rows and columns as both have. */
static void copy_record(state_record from, state_grid to)
{
    size_t columns = from.columns > 0 ? from.columns : to.columns;
    for (size_t row = 0, done = 0; row < to.rows && done < from.count; row++, done += columns) {
        size_t count = MIN(MIN(columns, to.columns), from.count - done);
        copy_values((uint8_t *)to.first + row * to.stride, from.values + done * to.size, to.size,
                    count * to.size);
    }
}

/* A field with no record is left as it is. */
static void load_record(state_visitor *visitor, const char *name, const state_grid *values)
{
    reader *r = (reader *)visitor;
    state_record record;
    if (r->fault[0] != '\0' || !take_record(r, name, &record))
        return;
    text fault = text_over(r->fault, sizeof r->fault);
    if (record.size != values->size)
        text_add(&fault, "%s has the wrong size", name);
    else if (!r->is_trusted && !all_in_range(values, record.values, record.count * record.size))
        text_add(&fault, "%s is out of range", name);
    else
        copy_record(record, *values);
}

static bool load(vp_machine *m, const vp_state *state, bool is_trusted, vp_error *error)
{
    const char *name = state->name != NULL ? state->name : "state";
    identity id = identify(&m->module);
    size_t id_size = strlen(id.text) + 1;
    if (state->size < id_size || memcmp(state->bytes, id.text, id_size) != 0)
        return fail(error, "%s: the state is of %.*s, not of %s", name,
                    (int)MIN(state->size, sizeof id.text), (const char *)state->bytes, id.text);
    reader r = {.visitor = {load_record},
                .bytes = state->bytes,
                .end = state->bytes + state->size,
                .is_trusted = is_trusted};
    if (!list_records(&r, state->bytes + id_size) || r.count == 0)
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
    for (size_t i = 0; spare != NULL && i < m->module.chips; i++)
        spare->chips[i]->meter.since_ns = TIME_NEVER; /* a file with no charge starts from none */
    bool good = spare != NULL && load(spare, state, false, error);
    vp_state *whole = good ? vp_state_take(spare) : NULL;
    vp_close(spare);
    good = good && (whole != NULL ? load(m, whole, true, error) : fail(error, OUT_OF_MEMORY));
    vp_state_free(whole);
    return good;
}
