/* The driver's hardware layer, on an emulated panel. Include it once. */
#include <vpanel.h>

#include "driver.h"

static vp_machine *panel;
static const vp_pin wiring[] = {
    [EPD_CS] = VP_PIN_CS0, [EPD_DC] = VP_PIN_DC, [EPD_RST] = VP_PIN_RST};

/* clang-format off */
void hal_spi(const uint8_t *bytes, size_t count) { vp_spi(panel, bytes, NULL, count); }
void hal_write(epd_pin pin, bool level) { vp_write_pin(panel, wiring[pin], level); }
bool hal_busy_level(void) { return vp_read_pin(panel, VP_PIN_BUSY); }
void hal_delay_ms(uint32_t ms) { vp_delay(panel, ms * UINT64_C(1000000)); }
/* clang-format on */
