"""CircuitPython's `busio`. Every SPI port leads to the panel."""
from typing import Any

from . import machine


def _part(buffer: Any, start: int, end: int | None) -> Any:
    return memoryview(bytes(buffer) if isinstance(buffer, list) else buffer)[start:end]


class SPI:
    def __init__(
        self, clock: object, MOSI: object = None, MISO: object = None, half_duplex: bool = False
    ) -> None:
        self._port = machine.SoftSPI()
        self._is_locked = False
        self.configure()

    def configure(
        self, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8
    ) -> None:
        self._port.init(baudrate, bits, polarity=polarity, phase=phase)
        self.frequency = baudrate

    def try_lock(self) -> bool:
        was_locked, self._is_locked = self._is_locked, True
        return not was_locked

    def unlock(self) -> None:
        self._is_locked = False

    deinit = unlock

    def __enter__(self) -> "SPI":
        return self

    def __exit__(self, *_: object) -> None:
        self.deinit()

    def write(self, buffer: Any, start: int = 0, end: int | None = None) -> None:
        self._port.write(_part(buffer, start, end))

    def readinto(
        self, buffer: Any, start: int = 0, end: int | None = None, write_value: int = 0
    ) -> None:
        self._port.readinto(_part(buffer, start, end), write_value)

    def write_readinto(
        self,
        out_buffer: Any,
        in_buffer: Any,
        out_start: int = 0,
        out_end: int | None = None,
        in_start: int = 0,
        in_end: int | None = None,
    ) -> None:
        self._port.write_readinto(
            _part(out_buffer, out_start, out_end), _part(in_buffer, in_start, in_end)
        )


class I2C:
    """Libraries name it in their annotations."""

    def __init__(self, *_pins: object, **_options: object) -> None:
        raise NotImplementedError("vpanel has no I2C")
