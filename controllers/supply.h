/* What a chip draws from its supply: a current for each of four states, and the time in each. */
#ifndef CONTROLLERS_SUPPLY_H
#define CONTROLLERS_SUPPLY_H

#include "core/text.h"

/* A TFT is refreshing for as long as it is lit. */
typedef enum {
    SUPPLY_DEEP_SLEEP,
    SUPPLY_IDLE,
    SUPPLY_RAILS_ON,
    SUPPLY_REFRESHING,
    SUPPLY_STATES,
    SUPPLY_NONE = SUPPLY_STATES
} supply_state;

#define SUPPLY_MOST_NA 500000000 /* so that the charge of the longest run fits 63 bits */

typedef struct {
    uint32_t na;
    bool is_assumed; /* borrowed from another chip or module */
} supply_current;

#define STATED_UA(ua)                                                                              \
    {                                                                                              \
        (uint32_t)((ua)*MILLI), false                                                              \
    }
#define ASSUMED_UA(ua)                                                                             \
    {                                                                                              \
        (uint32_t)((ua)*MILLI), true                                                               \
    }

typedef struct {
    uint8_t state;
    uint64_t since_ns;          /* TIME_NEVER until a state is loaded over it */
    uint64_t ns[SUPPLY_STATES]; /* up to then */
} supply_meter;

typedef struct chip chip;

/* Call after whatever may have changed the chip's state. */
void supply_update(chip *c);
/* The module's figure, or else the controller's. */
supply_current supply_current_in(const chip *c, supply_state state);
uint64_t supply_time_ns(const chip *c, supply_state state);
uint64_t supply_charge_nc(const chip *c, supply_state state);

/* "35 uA", "48.1 mC". */
phrase current_text(int64_t na);
phrase charge_text(int64_t nc);

#endif
