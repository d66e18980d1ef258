/* What the preloaded library and vpanel-exec say to each other: one packet each way for a call. */
#ifndef FRONTENDS_LINUX_PROTOCOL_H
#define FRONTENDS_LINUX_PROTOCOL_H

#include <stddef.h>
#include <stdint.h>
#include <sys/socket.h>
#include <sys/stat.h>

/* Holds "DESCRIPTOR:INODE"; the inode tells our socket from a later file with its number. */
#define SOCKET_VARIABLE "VPANEL_EXEC_SOCKET"

/* An open device is a pipe with this mode, so dup, fork, poll and close need no help from us. */
#define DEVICE_MODE (S_ISVTX | S_IRUSR | S_IWUSR)

#define SPI_BUFFER_BYTES 4096 /* spidev's default bufsiz */
#define IOCTL_BYTES 16384     /* the size in an ioctl's code has 14 bits */
#define FOR_EVER UINT64_MAX
#define BILLION UINT64_C(1000000000)

typedef enum {
    CALL_OPEN_SPI, /* value: the chip select's number */
    CALL_OPEN_GPIO,
    CALL_IOCTL, /* value: the code. An SPI message's bytes follow its transfers, in both ways */
    CALL_READ,  /* value: the count. -EAGAIN means that the data comes through the pipe */
    CALL_WRITE, /* value: the count */
    CALL_CLOCK,
    CALL_SLEEP, /* value: nanoseconds */
    CALL_AWAIT, /* the same, but it ends at an edge; the result is 1 if it did */
    CALL_COUNT
} call_kind;

typedef struct {
    uint32_t kind;
    uint32_t size; /* of the bytes in use */
    uint64_t inode, value;
    int32_t result;     /* or minus errno */
    uint32_t fd_offset; /* where in the bytes a passed descriptor's number belongs */
    uint64_t monotonic_ns, realtime_ns;
    uint8_t bytes[IOCTL_BYTES + SPI_BUFFER_BYTES];
} packet;

#define PACKET_HEAD offsetof(packet, bytes)

typedef union {
    struct cmsghdr head;
    char room[CMSG_SPACE(sizeof(int))];
} passed_fd;

#endif
