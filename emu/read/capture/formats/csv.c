/* A table's rows. */
#include "emu/read/capture/formats/csv.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/read/capture/formats/decimal.h"

enum { SECONDS_EXPONENT = 9, HEXADECIMAL = 16 };

/* Returns where the next field starts, or NULL after the last. */
static char *cut_field(char *at, char delimiter, char **start)
{
    while (*at == ' ')
        at++;
    bool quoted = *at == '"';
    at += quoted ? 1 + strspn(at + 1, " ") : 0;
    char *end = *start = at;
    while (*end != '\0' && *end != (quoted ? '"' : delimiter))
        end++;
    char *next = quoted ? strchr(end, delimiter) : end;
    next = next != NULL && *next != '\0' ? next + 1 : NULL;
    while (end > *start && end[-1] == ' ')
        end--;
    *end = '\0';
    return next;
}

/* Empty fields at the end, which spreadsheets add, are dropped down to the header's number. */
bool csv_split(csv_reader *r, vp_error *error)
{
    r->field_count = 0;
    for (char *at = r->lines.text; at != NULL; r->field_count++) {
        if (r->field_count == CSV_COLUMN_LIMIT)
            return fail(error, "the row has more than the limit of %d columns", CSV_COLUMN_LIMIT);
        at = cut_field(at, r->delimiter, &r->fields[r->field_count]);
    }
    while (r->field_count > MAX(r->columns, 1) && *r->fields[r->field_count - 1] == '\0')
        r->field_count--;
    return true;
}

static bool ends_with_line_end(const source *s)
{
    char last = '\n';
    return pread(fileno(s->file), &last, 1, (off_t)s->file_bytes - 1) != 1 || last == '\n' ||
           last == '\r';
}

static bool open_csv(source *s, vp_error *error)
{
    csv_reader *r = s->own = calloc(1, sizeof *r);
    if (r == NULL)
        return fail(error, OUT_OF_MEMORY);
    if (!lines_borrow(&r->lines, s->file, s->name, error) || !csv_read_header(s, error))
        return false;
    s->may_be_cut = r->layout != CSV_PINS && !ends_with_line_end(s); /* a level cannot be halved */
    csv_find_thresholds(s);
    return true;
}

bool csv_restart(source *s, vp_error *error)
{
    csv_reader *r = s->own;
    lines_close(&r->lines);
    rewind(s->file);
    if (!lines_borrow(&r->lines, s->file, s->name, error))
        return false;
    while (r->lines.number < r->header_lines)
        if (lines_next(&r->lines, error) == LINE_FAILED)
            return false;
    return true;
}

static bool rewind_csv(source *s, vp_error *error)
{
    csv_reader *r = s->own;
    if (!csv_restart(s, error))
        return false;
    for (uint32_t i = 0; i < s->channel_count; i++)
        source_wire_levels(&s->wiring, i, 0, &r->masks[i]);
    r->rows = 0;
    r->last = (instant){.levels = s->wiring.idle};
    r->last_told = true;
    r->previous_row[0] = r->first_analyser[0] = '\0';
    r->has_words = false;
    return true;
}

static int64_t repair_period(const source *s, int64_t ns)
{
    const csv_reader *r = s->own;
    uint64_t unit_ns = 1;
    for (int i = 0; i < r->time_exponent; i++)
        unit_ns *= 10;
    uint64_t written_ns = NS_PER_S / s->sample_hz / unit_ns * unit_ns;
    if (written_ns == 0 || ns < 0 || (uint64_t)ns > TIME_LIMIT_NS)
        return ns;
    return (int64_t)period_ns((period){1, s->sample_hz}, (uint64_t)ns / written_ns);
}

static uint64_t samples_ns(const source *s, uint64_t samples)
{
    bool too_late = samples / s->sample_hz > TIME_LIMIT_NS / NS_PER_S;
    return too_late ? TIME_NEVER : period_ns((period){1, s->sample_hz}, samples);
}

static bool take_time(source *s, uint64_t *ns, vp_error *error)
{
    csv_reader *r = s->own;
    const char *words = r->fields[r->time_column];
    int64_t time = 0; /* in ns, or in samples */
    if (r->time_exponent == UNKNOWN_EXPONENT)
        r->time_exponent = strpbrk(words, ".,") != NULL ? SECONDS_EXPONENT : 0;
    const char *end = decimal_parse(words, r->time_exponent, &time);
    if (end == NULL || *end != '\0')
        return fail(error, "'%.40s' is not a time; export times as numbers, not as dates", words);
    if (!r->counts_samples && r->short_periods && s->sample_hz > 0)
        time = repair_period(s, time);
    r->first_time = r->rows == 0 ? time : r->first_time;
    uint64_t elapsed = (uint64_t)time - (uint64_t)r->first_time;
    *ns = r->counts_samples ? samples_ns(s, elapsed) : elapsed;
    if (time < r->first_time || *ns < r->last.ns)
        return fail(error, "time runs backwards, to %.40s", words);
    return *ns <= TIME_LIMIT_NS || fail(error, "'%.40s' is past the limit of 100 years", words);
}

