/* The families of controllers, told apart by the form of their traffic: `wrong-controller`. */
#ifndef CONTROLLERS_FAMILY_H
#define CONTROLLERS_FAMILY_H

#include "controllers/command.h"

typedef enum {
    FAMILY_ULTRACHIP,
    FAMILY_SOLOMON,
    FAMILY_DCS,
    FAMILY_INDEX_REGISTER,
    FAMILY_COUNT
} family;

/* What a run's commands say of one family, set against the chip's own. */
typedef struct {
    bool in_favour[COMMAND_CODES]; /* the code came in a form that only this family has */
    bool against[COMMAND_CODES];   /* or that only the chip's own has */
    cause first;                   /* of those in favour */
    bool has_first;
} family_evidence;

typedef struct {
    bool has_command;
    cause command;
    uint64_t data_count; /* transfers written since; the chip's port adds to it */
    family_evidence evidence[FAMILY_COUNT];
} family_tally;

/* Weighs the last command, and starts on this one. */
void family_count_command(chip *c, uint8_t code);
/* Call when the input ends: firmware may try several families before it finds its chip. */
void family_judge(chip *c);

#endif
