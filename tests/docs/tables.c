/*
 * Writes the manual's tables from the code's. In each file named, it replaces what lies between
 * "<!-- table: NAME -->" and "<!-- end -->". NAME is "rules", "panels", "aliases" or a
 * controller's name. "A-B" gives only the commands of A that differ from B's.
 * With --check first, it changes nothing and fails if a table is out of date.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "controllers/chip.h"
#include "controllers/dispatch.h"
#include "tests/support/support.h"

#define OPENING "<!-- table: "
#define CLOSING "<!-- end -->"

static void put_rules(FILE *out)
{
    fputs("| Rule | Fires when |\n|---|---|\n", out);
    for (size_t i = 0; i < RULE_COUNT; i++)
        fprintf(out, "| `%s` | %s |\n", rule_table[i].name, rule_table[i].summary);
}

static void put_panels(FILE *out)
{
    fputs("| Name | Controller | Picture | Film | Full refresh from OTP | Module |\n"
          "|---|---|---|---|---|---|\n",
          out);
    for (size_t i = 0; i < module_count; i++) {
        vp_machine *m = open_panel(module_table[i].name);
        const vp_panel *p = vp_panel_of(m);
        const char *none = p->has_busy ? "blank OTP" : "";
        uint32_t ms = module_table[i].factory.full_ms;
        fprintf(out, "| `%s` | %s%s | %ux%u | %s | %s | %s |\n", p->name,
                p->chips > 1 ? "2 x " : "", p->controller, p->width, p->height, p->film,
                ms > 0 ? milli_text(ms, "s").text : none, p->description);
        vp_close(m);
    }
}

static void put_aliases(FILE *out)
{
    fputs("| Module | Also |\n|---|---|\n", out);
    for (size_t i = 0; i < module_count; i++) {
        const char *name = module_table[i].name;
        if (vp_panel_alias(name, 0) == NULL)
            continue;
        fprintf(out, "| `%s` |", name);
        for (size_t n = 0; vp_panel_alias(name, n) != NULL; n++)
            fprintf(out, "%s `%s`", n > 0 ? "," : "", vp_panel_alias(name, n));
        fputs(" |\n", out);
    }
}

static void put_bytes(FILE *out, const command *cmd)
{
    if (cmd->reply != NULL && cmd->replies == 0)
        fputs("read any", out);
    else if (cmd->reply != NULL)
        fprintf(out, "read %u", cmd->replies);
    else if (cmd->stream != NULL && cmd->params == 0)
        fputs("data", out);
    else
        fprintf(out, "%u%s", cmd->params, cmd->stream != NULL ? " + data" : "");
}

static void put_fields(FILE *out, const command_set *set, uint8_t code)
{
    size_t id = 0;
    for (const field *f; (f = command_set_next_field(set, code, &id)) != NULL;)
        if (f->name[0] != '\0')
            fprintf(out, " %s", f->name);
}

static void put_command(FILE *out, const chip_class *cls, const command *cmd)
{
    const command_set *set = cls->commands;
    const char *otherwise = chip_needs_idle(cls, cmd->code) ? "never" : "";
    fprintf(out, "| %02Xh | %s | %s | ", cmd->code, cmd->name, cmd->title);
    put_bytes(out, cmd);
    fputs(" |", out);
    for (size_t i = 0; i < cmd->params && cmd->params <= sizeof cmd->reset; i++)
        fprintf(out, " %02X", cmd->reset[i]);
    fputs(" |", out);
    put_fields(out, set, cmd->code);
    if (cls->host->has_busy)
        fprintf(out, " | %s", cmd->flags & CMD_WHILE_BUSY ? "yes" : otherwise);
    fputs(" |\n", out);
}

static void put_registers(FILE *out, const command_set *set)
{
    fputs("| Index | Name | Holds | After reset | Fields |\n|---|---|---|---|---|\n", out);
    for (const command *reg = set->commands; reg < set->commands + set->command_count; reg++) {
        fprintf(out, "| R%02Xh | %s | %s |", reg->code, reg->name, reg->title);
        if (reg->params > 0)
            fprintf(out, " %02X%02X", reg->reset[0], reg->reset[1]);
        fputs(" |", out);
        put_fields(out, set, reg->code);
        fputs(" |\n", out);
    }
}

static const chip_class *controller_named(const char *name, size_t length)
{
    for (size_t i = 0; i < module_count; i++)
        if (strlen(module_table[i].controller->name) == length &&
            strncmp(module_table[i].controller->name, name, length) == 0)
            return module_table[i].controller;
    return NULL;
}

#define ROW_BYTES 512

/* Empty if there is no such controller or command. */
static void command_row(const chip_class *cls, uint8_t code, char row[ROW_BYTES])
{
    const command *cmd = cls != NULL ? command_set_find(cls->commands, code) : NULL;
    FILE *out = fmemopen(row, ROW_BYTES, "w");
    row[0] = '\0';
    if (cmd != NULL)
        put_command(out, cls, cmd);
    fclose(out);
}

