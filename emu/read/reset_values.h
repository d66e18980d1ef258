/* The `reset-values` key of a module file. */
#ifndef EMU_READ_RESET_VALUES_H
#define EMU_READ_RESET_VALUES_H

#include "controllers/module.h"
#include "emu/text/yaml_tree.h"

/* Replaces the module's list. On failure, `at` is the node to blame. */
bool reset_values_read(module *m, const node *map, const node **at, vp_error *error);

#endif
