"""`vpanel micropython`, on either interpreter. Takes the script, then folders of modules."""
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

IS_MICROPYTHON = sys.implementation.name == "micropython"
RTLD_NOW, RTLD_DEEPBIND = 2, 8
NEEDS_THE_REAL_ONE = ("framebuf", "uctypes", "ptr8", "ptr16", "ptr32", "uint")
# Older scripts have these with a "u" before them.
RENAMED = ("array", "binascii", "collections", "io", "json", "os", "random", "re", "struct", "sys")


def folder_of(path: str) -> str:
    return path.rsplit("/", 1)[0] or "/" if "/" in path else "."


PACKAGE = folder_of(folder_of(sys.argv[0]))


class FfiCalls:
    """The board's functions, by MicroPython's ffi."""

    def __init__(self) -> None:
        ffi = __import__("ffi")
        path = PACKAGE + "/libvpanel-python.so"
        # The interpreter exports a printf family of its own, which the library must not get.
        ffi.open("libc.so.6").func("p", "dlopen", "si")(path, RTLD_NOW | RTLD_DEEPBIND)
        library = ffi.open(path)
        self.handle = library.func("p", "vpy_script_open", "")()
        self.write = library.func("i", "vpy_write", "pIi")
        self.read = library.func("i", "vpy_read", "pI")
        self.peek = library.func("i", "vpy_peek", "pI")
        self.spi = library.func("i", "vpy_spi", "pIIPpI")
        self.look_ns = library.func("q", "vpy_look_ns", "p")
        self.sleep = library.func("q", "vpy_sleep", "pqi")
        self.end = library.func("v", "vpy_script_end", "pi")

    @staticmethod
    def pointer_to(buffer: bytearray) -> object:
        return buffer


def start_micropython() -> "Callable[[bool], Any]":
    calls = FfiCalls()
    sys.path[0] = PACKAGE
    standins = __import__("standins.machine")
    standins.wiring.connect(calls, None)
    for name in "time", "utime":
        sys.modules[name] = standins.ticks
    for name in "machine", "umachine":
        sys.modules[name] = standins.machine
    return lambda has_failed: calls.end(calls.handle, int(has_failed))


def start_cpython() -> "Callable[[bool], Any]":
    import builtins

    sys.path[:] = [folder_of(PACKAGE)] + [
        path for path in sys.path if path != PACKAGE + "/standins"
    ]
    from vpanel import _library, install_standins
    from vpanel.standins import micropython, wiring

    library = _library.library
    calls = _library.BoardCalls(library.vpy_script_open())
    library.vp_find_calls(library.vpy_script_machine(calls.handle), _library.find_calls, None, None)
    install_standins()
    wiring.connect(calls, None)
    vars(builtins).update(const=micropython.const, micropython=micropython)
    for name in RENAMED:
        sys.modules["u" + name] = __import__(name)
    return lambda has_failed: library.vpy_script_end(calls.handle, has_failed)


def print_exception(error: BaseException) -> None:
    if IS_MICROPYTHON:
        getattr(sys, "print_exception")(error, sys.stderr)
        return
    import traceback

    traceback.print_exception(
        type(error), error, error.__traceback__ and error.__traceback__.tb_next
    )
    if getattr(error, "name", None) in NEEDS_THE_REAL_ONE or "viper" in str(error):
        print(
            "vpanel: this ran on CPython; framebuf and viper need MicroPython's unix port, as "
            "`micropython` on the PATH",
            file=sys.stderr,
        )


def main(script: str, libraries: "list[str]") -> None:
    end = start_micropython() if IS_MICROPYTHON else start_cpython()
    sys.path[0] = folder_of(script)
    for folder in reversed([folder_of(script) + "/lib"] + libraries):
        sys.path.insert(1, folder)
    sys.argv[:] = [script]
    names: "dict[str, Any]" = {"__name__": "__main__", "__file__": script}
    try:
        with open(script, "rb") as file:
            source = file.read()
        exec(
            compile(source[3:] if source.startswith(b"\xef\xbb\xbf") else source, script, "exec"),
            names,
        )
    except SystemExit as error:
        end(bool(error.args and error.args[0]))
    except BaseException as error:
        print_exception(error)
        end(True)
    end(False)


main(sys.argv[1], sys.argv[2:])
