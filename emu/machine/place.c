#include "emu/machine/place.h"

#include <inttypes.h>

#include "core/utf8.h"

source_place place_of(const origin *o)
{
    const source_place *found = o->calls != NULL ? o->calls->look_up(o->calls) : NULL;
    if (found != NULL && found->file != NULL)
        return *found;
    return (source_place){o->file, o->line, o->excerpt, "",
                          found != NULL && found->lacks_debug_info};
}

void place_add_stack(text *out, const origin *o)
{
    source_place at = place_of(o);
    char file[STACK_TEXT_BYTES / 2];
    if (*at.stack != '\0' || at.file == NULL) {
        text_add(out, "%s", at.stack);
        return;
    }
    utf8_printable(file, sizeof file, at.file);
    text_add(out, "%s:%" PRIu64 "\n", file, at.line);
}
