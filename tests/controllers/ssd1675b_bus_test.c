/* The SSD1675B's serial port against table 12-1, pin by pin. */
#include <string.h>

#include "tests/support/support.h"

/* The waits of one transfer. The clock is low for TO_DATA + SETUP; data holds for HIGH + TO_DATA.
 */
enum { CS_HIGH, CS_SETUP, HIGH, TO_DATA, SETUP, CS_HOLD, WAITS };
enum { WRITE = 0x24, READ = 0x2f };
#define AMPLE_NS 1000

static void set_after(vp_machine *m, uint32_t ns, vp_pin pin, bool level)
{
    assert_true(vp_delay(m, ns));
    vp_set_pin(m, pin, level);
}

static void transfer(vp_machine *m, bool is_data, unsigned byte, const uint32_t *waits_ns)
{
    vp_set_pin(m, VP_PIN_DC, is_data);
    vp_set_pin(m, VP_PIN_SDA, byte >> (BYTE_BITS - 1));
    set_after(m, waits_ns[CS_HIGH], VP_PIN_CS0, false);
    set_after(m, waits_ns[CS_SETUP], VP_PIN_SCK, true);
    for (unsigned bit = BYTE_BITS - 1; bit-- > 0;) {
        set_after(m, waits_ns[HIGH], VP_PIN_SCK, false);
        set_after(m, waits_ns[TO_DATA], VP_PIN_SDA, byte >> bit & 1);
        set_after(m, waits_ns[SETUP], VP_PIN_SCK, true);
    }
    set_after(m, waits_ns[HIGH], VP_PIN_SCK, false);
    set_after(m, waits_ns[CS_HOLD], VP_PIN_CS0, true);
}

/* A slow command, then a byte of data at these waits. */
static int verdict(unsigned command, const uint32_t *waits_ns)
{
    static const uint32_t slow_ns[WAITS] = {AMPLE_NS, AMPLE_NS, AMPLE_NS,
                                            AMPLE_NS, AMPLE_NS, AMPLE_NS};
    vp_machine *m = open_panel("ssd1675b-160x296");
    transfer(m, false, command, slow_ns);
    transfer(m, true, command == READ ? 0x00 : 0x55, waits_ns);
    int found = severity_of(m, "bus-timing");
    vp_close(m);
    return found;
}

TEST(each_limit_passes_and_one_nanosecond_less_does_not)
{
    static const struct {
        unsigned command, shortened;
        uint32_t waits_ns[WAITS];
    } rows[] = {
        {WRITE, CS_HIGH, {100, 20, 50, 25, 25, 20}},
        {WRITE, CS_SETUP, {100, 20, 50, 25, 25, 20}},
        {WRITE, CS_HOLD, {100, 20, 50, 25, 25, 20}},
        {WRITE, HIGH, {100, 20, 25, 25, 25, 20}},    /* tSCLHIGH */
        {WRITE, TO_DATA, {100, 20, 50, 10, 15, 20}}, /* tSCLLOW */
        {WRITE, SETUP, {100, 20, 50, 25, 10, 20}},   /* tSISU */
        {READ, CS_HIGH, {250, 100, 250, 0, 250, 50}},
        {READ, CS_SETUP, {250, 100, 250, 0, 250, 50}},
        {READ, CS_HOLD, {250, 100, 250, 0, 250, 50}},
        {READ, HIGH, {250, 100, 180, 0, 250, 50}},  /* tSCLHIGH */
        {READ, SETUP, {250, 100, 250, 0, 180, 50}}, /* tSCLLOW */
        {READ, HIGH, {250, 100, 200, 0, 200, 50}},  /* 2.5 MHz */
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        uint32_t waits_ns[WAITS];
        memcpy(waits_ns, rows[i].waits_ns, sizeof waits_ns);
        assert_int_equal(verdict(rows[i].command, waits_ns), SILENT);
        waits_ns[rows[i].shortened]--;
        assert_int_equal(verdict(rows[i].command, waits_ns), VP_WARNING);
    }
}

TEST(a_square_clock_at_the_rated_20_mhz_passes)
{
    assert_int_equal(verdict(WRITE, (const uint32_t[WAITS]){100, 25, 25, 0, 25, 20}), SILENT);
}

RUN_TESTS(T(each_limit_passes_and_one_nanosecond_less_does_not),
          T(a_square_clock_at_the_rated_20_mhz_passes))
