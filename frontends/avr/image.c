#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for le32toh */
#include "frontends/avr/image.h"

#include <ctype.h>
#include <elf.h>
#include <endian.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define ERASED 0xff
/* Where avr-ld puts the EEPROM, and after it the fuses, locks and signature. */
#define EEPROM_ADDRESS 0x810000U
#define FUSE_ADDRESS 0x820000U
#define ARCHITECTURE_MASK 0x7fU
#define HEX_LIMIT_BYTES (16U << 20)
#define VECTOR_BYTES 4
#define JMP_MASK 0xfe0eU
#define JMP 0x940cU
#define RJMP_MASK 0xfffff000U /* with the NOP that fills its vector */
#define RJMP 0xc000U

#define FIELD(bytes, type, member)                                                                 \
    little_endian((bytes) + offsetof(type, member), sizeof(((type *)NULL)->member))

static uint32_t little_endian(const uint8_t *bytes, size_t count)
{
    uint32_t value = 0;
    memcpy(&value, bytes, count);
    return le32toh(value);
}

/* These return the cause of a failure, or NULL. */

static const char *claim(image *im, uint64_t address, uint32_t count, uint8_t **place)
{
    bool in_eeprom = address >= EEPROM_ADDRESS;
    uint64_t end = address + count - (in_eeprom ? EEPROM_ADDRESS : 0);
    uint32_t *used = in_eeprom ? &im->eeprom_bytes : &im->flash_bytes;
    *place = NULL;
    if (count == 0 || address >= FUSE_ADDRESS)
        return NULL;
    if (end > (in_eeprom ? sizeof im->eeprom : sizeof im->flash))
        return "it has data outside flash and EEPROM";
    *used = end > *used ? (uint32_t)end : *used;
    *place = (in_eeprom ? im->eeprom : im->flash) + (end - count);
    return NULL;
}

static bool read_at(FILE *file, uint64_t offset, uint8_t *bytes, size_t count)
{
    return fseeko(file, (off_t)offset, SEEK_SET) == 0 && fread(bytes, 1, count, file) == count;
}

static const char *read_segment(image *im, FILE *file, uint64_t offset)
{
    uint8_t header[sizeof(Elf32_Phdr)];
    uint8_t *place = NULL;
    if (!read_at(file, offset, header, sizeof header))
        return "it is cut short";
    if (FIELD(header, Elf32_Phdr, p_type) != PT_LOAD)
        return NULL;
    uint32_t count = FIELD(header, Elf32_Phdr, p_filesz);
    const char *cause = claim(im, FIELD(header, Elf32_Phdr, p_paddr), count, &place);
    if (place != NULL && !read_at(file, FIELD(header, Elf32_Phdr, p_offset), place, count))
        return "it is cut short";
    return cause;
}

/* avr-libc names the chip in a note. Other start-up code leaves `device` empty. */
static void find_device(image *im, FILE *file, const uint8_t *header)
{
    enum { AT_OWNER = sizeof(Elf32_Nhdr), AT_NAME = AT_OWNER + sizeof "AVR" + 33 };
    uint8_t section[sizeof(Elf32_Shdr)];
    uint8_t note[AT_NAME + sizeof im->device];
    for (uint64_t i = 0; i < FIELD(header, Elf32_Ehdr, e_shnum); i++) {
        if (!read_at(file, FIELD(header, Elf32_Ehdr, e_shoff) + i * sizeof section, section,
                     sizeof section))
            return;
        if (FIELD(section, Elf32_Shdr, sh_type) == SHT_NOTE &&
            read_at(file, FIELD(section, Elf32_Shdr, sh_offset), note, sizeof note) &&
            memcmp(note + AT_OWNER, "AVR", sizeof "AVR") == 0)
            memcpy(im->device, note + AT_NAME, sizeof im->device - 1);
    }
}

