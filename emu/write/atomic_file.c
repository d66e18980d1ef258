#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for O_TMPFILE */
#include "emu/write/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "core/utf8.h"
#include "emu/machine/error.h"

#define NAME_TRIES 1000
#define LINK_LIMIT 40         /* as Linux has */
#define ANYONE_MAY_WRITE 0666 /* less the umask */
#define ANYONE_MAY_ENTER 0777

/* These helpers return 0 or an errno. */

static int fill(FILE *out, file_writer *writer, const void *content)
{
    errno = 0;
    if (writer(out, content) && fflush(out) == 0 && !ferror(out))
        return 0;
    return errno != 0 ? errno : EIO;
}

static int close_after(FILE *out, int failure)
{
    return fclose(out) != 0 && failure == 0 ? errno : failure;
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? (int)(slash + 1 - path) : 0;
}

/* The new content. It is in the target's folder, since a rename keeps to one file system. */
typedef struct {
    char target[PATH_MAX];
    char scratch[PATH_MAX];
    int descriptor;
    char handle[sizeof "/proc/self/fd/2147483647"]; /* empty unless it began without a name */
    char name[PATH_MAX];                            /* empty until it has one */
} draft;

/* Creates the file, or links it if it is open already. */
static int name_draft(draft *d)
{
    int failure = EEXIST;
    for (int attempt = 0; attempt < NAME_TRIES && failure == EEXIST; attempt++) {
        if (snprintf(d->name, sizeof d->name, "%.*s.vpanel-%ld-%d.tmp", folder_length(d->target),
                     d->target, (long)getpid(), attempt) >= PATH_MAX)
            failure = ENAMETOOLONG;
        else if (*d->handle != '\0')
            failure = linkat(AT_FDCWD, d->handle, AT_FDCWD, d->name, AT_SYMLINK_FOLLOW) ? errno : 0;
        else if ((d->descriptor =
                      open(d->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, ANYONE_MAY_WRITE)) < 0)
            failure = errno;
        else
            failure = 0;
    }
    if (failure != 0)
        *d->name = '\0';
    return failure;
}

/* With no name until it is whole, it leaves nothing if we are killed. Not all systems allow that.
 */
static int open_draft(draft *d)
{
#ifdef O_TMPFILE
    snprintf(d->scratch, sizeof d->scratch, "%.*s.", folder_length(d->target), d->target);
    d->descriptor = open(d->scratch, O_TMPFILE | O_WRONLY | O_CLOEXEC, ANYONE_MAY_WRITE);
    if (d->descriptor >= 0) {
        snprintf(d->handle, sizeof d->handle, "/proc/self/fd/%d", d->descriptor);
        if (access(d->handle, F_OK) == 0)
            return 0;
        *d->handle = '\0';
        close(d->descriptor);
    }
#endif
    return name_draft(d);
}

/* Closes it too. `old` is the file being replaced, if there is one. */
static int fill_draft(draft *d, const struct stat *old, file_writer *writer, const void *content)
{
    if (old != NULL)
        (void)fchmod(d->descriptor, old->st_mode & ANYONE_MAY_ENTER);
    FILE *out = fdopen(d->descriptor, "wb");
    int failure = out != NULL ? fill(out, writer, content) : errno;
    if (out == NULL) {
        close(d->descriptor);
        return failure;
    }
    /* Only where there is something to lose is a flush to the disk worth its time. */
    if (failure == 0 && old != NULL && fsync(d->descriptor) != 0)
        failure = errno;
    if (failure == 0 && *d->name == '\0')
        failure = name_draft(d);
    return close_after(out, failure);
}

static int replace(draft *d, const struct stat *old, file_writer *writer, const void *content)
{
    int failure = old != NULL && access(d->target, W_OK) != 0 ? errno : open_draft(d);
    if (failure == 0)
        failure = fill_draft(d, old, writer, content);
    if (failure == 0 && rename(d->name, d->target) != 0)
        failure = errno;
    if (failure != 0 && *d->name != '\0')
        unlink(d->name);
    return failure;
}

/* Unlike realpath(), it also follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char target[PATH_MAX], char next[PATH_MAX])
{
    int length = snprintf(target, PATH_MAX, "%s", path);
    for (int links = 0; length < PATH_MAX && links < LINK_LIMIT; links++) {
        ssize_t count = readlink(target, next, PATH_MAX);
        if (count <= 0)
            return 0;
        int kept = *next == '/' ? 0 : folder_length(target);
        length =
            kept + snprintf(target + kept, (size_t)(PATH_MAX - kept), "%.*s", (int)count, next);
    }
    return length < PATH_MAX ? ELOOP : ENAMETOOLONG;
}

static bool is_standard_output(const struct stat *file)
{
    struct stat out;
    return fstat(STDOUT_FILENO, &out) == 0 && out.st_dev == file->st_dev &&
           out.st_ino == file->st_ino;
}

static int write_path(const char *path, file_writer *writer, const void *content)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (strcmp(path, "-") == 0 || (exists && is_standard_output(&old)))
        return fill(stdout, writer, content);
    if (exists && !S_ISREG(old.st_mode)) {
        FILE *device = fopen(path, "wb");
        return device != NULL ? close_after(device, fill(device, writer, content)) : errno;
    }
    draft *d = calloc(1, sizeof *d); /* its paths are too large for a small stack */
    int failure = d != NULL ? follow_links(path, d->target, d->scratch) : ENOMEM;
    if (failure == 0)
        failure = replace(d, exists ? &old : NULL, writer, content);
    free(d);
    return failure;
}

bool atomic_file_write(const char *path, file_writer *writer, const void *content, vp_error *error)
{
    int failure = write_path(path, writer, content);
    return failure == 0 || fail(error, "%s: cannot write: %s", path, strerror(failure));
}

bool path_make_folder(const char *path, vp_error *error)
{
    char partial[PATH_MAX];
    size_t length = strlen(path);
    if (length >= sizeof partial)
        return fail(error, "%.200s...: cannot make the folder: %s", path, strerror(ENAMETOOLONG));
    for (size_t end = 1; end <= length; end++) {
        if (path[end] != '/' && path[end] != '\0')
            continue;
        memcpy(partial, path, end);
        partial[end] = '\0';
        if (mkdir(partial, ANYONE_MAY_ENTER) != 0 && errno != EEXIST)
            return fail(error, "%s: cannot make the folder: %s", partial, strerror(errno));
    }
    return true;
}

/* Escaping '%' too keeps different names in different files. */
void path_add_name(text *out, const char *name)
{
    text_add(out, "/");
    for (const char *at = name; *at != '\0';) {
        size_t length = utf8_length(at);
        bool hides = at == name && *at == '.';
        if (length == 0 || hides || (uint8_t)*at < ' ' || strchr("/\\%\x7f", *at) != NULL) {
            text_add(out, "%%%02X", (uint8_t)*at);
            length = 1;
        } else {
            text_add(out, "%.*s", (int)length, at);
        }
        at += length;
    }
}
