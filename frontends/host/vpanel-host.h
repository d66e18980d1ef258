/*
 * Gives a program of your own the command line of `vpanel replay`: its options, outputs, messages
 * and exit status. Unlike vpanel.h, these functions print.
 */
#ifndef VPANEL_HOST_H
#define VPANEL_HOST_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vp_host vp_host;

/*
 * Takes main's arguments. `panel` is the default for --panel, and may be NULL. Returns NULL, with
 * the exit status in `status`, after --help or an error.
 */
vp_host *vp_host_open(int argc, char **argv, const char *panel, int *status);
/* The same for a board with numbered pins, which adds --pins and --for. */
vp_host *vp_host_open_board(int argc, char **argv, const char *panel, int *status);
/* The panel to drive. It belongs to the host: do not finish or close it. */
struct vp_machine *vp_host_machine(const vp_host *host);
/* What --pins gives for a wire such as "dc", or NULL. */
const char *vp_host_wire(const vp_host *host, const char *wire);
/* The time on the machine's clock at which --for is up, or ULLONG_MAX. */
unsigned long long vp_host_limit_ns(const vp_host *host);
/* Ends the run, writes the outputs, prints the diagnostics, frees it, and returns the status. */
int vp_host_close(vp_host *host);
/* Frees it, and writes and prints nothing. NULL is allowed. */
void vp_host_abandon(vp_host *host);

#ifdef __cplusplus
}
#endif

#endif
