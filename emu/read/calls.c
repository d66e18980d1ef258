#include "emu/read/calls.h"

#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"

#define BUCKETS 1021
#define HASH_FACTOR 31

typedef struct {
    observer observer;
    vp_machine *machine;
    vp_call_finder *finder;
    void *context;
    uint64_t found_ns; /* when it was last asked */
    known_stack *found;
    known_stack *buckets[BUCKETS];
    uint32_t count;
    program_file *programs;
} stack_table;

static void release(observer *self)
{
    stack_table *t = (stack_table *)self;
    for (size_t i = 0; i < BUCKETS; i++) {
        for (known_stack *s = t->buckets[i], *next = NULL; s != NULL; s = next) {
            next = s->next;
            free(s->place);
            free(s);
        }
    }
    for (program_file *p = t->programs, *next = NULL; p != NULL; p = next) {
        next = p->next;
        debug_info_close(p->info);
        free(p);
    }
}

static stack_table *table_of(vp_machine *m, vp_error *error)
{
    static const observer_class table_class = {.release = release};
    stack_table *t = machine_observer(m, &table_class);
    if (t == NULL && (t = observer_create(&table_class, sizeof *t, error)) != NULL) {
        t->machine = m;
        machine_attach(m, &t->observer);
    }
    return t;
}

static const source_place *look_up(call_stack *self)
{
    known_stack *s = (known_stack *)self;
    if (s->place == NULL)
        s->place = calls_look_up(s);
    return s->place;
}

static bool has_calls(const known_stack *s, const vp_call *calls, size_t count)
{
    for (size_t i = 0; s->count == count && i < count; i++)
        if (s->calls[i].line_or_address != calls[i].line_or_address ||
            strcmp(s->calls[i].file, calls[i].file) != 0)
            return false;
    return s->count == count;
}

static known_stack *copy_calls(stack_table *t, const vp_call *calls, size_t count)
{
    known_stack *s = calloc(1, sizeof *s + count * sizeof *calls);
    for (size_t i = 0; s != NULL && i < count; i++) {
        const char *function = calls[i].function;
        s->calls[i] = (vp_call){machine_keep_name(t->machine, calls[i].file),
                                function != NULL ? machine_keep_name(t->machine, function) : NULL,
                                calls[i].line_or_address};
        if (s->calls[i].file == NULL) {
            free(s);
            return NULL;
        }
    }
    return s;
}

known_stack *calls_keep(vp_machine *m, const vp_call *calls, size_t count)
{
    stack_table *t = count > 0 ? table_of(m, NULL) : NULL;
    uint64_t hash = 0;
    if (t == NULL)
        return NULL;
    for (size_t i = 0; i < count; i++)
        hash = hash * HASH_FACTOR + calls[i].line_or_address;
    known_stack **bucket = &t->buckets[hash % BUCKETS];
    for (known_stack *s = *bucket; s != NULL; s = s->next)
        if (has_calls(s, calls, count))
            return s;

    known_stack *added = t->count < STACK_LIMIT ? copy_calls(t, calls, count) : NULL;
    if (added == NULL)
        return NULL;
    *added = (known_stack){{look_up}, *bucket, &t->programs, .number = ++t->count, .count = count};
    return *bucket = added;
}

/* Each of the firmware's calls takes time, so one instant has one stack. */
static void find_calls(void *context)
{
    stack_table *t = context;
    vp_machine *m = t->machine;
    vp_call calls[VP_CALL_LIMIT];
    if (t->found_ns != m->board.now_ns) {
        size_t count = t->finder(t->context, calls);
        t->found = calls_keep(m, calls, MIN(count, VP_CALL_LIMIT));
        t->found_ns = m->board.now_ns;
        machine_notify(m, (notice){ON_CALLS, .detail = t->found});
    }
    m->board.origin.calls = (call_stack *)t->found;
}

bool vp_find_calls(vp_machine *m, vp_call_finder *finder, void *context, vp_error *error)
{
    stack_table *t = table_of(m, error);
    if (t == NULL)
        return false;
    t->finder = finder;
    t->context = context;
    t->found_ns = TIME_NEVER;
    m->board.find_calls = finder != NULL ? find_calls : NULL;
    m->board.calls_context = t;
    m->board.origin.calls = NULL;
    return true;
}
