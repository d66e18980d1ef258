/* The inside of a vp_state. docs/state.md has the format. */
#ifndef EMU_MACHINE_STATE_H
#define EMU_MACHINE_STATE_H

#include "core/state.h"
#include "emu/vpanel.h"

#define STATE_VERSION 3
#define STATE_LIMIT_MIB 32
#define STATE_LIMIT_BYTES ((size_t)STATE_LIMIT_MIB << 20)
#define STATE_HEADER_BYTES 20

struct vp_state {
    char *name;     /* for messages; NULL if it was taken from a machine */
    uint8_t *bytes; /* the body: the module's identity, then the records */
    size_t size;
};

/* state.c. For a state that this process took of the same module, which cannot fail. */
void state_load_own(vp_machine *m, const vp_state *state);

/* state_record.c */

typedef struct {
    const char *name;
    size_t size, count; /* of one value, and of values */
    size_t columns;     /* values in a row; zero for as many as the field has */
    const uint8_t *values;
} state_record;

/* Reads a record of that format, and moves `at` past it. False unless a whole one is there. */
bool state_record_read(const uint8_t **at, const uint8_t *end, uint32_t version, state_record *r);
/* Writes all but the values, unless `out` is NULL. Returns the length. */
size_t state_record_write_heading(uint8_t *out, const state_record *r);

/* state_upgrade.c: rewrites the body of an earlier format. Returns what is wrong, or NULL. */
const char *state_upgrade(vp_state *state, uint32_t version);

/* state_bytes.c */

/* Fills all of the state's body from a zlib stream. Returns what is wrong, or NULL. */
typedef const char *state_unpacker(const uint8_t *packed, size_t size, vp_state *state);

extern const char state_no_memory[]; /* as what is wrong */

/* Without `unpack`, only the plain form is read. NULL on failure. */
vp_state *state_parse(const uint8_t *bytes, size_t size, const char *name, state_unpacker *unpack,
                      vp_error *error);
/* Fills in the header that comes before the stored form of the body. */
void state_write_header(uint8_t *header, const vp_state *state, size_t stored_size, bool is_packed);

#endif
