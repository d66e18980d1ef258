/* A state on disk: a header, then the records as one zlib stream. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "emu/machine/error.h"
#include "emu/machine/state.h"
#include "emu/write/atomic_file.h"

#define STATE_VERSION 2
#define STATE_LIMIT_MIB 32
#define STATE_LIMIT_BYTES ((size_t)STATE_LIMIT_MIB << 20)

#define MAGIC "VPSTATE\n"
enum {
    NUMBER_BYTES = 4,
    VERSION_AT = sizeof MAGIC - 1,
    SIZE_AT = VERSION_AT + NUMBER_BYTES,
    CRC_AT =
        SIZE_AT + NUMBER_BYTES, /* of the stream as stored, since zlib's own misses some damage */
    HEADER_BYTES = CRC_AT + NUMBER_BYTES
};

static bool write_state(FILE *out, const void *content)
{
    const vp_state *state = content;
    uLongf packed_size = compressBound(state->size);
    uint8_t *file = malloc(HEADER_BYTES + packed_size);
    if (file == NULL)
        return false;
    memcpy(file, MAGIC, VERSION_AT);
    store_little_endian(file + VERSION_AT, STATE_VERSION, NUMBER_BYTES);
    store_little_endian(file + SIZE_AT, state->size, NUMBER_BYTES);
    uint8_t *packed = file + HEADER_BYTES;
    bool written = compress2(packed, &packed_size, state->bytes, state->size, Z_BEST_SPEED) == Z_OK;
    if (written) {
        store_little_endian(file + CRC_AT, crc32(0, packed, (uInt)packed_size), NUMBER_BYTES);
        written = fwrite(file, HEADER_BYTES + packed_size, 1, out) == 1;
    }
    free(file);
    return written;
}

bool vp_state_write(const vp_state *state, const char *path, vp_error *error)
{
    return atomic_file_write(path, write_state, state, error);
}

static bool read_header(FILE *in, vp_state *state, uLong *crc, vp_error *error)
{
    uint8_t header[HEADER_BYTES] = {0};
    size_t got = fread(header, 1, sizeof header, in);
    if (ferror(in))
        return fail(error, "%s: cannot read: %s", state->file, strerror(errno));
    if (memcmp(header, MAGIC, VERSION_AT) != 0)
        return fail(error, "%s: this is not a vpanel state file%s", state->file,
                    got == 0 ? ": it is empty" : "");
    if (got < sizeof header)
        return fail(error, "%s: the state is damaged: it is cut short", state->file);
    uint64_t version = load_little_endian(header + VERSION_AT, NUMBER_BYTES);
    if (version < 1 || version > STATE_VERSION)
        return fail(
            error, "%s: the state is in format %" PRIu64 ", and this release reads formats 1 to %d",
            state->file, version, STATE_VERSION);
    *crc = (uLong)load_little_endian(header + CRC_AT, NUMBER_BYTES);
    state->size = (size_t)load_little_endian(header + SIZE_AT, NUMBER_BYTES);
    if (state->size == 0 || state->size > STATE_LIMIT_BYTES)
        return fail(error, "%s: the state is damaged: its size is not within the limit of %d MiB",
                    state->file, STATE_LIMIT_MIB);
    return true;
}

static const char no_memory[] = OUT_OF_MEMORY;

/* Returns what is wrong, or NULL. */
static const char *inflate_records(FILE *in, z_stream *stream, uLong stated_crc)
{
    uLong crc = 0;
    uint8_t chunk[16384];
    int status = Z_OK;
    while (status == Z_OK) {
        if (stream->avail_in == 0) {
            stream->next_in = chunk;
            stream->avail_in = (uInt)fread(chunk, 1, sizeof chunk, in);
            crc = crc32(crc, chunk, stream->avail_in);
        }
        if (stream->avail_in == 0 || stream->total_in > 2 * STATE_LIMIT_BYTES)
            break;
        status = inflate(stream, Z_NO_FLUSH);
    }
    stream->next_in = NULL;
    if (status == Z_MEM_ERROR)
        return no_memory;
    if (status == Z_OK)
        return "it is cut short";
    if (status == Z_STREAM_END && (stream->avail_in != 0 || fgetc(in) != EOF))
        return "there are bytes after its end";
    if (status != Z_STREAM_END || stream->avail_out != 0 || crc != stated_crc)
        return "it fails its checksum";
    return NULL;
}

static bool read_records(FILE *in, vp_state *state, uLong crc, vp_error *error)
{
    state->bytes = malloc(state->size);
    z_stream stream = {.next_out = state->bytes, .avail_out = (uInt)state->size};
    if (state->bytes == NULL || inflateInit(&stream) != Z_OK)
        return fail(error, OUT_OF_MEMORY);
    const char *fault = inflate_records(in, &stream, crc);
    int cause = errno;
    inflateEnd(&stream);
    if (ferror(in))
        return fail(error, "%s: cannot read: %s", state->file, strerror(cause));
    if (fault == no_memory)
        return fail(error, OUT_OF_MEMORY);
    return fault == NULL || fail(error, "%s: the state is damaged: %s", state->file, fault);
}

vp_state *vp_state_read(const char *path, vp_error *error)
{
    FILE *in = fopen(path, "rb");
    if (in == NULL) {
        error_set(error, "%s: cannot open: %s", path, strerror(errno));
        return NULL;
    }
    vp_state *state = calloc(1, sizeof *state);
    if (state != NULL)
        state->file = strdup(path);
    bool good = (state != NULL && state->file != NULL) || fail(error, OUT_OF_MEMORY);
    uLong crc = 0;
    good = good && read_header(in, state, &crc, error) && read_records(in, state, crc, error);
    fclose(in);
    if (good)
        return state;
    vp_state_free(state);
    return NULL;
}
