/* Makes the devices, and the files that describe them and the board, seem to exist. */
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

/* A Raspberry Pi 4 with 4 GB, by the code that its firmware gives. */
#define MODEL "Raspberry Pi 4 Model B Rev 1.4"
#define REVISION "c03114"
#define COMPATIBLE "raspberrypi,4-model-b\0brcm,bcm2711\0"
#define REVISION_CELL "\x00\xc0\x31\x14"

#define BYTES(words) .text = (words), .size = sizeof(words) - 1

typedef struct {
    const char *pattern;
    call_kind opening;
    uint32_t major;
    const char *text; /* instead, for a plain file */
    size_t size;
    bool extends;   /* the text follows that of the real file */
    bool is_folder; /* that can only be seen to exist */
    bool is_barred;
} node;

/* To stat and access, the files are all /dev/null, but for their numbers. */
static const node nodes[] = {
    {"/dev/spidev[0-9].[01]", CALL_OPEN_SPI, SPI_MAJOR},
    {"/dev/gpiochip[0-9]", CALL_OPEN_GPIO, GPIO_MAJOR},
    {"/sys/bus/gpio/devices/gpiochip[0-9]/dev", BYTES(GPIO_NUMBERS "\n")},
    {"/sys/module/spidev/parameters/bufsiz", BYTES(LINE_OF(SPI_BUFFER_BYTES))},
    {"/proc/cpuinfo",
     BYTES("Hardware\t: BCM2835\nRevision\t: " REVISION "\nModel\t\t: " MODEL "\n"),
     .extends = true},
    {"/proc/device-tree/model", BYTES(MODEL "\0")},
    {"/proc/device-tree/compatible", BYTES(COMPATIBLE)},
    {"/proc/device-tree/system/linux,revision", BYTES(REVISION_CELL)},
    {"/sys/firmware/devicetree/base/model", BYTES(MODEL "\0")},
    {"/sys/firmware/devicetree/base/compatible", BYTES(COMPATIBLE)},
    {"/sys/bus/platform/drivers/gpiomem-bcm2835", .is_folder = true},
    {"/sys/bus/platform/drivers/rpi-gpiomem", .is_folder = true},
    /* A program that believes those would write to a Pi's registers, in this machine's memory. */
    {"/dev/mem", CALL_OPEN_REGISTERS, .is_barred = true},
    {"/dev/gpiomem*", CALL_OPEN_REGISTERS, .is_barred = true},
    {"/dev/spidev[0-9].[2-9]", .is_barred = true},
};

static const node *node_at(const char *path)
{
    for (size_t i = 0; path != NULL && i < sizeof nodes / sizeof nodes[0]; i++)
        if (fnmatch(nodes[i].pattern, path, 0) == 0)
            return &nodes[i];
    return NULL;
}

static bool copy_file(const char *path, int to)
{
    char bytes[BUFSIZ];
    bool done = true;
    int from = REAL(open)(path, O_RDONLY | O_CLOEXEC);
    for (ssize_t size; from >= 0 && done && (size = read(from, bytes, sizeof bytes)) > 0;)
        done = write(to, bytes, (size_t)size) == size;
    if (from >= 0)
        close(from);
    return done;
}

static int open_text(const node *n, const char *path)
{
    int fd = memfd_create("vpanel", MFD_CLOEXEC);
    if (fd < 0 || ((!n->extends || copy_file(path, fd)) && write(fd, n->text, n->size) > 0 &&
                   lseek(fd, 0, SEEK_SET) == 0))
        return fd;
    close(fd);
    return -1;
}

static int open_device(const node *n, const char *path)
{
    packet p;
    int fd = -1;
    begin_call(&p, n->opening, 0, (uint64_t)(path[strlen(path) - 1] - '0'));
    return call(&p, &fd) == 0 && fd < 0 ? fail_with(EMFILE) : fd;
}

static int open_node(const node *n, const char *path, int flags)
{
    if (n->is_folder || (n->is_barred && n->opening != CALL_OPEN_REGISTERS))
        return fail_with(ENOENT);
    int fd = n->text != NULL ? open_text(n, path) : open_device(n, path);
    if (fd >= 0 && (flags & O_CLOEXEC) == 0)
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

/* A device's stream is for fileno: the C library's own reads and writes do not come to us. */
FILE *fopen64(const char *restrict path, const char *restrict mode)
{
    const node *n = node_at(path);
    if (n == NULL)
        return REAL(fopen64)(path, mode);
    int fd = open_node(n, path, strchr(mode, 'e') != NULL ? O_CLOEXEC : 0);
    FILE *stream = fd >= 0 ? fdopen(fd, "r") : NULL;
    if (fd >= 0 && stream == NULL)
        close(fd);
    return stream;
}

FILE *fopen(const char *restrict path, const char *restrict mode)
{
    return fopen64(path, mode);
}

/* No file has an empty name. */
static const char *stand_in(const char *path)
{
    const node *n = node_at(path);
    if (n == NULL || n->extends)
        return path;
    if (n->is_folder)
        return "/";
    return n->is_barred ? "" : "/dev/null";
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
