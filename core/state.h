/*
 * Tables that describe state field by field. They give saving, loading and its range checks, and
 * keep the file format apart from how a compiler lays a struct out.
 *
 * Saved files hold these names, so a field keeps its name and its size. Rows may be added, moved
 * and removed: see docs/state.md.
 */
#ifndef CORE_STATE_H
#define CORE_STATE_H

#include "core/util.h"

/* An integer, or an array of them. A table ends with a row that has no name. */
typedef struct {
    const char *name;
    size_t offset, size, total_size; /* of one integer, and of them all */
    int64_t least;                   /* if it is negative, the field is signed */
    uint64_t most;
} state_field;

#define STATE_WITHIN(type, member, element, low, high)                                             \
    {                                                                                              \
#member, offsetof(type, member), sizeof(element), sizeof(((type *)NULL)->member), low,     \
            high                                                                                   \
    }
#define STATE(type, member, element) STATE_WITHIN(type, member, element, 0, UINT64_MAX)
#define STATE_FLAG(type, member) STATE_WITHIN(type, member, bool, 0, 1)
#define STATE_END                                                                                  \
    {                                                                                              \
        NULL                                                                                       \
    }

/* `count` structs, `stride` bytes apart. */
typedef struct {
    const char *name;
    const state_field *fields;
    void *first;
    size_t count, stride;
} state_block;

typedef struct state_visitor {
    void (*visit)(struct state_visitor *self, state_block block);
} state_visitor;

static inline void state_visit(state_visitor *v, const char *name, const state_field *fields,
                               void *one)
{
    v->visit(v, (state_block){name, fields, one, 1, 0});
}

#endif
