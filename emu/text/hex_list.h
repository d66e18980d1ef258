/* The words of a `cmd`, `data` or `read` line: "98 00 98", "ff*2888", "(f0 0f)*1444", "xx". */
#ifndef EMU_TEXT_HEX_LIST_H
#define EMU_TEXT_HEX_LIST_H

#include "emu/vpanel.h"

#define HEX_LIST_LIMIT 4000000

/* Starts zeroed. Its memory is reused from line to line. */
typedef struct {
    uint32_t *values;
    bool *wild; /* true where the word was `xx`; filled in only if that is allowed */
    size_t count, capacity;
} hex_list;

void hex_list_free(hex_list *list);
bool hex_list_reserve(hex_list *list, size_t count, vp_error *error);
/* Words may be up to `bits` wide. */
bool hex_list_parse(const char *words, unsigned bits, bool allow_wild, hex_list *list,
                    vp_error *error);

/* A decimal count from 1 to HEX_LIST_LIMIT. */
bool hex_list_take_count(const char **at, size_t *count, vp_error *error);

#endif
