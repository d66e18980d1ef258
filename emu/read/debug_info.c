#include "emu/read/debug_info.h"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct debug_info {
    int file;
    Elf *elf;
    Dwarf *dwarf;
};

debug_info *debug_info_open(const char *path)
{
    debug_info *info = calloc(1, sizeof *info);
    if (info == NULL)
        return NULL;
    elf_version(EV_CURRENT);
    info->file = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    info->elf = info->file >= 0 ? elf_begin(info->file, ELF_C_READ_MMAP, NULL) : NULL;
    info->dwarf = info->elf != NULL ? dwarf_begin_elf(info->elf, DWARF_C_READ, NULL) : NULL;
    return info;
}

void debug_info_close(debug_info *info)
{
    if (info == NULL)
        return;
    dwarf_end(info->dwarf);
    elf_end(info->elf);
    if (info->file >= 0)
        close(info->file);
    free(info);
}

static const char *text_of(Dwarf_Die *die, unsigned name)
{
    Dwarf_Attribute attribute;
    return dwarf_formstring(dwarf_attr_integrate(die, name, &attribute));
}

static uint64_t number_of(Dwarf_Die *die, unsigned name)
{
    Dwarf_Attribute attribute;
    Dwarf_Word number = 0;
    dwarf_formudata(dwarf_attr(die, name, &attribute), &number);
    return number;
}

/* Functions that the linker has dropped are left at address 0, where they may seem to cover it. */
static bool covers(Dwarf_Die *die, uint64_t address)
{
    Dwarf_Addr base = 0;
    Dwarf_Addr start = 0;
    Dwarf_Addr end = 0;
    for (ptrdiff_t at = 0; (at = dwarf_ranges(die, at, &base, &start, &end)) > 0;)
        if (start > 0 && start <= address && address < end)
            return true;
    return false;
}

/* Lists the scopes around the address as the code has them, innermost first. */
static int find_scopes(Dwarf_Die *unit, uint64_t address, Dwarf_Die **scopes)
{
    Dwarf_Die *as_written = NULL;
    int count = dwarf_getscopes(unit, address, &as_written);
    if (count > 0)
        count = dwarf_getscopes_die(&as_written[0], scopes);
    free(as_written);
    return count;
}

static size_t find_in_unit(Dwarf_Die *unit, uint64_t address, source_line *lines, size_t room)
{
    Dwarf_Line *row = dwarf_getsrc_die(unit, address);
    Dwarf_Files *files = NULL;
    int number = 0;
    if (row == NULL || dwarf_lineno(row, &number) != 0 ||
        dwarf_getsrcfiles(unit, &files, NULL) != 0)
        return 0;

    source_line at = {text_of(unit, DW_AT_comp_dir), dwarf_linesrc(row, NULL, NULL),
                      (uint64_t)number, "?", 1};
    Dwarf_Die *scopes = NULL;
    int scope_count = find_scopes(unit, address, &scopes);
    size_t count = 0;
    for (int i = 0; i < scope_count && count < room && at.file != NULL; i++) {
        int tag = dwarf_tag(&scopes[i]);
        const char *name = text_of(&scopes[i], DW_AT_name);
        if (tag != DW_TAG_subprogram && tag != DW_TAG_inlined_subroutine)
            continue;
        at.function = name != NULL ? name : "?";
        at.function_length = strlen(at.function);
        lines[count++] = at;
        at.file = tag == DW_TAG_subprogram
                      ? NULL
                      : dwarf_filesrc(files, number_of(&scopes[i], DW_AT_call_file), NULL, NULL);
        at.line = number_of(&scopes[i], DW_AT_call_line);
    }
    free(scopes);
    if (count == 0 && at.file != NULL) /* as in assembly */
        lines[count++] = at;
    return count;
}

size_t debug_info_find(const debug_info *info, uint64_t address, source_line *lines, size_t room)
{
    Dwarf_Die unit;
    if (room == 0 || info->elf == NULL)
        return 0;
    /* Not by .debug_aranges, which clang leaves out. */
    for (Dwarf_CU *next = NULL;
         info->dwarf != NULL &&
         dwarf_get_units(info->dwarf, next, &next, NULL, NULL, &unit, NULL) == 0;)
        if (covers(&unit, address))
            return find_in_unit(&unit, address, lines, room);
    return stabs_find(info->elf, address, lines);
}
