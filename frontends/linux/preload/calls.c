/* The call stack that goes with each use of a device: Python's if it has one, or else C's. */
#include <execinfo.h>
#include <limits.h>

#include "frontends/host/code_address.h"
#include "frontends/host/stacks.h"
#include "frontends/linux/preload/preload.h"

#define OWN_CALLS 4 /* at most so many of a stack are this library's */

/* The functions of Python's that serve, since 3.9. Its types are all opaque here. */
static struct {
    int (*Py_IsInitialized)(void);
    void *(*PyGILState_GetThisThreadState)(void);
    int (*PyGILState_Ensure)(void);
    void (*PyGILState_Release)(int state);
    void *(*PyThreadState_GetFrame)(void *thread);
    void *(*PyFrame_GetBack)(void *frame);
    void *(*PyFrame_GetCode)(void *frame);
    int (*PyFrame_GetLineNumber)(void *frame);
    void *(*PyUnicode_InternFromString)(const char *text);
    void *(*PyObject_GetAttr)(void *object, void *name);
    const char *(*PyUnicode_AsUTF8)(void *text);
    void (*PyErr_Fetch)(void **type, void **value, void **traceback);
    void (*PyErr_Restore)(void *type, void *value, void *traceback);
    void (*Py_DecRef)(void *object);
} python;

static bool is_wanted, has_python;
static char program[PATH_MAX];

#define FIND(name)                                                                                 \
    ((python.name = __extension__(__typeof__(python.name)) dlsym(RTLD_DEFAULT, #name)) != NULL)

static void look_around(void)
{
    is_wanted = wants_call_stacks();
    (void)!readlink("/proc/self/exe", program, sizeof program - 1);
    has_python = FIND(Py_IsInitialized) && FIND(PyGILState_GetThisThreadState) &&
                 FIND(PyGILState_Ensure) && FIND(PyGILState_Release) &&
                 FIND(PyThreadState_GetFrame) && FIND(PyFrame_GetBack) && FIND(PyFrame_GetCode) &&
                 FIND(PyFrame_GetLineNumber) && FIND(PyUnicode_InternFromString) &&
                 FIND(PyObject_GetAttr) && FIND(PyUnicode_AsUTF8) && FIND(PyErr_Fetch) &&
                 FIND(PyErr_Restore) && FIND(Py_DecRef);
}

static void add_call(packet *p, vp_call call)
{
    size_t file_size = strlen(call.file) + 1;
    size_t function_size = strlen(call.function) + 1;
    size_t size = sizeof call.line_or_address + file_size + function_size;
    if (p->calls_size + size > CALLS_BYTES)
        return;
    uint8_t *at = p->bytes + p->size + p->calls_size;
    at = mempcpy(at, &call.line_or_address, sizeof call.line_or_address);
    at = mempcpy(at, call.file, file_size);
    memcpy(at, call.function, function_size);
    p->calls_size += (uint32_t)size;
}

/* It lasts as long as the code does. `key` keeps the attribute's name from one call to the next. */
static const char *text_of(void *code, void **key, const char *name)
{
    *key = *key != NULL ? *key : python.PyUnicode_InternFromString(name);
    void *value = *key != NULL ? python.PyObject_GetAttr(code, *key) : NULL;
    const char *text = value != NULL ? python.PyUnicode_AsUTF8(value) : NULL;
    python.Py_DecRef(value);
    return text != NULL ? text : "?";
}

static void add_python_calls(packet *p, void *thread)
{
    static void *file_key, *function_key;
    void *frame = python.PyThreadState_GetFrame(thread);
    for (size_t i = 0; frame != NULL && i < VP_CALL_LIMIT; i++) {
        void *code = python.PyFrame_GetCode(frame);
        int line = python.PyFrame_GetLineNumber(frame);
        add_call(p,
                 (vp_call){text_of(code, &file_key, "co_filename"),
                           text_of(code, &function_key, "co_name"), line > 0 ? (uint64_t)line : 0});
        void *outer = python.PyFrame_GetBack(frame);
        python.Py_DecRef(code);
        python.Py_DecRef(frame);
        frame = outer;
    }
    python.Py_DecRef(frame);
}

static void add_native_calls(packet *p)
{
    void *addresses[OWN_CALLS + VP_CALL_LIMIT];
    int count = backtrace(addresses, OWN_CALLS + VP_CALL_LIMIT);
    const char *own_file = call_returning_to(program).file;
    for (int i = 0; i < count; i++) {
        vp_call call = call_returning_to(addresses[i]);
        if (call.file != NULL && call.file != own_file)
            add_call(p,
                     (vp_call){*call.file != '\0' ? call.file : program, "", call.line_or_address});
    }
}

void add_calls(packet *p)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    int saved = errno;
    pthread_once(&once, look_around);
    errno = saved;
    if (!is_wanted)
        return;
    void *thread =
        has_python && python.Py_IsInitialized() ? python.PyGILState_GetThisThreadState() : NULL;
    if (thread != NULL) {
        void *type, *value, *traceback;
        int state = python.PyGILState_Ensure();
        python.PyErr_Fetch(&type, &value, &traceback);
        add_python_calls(p, thread);
        python.PyErr_Restore(type, value, traceback);
        python.PyGILState_Release(state);
    } else {
        add_native_calls(p);
    }
    errno = saved;
}
