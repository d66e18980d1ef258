#include "emu/read/capture/formats/archive.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "core/words.h"
#include "emu/machine/error.h"
#include "emu/read/capture/formats/decimal.h"

#define MEMBER_LIMIT 100000
#define INFLATED_LIMIT_GIB 64
#define TEXT_LIMIT_MIB 2

uint64_t archive_bytes(zip_t *zip, const char *prefix, uint64_t *members)
{
    const uint64_t too_many = UINT64_MAX / 4;
    uint64_t total = 0;
    *members = 0;
    for (zip_int64_t i = 0, count = zip_get_num_entries(zip, 0); i < count; i++) {
        zip_stat_t status;
        if (zip_stat_index(zip, (zip_uint64_t)i, 0, &status) != 0 ||
            strncmp(status.name, prefix, strlen(prefix)) != 0)
            continue;
        total = MIN(total + MIN(status.size, too_many), too_many);
        ++*members;
    }
    return total;
}

static bool check_limits(const source *s, zip_t *zip, vp_error *error)
{
    uint64_t members = 0;
    if (archive_bytes(zip, "", &members) > (uint64_t)INFLATED_LIMIT_GIB << 30)
        return fail(error, "%s: the archive inflates past the limit of %d GiB", s->name,
                    INFLATED_LIMIT_GIB);
    return members <= MEMBER_LIMIT ||
           fail(error, "%s: the archive has more than the limit of %d members", s->name,
                MEMBER_LIMIT);
}

zip_t *archive_open(const source *s, vp_error *error)
{
    int code = ZIP_ER_OPEN;
    int descriptor = fcntl(fileno(s->file), F_DUPFD_CLOEXEC, 0);
    zip_t *zip = descriptor >= 0 ? zip_fdopen(descriptor, 0, &code) : NULL;
    if (zip != NULL && check_limits(s, zip, error))
        return zip;
    if (zip != NULL) {
        zip_discard(zip);
        return NULL;
    }
    zip_error_t why;
    zip_error_init_with_code(&why, code);
    bool is_ours = code == ZIP_ER_MEMORY || code == ZIP_ER_OPEN || code == ZIP_ER_READ;
    vp_error_set(error, "%s: %s: %s", s->name,
                 is_ours ? "cannot read the archive" : "the archive is cut short or damaged",
                 code == ZIP_ER_NOZIP ? "its directory is missing" : zip_error_strerror(&why));
    zip_error_fini(&why);
    if (descriptor >= 0)
        close(descriptor);
    return NULL;
}

bool archive_has(zip_t *zip, const char *name)
{
    return zip_name_locate(zip, name, 0) >= 0;
}

const source_format *archive_format(const source *s, vp_error *error)
{
    static const struct {
        const char *member;
        const source_format *format;
    } marks[] = {
        {"metadata", &sigrok_format}, {"header", &dsview_format}, {"meta.json", &saleae_format}};
    const source_format *found = NULL;
    zip_t *zip = archive_open(s, error);
    if (zip == NULL)
        return NULL;
    for (size_t i = 0; i < COUNT_OF(marks) && found == NULL; i++)
        found = archive_has(zip, marks[i].member) ? marks[i].format : NULL;
    zip_discard(zip);
    if (found == NULL)
        vp_error_set(error, "%s: this ZIP archive is no sigrok, DSView or Saleae capture", s->name);
    return found;
}

void archive_member_close(member *m)
{
    if (m->file != NULL)
        zip_fclose(m->file);
    m->file = NULL;
}

bool archive_member_open(member *m, const source *s, zip_t *zip, const char *name, vp_error *error)
{
    zip_stat_t status;
    archive_member_close(m);
    *m = (member){.source = s};
    snprintf(m->name, sizeof m->name, "%s", name);
    if (zip_stat(zip, name, 0, &status) != 0)
        return member_fail(m, error, "%s", "the archive lacks this member");
    m->size = m->left = status.size;
    m->file = zip_fopen(zip, name, 0);
    return m->file != NULL || member_fail(m, error, "cannot read: %s", zip_strerror(zip));
}

