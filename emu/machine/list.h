/* Lists that the user frees with vp_list_free. */
#ifndef EMU_MACHINE_LIST_H
#define EMU_MACHINE_LIST_H

#include "emu/vpanel.h"

/*
 * One zeroed block: `count` pointers and a NULL, then `items`, then so many bytes more. NULL if
 * memory is short.
 */
void *list_create(size_t count, size_t item_size, size_t more_size, void **items);

#endif
