/* Filling in a vp_error. */
#ifndef EMU_MACHINE_ERROR_H
#define EMU_MACHINE_ERROR_H

#include "core/util.h"
#include "emu/vpanel.h"

/* Puts "file:line: " before the message. */
void error_locate(vp_error *error, const char *file, uint64_t line);
/* Puts "place: " before it. */
void error_prefix(vp_error *error, const char *place);
/* Adds an indented line. Nothing may be put before the message after this. */
void error_advise(vp_error *error, const char *advice);
/* "unknown WHAT 'word'; did you mean ...?", or with `otherwise` if nothing is near. */
void error_unknown(vp_error *error, const char *what, const char *word,
                   const char *(*name_at)(size_t index), const char *otherwise);

/* For `return fail(...)`. A macro, so that analysers can see the result. */
#define fail(...) (vp_error_set(__VA_ARGS__), false)
#define PAST_TIME_LIMIT "virtual time would pass its limit of 100 years"
#define OUT_OF_MEMORY "out of memory"

#endif
