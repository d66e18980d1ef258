#include "tests/support/shell.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

char *out, *err;

int shell(const char *words)
{
    char line[1024];
    assert_non_null(getenv("VPANEL"));
    setenv("PROJECT", project_path("."), 1);
    setenv("XDG_CACHE_HOME", getcwd(line, sizeof line), 1); /* for what `vpanel arduino` builds */
    snprintf(line, sizeof line, "vpanel() { \"$VPANEL\" \"$@\"; }; { %s; } >out 2>err", words);
    int status = system(line);
    free(out);
    free(err);
    out = read_file("out", NULL);
    err = read_file("err", NULL);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}
