"""Drives modules that are wired in other ways. Takes a function's name."""
import sys
import time

import periphery
import spidev

CHIP = "/dev/gpiochip0"


def two_chips() -> None:
    """Gives each JD79686B a byte of its own, through spidev's two selects."""
    dtm2 = 0x13
    dc = periphery.GPIO(CHIP, 25, "low")
    rst = periphery.GPIO(CHIP, 17, "low")
    for level in (False, True):
        rst.write(level)
        time.sleep(0.1)
    for select, byte in enumerate((0xF0, 0x0F)):
        spi = spidev.SpiDev(0, select)
        dc.write(False)
        spi.writebytes([dtm2])
        dc.write(True)
        spi.writebytes([byte])


def tft() -> None:
    """Reads an SPFD5408B's code and writes a red pixel, then watches a button for a while."""
    index, write, read = 0x70, 0x72, 0x73  # start bytes
    spi = spidev.SpiDev(0, 0)
    spi.mode, spi.max_speed_hz = 3, 1_000_000
    spi.writebytes([index, 0, 0])
    assert spi.xfer2([read, 0, 0, 0])[2:] == [0x54, 0x08]
    spi.writebytes([index, 0, 0x22])
    spi.writebytes([write, 0xF8, 0x00])
    button = periphery.GPIO(CHIP, 5, "in", bias="pull_up")
    for _ in range(100):
        assert button.read()
        time.sleep(1)


globals()[sys.argv[1]]()
