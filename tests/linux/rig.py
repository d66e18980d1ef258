"""What the test programs share: a GDEW0154T8 on its usual lines, which has been spoken to."""
import time
from contextlib import contextmanager
from typing import Callable, Iterator

import periphery

CHIP, SPIDEV = "/dev/gpiochip0", "/dev/spidev0.0"
DC, RST, BUSY = 25, 17, 24
PON, POF, DSLP, FLG = 0x04, 0x02, 0x07, 0x71

spi = periphery.SPI(SPIDEV, 0, 1_000_000)
dc = periphery.GPIO(CHIP, DC, "low")
rst = periphery.GPIO(CHIP, RST, "high")
spi.transfer([FLG])


def refused(code: int, action: Callable[..., object], *arguments: object) -> bool:
    try:
        action(*arguments)
    except OSError as error:
        return error.errno == code
    return False


@contextmanager
def taking(least_s: float, slack_s: float) -> Iterator[None]:
    """Checks the panel time that a block takes."""
    began = time.monotonic()
    yield
    spent_s = time.monotonic() - began
    assert least_s <= spent_s < least_s + slack_s, spent_s
