"""The C library, as vpanel.h and the board's header declare it."""
import ctypes
import itertools
import os
import sys
from ctypes import (
    POINTER,
    c_bool,
    c_char_p,
    c_double,
    c_int,
    c_int64,
    c_size_t,
    c_uint32,
    c_uint64,
    c_void_p,
)
from types import FrameType
from typing import Any, Callable

PACKAGE = os.path.dirname(__file__)
CALL_LIMIT = 16
# The frames beyond these are not the driver's or the test's.
RUNNERS = (f"{os.sep}_pytest{os.sep}", f"{os.sep}unittest{os.sep}", f"{os.sep}IPython{os.sep}")


class Error(Exception):
    """Bad input, with the library's message: the file, the line and the cause."""


class CPanel(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("description", c_char_p),
        ("controller", c_char_p),
        ("film", c_char_p),
        ("chips", c_uint32),
        ("width", c_uint32),
        ("height", c_uint32),
    ]


class CDiagnostic(ctypes.Structure):
    _fields_ = [
        ("rule", c_char_p),
        ("severity", c_int),
        ("time_ns", c_uint64),
        ("file", c_char_p),
        ("line", c_uint64),
        ("excerpt", c_char_p),
        ("message", c_char_p),
        ("fix", c_char_p),
        ("count", c_uint64),
        ("stack", c_char_p),
        ("busy_stack", c_char_p),
    ]


class CCall(ctypes.Structure):
    _fields_ = [("file", c_char_p), ("function", c_char_p), ("line", c_uint64)]


CallFinder = ctypes.CFUNCTYPE(c_size_t, c_void_p, POINTER(CCall))
ErrorBuffer = ctypes.c_char * 2048

P, S = c_void_p, c_char_p
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "vp_version": (S,),
    "vp_panel_name": (S, c_size_t),
    "vp_open": (P, S, P),
    "vp_close": (None, P),
    "vp_panel_of": (POINTER(CPanel), P),
    "vp_set": (c_bool, P, S, S, P),
    "vp_allow": (c_bool, P, S, P),
    "vp_find_calls": (c_bool, P, CallFinder, P, P),
    "vp_command_words": (c_bool, P, P, c_size_t),
    "vp_data": (c_bool, P, S, c_size_t),
    "vp_data_words": (c_bool, P, P, c_size_t),
    "vp_read_words": (c_bool, P, P, c_size_t),
    "vp_select": (c_bool, P, c_uint32),
    "vp_set_pin": (None, P, c_int, c_bool),
    "vp_is_busy": (c_bool, P),
    "vp_delay": (c_bool, P, c_uint64),
    "vp_wait": (c_bool, P, S),
    "vp_wait_fmark": (c_bool, P, S),
    "vp_now_ns": (c_uint64, P),
    "vp_finish": (None, P),
    "vp_finish_early": (None, P),
    "vp_picture": (None, P, P),
    "vp_lightness": (c_double, P, c_uint32, c_uint32),
    "vp_diagnostic_at": (POINTER(CDiagnostic), P, c_size_t),
    "vp_severity_name": (S, c_int),
    "vp_write_report": (c_bool, P, S, P),
    "vp_write_rgb": (c_bool, S, c_uint32, c_uint32, S, P),
    "vp_state_take": (P, P),
    "vp_state_free": (None, P),
    "vp_state_restore": (c_bool, P, P, P),
    "vp_state_to_bytes": (c_size_t, P, P, c_size_t),
    "vp_state_from_bytes": (P, S, c_size_t, P),
    "vp_trace_open": (P, S, P),
    "vp_trace_from_bytes": (P, S, c_size_t, S, P),
    "vp_trace_close": (None, P),
    "vp_trace_set": (c_bool, P, S, S, P),
    "vp_trace_machine": (P, P, P),
    "vp_trace_start": (c_bool, P, P, P),
    "vp_trace_step": (c_int, P, P, P),
    "vp_trace_snap": (S, P),
    "vp_trace_remark": (S, P, c_size_t),
    "vpy_open": (P, P, S, P),
    "vpy_judge_wiring": (None, P),
    "vpy_close": (None, P),
    "vpy_look_ns": (c_int64, P),
    "vpy_sleep": (c_int64, P, c_int64, c_int),
    "vpy_script_open": (P,),
    "vpy_script_machine": (P, P),
    # vpy_write, vpy_read, vpy_peek and vpy_spi take and give only ints and pointers. Without a
    # signature, ctypes calls them in half the time.
}

try:
    library = ctypes.CDLL(os.path.join(PACKAGE, "libvpanel-python.so"))
except OSError as cause:
    raise ImportError(
        f"{cause}; vpanel needs these Debian packages, or their like: libpng16-16 "
        "libjansson4 libyaml-0-2 libzip4 libgif7 libdw1"
    ) from None
for _name, (_result, *_arguments) in SIGNATURES.items():
    getattr(library, _name).restype = _result
    getattr(library, _name).argtypes = _arguments


def text(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace")


def checked(function: Callable[..., Any], *arguments: Any) -> Any:
    """Calls a function whose last parameter is a vp_error, and raises that."""
    error = ErrorBuffer()
    if any(
        isinstance(value, bytes) and b"\0" in value
        for value in arguments
        if function
        not in (library.vp_state_from_bytes, library.vp_trace_from_bytes, library.vp_write_rgb)
    ):
        raise Error("a name cannot hold a zero byte")
    result = function(*arguments, error)
    if not result:
        raise Error(text(error.value))
    return result


def strings(string_at: Callable[[int], Any]) -> list[str]:
    return [text(s) for s in itertools.takewhile(bool, map(string_at, itertools.count()))]


# The library copies the texts after the finder has returned, so they must outlive it.
_encoded: dict[str, bytes] = {}


def _kept(name: str) -> bytes:
    return _encoded.setdefault(name, os.fsencode(name))


def _find_calls(_context: int, calls: Any) -> int:
    count = 0
    frame: FrameType | None = sys._getframe(1)
    while frame is not None and count < CALL_LIMIT:
        file = frame.f_code.co_filename
        if any(runner in file for runner in RUNNERS):
            break
        if not file.startswith((PACKAGE + os.sep, "<frozen ")):
            calls[count] = CCall(_kept(file), _kept(frame.f_code.co_name), frame.f_lineno or 0)
            count += 1
        frame = frame.f_back
    return count


find_calls, find_no_calls = CallFinder(_find_calls), CallFinder(0)


class BoardCalls:
    """The board's functions, in the form that standins.wiring takes from either interpreter."""

    def __init__(self, handle: int) -> None:
        self.handle = c_void_p(handle)
        self.write, self.read = library.vpy_write, library.vpy_read
        self.peek, self.spi = library.vpy_peek, library.vpy_spi
        self.look_ns, self.sleep = library.vpy_look_ns, library.vpy_sleep

    @staticmethod
    def pointer_to(buffer: bytearray) -> object:
        return (ctypes.c_char * len(buffer)).from_buffer(buffer)
