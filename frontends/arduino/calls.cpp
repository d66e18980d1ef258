/* The sketch's call stack, by its chain of frame pointers: unwinding would take far longer. */
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include <initializer_list>

#include "frontends/arduino/board.h"
#include "frontends/host/code_address.h"
#include "frontends/host/stacks.h"

namespace vpanel
{

/* A frame begins with the pointer to the one outside it, and then its return address. */
enum { OUTER_FRAME, RETURN_ADDRESS, FRAME_WORDS };

static void *const *caller;
static char *crash_address;
static vp_machine *machine;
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

/* Returns the new count. */
static size_t add_call(vp_call *calls, size_t count, void *return_address)
{
    vp_call call = call_returning_to(return_address);
    if (call.file == nullptr || (*call.file == '\0' && skips_own))
        return count;
    calls[count] = {*call.file != '\0' ? call.file : program, nullptr, call.line_or_address};
    return count + 1;
}

/* Code without frame pointers leaves any value at all in the chain. */
[[gnu::no_sanitize_address]] static size_t find_calls(void *, vp_call calls[VP_CALL_LIMIT])
{
    size_t count = crash_address != nullptr ? add_call(calls, 0, crash_address + 1) : 0;
    uintptr_t least = crash_address != nullptr
                          ? stack_start
                          : reinterpret_cast<uintptr_t>(__builtin_frame_address(0));
    if (least < stack_start || least > stack_end) /* on the watchdog's thread */
        return 0;
    for (void *const *frame = caller; count < VP_CALL_LIMIT;
         frame = static_cast<void *const *>(frame[OUTER_FRAME])) {
        uintptr_t at = reinterpret_cast<uintptr_t>(frame);
        if (at <= least || at > stack_end - FRAME_WORDS * sizeof *frame || at % sizeof *frame != 0)
            break;
        least = at;
        count = add_call(calls, count, frame[RETURN_ADDRESS]);
    }
    return count;
}

/* Little of this is safe in a handler, but the process has nothing left to lose. */
static void report_crash(int number, siginfo_t *, void *context)
{
    char message[sizeof(vp_error)];
    const mcontext_t &registers = static_cast<const ucontext_t *>(context)->uc_mcontext;
    core_call call;
    panel_now();
    /* NOLINTBEGIN(performance-no-int-to-ptr) */
#if defined(__x86_64__)
    crash_address = reinterpret_cast<char *>(registers.gregs[REG_RIP]);
    caller = reinterpret_cast<void *const *>(registers.gregs[REG_RBP]);
#elif defined(__aarch64__)
    crash_address = reinterpret_cast<char *>(registers.pc);
    caller = reinterpret_cast<void *const *>(registers.regs[29]);
#endif
    /* NOLINTEND(performance-no-int-to-ptr) */
    vp_find_calls(machine, find_calls, nullptr, nullptr); /* so that it asks again */
    snprintf(message, sizeof message, "the sketch crashed: %s", strsignal(number));
    vp_report(machine, "firmware-crash", VP_ERROR, message,
              "look for a wild pointer or index, a division by zero, or endless recursion",
              nullptr);
    end_run(ending::crashed);
}

/* On a stack of its own, since the sketch may have used up the other. */
static void catch_crashes()
{
    static char spare[1 << 20];
    const stack_t stack = {spare, 0, sizeof spare};
    struct sigaction action = {};
    action.sa_sigaction = report_crash;
    action.sa_flags = static_cast<int>(SA_SIGINFO | SA_ONSTACK | SA_RESETHAND);
    sigaltstack(&stack, nullptr);
    for (int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT})
        sigaction(number, &action, nullptr);
}

bool start_finding_calls(vp_machine *of)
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
    machine = of;
    if (skips_own) /* a program that the user has linked is left to a debugger */
        catch_crashes();
    return !wants_call_stacks() || vp_find_calls(machine, find_calls, nullptr, nullptr) ||
           refuse("out of memory");
}

} // namespace vpanel
