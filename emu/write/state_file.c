/* A state on disk, where its body is compressed. */
#include <stdlib.h>
#include <zlib.h>

#include "emu/machine/state.h"
#include "emu/write/atomic_file.h"

static bool write_state(FILE *out, const void *content)
{
    const vp_state *state = content;
    uLongf packed_size = compressBound(state->size);
    uint8_t *file = malloc(STATE_HEADER_BYTES + packed_size);
    bool written = file != NULL && compress2(file + STATE_HEADER_BYTES, &packed_size, state->bytes,
                                             state->size, Z_BEST_SPEED) == Z_OK;
    if (written) {
        state_write_header(file, state, packed_size, true);
        written = fwrite(file, STATE_HEADER_BYTES + packed_size, 1, out) == 1;
    }
    free(file);
    return written;
}

bool vp_state_write(const vp_state *state, const char *path, vp_error *error)
{
    return atomic_file_write(path, write_state, state, error);
}
