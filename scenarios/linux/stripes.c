/* Draws stripes on a GDEW0154T8 from a Raspberry Pi, and waits for BUSY by its edge. */
#include <err.h>
#include <fcntl.h>
#include <gpiod.h>
#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum { DC = 25, RST = 17, BUSY = 24 };
enum { PSR = 0, POF = 2, PON = 4, DSLP = 7, DTM1 = 0x10, DRF = 0x12, DTM2 = 0x13, TRES = 0x61 };
enum { SIDE = 152, RESET_US = 10000 };

static int spi;
static struct gpiod_line *dc, *busy;

static void check(bool done, const char *what)
{
    if (!done)
        err(1, "%s", what);
}

static void send(uint8_t command, const uint8_t *data, size_t count)
{
    check(gpiod_line_set_value(dc, 0) == 0 && write(spi, &command, 1) == 1, "command");
    if (count > 0)
        check(gpiod_line_set_value(dc, 1) == 0 && write(spi, data, count) > 0, "data");
}

static void send_and_wait(uint8_t command)
{
    struct gpiod_line_event event;
    send(command, NULL, 0);
    check(gpiod_line_event_read(busy, &event) == 0, "BUSY");
}

int main(void)
{
    uint8_t plane[SIDE * SIDE / 8];
    struct gpiod_chip *chip = gpiod_chip_open("/dev/gpiochip0");
    spi = open("/dev/spidev0.0", O_RDWR);
    check(chip != NULL && spi >= 0, "open");
    struct gpiod_line *rst = gpiod_chip_get_line(chip, RST);
    dc = gpiod_chip_get_line(chip, DC);
    busy = gpiod_chip_get_line(chip, BUSY);
    check(gpiod_line_request_output(dc, "stripes", 0) == 0, "DC");
    check(gpiod_line_request_output(rst, "stripes", 0) == 0, "RST");
    usleep(RESET_US);
    gpiod_line_set_value(rst, 1);
    usleep(RESET_US);
    check(gpiod_line_request_rising_edge_events(busy, "stripes") == 0, "BUSY");

    send(PSR, (const uint8_t[]){0x1f}, 1);
    send(TRES, (const uint8_t[]){SIDE, 0, SIDE}, 3);
    send_and_wait(PON);
    send(DTM1, memset(plane, 0xff, sizeof plane), sizeof plane);
    send(DTM2, memset(plane, 0xf0, sizeof plane), sizeof plane);
    send_and_wait(DRF);
    send_and_wait(POF);
    send(DSLP, (const uint8_t[]){0xa5}, 1);
    gpiod_chip_close(chip);
    return 0;
}
