/* How each expectation of a recorded run came out, for the debugger. */
#include <stdlib.h>
#include <string.h>

#include "emu/scenario/runner.h"

#define PASS_LIMIT 10000

static char *copy_of(outcome *o, size_t slot, const char *words)
{
    free(o->texts[slot]);
    return o->texts[slot] = strdup(words);
}

static outcome *add(runner *r, const node *n, const char *key)
{
    vp_result *result = r->result;
    outcome *grown = realloc(result->outcomes, (result->outcome_count + 1) * sizeof *grown);
    if (grown == NULL)
        return NULL;
    result->outcomes = grown;
    outcome *o = &grown[result->outcome_count];
    *o = (outcome){.view = {key, r->machine->board.now_ns, .line = n->line, .x = -1, .y = -1}};
    o->view.file = copy_of(o, OUTCOME_FILE, n->document->path);
    result->outcome_count += o->view.file != NULL;
    return o->view.file != NULL ? o : NULL;
}

void outcome_begin(runner *r, const node *n, const char *key)
{
    r->expecting = r->writes_nothing && !r->checking ? key : NULL;
    r->expected_at = n;
    r->outcomes_before = r->result != NULL ? r->result->outcome_count : 0;
}

void outcome_end(runner *r)
{
    if (r->expecting != NULL && r->result->outcome_count == r->outcomes_before &&
        r->outcomes_before < PASS_LIMIT)
        add(r, r->expected_at, r->expecting);
    r->expecting = NULL;
}

/* A rule is expected at its line, and judged at the end. */
static outcome *earlier_pass(const runner *r, const node *n)
{
    for (size_t i = r->result->outcome_count; r->expecting == NULL && i > 0; i--) {
        outcome *o = &r->result->outcomes[i - 1];
        if (o->view.failure == NULL && o->view.line == n->line &&
            strstr(o->view.key, "rule") != NULL && strcmp(o->view.file, n->document->path) == 0)
            return o;
    }
    return NULL;
}

void outcome_fail(runner *r, const node *n, const char *message)
{
    if (!r->writes_nothing || r->checking || r->result->failure_count > FAILURE_LIMIT)
        return;
    outcome *o = earlier_pass(r, n);
    o = o != NULL ? o : add(r, n, r->expecting != NULL ? r->expecting : "step");
    if (o != NULL)
        o->view.failure = copy_of(o, OUTCOME_FAILURE, message);
}

static outcome *fresh_failure(const runner *r)
{
    bool has_one = r->expecting != NULL && r->result->outcome_count > r->outcomes_before;
    return has_one ? &r->result->outcomes[r->result->outcome_count - 1] : NULL;
}

void outcome_point_at(runner *r, uint32_t x, uint32_t y)
{
    outcome *o = fresh_failure(r);
    if (o != NULL) {
        o->view.x = (int32_t)x;
        o->view.y = (int32_t)y;
    }
}

/* Outside the region, it is the glass. */
static uint8_t *over_glass(const runner *r, const image *picture, region part)
{
    image whole = image_cut(&r->glass, (region){0, 0, r->glass.width, r->glass.height}, 0);
    for (uint32_t y = 0; whole.rgb != NULL && y < part.height; y++)
        memcpy(image_at(&whole, part.x, part.y + y), image_at(picture, 0, y),
               (size_t)part.width * RGB_BYTES);
    return whole.rgb;
}

void outcome_add_pictures(runner *r, const image *expected, const image *difference, region part)
{
    outcome *o = fresh_failure(r);
    if (o == NULL)
        return;
    o->view.expected = o->pictures[0] = over_glass(r, expected, part);
    o->view.difference = o->pictures[1] = over_glass(r, difference, part);
}
