"""Checks what a program sees under `vpanel exec`, on a GDEW0154T8. Takes a function's name."""
import errno
import fcntl
import glob
import os
import select
import struct
import sys
import threading
import time
from typing import Callable

import gpiod
import periphery

CHIP, SPIDEV = "/dev/gpiochip0", "/dev/spidev0.0"
DC, RST, BUSY = 25, 17, 24
PON, POF, FLG = 0x04, 0x02, 0x71

spi = periphery.SPI(SPIDEV, 0, 1_000_000)
dc = periphery.GPIO(CHIP, DC, "low")
rst = periphery.GPIO(CHIP, RST, "high")
spi.transfer([FLG])


def refused(code: int, action: Callable[[], object]) -> bool:
    try:
        action()
    except OSError as error:
        return error.errno == code
    return False


def limits() -> None:
    assert CHIP in glob.glob("/dev/gpiochip*") and os.path.exists(SPIDEV)
    assert refused(errno.EMSGSIZE, lambda: spi.transfer(bytes(4097)))
    assert refused(errno.EMSGSIZE, lambda: os.write(spi.fd, bytes(4097)))
    assert refused(errno.EINVAL, lambda: periphery.SPI(SPIDEV, 1, 1_000_000))
    assert refused(errno.ENOENT, lambda: periphery.SPI("/dev/spidev0.2", 0, 1_000_000))
    assert refused(errno.EBUSY, lambda: periphery.GPIO(CHIP, DC, "in"))
    assert refused(errno.EINVAL, lambda: periphery.GPIO(CHIP, 58, "in"))
    periphery.GPIO(CHIP, 5, "in").close()
    assert not periphery.GPIO(CHIP, 5, "high", inverted=True).read()
    began = time.monotonic()
    assert len(spi.transfer(bytes([FLG]) * 4096)) == 4096
    assert abs(time.monotonic() - began - 4096 * 8e-6) < 1e-4


def reads() -> None:
    dc.write(True)
    idle = spi.transfer([0])[0]
    dc.write(False)
    spi.transfer([PON, FLG])
    dc.write(True)
    assert (idle & 1, spi.transfer([0])[0] & 1) == (1, 0)
    time.sleep(0.1)


def clocks() -> None:
    began, date = time.monotonic(), time.time()
    time.sleep(1000)
    select.select([], [], [], 500)
    assert not threading.Event().wait(0.02)
    while time.monotonic() < began + 1501:
        pass
    assert 1501 <= time.monotonic() - began < 1501.01
    assert abs(time.time() - date - 1501) < 0.01


def edges_v1() -> None:
    busy = gpiod.Chip(CHIP).get_line(BUSY)
    busy.request("test", gpiod.LINE_REQ_EV_BOTH_EDGES)
    assert not busy.event_wait(sec=100)
    spi.transfer([PON])
    fell, rose = busy.event_read(), busy.event_read()
    assert (fell.type, rose.type) == (fell.FALLING_EDGE, rose.RISING_EDGE)
    assert 0.04 < rose.sec - fell.sec + (rose.nsec - fell.nsec) / 1e9 < 0.08


def edges_v2() -> None:
    """python3-periphery speaks only v1, so this packs struct gpio_v2_line_request itself."""
    get_line, get_values, input_rising = 0xC250B407, 0xC010B40E, 0x14
    request = bytearray(struct.pack("I284xQ264xI28x", BUSY, input_rising, 1))
    fcntl.ioctl(os.open(CHIP, os.O_RDWR), get_line, request)
    (fd,) = struct.unpack_from("i", request, 588)
    epoll = select.epoll()
    epoll.register(fd, select.EPOLLIN)
    waits = ((PON, epoll.poll), (POF, lambda: select.select([fd], [], [])[0]))
    for number, (command, wait) in enumerate(waits, 1):
        spi.transfer([command])
        assert fcntl.ioctl(fd, get_values, struct.pack("QQ", 0, 1))[0] == 0
        assert wait()
        ns, *rest = struct.unpack("Q4I24x", os.read(fd, 48))
        assert rest == [1, BUSY, number, number]
        assert 0 <= time.monotonic_ns() - ns < 1_000_000
        assert fcntl.ioctl(fd, get_values, struct.pack("QQ", 0, 1))[0] == 1


def idle_edge() -> None:
    periphery.GPIO(CHIP, BUSY, "in", edge="rising").read_event()


def endless() -> None:
    while True:
        time.sleep(1)


globals()[sys.argv[1]]()
