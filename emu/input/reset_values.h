/* The `reset-values` key of a module file. */
#ifndef EMU_INPUT_RESET_VALUES_H
#define EMU_INPUT_RESET_VALUES_H

#include "controllers/module.h"
#include "emu/input/yaml_tree.h"

/* Replaces the module's list. On failure, `at` is the node to blame. */
bool read_reset_values(module *m, const node *map, const node **at, vp_error *error);

#endif
