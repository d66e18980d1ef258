#include "emu/text/temp_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "emu/machine/error.h"

static const char *temp_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder != NULL && access(folder, W_OK | X_OK) == 0 ? folder : P_tmpdir;
}

/* tmpfile() ignores TMPDIR, and leaves its file open in the programs that we start. */
FILE *temp_file_open(vp_error *error)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/vpanel-XXXXXX", temp_folder());
    int descriptor = mkstemp(name);
    bool made = descriptor >= 0 && unlink(name) == 0 && fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0;
    FILE *file = made ? fdopen(descriptor, "w+b") : NULL;
    if (file != NULL)
        return file;
    int cause = errno;
    vp_error_set(error, "cannot make a temporary file in %s: %s", temp_folder(), strerror(cause));
    if (descriptor >= 0)
        close(descriptor);
    return NULL;
}

bool temp_file_check(FILE *file, const char *path, vp_error *error)
{
    if (ferror(file))
        fputc(0, file); /* a stream forgets why it failed, so it is made to fail again */
    int cause = fflush(file) != 0 ? errno : EIO;
    return !ferror(file) ||
           fail(error, "%s: cannot write its temporary file in %s: %s; set TMPDIR to move it", path,
                temp_folder(), strerror(cause));
}

bool temp_file_copy(FILE *file, FILE *out)
{
    char buffer[BUFSIZ];
    bool copied = fseek(file, 0, SEEK_SET) == 0;
    for (size_t count; copied && (count = fread(buffer, 1, sizeof buffer, file)) > 0;)
        copied = fwrite(buffer, 1, count, out) == count;
    return fseek(file, 0, SEEK_END) == 0 && copied && !ferror(file);
}
