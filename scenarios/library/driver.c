#include "driver.h"

#include <string.h>

enum {
    PSR = 0x00,
    POF = 0x02,
    PON = 0x04,
    DSLP = 0x07,
    DTM1 = 0x10,
    DRF = 0x12,
    DTM2 = 0x13,
    TRES = 0x61
};

static void send(uint8_t command, const uint8_t *data, size_t count)
{
    hal_write(EPD_CS, false);
    hal_write(EPD_DC, false);
    hal_spi(&command, 1);
    hal_write(EPD_DC, true);
    hal_spi(data, count);
    hal_write(EPD_CS, true);
}

static void wait_until_idle(void)
{
    while (!hal_busy_level())
        hal_delay_ms(1);
}

void epd_show(const uint8_t picture[EPD_BYTES])
{
    static uint8_t white[EPD_BYTES];
    memset(white, 0xff, sizeof white);
    hal_write(EPD_RST, false);
    hal_delay_ms(10);
    hal_write(EPD_RST, true);
    hal_delay_ms(10);
    send(PSR, (const uint8_t[]){0x1f}, 1); /* black and white, with the waveform from OTP */
    send(TRES, (const uint8_t[]){EPD_SIDE, 0, EPD_SIDE}, 3);
    send(PON, NULL, 0);
    wait_until_idle();
    send(DTM1, white, EPD_BYTES);
    send(DTM2, picture, EPD_BYTES);
    send(DRF, NULL, 0);
    wait_until_idle();
    send(POF, NULL, 0);
    wait_until_idle();
    send(DSLP, (const uint8_t[]){0xa5}, 1);
}
