/* Text for people: colour where it can be seen, and wrapping. */
#ifndef FRONTENDS_HOST_TERMINAL_H
#define FRONTENDS_HOST_TERMINAL_H

#include "frontends/host/common.h"

typedef enum { PLAIN, BOLD, DIM, RED, YELLOW, CYAN, GREEN, STYLE_COUNT } style;

typedef struct {
    FILE *file;
    bool colour;
} terminal;

terminal terminal_for(FILE *file, const arguments *args);
__attribute__((format(printf, 3, 4))) void terminal_put(terminal t, style look, const char *format,
                                                        ...);
/* Prints users' text with its control characters masked. */
void terminal_put_user_text(terminal t, style look, const char *text);
void terminal_put_paragraphs(const char *text);

#endif
