#include "emu/text/yaml_tree.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/text/lines.h"

typedef struct {
    document *document;
    line_reader lines;
    size_t length;
    yaml_parser_t parser;
    node at; /* the place of the last event */

    node *open[YAML_DEPTH_LIMIT];
    char *open_anchors[YAML_DEPTH_LIMIT];
    size_t depth;
    struct {
        char *name;
        node *node;
    } anchors[YAML_ANCHOR_LIMIT];
    size_t anchor_count;
} reading;

/* Text pasted from a web page has them where YAML needs a plain space. */
static void blank_no_break_spaces(char *line)
{
    char *out = line;
    for (; *line != '\0'; line++) {
        bool no_break = separator_length(line) == 2;
        line += no_break;
        *out++ = (char)(no_break ? ' ' : *line);
    }
    *out = '\0';
}

static bool load_text(reading *r, vp_error *error)
{
    document *d = r->document;
    size_t capacity = 0;
    line_result result;
    while ((result = lines_next(&r->lines, error)) == LINE_READ) {
        size_t needed = r->length + r->lines.length + sizeof "\n";
        char *grown = needed > capacity ? realloc(d->text, capacity = 2 * needed) : d->text;
        if (grown == NULL)
            return fail(error, OUT_OF_MEMORY);
        d->text = grown;
        blank_no_break_spaces(r->lines.text);
        r->length = (size_t)(stpcpy(d->text + r->length, r->lines.text) - d->text);
        memcpy(d->text + r->length++, "\n", sizeof "\n");
        if (r->length > (size_t)YAML_LIMIT_KIB << 10)
            return fail(error, "%s:%" PRIu64 ": the file is larger than the limit of %d KiB",
                        d->path, r->lines.number, YAML_LIMIT_KIB);
    }
    return result == LINE_END && (r->length > 0 || fail(error, "%s:1: the file is empty", d->path));
}

static void move_to(reading *r, yaml_mark_t mark)
{
    for (; r->at.line <= mark.line && r->at.offset < r->length; r->at.line++)
        r->at.offset += strcspn(r->document->text + r->at.offset, "\n") + 1;
    r->at.line = (uint32_t)mark.line + 1;
    r->at.column = (uint32_t)mark.column + 1;
}

/* For a bad character, libyaml gives only its offset. */
static yaml_mark_t mark_at(const reading *r, size_t offset)
{
    yaml_mark_t mark = {0};
    for (size_t i = 0; i < MIN(offset, r->length); i++) {
        mark.line += r->document->text[i] == '\n';
        mark.column = r->document->text[i] == '\n' ? 0 : mark.column + 1;
    }
    return mark;
}

static bool reject_syntax(reading *r, vp_error *error)
{
    const yaml_parser_t *p = &r->parser;
    move_to(r, p->error == YAML_READER_ERROR ? mark_at(r, p->problem_offset) : p->problem_mark);
    const char *line = r->document->text + r->at.offset;
    if (memchr(line, '\t', strspn(line, " \t")) != NULL)
        return fail(error, "this line is indented with a tab, and YAML takes only spaces");
    return fail(error, "not valid YAML: %s%s%s", p->problem != NULL ? p->problem : OUT_OF_MEMORY,
                p->context != NULL ? " " : "", p->context != NULL ? p->context : "");
}

static bool attach(reading *r, node *n, vp_error *error)
{
    if (r->depth == 0 && r->document->root != NULL)
        return fail(error, "expected only one YAML document");
    if (r->depth == 0) {
        r->document->root = n;
        return true;
    }
    node *parent = r->open[r->depth - 1];
    if (parent->kind == NODE_MAP && parent->count % 2 == 0 && n->kind != NODE_TEXT)
        return fail(error, "expected a key");
    if ((parent->count & (parent->count - 1)) == 0) { /* its room doubles at each power of two */
        node **grown = realloc(parent->items, MAX(2 * parent->count, 1) * sizeof(node *));
        if (grown == NULL)
            return fail(error, OUT_OF_MEMORY);
        parent->items = grown;
    }
    parent->items[parent->count++] = n;
    return true;
}

static node *add_node(reading *r, node_kind kind, const char *words, vp_error *error)
{
    node *n = malloc(sizeof *n);
    char *copy = strdup(words);
    if (n == NULL || copy == NULL) {
        free(n);
        free(copy);
        vp_error_set(error, OUT_OF_MEMORY);
        return NULL;
    }
    *n = r->at;
    n->kind = kind;
    n->text = copy;
    n->older = r->document->newest;
    r->document->newest = n;
    return attach(r, n, error) ? n : NULL;
}

/* Takes the name over. A node is named only once it is whole, which rules cycles out. */
static bool name_node(reading *r, char *name, node *n, vp_error *error)
{
    if (name != NULL && r->anchor_count == YAML_ANCHOR_LIMIT) {
        free(name);
        return fail(error, "there are more than the limit of %d anchors", YAML_ANCHOR_LIMIT);
    }
    if (name != NULL) {
        r->anchors[r->anchor_count].name = name;
        r->anchors[r->anchor_count++].node = n;
    }
    return true;
}

static char *copy_anchor(const yaml_char_t *anchor)
{
    return anchor != NULL ? strdup((const char *)anchor) : NULL;
}

