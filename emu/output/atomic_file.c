#include "emu/output/atomic_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "emu/error.h"
#include "emu/input/utf8.h"

#define NAME_TRIES 1000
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

static int fill_and_close(FILE *out, file_writer *writer, const void *content, bool durable)
{
    if (out == NULL)
        return errno;
    int failure = fill(out, writer, content);
    if (failure == 0 && durable && fsync(fileno(out)) != 0)
        failure = errno;
    if (fclose(out) != 0 && failure == 0)
        failure = errno;
    return failure;
}

/* In the target's folder, since a rename is atomic only within one file system. */
static int create_beside(const char *target, char temporary[PATH_MAX])
{
    const char *slash = strrchr(target, '/');
    int folder_length = slash != NULL ? (int)(slash + 1 - target) : 0;
    errno = EEXIST;
    for (int attempt = 0; attempt < NAME_TRIES && errno == EEXIST; attempt++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.vpanel-%ld-%d.tmp", folder_length, target,
                     (long)getpid(), attempt) >= PATH_MAX) {
            errno = ENAMETOOLONG;
            break;
        }
        int descriptor = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, ANYONE_MAY_WRITE);
        if (descriptor >= 0)
            return descriptor;
    }
    return -1;
}

/* `old` is the file being replaced, if there is one. */
static int replace(const char *target, const struct stat *old, file_writer *writer,
                   const void *content)
{
    char temporary[PATH_MAX];
    if (old != NULL && access(target, W_OK) != 0)
        return errno;
    int descriptor = create_beside(target, temporary);
    if (descriptor < 0)
        return errno;
    if (old != NULL)
        (void)fchmod(descriptor, old->st_mode & ANYONE_MAY_ENTER);
    FILE *out = fdopen(descriptor, "wb");
    /* Only where there is something to lose is a flush to the disk worth its time. */
    int failure = fill_and_close(out, writer, content, old != NULL);
    if (out == NULL)
        close(descriptor);
    if (failure == 0 && rename(temporary, target) != 0)
        failure = errno;
    if (failure != 0)
        unlink(temporary);
    return failure;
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
    char target[PATH_MAX];
    if (strcmp(path, "-") == 0)
        return fill(stdout, writer, content);
    if (stat(path, &old) != 0)
        return replace(path, NULL, writer, content);
    if (is_standard_output(&old))
        return fill(stdout, writer, content);
    if (!S_ISREG(old.st_mode))
        return fill_and_close(fopen(path, "wb"), writer, content, false);
    return realpath(path, target) != NULL ? replace(target, &old, writer, content) : errno;
}

bool write_atomically(const char *path, file_writer *writer, const void *content, vp_error *error)
{
    int failure = write_path(path, writer, content);
    return failure == 0 || fail(error, "%s: cannot write: %s", path, strerror(failure));
}

bool make_folder(const char *path, vp_error *error)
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
void add_file_name(text *out, const char *name)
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
