"""Checks what a program sees under `vpanel exec`, on a GDEW0154T8. Takes a function's name."""
import ctypes
import errno
import fcntl
import glob
import os
import select
import struct
import subprocess
import sys
import threading
import time

import gpiod
import periphery
import spidev
from rig import BUSY, CHIP, DC, FLG, POF, PON, SPIDEV, dc, refused, spi, taking

# From linux/gpio.h.
GET_LINE, GET_LINEINFO, GET_VALUES = 0xC250B407, 0xC100B405, 0xC010B40E
GET_LINEHANDLE, GET_LINEEVENT, SET_LINE_VALUES = 0xC16CB403, 0xC030B404, 0xC040B409
SET_CONFIG, SET_CONFIG_V1 = 0xC110B40D, 0xC054B40A
INPUT, OUTPUT, RISING, FALLING, OPEN_DRAIN, OPEN_SOURCE, PULL_UP, PULL_DOWN = (
    1 << bit for bit in range(2, 10)
)
EVENT, EVENT_V1 = struct.Struct("Q4I24x"), struct.Struct("QI4x")
SPARE = 5

chip = os.open(CHIP, os.O_RDWR)


def descriptor(code: int, request: bytes, fd_offset: int) -> int:
    reply = bytearray(request)
    fcntl.ioctl(chip, code, reply)
    return struct.unpack_from("i", reply, fd_offset)[0]


def line(offset: int, flags: int, config_padding: int = 0, padding: int = 0) -> int:
    """python3-periphery speaks only v1, so this packs struct gpio_v2_line_request itself."""
    request = struct.pack("I284xQ4xI256xI4xI20x", offset, flags, config_padding, 1, padding)
    return descriptor(GET_LINE, request, 588)


def line_v1(offset: int, flags: int) -> int:
    return descriptor(GET_LINEHANDLE, struct.pack("I252xI96xI4x", offset, flags, 1), 360)


def events_v1(offset: int, edges: int) -> int:
    return descriptor(GET_LINEEVENT, struct.pack("I4xI36x", offset, edges), 44)


def message(*lengths: int, cs_change: int = 0, tx_nbits: int = 0, duplex: bool = False) -> int:
    """SPI_IOC_MESSAGE, with a transfer of each length."""
    buffer = ctypes.create_string_buffer(bytes([FLG]) * 4096)
    tx = ctypes.addressof(buffer)
    transfers = bytearray().join(
        struct.pack("QQI7xBB3x", tx, tx * duplex, length, cs_change, tx_nbits) for length in lengths
    )
    return fcntl.ioctl(spi.fd, 0x40006B00 | len(transfers) << 16, transfers or 0)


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


def messages() -> None:
    assert message() == 0
    assert message(64, 4032) == 4096
    assert refused(errno.EMSGSIZE, message, 1, 4095)
    assert refused(errno.EINVAL, lambda: message(1, tx_nbits=2))
    with taking(2 * 8e-6 + 10e-6, 5e-6):
        message(1, 1, cs_change=1)
    three_wire = 0x10
    spi.extra_flags = three_wire
    assert message(1) == 1 and refused(errno.EINVAL, lambda: message(1, duplex=True))


def last_close() -> None:
    second = spidev.SpiDev(0, 1)
    default_hz = second.max_speed_hz
    second.max_speed_hz, second.mode = 123_000, 3
    for _ in range(2):
        with spidev.SpiDev(0, 1) as other:
            assert other.max_speed_hz == 123_000
    second.close()
    second.open(0, 1)
    assert (second.max_speed_hz, second.mode) == (default_hz, 3)


def bad_requests() -> None:
    for flags in (
        1,
        1 << 40,
        INPUT | OUTPUT,
        OUTPUT | RISING,
        INPUT | OPEN_DRAIN,
        OUTPUT | OPEN_DRAIN | OPEN_SOURCE,
        PULL_UP,
        INPUT | PULL_UP | PULL_DOWN,
    ):
        assert refused(errno.EINVAL, line, SPARE, flags), flags
    assert refused(errno.EINVAL, line, SPARE, INPUT, 1)
    assert refused(errno.EINVAL, line, SPARE, INPUT, 0, 1)
    assert refused(errno.EINVAL, line_v1, SPARE, 1 << 8)
    assert refused(errno.EINVAL, events_v1, SPARE, 4)
    assert refused(errno.EINVAL, fcntl.ioctl, chip, GET_LINEINFO, bytes(255) + b"x")


