#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/host/terminal.h"

#define WRAP_COLUMNS 79
#define ASCII_DELETE 0x7f

terminal terminal_for(FILE *file, const arguments *args)
{
    const char *choice = args != NULL ? args->value[OPT_COLOR] : NULL;
    if (choice != NULL && strcmp(choice, "auto") != 0)
        return (terminal){file, strcmp(choice, "always") == 0};
    const char *no_color = getenv("NO_COLOR");
    const char *kind = getenv("TERM");
    bool refused =
        (no_color != NULL && *no_color != '\0') || (kind != NULL && strcmp(kind, "dumb") == 0);
    return (terminal){file, !refused && isatty(fileno(file))};
}

static void set_style(terminal t, style from, style to)
{
    static const char *const codes[STYLE_COUNT] = {
        [PLAIN] = "0",     [BOLD] = "1",    [DIM] = "2",      [RED] = "1;31",
        [YELLOW] = "1;33", [CYAN] = "1;36", [GREEN] = "1;32",
    };
    if (t.colour && from != to)
        fprintf(t.file, "\033[%sm", codes[to]);
}

void terminal_put(terminal t, style look, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    set_style(t, PLAIN, look);
    vfprintf(t.file, format, values);
    set_style(t, look, PLAIN);
    va_end(values);
}

void terminal_put_user_text(terminal t, style look, const char *text)
{
    set_style(t, PLAIN, look);
    for (; *text != '\0'; text++)
        fputc((unsigned char)*text < ' ' || *text == ASCII_DELETE ? '?' : *text, t.file);
    set_style(t, look, PLAIN);
}

void terminal_put_paragraphs(const char *text)
{
    size_t column = 0;
    while (*text != '\0') {
        size_t length = strcspn(text, " \n");
        bool fits = column + 1 + length <= WRAP_COLUMNS;
        if (column > 0)
            putchar(fits ? ' ' : '\n');
        column = column > 0 && fits ? column + 1 + length : length;
        fwrite(text, 1, length, stdout);
        text += length;
        if (*text == '\n') {
            fputs("\n\n", stdout);
            column = 0;
        }
        text += *text != '\0';
    }
    putchar('\n');
}

int terminal_complain(const char *format, ...)
{
    char message[sizeof(vp_error) * 2];
    va_list values;
    va_start(values, format);
    vsnprintf(message, sizeof message, format, values);
    va_end(values);

    terminal t = terminal_for(stderr, NULL);
    fflush(stdout);
    terminal_put(t, BOLD, "vpanel: ");
    terminal_put(t, RED, "error: ");
    for (char *line = message, *next; line != NULL; line = next) {
        next = strstr(line, "\n  "); /* further lines of advice are indented */
        if (next != NULL)
            *next++ = '\0';
        terminal_put_user_text(t, PLAIN, line);
        fputc('\n', stderr);
    }
    return EXIT_BAD_INPUT;
}
