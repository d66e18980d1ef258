/* A state from disk or from memory, compressed or plain. */
#define ZLIB_CONST
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "emu/machine/error.h"
#include "emu/machine/state.h"

/* No stored state is so long, so the rest of a longer file need not be read. */
#define MOST_STORED_BYTES (2 * STATE_LIMIT_BYTES)
#define FIRST_READ_BYTES 65536

static const char *unpack(const uint8_t *packed, size_t size, vp_state *state)
{
    z_stream stream = {.next_in = packed,
                       .avail_in = (uInt)MIN(size, MOST_STORED_BYTES),
                       .next_out = state->bytes,
                       .avail_out = (uInt)state->size};
    if (inflateInit(&stream) != Z_OK)
        return state_no_memory;
    int status = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
    if (status == Z_MEM_ERROR)
        return state_no_memory;
    if (status == Z_BUF_ERROR && stream.avail_in == 0)
        return "it is cut short";
    if (status == Z_STREAM_END && stream.avail_in != 0)
        return "there are bytes after its end";
    return status != Z_STREAM_END || stream.avail_out != 0 ? "it fails its checksum" : NULL;
}

vp_state *vp_state_from_bytes(const void *bytes, size_t size, vp_error *error)
{
    return state_parse(bytes, size, "state", unpack, error);
}

/* NULL with errno set on failure. */
static uint8_t *read_all(FILE *in, size_t *size)
{
    uint8_t *bytes = NULL;
    *size = 0;
    for (size_t room = FIRST_READ_BYTES; room <= MOST_STORED_BYTES && !feof(in); room *= 2) {
        uint8_t *grown = realloc(bytes, room);
        if (grown != NULL) {
            bytes = grown;
            *size += fread(bytes + *size, 1, room - *size, in);
        }
        if (grown == NULL || ferror(in)) {
            free(bytes);
            return NULL;
        }
    }
    return bytes;
}

vp_state *vp_state_read(const char *path, vp_error *error)
{
    FILE *in = fopen(path, "rb");
    if (in == NULL) {
        vp_error_set(error, "%s: cannot open: %s", path, strerror(errno));
        return NULL;
    }
    size_t size = 0;
    uint8_t *bytes = read_all(in, &size);
    if (bytes == NULL)
        vp_error_set(error, "%s: cannot read: %s", path, strerror(errno));
    fclose(in);
    vp_state *state = bytes != NULL ? state_parse(bytes, size, path, unpack, error) : NULL;
    free(bytes);
    return state;
}
