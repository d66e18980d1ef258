/* `vpanel micropython`: finds an interpreter, and has it run the script among the stand-ins. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "frontends/python/board.h"

#define STARTER "python/vpanel/standins/start.py"
#define LEAD_WORDS 3

static bool check_path(const char *path, bool is_folder)
{
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0)
        return !terminal_complain("%s: cannot open: %s", path, strerror(errno));
    return S_ISDIR(status.st_mode) == is_folder ||
           !terminal_complain("%s: expected a %s", path,
                              is_folder ? "folder" : "script, not a folder");
}

static bool leave_words(int argc, char **argv)
{
    for (int i = 0; i <= argc; i++) {
        char name[sizeof WORD_VARIABLE + sizeof "2147483647"];
        snprintf(name, sizeof name, WORD_VARIABLE, i);
        if ((i < argc ? setenv(name, argv[i], true) : unsetenv(name)) != 0)
            return !terminal_complain("out of memory");
    }
    return setenv("PYTHONUNBUFFERED", "1", true) == 0 &&
           setenv("PYTHONDONTWRITEBYTECODE", "1", true) == 0 &&
           setenv("PYTHONSAFEPATH", "1", true) == 0;
}

/* It returns only if it fails. */
static int run(const arguments *args, const char *starter)
{
    static const char *const usual[] = {"micropython", "python3"};
    const char *chosen = args->value[OPT_INTERPRETER];
    const char *words[LEAD_WORDS + REPEAT_LIMIT + 1] = {NULL, starter, args->operand};
    memcpy(words + LEAD_WORDS, args->libraries.items, args->libraries.count * sizeof *words);
    for (size_t i = 0; i < (chosen != NULL ? 1 : COUNT_OF(usual)); i++) {
        words[0] = chosen != NULL ? chosen : usual[i];
        execvp(words[0], (char *const *)words);
    }
    return chosen != NULL ? terminal_complain("--interpreter: %s: %s", chosen, strerror(errno))
                          : terminal_complain("neither micropython nor python3 is on the PATH");
}

int main(int argc, char **argv)
{
    static arguments args;
    char starter[PATH_MAX];
    if (!leave_words(argc, argv) || !option_parse_all(&script_syntax, argc - 1, argv + 1, &args))
        return EXIT_BAD_INPUT;
    if (args.value[OPT_HELP] != NULL) {
        option_print_help("vpanel ", &script_syntax);
        return EXIT_CLEAN;
    }
    for (size_t i = 0; i < args.libraries.count; i++)
        if (!check_path(args.libraries.items[i], true))
            return EXIT_BAD_INPUT;
    if (!path_beside_program(STARTER, starter, sizeof starter))
        return terminal_complain("the Python package was not built; `make` builds it");
    return check_path(args.operand, false) ? run(&args, starter) : EXIT_BAD_INPUT;
}