static const char *read_elf(image *im, FILE *file)
{
    uint8_t header[sizeof(Elf32_Ehdr)];
    const char *cause = NULL;
    if (!read_at(file, 0, header, sizeof header) || memcmp(header, ELFMAG, SELFMAG) != 0)
        return "it is neither ELF nor Intel HEX";
    if (header[EI_CLASS] != ELFCLASS32 || FIELD(header, Elf32_Ehdr, e_machine) != EM_AVR)
        return "it is an ELF file for another processor";
    if (FIELD(header, Elf32_Ehdr, e_type) != ET_EXEC)
        return "it has not been linked";
    for (size_t i = 0; mcu_at(i) != NULL; i++)
        if (mcu_at(i)->architecture == (FIELD(header, Elf32_Ehdr, e_flags) & ARCHITECTURE_MASK))
            im->chip = mcu_at(i);
    if (im->chip == NULL)
        return "it is built for neither the atmega328p nor the atmega2560";
    find_device(im, file, header);
    for (uint64_t i = 0; cause == NULL && i < FIELD(header, Elf32_Ehdr, e_phnum); i++)
        cause = read_segment(im, file,
                             FIELD(header, Elf32_Ehdr, e_phoff) +
                                 i * FIELD(header, Elf32_Ehdr, e_phentsize));
    return cause;
}

enum {
    AT_COUNT,
    AT_ADDRESS,
    AT_TYPE = 3,
    AT_DATA,
    RECORD_OVERHEAD,
    RECORD_LIMIT = RECORD_OVERHEAD + UINT8_MAX
};
enum { HEX_DATA, HEX_END, HEX_SEGMENT, HEX_SEGMENT_START, HEX_LINEAR, HEX_LINEAR_START };

static const char *decode_record(const char *line, uint8_t *record)
{
    size_t count = 0;
    uint32_t sum = 0;
    const char *at = line + 1;
    for (; count < RECORD_LIMIT && isxdigit((unsigned char)at[0]) && isxdigit((unsigned char)at[1]);
         at += 2) {
        record[count] = (uint8_t)strtoul((const char[]){at[0], at[1], '\0'}, NULL, 16);
        sum += record[count++];
    }
    if (line[0] != ':' || *at != '\0' || count != (size_t)record[AT_COUNT] + RECORD_OVERHEAD ||
        record[AT_TYPE] > HEX_LINEAR_START)
        return "a HEX record is malformed";
    return (uint8_t)sum != 0 ? "a HEX record has a wrong checksum" : NULL;
}

static uint32_t big_endian_16(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 8 | bytes[1];
}

/* HEX is ASCII, so dropping marks and zero bytes undoes UTF-16 too. Blanks go with them. */
static bool is_padding(int c)
{
    return c == 0 || c == ' ' || c == '\t' || c == '\r' || c == 0xef || c == 0xbb || c == 0xbf ||
           c >= 0xfe;
}

static int next_byte(image *im, FILE *file)
{
    return im->hex_bytes++ < HEX_LIMIT_BYTES ? getc(file) : EOF;
}

/* Gives the next line that is not empty, cut to size. False at the end of the file. */
static bool read_line(image *im, FILE *file, char *line, size_t size)
{
    size_t length = 0;
    for (int c = '\n'; length == 0 && c != EOF; im->line++)
        while (length + 1 < size && (c = next_byte(im, file)) != EOF && c != '\n')
            if (!is_padding(c))
                line[length++] = (char)c;
    line[length] = '\0';
    return length > 0;
}

