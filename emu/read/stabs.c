/* The line numbers of the stabs format, as GDB's manual of it describes them. */
#include <gelf.h>
#include <stdlib.h>
#include <string.h>

#include "emu/read/debug_info.h"

enum { N_UNDF = 0x00, N_FUN = 0x24, N_SLINE = 0x44, N_SO = 0x64, N_SOL = 0x84 };
/* Where an entry has its parts. */
enum { AT_NAME = 0, AT_TYPE = 4, AT_LINE = 6, AT_VALUE = 8, ENTRY_BYTES = 12 };

typedef struct {
    const Elf_Data *names;
    size_t names_start, next_names_start; /* of this unit's, and the next one's */
    source_line at, found;
    uint32_t function_address;
} reader;

static const Elf_Data *find_section(Elf *elf, const char *wanted)
{
    size_t names = 0;
    GElf_Shdr header;
    elf_getshdrstrndx(elf, &names);
    for (Elf_Scn *section = NULL; (section = elf_nextscn(elf, section)) != NULL;) {
        const char *name =
            gelf_getshdr(section, &header) != NULL ? elf_strptr(elf, names, header.sh_name) : NULL;
        if (name != NULL && strcmp(name, wanted) == 0 && header.sh_type != SHT_NOBITS)
            return elf_rawdata(section, NULL);
    }
    return NULL;
}

static uint32_t little_endian(const uint8_t *bytes, size_t count)
{
    uint32_t value = 0;
    while (count-- > 0)
        value = value << BYTE_BITS | bytes[count];
    return value;
}

static const char *name_of(const reader *r, const uint8_t *entry)
{
    size_t offset = r->names_start + little_endian(entry + AT_NAME, sizeof(uint32_t));
    if (offset >= r->names->d_size)
        return "";
    const char *name = (const char *)r->names->d_buf + offset;
    return memchr(name, '\0', r->names->d_size - offset) != NULL ? name : "";
}

/* "main:F(0,1)" is main. A mangled name has the length of each part before it; the last will do. */
static void take_function(source_line *at, const char *name)
{
    at->function = name;
    at->function_length = strcspn(name, ":");
    if (strncmp(name, "_Z", strlen("_Z")) != 0)
        return;
    const char *part = name + strspn(name, "_ZNKL");
    for (bool is_nested = true; is_nested && *part > '0' && *part <= '9';
         is_nested = name[2] == 'N') {
        char *letters = NULL;
        size_t length = strtoul(part, &letters, 10);
        at->function = letters;
        at->function_length = strnlen(letters, length);
        part = letters + at->function_length;
    }
}

/* True at the end of the function that has the address. */
static bool take_entry(reader *r, const uint8_t *entry, uint64_t address)
{
    uint32_t value = little_endian(entry + AT_VALUE, sizeof(uint32_t));
    uint8_t type = entry[AT_TYPE];
    const char *name = type != N_UNDF ? name_of(r, entry) : "";
    if (type == N_UNDF) {
        r->names_start = r->next_names_start;
        r->next_names_start += value;
    } else if (type == N_SO && (*name == '\0' || name[strlen(name) - 1] == '/')) {
        r->at.folder = *name != '\0' ? name : NULL;
    } else if (type == N_SO || type == N_SOL) {
        r->at.file = name;
    } else if (type == N_FUN && *name != '\0') {
        take_function(&r->at, name);
        r->function_address = value;
        r->found.file = NULL;
    } else if (type == N_SLINE && r->at.function != NULL &&
               r->function_address + value <= address) {
        r->found = r->at;
        r->found.line = little_endian(entry + AT_LINE, sizeof(uint16_t));
    }
    return type == N_FUN && *name == '\0' && r->found.file != NULL &&
           address - r->function_address < value;
}

bool stabs_find(Elf *elf, uint64_t address, source_line *found)
{
    const Elf_Data *entries = find_section(elf, ".stab");
    reader r = {find_section(elf, ".stabstr")};
    for (size_t at = 0; entries != NULL && r.names != NULL && at + ENTRY_BYTES <= entries->d_size;
         at += ENTRY_BYTES) {
        if (take_entry(&r, (const uint8_t *)entries->d_buf + at, address)) {
            *found = r.found;
            return true;
        }
    }
    return false;
}
