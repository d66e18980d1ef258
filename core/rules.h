/* The mistakes that vpanel can name. Rule names are public: scripts and CI depend on them. */
#ifndef CORE_RULES_H
#define CORE_RULES_H

#include <stdbool.h>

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
    RULE_COUNT
} rule;

typedef struct {
    const char *name;
    const char *summary;
    const char *explanation; /* paragraphs, unwrapped, split by newlines */
    bool per_command;        /* each command gets a diagnostic of its own, not one folded count */
} rule_info;

extern const rule_info rule_table[RULE_COUNT];

#endif
