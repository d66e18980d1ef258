/* The files that a scenario names. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "emu/read/module_file.h"
#include "emu/scenario/runner.h"

#define ASSET_LIMIT 1000
#define ASSET_LIMIT_MIB 256

static const char *const marks[] = {"{panel}", "{bus}", "{temperature}", NULL};

/* Spaces are dropped, and a module file stands for its name. */
static bool add_setting(runner *r, const node *n, axis_name which, text *out)
{
    if (r->settings[which] == NULL)
        return refuse(r, n, "%s has no value; give it in the header or the matrix", marks[which]);
    const char *words = which == AXIS_PANEL ? scenario_panel_name(r) : r->settings[which]->text;
    for (; words != NULL && *words != '\0'; words++)
        if (strchr(" /", *words) == NULL)
            text_add(out, "%c", *words);
    return words != NULL;
}

/* Left as it is, a misspelt mark would have a whole matrix share one golden picture. */
static bool refuse_mark(runner *r, const node *n, const char *at)
{
    char written[sizeof(phrase)];
    node mark = *n;
    snprintf(written, sizeof written, "%.*s", (int)strcspn(at, "}") + 1, at);
    mark.text = written;
    return runner_refuse_unknown(r, &mark, "mark", marks);
}

bool value_fill_marks(runner *r, const node *n, bool refuses_others, text *out)
{
    for (const char *at = n->text; *at != '\0' && out->length < out->size - 1;) {
        axis_name which = AXIS_PANEL;
        while (which < AXIS_COUNT && strncasecmp(at, marks[which], strlen(marks[which])) != 0)
            which++;
        if (which == AXIS_COUNT && *at == '{' && refuses_others)
            return refuse_mark(r, n, at);
        if (which == AXIS_COUNT)
            text_add(out, "%c", *at);
        else if (!add_setting(r, n, which, out))
            return false;
        at += which < AXIS_COUNT ? strlen(marks[which]) : 1;
    }
    return true;
}

bool value_path(runner *r, const node *n, char path[PATH_MAX])
{
    char filled[PATH_MAX];
    text out = text_over(filled, sizeof filled);
    return value_text(r, n) && value_fill_marks(r, n, true, &out) &&
           (path_beside(n->document->path, filled, path, r->error) || node_blame(n, r->error));
}

bool path_is_same_file(const char *a, const char *b)
{
    struct stat first;
    struct stat second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

bool runner_note_input(runner *r, const char *path)
{
    return !r->checking || string_list_add(&r->scenario->inputs, path) ||
           fail(r->error, OUT_OF_MEMORY);
}

static bool refuse_too_much(runner *r, const node *n)
{
    return refuse(r, n, "the scenario names more than the limit of %d files, or %d MiB",
                  ASSET_LIMIT, ASSET_LIMIT_MIB);
}

/* Call when a file has been read. */
static bool count_bytes(runner *r, const node *n, size_t bytes)
{
    r->scenario->asset_bytes += bytes;
    return r->scenario->asset_bytes <= (size_t)ASSET_LIMIT_MIB << 20 || refuse_too_much(r, n);
}

/* The second pass only finds, so that runs on several threads can share a scenario. */
static asset *find_asset(runner *r, const node *n)
{
    char path[PATH_MAX];
    struct stat status;
    size_t count = 0;
    if (!value_path(r, n, path))
        return NULL;
    for (asset *a = r->scenario->assets; a != NULL; a = a->next, count++)
        if (strcmp(a->path, path) == 0)
            return a;
    bool usable = count < ASSET_LIMIT || refuse_too_much(r, n);
    usable = usable && (stat(path, &status) == 0 ||
                        refuse(r, n, "%s: cannot open: %s", path, strerror(errno)));
    usable = usable && (S_ISREG(status.st_mode) || refuse(r, n, "%s is not a plain file", path));
    usable = usable && runner_note_input(r, path);
    asset *added = usable ? calloc(1, sizeof *added) : NULL;
    if (added == NULL || (added->path = strdup(path)) == NULL) {
        if (usable)
            vp_error_set(r->error, OUT_OF_MEMORY);
        free(added);
        return NULL;
    }
    added->next = r->scenario->assets;
    r->scenario->assets = added;
    return added;
}

const document *value_document(runner *r, const node *n)
{
    asset *a = find_asset(r, n);
    if (a == NULL || a->document != NULL)
        return a != NULL ? a->document : NULL;
    a->document = document_read(a->path, NULL, 0, r->error);
    if (a->document == NULL)
        return NULL;
    size_t bytes = strlen(a->document->text);
    for (const node *each = a->document->newest; each != NULL; each = each->older)
        bytes += sizeof *each + strlen(each->text);
    return count_bytes(r, n, bytes) ? a->document : NULL;
}

const image *value_image(runner *r, const node *n)
{
    asset *a = find_asset(r, n);
    if (a == NULL || a->image.rgb != NULL)
        return a != NULL ? &a->image : NULL;
    a->image = image_read(a->path, r->error);
    bool good = a->image.rgb != NULL
                    ? count_bytes(r, n, (size_t)a->image.width * a->image.height * RGB_BYTES)
                    : node_blame(n, r->error);
    return good ? &a->image : NULL;
}

static bool read_bytes(asset *a, vp_error *error)
{
    FILE *file = fopen(a->path, "rb");
    bool good = file != NULL || fail(error, "cannot open: %s", strerror(errno));
    for (int byte; good && (byte = getc(file)) != EOF;) {
        good = a->bytes.count < HEX_LIST_LIMIT
                   ? hex_list_reserve(&a->bytes, a->bytes.count + 1, error)
                   : fail(error, "it is larger than the limit of %d bytes", HEX_LIST_LIMIT);
        if (good)
            a->bytes.values[a->bytes.count++] = (uint32_t)byte;
    }
    good = good && (!ferror(file) || fail(error, "cannot read: %s", strerror(errno)));
    if (file != NULL)
        fclose(file);
    if (good && a->bytes.count > 0)
        return true;
    if (good)
        vp_error_set(error, "the file is empty");
    error_prefix(error, a->path);
    return false;
}

const hex_list *value_file(runner *r, const node *n)
{
    asset *a = find_asset(r, n);
    if (a == NULL || a->bytes.count > 0)
        return a != NULL ? &a->bytes : NULL;
    bool good = read_bytes(a, r->error)
                    ? count_bytes(r, n, a->bytes.count * sizeof *a->bytes.values)
                    : node_blame(n, r->error);
    return good ? &a->bytes : NULL;
}

void assets_free(asset *first)
{
    for (asset *a = first, *next = NULL; a != NULL; a = next) {
        next = a->next;
        document_free(a->document);
        hex_list_free(&a->bytes);
        free(a->image.rgb);
        free(a->path);
        free(a);
    }
}
