"""A small driver for the GDEW0154T8 on a Raspberry Pi. Like many, it sends a byte at a time."""
import time
from typing import Iterable

import gpiozero
import spidev

PSR, POF, PON, DSLP, DTM1, DRF, DTM2, TRES = 0x00, 0x02, 0x04, 0x07, 0x10, 0x12, 0x13, 0x61
SIZE = 152


class Display:
    def __init__(self) -> None:
        self.dc, self.cs, self.rst = gpiozero.LED(25), gpiozero.LED(8), gpiozero.LED(17)
        self.ready = gpiozero.Button(24, pull_up=False)
        self.spi = spidev.SpiDev(0, 0)

    def send_byte(self, is_data: bool, byte: int) -> None:
        self.dc.value = is_data
        self.cs.off()
        self.spi.writebytes([byte])
        self.cs.on()

    def send(self, command: int, data: Iterable[int] = ()) -> None:
        self.send_byte(False, command)
        for byte in data:
            self.send_byte(True, byte)

    def wait(self) -> None:
        while not self.ready.value:
            time.sleep(0.01)

    def show(self, picture: bytes) -> None:
        """A bit for each pixel; 1 is white."""
        self.rst.off()
        time.sleep(0.01)
        self.rst.on()
        time.sleep(0.01)
        self.send(PSR, [0x1F])
        self.send(TRES, [SIZE, 0, SIZE])
        self.send(DTM1, b"\xff" * len(picture))
        self.send(DTM2, picture)
        for command in PON, DRF, POF:
            self.send(command)
            self.wait()
        self.send(DSLP, [0xA5])
