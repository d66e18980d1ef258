"""CircuitPython's `digitalio`."""
from enum import Enum

from . import wiring

Direction = Enum("Direction", "INPUT OUTPUT")
Pull = Enum("Pull", "UP DOWN")
DriveMode = Enum("DriveMode", "PUSH_PULL OPEN_DRAIN")


class DigitalInOut:
    def __init__(self, pin: object) -> None:
        self._pin = wiring.number_of(pin)
        self.drive_mode = DriveMode.PUSH_PULL
        self.switch_to_input()

    def switch_to_output(
        self, value: bool = False, drive_mode: DriveMode = DriveMode.PUSH_PULL
    ) -> None:
        self._direction, self.drive_mode = Direction.OUTPUT, drive_mode
        self.value = value

    def switch_to_input(self, pull: Pull | None = None) -> None:
        self._direction, self.pull = Direction.INPUT, pull

    deinit = switch_to_input

    def __enter__(self) -> "DigitalInOut":
        return self

    def __exit__(self, *_: object) -> None:
        self.switch_to_input()

    @property
    def direction(self) -> Direction:
        return self._direction

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if direction is Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        if self._direction is Direction.OUTPUT:
            return bool(wiring.idle_levels.get(self._pin))
        wiring.idle_levels[self._pin] = int(self.pull is Pull.UP)
        return bool(wiring.read(self._pin))

    @value.setter
    def value(self, level: bool) -> None:
        if self._direction is not Direction.OUTPUT:
            raise AttributeError("Not an output")
        wiring.write(self._pin, level)
