"""MicroPython's `machine`: pins and SPI. Every SPI port leads to the panel."""
import sys

from . import ticks, wiring

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Callable

CPU_HZ = 125_000_000


class Pin:
    IN, OUT, OPEN_DRAIN, ALT = 0, 1, 2, 3
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    def __init__(
        self, id: object, mode: int = -1, pull: "int | None" = -1, **options: "Any"
    ) -> None:
        self._number: int = id._number if isinstance(id, Pin) else wiring.number_of(id)
        self._is_output: bool = isinstance(id, Pin) and id._is_output
        self.init(mode, pull, **options)

    def init(
        self, mode: int = -1, pull: "int | None" = -1, value: object = None, **_options: object
    ) -> None:
        if mode != -1:
            self._is_output = mode in (Pin.OUT, Pin.OPEN_DRAIN)
        if pull in (Pin.PULL_UP, Pin.PULL_DOWN):
            wiring.idle_levels[self._number] = int(pull == Pin.PULL_UP)
        if value is not None:
            self.value(value)

    def value(self, level: object = None) -> "int | None":
        if level is None:
            return (
                wiring.idle_levels.get(self._number, 0)
                if self._is_output
                else wiring.read(self._number)
            )
        wiring.write(self._number, level)
        return None

    __call__ = value

    def on(self) -> None:
        wiring.write(self._number, 1)

    def off(self) -> None:
        wiring.write(self._number, 0)

    high, low = on, off

    def toggle(self) -> None:
        wiring.write(self._number, not wiring.idle_levels.get(self._number))

    def irq(
        self,
        handler: "Callable[[Pin], object] | None" = None,
        trigger: int = IRQ_FALLING | IRQ_RISING,
        **_options: object,
    ) -> None:
        def on_edge(level: int) -> None:
            if handler is not None and trigger & (Pin.IRQ_RISING if level else Pin.IRQ_FALLING):
                handler(self)

        wiring.watch(self._number, None if handler is None else on_edge)

    def __repr__(self) -> str:
        return "Pin(%d)" % self._number


def bytes_of(buffer: "Any") -> bytes:
    return buffer if isinstance(buffer, bytes) else bytes(memoryview(buffer))


class SoftSPI:
    MSB, LSB = 0, 1

    def __init__(self, baudrate: int = 500_000, **options: "Any") -> None:
        self._settings = {"baudrate": baudrate, "polarity": 0, "phase": 0, "firstbit": SoftSPI.MSB}
        self.init(**options)

    def init(self, baudrate: "int | None" = None, bits: int = 8, **options: "Any") -> None:
        if bits != 8:
            raise ValueError("vpanel's SPI has 8 bits a word")
        options["baudrate"] = baudrate
        s = self._settings
        s.update({key: int(options[key]) for key in s if options.get(key) is not None})
        self._hz = s["baudrate"]
        self._mode = 2 * s["polarity"] + s["phase"] + wiring.LSB_FIRST * s["firstbit"]

    def deinit(self) -> None:
        """There is nothing to release."""

    def write(self, buffer: object) -> None:
        wiring.spi(self._hz, self._mode, bytes_of(buffer))

    def write_readinto(self, sent: object, received: "Any") -> None:
        data = bytes_of(sent)
        if len(data) != len(received):
            raise ValueError("buffers must be the same length")
        heard = bytearray(len(data))
        wiring.spi(self._hz, self._mode, data, heard)
        memoryview(received)[:] = heard

    def readinto(self, received: "Any", write: int = 0) -> None:
        self.write_readinto(bytes([write]) * len(received), received)

    def read(self, count: int, write: int = 0) -> bytes:
        received = bytearray(count)
        self.readinto(received, write)
        return bytes(received)


class SPI(SoftSPI):
    def __init__(self, id: object, baudrate: int = 1_000_000, **options: "Any") -> None:
        super().__init__(baudrate, **options)


class PWM:
    """For a backlight, which is not emulated. It only keeps its settings."""

    def __init__(self, pin: object, **settings: int) -> None:
        self._settings = settings

    def _setting(self, name: str, value: "int | None") -> int:
        if value is not None:
            self._settings[name] = value
        return self._settings.get(name, 0)

    def freq(self, value: "int | None" = None) -> int:
        return self._setting("freq", value)

    def duty(self, value: "int | None" = None) -> int:
        return self._setting("duty", value)

    def duty_u16(self, value: "int | None" = None) -> int:
        return self._setting("duty_u16", value)

    def deinit(self) -> None:
        self._settings.clear()


def freq(hz: "int | None" = None) -> int:
    return CPU_HZ


def idle() -> None:
    wiring.sleep_ns(10**6, until_edge=True)


def lightsleep(ms: "int | None" = None) -> None:
    if ms is None:
        sys.exit()
    ticks.sleep_ms(ms)


def deepsleep(ms: "int | None" = None) -> None:
    """The script would start afresh, so the run ends."""
    sys.exit()


def reset() -> None:
    sys.exit()
