/* Starts the user's program with the library preloaded. */
#include <elf.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "frontends/linux/board.h"

#define LIBRARY "vpanel-preload.so"

extern char **environ;

static bool prepend(const char *variable, const char *first)
{
    char both[2 * PATH_MAX];
    const char *rest = getenv(variable);
    int size = snprintf(both, sizeof both, "%s:%s", first, rest != NULL ? rest : "");
    return (size_t)size < sizeof both && setenv(variable, both, 1) == 0;
}

static bool set_environment(const char *socket_name)
{
    char path[PATH_MAX];
    if (!path_beside_program(LIBRARY, path, sizeof path) || access(path, R_OK) != 0)
        return !terminal_complain("cannot find " LIBRARY " beside vpanel-exec");
    /* LD_PRELOAD has no way to quote these, so the file goes by a descriptor that stays open. */
    if (strpbrk(path, " :$") != NULL) {
        int library = open(path, O_RDONLY | O_CLOEXEC);
        snprintf(path, sizeof path, "/proc/%d/fd/%d", getpid(), library);
    }
    if (!prepend("LD_PRELOAD", path) || !prepend("ASAN_OPTIONS", "verify_asan_link_order=0") ||
        setenv(SOCKET_VARIABLE, socket_name, 1) != 0)
        return !terminal_complain("cannot prepare the program's environment");
    return true;
}

/* Returns 0 or an errno. */
static int spawn(board *b, char **words, const sigset_t *mask)
{
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int cause = posix_spawnp(&b->program, words[0], NULL, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

bool start_program(board *b, const arguments *args, const char *socket_name, const sigset_t *mask)
{
    if (!set_environment(socket_name))
        return false;
    if (args->value[OPT_SCENARIO] != NULL) /* its output goes to a pipe, and it may be killed */
        setenv(UNBUFFERED_VARIABLE, "1", 0);
    char **words = calloc(args->operand_count + 1, sizeof *words);
    if (words == NULL)
        return !terminal_complain("out of memory");
    memcpy(words, args->operands, args->operand_count * sizeof *words);
    process_list before;
    list_processes(b, &before);
    b->strangers = before;
    /* Orphans then stay in the family. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    int cause = spawn(b, words, mask);
    free(words);
    return cause == 0 || !terminal_complain("cannot run '%s': %s", args->operand, strerror(cause));
}

static FILE *open_on_path(const char *name)
{
    const char *folders = strchr(name, '/') == NULL ? getenv("PATH") : NULL;
    for (; folders != NULL && *folders != '\0'; folders += *folders == ':') {
        char path[PATH_MAX];
        size_t length = strcspn(folders, ":");
        snprintf(path, sizeof path, "%.*s/%s", (int)length, folders, name);
        if (access(path, X_OK) == 0)
            return fopen(path, "rb");
        folders += length;
    }
    return fopen(name, "rb");
}

bool is_linked_statically(const char *name)
{
    Elf64_Ehdr file;
    Elf64_Phdr segment;
    FILE *in = open_on_path(name);
    bool is_static = in != NULL && fread(&file, sizeof file, 1, in) == 1 &&
                     memcmp(file.e_ident, ELFMAG, SELFMAG) == 0 &&
                     file.e_ident[EI_CLASS] == ELFCLASS64 &&
                     fseeko(in, (off_t)file.e_phoff, SEEK_SET) == 0;
    for (size_t i = 0; is_static && i < file.e_phnum; i++)
        is_static = fread(&segment, sizeof segment, 1, in) == 1 && segment.p_type != PT_INTERP;
    if (in != NULL)
        fclose(in);
    return is_static;
}
