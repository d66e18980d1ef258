/* Commands that are programs of their own, so that this one needs none of their libraries. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/cli/cli.h"

/* It returns only if it fails. */
int run_program(const char *program, char **words)
{
    char path[PATH_MAX];
    if (!path_beside_program(program, path, sizeof path))
        return complain("%s was not built; `make deps all` gets its libraries and builds it",
                        program);
    words[0] = path;
    execv(path, words);
    return complain("%s: %s", path, strerror(errno));
}

static char *join_option(option_id id, const char *value)
{
    size_t size = strlen(option_name(id)) + strlen(value) + sizeof "=";
    char *word = malloc(size);
    if (word != NULL)
        snprintf(word, size, "%s=%s", option_name(id), value);
    return word;
}

/* Each option goes as "--name=value", and the operand last. */
static int launch(const char *program, const arguments *args)
{
    char *words[OPT_COUNT + ALLOW_LIMIT + BREAK_LIMIT + 3] = {NULL};
    size_t count = 1;
    for (option_id id = 0; id < OPT_COUNT; id++)
        if (args->value[id] != NULL && id != OPT_ALLOW && id != OPT_BREAK)
            words[count++] = join_option(id, args->value[id]);
    for (size_t i = 0; i < args->allowed_count; i++)
        words[count++] = join_option(OPT_ALLOW, args->allowed[i]);
    for (size_t i = 0; i < args->break_count; i++)
        words[count++] = join_option(OPT_BREAK, args->breaks[i]);
    words[count] = args->operands[0];
    int status = run_program(program, words);
    while (--count > 0)
        free(words[count]);
    return status;
}

int run_view(const arguments *args)
{
    const char *screenshot = args->value[OPT_SCREENSHOT];
    if (strcmp(args->operand, "-") != 0 && same_file(args->operand, screenshot))
        return complain("%s: the screenshot would replace the input", screenshot);
    return launch("vpanel-view", args);
}
