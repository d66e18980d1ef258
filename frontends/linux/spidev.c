/* /dev/spidevB.C, as linux/spi/spidev.h describes it. */
#include <errno.h>
#include <inttypes.h>
#include <linux/spi/spidev.h>
#include <string.h>

#include "frontends/linux/board.h"

#define DEFAULT_HZ 4000000
#define WORD_BITS 8
#define DMA_ALIGNMENT 64   /* in spidev's buffer, each transfer starts on a cache line at least */
#define CS_CHANGE_NS 10000 /* the SPI core's default */
#define KNOWN_MODES ((uint32_t)(SPI_MODE_3 | SPI_3WIRE | SPI_NO_CS))

typedef struct spi_ioc_transfer transfer;

static uint32_t port_hz(const spi_port *port)
{
    return port->hz != 0 ? port->hz : DEFAULT_HZ;
}

/* Moves the controller's own chip select, where the panel hangs on it. */
static void select_chip(board *b, const device *d, bool selected)
{
    static const ptrdiff_t select_lines[SPI_SELECTS] = {8, 7}; /* a Raspberry Pi's CE0 and CE1 */
    const line *own = &b->lines[select_lines[d->select]];
    vp_pin pin =
        d->select < vp_panel_of(b->machine)->chips && d->select > 0 ? VP_PIN_CS1 : VP_PIN_CS0;
    bool is_wired =
        own->wire != NULL && (own->wire->pin == VP_PIN_CS0 || own->wire->pin == VP_PIN_CS1);
    if ((b->ports[d->select].mode & SPI_NO_CS) != 0)
        return;
    if (own->wire != NULL && own->owner == NULL)
        vp_host_pin_written(b->host, (unsigned)select_lines[d->select], !selected,
                            vp_now_ns(b->machine));
    if (is_wired && own->owner == NULL)
        vp_write_pin(b->machine, own->wire->pin, !selected);
    else if (line_to(b, pin) == NULL)
        vp_write_pin(b->machine, pin, !selected);
}

static bool set_rate(board *b, uint32_t hz)
{
    char words[sizeof "4294967295Hz"];
    snprintf(words, sizeof words, "%" PRIu32 "Hz", hz);
    if (hz != b->bus_hz && !vp_set(b->machine, "bus", words, NULL))
        return false;
    b->bus_hz = hz;
    return true;
}

static int32_t check_message(const spi_port *port, const transfer *list, size_t count)
{
    uint64_t sent = 0, received = 0, total = 0;
    for (const transfer *t = list; t < list + count; t++) {
        uint64_t room = ((uint64_t)t->len + DMA_ALIGNMENT - 1) / DMA_ALIGNMENT * DMA_ALIGNMENT;
        bool is_duplex = t->tx_buf != 0 && t->rx_buf != 0;
        bool is_wide = (t->tx_buf != 0 && t->tx_nbits > 1) || (t->rx_buf != 0 && t->rx_nbits > 1);
        if ((t->bits_per_word != 0 && t->bits_per_word != WORD_BITS) || is_wide ||
            (is_duplex && (port->mode & SPI_3WIRE) != 0))
            return -EINVAL;
        sent += t->tx_buf != 0 ? room : 0;
        received += t->rx_buf != 0 ? room : 0;
        total += t->len;
        if (t->len > SPI_BUFFER_BYTES)
            return -EMSGSIZE;
    }
    return sent > SPI_BUFFER_BYTES || received > SPI_BUFFER_BYTES ? -EMSGSIZE : (int32_t)total;
}

