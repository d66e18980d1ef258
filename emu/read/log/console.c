#include "emu/read/log/console.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "core/text.h"
#include "core/words.h"
#include "emu/machine/error.h"

#define BANNER_LIMIT_LINES 1000
#define PEEKED_BYTES 8192

typedef enum { SAYS_NOTHING, SAYS_ACTION, SAYS_OTHER, SAYS_WRONG } verdict;

/* An action somewhere in a line. */
typedef struct {
    const char *at; /* NULL if there is none */
    found_action action;
} sighting;

static bool is_noise(char c)
{
    return (uint8_t)c > INT8_MAX || ((uint8_t)c < ' ' && c != '\t');
}

/* One that fits only roughly must come from the same writer as the last. */
static bool is_convincing(const found_action *found, const char *line, const char *at,
                          const log_tag *last)
{
    if (found->fit != FITS_ROUGHLY)
        return found->fit == FITS_WELL || found->is_misspelt;
    return last != NULL && strcmp(prefix_tag(line, at).letters, last->letters) == 0;
}

/* After noise, an action may start in the middle of a word. */
static sighting find_action(const char *line, const log_tag *last)
{
    bool follows_noise = false;
    for (const char *at = line; *at != '\0' && at < line + PREFIX_LIMIT_BYTES; at++) {
        follows_noise |= last == NULL && is_noise(*at);
        if (!isalpha((uint8_t)*at))
            continue;
        bool is_placed = prefix_ends_at(line, at);
        found_action found = is_placed || follows_noise ? action_at(at) : (found_action){0};
        if (is_convincing(&found, line, at, last) &&
            (!follows_noise || (!found.is_misspelt && (is_placed || !found.is_foreign))))
            return (sighting){at, found};
    }
    return (sighting){0};
}

static bool has_action(const char *head, const char *keyword)
{
    for (const char *at = head; *at != '\0'; at = lines_after(at)) {
        char line[2 * PREFIX_LIMIT_BYTES];
        snprintf(line, sizeof line, "%.*s", (int)strcspn(at, "\r\n"), at);
        prefix_strip_colours(line);
        const char *found = find_action(line, NULL).action.keyword;
        if (found != NULL && strcmp(found, keyword) == 0)
            return true;
    }
    return false;
}

bool console_has_traffic(const char *head)
{
    return has_action(head, "cmd") || has_action(head, "panel");
}

void console_open(console_log *l, line_reader *lines)
{
    char head[PEEKED_BYTES];
    lines_peek(lines, head, sizeof head);
    l->lines = lines;
    l->has_delays = has_action(head, "delay");
    lines->takes_noise = true;
}

void console_close(console_log *l)
{
    free(l->buffer);
}

static verdict give(console_log *l, const char *keyword, const char *arguments, vp_error *error)
{
    size_t size = strlen(keyword) + strlen(" ") + strlen(arguments) + 1;
    if (size > l->capacity) {
        free(l->buffer);
        l->buffer = malloc(2 * size);
        l->capacity = l->buffer != NULL ? 2 * size : 0;
    }
    if (l->buffer == NULL) {
        vp_error_set(error, OUT_OF_MEMORY);
        return SAYS_WRONG;
    }
    snprintf(l->buffer, size, "%s%s%s", keyword, *arguments != '\0' ? " " : "", arguments);
    l->text = l->buffer;
    return SAYS_ACTION;
}

static void note_prefix(console_log *l, const char *line, const char *end)
{
    const char *start = skip_separators(line);
    l->tag = prefix_tag(line, end);
    l->time_ns = prefix_time_ns(start, end, &l->tick_ns);
    for (const char *at = start; at < end; at++)
        l->had_noise |= !l->has_begun && is_noise(*at);
    if (start < end && !l->has_prefix && !is_noise(*start))
        remarks_add(&l->remarks, "passed over what comes before each action, such as '%.*s'",
                    (int)(end - start), start);
    l->has_prefix |= start < end && !is_noise(*start);
}

static verdict take_sighting(console_log *l, const char *line, sighting s, vp_error *error)
{
    if (s.action.is_misspelt) {
        action_refuse(s.at, error);
        return SAYS_WRONG;
    }
    note_prefix(l, line, s.at);
    l->is_foreign |= s.action.is_foreign;
    /* What was read is no expectation, as the model's readings are its own. */
    bool is_reply = s.action.is_foreign && strcmp(s.action.keyword, "read") == 0;
    return give(l, s.action.keyword, is_reply ? "1" : s.action.arguments, error);
}

static verdict take_call(console_log *l, const char *at, vp_error *error)
{
    char line[CALL_LINE_BYTES];
    const char *start = at = call_skip_filler(at, &l->is_in_comment);
    l->more_calls = NULL;
    call_result result = call_take(&at, line);
    if (result == CALL_UNCLEAR || (l->is_c && call_is_control(start))) {
        vp_error_set(error,
                     "'%.60s' needs its code to be run, and pasted calls can have only one plain "
                     "number each; "
                     "run the driver with `vpanel arduino` or `exec`, or have it print a trace",
                     start);
        return SAYS_WRONG;
    }
    if (result == CALL_NONE)
        return *start == '\0' || *start == '#' ? SAYS_NOTHING : SAYS_OTHER;
    l->is_c = l->is_foreign = true;
    l->more_calls = at;
    return give(l, line, "", error);
}

