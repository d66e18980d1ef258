"""How much faster than real time a driver that sends a byte at a time runs on the stand-ins."""
import os
import statistics
import sys
import time
from time import perf_counter  # before the stand-ins replace it

import vpanel

RUNS = 7
TARGET = 100

vpanel.install_standins()
sys.path.insert(0, os.path.join(os.path.dirname(__file__), "../../scenarios/python"))
driver = __import__("driver")
walls_s = []
for _ in range(RUNS):
    with vpanel.Panel("gdew0154t8") as panel:
        panel.connect("dc=25,cs=8,rst=17,busy=24")
        began_s, panel_began_s = perf_counter(), time.monotonic()
        driver.Display().show(os.urandom(2888))
        panel.picture()
        walls_s.append(perf_counter() - began_s)
        panel_s = time.monotonic() - panel_began_s
wall_s = statistics.median(walls_s)
print(
    f"Python, a full refresh a byte at a time: {panel_s:.2f} s of panel time in "
    f"{wall_s * 1000:.0f} ms: {panel_s / wall_s:.0f} times real time (target {TARGET})"
)