static bool put_commands(FILE *out, const char *name)
{
    size_t length = strcspn(name, "-");
    const char *other = name + length + (name[length] == '-');
    const chip_class *cls = controller_named(name, length);
    const chip_class *base = controller_named(other, strlen(other));
    if (cls == NULL)
        return false;
    if (cls->host->value_bytes > 1) {
        put_registers(out, cls->commands);
        return true;
    }
    char absent[sizeof "FFh, " * COMMAND_CODES];
    text absent_out = text_over(absent, sizeof absent);
    fprintf(
        out,
        "| Code | Name | Does | Bytes | After reset | Fields |%s\n|---|---|---|---|---|---|%s\n",
        cls->host->has_busy ? " While busy |" : "", cls->host->has_busy ? "---|" : "");
    for (unsigned code = 0; code < COMMAND_CODES; code++) {
        char row[ROW_BYTES];
        char base_row[ROW_BYTES];
        command_row(cls, (uint8_t)code, row);
        command_row(base, (uint8_t)code, base_row);
        if (row[0] == '\0' && base_row[0] != '\0') {
            text_separate(&absent_out, ", ");
            text_add(&absent_out, "%02Xh", code);
        } else if (strcmp(row, base_row) != 0) {
            fputs(row, out);
        }
    }
    if (absent[0] != '\0')
        fprintf(out, "\nIt lacks %s.\n", absent);
    return true;
}

static bool put_table(FILE *out, const char *name)
{
    if (strcmp(name, "rules") == 0)
        put_rules(out);
    else if (strcmp(name, "panels") == 0)
        put_panels(out);
    else if (strcmp(name, "aliases") == 0)
        put_aliases(out);
    else
        return put_commands(out, name);
    return true;
}

static bool put_page(FILE *out, const char *page)
{
    for (const char *start; (start = strstr(page, OPENING)) != NULL;) {
        char name[32];
        if (sscanf(start, OPENING "%31s", name) != 1)
            return false;
        fprintf(out, "%.*s" OPENING "%s -->\n", (int)(start - page), page, name);
        page = strstr(start, CLOSING);
        if (page == NULL || !put_table(out, name))
            return false;
    }
    return fputs(page, out) >= 0;
}

static bool refresh_file(const char *path, bool check_only)
{
    char *old = read_file(path, NULL);
    char *new = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&new, &size);
    bool made = put_page(out, old);
    fclose(out);
    bool current = made && strcmp(old, new) == 0;
    if (made && !current && !check_only)
        write_text(path, new);
    else if (!current)
        fprintf(stderr, "%s: %s\n", path, made ? "out of date; run `make docs`" : "bad table mark");
    free(old);
    free(new);
    return current || (made && !check_only);
}

int main(int argc, char **argv)
{
    bool check_only = argc > 1 && strcmp(argv[1], "--check") == 0;
    bool good = true;
    for (int i = 1 + check_only; i < argc; i++)
        good &= refresh_file(argv[i], check_only);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
