/* A test that needs only libvpanel-core: it draws black, and checks the glass and the verdict. */
#include <stdio.h>

#include <vpanel.h>

enum { PSR = 0x00, POF = 0x02, PON = 0x04, DTM1 = 0x10, DRF = 0x12, DTM2 = 0x13, TRES = 0x61 };

#define PLANE_BYTES (152 * 152 / 8)
#define DARKEST_GREY 30 /* L* */

static void send(vp_machine *panel, uint8_t command, const uint8_t *data, size_t count)
{
    vp_command(panel, &command, 1);
    vp_data(panel, data, count);
    vp_wait(panel, NULL);
}

int main(void)
{
    static const uint8_t black[PLANE_BYTES];
    vp_error error;
    vp_machine *panel = vp_open("gdew0154t8", &error);
    if (panel == NULL) {
        fprintf(stderr, "%s\n", error.message);
        return 2;
    }
    send(panel, PSR, (const uint8_t[]){0x1f}, 1);
    send(panel, TRES, (const uint8_t[]){152, 0, 152}, 3);
    send(panel, DTM1, black, sizeof black);
    send(panel, DTM2, black, sizeof black);
    send(panel, PON, NULL, 0);
    send(panel, DRF, NULL, 0);
    send(panel, POF, NULL, 0);
    vp_finish(panel);

    bool passed =
        vp_lightness(panel, 0, 0) < DARKEST_GREY && vp_diagnostic_count(panel, VP_WARNING) == 0;
    puts(passed ? "The glass is black." : "Something is wrong.");
    vp_close(panel);
    return passed ? 0 : 1;
}
