"""MicroPython's `time`, on the panel's clock."""
import time as _real

from . import wiring

TICKS_PERIOD = 1 << 30
START_S = int(_real.time())


def sleep(seconds: float) -> None:
    if seconds < 0:
        raise ValueError("sleep length must be non-negative")
    wiring.sleep_ns(int(seconds * 1e9))


def sleep_ms(ms: int) -> None:
    wiring.sleep_ns(int(ms * 10**6))


def sleep_us(us: int) -> None:
    wiring.sleep_ns(int(us * 10**3))


def ticks_ms() -> int:
    return wiring.now_ns() // 10**6 % TICKS_PERIOD


def ticks_us() -> int:
    return wiring.now_ns() // 10**3 % TICKS_PERIOD


ticks_cpu = ticks_us


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) % TICKS_PERIOD


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2


def time_ns() -> int:
    return START_S * 10**9 + wiring.now_ns()


def time() -> int:
    return time_ns() // 10**9


def localtime(seconds: "int | None" = None) -> "tuple[int, ...]":
    return tuple(_real.gmtime(time() if seconds is None else seconds))[:8]


gmtime = localtime
mktime = _real.mktime
