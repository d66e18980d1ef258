/* Whether hosts find the firmware's call stacks. */
#ifndef FRONTENDS_HOST_STACKS_H
#define FRONTENDS_HOST_STACKS_H

#include <stdbool.h>
#include <stdlib.h>

static inline bool wants_call_stacks(void)
{
    return getenv("VPANEL_NO_STACKS") == NULL;
}

#endif
