/* The firmware's side of the link to a scenario. */
#include "emu/scenario/link.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

#include "emu/machine/error.h"
#include "emu/machine/state.h"
#include "emu/read/calls.h"

#define TEXT_LIMIT_BYTES 1024

typedef struct {
    observer observer;
    vp_machine *machine;
    int socket;
    bool is_muted; /* at a stop, and once the firmware has ended */
    bool was_refreshing;
    uint64_t refreshes;
    link_message stop; /* the last LINK_GO */
    link_message held; /* the last input, whose stack is found only as it acts */
    bool is_holding;
    uint32_t stacks_sent;
    size_t size;
    uint8_t buffer[2 * LINK_BUFFER_BYTES];
} sender;

bool link_send(int socket, const void *bytes, size_t size)
{
    for (ssize_t sent = 0; size > 0; size -= (size_t)sent, bytes = (const char *)bytes + sent)
        if ((sent = send(socket, bytes, size, MSG_NOSIGNAL)) < 0 && (sent = 0, errno != EINTR))
            return false;
    return true;
}

static bool receive(const sender *s, void *bytes, size_t size)
{
    for (ssize_t got = 0; size > 0; size -= (size_t)got, bytes = (char *)bytes + got)
        if ((got = recv(s->socket, bytes, size, 0)) == 0 || (got < 0 && (got = 0, errno != EINTR)))
            return false;
    return true;
}

static void put(sender *s, const void *bytes, size_t size)
{
    memcpy(s->buffer + s->size, bytes, size);
    s->size += size;
}

static size_t text_size(const char *words)
{
    return strnlen(words, TEXT_LIMIT_BYTES) + 1;
}

static void put_text(sender *s, const char *words)
{
    put(s, words, text_size(words) - 1);
    put(s, "", 1);
}

static void send_buffer(sender *s)
{
    link_send(s->socket, s->buffer, s->size);
    s->size = 0;
}

static void put_held(sender *s)
{
    if (s->is_holding)
        put(s, &s->held, sizeof s->held);
    s->is_holding = false;
    if (s->size >= LINK_BUFFER_BYTES)
        send_buffer(s);
}

static void send_now(sender *s, link_message message, const char *const *texts, size_t count)
{
    put_held(s);
    message.ns = s->machine->board.now_ns;
    for (size_t i = 0; i < count; i++)
        message.size += (uint32_t)text_size(texts[i]);
    put(s, &message, sizeof message);
    for (size_t i = 0; i < count; i++)
        put_text(s, texts[i]);
    send_buffer(s);
}

static void hear_input(observer *self, const vp_machine *m, const notice *n)
{
    sender *s = (sender *)self;
    if (s->is_muted)
        return;
    put_held(s);
    s->held = (link_message){(uint16_t)n->kind, (uint16_t)n->which, .value = n->value,
                             .ns = m->board.now_ns};
    s->is_holding = true;
}

static const char *function_of(const vp_call *call)
{
    return call->function != NULL ? call->function : "";
}

static void put_stack(sender *s, const known_stack *stack)
{
    link_message message = {LINK_STACK, .ns = s->held.ns};
    const vp_call *end = stack->calls + stack->count;
    for (const vp_call *call = stack->calls; call < end; call++)
        message.size += (uint32_t)(sizeof call->line_or_address + text_size(call->file) +
                                   text_size(function_of(call)));
    send_buffer(s);
    put(s, &message, sizeof message);
    for (const vp_call *call = stack->calls; call < end; call++) {
        put(s, &call->line_or_address, sizeof call->line_or_address);
        put_text(s, call->file);
        put_text(s, function_of(call));
    }
}

static void hear_calls(observer *self, const vp_machine *m, const notice *n)
{
    sender *s = (sender *)self;
    const known_stack *stack = n->detail;
    (void)m;
    if (stack != NULL && stack->number > s->stacks_sent) {
        s->stacks_sent = stack->number;
        put_stack(s, stack);
    }
    if (s->held.stack == 0)
        s->held.stack = stack != NULL ? stack->number : NO_STACK;
}

static void hear_report(observer *self, const vp_machine *m, const notice *n)
{
    enum { TEXTS = 3 };
    (void)m;
    send_now((sender *)self, (link_message){LINK_REPORT, (uint16_t)n->which}, n->detail, TEXTS);
}

static void count_refreshes(sender *s)
{
    bool is_refreshing = machine_is_refreshing(s->machine);
    s->refreshes += s->was_refreshing && !is_refreshing && s->machine->chips[0]->mode == CHIP_AWAKE;
    s->was_refreshing = is_refreshing;
}

static void hear_finish(observer *self, const vp_machine *m, const notice *n)
{
    sender *s = (sender *)self;
    (void)n;
    count_refreshes(s);
    if (!s->is_muted)
        send_now(s, (link_message){LINK_ENDED, m->board.cut_short, .value = s->refreshes}, NULL, 0);
    s->is_muted = true;
    self->next_ns = TIME_NEVER;
}

/* Takes the scenario's changes, until it says how far to go. Without a scenario, it goes on. */
static void await_go(sender *s)
{
    s->is_muted = true;
    while (receive(s, &s->stop, sizeof s->stop) && s->stop.kind != LINK_GO)
        machine_repeat_input(s->machine, (notice){s->stop.kind, s->stop.which, s->stop.value});
    s->is_muted = s->stop.kind != LINK_GO;
    s->observer.next_ns = s->is_muted ? TIME_NEVER : s->stop.ns;
    s->stop.kind = LINK_STOPPED;
}

static void look(observer *self, const vp_machine *m)
{
    sender *s = (sender *)self;
    count_refreshes(s);
    while (!s->is_muted && (m->board.now_ns >= s->stop.ns || s->refreshes >= s->stop.value)) {
        send_now(s, (link_message){LINK_STOPPED, .value = s->refreshes}, NULL, 0);
        await_go(s);
    }
}

static bool take_state(sender *s, vp_error *error)
{
    link_message message = {0};
    bool has_one = receive(s, &message, sizeof message) && message.kind == LINK_STATE &&
                   message.size <= STATE_LIMIT_BYTES;
    void *bytes = has_one ? malloc(message.size) : NULL;
    vp_state *state = NULL;
    if (bytes != NULL && receive(s, bytes, message.size))
        state = vp_state_from_bytes(bytes, message.size, error);
    else
        vp_error_set(error, "no scenario answers on that socket");
    bool taken = state != NULL && vp_state_restore(s->machine, state, error);
    vp_state_free(state);
    free(bytes);
    return taken;
}

bool vp_scenario_join(vp_machine *m, int socket, vp_error *error)
{
    static const observer_class sender_class = {.look = look,
                                                .on = {[ON_BUS] = hear_input,
                                                       [ON_ENV] = hear_input,
                                                       [ON_PIN] = hear_input,
                                                       [ON_DB] = hear_input,
                                                       [ON_DOT] = hear_input,
                                                       [ON_POLL] = hear_input,
                                                       [ON_CALLS] = hear_calls,
                                                       [ON_REPORT] = hear_report,
                                                       [ON_FINISH] = hear_finish}};
    sender *s = observer_create(&sender_class, sizeof *s, error);
    if (s == NULL)
        return false;
    s->machine = m;
    s->socket = socket;
    fcntl(socket, F_SETFD, FD_CLOEXEC);
    send_now(s, (link_message){LINK_HELLO}, &(const char *){VP_VERSION}, 1);
    if (!take_state(s, error)) {
        observer_destroy(&s->observer);
        return false;
    }
    await_go(s);
    machine_attach(m, &s->observer);
    return true;
}
