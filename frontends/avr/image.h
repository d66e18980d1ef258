/* Reads ELF and Intel HEX. simavr's own loaders trust the file, and may crash or exit. */
#ifndef FRONTENDS_AVR_IMAGE_H
#define FRONTENDS_AVR_IMAGE_H

#include "frontends/avr/chips.h"

#define FLASH_LIMIT_BYTES 262144
#define EEPROM_LIMIT_BYTES 4096

typedef struct {
    const mcu *chip;
    char device[24];          /* as an ELF file names it */
    uint32_t line, hex_bytes; /* how far a HEX file has been read */
    uint32_t flash_bytes, eeprom_bytes;
    uint8_t flash[FLASH_LIMIT_BYTES], eeprom[EEPROM_LIMIT_BYTES];
} image;

/* Without `mcu_name`, the file decides the chip. False after complaining. */
bool firmware_read(image *im, const char *path, const char *mcu_name);

#endif