/* Where rows are taken as samples, a column that is not logic may be the times that they lack. */
static bool check_other_value(const source *s, size_t index, const char *words, vp_error *error)
{
    const csv_reader *r = s->own;
    const char *name = s->channels[index].name;
    if (name_equals(words, "x") || s->wiring.lenient)
        return true;
    if (r->masks[index] != 0)
        return fail(error, "expected 0 or 1 for %s, not '%.40s'", name, words);
    return r->time_column != NO_COLUMN ||
           fail(error,
                "column %zu holds '%.40s', which is no level; if it gives the times, head "
                "it 'Time [s]', 'Time [ns]' or 'Sample', and else remove it",
                index + 1, words);
}

static uint64_t take_volts(const csv_reader *r, size_t index, int64_t uv, uint64_t levels)
{
    int64_t above_uv = uv - r->volts[index].threshold_uv;
    if (r->rows > 0 && llabs(above_uv) <= r->volts[index].margin_uv)
        return levels;
    return above_uv > 0 ? levels | r->masks[index] : levels & ~r->masks[index];
}

/* X, for no data, leaves a wire as it was. */
static bool take_pins(source *s, uint64_t *levels, vp_error *error)
{
    const csv_reader *r = s->own;
    for (size_t i = 0; i < s->channel_count; i++) {
        const char *words = r->fields[s->channels[i].key];
        int64_t uv = 0;
        if (r->volts[i].is_analogue && csv_parse_uv(words, &uv))
            *levels = take_volts(r, i, uv, *levels);
        else if ((*words == '0' || *words == '1') && words[1] == '\0')
            *levels = (*levels & ~r->masks[i]) | (*words == '1' ? r->masks[i] : 0);
        else if (!check_other_value(s, i, words, error))
            return false;
    }
    return true;
}

/* "0x5A", "0b0101 1010" or "90"; or "5A" where all are hexadecimal. */
static bool parse_value(const char *words, bool bare_hex, uint64_t *value, vp_error *error)
{
    const char *at = words;
    unsigned base = bare_hex ? HEXADECIMAL : 10;
    if (strncasecmp(at, "0x", 2) == 0 || (!bare_hex && strncasecmp(at, "0b", 2) == 0)) {
        base = (at[1] | ('a' - 'A')) == 'x' ? HEXADECIMAL : 2;
        at += 2;
    }
    size_t digits = 0;
    for (*value = 0; hex_digit(*at) < base || (base == 2 && *at == ' '); at++, digits++)
        *value = *at == ' ' ? *value : MIN(*value * base + hex_digit(*at), UINT32_MAX);
    at += strspn(at, " ");
    return (digits > 0 && (*at == '\0' || *at == ';' || *at == ',')) ||
           fail(error, "'%.40s' is not a number; export with the radix set to hexadecimal", words);
}

static void set_channel(const source *s, uint32_t index, uint64_t value, uint64_t *levels)
{
    uint64_t mask = 0;
    uint64_t ones = source_wire_levels(&s->wiring, index, value, &mask);
    *levels = (*levels & ~mask) | ones;
}

static bool take_packed(source *s, uint64_t *levels, vp_error *error)
{
    const csv_reader *r = s->own;
    uint64_t value = 0;
    if (!parse_value(r->fields[r->value_columns[0]], r->bare_hex, &value, error))
        return false;
    for (uint32_t i = 0; i < s->channel_count; i++)
        set_channel(s, i, value >> i & 1, levels);
    return true;
}

/* The text of MOSI or of MISO, or "". A label may have been cut off into a further column. */
static const char *side_text(const csv_reader *r, size_t side)
{
    static const char *const labels[] = {"MOSI:", "MISO:"};
    if (r->layout == CSV_WORDS)
        return r->value_columns[side] < r->field_count ? r->fields[r->value_columns[side]] : "";
    for (size_t i = r->value_columns[0]; i < r->field_count; i++)
        for (const char *at = r->fields[i]; *at != '\0'; at++)
            if (strncasecmp(at, labels[side], strlen(labels[side])) == 0)
                return skip_separators(at + strlen(labels[side]));
    return "";
}

