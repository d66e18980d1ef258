/* A small YAML file that is one flat map of keys to single values. */
#ifndef EMU_INPUT_YAML_MAP_H
#define EMU_INPUT_YAML_MAP_H

#include "emu/vpanel.h"

#define YAML_MAP_LIMIT_KIB 64

/* Returns false with the cause; the file and line are added for it. */
typedef bool yaml_entry_reader(void *context, const char *key, const char *value, uint64_t line,
                               vp_error *error);

bool read_yaml_map(const char *path, yaml_entry_reader *take, void *context, vp_error *error);

#endif
