#include "emu/scenario/result.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "emu/machine/error.h"
#include "emu/scenario/golden.h"
#include "emu/write/html_log.h"

#define KEPT_OUTPUT_BYTES 65536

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
    for (size_t i = 0; i < r->outcome_count; i++) {
        for (size_t k = 0; k < OUTCOME_TEXTS; k++)
            free(r->outcomes[i].texts[k]);
        free(r->outcomes[i].pictures[0]);
        free(r->outcomes[i].pictures[1]);
    }
    free(r->outcomes);
    string_list_free(&r->warnings);
    string_list_free(&r->updates);
    golden_uses_free(r->goldens);
    free(r->name);
    free(r->file);
    free(r->html);
    free(r->output);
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

void result_add_output(vp_result *r, const char *printed)
{
    size_t kept = r->output != NULL ? strlen(r->output) : 0;
    size_t size = kept + strlen(printed) + 1;
    char *grown = size > 1 ? realloc(r->output, size) : NULL;
    if (grown == NULL)
        return;
    memcpy(grown + kept, printed, size - kept);
    if (size > KEPT_OUTPUT_BYTES)
        memmove(grown, grown + size - KEPT_OUTPUT_BYTES, KEPT_OUTPUT_BYTES);
    r->output = grown;
}

const char *vp_result_output(const vp_result *r)
{
    return r->verdict != VP_PASSED && r->output != NULL ? r->output : "";
}

bool string_list_add(string_list *list, const char *item)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], item) == 0)
            return true;
    char **grown = realloc(list->items, (list->count + 1) * sizeof *grown);
    if (grown == NULL)
        return false;
    list->items = grown;
    if ((grown[list->count] = strdup(item)) == NULL)
        return false;
    list->count++;
    return true;
}

void string_list_free(string_list *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
}

static void add_stack(text *out, const char *heading, const char *stack)
{
    for (const char *end = NULL; (end = strchr(stack, '\n')) != NULL; stack = end + 1) {
        text_add(out, "\n  %s %.*s", heading, (int)(end - stack), stack);
        heading = "  from";
    }
}

static void describe(const vp_diagnostic *d, vp_error *line)
{
    vp_error_set(line, "%s: %s [%s]; fix: %s", vp_severity_name(d->severity), d->message, d->rule,
                 d->fix);
    if (d->file != NULL)
        error_locate(line, d->file, d->line);
    text out = {line->message, sizeof line->message, strlen(line->message)};
    add_stack(&out, "in", d->stack);
    add_stack(&out, "BUSY since", d->busy_stack);
    if (d->lacks_debug_info)
        text_add(
            &out,
            "\n  for source lines, run an ELF file that was built with -g and is not stripped");
}

void result_add_diagnostics(vp_result *r, const vp_machine *m, bool strict, rule_set excused)
{
    const diag_log *log = &m->board.log;
    for (const diagnostic *d = log->entries; d < log->entries + log->count; d++) {
        shown_diagnostic shown;
        vp_error line;
        if (d->severity == NOTE || (excused & RULE_BIT(d->rule)))
            continue;
        describe(diagnostic_show(d, &shown), &line);
        if (strict || d->severity == ERROR)
            result_fail(r, VP_FAILED, line.message);
        else if (!string_list_add(&r->warnings, line.message))
            result_fail(r, VP_BROKEN, OUT_OF_MEMORY);
    }
}

bool result_close(vp_result *r, const vp_machine *m)
{
    r->panel_ns = vp_now_ns(m);
    return html_log_of(m) == NULL || (r->html = html_of_run(m)) != NULL;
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

vp_result *vp_result_of_error(const char *name, const char *message)
{
    vp_result *r = result_create(name, name);
    if (r != NULL)
        result_fail(r, VP_BROKEN, message);
    return r;
}

vp_verdict vp_result_verdict(const vp_result *r)
{
    return r->verdict;
}

const char *vp_result_warning(const vp_result *r, size_t index)
{
    return index < r->warnings.count ? r->warnings.items[index] : NULL;
}

const char *vp_result_update(const vp_result *r, size_t index)
{
    return index < r->updates.count ? r->updates.items[index] : NULL;
}

const char *vp_result_failure(const vp_result *r, size_t index)
{
    return index < r->failure_count ? r->failures[index] : NULL;
}

const vp_expectation *vp_result_expectation(const vp_result *r, size_t index)
{
    return index < r->outcome_count ? &r->outcomes[index].view : NULL;
}
