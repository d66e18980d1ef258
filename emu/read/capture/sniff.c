/* Telling what a file is from its start. */
#include <string.h>
#include <strings.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/machine/names.h"
#include "emu/read/capture/source.h"
#include "emu/read/log/console.h"

#define SNIFF_BYTES 4096
#define BLANK_ROW " \t\r\n\f,;\""
#define ZIP_MARK "PK\3\4"

static bool starts_with(const line_reader *r, const char *mark)
{
    return r->end - r->next >= strlen(mark) && memcmp(r->buffer + r->next, mark, strlen(mark)) == 0;
}

static bool has_delimiter(const char *line)
{
    return strcspn(line, ",;\t") < strcspn(line, "\r\n");
}

/* No line of a trace starts with a number, and a table's second row does. */
static bool looks_like_table(const char *head)
{
    static const char *const openings[] = {"CSV", "Time", "sep=", "name"};
    const char *first = head + strspn(head, BLANK_ROW);
    const char *first_end = first + strcspn(first, "\r\n");
    const char *second = first_end + strspn(first_end, BLANK_ROW);
    for (size_t i = 0; i < COUNT_OF(openings); i++)
        if (name_starts_with(first, openings[i]))
            return true;
    return *first != '#' && has_delimiter(first) && (is_digit(*second) || *second == '-');
}

/* What the table's reader passes over on its way to the header. */
static bool is_remark(const char *line)
{
    const char *first = line + strspn(line, " \t\"");
    return *first == '#' || *first == ';' || name_starts_with(first, "sep=") ||
           strspn(line, BLANK_ROW) >= strcspn(line, "\r\n");
}

/* Line numbers, or 0 for none. A title is text above the table that is not marked as a comment. */
typedef struct {
    size_t title, table;
} table_place;

/* After a command, rows of numbers are a trace's data that has been wrapped. */
static table_place find_table(const char *head)
{
    size_t title = 0;
    size_t number = 1;
    for (const char *line = head; *line != '\0'; line = lines_after(line), number++) {
        if (is_remark(line))
            continue;
        if (has_delimiter(line) &&
            (looks_like_table(line) || (title == 0 && looks_like_table(head))))
            return (table_place){title, number};
        if (name_starts_with(line + strspn(line, BLANK_ROW), "cmd"))
            break;
        title = title == 0 ? number : title;
    }
    return (table_place){0, 0};
}

/* NULL for a trace, or an archive. */
static const source_format *text_format(const line_reader *r)
{
    char head[SNIFF_BYTES];
    lines_peek(r, head, sizeof head);
    const char *first = head + strspn(head, BLANK_ROW);
    if ((*first == '$' && strstr(first, "$end") != NULL) || name_starts_with(first, "$date") ||
        name_starts_with(first, "$comment") || strncmp(first, "META ", strlen("META ")) == 0)
        return &vcd_format;
    bool is_table = looks_like_table(head) || find_table(head).table != 0;
    return is_table && !console_has_traffic(head) ? &csv_format : NULL;
}

static bool check_untitled(const line_reader *r, vp_error *error)
{
    char head[SNIFF_BYTES];
    lines_peek(r, head, sizeof head);
    table_place found = find_table(head);
    return found.title == 0 ||
           fail(error,
                "%s:%zu: there is text above the table that starts at line %zu; delete those "
                "rows, or start each with '#'",
                r->name, found.title, found.table);
}

static bool is_scenario(const line_reader *r)
{
    char head[SNIFF_BYTES];
    lines_peek(r, head, sizeof head);
    for (const char *line = head; *line != '\0'; line = lines_after(line))
        if (name_starts_with(line, "steps:"))
            return text_format(r) != &vcd_format;
    return false;
}

#define NO_DC "which lacks D/C, so commands cannot be told from data; "

