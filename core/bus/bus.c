#include "core/bus/bus.h"

#include "core/text.h"

const bus_info bus_table[BUS_KINDS] = {
    [BUS_SPI4] = {"spi4", 8, 8},
    [BUS_SPI3] = {"spi3", 8, 9},
    [BUS_SPI_START] = {"spi-start", 8, 8, .lead_clocks = 8},
    [BUS_I80_8] = {"i80-8", 8, 1},
    [BUS_I80_9] = {"i80-9", 9, 1},
    [BUS_I80_16] = {"i80-16", 16, 1},
    [BUS_I80_18] = {"i80-18", 18, 1},
};

static const char *const figure_names[BUS_FIGURES] = {
    [CYCLE] = "the clock cycle",
    [CLOCK_HIGH] = "the clock's high time",
    [CLOCK_LOW] = "the clock's low time",
    [STROBE_CYCLE] = "the bus cycle",
    [STROBE_HIGH] = "the strobe's high time",
    [STROBE_LOW] = "the strobe's low time",
    [CS_SETUP] = "the chip-select set-up time",
    [CS_HOLD] = "the chip-select hold time",
    [CS_HIGH] = "the time between chip selects",
    [DATA_SETUP] = "the data set-up time",
    [DATA_HOLD] = "the data hold time",
    [DC_SETUP] = "the D/C set-up time",
    [DC_HOLD] = "the D/C hold time",
    [ENABLE_SETUP] = "ENABLE's set-up time",
    [ENABLE_HOLD] = "ENABLE's hold time",
};

static const char *const use_names[BUS_USES] = {"in a write", "in a read", "on the RGB interface"};

void bus_report_short(board *b, bus_figure which, bus_use use, uint64_t actual_ns,
                      uint16_t least_ns)
{
    finding found = board_finding(
        b, RULE_BUS_TIMING, WARNING,
        use == IN_VIDEO ? "slow the dot clock, and check which edge the chip samples"
                        : "slow the clock, or leave more time between the pin changes");
    found.subject = BUS_USES * which + use;
    diag_report(&b->log, &found, "%s is %s %s, under the least of %s; the chip may take wrong bits",
                figure_names[which], duration_text(actual_ns).text, use_names[use],
                duration_text(least_ns).text);
}

void bus_check_rate(board *b, bus_use use, uint32_t hz, uint64_t least_cycle_ns)
{
    if (least_cycle_ns * hz <= NS_PER_S)
        return;
    bool parallel = bus_is_parallel(b);
    finding found = board_finding(b, RULE_BUS_TIMING, WARNING,
                                  parallel ? "lengthen the bus cycle" : "slow the SPI clock");
    found.subject = use;
    diag_report(&b->log, &found,
                "the %s runs at %s %s, over the limit of %s; the chip may take wrong bits",
                parallel ? "strobe" : "clock", rate_text(hz).text, use_names[use],
                rate_text(NS_PER_S / least_cycle_ns).text);
}
