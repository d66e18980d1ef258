/* The ZIP archives that analysers save: members read as streams, and their key = value files. */
#ifndef EMU_READ_CAPTURE_FORMATS_ARCHIVE_H
#define EMU_READ_CAPTURE_FORMATS_ARCHIVE_H

#include <zip.h>

#include "emu/read/capture/source.h"

#define MEMBER_NAME_BYTES 96
#define ARCHIVE_CHANNEL_LIMIT 64

/* Checks the limits too. Returns NULL on failure. Close it with zip_discard. */
zip_t *archive_open(const source *s, vp_error *error);
/* By the members that it holds; NULL, with the error, if it is none of ours. */
const source_format *archive_format(const source *s, vp_error *error);
bool archive_has(zip_t *zip, const char *name);
/* The inflated size of the members whose names start so, and how many they are. */
uint64_t archive_bytes(zip_t *zip, const char *prefix, uint64_t *members);

/* Starts zeroed. */
typedef struct {
    const source *source;
    zip_file_t *file; /* NULL once closed, or read to its end */
    char name[MEMBER_NAME_BYTES];
    uint64_t size, left;
} member;

/* Closes what was open before. */
bool archive_member_open(member *m, const source *s, zip_t *zip, const char *name, vp_error *error);
/* Fills the buffer, unless the member ends first. */
bool archive_member_read(member *m, void *buffer, size_t size, size_t *got, vp_error *error);
void archive_member_close(member *m);
/* For `return member_fail(...)`: "FILE: MEMBER: ...". */
#define member_fail(m, error, format, ...)                                                         \
    fail(error, "%s: %s: " format, (m)->source->name, (m)->name, __VA_ARGS__)

/* A small member, with a zero byte after it. The caller frees it. NULL on failure. */
char *archive_read_text(const source *s, zip_t *zip, const char *name, vp_error *error);

typedef bool key_taker(source *s, const char *key, const char *value, vp_error *error);
bool archive_read_keys(source *s, zip_t *zip, const char *name, key_taker *take, vp_error *error);
bool archive_key_number(const char *value, uint64_t most, uint64_t *number, vp_error *error);
/* If the key is "probeN", adds a channel whose key is N less `first`. */
bool archive_take_probe(source *s, const char *key, const char *value, unsigned first,
                        vp_error *error);

#endif