def bad_uses() -> None:
    fd = line(SPARE, OUTPUT | OPEN_DRAIN | PULL_UP)
    assert gpiod.Chip(CHIP).get_line(SPARE).consumer() == "?"
    assert refused(errno.EINVAL, fcntl.ioctl, fd, GET_VALUES, struct.pack("QQ", 0, 2))
    assert refused(errno.EINVAL, os.read, fd, EVENT.size - 1)
    assert refused(errno.EBADF, os.write, fd, b"1")
    assert refused(errno.EINVAL, os.read, line_v1(SPARE + 1, 1), EVENT_V1.size)
    assert refused(errno.EINVAL, fcntl.ioctl, events_v1(BUSY, 1), SET_LINE_VALUES, bytes(64))


def change_without_direction() -> None:
    """ABI v2 leaves such a line as it is, and v1 refuses."""
    busy = line(BUSY, INPUT | RISING)
    fcntl.ioctl(busy, SET_CONFIG, bytes(272))
    dc.write(False)
    spi.transfer([PON])
    assert select.select([busy], [], [], 1)[0] == [busy]
    assert refused(errno.EINVAL, fcntl.ioctl, line_v1(SPARE, 1), SET_CONFIG_V1, bytes(84))


def make_twenty_edges() -> None:
    for command in (PON, POF) * 5:
        spi.transfer([command])
        time.sleep(1)


def full_queues() -> None:
    fd = line(BUSY, INPUT | RISING | FALLING)
    make_twenty_edges()
    events = os.read(fd, EVENT.size + 1) + os.read(fd, 4096)
    assert [event[3] for event in EVENT.iter_unpack(events)] == list(range(5, 21))
    os.close(fd)
    fd = events_v1(BUSY, 3)
    began_ns = time.monotonic_ns()
    make_twenty_edges()
    seconds = [(ns - began_ns) // 10**9 for ns, _ in EVENT_V1.iter_unpack(os.read(fd, 4096))]
    assert seconds == [edge // 2 for edge in range(16)]


def board() -> None:
    """The revision's fields are those of the Raspberry Pi documentation: type 11h is a 4B."""
    with open("/proc/device-tree/system/linux,revision", "rb") as file:
        (revision,) = struct.unpack(">I", file.read())
    assert revision >> 4 & 0xFF == 0x11
    found = subprocess.check_output(["sed", "-n", "/^Revision/p;/^Model/p", "/proc/cpuinfo"])
    assert b"%x" % revision in found and b"Raspberry Pi 4" in found
    with open("/proc/device-tree/model", "rb") as file:
        assert file.read().rstrip(b"\0") in found
    assert not os.path.exists("/dev/mem") and not os.path.exists("/dev/spidev0.2")


def children() -> None:
    assert subprocess.check_output(["gpioget", "0", str(BUSY)]) == b"1\n"
    with taking(1000, 10):
        for child in [subprocess.Popen(["sleep", "1000"]) for _ in range(2)]:
            child.wait()
    if os.fork() == 0:
        assert spi.transfer([FLG])
        os.execvp("gpioset", ["gpioset", "0", f"{SPARE}=1"])
    assert os.wait()[1] == 0
    copy = os.dup(spi.fd)
    os.closerange(copy + 1, 1024)
    assert os.write(copy, bytes([FLG])) == 1


def own_output() -> None:
    led = periphery.GPIO(CHIP, SPARE, "high")
    for _ in range(100):
        assert led.read()
        time.sleep(1)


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
    fd = line(BUSY, INPUT | RISING)
    epoll = select.epoll()
    epoll.register(fd, select.EPOLLIN)
    waits = ((PON, epoll.poll), (POF, lambda: select.select([fd], [], [])[0]))
    for number, (command, wait) in enumerate(waits, 1):
        spi.transfer([command])
        assert fcntl.ioctl(fd, GET_VALUES, struct.pack("QQ", 0, 1))[0] == 0
        assert wait()
        ns, *rest = EVENT.unpack(os.read(fd, EVENT.size))
        assert rest == [1, BUSY, number, number]
        assert 0 <= time.monotonic_ns() - ns < 1_000_000
        assert fcntl.ioctl(fd, GET_VALUES, struct.pack("QQ", 0, 1))[0] == 1


def idle_edge() -> None:
    periphery.GPIO(CHIP, BUSY, "in", edge="rising").read_event()


def spin_on_edge() -> None:
    busy = periphery.GPIO(CHIP, BUSY, "in", edge="rising")
    while not busy.poll(0):
        time.sleep(1)


def endless() -> None:
    while True:
        time.sleep(1)


globals()[sys.argv[1]]()
