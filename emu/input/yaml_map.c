#include "emu/input/yaml_map.h"

#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "emu/error.h"
#include "emu/input/lines.h"
#include "emu/input/utf8.h"
#include "emu/input/words.h"

#define LIMIT_BYTES ((size_t)YAML_MAP_LIMIT_KIB << 10)

typedef struct {
    line_reader lines;
    char text[LIMIT_BYTES + UTF8_LONGEST + 2];
    size_t length;
    yaml_parser_t parser;
    uint64_t line; /* of the last event */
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

/* Through the line reader, so that every encoding that a trace may have works here too. */
static bool load_text(reading *r, const char *path, vp_error *error)
{
    if (!lines_open(&r->lines, path, error))
        return false;
    line_result result;
    while ((result = lines_next(&r->lines, error)) == LINE_READ) {
        blank_no_break_spaces(r->lines.text);
        utf8_repair(r->text + r->length, sizeof r->text - 1 - r->length, r->lines.text);
        r->length += strlen(r->text + r->length);
        r->text[r->length++] = '\n';
        if (r->length > LIMIT_BYTES) {
            error_set(error, "the file is larger than the limit of %d KiB", YAML_MAP_LIMIT_KIB);
            error_locate(error, path, r->lines.number);
            return false;
        }
    }
    return result == LINE_END;
}

static uint64_t line_of_problem(const reading *r)
{
    if (r->parser.error != YAML_READER_ERROR)
        return r->parser.problem_mark.line + 1;
    uint64_t line = 1;
    for (size_t i = 0; i < MIN(r->parser.problem_offset, r->length); i++)
        line += r->text[i] == '\n';
    return line;
}

/* The caller deletes the event if this succeeds. */
static bool next_event(reading *r, yaml_event_t *event, vp_error *error)
{
    if (yaml_parser_parse(&r->parser, event)) {
        r->line = event->start_mark.line + 1;
        return true;
    }
    r->line = line_of_problem(r);
    return fail(error, "not valid YAML: %s%s%s",
                r->parser.problem != NULL ? r->parser.problem : OUT_OF_MEMORY,
                r->parser.context != NULL ? " " : "",
                r->parser.context != NULL ? r->parser.context : "");
}

static bool expect(reading *r, yaml_event_type_t type, const char *otherwise, vp_error *error)
{
    yaml_event_t event;
    if (!next_event(r, &event, error))
        return false;
    bool found = event.type == type;
    yaml_event_delete(&event);
    return found || fail(error, "%s", otherwise);
}

/* The text of a plain value, or NULL for a list, a map, an alias, or text with a zero in it. */
static const char *scalar(const yaml_event_t *event)
{
    if (event->type != YAML_SCALAR_EVENT)
        return NULL;
    const char *value = (const char *)event->data.scalar.value;
    return strlen(value) == event->data.scalar.length ? value : NULL;
}

static bool read_entry(reading *r, const char *key, yaml_entry_reader *take, void *context,
                       vp_error *error)
{
    yaml_event_t value;
    uint64_t key_line = r->line;
    if (key == NULL)
        return fail(error, "expected a key");
    if (!next_event(r, &value, error))
        return false;
    r->line = key_line;
    bool good = scalar(&value) != NULL
                    ? take(context, key, scalar(&value), key_line, error)
                    : fail(error, "'%.40s' takes a single value: no list, map or alias", key);
    yaml_event_delete(&value);
    return good;
}

static bool read_document(reading *r, yaml_entry_reader *take, void *context, vp_error *error)
{
    const char *shape = "expected lines of the form 'key: value'";
    if (!expect(r, YAML_STREAM_START_EVENT, shape, error) ||
        !expect(r, YAML_DOCUMENT_START_EVENT, "the file is empty", error) ||
        !expect(r, YAML_MAPPING_START_EVENT, shape, error))
        return false;
    for (bool ended = false; !ended;) {
        yaml_event_t key;
        if (!next_event(r, &key, error))
            return false;
        ended = key.type == YAML_MAPPING_END_EVENT;
        bool good = ended || read_entry(r, scalar(&key), take, context, error);
        yaml_event_delete(&key);
        if (!good)
            return false;
    }
    return expect(r, YAML_DOCUMENT_END_EVENT, shape, error) &&
           expect(r, YAML_STREAM_END_EVENT, "expected only one YAML document", error);
}

bool read_yaml_map(const char *path, yaml_entry_reader *take, void *context, vp_error *error)
{
    reading *r = calloc(1, sizeof *r);
    if (r == NULL || !yaml_parser_initialize(&r->parser)) {
        free(r);
        return fail(error, OUT_OF_MEMORY);
    }
    bool good = load_text(r, path, error);
    if (good) {
        yaml_parser_set_input_string(&r->parser, (const unsigned char *)r->text, r->length);
        good = read_document(r, take, context, error);
        if (!good)
            error_locate(error, path, r->line);
    }
    yaml_parser_delete(&r->parser);
    lines_close(&r->lines);
    free(r);
    return good;
}
