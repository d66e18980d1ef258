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
/* These two are as wide as a pointer where they are given one: sketches fetch pointers with them.
 */
#define pgm_read_word(address) vpanel_pgm_word(address)
#define pgm_read_dword(address) vpanel_pgm_dword(address)
#define pgm_read_float(address) VPANEL_PGM_READ(float, address)
#define pgm_read_ptr(address) VPANEL_PGM_READ(void *, address)
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword
#define pgm_read_float_near pgm_read_float
#define pgm_read_ptr_near pgm_read_ptr

static inline uint16_t vpanel_pgm_word(const void *address)
{
    return VPANEL_PGM_READ(uint16_t, address);
}

static inline uint32_t vpanel_pgm_dword(const void *address)
{
    return VPANEL_PGM_READ(uint32_t, address);
}

#ifdef __cplusplus
extern "C++" {
template <class T> uintptr_t vpanel_pgm_word(T *const *address)
{
    return reinterpret_cast<uintptr_t>(*address);
}

template <class T> uintptr_t vpanel_pgm_dword(T *const *address)
{
    return vpanel_pgm_word(address);
}

/* For an address that the sketch has worked out as a number. */
inline uint16_t vpanel_pgm_word(uintptr_t address)
{
    return VPANEL_PGM_READ(uint16_t, address); // NOLINT(performance-no-int-to-ptr)
}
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
#define strcasecmp_P strcasecmp
#define strchr_P strchr
#define strstr_P strstr
#define printf_P printf
#define vsnprintf_P vsnprintf
#define sprintf_P sprintf
#define snprintf_P snprintf

#endif
