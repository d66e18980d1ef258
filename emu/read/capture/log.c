#include "emu/read/capture/log.h"

/* The player fills it in, so it needs no notices. */
const observer_class capture_log_class = {0};
