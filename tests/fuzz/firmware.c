/* What the hosts for firmware read: AVR images and --pins. */
#include <stdlib.h>
#include <string.h>

#include "core/clock.h"
#include "frontends/avr/image.h"
#include "frontends/avr/wiring.h"
#include "tests/fuzz/fuzz.h"

#define U32(low) low "\0\0\0"
#define ELF_HEADER                                                                                 \
    "\177ELF\1\1\1\0\0\0\0\0\0\0\0\0\2\0\x53\0" U32("\1") U32("\0") U32("\x34") U32("\0")          \
        U32("\5") "\x34\0\x20\0\1\0\0\0\0\0\0\0"
#define ELF_SEGMENT                                                                                \
    U32("\1") U32("\x54") U32("\0") U32("\0") U32("\4") U32("\4") U32("\5") U32("\2")

static void run_image(const uint8_t *bytes, size_t size)
{
    static image im;
    write_bytes("input", bytes, size);
    firmware_read(&im, "input", size % 2 ? "atmega328p" : NULL);
}

static void run_pins(const uint8_t *bytes, size_t size)
{
    char *list = strndup((const char *)bytes, size);
    char *words[] = {"fuzz", "--pins", list, NULL};
    int status = 0;
    mcu_pin pins[WIRE_COUNT] = {{0}};
    vp_host *host = vp_host_open_board(3, words, size % 4 == 0 ? TFT : "gdew0154t8", &status);
    if (host != NULL)
        wiring_read(pins, mcu_at(size / 4 % 2), host);
    vp_host_abandon(host);
    free(list);
}

static void add_hex_seed(const char *name)
{
    (void)name;
    write_text("corpus/hex", ":020000040000FA\r\n:040000000C94000060\r\n:00000001FF\r\n");
}

const fuzz_target firmware_targets[] = {
    {"avr-image", run_image, SEED(ELF_HEADER ELF_SEGMENT "\x0c\x94\0\0"), add_hex_seed},
    {"pins", run_pins, SEED("cs=A3,dc=D12;rst=PC4 wr=A1,db=8:9:2:3:4:5:6:7")},
    {NULL},
};