/* A table holds the rows of all analysers, and the others' words are for other chips. */
static bool choose_analyser(source *s, bool *wanted, vp_error *error)
{
    csv_reader *r = s->own;
    char name[ANALYSER_BYTES];
    snprintf(name, sizeof name, "%s", r->name_column != NO_COLUMN ? r->fields[r->name_column] : "");
    if (*r->first_analyser == '\0')
        memcpy(r->first_analyser, name, sizeof name);
    bool is_chosen = *s->wiring.analyser != '\0';
    *wanted = name_equals(name, is_chosen ? s->wiring.analyser : r->first_analyser);
    r->has_words |= *wanted;
    return *wanted || is_chosen || s->wiring.lenient ||
           fail(error,
                "there are words from the analysers '%s' and '%s'; choose the display's, as "
                "in --map 'analyser=%s'",
                r->first_analyser, name, r->first_analyser);
}

static bool check_analyser_found(const source *s, vp_error *error)
{
    const csv_reader *r = s->own;
    return *s->wiring.analyser == '\0' || r->has_words ||
           fail(error, "%s: no word is from an analyser called '%s'; the first is from '%s'",
                s->name, s->wiring.analyser, r->first_analyser);
}

static bool take_words(source *s, instant *now, vp_error *error)
{
    const csv_reader *r = s->own;
    bool wanted = *side_text(r, 0) != '\0' &&
                  (r->type_column == NO_COLUMN || name_equals(r->fields[r->type_column], "result"));
    if (wanted && !choose_analyser(s, &wanted, error))
        return false;
    for (uint32_t side = 0; wanted && side < 2 && *side_text(r, side) != '\0'; side++) {
        uint64_t value = 0;
        if (!parse_value(side_text(r, side), r->bare_hex, &value, error))
            return false;
        if (value >= BIT(DECODED_BITS))
            return fail(error, "'%.40s' is wider than 9 bits", side_text(r, side));
        set_channel(s, side, value, &now->levels);
        now->kind = INSTANT_WORD;
    }
    return true;
}

static bool take_values(source *s, instant *now, vp_error *error)
{
    csv_reader *r = s->own;
    if (!csv_split(r, error))
        return false;
    if (r->field_count < r->columns || (r->field_count > r->columns && r->layout != CSV_LABELLED))
        return fail(error, "the row has %s where the header has %zu",
                    count_text(r->field_count, "column").text, r->columns);
    if (r->time_column != NO_COLUMN && !take_time(s, &now->ns, error))
        return false;
    if (s->decoded)
        return take_words(s, now, error);
    return r->layout == CSV_PINS ? take_pins(s, &now->levels, error)
                                 : take_packed(s, &now->levels, error);
}

/* Where each row is a sample, most are the same as the one before, and need no parsing. */
static bool repeats(csv_reader *r)
{
    size_t size = r->lines.length + 1;
    if (r->time_column != NO_COLUMN || size > sizeof r->previous_row)
        return false;
    bool same = memcmp(r->previous_row, r->lines.text, size) == 0;
    memcpy(r->previous_row, r->lines.text, size);
    return same;
}

static bool take_row(source *s, vp_error *error)
{
    csv_reader *r = s->own;
    instant now = {.levels = r->last.levels, .place = r->lines.number};
    if (r->time_column == NO_COLUMN)
        now.ns = period_ns((period){1, s->sample_hz}, r->rows);
    if (now.ns > TIME_LIMIT_NS)
        return fail(error, "the row is past the limit of 100 years");
    if (!repeats(r) && !take_values(s, &now, error))
        return false;
    if (r->rows == 0 && now.kind == INSTANT_WORD)
        s->batch[s->count++] = (instant){now.ns, now.levels, now.place};
    r->last_told = r->rows++ == 0 || now.levels != r->last.levels || now.kind == INSTANT_WORD;
    r->last = now;
    if (r->last_told)
        s->batch[s->count++] = now;
    return true;
}

static bool read_csv(source *s, vp_error *error)
{
    csv_reader *r = s->own;
    line_result result = LINE_READ;
    while (s->count < BATCH_INSTANTS - 2 && (result = lines_next(&r->lines, error)) == LINE_READ) {
        if (*skip_separators(r->lines.text) != '\0' && !take_row(s, error)) {
            error_locate(error, s->name, r->lines.number);
            return false;
        }
    }
    if (result == LINE_END && !r->last_told)
        s->batch[s->count++] = r->last;
    r->last_told |= result == LINE_END;
    s->progress = (double)ftello(s->file) / (double)(s->file_bytes + 1);
    return result == LINE_END ? check_analyser_found(s, error) : result != LINE_FAILED;
}

static void close_csv(source *s)
{
    csv_reader *r = s->own;
    if (r != NULL)
        lines_close(&r->lines);
    free(r);
}

const source_format csv_format = {"CSV", open_csv, rewind_csv, read_csv, close_csv};
