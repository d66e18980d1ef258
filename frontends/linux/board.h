/* A Raspberry Pi's SPI and GPIO devices, with a panel wired to them. */
#ifndef FRONTENDS_LINUX_BOARD_H
#define FRONTENDS_LINUX_BOARD_H

#include <linux/gpio.h>

#include "frontends/host/host.h"
#include "frontends/linux/protocol.h"

#define LINE_COUNT 58 /* as on a Raspberry Pi 4 */
#define DEVICE_LIMIT 128
#define SPI_SELECTS 2

typedef enum { UNUSED, SPI_DEVICE, GPIO_CHIP, LINES_V1, LINES_V2 } device_kind;

typedef struct {
    device_kind kind;
    int pipe; /* the end that we write events to */
    uint64_t inode;
    uint32_t select;
    uint32_t count, offsets[GPIO_V2_LINES_MAX];
    uint32_t events;
    char consumer[GPIO_MAX_NAME_SIZE];
} device;

typedef struct {
    const char *name;
    vp_pin pin;
    bool is_power, is_needed;
} wire;

typedef struct {
    const wire *wire; /* NULL if it goes nowhere */
    device *owner;
    uint64_t flags; /* those of ABI v2 */
    bool level, was_claimed;
    uint32_t events;
} line;

typedef struct {
    uint32_t mode, hz;
} spi_port;

typedef enum { RUNNING, AT_LIMIT, HUNG_ON_BUSY, HUNG_ON_EDGE, HUNG_ON_UNWIRED, SILENT } run_state;

typedef struct {
    vp_machine *machine;
    run_state state;
    uint64_t limit_ns;
    line lines[LINE_COUNT];
    device devices[DEVICE_LIMIT];
    spi_port ports[SPI_SELECTS];
    uint32_t bus_hz;
    uint64_t edges, clock_reads;
    uint64_t monotonic_start_ns, realtime_start_ns;
    int passing;         /* the descriptor that goes with the reply, or -1 */
    const line *unwired; /* the last such line that was read */
    uint64_t unwired_since_ns;
    bool has_own_limit, was_loaded, was_clocked;
} board;

/* wiring.c */
bool wire_up(board *b, const vp_host *host);
/* NULL if --pins leaves it out. */
line *line_to(board *b, vp_pin pin);
void drive_line(board *b, line *l, bool level);
bool sense_line(board *b, const line *l);

/* devices.c */
/* NULL if there are too many. */
device *open_device(board *b, device_kind kind);
void close_device(board *b, device *d);
/* Turns a call into its reply. */
void answer(board *b, packet *p);

/* These return what the system call would, or minus errno. */

/* gpio.c */
int32_t gpio_ioctl(board *b, device *d, packet *p);

/* edges.c */
void notice_edge(board *b);
/* True if it stopped at an edge. */
bool pass_time(board *b, uint64_t ns, bool until_edge);

/* spidev.c */
int32_t spi_ioctl(board *b, const device *d, packet *p);
int32_t spi_read_or_write(board *b, const device *d, packet *p);

/* child.c */
#define SILENCE_S 60
/* Runs it until it ends or b->state changes. False, after complaining, if it cannot start. */
bool run_program(board *b, const arguments *args, int *wait_status);

#endif
