/* The libFuzzer targets, in one list for each file. A list ends with a NULL name. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include "tests/support/support.h"

#define SEED(text) text, sizeof(text) - 1

typedef struct {
    const char *name;
    void (*run)(const uint8_t *bytes, size_t size);
    const char *seed;
    size_t seed_size;
    void (*prepare)(const char *name); /* may be NULL; may add seeds to corpus/ */
} fuzz_target;

extern const fuzz_target parser_targets[], firmware_targets[], chip_targets[];

#endif
