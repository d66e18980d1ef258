/* What the preloaded library and vpanel-exec say to each other: one packet each way for a call. */
#ifndef FRONTENDS_LINUX_PROTOCOL_H
#define FRONTENDS_LINUX_PROTOCOL_H

#include <signal.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <time.h>

/* The name of an abstract socket, to which each of the program's processes connects. */
#define SOCKET_VARIABLE "VPANEL_EXEC_SOCKET"

/* Python's. The library does the same for C. */
#define UNBUFFERED_VARIABLE "PYTHONUNBUFFERED"
/* Tells a thread that its wait has run out. Few programs use it, and debuggers pass it on. */
#define WAKE_SIGNAL SIGURG

/* An open device is a pipe with this mode, so dup, fork, poll and close need no help from us. */
#define DEVICE_MODE (S_ISVTX | S_IRUSR | S_IWUSR)

#define SPI_BUFFER_BYTES 4096 /* spidev's default bufsiz */
#define IOCTL_BYTES 16384     /* the size in an ioctl's code has 14 bits */
/* Each call of a stack is a uint64_t, a file and a function; as in a vp_call, but "" for NULL. */
#define CALLS_BYTES 4096
#define FOR_EVER UINT64_MAX
#define BILLION UINT64_C(1000000000)
#define NS_PER_US UINT64_C(1000)

typedef enum {
    CALL_OPEN_SPI, /* value: the chip select's number */
    CALL_OPEN_GPIO,
    CALL_OPEN_REGISTERS, /* /dev/gpiomem or /dev/mem, which is refused */
    CALL_IOCTL, /* value: the code. An SPI message's bytes follow its transfers, in both ways */
    CALL_READ,  /* value: the count. With -EAGAIN, so many bytes are to be read from the pipe */
    CALL_WRITE, /* value: the count */
    CALL_CLOCK,
    CALL_WAIT,   /* value: nanoseconds, and in the reply those that are left */
    CALL_RESUME, /* a wait is over early. The result is 1 if WAKE_SIGNAL was sent meanwhile */
    CALL_ALARM,  /* bytes: a new alarm_setting, if any; in the reply, the old one */
    CALL_COUNT
} call_kind;

enum {
    WAIT_FOR_EDGE = 1,
    WAIT_FOR_OUTSIDE = 2,      /* such as a terminal or the network, which keep to real time */
    WAIT_FOR_PEER = 4,         /* another part of the program, through a lock or a pipe */
    WAIT_FOR_CALLER = 8,       /* at a listening socket */
    WAIT_UNTIL_MONOTONIC = 16, /* the value is a reading of that clock */
    WAIT_UNTIL_REALTIME = 32,
};

typedef struct {
    uint64_t left_ns, period_ns;
} alarm_setting;

typedef struct {
    uint32_t kind;
    uint32_t size; /* of the bytes in use */
    int32_t process, thread;
    uint64_t inode, value;
    uint64_t flags;
    int32_t result;     /* or minus errno */
    uint32_t fd_offset; /* where in the bytes a passed descriptor's number belongs */
    uint64_t monotonic_ns, realtime_ns;
    uint32_t calls_size; /* of the caller's stack, which follows the bytes in use */
    uint8_t bytes[IOCTL_BYTES + SPI_BUFFER_BYTES + CALLS_BYTES];
} packet;

#define PACKET_HEAD offsetof(packet, bytes)

typedef union {
    struct cmsghdr head;
    char room[CMSG_SPACE(sizeof(int))];
} passed_fd;

/* NULL is for ever. */
static inline uint64_t ns_of(const struct timespec *time)
{
    if (time == NULL || time->tv_sec >= (time_t)(FOR_EVER / BILLION))
        return FOR_EVER;
    return time->tv_sec < 0 ? 0 : (uint64_t)time->tv_sec * BILLION + (uint64_t)time->tv_nsec;
}

#endif
