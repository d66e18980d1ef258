/* The sketch's call stack, by its chain of frame pointers: unwinding would take far longer. */
#include <limits.h>
#include <pthread.h>
#include <unistd.h>

#include "frontends/arduino/board.h"
#include "frontends/host/code_address.h"
#include "frontends/host/stacks.h"

namespace vpanel
{

/* A frame begins with the pointer to the one outside it, and then its return address. */
enum { OUTER_FRAME, RETURN_ADDRESS, FRAME_WORDS };

static void *const *caller;
static uintptr_t stack_start, stack_end;
static char program[PATH_MAX];
static bool skips_own;

void note_caller(void *const *frame)
{
    caller = frame;
}

void skip_own_calls()
{
    skips_own = true;
}

/* Code without frame pointers leaves any value at all in the chain. */
[[gnu::no_sanitize_address]] static size_t find_calls(void *, vp_call calls[VP_CALL_LIMIT])
{
    size_t count = 0;
    uintptr_t least = reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
    if (least < stack_start || least > stack_end) /* on the watchdog's thread */
        return 0;
    for (void *const *frame = caller; count < VP_CALL_LIMIT;
         frame = static_cast<void *const *>(frame[OUTER_FRAME])) {
        uintptr_t at = reinterpret_cast<uintptr_t>(frame);
        if (at <= least || at > stack_end - FRAME_WORDS * sizeof *frame || at % sizeof *frame != 0)
            break;
        least = at;
        vp_call call = call_returning_to(frame[RETURN_ADDRESS]);
        if (call.file != nullptr && (*call.file != '\0' || !skips_own))
            calls[count++] = {*call.file != '\0' ? call.file : program, nullptr,
                              call.line_or_address};
    }
    return count;
}

bool start_finding_calls(vp_machine *machine)
{
    pthread_attr_t attributes;
    void *start = nullptr;
    size_t size = 0;
    if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &start, &size);
        pthread_attr_destroy(&attributes);
    }
    stack_start = reinterpret_cast<uintptr_t>(start);
    stack_end = stack_start + size;
    (void)!readlink("/proc/self/exe", program, sizeof program - 1);
    return !wants_call_stacks() || vp_find_calls(machine, find_calls, nullptr, nullptr) ||
           refuse("out of memory");
}

} // namespace vpanel
