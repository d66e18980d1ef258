"""One module, with its chips and its glass, on a virtual clock."""
import ctypes
import io
import itertools
import json
import os
import tempfile
import weakref
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, Iterable, Iterator

from . import diagnostic
from ._library import (
    BoardCalls,
    Error,
    ErrorBuffer,
    checked,
    find_calls,
    find_no_calls,
    library,
    strings,
    text,
)
from .diagnostic import Diagnostic
from .imports import install_standins
from .standins import wiring

if TYPE_CHECKING:
    from PIL.Image import Image

Path = str | os.PathLike[str]
NS_PER_S = 10**9
PIN_RST = 0
STEP_FAILED, STEP_END, STEP_ACTION, STEP_SNAP = range(4)
WORD_LIMIT = 1 << 18  # the widest bus has 18 lines


def _words(values: Iterable[int]) -> "ctypes.Array[ctypes.c_uint32]":
    listed = list(values)
    if listed and not 0 <= min(listed) <= max(listed) < WORD_LIMIT:
        raise ValueError(f"a word is from 0 to {WORD_LIMIT - 1:#x}")
    return (ctypes.c_uint32 * len(listed))(*listed)


def _in_time(is_done: bool) -> None:
    if not is_done:
        raise Error("virtual time would pass its limit of 100 years")


@contextmanager
def _trace_of(source: Path | bytes, settings: dict[str, str | None]) -> Iterator[int]:
    if isinstance(source, bytes):
        trace = checked(library.vp_trace_from_bytes, source, len(source), b"<bytes>")
    else:
        trace = checked(library.vp_trace_open, os.fsencode(source))
    try:
        for name, value in settings.items():
            if value is not None:
                checked(library.vp_trace_set, trace, name.encode(), value.encode())
        yield trace
    finally:
        library.vp_trace_close(trace)


