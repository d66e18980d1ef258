/* Makes the devices, and the files in /sys that describe them, seem to exist. */
#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/sysmacros.h>

#include "frontends/linux/preload/preload.h"

#define SPI_MAJOR 153
#define GPIO_MAJOR 254
#define GPIO_NUMBERS "254:0"

#define WORDS_OF(number) #number
#define LINE_OF(number) WORDS_OF(number) "\n"

typedef struct {
    const char *pattern;
    call_kind opening;
    uint32_t major;
    const char *text; /* instead, for a plain file */
} node;

/* To stat and access they are all /dev/null, but for their numbers. */
static const node nodes[] = {
    {"/dev/spidev[0-9].[0-9]", CALL_OPEN_SPI, SPI_MAJOR},
    {"/dev/gpiochip[0-9]", CALL_OPEN_GPIO, GPIO_MAJOR},
    {"/sys/bus/gpio/devices/gpiochip[0-9]/dev", .text = GPIO_NUMBERS "\n"},
    {"/sys/module/spidev/parameters/bufsiz", .text = LINE_OF(SPI_BUFFER_BYTES)},
};

static const node *node_at(const char *path)
{
    for (size_t i = 0; path != NULL && i < sizeof nodes / sizeof nodes[0]; i++)
        if (fnmatch(nodes[i].pattern, path, 0) == 0)
            return &nodes[i];
    return NULL;
}

static int open_node(const node *n, const char *path, int flags)
{
    packet p;
    int fd = -1;
    if (n->text != NULL) {
        fd = memfd_create("vpanel", MFD_CLOEXEC);
        return fd >= 0 && pwrite(fd, n->text, strlen(n->text), 0) < 0 ? (close(fd), -1) : fd;
    }
    begin_call(&p, n->opening, 0, (uint64_t)(path[strlen(path) - 1] - '0'));
    if (call(&p, &fd) == 0 && (flags & O_CLOEXEC) == 0)
        fcntl(fd, F_SETFD, 0);
    return fd;
}

static int open_any(int folder, const char *path, int flags, va_list rest)
{
    const node *n = node_at(path);
    bool has_mode = (flags & O_CREAT) != 0 || (flags & O_TMPFILE) == O_TMPFILE;
    return n != NULL ? open_node(n, path, flags)
                     : REAL(openat64)(folder, path, flags, has_mode ? va_arg(rest, mode_t) : 0);
}

#define OPENER(name, folder, ...)                                                                  \
    int name(__VA_ARGS__, int flags, ...)                                                          \
    {                                                                                              \
        va_list rest;                                                                              \
        va_start(rest, flags);                                                                     \
        int fd = open_any(folder, path, flags, rest);                                              \
        va_end(rest);                                                                              \
        return fd;                                                                                 \
    }

OPENER(open, AT_FDCWD, const char *path)
OPENER(open64, AT_FDCWD, const char *path)
OPENER(openat, folder, int folder, const char *path)
OPENER(openat64, folder, int folder, const char *path)

static const char *stand_in(const char *path)
{
    return node_at(path) != NULL ? "/dev/null" : path;
}

int access(const char *path, int mode)
{
    return REAL(access)(stand_in(path), mode);
}

#define LOOKER(name, type)                                                                         \
    int name(const char *path, struct type *status)                                                \
    {                                                                                              \
        int result = REAL(name)(stand_in(path), status);                                           \
        if (result == 0 && node_at(path) != NULL)                                                  \
            status->st_rdev = makedev(node_at(path)->major, 0);                                    \
        return result;                                                                             \
    }

LOOKER(stat, stat)
LOOKER(lstat, stat)
LOOKER(stat64, stat64)
LOOKER(lstat64, stat64)

/* libgpiod 2 asks where a device's numbers lead. */
char *realpath(const char *restrict path, char *restrict resolved)
{
    static const char subsystem[] = "/sys/bus/gpio";
    if (path == NULL || strcmp(path, "/sys/dev/char/" GPIO_NUMBERS "/subsystem") != 0)
        return REAL(realpath)(path, resolved);
    return resolved != NULL ? memcpy(resolved, subsystem, sizeof subsystem) : strdup(subsystem);
}

/* A listing of /dev ends with these. */
static struct dirent64 listed[] = {
    {.d_ino = 1, .d_type = DT_CHR, .d_name = "gpiochip0"},
    {.d_ino = 1, .d_type = DT_CHR, .d_name = "spidev0.0"},
    {.d_ino = 1, .d_type = DT_CHR, .d_name = "spidev0.1"},
};
static _Thread_local DIR *listing;
static _Thread_local size_t listed_count;

static bool is_dev(const char *path)
{
    return strcmp(path, "/dev") == 0 || strcmp(path, "/dev/") == 0;
}

DIR *opendir(const char *path)
{
    DIR *folder = REAL(opendir)(path);
    if (is_dev(path)) {
        listing = folder;
        listed_count = 0;
    }
    return folder;
}

int closedir(DIR *folder)
{
    if (folder == listing)
        listing = NULL;
    return REAL(closedir)(folder);
}

struct dirent64 *readdir64(DIR *folder)
{
    struct dirent64 *entry = REAL(readdir64)(folder);
    bool adds =
        entry == NULL && folder == listing && listed_count < sizeof listed / sizeof listed[0];
    return adds ? &listed[listed_count++] : entry;
}

/* libgpiod finds its chips so. Those of the real machine are left out. */
#define SCANNER(name, entry)                                                                       \
    int name(const char *path, struct entry ***list, int (*wanted)(const struct entry *),          \
             int (*order)(const struct entry **, const struct entry **))                           \
    {                                                                                              \
        const struct entry chip = {.d_type = DT_CHR, .d_name = "gpiochip0"};                       \
        const struct entry other = {.d_type = DT_CHR, .d_name = "null"};                           \
        if (!is_dev(path) || wanted == NULL || !wanted(&chip) || wanted(&other))                   \
            return REAL(name)(path, list, wanted, order);                                          \
        *list = malloc(sizeof(struct entry *));                                                    \
        if (*list == NULL || (**list = malloc(sizeof chip)) == NULL)                               \
            return free(*list), -1;                                                                \
        ***list = chip;                                                                            \
        return 1;                                                                                  \
    }

SCANNER(scandir, dirent)
SCANNER(scandir64, dirent64)
