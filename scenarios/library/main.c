/* The same driver as a program with the options of `vpanel replay`. It shows two pictures. */
#include <string.h>
#include <vpanel-host.h>

#include "board.h"

#define REST_MS 180000

int main(int argc, char **argv)
{
    static uint8_t picture[EPD_BYTES];
    int status = 0;
    vp_host *host = vp_host_open(argc, argv, "gdew0154t8", &status);
    if (host == NULL)
        return status;
    panel = vp_host_machine(host);
    memset(picture, 0xf0, sizeof picture);
    epd_show(picture);
    hal_delay_ms(REST_MS);
    memset(picture, 0xff, sizeof picture / 2);
    epd_show(picture);
    return vp_host_close(host);
}
