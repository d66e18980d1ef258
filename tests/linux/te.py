"""Follows the TE pin of an ST7789, which runs at 59.3 Hz, by its events and by its level."""
import time

import periphery

CHIP, DC, TE = "/dev/gpiochip0", 25, 24
SLPOUT, TEON, NOP = 0x11, 0x35, 0x00

spi = periphery.SPI("/dev/spidev0.0", 0, 1_000_000)
dc = periphery.GPIO(CHIP, DC, "low")
te = periphery.GPIO(CHIP, TE, "in", edge="rising")
spi.transfer([SLPOUT])
time.sleep(0.12)
spi.transfer([TEON, NOP])
times_ns = []
for _ in range(3):
    assert te.poll(None)
    times_ns.append(te.read_event().timestamp)
assert times_ns[2] - times_ns[1] == 490 * 344 * 100, times_ns
assert te.read()
time.sleep(0.002)
assert not te.read()
