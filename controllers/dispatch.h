/* From words on the bus to entries of the command table, and the rules that the table decides. */
#ifndef CONTROLLERS_DISPATCH_H
#define CONTROLLERS_DISPATCH_H

#include "controllers/chip.h"

#define UNDRIVEN_BYTE 0xff /* assumed: the data line is pulled up */

extern const bus_target chip_byte_target;
/* What becomes of any command while the chip is not awake. */
command_status chip_mode_status(const chip *c);
/* Adds bytes to the present command, without acting on them. */
void chip_record(chip *c, const uint8_t *bytes, size_t count);
bool chip_needs_idle(const chip_class *cls, uint8_t code);
bool chip_is_replying(const chip *c);
uint8_t chip_read(chip *c);
/* True if data goes to RAM or nowhere, so that its timing cannot matter until the next event. */
bool chip_is_streaming(const chip *c);
void chip_write_stream(chip *c, const uint8_t *bytes, size_t count);
/* Tells the listener of the present command now, if there is anything new to tell. */
void chip_list_command(chip *c);
void chip_close_command(chip *c);
/* For a `target` of the chip's own: call for every transfer that is written with D/C low. */
void chip_note_command(chip *c, uint8_t code);

/* command_rules.c: judges the present command against the table. */
void chip_judge_command(chip *c);
/* As a refresh starts: reports settings that were dropped and are still missing. */
void chip_judge_losses(chip *c);
/* How to keep clear of BUSY on this chip. */
const char *chip_busy_fix(const chip *c);

#endif
