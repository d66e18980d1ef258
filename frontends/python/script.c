/* The host of `vpanel micropython`, within the interpreter's process. */
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#include "frontends/python/board.h"

#define WORD_LIMIT 256
#define DEFAULT_LIMIT_NS (UINT64_C(600) * 1000000000)
#define SPINNING_S 5 /* of processor time */

static board the_board;
static volatile sig_atomic_t is_spinning;

static void end_run(board *b, bool has_failed)
{
    signal(SIGVTALRM, SIG_IGN);
    if (has_failed)
        vp_host_cut_short(b->host);
    else if (vp_command_count(b->machine) == 0 && !vp_host_is_miswired(b->host))
        has_failed = terminal_complain("'%s' never sent the panel anything", b->host->args.operand);
    int status = vp_host_close(b->host);
    fflush(NULL);
    _exit(has_failed && status == EXIT_CLEAN ? EXIT_FAULTS : status);
}

static void stop(board *b)
{
    if (vp_now_ns(b->machine) >= b->limit_ns && b->host->limit_ns == UINT64_MAX)
        fputs(
            "vpanel: stopped: the script still ran after 600 s of panel time; --for sets an end\n",
            stderr);
    vp_host_cut_short(b->host);
    end_run(b, false);
}

/* Both interpreters turn SIGINT into an exception, which ends a loop such as `while True: pass`. */
static void watch(int number)
{
    static uint64_t last_ns = UINT64_MAX;
    uint64_t now_ns = vp_now_ns(the_board.machine); /* NOLINT(bugprone-signal-handler): one load */
    (void)number;
    is_spinning = now_ns == last_ns;
    last_ns = now_ns;
    if (is_spinning)
        raise(SIGINT);
}

static int read_words(char *words[WORD_LIMIT])
{
    int count = 0;
    for (; count < WORD_LIMIT - 1; count++) {
        char name[sizeof WORD_VARIABLE + sizeof "2147483647"];
        snprintf(name, sizeof name, WORD_VARIABLE, count);
        if ((words[count] = getenv(name)) == NULL)
            break;
    }
    return count;
}

board *vpy_script_open(void)
{
    static char *words[WORD_LIMIT];
    board *b = &the_board;
    vp_error error;
    int status = EXIT_CLEAN;
    if ((b->host = host_open(&script_syntax, read_words(words), words, &status)) == NULL)
        _exit(status);
    if (!board_connect(b, &error))
        _exit(terminal_complain("--pins: %s", error.message));
    b->stop = stop;
    b->limit_ns =
        b->host->limit_ns != UINT64_MAX ? b->host->limit_ns : b->traffic_ns + DEFAULT_LIMIT_NS;
    sigaction(SIGVTALRM, &(struct sigaction){.sa_handler = watch, .sa_flags = SA_RESTART}, NULL);
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){{SPINNING_S, 0}, {SPINNING_S, 0}}, NULL);
    return b;
}

vp_machine *vpy_script_machine(const board *b)
{
    return b->machine;
}

void vpy_script_end(board *b, int32_t has_failed)
{
    if (is_spinning)
        fprintf(stderr,
                "vpanel: stopped: the script ran for %d s with no use of a pin, SPI or the clock\n",
                SPINNING_S);
    else if (has_failed)
        terminal_complain("'%s' ended with an exception", b->host->args.operand);
    end_run(b, has_failed && !is_spinning);
}
