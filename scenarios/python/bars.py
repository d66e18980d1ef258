"""Colour bars on an ST7789, from MicroPython."""
import time

from machine import SPI, Pin

SLPOUT, INVON, DISPON, RAMWR, COLMOD = 0x11, 0x21, 0x29, 0x2C, 0x3A
BARS = (0xFFFF, 0xFFE0, 0x07FF, 0x07E0, 0xF81F, 0xF800, 0x001F, 0x0000)

spi = SPI(0, baudrate=40_000_000)
cs, dc = Pin(17, Pin.OUT, value=1), Pin(16, Pin.OUT)


def send(command: int, data: bytes = b"") -> None:
    cs(0)
    dc(0)
    spi.write(bytes([command]))
    dc(1)
    spi.write(data)
    cs(1)


send(SLPOUT)
time.sleep_ms(5)
send(COLMOD, b"\x55")
send(INVON)
send(RAMWR, b"".join(colour.to_bytes(2, "big") * 30 for colour in BARS) * 320)
send(DISPON)
