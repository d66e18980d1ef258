"""The board that all stand-ins lead to. Its logic is in C; this keeps the pins' settings."""
TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

STOPPED, REFUSED = -1, -2
LSB_FIRST, SELECT = 4, 8
NO_PIN = 255  # for a name such as "LED", which no wire can have
LONGEST_SLEEP_NS = 1 << 62
PATIENCE_NS = 10**7  # between two looks of a wait that has no end of its own


class Stopped(BaseException):
    """The driver would hang. A diagnostic says why."""


class _NoBoard:
    """A driver may set its pins up as it is imported, before there is a panel."""

    handle = None

    def write(self, _handle: None, _pin: int, _level: int) -> int:
        return 0

    def __getattr__(self, _name: str) -> "Any":
        raise RuntimeError("no panel is connected: give pins to the marker, or call Panel.connect")


_board: "Any" = _NoBoard()
_owner: object = None  # kept alive while it is connected
_watches: "dict[int, tuple[Callable[[int], object], int]]" = (
    {}
)  # by pin: a handler, and the level last seen
_is_in_handler = False
connections = 0
idle_levels: "dict[int, int]" = {}  # of pins with no wire, by their pull or their last output


def connect(board: object, owner: object) -> None:
    global _board, _owner, connections
    _board, _owner = board or _NoBoard(), owner
    _watches.clear()
    connections += 1


def is_connected() -> bool:
    return not isinstance(_board, _NoBoard)


def number_of(name: object) -> int:
    """From 17, "17", "GP17", "GPIO17", "BCM17" or "D17"."""
    digits = str(name).upper().lstrip("GPIOBCMD_")
    return int(digits) if digits.isdigit() and int(digits) < NO_PIN else NO_PIN


def _checked(result: int) -> int:
    if result == STOPPED:
        raise Stopped("the driver waits for something that will never come")
    return result


def write(pin: int, level: object) -> None:
    idle_levels[pin] = bit = 1 if level else 0
    if _board.write(_board.handle, pin, bit) or _watches:
        now_ns()  # raises, or runs the handlers


def read(pin: int) -> int:
    level = _checked(_board.read(_board.handle, pin))
    _run_handlers()
    return idle_levels.get(pin, 0) if level == REFUSED else level


def spi(hz: int, mode: int, sent: bytes, received: "bytearray | None" = None) -> None:
    result = _board.spi(
        _board.handle,
        hz,
        mode,
        sent,
        None if received is None else _board.pointer_to(received),
        len(sent),
    )
    if result == REFUSED:
        raise ValueError("SPI cannot run at %d Hz" % hz)
    if result or _watches:
        now_ns()


def now_ns() -> int:
    ns = _checked(_board.look_ns(_board.handle))
    _run_handlers()
    return ns


def sleep_ns(ns: int, until_edge: bool = False) -> None:
    ns = min(ns, LONGEST_SLEEP_NS)
    while True:
        ns = _checked(_board.sleep(_board.handle, ns, int(until_edge or bool(_watches))))
        _run_handlers()
        if ns == 0 or until_edge:
            return


def wait_for(pin: int, level: int, timeout_s: "float | None") -> bool:
    end_ns = LONGEST_SLEEP_NS if timeout_s is None else now_ns() + int(timeout_s * 1e9)
    while read(pin) != level:
        left_ns = end_ns - now_ns()
        if left_ns <= 0:
            return False
        sleep_ns(min(left_ns, PATIENCE_NS), until_edge=True)
    return True


def watch(pin: int, handler: "Callable[[int], object] | None") -> None:
    """Calls the handler with each new level, at the next call or within a sleep."""
    _watches.pop(pin, None)
    if handler is not None and is_connected() and _board.peek(_board.handle, pin) != REFUSED:
        _watches[pin] = (handler, _board.peek(_board.handle, pin))


def _run_handlers() -> None:
    global _is_in_handler
    for pin, (handler, seen) in [] if _is_in_handler else list(_watches.items()):
        level = _board.peek(_board.handle, pin)
        if level != seen:
            _watches[pin] = (handler, level)
            _is_in_handler = True
            try:
                read(pin)  # so that the report has the wait
                handler(level)
            finally:
                _is_in_handler = False
