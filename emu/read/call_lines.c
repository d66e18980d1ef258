/* A call stack as lines of source: which of them to show, and which to blame. */
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/utf8.h"
#include "emu/read/calls.h"

#define LINE_LIMIT ((size_t)2 * VP_CALL_LIMIT) /* with calls that were inlined */
#define SHOWN_LINES 12
#define SHOWN_INSTALLED_LINES 9 /* inside the innermost line of the user's own */
#define SOURCE_LIMIT_BYTES (16 << 20)

typedef struct {
    source_place place;
    char file[PATH_MAX];
    char excerpt[sizeof((origin){0}.excerpt)];
    char stack[STACK_TEXT_BYTES];
} place_block;

static const debug_info *info_of(program_file **list, const char *path)
{
    for (const program_file *p = *list; p != NULL; p = p->next)
        if (p->path == path) /* the machine keeps each name once */
            return p->info;
    program_file *added = malloc(sizeof *added);
    if (added == NULL)
        return NULL;
    *added = (program_file){*list, path, debug_info_open(path)};
    *list = added;
    return added->info;
}

static bool is_main(const source_line *line)
{
    return line->function_length == strlen("main") &&
           strncmp(line->function, "main", strlen("main")) == 0;
}

static size_t find_lines(const known_stack *s, source_line lines[LINE_LIMIT])
{
    size_t count = 0;
    for (const vp_call *call = s->calls; call < s->calls + s->count && count < LINE_LIMIT; call++) {
        const debug_info *info = call->function == NULL ? info_of(s->programs, call->file) : NULL;
        if (call->function != NULL)
            lines[count++] = (source_line){NULL, call->file, call->line_or_address, call->function,
                                           strlen(call->function)};
        else if (info != NULL)
            count +=
                debug_info_find(info, call->line_or_address, lines + count, LINE_LIMIT - count);
        if (info != NULL && count > 0 && is_main(&lines[count - 1]))
            break;
    }
    return count;
}

/* The system's headers, a sketchbook's libraries, and Python's own modules and installed packages.
 */
static bool is_installed(const source_line *line)
{
    static const char *const marks[] = {"/usr/include/",   "/usr/lib/",    "/usr/share/arduino/",
                                        "/libraries/",     "/lib/python3", "/site-packages/",
                                        "/dist-packages/", "<frozen "};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (strstr(line->file, marks[i]) != NULL)
            return true;
    return false;
}

/* From the present folder, if it is under that. */
static void write_path(const source_line *line, char path[PATH_MAX])
{
    char full[PATH_MAX];
    char here[PATH_MAX];
    bool is_relative = line->folder != NULL && *line->file != '/';
    snprintf(full, sizeof full, "%s%s%s", is_relative ? line->folder : "", is_relative ? "/" : "",
             line->file);
    if (realpath(full, path) == NULL)
        memcpy(path, full, sizeof full);
    size_t length = getcwd(here, sizeof here) != NULL ? strlen(here) : 0;
    if (length > 0 && strncmp(path, here, length) == 0 && path[length] == '/')
        memmove(path, path + length + 1, strlen(path + length));
}

static void read_excerpt(place_block *b)
{
    struct stat status;
    bool is_source = stat(b->file, &status) == 0 && S_ISREG(status.st_mode) &&
                     status.st_size <= SOURCE_LIMIT_BYTES;
    FILE *source = is_source ? fopen(b->file, "re") : NULL;
    char *line = NULL;
    size_t room = 0;
    uint64_t number = 0;
    while (source != NULL && number < b->place.line && getline(&line, &room, source) >= 0)
        number++;
    if (number > 0 && number == b->place.line) {
        const char *start = line + strspn(line, " \t");
        snprintf(b->excerpt, sizeof b->excerpt, "%.*s", (int)strcspn(start, "\r\n"), start);
    }
    free(line);
    if (source != NULL)
        fclose(source);
}

/* Whole, or not at all. */
static void add_line(text *stack, const source_line *line)
{
    char path[PATH_MAX];
    char raw[STACK_TEXT_BYTES / 2];
    char printable[sizeof raw];
    write_path(line, path);
    text out = text_over(raw, sizeof raw);
    text_add(&out, "%s:%" PRIu64 " %.*s", path, line->line, (int)line->function_length,
             line->function);
    utf8_printable(printable, sizeof printable, raw);
    if (stack->length + strlen(printable) + strlen("\n") < stack->size)
        text_add(stack, "%s\n", printable);
}

source_place *calls_look_up(const known_stack *s)
{
    source_line lines[LINE_LIMIT];
    place_block *b = calloc(1, sizeof *b);
    if (b == NULL)
        return NULL;
    size_t count = find_lines(s, lines);
    b->place =
        (source_place){.excerpt = b->excerpt, .stack = b->stack, .lacks_debug_info = count == 0};
    if (count == 0)
        return &b->place;

    size_t own = 0;
    while (own < count && is_installed(&lines[own]))
        own++;
    own = own < count ? own : 0;
    write_path(&lines[own], b->file);
    b->place.file = b->file;
    b->place.line = lines[own].line;
    read_excerpt(b);

    text stack = text_over(b->stack, sizeof b->stack);
    size_t first = own - MIN(own, SHOWN_INSTALLED_LINES);
    for (size_t i = first; i < MIN(count, first + SHOWN_LINES); i++)
        add_line(&stack, &lines[i]);
    return &b->place;
}
