/* A Raspberry Pi's SPI and GPIO devices, with a panel wired to them. */
#ifndef FRONTENDS_LINUX_BOARD_H
#define FRONTENDS_LINUX_BOARD_H

#include <linux/gpio.h>

#include "frontends/host/host.h"
#include "frontends/host/signal.h"
#include "frontends/linux/protocol.h"

#define LINE_COUNT 58 /* as on a Raspberry Pi 4 */
#define DEVICE_LIMIT 128
#define SPI_SELECTS 2
#define TASK_LIMIT 1024

typedef enum { UNUSED, SPI_DEVICE, GPIO_CHIP, LINES_V1, EVENTS_V1, LINES_V2 } device_kind;

typedef struct {
    device_kind kind;
    int pipe; /* the end that we write events to */
    uint64_t inode;
    uint32_t select;
    uint32_t count, offsets[GPIO_V2_LINES_MAX];
    uint32_t events, event_room;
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

/* A thread that waits, or with thread 0 the alarm of a process. */
typedef struct {
    pid_t process, thread;
    uint64_t flags;
    uint64_t due_ns, period_ns;
    uint64_t doze_ns; /* how much later than it asked for that is */
} waiter;

/* The program's processes and their threads. */
typedef struct {
    pid_t processes[TASK_LIMIT];
    size_t process_count, thread_count;
    bool is_asleep; /* every thread is blocked */
    uint64_t cpu_ns;
} process_list;

typedef enum {
    RUNNING,
    AT_LIMIT,
    HUNG_ON_SIGNAL,
    HUNG_ON_EDGE,
    HUNG_ON_UNWIRED,
    SILENT,
    INTERRUPTED
} run_state;

typedef struct {
    vp_host *host;
    vp_machine *machine;
    run_state state;
    uint64_t limit_ns, silence_ns;
    pid_t program;          /* 0 once it has ended */
    process_list strangers; /* children from before it, such as the window */
    int wait_status, interruption;
    waiter waiters[TASK_LIMIT];
    size_t waiter_count;
    line lines[LINE_COUNT];
    device devices[DEVICE_LIMIT];
    spi_port ports[SPI_SELECTS];
    uint32_t bus_hz;
    uint64_t looks, last_edge_ns;
    uint64_t monotonic_start_ns, realtime_start_ns;
    int passing;         /* the descriptor that goes with the reply, or -1 */
    const line *unwired; /* the last such line that was read */
    uint64_t unwired_since_ns;
    char calls[CALLS_BYTES + 2]; /* so that the last two texts always end */
    size_t calls_size;
    bool has_own_limit, was_loaded, was_clocked, wanted_registers;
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
/* Frees those that the program has closed. */
void release_closed(board *b);
/* Turns a call into its reply. */
void answer(board *b, packet *p);

/* calls.c */
void keep_calls(board *b, const packet *p);
vp_call_finder find_calls;

/* edges.c */
/* The main thread waits for an edge, which counts as a read of every watched line. */
void note_edge_wait(board *b, bool for_ever);
void notice_edge(board *b);
bool edge_may_come(board *b);
void pass_time(board *b, uint64_t ns);
/* The same, but it stops at an edge. If `is_awaited`, that counts as the host's wait for it. */
void pass_to_edge(board *b, uint64_t ns, bool is_awaited);

/* family.c */
void list_processes(const board *b, process_list *c);
bool is_counted(const process_list *c, pid_t process);
/* Whether the main thread is blocked on the terminal or the network. */
bool awaits_outside(const board *b);
/* Collects those that have ended. */
void reap(board *b);
/* Kills all that is left of the program. Returns how many processes that was. */
size_t end_family(board *b);

/* child.c */
/* False, after complaining, if it cannot start. */
bool start_program(board *b, const arguments *args, const char *socket_name, const sigset_t *mask);
bool is_linked_statically(const char *name);

/* server.c */
/* Runs it until it ends or b->state changes. False, after complaining, if it cannot start. */
bool run_program(board *b, const arguments *args);

/* waiters.c */
void wake_those_due(board *b);
/* Until the next waiter is due, or FOR_EVER. */
uint64_t next_due_ns(const board *b);
/* For a program whose threads all sleep. False if only real time can wake one. */
bool skip_ahead(board *b, size_t thread_count);

/* These return what the system call would, or minus errno. */

int32_t begin_wait(board *b, packet *p);
int32_t end_wait(board *b, packet *p);
int32_t set_alarm(board *b, packet *p);

/* gpio.c */
int32_t gpio_ioctl(board *b, device *d, packet *p);

/* spidev.c */
int32_t spi_ioctl(board *b, const device *d, packet *p);
int32_t spi_read_or_write(board *b, const device *d, packet *p);

#endif