/* As when a terminal stamps a blank line, or a comment. */
static bool is_only_prefix(const console_log *l, const char *line)
{
    const char *end = line + strcspn(line, "#");
    return l->has_prefix && prefix_ends_at(line, end) &&
           strcmp(prefix_tag(line, end).letters, l->tag.letters) == 0;
}

static verdict judge_line(console_log *l, char *line, vp_error *error)
{
    l->has_colours |= prefix_strip_colours(line);
    l->time_ns = TIME_NEVER;
    l->is_doubtful = false;
    const char *start = skip_separators(line);
    if (l->is_in_comment || *start == '\0' || *start == '#')
        return l->is_in_comment || l->is_c ? take_call(l, start, error) : SAYS_NOTHING;

    found_action first = action_at(start);
    bool is_ours = first.keyword != NULL && !first.is_foreign;
    if (is_ours && first.fit == FITS_WELL &&
        strcspn(start, ":=") >= (size_t)(first.arguments - start)) {
        l->text = line; /* as in every plain trace */
        l->tag.letters[0] = '\0';
        return SAYS_ACTION;
    }
    sighting s = find_action(line, l->has_begun ? &l->tag : NULL);
    if (s.at != NULL)
        return take_sighting(l, line, s, error);
    bool is_title = !l->has_begun && is_ours && strcmp(first.keyword, "panel") == 0 &&
                    strchr(first.arguments, ' ') != NULL;
    if (is_ours && !is_title && (!l->allows_others || strcmp(first.keyword, "cmd") == 0)) {
        l->is_doubtful = strcmp(first.keyword, "cmd") != 0;
        return give(l, first.keyword, first.arguments, error);
    }
    return is_only_prefix(l, line) ? SAYS_NOTHING : take_call(l, start, error);
}

void console_pass_over(console_log *l)
{
    if (l->others++ == 0)
        l->first_other = l->lines->number;
    l->is_stray = false;
}

/* The word after a prefix like the last one's, or else the first. */
static void refuse_other(console_log *l, vp_error *error)
{
    const char *line = l->lines->text;
    const char *at = line;
    while (l->has_prefix && *at != '\0' && at < line + PREFIX_LIMIT_BYTES &&
           !(isalpha((uint8_t)*at) && prefix_ends_at(line, at) &&
             strcmp(prefix_tag(line, at).letters, l->tag.letters) == 0))
        at++;
    if (strchr(line, NOISE) != NULL)
        vp_error_set(error, NOT_TEXT);
    else
        action_refuse(isalpha((uint8_t)*at) ? at : line, error);
    error_locate(error, l->lines->name, l->lines->number);
}

/* False if it may not be passed over. */
static bool take_other(console_log *l, vp_error *error)
{
    if (!l->has_begun && l->others == 0)
        refuse_other(l, &l->first_refusal);
    if (l->allows_others || (!l->has_begun && l->others < BANNER_LIMIT_LINES)) {
        console_pass_over(l);
        return true;
    }
    if (l->has_begun)
        refuse_other(l, error);
    else
        vp_error_set(error, "%s", l->first_refusal.message);
    error_advise(error, "If other output lies among the trace's lines, --log passes over it");
    l->is_stray = true;
    return false;
}

static void begin(console_log *l)
{
    if (l->others > 0)
        remarks_add(&l->remarks, "passed over %s before the trace",
                    count_text(l->others, "line").text);
    if (l->had_noise)
        remarks_add(&l->remarks, "passed over noise at the start of line %" PRIu64,
                    l->lines->number);
    if (l->has_colours)
        remarks_add(&l->remarks, "passed over colour codes");
    l->others = 0;
    l->has_begun = true;
}

static line_result end(console_log *l, vp_error *error)
{
    if (!l->has_begun && l->others > 0) {
        vp_error_set(error, "%s", l->first_refusal.message);
        return LINE_FAILED;
    }
    if (l->others > 0)
        remarks_add(&l->remarks, "passed over %s of other output, from line %" PRIu64 " on",
                    count_text(l->others, "line").text, l->first_other);
    l->others = 0;
    return LINE_END;
}

line_result console_next(console_log *l, vp_error *error)
{
    verdict said = SAYS_NOTHING;
    while (said != SAYS_ACTION) {
        l->lines->takes_noise = !l->has_begun || l->allows_others;
        line_result result = l->more_calls != NULL ? LINE_READ : lines_next(l->lines, error);
        if (result != LINE_READ)
            return result == LINE_END ? end(l, error) : LINE_FAILED;
        said = l->more_calls != NULL ? take_call(l, l->more_calls, error)
                                     : judge_line(l, l->lines->text, error);
        if (said == SAYS_WRONG)
            error_locate(error, l->lines->name, l->lines->number);
        if (said == SAYS_WRONG || (said == SAYS_OTHER && !take_other(l, error)))
            return LINE_FAILED;
    }
    if (!l->has_begun)
        begin(l);
    return LINE_READ;
}
