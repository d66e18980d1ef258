"""Each stand-in powers a UC8151 on, waits for BUSY in its own way, and reads the status."""
import subprocess
import time

import board
import digitalio
import gpiozero
import machine
import pytest
import spidev
from RPi import GPIO

pytestmark = pytest.mark.panel(
    "gdew0154t8", pins="dc=25,busy=24", allow=["left-powered", "bus-timing"]
)
PON, FLG = 0x04, 0x71
POWERED, READY = 0x04, 0x01


def test_spidev_and_rpi_gpio(panel):
    GPIO.setmode(GPIO.BOARD)
    GPIO.setup(22, GPIO.OUT, initial=GPIO.LOW)
    edges = []
    GPIO.add_event_detect(18, GPIO.RISING, edges.append)
    with spidev.SpiDev(0, 0) as spi:
        spi.writebytes2(bytearray([PON]))
        assert GPIO.input(18) == GPIO.LOW
        assert GPIO.wait_for_edge(18, GPIO.RISING, timeout=1) is None
        assert GPIO.wait_for_edge(18, GPIO.RISING) == 18
        assert edges == [18] and GPIO.event_detected(18)
        spi.xfer([FLG])
        GPIO.output([22], [1])
        assert spi.readbytes(1)[0] & (POWERED | READY) == POWERED | READY
        with pytest.raises(OverflowError):
            spi.writebytes([0] * 4097)


def test_gpiozero(panel):
    gpiozero.LED("GPIO25")
    busy = gpiozero.Button(24)
    woken = []
    spidev.SpiDev(0, 0).writebytes([PON])
    busy.when_released = lambda device: woken.append(device)
    assert busy.is_pressed and not busy.wait_for_release(0.001)
    time.sleep(1)
    assert woken == [busy] and not panel.busy


def test_circuitpython(panel):
    dc, busy = digitalio.DigitalInOut(board.D25), digitalio.DigitalInOut(board.GP24)
    dc.direction = digitalio.Direction.OUTPUT
    spi, status = board.SPI(), bytearray(2)
    assert spi.try_lock() and not spi.try_lock()
    spi.write(bytes([0xFF, PON]), start=1)
    while not busy.value:
        pass
    spi.write([FLG])
    dc.value = True
    spi.readinto(status, end=1)
    assert status[0] & POWERED and status[1] == 0


def test_machine_sends_the_low_bit_first_if_told_to(panel):
    machine.Pin(25, machine.Pin.OUT, value=0)
    machine.SPI(1, 2_000_000, firstbit=machine.SPI.LSB).write(b"\x20")
    assert panel.busy


def test_time_is_the_panels(panel):
    began_s, began_ms = time.monotonic(), time.ticks_ms()
    time.sleep(86400)
    assert time.monotonic() - began_s == pytest.approx(86400, abs=0.01)
    while time.ticks_diff(time.ticks_ms(), began_ms) < 86401000:
        pass
    assert panel.now_ns == pytest.approx(86401e9, abs=1e7)


def test_drivers_take_it_for_a_raspberry_pi(panel):
    assert "Raspberry" in open("/proc/cpuinfo").read()
    assert subprocess.check_output("cat /proc/cpuinfo | grep Raspberry", shell=True)
