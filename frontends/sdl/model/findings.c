/* A run's diagnostics and expectations, as one list in time order. */
#include <stdlib.h>
#include <string.h>

#include "frontends/sdl/model/recording.h"

static finding of_diagnostic(const vp_diagnostic *d)
{
    return (finding){d->rule, d->time_ns, d->file, d->line, d->severity, .diagnostic = d};
}

static finding of_expectation(const vp_expectation *e)
{
    return (finding){
        e->key,          e->time_ns, e->file, e->line, e->failure != NULL ? VP_ERROR : VP_NOTE,
        .expectation = e};
}

static int by_time(const void *left, const void *right)
{
    const finding *a = left;
    const finding *b = right;
    if (a->time_ns != b->time_ns)
        return a->time_ns < b->time_ns ? -1 : 1;
    return a->order < b->order ? -1 : a->order > b->order;
}

bool findings_gather(recording *r)
{
    size_t diagnostics = vp_diagnostic_count(r->machine, VP_NOTE);
    r->finding_count = diagnostics;
    while (r->result != NULL &&
           vp_result_expectation(r->result, r->finding_count - diagnostics) != NULL)
        r->finding_count++;
    r->diagnostics = vp_diagnostic_list(r->machine);
    r->findings = calloc(r->finding_count + 1, sizeof *r->findings);
    if (r->diagnostics == NULL || r->findings == NULL)
        return false;
    for (size_t i = 0; i < r->finding_count; i++) {
        r->findings[i] = i < diagnostics
                             ? of_diagnostic(r->diagnostics[i])
                             : of_expectation(vp_result_expectation(r->result, i - diagnostics));
        r->findings[i].order = i;
    }
    qsort(r->findings, r->finding_count, sizeof *r->findings, by_time);
    return true;
}

bool finding_has_passed(const finding *f)
{
    return f->expectation != NULL && f->expectation->failure == NULL;
}

size_t first_failure(const recording *r)
{
    if (r->result != NULL && vp_result_verdict(r->result) == VP_PASSED)
        return NOTHING; /* it expects its errors */
    for (size_t i = 0; i < r->finding_count; i++)
        if (r->findings[i].severity == VP_ERROR)
            return i;
    return NOTHING;
}
