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

/*
 * A board tells the host what the firmware does with all of its pins, wired or not. From that the
 * host judges `wiring` as it closes. Pins are numbered from 0 to 255.
 */

/* The pin that a wire such as "dc" is on. The lines of "db" are left out. */
void vp_host_pin_wired(vp_host *host, unsigned pin, const char *wire);
/* An output has been set. `now_ns` is the firmware's time, which may be ahead of the machine's. */
void vp_host_pin_written(vp_host *host, unsigned pin, int level, unsigned long long now_ns);
/* An input has been read. */
void vp_host_pin_read(vp_host *host, unsigned pin, unsigned long long now_ns);
/* An SPI unit, and not the firmware's own pin changes, has clocked so many bits to the panel. */
void vp_host_bits_sent(vp_host *host, unsigned long long bits);
/* Nonzero if what the pins have done so far shows --pins to be wrong. */
int vp_host_is_miswired(const vp_host *host);

/* Says that the firmware is being stopped in mid-run. That is implied once --for is up. */
void vp_host_cut_short(vp_host *host);
/* Ends the run, writes the outputs, prints the diagnostics, frees it, and returns the status. */
int vp_host_close(vp_host *host);
/* Frees it, and writes and prints nothing. NULL is allowed. */
void vp_host_abandon(vp_host *host);

#ifdef __cplusplus
}
#endif

#endif
