/* The decoders' settings that an analyser's program saves with a capture. */
#ifndef EMU_READ_CAPTURE_FORMATS_ANALYSERS_H
#define EMU_READ_CAPTURE_FORMATS_ANALYSERS_H

#include <jansson.h>

#include "emu/read/capture/source.h"

/* These take what they understand, since the capture can be read without. */
void analysers_of_saleae(source *s, const json_t *meta);
void analysers_of_dsview(source *s, const char *decoders);

#endif