/* libzip compares the checksum only when asked for more than there is. */
static bool check_end(member *m, vp_error *error)
{
    uint8_t extra = 0;
    zip_int64_t got = zip_fread(m->file, &extra, 1);
    if (got != 0)
        return member_fail(m, error, "damaged: %s",
                           got < 0 ? zip_file_strerror(m->file) : "it is longer than it says");
    archive_member_close(m);
    return true;
}

bool archive_member_read(member *m, void *buffer, size_t size, size_t *got, vp_error *error)
{
    *got = (size_t)MIN(size, m->left);
    if (m->file == NULL)
        return true;
    zip_int64_t count = *got > 0 ? zip_fread(m->file, buffer, *got) : 0;
    if (count != (zip_int64_t)*got)
        return member_fail(m, error, "damaged: %s",
                           count < 0 ? zip_file_strerror(m->file) : "it is shorter than it says");
    m->left -= *got;
    return m->left > 0 || check_end(m, error);
}

char *archive_read_text(const source *s, zip_t *zip, const char *name, vp_error *error)
{
    member m = {0};
    char *bytes = NULL;
    size_t size = 0;
    bool good = archive_member_open(&m, s, zip, name, error) &&
                (m.left <= (uint64_t)TEXT_LIMIT_MIB << 20 ||
                 member_fail(&m, error, "it is larger than the limit of %d MiB", TEXT_LIMIT_MIB)) &&
                ((bytes = calloc(m.left + 1, 1)) != NULL || fail(error, OUT_OF_MEMORY)) &&
                archive_member_read(&m, bytes, m.left, &size, error);
    archive_member_close(&m);
    if (good)
        return bytes;
    free(bytes);
    return NULL;
}

static char *trimmed(char *words)
{
    words += strspn(words, " \t");
    for (size_t end = strlen(words); end > 0 && strchr(" \t\r", words[end - 1]) != NULL;)
        words[--end] = '\0';
    return words;
}

bool archive_read_keys(source *s, zip_t *zip, const char *name, key_taker *take, vp_error *error)
{
    char *all = archive_read_text(s, zip, name, error);
    bool good = all != NULL;
    uint64_t number = 0;
    for (char *line = all, *next = NULL; good && *line != '\0'; line = next) {
        next = line + strcspn(line, "\n");
        if (*next != '\0')
            *next++ = '\0';
        char *equals = strchr(line, '=');
        number++;
        if (equals == NULL)
            continue;
        *equals = '\0';
        good = take(s, trimmed(line), trimmed(equals + 1), error);
        if (!good && error != NULL)
            vp_error_set(error, "%s: %s:%" PRIu64 ": %s", s->name, name, number, error->message);
    }
    free(all);
    return good;
}

bool archive_key_number(const char *value, uint64_t most, uint64_t *number, vp_error *error)
{
    int64_t parsed = 0;
    if (value[strspn(value, "0123456789")] != '\0' || decimal_parse(value, 0, &parsed) == NULL ||
        (uint64_t)parsed > most)
        return fail(error, "expected a number up to %" PRIu64 ", not '%.40s'", most, value);
    *number = (uint64_t)parsed;
    return true;
}

bool archive_take_probe(source *s, const char *key, const char *value, unsigned first,
                        vp_error *error)
{
    static const char prefix[] = "probe";
    uint64_t number = 0;
    if (strncmp(key, prefix, strlen(prefix)) != 0 || !is_digit(key[strlen(prefix)]))
        return true;
    if (!archive_key_number(key + strlen(prefix), ARCHIVE_CHANNEL_LIMIT - 1 + first, &number,
                            error))
        return false;
    if (number < first || s->channel_count == ARCHIVE_CHANNEL_LIMIT)
        return fail(error, "'%.40s' is not one of up to %d probes", key, ARCHIVE_CHANNEL_LIMIT);
    return source_add_channel(s, "", value, (channel){.width = 1, .key = number - first}, error);
}
