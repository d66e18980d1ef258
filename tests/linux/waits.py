"""Checks that threads, locks and signals share the panel's clock. Takes a function's name."""
import asyncio
import ctypes
import errno
import os
import queue
import select
import signal
import socket
import sys
import threading
import time
from typing import Callable

import periphery
from rig import BUSY, CHIP, DSLP, PON, dc, refused, spi, taking

# Far less than the waits below, and far more than a busy machine's threads may compute for.
SLACK_S = 10

libc = ctypes.CDLL(None, use_errno=True)
Pair = ctypes.c_long * 2  # struct timespec, or struct timeval


def start(work: Callable[..., object], *arguments: object) -> threading.Thread:
    thread = threading.Thread(target=work, args=arguments, daemon=True)
    thread.start()
    return thread


def sleepers() -> None:
    woken: list[int] = []

    def sleeper(seconds: int) -> None:
        time.sleep(seconds)
        woken.append(seconds)

    with taking(300, SLACK_S):
        for thread in [start(sleeper, seconds) for seconds in (300, 100, 200)]:
            thread.join()
    assert woken == [100, 200, 300]


def watch(timeout_s: float | None) -> "queue.Queue[str]":
    busy = periphery.GPIO(CHIP, BUSY, "in", edge="both")
    edges: queue.Queue[str] = queue.Queue()

    def watcher() -> None:
        while True:
            if busy.poll(timeout_s):
                edges.put(busy.read_event().edge)

    start(watcher)
    return edges


def use_watcher(timeout_s: float | None) -> None:
    edges = watch(timeout_s)
    time.sleep(1)
    with taking(0.04, 1):
        spi.transfer([PON])
        assert (edges.get(timeout=100), edges.get()) == ("falling", "rising")


def blocked_watcher() -> None:
    use_watcher(None)


def polling_watcher() -> None:
    use_watcher(0.001)


def stopped_watcher() -> None:
    """A line stays held while a thread polls it, so its owner gives the thread time to stop."""
    busy = periphery.GPIO(CHIP, BUSY, "in", edge="both")
    stops = threading.Event()

    def watcher() -> None:
        while not stops.is_set():
            busy.poll(0.001)

    thread = start(watcher)
    time.sleep(1.005)
    stops.set()
    time.sleep(0.002)
    assert not thread.is_alive()


def watcher_in_deep_sleep() -> None:
    edges = watch(None)
    spi.transfer([DSLP])
    dc.write(True)
    spi.transfer([0xA5])
    time.sleep(100)
    assert edges.get_nowait() == "falling"


def spinner() -> None:
    thread = start(time.sleep, 0.01)
    while thread.is_alive():
        pass


def in_100_s() -> ctypes.Array[ctypes.c_long]:
    return Pair(*divmod(time.time_ns() + 100 * 10**9, 10**9))


def locks() -> None:
    mutex, condition, shared = (ctypes.create_string_buffer(64) for _ in range(3))
    libc.pthread_mutex_lock(mutex)
    libc.pthread_rwlock_rdlock(shared)
    for wait in (
        lambda until: libc.pthread_cond_timedwait(condition, mutex, until),
        lambda until: libc.pthread_mutex_timedlock(mutex, until),
        lambda until: libc.pthread_rwlock_timedwrlock(shared, until),
    ):
        with taking(100, SLACK_S):
            assert wait(in_100_s()) == errno.ETIMEDOUT
    event = threading.Event()
    with taking(200, SLACK_S):
        assert not event.wait(100)
        threading.Timer(100, event.set).start()
        assert event.wait(1000)


def files() -> None:
    with taking(100, SLACK_S):
        asyncio.run(asyncio.sleep(100))
    reading, writing = os.pipe()
    with taking(200, SLACK_S):
        assert select.select([reading], [], [], 100) == ([], [], [])
        threading.Timer(100, os.write, (writing, b"x")).start()
        assert select.select([reading], [], [], 1000)[0] == [reading]


def network() -> None:
    """A wait for an answer holds the clock to real time; a wait for a caller does not."""
    server = socket.create_server(("127.0.0.1", 0))
    with taking(100, SLACK_S):
        assert not select.select([server], [], [], 100)[0]
    client = socket.create_connection(server.getsockname())
    accepted, _ = server.accept()
    threading.Timer(0.01, accepted.send, (b"x",)).start()
    assert select.select([client], [], [], 1000)[0] and client.recv(1) == b"x"
    # The kernel ends this wait after 20 ms, of which exec knows nothing.
    client.setsockopt(socket.SOL_SOCKET, socket.SO_RCVTIMEO, bytes(Pair(0, 20_000)))
    sleeper = start(time.sleep, 1000)
    assert refused(errno.EAGAIN, client.recv, 1) and sleeper.is_alive()


def alarms() -> None:
    rung: list[float] = []
    signal.signal(signal.SIGALRM, lambda *_: rung.append(time.monotonic()))
    left = Pair()
    with taking(100, SLACK_S):
        assert signal.alarm(500) == 0 and signal.alarm(100) == 500
        assert libc.nanosleep(Pair(300, 0), left) == -1 and ctypes.get_errno() == errno.EINTR
    assert round(left[0] + left[1] / 1e9) == 200
    signal.setitimer(signal.ITIMER_REAL, 100, 20)
    with taking(150, SLACK_S):
        time.sleep(150)
    assert [round(s) for s in signal.getitimer(signal.ITIMER_REAL)] == [10, 20]
    signal.pause()
    assert [round(at - rung[0]) for at in rung] == [0, 100, 120, 140, 160]


def other_clocks() -> None:
    now, time_utc, absolute = Pair(), 1, 1
    libc.clock.restype = ctypes.c_long
    began_us = libc.clock()
    with taking(1000, SLACK_S):
        assert libc.thrd_sleep(Pair(1000, 0), None) == 0
    assert libc.clock() - began_us >= 1000 * 10**6
    assert libc.timespec_get(now, time_utc) == time_utc and abs(now[0] - time.time()) < 2
    assert libc.gettimeofday(None, None) == 0
    timer = libc.timerfd_create(time.CLOCK_MONOTONIC, 0)
    setting = (Pair * 2)(Pair(), Pair(*divmod(time.monotonic_ns() + 10**6, 10**9)))
    assert libc.timerfd_settime(timer, absolute, setting, None) == 0
    assert int.from_bytes(os.read(timer, 8), sys.byteorder) == 1


globals()[sys.argv[1]]()
