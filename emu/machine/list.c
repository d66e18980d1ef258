#include "emu/machine/list.h"

#include <stdlib.h>

void *list_create(size_t count, size_t item_size, size_t more_size, void **items)
{
    size_t pointers_size = (count + 1) * sizeof(void *);
    pointers_size += -pointers_size % _Alignof(max_align_t);
    char *block = calloc(1, pointers_size + count * item_size + more_size);
    *items = block != NULL ? block + pointers_size : NULL;
    return block;
}

void vp_list_free(void *list)
{
    free(list);
}
