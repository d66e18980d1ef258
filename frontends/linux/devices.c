/* The open devices, and the answer to each kind of call. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include "frontends/linux/board.h"

/* A call that only looks takes longer the more there are in a row, so that a spin soon ends. */
#define LOOK_NS 100
#define MOST_LOOKS 10000

device *open_device(board *b, device_kind kind)
{
    int ends[2];
    struct stat status;
    device *d = b->devices;
    while (d < b->devices + DEVICE_LIMIT && d->kind != UNUSED)
        d++;
    if (d == b->devices + DEVICE_LIMIT || pipe(ends) != 0)
        return NULL;
    fchmod(ends[0], DEVICE_MODE);
    fstat(ends[0], &status);
    fcntl(ends[1], F_SETFL, O_NONBLOCK);
    *d = (device){kind, ends[1], status.st_ino};
    b->passing = ends[0];
    return d;
}

static void close_device(board *b, device *d)
{
    for (line *l = b->lines; l < b->lines + LINE_COUNT; l++)
        if (l->owner == d)
            l->owner = NULL;
    close(d->pipe);
    bool was_last_user = d->kind == SPI_DEVICE;
    d->kind = UNUSED;
    for (const device *other = b->devices; other < b->devices + DEVICE_LIMIT; other++)
        was_last_user &= other->kind != SPI_DEVICE || other->select != d->select;
    /* spidev forgets the rate, but not the mode. */
    if (was_last_user)
        b->ports[d->select].hz = 0;
}

void release_closed(board *b)
{
    struct pollfd pipes[DEVICE_LIMIT];
    nfds_t count = 0;
    for (size_t i = 0; i < DEVICE_LIMIT; i++) {
        pipes[i] = (struct pollfd){b->devices[i].kind != UNUSED ? b->devices[i].pipe : -1};
        count = pipes[i].fd >= 0 ? i + 1 : count;
    }
    if (poll(pipes, count, 0) <= 0)
        return;
    for (size_t i = 0; i < count; i++)
        if (pipes[i].revents != 0)
            close_device(b, &b->devices[i]);
}

static int32_t open_node(board *b, packet *p)
{
    bool is_spi = p->kind == CALL_OPEN_SPI;
    if (is_spi && p->value >= SPI_SELECTS)
        return -ENOENT;
    device *d = open_device(b, is_spi ? SPI_DEVICE : GPIO_CHIP);
    if (d == NULL)
        return -EMFILE;
    d->select = (uint32_t)p->value;
    return 0;
}

static int32_t refuse_registers(board *b, packet *p)
{
    (void)p;
    b->wanted_registers = true;
    return -ENOENT;
}

/* Only whole events are read. */
static int32_t read_events(const device *d, packet *p)
{
    size_t size =
        d->kind == LINES_V2 ? sizeof(struct gpio_v2_line_event) : sizeof(struct gpioevent_data);
    if ((d->kind != LINES_V2 && d->kind != EVENTS_V1) || p->value < size)
        return -EINVAL;
    p->value -= p->value % size;
    return -EAGAIN;
}

static int32_t use_device(board *b, packet *p)
{
    device *d = b->devices;
    while (d < b->devices + DEVICE_LIMIT && (d->kind == UNUSED || d->inode != p->inode))
        d++;
    if (d == b->devices + DEVICE_LIMIT)
        return -EBADF;
    if (d->kind == SPI_DEVICE)
        return p->kind == CALL_IOCTL ? spi_ioctl(b, d, p) : spi_read_or_write(b, d, p);
    if (p->kind == CALL_IOCTL)
        return gpio_ioctl(b, d, p);
    if (p->kind == CALL_READ)
        return read_events(d, p);
    return d->kind == GPIO_CHIP ? -EINVAL : -EBADF; /* lines are open for reading only */
}

/* All that a reading of the clock needs is in every reply. */
static int32_t read_clock(board *b, packet *p)
{
    (void)b;
    (void)p;
    return 0;
}

void answer(board *b, packet *p)
{
    static int32_t (*const handlers[CALL_COUNT])(board *, packet *) = {
        [CALL_OPEN_SPI] = open_node,
        [CALL_OPEN_GPIO] = open_node,
        [CALL_OPEN_REGISTERS] = refuse_registers,
        [CALL_IOCTL] = use_device,
        [CALL_READ] = use_device,
        [CALL_WRITE] = use_device,
        [CALL_CLOCK] = read_clock,
        [CALL_WAIT] = begin_wait,
        [CALL_RESUME] = end_wait,
        [CALL_ALARM] = set_alarm,
    };
    uint64_t began_ns = vp_now_ns(b->machine);
    release_closed(b);
    p->result = p->kind < CALL_COUNT ? handlers[p->kind](b, p) : -ENOSYS;
    notice_edge(b);
    bool was_look = vp_now_ns(b->machine) == began_ns && (p->kind != CALL_WAIT || p->value == 0);
    b->looks = was_look ? b->looks + (b->looks < MOST_LOOKS) : 0;
    pass_time(b, b->looks * LOOK_NS);
    wake_those_due(b);
    uint64_t now_ns = vp_now_ns(b->machine);
    p->monotonic_ns = b->monotonic_start_ns + now_ns;
    p->realtime_ns = b->realtime_start_ns + now_ns;
}
