#include "frontends/avr/chips.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The numbers are those printed on the Arduino Uno and Mega 2560. */
static const mcu chips[] = {
    {"atmega328p", 5, 32768, 1024, 26, "BCD", "D0D1D2D3D4D5D6D7B0B1B2B3B4B5C0C1C2C3C4C5", 14, "PB5",
     "PB3", "PB4", "atmega328p atmega328 atmega168 atmega168a atmega168p atmega168pa", "D2D3"},
    {"atmega2560", 6, 262144, 4096, 57, "ABCDEFGHJKL",
     "E0E1E4E5G5E3H3H4H5H6B4B5B6B7J1J0H1H0D3D2D1D0A0A1A2A3A4A5A6A7C7C6C5C4C3C2C1C0D7G2G1G0"
     "L7L6L5L4L3L2L1L0B3B2B1B0F0F1F2F3F4F5F6F7K0K1K2K3K4K5K6K7",
     54, "PB1", "PB2", "PB3", "atmega2560 atmega2561", "D0D1D2D3E4E5E6E7"},
};

const mcu *mcu_at(size_t index)
{
    return index < COUNT_OF(chips) ? &chips[index] : NULL;
}

static mcu_pin pin_of(const mcu *chip, const char *letter_and_bit)
{
    int letter = toupper((unsigned char)letter_and_bit[0]);
    int bit = letter_and_bit[1] - '0';
    if (strchr(chip->ports, letter) == NULL || bit < 0 || bit >= PORT_BITS)
        return (mcu_pin){0};
    return (mcu_pin){(uint8_t)(letter - 'A'), (uint8_t)(1U << bit)};
}

uint8_t mcu_interrupt_mask(const mcu *chip, mcu_pin pin)
{
    for (size_t i = 0; chip->interrupt_pins[2 * i] != '\0'; i++)
        if (same_pin(pin, pin_of(chip, chip->interrupt_pins + 2 * i)))
            return (uint8_t)(1U << i);
    return 0;
}

mcu_pin mcu_find_pin(const mcu *chip, const char *name)
{
    int first = toupper((unsigned char)name[0]);
    if (first == 'P' && strlen(name) == strlen("PB2"))
        return pin_of(chip, name + 1);
    const char *digits = name + (first == 'A' || first == 'D');
    char *end = NULL;
    size_t number = strtoul(digits, &end, 10);
    size_t base = first == 'A' ? chip->first_analog : 0;
    if (!isdigit((unsigned char)*digits) || *end != '\0' ||
        number >= strlen(chip->arduino_pins) / 2 - base)
        return (mcu_pin){0};
    return pin_of(chip, chip->arduino_pins + 2 * (base + number));
}
