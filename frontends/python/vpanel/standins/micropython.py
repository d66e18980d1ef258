"""The `micropython` module, for CPython."""
from typing import Callable, TypeVar

T = TypeVar("T")


def const(value: T) -> T:
    return value


native = const


def viper(function: Callable[..., object]) -> Callable[..., object]:
    """Its pointers and wrapping integers have no like here, so only a call of it fails."""

    def refuse(*_arguments: object, **_options: object) -> object:
        raise NotImplementedError(
            f"{function.__name__} is viper code, which needs MicroPython itself"
        )

    return refuse


def schedule(function: Callable[[T], object], argument: T) -> None:
    function(argument)
