/* Commands that are programs of their own, so that this one needs none of their libraries. */
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "frontends/cli/cli.h"

bool path_beside_program(const char *name, char *path, size_t size)
{
    ssize_t length = readlink("/proc/self/exe", path, size - strlen(name) - 1);
    while (length > 0 && path[length - 1] != '/')
        length--;
    if (length > 0)
        memcpy(path + length, name, strlen(name) + 1);
    return length > 0 && access(path, F_OK) == 0;
}

static char *join_option(option_id id, const char *value)
{
    size_t size = strlen(option_name(id)) + strlen(value) + sizeof "=";
    char *word = malloc(size);
    if (word != NULL)
        snprintf(word, size, "%s=%s", option_name(id), value);
    return word;
}

/* Each option goes as "--name=value", and the operand last. It returns only if it fails. */
static int launch(const char *program, const arguments *args)
{
    char path[PATH_MAX];
    char *words[OPT_COUNT + ALLOW_LIMIT + BREAK_LIMIT + 3] = {path};
    size_t count = 1;
    if (!path_beside_program(program, path, sizeof path))
        return complain("%s is not beside vpanel; `make deps all` builds it", program);
    for (option_id id = 0; id < OPT_COUNT; id++)
        if (args->value[id] != NULL && id != OPT_ALLOW && id != OPT_BREAK)
            words[count++] = join_option(id, args->value[id]);
    for (size_t i = 0; i < args->allowed_count; i++)
        words[count++] = join_option(OPT_ALLOW, args->allowed[i]);
    for (size_t i = 0; i < args->break_count; i++)
        words[count++] = join_option(OPT_BREAK, args->breaks[i]);
    words[count] = args->operands[0];
    execv(path, words);
    int status = complain("%s: %s", path, strerror(errno));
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
