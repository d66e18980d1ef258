/* The host has one address space, so program memory is plain memory. */
#ifndef VPANEL_ARDUINO_AVR_PGMSPACE_H
#define VPANEL_ARDUINO_AVR_PGMSPACE_H

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PSTR(text) (text)

/* By copying, since an AVR needs no alignment. */
#define VPANEL_PGM_READ(type, address)                                                             \
    (__extension__({                                                                               \
        type pgm_value_;                                                                           \
        memcpy(&pgm_value_, (const void *)(address), sizeof pgm_value_);                           \
        pgm_value_;                                                                                \
    }))
#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_word(address) VPANEL_PGM_READ(uint16_t, address)
/* As wide as a pointer where it is given one: libraries fetch pointers with it. */
#define pgm_read_dword(address) vpanel_pgm_dword(address)
#define pgm_read_float(address) VPANEL_PGM_READ(float, address)
#define pgm_read_ptr(address) VPANEL_PGM_READ(void *, address)
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword

static inline uint32_t vpanel_pgm_dword(const void *address)
{
    uint32_t value;
    memcpy(&value, address, sizeof value);
    return value;
}

#ifdef __cplusplus
extern "C++" template <class T> uintptr_t vpanel_pgm_dword(T *const *address)
{
    return (uintptr_t)*address;
}
#endif

#define memcpy_P memcpy
#define memcmp_P memcmp
#define strlen_P strlen
#define strcpy_P strcpy
#define strncpy_P strncpy
#define strcat_P strcat
#define strcmp_P strcmp
#define strncmp_P strncmp
#define sprintf_P sprintf
#define snprintf_P snprintf

#endif