/* `bytes` has room for SPI_BUFFER_BYTES: what is to be sent, and afterwards what was received. */
static int32_t run_message(board *b, const device *d, const transfer *list, size_t count,
                           uint8_t *bytes)
{
    static const uint8_t zeros[SPI_BUFFER_BYTES];
    uint8_t copy[SPI_BUFFER_BYTES];
    const uint8_t *sent = memcpy(copy, bytes, sizeof copy);
    int32_t total = check_message(&b->ports[d->select], list, count);
    for (size_t i = 0; total >= 0 && i < count; i++) {
        const transfer *t = &list[i];
        if (!set_rate(b, t->speed_hz != 0 ? t->speed_hz : port_hz(&b->ports[d->select]))) {
            select_chip(b, d, false);
            return -EINVAL;
        }
        select_chip(b, d, true);
        vp_spi(b->machine, t->tx_buf != 0 ? sent : zeros, t->rx_buf != 0 ? bytes : NULL, t->len);
        vp_host_bits_sent(b->host, (uint64_t)t->len * WORD_BITS);
        b->was_clocked |= t->len > 0;
        sent += t->tx_buf != 0 ? t->len : 0;
        bytes += t->rx_buf != 0 ? t->len : 0;
        notice_edge(b);
        pass_time(b, t->delay_usecs * NS_PER_US);
        /* cs_change drops the select between transfers, but keeps it after the last. */
        if ((t->cs_change != 0) != (i + 1 == count))
            select_chip(b, d, false);
        if (t->cs_change != 0 && i + 1 < count)
            pass_time(b, CS_CHANGE_NS);
    }
    return total;
}

int32_t spi_read_or_write(board *b, const device *d, packet *p)
{
    if (p->value > SPI_BUFFER_BYTES)
        return -EMSGSIZE;
    transfer t = {
        .tx_buf = p->kind == CALL_WRITE, .rx_buf = p->kind == CALL_READ, .len = (uint32_t)p->value};
    p->size = t.rx_buf != 0 ? t.len : 0;
    return run_message(b, d, &t, 1, p->bytes);
}

static int32_t take_message(board *b, const device *d, packet *p)
{
    size_t size = _IOC_SIZE(p->value);
    transfer list[IOCTL_BYTES / sizeof(transfer)];
    if (size % sizeof(transfer) != 0)
        return -EINVAL;
    memcpy(list, p->bytes, size);
    p->size = (uint32_t)size + SPI_BUFFER_BYTES;
    return run_message(b, d, list, size / sizeof(transfer), p->bytes + size);
}

static int32_t set_mode(spi_port *port, uint32_t mode)
{
    uint32_t clocking = mode & (uint32_t)SPI_MODE_3;
    if ((mode & ~KNOWN_MODES) != 0 || (clocking != SPI_MODE_0 && clocking != SPI_MODE_3)) {
        fprintf(stderr,
                "vpanel: note: SPI mode %" PRIX32
                "h is refused: panels take mode 0 or 3, high bit first, "
                "with a low chip select\n",
                mode);
        return -EINVAL;
    }
    port->mode = mode;
    return 0;
}

static int32_t write_setting(spi_port *port, uint64_t code, uint32_t value)
{
    if (code == SPI_IOC_WR_MODE || code == SPI_IOC_WR_MODE32)
        return set_mode(port, value);
    if (code == SPI_IOC_WR_LSB_FIRST)
        return set_mode(port, port->mode | (value != 0 ? (uint32_t)SPI_LSB_FIRST : 0));
    if (code == SPI_IOC_WR_BITS_PER_WORD)
        return value == 0 || value == WORD_BITS ? 0 : -EINVAL;
    if (code != SPI_IOC_WR_MAX_SPEED_HZ)
        return -ENOTTY;
    if (value == 0)
        return -EINVAL;
    port->hz = value;
    return 0;
}

int32_t spi_ioctl(board *b, const device *d, packet *p)
{
    spi_port *port = &b->ports[d->select];
    const struct {
        uint64_t code;
        uint32_t value;
    } settings[] = {
        {SPI_IOC_RD_MODE, port->mode},
        {SPI_IOC_RD_MODE32, port->mode},
        {SPI_IOC_RD_LSB_FIRST, 0},
        {SPI_IOC_RD_BITS_PER_WORD, WORD_BITS},
        {SPI_IOC_RD_MAX_SPEED_HZ, port_hz(port)},
    };
    uint32_t value = p->bytes[0];
    bool is_wide = _IOC_SIZE(p->value) == sizeof value;
    if ((p->value & ~(uint64_t)IOCSIZE_MASK) == _IOC(_IOC_WRITE, SPI_IOC_MAGIC, 0, 0))
        return take_message(b, d, p);
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        if (settings[i].code != p->value)
            continue;
        p->bytes[0] = (uint8_t)settings[i].value;
        if (is_wide)
            memcpy(p->bytes, &settings[i].value, sizeof value);
        return 0;
    }
    if (is_wide)
        memcpy(&value, p->bytes, sizeof value);
    return write_setting(port, p->value, value);
}
