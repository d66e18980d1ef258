/* The heading of a record in a state: its name, the size of a value, and their count and shape. */
#include <string.h>

#include "emu/machine/state.h"

#define COUNT_BYTES 4
#define FIRST_WITH_COLUMNS 3

bool state_record_read(const uint8_t **at, const uint8_t *end, uint32_t version, state_record *r)
{
    size_t numbers_size = 1 + COUNT_BYTES + (version >= FIRST_WITH_COLUMNS ? COUNT_BYTES : 0);
    const uint8_t *name_end = memchr(*at, 0, MIN((size_t)(end - *at), STATE_NAME_BYTES));
    if (name_end == NULL || (size_t)(end - name_end) <= numbers_size)
        return false;
    const uint8_t *numbers = name_end + 1;
    *r = (state_record){.name = (const char *)*at,
                        .size = numbers[0],
                        .count = (size_t)load_little_endian(numbers + 1, COUNT_BYTES),
                        .values = numbers + numbers_size};
    if (version >= FIRST_WITH_COLUMNS)
        r->columns = (size_t)load_little_endian(numbers + 1 + COUNT_BYTES, COUNT_BYTES);
    if ((uint64_t)r->size * r->count > (uint64_t)(end - r->values))
        return false;
    *at = r->values + r->size * r->count;
    return true;
}

size_t state_record_write_heading(uint8_t *out, const state_record *r)
{
    size_t length = strlen(r->name) + 1;
    if (out != NULL) {
        memcpy(out, r->name, length);
        out[length] = (uint8_t)r->size;
        store_little_endian(out + length + 1, r->count, COUNT_BYTES);
        store_little_endian(out + length + 1 + COUNT_BYTES, r->columns, COUNT_BYTES);
    }
    return length + 1 + COUNT_BYTES + COUNT_BYTES;
}
