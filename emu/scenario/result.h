/* Building up the result of a run. */
#ifndef EMU_SCENARIO_RESULT_H
#define EMU_SCENARIO_RESULT_H

#include "emu/machine/machine.h"
#include "emu/write/result.h"

/* NULL if memory is short. */
vp_result *result_create(const char *name, const char *file);
void result_fail(vp_result *r, vp_verdict verdict, const char *message);
/* Keeps the end of what its firmware has printed, as far as memory allows. */
void result_add_output(vp_result *r, const char *printed);
/* Adds a copy, unless it is there already. False if memory is short. */
bool string_list_add(string_list *list, const char *item);
void string_list_free(string_list *list);
/* Adds the machine's errors and warnings, unless their rules are excused. */
void result_add_diagnostics(vp_result *r, const vp_machine *m, bool strict, rule_set excused);
/* Takes the run's part of the page, if it was recorded. False if memory is short. */
bool result_close(vp_result *r, const vp_machine *m);

#endif
