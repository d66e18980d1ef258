#include "core/state.h"

#include "core/text.h"

void state_visit_each(state_visitor *v, const char *group, const state_field *fields, void *first,
                      size_t count, size_t stride)
{
    for (const state_field *f = fields; f->name != NULL; f++) {
        char name[STATE_NAME_BYTES];
        text out = text_over(name, sizeof name);
        text_add(&out, "%s.%s", group, f->name);
        state_visit_grid(v, name,
                         (state_grid){(uint8_t *)first + f->offset, f->size, count,
                                      f->total_size / f->size, stride, f->least, f->most});
    }
}
