/* The scenario's side of the link to firmware. */
#include <stdlib.h>
#include <string.h>

#include "emu/machine/state.h"
#include "emu/read/calls.h"
#include "emu/scenario/firmware.h"

typedef struct {
    firmware_run *run;
    vp_machine *machine;
    int socket;
    link_message message;
    const char *bytes;
    size_t stack_count;
    call_stack *stacks[STACK_LIMIT];
} follower;

/* Moves `at` past it. Beyond the message's end, it is empty. */
static const char *take_text(const follower *f, size_t *at)
{
    size_t left = f->message.size - MIN(*at, f->message.size);
    const char *start = f->bytes + (f->message.size - left);
    size_t length = strnlen(start, left);
    *at += length + 1;
    return length < left ? start : "";
}

static void send_go(const follower *f)
{
    link_message go = during_next_stop(f->run);
    link_send(f->socket, &go, sizeof go);
}

static bool take_hello(follower *f)
{
    runner *r = f->run->r;
    const char *release = take_text(f, &(size_t){0});
    if (strcmp(release, VP_VERSION) != 0)
        return refuse(r, f->run->value,
                      "the program `vpanel` is of release %.20s, and this library of " VP_VERSION,
                      release);
    vp_state *state = vp_state_take(f->machine);
    link_message head = {LINK_STATE,
                         .size = state != NULL ? (uint32_t)vp_state_to_bytes(state, NULL, 0) : 0};
    void *bytes = state != NULL ? malloc(head.size) : NULL;
    bool has_memory = bytes != NULL;
    if (has_memory && vp_state_to_bytes(state, bytes, head.size) > 0 &&
        link_send(f->socket, &head, sizeof head) && link_send(f->socket, bytes, head.size))
        send_go(f);
    free(bytes);
    vp_state_free(state);
    return has_memory || fail(r->error, OUT_OF_MEMORY);
}

static bool take_stack(follower *f)
{
    vp_call calls[VP_CALL_LIMIT];
    size_t count = 0;
    for (size_t at = 0; count < VP_CALL_LIMIT && at + sizeof(uint64_t) < f->message.size; count++) {
        memcpy(&calls[count].line_or_address, f->bytes + at, sizeof(uint64_t));
        at += sizeof(uint64_t);
        calls[count].file = take_text(f, &at);
        calls[count].function = take_text(f, &at);
        calls[count].function = *calls[count].function != '\0' ? calls[count].function : NULL;
    }
    if (f->stack_count < STACK_LIMIT)
        f->stacks[f->stack_count++] = (call_stack *)calls_keep(f->machine, calls, count);
    return true;
}

static bool take_stop(follower *f)
{
    env_setting before[ENV_COUNT];
    for (env_name name = 0; name < ENV_COUNT; name++)
        before[name] = machine_get_env(f->machine, name);
    f->run->refreshes = f->message.value;
    if (!during_run_due(f->run))
        return false;
    for (env_name name = 0; name < ENV_COUNT; name++) {
        int32_t milli = machine_get_env(f->machine, name).milli;
        if (milli != before[name].milli)
            link_send(f->socket, &(link_message){ON_ENV, (uint16_t)name, .value = (uint64_t)milli},
                      sizeof(link_message));
    }
    send_go(f);
    return true;
}

static bool take_report(follower *f)
{
    size_t at = 0;
    const char *name = take_text(f, &at);
    const char *message = take_text(f, &at);
    return vp_report(f->machine, name, (vp_severity)f->message.which, message, take_text(f, &at),
                     f->run->r->error);
}

static bool take_end(follower *f)
{
    f->run->refreshes = f->message.value;
    if (f->message.which) {
        machine_judge_last_wait(f->machine);
        f->run->r->cut_short_commands = vp_command_count(f->machine) + 1;
    }
    f->machine->board.origin = f->run->origin;
    return true;
}

static bool take_input(follower *f)
{
    const link_message *input = &f->message;
    if (input->stack != 0)
        f->machine->board.origin.calls =
            input->stack <= f->stack_count ? f->stacks[input->stack - 1] : NULL;
    machine_repeat_input(f->machine, (notice){input->kind, input->which, input->value});
    return true;
}

/* What is found after the firmware's end has a time that this panel has yet to reach. */
static bool take_message(follower *f)
{
    static bool (*const takers[LINK_STATE])(follower *) = {[LINK_HELLO] = take_hello,
                                                           [LINK_STACK] = take_stack,
                                                           [LINK_STOPPED] = take_stop,
                                                           [LINK_REPORT] = take_report,
                                                           [LINK_ENDED] = take_end};
    uint16_t kind = f->message.kind;
    uint64_t now_ns = f->machine->board.now_ns;
    if (kind != LINK_REPORT && f->message.ns > now_ns)
        vp_delay(f->machine, f->message.ns - now_ns);
    return kind < LINK_STATE && takers[kind] != NULL ? takers[kind](f) : take_input(f);
}

bool firmware_follow(firmware_run *run, child *c)
{
    follower *f = calloc(1, sizeof *f);
    if (f == NULL)
        return fail(run->r->error, OUT_OF_MEMORY);
    f->run = run;
    f->machine = run->r->machine;
    f->socket = c->socket;
    f->machine->polls = (busy_polls){0}; /* as the firmware's machine has them */
    bool good = true;
    while (good && child_receive(c, &f->message, &f->bytes))
        good = take_message(f);
    f->machine->board.origin = run->origin;
    free(f);
    return good;
}
