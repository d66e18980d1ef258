/*
 * Tables that describe state field by field. They give saving, loading and its range checks, and
 * keep the file format apart from how a compiler lays a struct out.
 *
 * Saved files hold these names, so a field keeps its name and the size of its integers. Fields may
 * be added, moved and removed, and arrays may grow or shrink: see docs/state.md.
 */
#ifndef CORE_STATE_H
#define CORE_STATE_H

#include "core/util.h"

#define STATE_NAME_BYTES 96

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

/* Rows of integers, wherever they lie. */
typedef struct {
    void *first;
    size_t size; /* of one integer */
    size_t rows, columns;
    size_t stride; /* from row to row, in bytes */
    int64_t least;
    uint64_t most;
} state_grid;

/* The part in use of an array of unsigned integers, whose rows are `pitch` of them apart. */
#define STATE_GRID(first, rows, columns, pitch, most)                                              \
    (state_grid)                                                                                   \
    {                                                                                              \
        first, sizeof *(first), rows, columns, (pitch) * sizeof *(first), 0, most                  \
    }

typedef struct state_visitor {
    void (*visit)(struct state_visitor *self, const char *name, const state_grid *values);
} state_visitor;

static inline void state_visit_grid(state_visitor *v, const char *name, state_grid values)
{
    v->visit(v, name, &values);
}

/* A record "GROUP.FIELD" for each field of `count` structs, `stride` bytes apart. */
void state_visit_each(state_visitor *v, const char *group, const state_field *fields, void *first,
                      size_t count, size_t stride);

static inline void state_visit(state_visitor *v, const char *group, const state_field *fields,
                               void *one)
{
    state_visit_each(v, group, fields, one, 1, 0);
}

#endif
