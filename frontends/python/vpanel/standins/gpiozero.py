"""The digital devices of `gpiozero`."""
from typing import Any, Callable

from . import wiring


class GPIODevice:
    def __init__(self, pin: object) -> None:
        self._pin = wiring.number_of(pin)
        self.closed = False

    def close(self) -> None:
        wiring.watch(self._pin, None)
        self.closed = True

    def __enter__(self) -> Any:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class OutputDevice(GPIODevice):
    def __init__(
        self,
        pin: object,
        *,
        active_high: bool = True,
        initial_value: float | None = False,
        **_options: object
    ) -> None:
        super().__init__(pin)
        self.active_high = active_high
        self._value: float = 0
        if initial_value is not None:
            self.value = initial_value

    @property
    def value(self) -> float:
        return self._value

    @value.setter
    def value(self, value: float) -> None:
        self._value = value
        wiring.write(self._pin, bool(value) == self.active_high)

    @property
    def is_active(self) -> bool:
        return bool(self._value)

    def on(self) -> None:
        self._value = 1
        wiring.write(self._pin, self.active_high)

    def off(self) -> None:
        self._value = 0
        wiring.write(self._pin, not self.active_high)

    def toggle(self) -> None:
        self.value = int(not self._value)


def _handler_of(is_active: bool) -> property:
    def assign(device: "InputDevice", handler: Callable[..., object] | None) -> None:
        device._handlers[is_active] = handler
        wiring.watch(device._pin, device._on_edge)

    return property(lambda device: device._handlers.get(is_active), assign)


class InputDevice(GPIODevice):
    def __init__(
        self,
        pin: object,
        *,
        pull_up: bool | None = False,
        active_state: bool | None = None,
        **_options: object
    ) -> None:
        super().__init__(pin)
        self._active_level = int(not pull_up if active_state is None else active_state)
        self._handlers: dict[bool, Callable[..., object] | None] = {}
        wiring.idle_levels[self._pin] = int(bool(pull_up))

    @property
    def value(self) -> int:
        return int(wiring.read(self._pin) == self._active_level)

    @property
    def is_active(self) -> bool:
        return bool(self.value)

    def wait_for_active(self, timeout: float | None = None) -> bool:
        return wiring.wait_for(self._pin, self._active_level, timeout)

    def wait_for_inactive(self, timeout: float | None = None) -> bool:
        return wiring.wait_for(self._pin, 1 - self._active_level, timeout)

    def _on_edge(self, level: int) -> None:
        handler = self._handlers.get(level == self._active_level)
        if handler is not None:
            code = getattr(handler, "__code__", None)
            takes_device = code is not None and code.co_argcount > hasattr(handler, "__self__")
            handler(*[self] * takes_device)

    when_activated, when_deactivated = _handler_of(True), _handler_of(False)


class Button(InputDevice):
    def __init__(self, pin: object, *, pull_up: bool | None = True, **options: Any) -> None:
        super().__init__(pin, pull_up=pull_up, **options)

    is_pressed = InputDevice.is_active
    wait_for_press, wait_for_release = InputDevice.wait_for_active, InputDevice.wait_for_inactive
    when_pressed, when_released = InputDevice.when_activated, InputDevice.when_deactivated


LED = PWMLED = DigitalOutputDevice = PWMOutputDevice = OutputDevice
DigitalInputDevice = InputDevice