class Panel:
    """A built-in module by its name, or a module file by its path. Use it from one thread."""

    def __init__(
        self,
        name: Path,
        *,
        temperature: float | None = None,
        bus: str | None = None,
        allow: Iterable[str] = (),
    ) -> None:
        """`temperature` is in C, `bus` is such as "spi4 4MHz", and `allow` lists rules to drop."""
        self._adopt(checked(library.vp_open, os.fsencode(name)))
        self._prepare(temperature, bus, allow)

    def _adopt(self, machine: int) -> None:
        self._handle = machine
        self._closer = weakref.finalize(self, library.vp_close, machine)
        self._board: int | None = None
        self._is_finished = False
        facts = library.vp_panel_of(machine).contents
        self.name: str = text(facts.name)
        self.controller: str = text(facts.controller)
        self.size: tuple[int, int] = (facts.width, facts.height)
        self.snaps: dict[str, "Image"] = {}  # the pictures that `snap` lines have taken
        self.remarks: list[str] = []  # what replays have found and assumed
        self._find_calls(True)

    def _prepare(self, temperature: float | None, bus: str | None, allow: Iterable[str]) -> None:
        if temperature is not None:
            self.set("temperature", f"{temperature:.3f}C")
        if bus is not None:
            self.set("bus", bus)
        self.allow(*([allow] if isinstance(allow, str) else allow))

    def _find_calls(self, is_on: bool) -> None:
        checked(library.vp_find_calls, self._machine, find_calls if is_on else find_no_calls, None)

    @property
    def _machine(self) -> int:
        if not self._closer.alive:
            raise Error("the panel is closed")
        return self._handle

    def __enter__(self) -> "Panel":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Panel {self.name}>"

    def close(self) -> None:
        self._disconnect()
        self._closer()

    def set(self, name: str, value: str) -> None:
        """Changes the bus or the surroundings, in the words of a trace: set("vci", "2.4V")."""
        checked(library.vp_set, self._machine, name.encode(), value.encode())

    def allow(self, *rules: str) -> None:
        for rule in rules:
            checked(library.vp_allow, self._machine, rule.encode())

    # Whole transfers

    def command(self, code: int, data: Iterable[int] = b"") -> None:
        _in_time(library.vp_command_words(self._machine, _words([code]), 1))
        self.data(data)

    def data(self, data: Iterable[int]) -> None:
        """Sends bytes, or the words of a wider bus."""
        if isinstance(data, (bytes, bytearray)):
            _in_time(library.vp_data(self._machine, bytes(data), len(data)))
        else:
            words = _words(data)
            _in_time(library.vp_data_words(self._machine, words, len(words)))

    def read(self, count: int) -> bytes:
        """The reply to the last command."""
        return bytes(word & 0xFF for word in self.read_words(count))

    def read_words(self, count: int) -> list[int]:
        words = (ctypes.c_uint32 * count)()
        _in_time(library.vp_read_words(self._machine, words, count))
        return list(words)

    def select(self, *chips: int) -> None:
        """Chooses the chips of a cascade that transfers go to."""
        if not all(0 <= chip < 32 for chip in chips) or not library.vp_select(
            self._machine, sum({1 << chip for chip in chips})
        ):
            raise Error(f"{self.name} has no such chip")

    def reset(self, seconds: float = 0.01) -> None:
        """Holds reset low for so long, and then idles as long."""
        for level in False, True:
            library.vp_set_pin(self._machine, PIN_RST, level)
            self.delay(seconds)

    # Time

    def delay(self, seconds: float) -> None:
        if seconds < 0:
            raise ValueError("a delay cannot be negative")
        _in_time(library.vp_delay(self._machine, min(round(seconds * NS_PER_S), 1 << 63)))

    def wait(self) -> float:
        """Idles until BUSY clears, and returns the seconds. An endless wait is a diagnostic."""
        return self._timed(library.vp_wait)

    def wait_te(self) -> float:
        """The same, until a TFT's TE or FMARK rises."""
        return self._timed(library.vp_wait_fmark)

    def _timed(self, wait: Any) -> float:
        from_ns = self.now_ns
        wait(self._machine, None)
        return (self.now_ns - from_ns) / NS_PER_S

    @property
    def now_ns(self) -> int:
        return int(library.vp_now_ns(self._machine))

    @property
    def busy(self) -> bool:
        return bool(library.vp_is_busy(self._machine))

    def finish(self, early: bool = False) -> None:
        """Ends the input. A refresh runs out; unless `early`, what is left undone is judged."""
        if self._is_finished:
            return
        self._is_finished = True
        (library.vp_finish_early if early else library.vp_finish)(self._machine)
        if self._board is not None:
            library.vpy_judge_wiring(self._board)

    # Drivers and traces

    def connect(self, pins: str) -> None:
        """Leads the stand-ins here until it closes. `pins` is such as "dc=25,rst=17,busy=24"."""
        if wiring.is_connected():
            raise Error("the stand-ins already lead to a panel; close that first")
        try:
            self._board = checked(library.vpy_open, self._machine, pins.encode())
        except Error as error:
            raise Error(f"pins: {error}") from None
        assert self._board is not None
        install_standins()
        wiring.connect(BoardCalls(self._board), self)

    def _disconnect(self) -> None:
        if self._board is not None:
            wiring.connect(None, None)
            library.vpy_close(self._board)
            self._board = None

    def replay(
        self,
        source: Path | bytes,
        *,
        map: str | None = None,
        bus: str | None = None,
        sample_rate: str | None = None,
        log: bool = False,
    ) -> None:
        """Plays a trace, a log or a capture, from a path or from its bytes."""
        with _trace_of(source, _settings(map, bus, sample_rate, log)) as trace:
            self._play(trace, None)

    def _play(self, trace: int, temperature: float | None) -> None:
        self._find_calls(False)  # the trace's own lines are to blame
        try:
            checked(library.vp_trace_start, trace, self._machine)
            self._prepare(temperature, None, ())
            error = ErrorBuffer()
            while (step := library.vp_trace_step(trace, self._machine, error)) != STEP_END:
                if step == STEP_FAILED:
                    raise Error(text(error.value))
                if step == STEP_SNAP:
                    self.snaps[text(library.vp_trace_snap(trace))] = self.picture()
            self.remarks += strings(lambda index: library.vp_trace_remark(trace, index))
        finally:
            self._find_calls(True)

    # Results

    def picture(self) -> "Image":
        """The glass as it is now, in mid-refresh too."""
        from PIL import Image

        rgb = ctypes.create_string_buffer(self.size[0] * self.size[1] * 3)
        library.vp_picture(self._machine, rgb)
        return Image.frombytes("RGB", self.size, rgb.raw)

    def _repr_png_(self) -> bytes:
        png = io.BytesIO()
        self.picture().save(png, "PNG")
        return png.getvalue()

    def lightness(self, x: int, y: int) -> float:
        """CIE L* of a pixel: 23 to 66 for ink, and up to 100 on a TFT."""
        if not (0 <= x < self.size[0] and 0 <= y < self.size[1]):
            raise IndexError(f"{x}, {y} is outside the picture")
        return float(library.vp_lightness(self._machine, x, y))

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """In time order. A command is judged when the next one arrives, or at finish()."""
        pointers = (library.vp_diagnostic_at(self._machine, i) for i in itertools.count())
        return [diagnostic.copy_of(p.contents) for p in itertools.takewhile(bool, pointers)]

    @property
    def errors(self) -> list[Diagnostic]:
        return [d for d in self.diagnostics if d.severity == "error"]

    def report(self) -> dict[str, Any]:
        """The JSON report, with the waits, the BUSY times and the charge drawn."""
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "report.json")
            checked(library.vp_write_report, self._machine, os.fsencode(path))
            with open(path, encoding="utf-8") as file:
                return dict(json.load(file))

    @property
    def state(self) -> bytes:
        """All that decides its future. Assign such bytes, or a state file's, to load them."""
        state = library.vp_state_take(self._machine)
        if not state:
            raise MemoryError
        buffer = ctypes.create_string_buffer(library.vp_state_to_bytes(state, None, 0))
        library.vp_state_to_bytes(state, buffer, len(buffer))
        library.vp_state_free(state)
        return buffer.raw

    @state.setter
    def state(self, saved: bytes) -> None:
        state = checked(library.vp_state_from_bytes, saved, len(saved))
        try:
            checked(library.vp_state_restore, self._machine, state)
        finally:
            library.vp_state_free(state)


def _settings(
    map: str | None, bus: str | None, sample_rate: str | None, log: bool
) -> dict[str, str | None]:
    return {"map": map, "bus": bus, "sample-rate": sample_rate, "log": "yes" if log else None}


def replay(
    source: Path | bytes,
    panel: Path | None = None,
    *,
    temperature: float | None = None,
    allow: Iterable[str] = (),
    map: str | None = None,
    bus: str | None = None,
    sample_rate: str | None = None,
    log: bool = False,
) -> Panel:
    """As `vpanel replay`. Returns the finished panel: `panel`, or else the trace's own."""
    with _trace_of(source, _settings(map, bus, sample_rate, log)) as trace:
        result = Panel.__new__(Panel)
        result._adopt(
            checked(library.vp_trace_machine, trace)
            if panel is None
            else checked(library.vp_open, os.fsencode(panel))
        )
        result._prepare(None, None, allow)
        result._play(trace, temperature)
    result.finish()
    return result