static bool take_scalar(reading *r, const yaml_event_t *event, vp_error *error)
{
    const char *words = (const char *)event->data.scalar.value;
    bool quoted = event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    bool is_null = !quoted && (strcmp(words, "~") == 0 || name_equals(words, "null"));
    if (strlen(words) != event->data.scalar.length)
        return fail(error, "the text holds a zero byte");
    node *n = add_node(r, NODE_TEXT, is_null ? "" : words, error);
    if (n == NULL)
        return false;
    n->quoted = quoted;
    n->literal = event->data.scalar.style == YAML_LITERAL_SCALAR_STYLE;
    return name_node(r, copy_anchor(event->data.scalar.anchor), n, error);
}

static bool take_alias(reading *r, const char *name, vp_error *error)
{
    for (size_t i = r->anchor_count; i-- > 0;)
        if (strcmp(r->anchors[i].name, name) == 0)
            return attach(r, r->anchors[i].node, error);
    return fail(error, "'*%.40s' names no earlier, finished anchor", name);
}

static bool open_node(reading *r, node_kind kind, const yaml_char_t *anchor, vp_error *error)
{
    if (r->depth == YAML_DEPTH_LIMIT)
        return fail(error, "lists and maps nest deeper than the limit of %d", YAML_DEPTH_LIMIT);
    node *n = add_node(r, kind, "", error);
    if (n == NULL)
        return false;
    r->open_anchors[r->depth] = copy_anchor(anchor);
    r->open[r->depth++] = n;
    return true;
}

static const yaml_char_t *tag_of(const yaml_event_t *event)
{
    if (event->type == YAML_SEQUENCE_START_EVENT)
        return event->data.sequence_start.tag;
    if (event->type == YAML_MAPPING_START_EVENT)
        return event->data.mapping_start.tag;
    return event->type == YAML_SCALAR_EVENT ? event->data.scalar.tag : NULL;
}

static bool take_event(reading *r, const yaml_event_t *event, vp_error *error)
{
    move_to(r, event->start_mark);
    if (tag_of(event) != NULL) /* or "! black" would mean black, and "!!binary" hexadecimal */
        return fail(error,
                    "'!' starts a YAML tag, and a scenario has none; quote it if it is text");
    if (event->type == YAML_SCALAR_EVENT)
        return take_scalar(r, event, error);
    if (event->type == YAML_ALIAS_EVENT)
        return take_alias(r, (const char *)event->data.alias.anchor, error);
    if (event->type == YAML_SEQUENCE_START_EVENT)
        return open_node(r, NODE_LIST, event->data.sequence_start.anchor, error);
    if (event->type == YAML_MAPPING_START_EVENT)
        return open_node(r, NODE_MAP, event->data.mapping_start.anchor, error);
    if (event->type != YAML_SEQUENCE_END_EVENT && event->type != YAML_MAPPING_END_EVENT)
        return true;
    r->depth--;
    return name_node(r, r->open_anchors[r->depth], r->open[r->depth], error);
}

static bool parse(reading *r, vp_error *error)
{
    bool good = true;
    yaml_parser_set_input_string(&r->parser, (const unsigned char *)r->document->text, r->length);
    r->at = (node){.document = r->document, .line = 1};
    for (bool ended = false; good && !ended;) {
        yaml_event_t event;
        good = yaml_parser_parse(&r->parser, &event) || reject_syntax(r, error);
        ended = event.type == YAML_STREAM_END_EVENT;
        good = good && take_event(r, &event, error);
        yaml_event_delete(&event);
    }
    if (!good)
        return node_blame(&r->at, error);
    return r->document->root != NULL || fail(error, "%s:1: the file is empty", r->document->path);
}

document *document_read(const char *path, const void *bytes, size_t size, vp_error *error)
{
    reading *r = calloc(1, sizeof *r);
    document *d = calloc(1, sizeof *d);
    bool good = (r != NULL && d != NULL && (d->path = strdup(path)) != NULL &&
                 yaml_parser_initialize(&r->parser)) ||
                fail(error, OUT_OF_MEMORY);
    if (good) {
        r->document = d;
        good = bytes != NULL ? lines_open_bytes(&r->lines, bytes, size, path, error)
                             : lines_open(&r->lines, path, error);
        good = good && load_text(r, error) && parse(r, error);
        while (r->depth > 0)
            free(r->open_anchors[--r->depth]);
        while (r->anchor_count > 0)
            free(r->anchors[--r->anchor_count].name);
        yaml_parser_delete(&r->parser);
        lines_close(&r->lines);
    }
    free(r);
    if (good)
        return d;
    document_free(d);
    return NULL;
}

void document_free(document *d)
{
    if (d == NULL)
        return;
    for (node *n = d->newest, *older = NULL; n != NULL; n = older) {
        older = n->older;
        free(n->text);
        free(n->items);
        free(n);
    }
    free(d->path);
    free(d->text);
    free(d);
}

bool node_blame(const node *n, vp_error *error)
{
    if (error == NULL)
        return false;
    vp_error old = *error;
    char *rest = NULL;
    const char *line = strtok_r(old.message, "\n", &rest);
    vp_error_set(error, "%s:%" PRIu32 ":%" PRIu32 ": %s", n->document->path, n->line, n->column,
                 line != NULL ? line : "");
    while (line != NULL && (line = strtok_r(NULL, "\n", &rest)) != NULL)
        error_advise(error, line + strspn(line, " "));
    return false;
}

const node *node_get(const node *map, const char *key)
{
    for (size_t i = 0; map != NULL && map->kind == NODE_MAP && i < map->count; i += 2)
        if (name_equals(map->items[i]->text, key))
            return map->items[i + 1];
    return NULL;
}
