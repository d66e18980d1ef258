#include "emu/text/temp_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "emu/machine/error.h"

static const char *spool_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder != NULL && access(folder, W_OK | X_OK) == 0 ? folder : P_tmpdir;
}

/* tmpfile() ignores TMPDIR, and leaves its file open in the programs that we start. */
FILE *spool_open(vp_error *error)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s/vpanel-XXXXXX", spool_folder());
    int descriptor = mkstemp(name);
    bool made = descriptor >= 0 && unlink(name) == 0 && fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0;
    FILE *spool = made ? fdopen(descriptor, "w+b") : NULL;
    if (spool != NULL)
        return spool;
    int cause = errno;
    error_set(error, "cannot make a temporary file in %s: %s", spool_folder(), strerror(cause));
    if (descriptor >= 0)
        close(descriptor);
    return NULL;
}

bool spool_check(FILE *spool, const char *path, vp_error *error)
{
    if (ferror(spool))
        fputc(0, spool); /* a stream forgets why it failed, so it is made to fail again */
    int cause = fflush(spool) != 0 ? errno : EIO;
    return !ferror(spool) ||
           fail(error, "%s: cannot write its temporary file in %s: %s; set TMPDIR to move it", path,
                spool_folder(), strerror(cause));
}

bool spool_copy(FILE *spool, FILE *out)
{
    char buffer[BUFSIZ];
    bool copied = fseek(spool, 0, SEEK_SET) == 0;
    for (size_t count; copied && (count = fread(buffer, 1, sizeof buffer, spool)) > 0;)
        copied = fwrite(buffer, 1, count, out) == count;
    return fseek(spool, 0, SEEK_END) == 0 && copied && !ferror(spool);
}
