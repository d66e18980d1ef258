/* ioctl, read and write on an open device. */
#include <fcntl.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <sys/ioctl.h>

#include "frontends/linux/preload/preload.h"

#define EMPTY_MESSAGE _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0)

/* Copies a message's buffers to the packet, or back. vpanel-exec refuses one that does not fit. */
static size_t copy_buffers(const struct spi_ioc_transfer *list, size_t count, uint8_t *bytes,
                           bool back)
{
    size_t used = 0;
    for (const struct spi_ioc_transfer *t = list; t < list + count; t++) {
        /* NOLINTNEXTLINE(performance-no-int-to-ptr): the ABI keeps pointers as integers */
        uint8_t *buffer = (uint8_t *)(uintptr_t)(back ? t->rx_buf : t->tx_buf);
        if (buffer == NULL || t->len > SPI_BUFFER_BYTES - used)
            continue;
        memcpy(back ? buffer : bytes + used, back ? bytes + used : buffer, t->len);
        used += t->len;
    }
    return used;
}

static int device_ioctl(uint64_t inode, uint32_t code, void *argument)
{
    packet p;
    int fd = -1;
    size_t size = _IOC_SIZE(code);
    bool is_message = _IOC_TYPE(code) == SPI_IOC_MAGIC && _IOC_NR(code) == 0;
    size_t transfers = is_message ? size / sizeof(struct spi_ioc_transfer) : 0;
    if (size == 0)
        return 0; /* a message of no transfers */
    if (argument == NULL)
        return fail_with(EFAULT);
    begin_call(&p, CALL_IOCTL, inode, code);
    memcpy(p.bytes, argument, size);
    p.size = (uint32_t)(size + copy_buffers(argument, transfers, p.bytes + size, false));
    add_calls(&p);
    int result = call(&p, &fd);
    if (result < 0)
        return result;
    if (fd >= 0)
        memcpy(p.bytes + p.fd_offset, &fd, sizeof fd);
    if (_IOC_DIR(code) & _IOC_READ)
        memcpy(argument, p.bytes, size);
    copy_buffers(argument, transfers, p.bytes + size, true);
    return result;
}

int ioctl(int fd, unsigned long code, ...)
{
    va_list rest;
    va_start(rest, code);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    /* Those without a size, such as FIONBIO, are for any file. */
    uint64_t inode = _IOC_SIZE(code) != 0 || code == EMPTY_MESSAGE ? device_inode(fd) : 0;
    return inode != 0 ? device_ioctl(inode, (uint32_t)code, argument)
                      : REAL(ioctl)(fd, code, argument);
}

static ssize_t device_read(int fd, uint64_t inode, void *bytes, size_t count)
{
    packet p;
    begin_call(&p, CALL_READ, inode, count);
    add_calls(&p);
    int32_t result = call(&p, NULL);
    if (result > 0)
        memcpy(bytes, p.bytes, (size_t)result);
    if (p.result != -EAGAIN)
        return result;
    if ((fcntl(fd, F_GETFL) & O_NONBLOCK) != 0)
        return REAL(read)(fd, bytes, p.value);
    timed_wait w;
    prepare_wait(&w);
    begin_wait(&w, FOR_EVER, WAIT_FOR_EDGE);
    pthread_sigmask(SIG_SETMASK, &w.before, NULL);
    ssize_t size = REAL(read)(fd, bytes, p.value);
    end_wait(&w);
    return size;
}

ssize_t read(int fd, void *bytes, size_t count)
{
    uint64_t inode = device_inode(fd);
    return inode != 0 ? device_read(fd, inode, bytes, count) : REAL(read)(fd, bytes, count);
}

static ssize_t device_write(uint64_t inode, const void *bytes, size_t count)
{
    packet p;
    begin_call(&p, CALL_WRITE, inode, count);
    p.size = count <= SPI_BUFFER_BYTES ? (uint32_t)count : 0;
    memcpy(p.bytes, bytes, p.size);
    add_calls(&p);
    return call(&p, NULL);
}

ssize_t write(int fd, const void *bytes, size_t count)
{
    uint64_t inode = device_inode(fd);
    return inode != 0 ? device_write(inode, bytes, count) : REAL(write)(fd, bytes, count);
}
