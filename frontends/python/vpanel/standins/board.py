"""CircuitPython's `board`. D17, GP17 and IO17 are all pin 17, and SPI's pins are a Pi's."""
from . import busio, wiring

board_id = "vpanel"
CE1, CE0, MISO, MOSI, SCK, SCLK = 7, 8, 9, 10, 11, 11


def __getattr__(name: str) -> int:
    if not name.isupper():
        raise AttributeError(name)
    return wiring.number_of(name)


def SPI() -> busio.SPI:
    return busio.SPI(SCK, MOSI, MISO)
