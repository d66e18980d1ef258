#include "emu/scenario/result.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/error.h"
#include "emu/output/story.h"

vp_result *result_create(const char *name, const char *file)
{
    vp_result *r = calloc(1, sizeof *r);
    if (r != NULL && (r->name = strdup(name)) != NULL && (r->file = strdup(file)) != NULL)
        return r;
    vp_result_free(r);
    return NULL;
}

void vp_result_free(vp_result *r)
{
    if (r == NULL)
        return;
    for (size_t i = 0; i < r->failure_count; i++)
        free(r->failures[i]);
    for (size_t i = 0; i < r->update_count; i++)
        free(r->updates[i]);
    free(r->updates);
    free(r->name);
    free(r->file);
    free(r->html);
    free(r);
}

void result_fail(vp_result *r, vp_verdict verdict, const char *message)
{
    r->verdict = MAX(r->verdict, verdict);
    if (r->failure_count > FAILURE_LIMIT && verdict == VP_BROKEN)
        free(r->failures[--r->failure_count]); /* why it stopped must be told */
    if (r->failure_count > FAILURE_LIMIT)
        return;
    r->failures[r->failure_count] =
        strdup(r->failure_count < FAILURE_LIMIT || verdict == VP_BROKEN ? message : "and more");
    r->failure_count += r->failures[r->failure_count] != NULL;
}

bool result_add_update(vp_result *r, const char *path)
{
    for (size_t i = 0; i < r->update_count; i++)
        if (strcmp(r->updates[i], path) == 0)
            return true;
    char **grown = realloc(r->updates, (r->update_count + 1) * sizeof *grown);
    if (grown == NULL)
        return false;
    r->updates = grown;
    if ((grown[r->update_count] = strdup(path)) == NULL)
        return false;
    r->update_count++;
    return true;
}

void result_add_diagnostics(vp_result *r, const vp_machine *m, bool strict, uint32_t excused)
{
    const diag_log *log = &m->board.log;
    for (const diagnostic *d = log->entries; d < log->entries + log->count; d++) {
        vp_error line;
        if (d->severity < (strict ? WARNING : ERROR) || (excused & BIT(d->rule)))
            continue;
        error_set(&line, "%s: %s [%s]; fix: %s", vp_severity_name((vp_severity)d->severity),
                  d->message, rule_table[d->rule].name, d->fix);
        if (d->origin.file != NULL)
            error_locate(&line, d->origin.file, d->origin.line);
        result_fail(r, VP_FAILED, line.message);
    }
}

bool result_close(vp_result *r, const vp_machine *m)
{
    return m->watchers[WATCH_STORY] == NULL || (r->html = story_html(m)) != NULL;
}

vp_result *vp_result_of(const vp_machine *m, const char *name, bool strict)
{
    vp_result *r = result_create(name, name);
    if (r == NULL)
        return NULL;
    result_add_diagnostics(r, m, strict, 0);
    if (result_close(r, m))
        return r;
    vp_result_free(r);
    return NULL;
}

vp_verdict vp_result_verdict(const vp_result *r)
{
    return r->verdict;
}

const char *vp_result_update(const vp_result *r, size_t index)
{
    return index < r->update_count ? r->updates[index] : NULL;
}

const char *vp_result_failure(const vp_result *r, size_t index)
{
    return index < r->failure_count ? r->failures[index] : NULL;
}
