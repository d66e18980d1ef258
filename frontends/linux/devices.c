/* The open devices, and the answer to each kind of call. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "frontends/linux/board.h"

/* A look at the clock takes longer the more there are in a row, so that a spin on it soon ends. */
#define CLOCK_READ_NS 100
#define MOST_CLOCK_READS 10000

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

void close_device(board *b, device *d)
{
    for (line *l = b->lines; l < b->lines + LINE_COUNT; l++)
        if (l->owner == d)
            l->owner = NULL;
    close(d->pipe);
    d->kind = UNUSED;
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
    return p->kind == CALL_READ && d->kind != GPIO_CHIP ? -EAGAIN : -EINVAL;
}

static int32_t read_clock(board *b, packet *p)
{
    (void)p;
    b->clock_reads += b->clock_reads < MOST_CLOCK_READS;
    return pass_time(b, b->clock_reads * CLOCK_READ_NS, false);
}

static int32_t idle(board *b, packet *p)
{
    return pass_time(b, p->value, p->kind == CALL_AWAIT);
}

void answer(board *b, packet *p)
{
    static int32_t (*const handlers[CALL_COUNT])(board *, packet *) = {
        [CALL_OPEN_SPI] = open_node, [CALL_OPEN_GPIO] = open_node, [CALL_IOCTL] = use_device,
        [CALL_READ] = use_device,    [CALL_WRITE] = use_device,    [CALL_CLOCK] = read_clock,
        [CALL_SLEEP] = idle,         [CALL_AWAIT] = idle,
    };
    b->was_loaded = true;
    if (p->kind != CALL_CLOCK)
        b->clock_reads = 0;
    p->result = p->kind < CALL_COUNT ? handlers[p->kind](b, p) : -ENOSYS;
    notice_edge(b);
    uint64_t now_ns = vp_now_ns(b->machine);
    p->monotonic_ns = b->monotonic_start_ns + now_ns;
    p->realtime_ns = b->realtime_start_ns + now_ns;
    if (b->state == RUNNING && now_ns >= b->limit_ns)
        b->state = AT_LIMIT;
}
