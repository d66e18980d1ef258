/* `vpanel avr`. This program links simavr, and so comes under the GPL, version 3. */
#include "frontends/avr/board.h"

#define DEFAULT_CLOCK_HZ 16000000
#define LEAST_CLOCK_HZ 1000
#define MOST_CLOCK_HZ 100000000
#define DEFAULT_LIMIT_S 180

static const subcommand syntax = {
    "avr", "FIRMWARE",
    "Run an ELF or HEX file for the ATmega328P or 2560 against an emulated panel",
    "  vpanel avr app.elf --panel gdew0154t8 --pins cs=10,dc=9,rst=8,busy=7 --png glass.png\n"
    "  vpanel avr app.hex --panel spfd5408b-240x320 --pins db=shield --for 5s --window\n",
    BOARD_OPTIONS | OPTION(OPT_MCU) | OPTION(OPT_CLOCK)};

static bool set_up(board *b, vp_host *host)
{
    static image im;
    const char *const *value = host->args.value;
    uint64_t clock_hz = DEFAULT_CLOCK_HZ;
    vp_error error = {""};
    if (value[OPT_CLOCK] != NULL && !vp_parse_rate(value[OPT_CLOCK], &clock_hz, &error))
        return !terminal_complain("--clock: %s", error.message);
    if (clock_hz < LEAST_CLOCK_HZ || clock_hz > MOST_CLOCK_HZ)
        return !terminal_complain("--clock: expected 1kHz to 100MHz");
    b->host = host;
    b->machine = vp_host_machine(host);
    b->limit_ns = value[OPT_FOR] != NULL
                      ? vp_host_limit_ns(host)
                      : vp_now_ns(b->machine) + DEFAULT_LIMIT_S * (uint64_t)NS_PER_S;
    return firmware_read(&im, host->args.operand, value[OPT_MCU]) &&
           wiring_read(b->pins, im.chip, host) && board_start(b, &im, (uint32_t)clock_hz);
}

/* Without these wires nothing can reach the panel, and a run would pass for want of traffic. */
static bool check_driven(const board *b)
{
    static const wire needed[] = {WIRE_CS, WIRE_DC, WIRE_SCK, WIRE_MOSI, WIRE_WR};
    for (size_t i = 0; i < COUNT_OF(needed); i++) {
        mcu_pin pin = b->pins[needed[i]];
        if (pin.mask != 0 &&
            !b->host->use.pins[pin.port * PORT_BITS + __builtin_ctz(pin.mask)].is_driven)
            return !terminal_complain(
                "--pins: %s is on P%c%d, which the firmware never made an output",
                wire_kinds[needed[i]].name, 'A' + pin.port, __builtin_ctz(pin.mask));
    }
    return true;
}

int main(int argc, char **argv)
{
    static board b; /* simavr cannot free all that it allocates, so it lasts to the end */
    int status = EXIT_BAD_INPUT;
    setvbuf(stdout, NULL, _IOLBF, 0);
    vp_host *host = host_open(&syntax, argc, argv, &status);
    if (host == NULL)
        return status;
    if (!set_up(&b, host)) {
        vp_host_abandon(host);
        return EXIT_BAD_INPUT;
    }
    int run_status = !board_run(&b)                                    ? EXIT_FAULTS
                     : !vp_host_is_miswired(host) && !check_driven(&b) ? EXIT_BAD_INPUT
                                                                       : EXIT_CLEAN;
    if (b.has_timed_out && host->args.value[OPT_FOR] == NULL)
        fprintf(stderr, "vpanel: stopped after %d s; --for sets another limit\n", DEFAULT_LIMIT_S);
    if (b.has_timed_out)
        vp_host_cut_short(host);
    status = vp_host_close(host);
    return status > run_status ? status : run_status;
}
