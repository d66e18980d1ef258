/*
 * The peer of `vpanel avr`: runs an ELF file for one second on an ATmega2560 with nothing attached.
 * With a second argument, simavr looks at its timers only when one is due, as it does for us.
 */
#include <simavr/sim_avr.h>
#include <simavr/sim_elf.h>
#include <stdlib.h>

#define CLOCK_HZ 16000000

int main(int argc, char **argv)
{
    static elf_firmware_t firmware;
    avr_t *avr = avr_make_mcu_by_name("atmega2560");
    if (argc < 2 || avr == NULL || avr_init(avr) != 0 || elf_read_firmware(argv[1], &firmware) != 0)
        return EXIT_FAILURE;
    firmware.frequency = CLOCK_HZ;
    avr_load_firmware(avr, &firmware);
    if (argc > 2)
        avr->run_cycle_limit = UINT32_MAX;
    while (avr->cycle < CLOCK_HZ && avr->state == cpu_Running)
        avr->run(avr);
    return avr->cycle >= CLOCK_HZ ? EXIT_SUCCESS : EXIT_FAILURE;
}