/* Kinds of file that are known, and not read. */
static const struct {
    const char *mark;
    bool is_at_start;
    const char *advice;
} unread[] = {
    {"<SALEAE>", true,
     "this is one channel of a Saleae binary export; save the whole capture as .sal, or export it "
     "as CSV"},
    {"\x1f\x8b", true,
     "this file is compressed; unpack it with gunzip, or pipe it in through zcat"},
    {"\177ELF", true,
     "this is a program; run it with `vpanel exec`, or for an AVR with `vpanel avr`"},
    {":10000000", true, "this is firmware in Intel HEX; for an AVR, run it with `vpanel avr`"},
    {"\x89PNG", true, "this is a picture; to send it, use `image` in a scenario"},
    {"GHDLwave", true, "this is GHDL's own wave file; simulate with --vcd"},
    {"\"CaptureChannels\"", false,
     "this is a .lac file of the Pico LogicAnalyzer; export the capture from it as CSV, and pass "
     "--sample-rate"},
    {"spi-1: ", false,
     "this is the text of sigrok's SPI decoder, which lacks D/C and times; pass the .sr file "
     "itself, or export its pins with -O vcd"},
    {"spi-2: ", false,
     "this is the text of sigrok's SPI decoder, which lacks D/C and times; pass the .sr file "
     "itself, or export its pins with -O vcd"},
    {"i2c-1: ", false, "this is the text of sigrok's I2C decoder; " NO_I2C},
    {": spi_transfer_st", false,
     "this is a Linux kernel trace of SPI, " NO_DC
     "run the program under `vpanel exec`, or capture the pins"},
    {": spi_message_", false,
     "this is a Linux kernel trace of SPI, " NO_DC
     "run the program under `vpanel exec`, or capture the pins"},
    {"SPI_IOC_", false,
     "this is the output of strace, which lacks the bytes; run the program under `vpanel exec`"},
    {"SPI>", false,
     "this is a Bus Pirate's session, " NO_DC
     "write it as a trace, with `cmd` and `data` lines, or capture the pins"},
    {"CS ENABLED", false,
     "this is a Bus Pirate's session, " NO_DC
     "write it as a trace, with `cmd` and `data` lines, or capture the pins"},
    {"I2C>", false, "this is a Bus Pirate's session on I2C; " NO_I2C},
    {"void setup(", false, "this is an Arduino sketch; run it with `vpanel arduino`"},
};

static const char *known_by_mark(const line_reader *r)
{
    char head[SNIFF_BYTES];
    lines_peek(r, head, sizeof head);
    for (size_t i = 0; i < COUNT_OF(unread); i++)
        if (unread[i].is_at_start
                ? starts_with(r, unread[i].mark)
                : strstr(head, unread[i].mark) != NULL && !starts_with(r, ZIP_MARK) &&
                      text_format(r) != &vcd_format && !console_has_traffic(head))
            return unread[i].advice;
    return NULL;
}

static bool has_extension(const line_reader *r, const char *extension)
{
    const char *dot = strrchr(r->name, '.');
    return dot != NULL && strcasecmp(dot + 1, extension) == 0;
}

/* With no content, only the name tells a failed export from a trace that does nothing. */
static bool is_empty_capture(const line_reader *r)
{
    static const char *const extensions[] = {"sr", "dsl", "sal", "vcd", "csv"};
    for (size_t i = 0; i < COUNT_OF(extensions) && r->next == r->end; i++)
        if (has_extension(r, extensions[i]))
            return true;
    return false;
}

/* What to do instead, for a kind of file that is not read; else NULL. */
static const char *unread_kind(const line_reader *r)
{
    if (is_empty_capture(r))
        return "the file is empty; save or export the capture again";
    if (known_by_mark(r) != NULL)
        return known_by_mark(r);
    if (is_scenario(r))
        return "this is a scenario, not a trace or a capture; give it to `vpanel run`";
    /* That format has no published mark, so its name must tell. */
    if (has_extension(r, "logicdata") && text_format(r) == NULL && !starts_with(r, ZIP_MARK))
        return "Logic 1's own files are not read; export the capture from it as CSV or VCD";
    return NULL;
}

bool source_is_capture(const line_reader *r)
{
    return starts_with(r, ZIP_MARK) || unread_kind(r) != NULL || text_format(r) != NULL;
}

bool sniff_format(const line_reader *r, const source_format **format, vp_error *error)
{
    const char *advice = unread_kind(r);
    if (advice != NULL)
        return fail(error, "%s: %s", r->name, advice);
    *format = starts_with(r, ZIP_MARK) ? NULL : text_format(r);
    return *format != &csv_format || check_untitled(r, error);
}
