/* A YAML file as a tree of text, lists and maps, each of which knows its place. */
#ifndef EMU_TEXT_YAML_TREE_H
#define EMU_TEXT_YAML_TREE_H

#include "core/util.h"
#include "emu/vpanel.h"

#define YAML_LIMIT_KIB 1024
#define YAML_DEPTH_LIMIT 32
#define YAML_ANCHOR_LIMIT 256

typedef enum { NODE_TEXT, NODE_LIST, NODE_MAP } node_kind;

/* An alias is the node that it names, so a node can be met many times, but never inside itself. */
typedef struct node {
    node_kind kind;
    const struct document *document;
    uint32_t line, column;
    size_t offset; /* of its line, in the document's text */
    char *text;    /* "" for a list, a map, or no value */
    bool quoted;
    bool literal;        /* after a `|`, so its lines are the next ones of the file */
    struct node **items; /* of a map: a key, its value, and so on */
    size_t count;
    struct node *older;
} node;

typedef struct document {
    char *path;
    char *text;
    node *root, *newest;
} document;

/*
 * Reads those bytes, or without any, the file at `path`. Any encoding that a trace may have will
 * do. NULL on failure.
 */
document *document_read(const char *path, const void *bytes, size_t size, vp_error *error);
/* NULL is allowed. */
void document_free(document *d);

/* Puts "file:line:column: " before the message. Returns false. */
bool node_blame(const node *n, vp_error *error);
/* The value of that key, in any letter case, or NULL. */
const node *node_get(const node *map, const char *key);

#endif
