/* From a return address in this process to a place in one of its files. It needs _GNU_SOURCE. */
#ifndef FRONTENDS_HOST_CODE_ADDRESS_H
#define FRONTENDS_HOST_CODE_ADDRESS_H

#include <dlfcn.h>
#include <link.h>

#include "emu/vpanel.h"

/* The file is "" for the program itself, and NULL if the address is in none. */
static inline vp_call call_returning_to(void *address)
{
    vp_call call = {NULL, NULL, 0};
#ifdef DLFO_STRUCT_HAS_EH_DBASE /* since glibc 2.35; dladdr1 also searches the symbols */
    struct dl_find_object found;
    const struct link_map *file =
        _dl_find_object(address, &found) == 0 ? found.dlfo_link_map : NULL;
#else
    Dl_info symbol;
    struct link_map *file = NULL;
    dladdr1(address, &symbol, (void **)&file, RTLD_DL_LINKMAP);
#endif
    if (file != NULL) {
        call.file = file->l_name;
        call.line_or_address = (uintptr_t)address - file->l_addr - 1; /* which is in the call */
    }
    return call;
}

#endif
