"""Linux's `spidev`. Every bus leads to the panel."""
from typing import Iterable

from . import wiring

BUFFER_BYTES = 4096


def _bytes_of(values: Iterable[int]) -> bytes:
    try:
        return bytes(values if isinstance(values, (bytes, bytearray, list)) else list(values))
    except ValueError:  # the real one keeps the low byte, as of ~x
        return bytes(value & 0xFF for value in values)


class SpiDev:
    def __init__(self, bus: int | None = None, device: int = 0) -> None:
        self.max_speed_hz = 4_000_000
        self.mode = 0
        self.bits_per_word = 8
        self.lsbfirst = self.no_cs = self.cshigh = self.threewire = self.loop = False
        self._device: int | None = None if bus is None else device

    def open(self, bus: int, device: int) -> None:
        self._device = device

    def close(self) -> None:
        self._device = None

    def __enter__(self) -> "SpiDev":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _send(self, sent: bytes, received: bytearray | None = None, hz: int = 0) -> None:
        if self._device is None:
            raise OSError(9, "Bad file descriptor")
        if len(sent) > BUFFER_BYTES:
            raise OverflowError(f"Argument list size exceeds {BUFFER_BYTES} bytes.")
        select = 0 if self.no_cs else wiring.SELECT * (self._device + 1)
        wiring.spi(
            hz or self.max_speed_hz,
            self.mode | wiring.LSB_FIRST * self.lsbfirst | select,
            sent,
            received,
        )

    def writebytes(self, values: Iterable[int]) -> None:
        self._send(_bytes_of(values))

    def writebytes2(self, values: Iterable[int]) -> None:
        data = _bytes_of(values)
        for start in range(0, len(data), BUFFER_BYTES):
            self._send(data[start : start + BUFFER_BYTES])

    def xfer2(
        self, values: Iterable[int], speed_hz: int = 0, delay_usecs: int = 0, bits_per_word: int = 8
    ) -> list[int]:
        data = _bytes_of(values)
        received = bytearray(len(data))
        self._send(data, received, speed_hz)
        if delay_usecs:
            wiring.sleep_ns(delay_usecs * 1000)
        return list(received)

    xfer = xfer2

    def xfer3(
        self, values: Iterable[int], speed_hz: int = 0, delay_usecs: int = 0, bits_per_word: int = 8
    ) -> tuple[int, ...]:
        data = _bytes_of(values)
        return tuple(
            byte
            for start in range(0, len(data), BUFFER_BYTES)
            for byte in self.xfer2(data[start : start + BUFFER_BYTES], speed_hz, delay_usecs)
        )

    def readbytes(self, count: int) -> list[int]:
        return self.xfer2(bytes(count))
