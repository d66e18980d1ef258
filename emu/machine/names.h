/* Looking up the names that users type. Letter case never matters. */
#ifndef EMU_MACHINE_NAMES_H
#define EMU_MACHINE_NAMES_H

#include "controllers/module.h"
#include "core/rules.h"
#include "emu/vpanel.h"

/* Compares as ASCII, whatever the locale. */
bool name_equals(const char *a, const char *b);
bool name_starts_with(const char *whole, const char *start);
/* The index at which `name_at` lists the word, or -1. */
ptrdiff_t name_index(const char *word, const char *(*name_at)(size_t index));
/* As vp_nearest_name, for a list that ends with NULL. */
const char *name_nearest_listed(const char *word, const char *const *names);

const module *name_find_module(const char *name, vp_error *error);
const rule_info *name_find_rule(const char *name, vp_error *error);

#endif
