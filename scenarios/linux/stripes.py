#!/usr/bin/python3
"""Draws stripes on a GDEW0154T8 from a Raspberry Pi, with spidev and libgpiod."""
import time

import gpiod
import spidev

DC, RST, BUSY = 25, 17, 24
PSR, POF, PON, DSLP, DTM1, DRF, DTM2, TRES = 0x00, 0x02, 0x04, 0x07, 0x10, 0x12, 0x13, 0x61
SIDE = 152
PLANE_BYTES = SIDE * SIDE // 8

spi = spidev.SpiDev(0, 0)
spi.max_speed_hz = 4_000_000
chip = gpiod.Chip("gpiochip0")
dc, rst, busy = (chip.get_line(number) for number in (DC, RST, BUSY))
dc.request("stripes", gpiod.LINE_REQ_DIR_OUT)
rst.request("stripes", gpiod.LINE_REQ_DIR_OUT)
busy.request("stripes", gpiod.LINE_REQ_DIR_IN)


def send(command: int, *data: int) -> None:
    dc.set_value(0)
    spi.writebytes([command])
    if data:
        dc.set_value(1)
        spi.writebytes(data)


def wait() -> None:
    while busy.get_value() == 0:
        time.sleep(0.01)


time.sleep(0.01)
rst.set_value(1)
wait()
send(PSR, 0x1F)
send(TRES, SIDE, 0, SIDE)
send(PON)
wait()
send(DTM1, *[0xFF] * PLANE_BYTES)
send(DTM2, *[0xF0] * PLANE_BYTES)
send(DRF)
wait()
send(POF)
wait()
send(DSLP, 0xA5)
