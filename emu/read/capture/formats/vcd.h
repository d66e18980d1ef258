/* Value change dumps (IEEE 1364): what the header's reader and the body's share. */
#ifndef EMU_READ_CAPTURE_FORMATS_VCD_H
#define EMU_READ_CAPTURE_FORMATS_VCD_H

#include "emu/read/capture/source.h"

#define VCD_BUFFER_BYTES ((size_t)1 << 19)
#define VCD_WORD_LIMIT ((size_t)1 << 16) /* of a value with its identifier */

/* One identifier. */
typedef struct {
    uint64_t key;  /* zero in an empty slot */
    uint64_t mask; /* the wires that it drives */
    uint64_t ones; /* those of them that its bit 0 drives */
    bool strobes;
    uint8_t analogue; /* which of the surroundings it gives, from 1 */
} vcd_signal;

typedef struct {
    uint8_t *at, *end; /* a zero byte follows `end` */
    bool at_end_of_file;
    uint64_t line;
    uint64_t consumed_bytes;

    uint64_t body_offset, body_line;
    uint64_t ns_per_tick, ticks_per_ns; /* one of them is 1 */
    uint32_t tick_hz;                   /* in their place, if the file has no timescale */
    bool jitters; /* simavr rounds some times up and some down, so they can step back by one */
    vcd_signal *signals; /* a hash table */
    size_t slot_mask;
    vcd_signal *by_letter[UINT8_MAX + 1];

    bool has_time, told, ended;
    uint64_t most_ticks, first_tick, tick, tick_line;
    uint64_t levels, told_levels;
    bool strobed;
    unsigned env_changes; /* a bit for each of those */
    int32_t env_milli[ENV_COUNT];

    char word[VCD_WORD_LIMIT];
    uint8_t buffer[VCD_BUFFER_BYTES + sizeof(uint64_t)];
} vcd_reader;

/* vcd_header.c */
bool vcd_read_header(source *s, vp_error *error);

/* vcd.c */
/* The next word, valid until the next call: "" at the end, and NULL on failure. */
const char *vcd_next_word(source *s, vp_error *error);
uint64_t vcd_key(const uint8_t *start, const uint8_t *end);

#endif
