/* A named group of bits in a command's bytes, and what its codes mean in real units. */
#ifndef CONTROLLERS_FIELD_H
#define CONTROLLERS_FIELD_H

#include "core/text.h"

/* Codes `first` to `last` mean base, base + step, and so on. */
typedef struct {
    uint16_t first, last;
    int32_t base, step;
    uint8_t stride; /* if set, only every stride-th code is listed */
} code_range;

#define SCALE_RANGES 3

/* A code that is in no range and has no name is reserved. */
typedef struct {
    const char *unit;
    bool milli; /* values are in thousandths of the unit */
    code_range ranges[SCALE_RANGES];
    const int32_t *values; /* by code, where the steps are uneven */
    const char *const *names;
    size_t name_count;
    uint8_t divisor; /* if set, ranges give this multiple of the value */
    bool hex;        /* the code is a key or a set of bits, not an amount */
    /* Codes off the table that vendors' own code has, on modules that work. */
    code_range shipped;
} scale;

#define NAMES(...)                                                                                 \
    &(const scale)                                                                                 \
    {                                                                                              \
        .names = (const char *const[]){__VA_ARGS__},                                               \
        .name_count = sizeof((const char *const[]){__VA_ARGS__}) / sizeof(const char *)            \
    }

typedef enum {
    NOT_AN_ADDRESS,
    ADDRESS_BOUND,    /* of a window or of the scan */
    ADDRESS_POSITION, /* it decides where a picture lands */
} address_kind;

typedef struct {
    const char *name; /* as in the datasheet; "" for bits that only have to be there */
    uint8_t command;
    uint8_t byte;
    uint8_t msb, lsb;    /* with msb above 7, of the 16 bits that start at `byte` */
    const scale *scale;  /* NULL for a plain number */
    bool low_byte_first; /* for such 16 bits */
    uint8_t address;     /* an address_kind */
} field;

/* How many of the command's bytes it takes to hold the field. */
size_t field_extent(const field *f);
uint32_t field_code(const field *f, const uint8_t *bytes);
/* All 16 bits that hold a wide field, or the 8 that hold a narrow one. */
uint32_t field_word(const field *f, const uint8_t *bytes);
/* Bits of `code` that do not fit are dropped. */
void field_store(const field *f, uint8_t *bytes, uint32_t code);

bool field_is_listed(const field *f, uint32_t code);
/* Of a code that is not listed: it lies between two steps of the table, or vendors ship it. */
bool field_is_known_to_work(const field *f, uint32_t code);
/* In the scale's unit. Assumed: a reserved code acts as the nearest listed one. */
int32_t field_value(const field *f, uint32_t code);
/* The code whose value is nearest, within the scale's first range. */
uint32_t field_code_for(const field *f, int32_t value);
/* Adds "VDH=11 V". */
void field_describe(const field *f, uint32_t code, text *out);

#endif
