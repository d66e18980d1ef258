/* A state as it is stored: a header, then the body, either plain or as one zlib stream. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/machine/state.h"

#define PACKED_MAGIC "VPSTATE\n"
#define PLAIN_MAGIC "VPPLAIN\n"
#define CRC32_POLYNOMIAL 0xedb88320U

enum {
    NUMBER_BYTES = 4,
    VERSION_AT = sizeof PACKED_MAGIC - 1,
    SIZE_AT = VERSION_AT + NUMBER_BYTES,
    CRC_AT =
        SIZE_AT + NUMBER_BYTES, /* of the body as stored, since zlib's own misses some damage */
};
_Static_assert(CRC_AT + NUMBER_BYTES == STATE_HEADER_BYTES, "the header ends with the CRC");

const char state_no_memory[] = OUT_OF_MEMORY;

/* The core has no zlib to call for it. */
static uint32_t crc32_of(const uint8_t *bytes, size_t size)
{
    uint32_t table[UINT8_MAX + 1];
    for (uint32_t i = 0; i < COUNT_OF(table); i++) {
        table[i] = i;
        for (size_t bit = 0; bit < BYTE_BITS; bit++)
            table[i] = table[i] >> 1 ^ (table[i] & 1 ? CRC32_POLYNOMIAL : 0);
    }
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++)
        crc = table[(uint8_t)crc ^ bytes[i]] ^ crc >> BYTE_BITS;
    return ~crc;
}

void state_write_header(uint8_t *header, const vp_state *state, size_t stored_size, bool is_packed)
{
    memcpy(header, is_packed ? PACKED_MAGIC : PLAIN_MAGIC, VERSION_AT);
    store_little_endian(header + VERSION_AT, STATE_VERSION, NUMBER_BYTES);
    store_little_endian(header + SIZE_AT, state->size, NUMBER_BYTES);
    store_little_endian(header + CRC_AT, crc32_of(header + STATE_HEADER_BYTES, stored_size),
                        NUMBER_BYTES);
}

size_t vp_state_to_bytes(const vp_state *state, void *bytes, size_t capacity)
{
    size_t size = STATE_HEADER_BYTES + state->size;
    if (size <= capacity) {
        memcpy((uint8_t *)bytes + STATE_HEADER_BYTES, state->bytes, state->size);
        state_write_header(bytes, state, state->size, false);
    }
    return size;
}

static bool starts_with(const uint8_t *bytes, size_t size, const char *magic)
{
    return size >= VERSION_AT && memcmp(bytes, magic, VERSION_AT) == 0;
}

static bool check_header(const uint8_t *bytes, size_t size, bool can_unpack, vp_error *error)
{
    bool is_packed = starts_with(bytes, size, PACKED_MAGIC);
    if (!is_packed && !starts_with(bytes, size, PLAIN_MAGIC))
        return fail(error, "this is not a vpanel state file%s", size == 0 ? ": it is empty" : "");
    if (is_packed && !can_unpack)
        return fail(error, "the state is compressed, and only the whole of libvpanel reads that");
    if (size < STATE_HEADER_BYTES)
        return fail(error, "the state is damaged: it is cut short");
    uint64_t version = load_little_endian(bytes + VERSION_AT, NUMBER_BYTES);
    if (version < 1 || version > STATE_VERSION)
        return fail(error,
                    "the state is in format %" PRIu64 ", and this release reads formats 1 to %d",
                    version, STATE_VERSION);
    uint64_t body_size = load_little_endian(bytes + SIZE_AT, NUMBER_BYTES);
    return (body_size > 0 && body_size <= STATE_LIMIT_BYTES) ||
           fail(error, "the state is damaged: its size is not within the limit of %d MiB",
                STATE_LIMIT_MIB);
}

static const char *copy_plain(const uint8_t *stored, size_t size, vp_state *state)
{
    if (size != state->size)
        return size < state->size ? "it is cut short" : "there are bytes after its end";
    memcpy(state->bytes, stored, size);
    return NULL;
}

/* Returns what is wrong, or NULL. */
static const char *read_body(const uint8_t *bytes, size_t size, state_unpacker *unpack,
                             vp_state *state)
{
    uint32_t version = (uint32_t)load_little_endian(bytes + VERSION_AT, NUMBER_BYTES);
    const uint8_t *stored = bytes + STATE_HEADER_BYTES;
    size_t stored_size = size - STATE_HEADER_BYTES;
    state->size = (size_t)load_little_endian(bytes + SIZE_AT, NUMBER_BYTES);
    state->bytes = malloc(state->size);
    if (state->bytes == NULL)
        return state_no_memory;
    bool is_plain = unpack == NULL || starts_with(bytes, size, PLAIN_MAGIC);
    const char *fault = (is_plain ? copy_plain : unpack)(stored, stored_size, state);
    if (fault != NULL)
        return fault;
    if (crc32_of(stored, stored_size) != load_little_endian(bytes + CRC_AT, NUMBER_BYTES))
        return "it fails its checksum";
    return version < STATE_VERSION ? state_upgrade(state, version) : NULL;
}

vp_state *state_parse(const uint8_t *bytes, size_t size, const char *name, state_unpacker *unpack,
                      vp_error *error)
{
    if (!check_header(bytes, size, unpack != NULL, error)) {
        error_prefix(error, name);
        return NULL;
    }
    vp_state *state = calloc(1, sizeof *state);
    bool is_made = state != NULL && (state->name = strdup(name)) != NULL;
    const char *fault = is_made ? read_body(bytes, size, unpack, state) : state_no_memory;
    if (fault == NULL)
        return state;
    if (fault == state_no_memory)
        vp_error_set(error, OUT_OF_MEMORY);
    else
        vp_error_set(error, "%s: the state is damaged: %s", name, fault);
    vp_state_free(state);
    return NULL;
}
