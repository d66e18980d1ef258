"""Puts the stand-ins in place of what drivers import, in this process."""
import builtins
import importlib
import io
import os
import subprocess
import sys
import threading
import time
import types
from typing import Any, Callable

from .standins import ticks, wiring

# What drivers import, and the stand-in for each.
MODULES = {
    "spidev": "spidev",
    "RPi.GPIO": "rpi_gpio",
    "gpiozero": "gpiozero",
    "board": "board",
    "busio": "busio",
    "digitalio": "digitalio",
    "machine": "machine",
    "utime": "ticks",
    "micropython": "micropython",
}
# Drivers read these to choose their hardware layer.
MODEL = "Raspberry Pi 4 Model B Rev 1.4"
PI_FILES = {
    "/proc/cpuinfo": f"Hardware\t: BCM2835\nRevision\t: c03114\nModel\t\t: {MODEL}\n",
    "/proc/device-tree/model": MODEL + "\0",
}
PI_PATHS = ("/sys/bus/platform/drivers/gpiomem-bcm2835", "/dev/spidev0.0", "/dev/spidev0.1")
CLOCKS = ("monotonic", "perf_counter", "time")

_is_installed = False


def _has_board() -> bool:
    return wiring.is_connected() and threading.current_thread() is threading.main_thread()


def _replace_clock(name: str) -> None:
    real_ns = getattr(time, name + "_ns")
    start_ns: dict[int, int] = {}  # the reading at the panel's time 0, by connection

    def read_ns() -> int:
        if not _has_board():
            return int(real_ns())
        now_ns = wiring.now_ns()
        return start_ns.setdefault(wiring.connections, real_ns() - now_ns) + now_ns

    setattr(time, name + "_ns", read_ns)
    setattr(time, name, lambda: read_ns() / 1e9)


def _replace_time() -> None:
    real_sleep = time.sleep
    setattr(time, "sleep", lambda seconds: (ticks.sleep if _has_board() else real_sleep)(seconds))
    for name in CLOCKS:
        _replace_clock(name)
    for name in dir(ticks):
        if name.startswith(("sleep_", "ticks_")):
            setattr(time, name, getattr(ticks, name))


def _wrap(owner: object, name: str, wrapper: Callable[..., Any]) -> None:
    real = getattr(owner, name)
    setattr(owner, name, lambda *arguments, **options: wrapper(real, *arguments, **options))


def _open(
    real: Callable[..., Any], file: object, mode: str = "r", *more: Any, **options: Any
) -> Any:
    if isinstance(file, str) and file in PI_FILES:
        return io.BytesIO(PI_FILES[file].encode()) if "b" in mode else io.StringIO(PI_FILES[file])
    return real(file, mode, *more, **options)


def _start_process(
    real: Callable[..., None], process: object, args: Any, *more: Any, **options: Any
) -> None:
    if isinstance(args, str):
        args = args.replace("cat /proc/cpuinfo", f"printf '{PI_FILES['/proc/cpuinfo']}'")
    real(process, args, *more, **options)


def install_standins() -> None:
    """From now on, drivers that are imported get the stand-ins, and take this for a Raspberry Pi.

    Panel.connect calls it. Call it yourself before importing a driver earlier than that.
    """
    global _is_installed
    if _is_installed:
        return
    _is_installed = True
    for name, standin in MODULES.items():
        sys.modules[name] = importlib.import_module(f"{__package__}.standins.{standin}")
    sys.modules["RPi"] = types.ModuleType("RPi")
    setattr(sys.modules["RPi"], "GPIO", sys.modules["RPi.GPIO"])
    setattr(sys.modules["RPi"], "__path__", [])
    _replace_time()
    _wrap(builtins, "open", _open)
    _wrap(os.path, "exists", lambda real, path: path in PI_PATHS or real(path))
    _wrap(subprocess.Popen, "__init__", _start_process)
