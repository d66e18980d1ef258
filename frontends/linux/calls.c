/* The call stack that came with the program's last use of a device. */
#include <string.h>

#include "frontends/linux/board.h"

void keep_calls(board *b, const packet *p)
{
    if (p->calls_size == 0)
        return;
    memcpy(b->calls, p->bytes + p->size, p->calls_size);
    b->calls_size = p->calls_size;
}

size_t find_calls(void *context, vp_call calls[VP_CALL_LIMIT])
{
    const board *b = context;
    const char *at = b->calls;
    size_t count = 0;
    for (; count < VP_CALL_LIMIT && at + sizeof(uint64_t) < b->calls + b->calls_size; count++) {
        const char *file = at + sizeof(uint64_t);
        const char *function = file + strlen(file) + 1;
        calls[count] = (vp_call){file, *function != '\0' ? function : NULL};
        memcpy(&calls[count].line_or_address, at, sizeof(uint64_t));
        at = function + strlen(function) + 1;
    }
    return count;
}
