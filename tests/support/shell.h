/* The program as a user runs it. `make test` puts its path in VPANEL. */
#ifndef TESTS_SUPPORT_SHELL_H
#define TESTS_SUPPORT_SHELL_H

#include "tests/support/support.h"

/* What the last shell() printed. */
extern char *out, *err;

/* Runs shell words in which `vpanel` is the program, and returns the exit status. */
int shell(const char *words);
/*
 * Runs a script on a screen of its own. It may use `title PATTERN`, which waits for a window of
 * ours, and then `focus`, `point X Y` and `key KEY...`.
 */
int shell_with_screen(const char *script);

#endif
