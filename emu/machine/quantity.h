/* Numbers with units, such as "1.5ms", "1,5 ms" or "-10C", read exactly and without a locale. */
#ifndef EMU_MACHINE_QUANTITY_H
#define EMU_MACHINE_QUANTITY_H

#include "emu/vpanel.h"

#define FASTEST_BUS_HZ 1000000000

typedef struct {
    const char *name;
    uint8_t exponent; /* one of this unit is 10^exponent of the result's */
} unit_name;

typedef struct {
    const char *what;    /* "a time" */
    const char *example; /* with the units allowed */
    const char *range;   /* `least` to `most` in words */
    int64_t least, most;
    unit_name units[8];
} quantity;

extern const quantity quantity_time;        /* ns */
extern const quantity quantity_rate;        /* Hz */
extern const quantity quantity_temperature; /* thousandths of a degree Celsius */
extern const quantity quantity_voltage;     /* mV */
extern const quantity quantity_current;     /* nA */
extern const quantity quantity_charge;      /* nC */

/* The whole of `words` must be the quantity. It is rounded to the nearest unit of the result. */
bool quantity_parse(const char *words, const quantity *kind, int64_t *value, vp_error *error);

#endif
