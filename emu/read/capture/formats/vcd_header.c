/* A VCD's declarations. */
#include <stdlib.h>
#include <string.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/machine/quantity.h"
#include "emu/read/capture/formats/vcd.h"

#define SECTION_BYTES 1024
#define DEPTH_LIMIT 100
#define FS_PER_NS 1000000

static const quantity timescale = {
    "a timescale",
    "1ns (fs, ps, ns, us, ms or s)",
    "1 fs to 100 s",
    1,
    100 * (int64_t)NS_PER_S *FS_PER_NS,
    {{"fs", 0}, {"ps", 3}, {"ns", 6}, {"us", 9}, {"ms", 12}, {"s", 15}}};

typedef struct {
    source *source;
    char words[SECTION_BYTES]; /* of the present section, as far as they fit */
    char scopes[CHANNEL_NAME_LIMIT + 2];
    size_t scope_starts[DEPTH_LIMIT];
    uint32_t depth;
} header;

static bool take_timescale(header *h, vp_error *error)
{
    vcd_reader *r = h->source->own;
    int64_t fs = 0;
    if (!quantity_parse(h->words, &timescale, &fs, error))
        return false;
    r->ns_per_tick = MAX((uint64_t)fs / FS_PER_NS, 1);
    r->ticks_per_ns = MAX(FS_PER_NS / (uint64_t)fs, 1);
    return r->ns_per_tick * FS_PER_NS == (uint64_t)fs * r->ticks_per_ns ||
           fail(error, "the timescale '%.40s' neither divides a nanosecond nor is made of them",
                h->words);
}

static bool take_scope(header *h, vp_error *error)
{
    const char *name = h->words + strcspn(h->words, " ");
    size_t length = strlen(h->scopes);
    if (h->depth == DEPTH_LIMIT || length + strlen(name) > CHANNEL_NAME_LIMIT)
        return fail(error, "scopes pass the limit of %d deep, or of %d bytes", DEPTH_LIMIT,
                    CHANNEL_NAME_LIMIT);
    ((vcd_reader *)h->source->own)->jitters |= h->depth == 0 && strcmp(name, " logic") == 0;
    h->scope_starts[h->depth++] = length;
    snprintf(h->scopes + length, sizeof h->scopes - length, "%s.", name + (*name == ' '));
    return true;
}

static bool take_upscope(header *h, vp_error *error)
{
    if (h->depth == 0)
        return fail(error, "$upscope closes no scope");
    h->scopes[h->scope_starts[--h->depth]] = '\0';
    return true;
}

/* Returns the next word, cut off from the rest. */
static char *cut_word(char **rest)
{
    char *start = *rest;
    *rest += strcspn(start, " ");
    if (**rest == ' ')
        *(*rest)++ = '\0';
    return start;
}

/* "wire 8 ' db [7:0]". A range is dropped from the name, and the index of one bit is kept. */
static bool take_var(header *h, vp_error *error)
{
    char *name = h->words;
    const char *type = cut_word(&name);
    char *after_width = NULL;
    const char *width_text = cut_word(&name);
    unsigned long width = strtoul(width_text, &after_width, 10);
    const uint8_t *id = (const uint8_t *)cut_word(&name);
    if (*name == '\0' || !is_digit(*width_text) || *after_width != '\0')
        return fail(error, "expected '$var TYPE WIDTH IDENTIFIER NAME $end'");
    char *range = strrchr(name, '[');
    long left = 0;
    long right = 0;
    if (range != NULL && range > name && strchr(range, ':') != NULL) {
        left = strtol(range + 1, NULL, 10);
        right = strtol(strchr(range, ':') + 1, NULL, 10);
        *(range[-1] == ' ' ? range - 1 : range) = '\0';
    }
    bool analogue = name_equals(type, "real") || name_equals(type, "string");
    channel details = {.width = analogue ? 0 : (uint32_t)MIN(width, UINT32_MAX),
                       .depth = h->depth,
                       .key = vcd_key(id, id + strlen((const char *)id)),
                       .first_index = (int32_t)clamp(right, INT16_MIN, INT16_MAX),
                       .counts_down = left < right};
    return source_add_channel(h->source, h->scopes, name, details, error);
}

static bool take_version(header *h, vp_error *error)
{
    static const char *const simulators[] = {"Icarus", "Verilat", "GHDL", "vpanel"};
    (void)error;
    for (size_t i = 0; i < COUNT_OF(simulators); i++)
        h->source->exact |= strstr(h->words, simulators[i]) != NULL;
    return true;
}

/* sigrok's "Acquisition with 5/8 channels at 24 MHz", or our own "panel NAME" and "bus KIND". */
static bool take_comment(header *h, vp_error *error)
{
    static const char before_rate[] = " channels at ";
    source *s = h->source;
    const char *rate = strstr(h->words, before_rate);
    char *value = h->words;
    (void)error;
    if (rate != NULL)
        source_parse_rate(s, rate + strlen(before_rate), NULL);
    const char *key = cut_word(&value);
    if (s->exact && name_equals(key, "panel"))
        snprintf(s->panel, sizeof s->panel, "%s", value);
    if (s->exact && name_equals(key, "bus"))
        snprintf(s->bus, sizeof s->bus, "%s", value);
    return true;
}

static const struct {
    const char *keyword;
    bool (*take)(header *h, vp_error *error);
} sections[] = {
    {"$var", take_var},         {"$scope", take_scope},         {"$upscope", take_upscope},
    {"$comment", take_comment}, {"$timescale", take_timescale}, {"$version", take_version},
};

static bool gather_section(header *h, vp_error *error)
{
    text out = text_over(h->words, sizeof h->words);
    for (const char *next; (next = vcd_next_word(h->source, error)) != NULL;) {
        if (*next == '\0')
            return fail(error, "the file ends inside its header");
        if (name_equals(next, "$end"))
            return true;
        text_separate(&out, " ");
        text_add(&out, "%s", next);
    }
    return false;
}

static bool read_sections(header *h, vp_error *error)
{
    bool begun = false;
    for (const char *next; (next = vcd_next_word(h->source, error)) != NULL;) {
        if (*next == '\0')
            return fail(error, "the file ends before $enddefinitions");
        if (h->source->channel_count > 0 &&
            ((*next == '#' && is_digit(next[1])) || name_equals(next, "$dumpvars"))) {
            ((vcd_reader *)h->source->own)->at -=
                strlen(next); /* Migen leaves out $enddefinitions */
            return true;
        }
        if (*next != '$' && begun)
            return fail(error, "expected a keyword such as $var, not '%.40s'", next);
        if (*next != '$')
            continue; /* sigrok-cli can put a line of its own first */
        begun = true;
        bool is_last = name_equals(next, "$enddefinitions");
        size_t index = 0;
        while (index < COUNT_OF(sections) && !name_equals(next, sections[index].keyword))
            index++;
        if (!gather_section(h, error) ||
            (index < COUNT_OF(sections) && !sections[index].take(h, error)))
            return false;
        if (is_last)
            return true;
    }
    return false;
}

bool vcd_read_header(source *s, vp_error *error)
{
    const vcd_reader *r = s->own;
    header h = {.source = s};
    if (read_sections(&h, error)) {
        s->needs_rate = s->has_ticks = r->ns_per_tick == 0;
        return true;
    }
    error_locate(error, s->name, r->line);
    return false;
}