static const char *read_hex(image *im, FILE *file)
{
    char line[(size_t)2 * RECORD_LIMIT + sizeof "::"] = "";
    uint64_t base = 0;
    for (bool is_first = true; read_line(im, file, line, sizeof line); is_first = false) {
        uint8_t record[RECORD_LIMIT] = {0};
        uint8_t *place = NULL;
        if (is_first && line[0] != ':')
            return "it is neither ELF nor Intel HEX";
        const char *cause = decode_record(line, record);
        uint8_t type = record[AT_TYPE];
        if (cause == NULL && type == HEX_DATA)
            cause = claim(im, base + big_endian_16(record + AT_ADDRESS), record[AT_COUNT], &place);
        if (cause != NULL || type == HEX_END)
            return cause;
        if (place != NULL)
            memcpy(place, record + AT_DATA, record[AT_COUNT]);
        if (type == HEX_SEGMENT || type == HEX_LINEAR)
            base = (uint64_t)big_endian_16(record + AT_DATA) << (type == HEX_LINEAR ? 16 : 4);
    }
    return im->hex_bytes > HEX_LIMIT_BYTES ? "it is over 16 MiB" : "it is cut short";
}

static uint32_t count_vectors(const image *im)
{
    uint32_t at = 0;
    for (; at + VECTOR_BYTES <= im->flash_bytes; at += VECTOR_BYTES) {
        uint32_t words = little_endian(im->flash + at, VECTOR_BYTES);
        if ((words & JMP_MASK) != JMP && (words & RJMP_MASK) != RJMP)
            break;
    }
    return at / VECTOR_BYTES;
}

/* HEX names no chip, but the length of the vector table gives it away. */
static const mcu *guess_chip(const image *im)
{
    const mcu *chip = mcu_at(0);
    for (size_t i = 1; mcu_at(i) != NULL; i++)
        chip = count_vectors(im) >= mcu_at(i)->vectors ? mcu_at(i) : chip;
    return chip;
}

static bool has_word(const char *list, const char *word)
{
    for (const char *at = list; (at = strstr(at, word)) != NULL; at++)
        if ((at == list || at[-1] == ' ') && strchr(" ", at[strlen(word)]) != NULL)
            return true;
    return false;
}

static bool choose_chip(image *im, const char *path, const char *name)
{
    const mcu *named = NULL;
    for (size_t i = 0; name != NULL && mcu_at(i) != NULL; i++)
        named = strcasecmp(name, mcu_at(i)->name) == 0 ? mcu_at(i) : named;
    if (name != NULL && named == NULL)
        return !terminal_complain("--mcu takes atmega328p or atmega2560, not '%s'", name);
    if (named != NULL && im->chip != NULL && named != im->chip)
        return !terminal_complain("%s is built for the %s, not the %s", path, im->chip->name,
                                  named->name);
    if (named == NULL && im->device[0] != '\0' && !has_word(im->chip->kin, im->device))
        return !terminal_complain(
            "%s is built for the %s, whose registers are not the %s's; --mcu runs it anyway", path,
            im->device, im->chip->name);
    if (im->chip == NULL && named == NULL && count_vectors(im) == 0)
        return !terminal_complain(
            "%s is no AVR image: it starts with no vector table; --mcu runs it anyway", path);
    if (im->chip == NULL)
        im->chip = named != NULL ? named : guess_chip(im);
    if (im->flash_bytes > im->chip->flash_bytes || im->eeprom_bytes > im->chip->eeprom_bytes)
        return !terminal_complain("%s is too large for the %s", path, im->chip->name);
    return true;
}

bool firmware_read(image *im, const char *path, const char *mcu_name)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL)
        return !terminal_complain("cannot read %s: %s", path, strerror(errno));
    memset(im, 0, offsetof(image, flash));
    memset(im->flash, ERASED, sizeof im->flash);
    memset(im->eeprom, ERASED, sizeof im->eeprom);
    const char *cause =
        ungetc(fgetc(file), file) == ELFMAG0 ? read_elf(im, file) : read_hex(im, file);
    fclose(file);
    if (cause != NULL && im->line > 0)
        return !terminal_complain("%s:%u: this is no AVR image that can run: %s", path, im->line,
                                  cause);
    if (cause == NULL && im->flash_bytes == 0)
        cause = "it has no code";
    if (cause != NULL)
        return !terminal_complain("%s is no AVR image that can run: %s", path, cause);
    return choose_chip(im, path, mcu_name);
}
