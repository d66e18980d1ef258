/* Making a machine in the whole library, which knows module files and keeps the waits of a run. */
#include "emu/machine/machine.h"
#include "emu/read/module_file.h"
#include "emu/read/wait_log.h"

vp_machine *vp_open(const char *panel, vp_error *error)
{
    bool is_file = module_file_is_named(panel);
    return wait_log_attach(is_file ? module_file_open(panel, NULL, 0, error)
                                   : machine_create_named(panel, error),
                           error);
}

vp_machine *vp_open_bytes(const void *bytes, size_t size, const char *name, vp_error *error)
{
    return wait_log_attach(module_file_open(name, bytes != NULL ? bytes : "", size, error), error);
}
