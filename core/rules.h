/* The mistakes that vpanel can name. Rule names are public: scripts and CI depend on them. */
#ifndef CORE_RULES_H
#define CORE_RULES_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    RULE_COMMAND_WHILE_BUSY,
    RULE_COMMAND_WHILE_ASLEEP,
    RULE_REFRESH_WITHOUT_POWER,
    RULE_REFRESH_INTERRUPTED,
    RULE_UNINITIALISED_RAM,
    RULE_UNINITIALISED_LUT,
    RULE_NO_WAVEFORM,
    RULE_RAM_OVERRUN,
    RULE_RAM_UNDERRUN,
    RULE_ADDRESS_OUTSIDE_WINDOW,
    RULE_INVALID_WINDOW,
    RULE_RESOLUTION_MISMATCH,
    RULE_PARAMETER_COUNT,
    RULE_RESERVED_VALUE,
    RULE_UNKNOWN_COMMAND,
    RULE_RESET_TOO_SHORT,
    RULE_BUS_TIMING,
    RULE_INCOMPLETE_WORD,
    RULE_POWER_SEQUENCE,
    RULE_LEFT_POWERED,
    RULE_DC_IMBALANCE,
    RULE_REFRESH_TOO_OFTEN,
    RULE_TEMPERATURE_RANGE,
    RULE_OTP_MISUSE,
    RULE_TEARING,
    RULE_WAIT_TIMEOUT,
    RULE_READ_MISMATCH,
    RULE_NOT_MODELLED,
    RULE_STALE_RAM,
    RULE_WRONG_CONTROLLER,
    RULE_WIRING,
    RULE_WEAK_REFRESH,
    RULE_FIRMWARE_CRASH,
    RULE_VCOM_MISMATCH,
    RULE_COLOUR_SETTING,
    RULE_COUNT
} rule;

typedef uint64_t rule_set;
#define RULE_BIT(rule) ((rule_set)1 << (rule))
_Static_assert(RULE_COUNT <= 64, "a set of rules fits 64 bits");

typedef struct {
    const char *name;
    const char *summary;
    const char *explanation; /* paragraphs, unwrapped, split by newlines */
    bool per_command;        /* each command gets a diagnostic of its own, not one folded count */
    /* Once it is an error, these follow from it and become notes: */
    bool explains_own_warnings;
    rule_set explains;
} rule_info;

extern const rule_info rule_table[RULE_COUNT];

#endif
