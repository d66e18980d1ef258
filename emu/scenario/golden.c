/* `--update`: which golden pictures may be written, and writing them. */
#include "emu/scenario/golden.h"

#include <stdlib.h>
#include <string.h>

#include "emu/scenario/runner.h"
#include "emu/write/atomic_file.h"

void golden_uses_free(golden_use *first)
{
    for (golden_use *use = first, *next = NULL; use != NULL; use = next) {
        next = use->next;
        free(use->path);
        free(use->place);
        free(use->actual.rgb);
        free(use->replacement.rgb);
        free(use);
    }
}

static bool repeats(const golden_use *a, const golden_use *b)
{
    return strcmp(a->path, b->path) == 0 && strcmp(a->place, b->place) == 0 &&
           memcmp(&a->terms.part, &b->terms.part, sizeof(region)) == 0 &&
           memcmp(a->actual.rgb, b->actual.rgb,
                  (size_t)a->actual.width * a->actual.height * RGB_BYTES) == 0;
}

bool golden_use_add(vp_result *r, golden_use *use)
{
    golden_use **end = &r->goldens;
    size_t count = 0;
    for (; *end != NULL && !repeats(*end, use); end = &(*end)->next)
        count++;
    if (*end == NULL && count < GOLDEN_LIMIT)
        *end = use;
    else
        golden_uses_free(use);
    return count < GOLDEN_LIMIT;
}

/* The nearest folder that exists is resolved, so that two spellings of a new file compare equal. */
static void resolve(const char *path, char resolved[PATH_MAX])
{
    char head[PATH_MAX];
    size_t length = (size_t)snprintf(head, sizeof head, "%s", path);
    while (realpath(length > 0 ? head : ".", resolved) == NULL && length > 0) {
        while (length > 0 && head[--length] != '/')
            continue;
        head[length] = '\0';
    }
    for (const char *part = path + length; *part != '\0';) {
        size_t size = strcspn(part, "/");
        size_t used = strlen(resolved);
        if (size == 2 && strncmp(part, "..", size) == 0 && strrchr(resolved, '/') != NULL)
            *strrchr(resolved, '/') = '\0';
        else if (size > 1 || (size == 1 && *part != '.'))
            snprintf(resolved + used, PATH_MAX - used, "/%.*s", (int)size, part);
        part += size + (part[size] == '/');
    }
}

typedef struct {
    vp_result *result;
    const golden_use *use;
    char *file; /* resolved */
    size_t order;
} claim;

static int by_file(const void *a, const void *b)
{
    const claim *first = a;
    const claim *second = b;
    int order = strcmp(first->file, second->file);
    return order != 0 ? order : (first->order > second->order) - (first->order < second->order);
}

static void refuse_claim(const claim *c, const char *why)
{
    vp_error line;
    vp_error_set(&line, "%s: --update will not write %s: %s", c->use->place, c->use->path, why);
    if (c->result->verdict == VP_PASSED)
        result_fail(c->result, VP_BROKEN, line.message);
}

/* Of the claims on one file, the first that has a new picture for it; or NULL. */
static const claim *find_writer(const claim *first, const claim *end)
{
    while (first < end && first->use->replacement.rgb == NULL)
        first++;
    return first < end ? first : NULL;
}

typedef struct {
    const char *const *paths;
    size_t count;
} input_list;

static void check_file(const claim *first, const claim *end, const input_list *inputs)
{
    const claim *writer = find_writer(first, end);
    vp_error why = {""};
    for (const claim *c = first; writer != NULL && c < end && *why.message == '\0'; c++)
        if (!golden_use_holds(c->use, &writer->use->replacement))
            vp_error_set(&why,
                         "'%s' (%s) and '%s' (%s) need different pictures there; give each its own "
                         "file, as with {temperature} in its name",
                         writer->result->name, writer->use->place, c->result->name, c->use->place);
    for (size_t i = 0; writer != NULL && i < inputs->count; i++)
        if (path_is_same_file(first->file, inputs->paths[i]))
            vp_error_set(&why, "a scenario also reads it; use 'picture', or another file");
    for (const claim *c = first; *why.message != '\0' && c < end; c++)
        refuse_claim(c, why.message);
}

static void write_file(const claim *first, const claim *end, const input_list *inputs)
{
    const claim *writer = find_writer(first, end);
    const claim *owner = writer; /* the run that is said to have written it */
    (void)inputs;
    while (owner != NULL && owner->result->verdict != VP_PASSED)
        owner = find_writer(owner + 1, end);
    if (owner == NULL)
        return;
    const char *path = owner->use->path;
    const char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    vp_error error;
    snprintf(folder, sizeof folder, "%.*s", slash != NULL ? (int)(slash - path) : 0, path);
    if (!path_make_folder(folder, &error) ||
        !image_write(&writer->use->replacement, path, &error) ||
        !(string_list_add(&owner->result->updates, path) || fail(&error, OUT_OF_MEMORY))) {
        error_prefix(&error, owner->use->place);
        result_fail(owner->result, VP_BROKEN, error.message);
    }
}

static void for_each_file(const claim *claims, size_t count, const input_list *inputs,
                          void (*visit)(const claim *, const claim *, const input_list *))
{
    for (const claim *first = claims, *end = claims; first < claims + count; first = end) {
        while (end < claims + count && strcmp(end->file, first->file) == 0)
            end++;
        visit(first, end, inputs);
    }
}

/* With `claims` NULL, it only counts. */
static size_t list_claims(vp_result *const *results, size_t count, claim *claims)
{
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        if (results[i] == NULL || results[i]->verdict != VP_PASSED)
            continue;
        for (const golden_use *use = results[i]->goldens; use != NULL; use = use->next, listed++) {
            char file[PATH_MAX] = "";
            if (claims == NULL)
                continue;
            resolve(use->path, file);
            claims[listed] = (claim){results[i], use, strdup(file), listed};
        }
    }
    return listed;
}

void vp_write_updates(vp_result *const *results, size_t count, const char *const *inputs,
                      size_t input_count)
{
    claim *claims = calloc(list_claims(results, count, NULL) + 1, sizeof *claims);
    size_t listed = claims != NULL ? list_claims(results, count, claims) : 0;
    bool has_memory = claims != NULL;
    for (size_t i = 0; i < listed; i++)
        has_memory &= claims[i].file != NULL;
    if (has_memory) {
        qsort(claims, listed, sizeof *claims, by_file);
        for_each_file(claims, listed, &(input_list){inputs, input_count}, check_file);
        for_each_file(claims, listed, NULL, write_file);
    }
    for (size_t i = 0; i < listed; i++)
        free(claims[i].file);
    free(claims);
    for (size_t i = 0; i < count; i++) {
        if (results[i] == NULL || results[i]->goldens == NULL)
            continue;
        if (!has_memory)
            result_fail(results[i], VP_BROKEN, OUT_OF_MEMORY);
        golden_uses_free(results[i]->goldens);
        results[i]->goldens = NULL;
    }
}
