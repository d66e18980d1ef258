#include "frontends/sdl/model/source.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

void source_free(source_file *s)
{
    free(s->path);
    free(s->bytes);
    free(s->lines);
    *s = (source_file){0};
}

static size_t read_whole(source_file *s)
{
    struct stat status;
    if (stat(s->path, &status) != 0 || !S_ISREG(status.st_mode) ||
        status.st_size > SOURCE_LIMIT_MIB << 20)
        return 0;
    FILE *in = fopen(s->path, "rb");
    if (in == NULL)
        return 0;
    s->bytes = calloc((size_t)status.st_size + 1, 1);
    size_t size = s->bytes != NULL ? fread(s->bytes, 1, (size_t)status.st_size, in) : 0;
    fclose(in);
    return size;
}

/* Of UTF-16, only what is ASCII is kept. Returns the size, or zero if it is no text. */
static size_t make_plain(char *bytes, size_t size)
{
    static const char mark[] = "\xef\xbb\xbf";
    bool is_little = strncmp(bytes, "\xff\xfe", 2) == 0;
    if (is_little || strncmp(bytes, "\xfe\xff", 2) == 0) {
        size = size / 2 - 1;
        for (size_t i = 0; i < size; i++)
            bytes[i] =
                (char)(bytes[2 * i + 2 + is_little] == 0 ? bytes[2 * i + 3 - is_little] : '?');
    } else if (strncmp(bytes, mark, strlen(mark)) == 0) {
        size -= strlen(mark);
        memmove(bytes, bytes + strlen(mark), size);
    }
    bytes[size] = '\0';
    return strlen(bytes) == size ? size : 0;
}

void source_load(source_file *s, const char *path)
{
    if (s->path != NULL && strcmp(s->path, path) == 0)
        return;
    source_free(s);
    size_t size = (s->path = strdup(path)) != NULL ? read_whole(s) : 0;
    size = size > 0 ? make_plain(s->bytes, size) : 0;
    size_t room = 1;
    for (size_t i = 0; i < size; i++)
        room += s->bytes[i] == '\n';
    if (size == 0 || (s->lines = malloc(room * sizeof *s->lines)) == NULL)
        return;
    for (char *at = s->bytes; at < s->bytes + size;) {
        s->lines[s->count++] = at;
        at += strcspn(at, "\n");
        *at++ = '\0';
    }
}
