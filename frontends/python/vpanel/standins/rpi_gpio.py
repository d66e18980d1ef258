"""`RPi.GPIO`. The wiring is always by BCM numbers."""
from typing import Callable, Sequence

from . import wiring

LOW, HIGH, OUT, IN, BOARD, BCM = 0, 1, 0, 1, 10, 11
PUD_OFF, PUD_DOWN, PUD_UP, RISING, FALLING, BOTH = 20, 21, 22, 31, 32, 33
VERSION, RPI_REVISION = "0.7.1", 3
# By the number on the header.
HEADER = {
    3: 2,
    5: 3,
    7: 4,
    8: 14,
    10: 15,
    11: 17,
    12: 18,
    13: 27,
    15: 22,
    16: 23,
    18: 24,
    19: 10,
    21: 9,
    22: 25,
    23: 11,
    24: 8,
    26: 7,
    29: 5,
    31: 6,
    32: 12,
    33: 13,
    35: 19,
    36: 16,
    37: 26,
    38: 20,
    40: 21,
}

Channels = int | Sequence[int]
_mode: int | None = None
_detected: set[int] = set()


def _pin(channel: int) -> int:
    if _mode is None:
        raise RuntimeError("call GPIO.setmode first")
    return HEADER[channel] if _mode == BOARD else channel


def setmode(mode: int) -> None:
    global _mode
    _mode = mode


def getmode() -> int | None:
    return _mode


def setwarnings(_is_on: bool) -> None:
    """There are none."""


def cleanup(_channels: Channels = ()) -> None:
    """The wires keep their levels, as with the pulls that modules have."""


def setup(
    channels: Channels, direction: int, pull_up_down: int = PUD_OFF, initial: int = -1
) -> None:
    for channel in [channels] if isinstance(channels, int) else channels:
        if direction == IN:
            wiring.idle_levels[_pin(channel)] = int(pull_up_down == PUD_UP)
        elif initial != -1:
            output(channel, initial)


def output(channels: Channels, levels: Channels) -> None:
    if isinstance(channels, int):
        wiring.write(_pin(channels), levels)
        return
    for i, channel in enumerate(channels):
        output(channel, levels if isinstance(levels, int) else levels[i])


def input(channel: int) -> int:
    return wiring.read(_pin(channel))


def wait_for_edge(
    channel: int, edge: int, bouncetime: int = 0, timeout: int | None = None
) -> int | None:
    level = 1 - input(channel) if edge == BOTH else int(edge == RISING)
    end_ns = None if timeout is None else wiring.now_ns() + timeout * 10**6
    for wanted in 1 - level, level:
        if not wiring.wait_for(
            _pin(channel), wanted, None if end_ns is None else (end_ns - wiring.now_ns()) / 1e9
        ):
            return None
    return channel


def add_event_detect(
    channel: int, edge: int, callback: Callable[[int], object] | None = None, bouncetime: int = 0
) -> None:
    def on_edge(level: int) -> None:
        if edge in (BOTH, RISING if level else FALLING):
            _detected.add(channel)
            if callback is not None:
                callback(channel)

    wiring.watch(_pin(channel), on_edge)


def remove_event_detect(channel: int) -> None:
    wiring.watch(_pin(channel), None)


def event_detected(channel: int) -> bool:
    wiring.now_ns()
    was_detected = channel in _detected
    _detected.discard(channel)
    return was_detected


class PWM:
    """For a backlight, which is not emulated."""

    def __init__(self, channel: int, frequency: float) -> None:
        self.frequency, self.duty = frequency, 0.0

    def start(self, duty: float = 0) -> None:
        self.duty = duty

    ChangeDutyCycle = stop = start

    def ChangeFrequency(self, frequency: float) -> None:
        self.frequency = frequency
