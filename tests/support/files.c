#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/support/support.h"

static char project[PATH_MAX];
static char scratch[PATH_MAX];

int enter_scratch(void **state)
{
    const char *temporary = getenv("TMPDIR");
    (void)state;
    snprintf(scratch, sizeof scratch, "%s/vpanel-test-XXXXXX", temporary ? temporary : "/tmp");
    if (getcwd(project, sizeof project) == NULL || mkdtemp(scratch) == NULL)
        return -1;
    return chdir(scratch);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status, (void)type, (void)walk;
    return remove(path);
}

int leave_scratch(void **state)
{
    enum { OPEN_FOLDERS = 8 };
    (void)state;
    return chdir(project) | nftw(scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

const char *project_path(const char *relative)
{
    static char path[2 * PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", project, relative);
    return path;
}

void write_bytes(const char *path, const void *bytes, size_t size)
{
    remove(path); /* truncating instead would make some file systems flush to the disk */
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    assert_int_equal(fclose(file), 0);
}

void write_text(const char *path, const char *text)
{
    write_bytes(path, text, strlen(text));
}

char *read_file(const char *path, size_t *size)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        fail_msg("cannot open %s", path);
        abort();
    }
    fseek(file, 0, SEEK_END);
    size_t length = (size_t)ftell(file);
    char *bytes = calloc(length + 1, 1);
    rewind(file);
    assert_int_equal(fread(bytes, 1, length, file), length);
    fclose(file);
    if (size != NULL)
        *size = length;
    return bytes;
}

void check_between(double value, double low, double high, const char *what, const char *file,
                   int line)
{
    if (value >= low && value <= high)
        return;
    print_error("%s is %g, not between %g and %g\n", what, value, low, high);
    _fail(file, line);
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (strstr(text, part) != NULL)
        return;
    print_error("\"%s\" is not in:\n%s\n", part, text);
    _fail(file, line);
}
