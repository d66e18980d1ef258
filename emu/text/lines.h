/*
 * A text file, a line at a time, however it was saved: UTF-8 or UTF-16, with or without a byte
 * order mark, or Windows-1252; and with any system's line ends. Lines come out as UTF-8.
 */
#ifndef EMU_TEXT_LINES_H
#define EMU_TEXT_LINES_H

#include <stdio.h>

#include "emu/vpanel.h"

#define LINE_LIMIT_MIB 4
#define NOISE '\x01' /* stands for a zero byte */
#define NOT_TEXT "this is not a text file: it holds a zero byte"

typedef enum { ENCODING_UTF8, ENCODING_UTF16_LE, ENCODING_UTF16_BE } encoding;

typedef struct {
    FILE *file;
    bool borrowed;   /* so it is not closed */
    uint64_t size;   /* in bytes; zero if it is not known */
    char *name;      /* for messages */
    uint64_t number; /* of the line in `text` */
    char *text;      /* without its end; the caller may change it */

    size_t length, capacity;
    encoding encoding;
    bool takes_noise; /* the caller may set it, so that a zero byte is no error */
    bool after_cr;
    bool beyond_ascii; /* some byte read so far is */
    size_t next, end;
    uint8_t buffer[65536];
} line_reader;

typedef enum { LINE_FAILED, LINE_END, LINE_READ } line_result;

/* "-" is standard input. Call lines_close whether or not it succeeds. */
bool lines_open(line_reader *r, const char *path, vp_error *error);
/* The same for a copy of these bytes. */
bool lines_open_bytes(line_reader *r, const void *bytes, size_t size, const char *name,
                      vp_error *error);
/* The same for a UTF-8 file that is open already. */
bool lines_borrow(line_reader *r, FILE *file, const char *name, vp_error *error);
void lines_close(line_reader *r);
line_result lines_next(line_reader *r, vp_error *error);
/* Copies the start of what is still to be read, as far as it is ASCII and has been buffered. */
void lines_peek(const line_reader *r, char *head, size_t size);
/* In such a copy, the start of the next line. */
const char *lines_after(const char *line);

#endif
