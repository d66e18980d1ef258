"""`vpanel micropython`, on CPython and, where it is on the PATH, on MicroPython."""
import os
import pathlib
import shutil
import subprocess

import pytest
from PIL import Image

BARS = pathlib.Path(__file__).parents[2] / "scenarios/python/bars.py"
T8 = ["--panel=gdew0154t8", "--pins=dc=20,busy=26", "--allow=left-powered"]
POWER_ON = "from machine import *\nimport time\nPin(20, Pin.OUT, value=0)\nSPI(0).write(b'\\x04')\n"
NEEDS_IT = pytest.mark.skipif(
    not shutil.which("micropython"), reason="micropython is not on the PATH"
)


def vpanel(*words):
    return subprocess.run([os.environ["VPANEL"], *map(str, words)], capture_output=True, text=True)


@pytest.fixture(params=["python3", pytest.param("micropython", marks=NEEDS_IT)])
def run(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def script(text, *options):
        pathlib.Path("main.py").write_text(text)
        return vpanel("micropython", "main.py", "--interpreter", request.param, *options)

    script.interpreter = request.param
    return script


def test_the_example_draws_and_its_recording_replays(run):
    done = run(
        "\ufeff" + BARS.read_text(),
        "--panel=st7789-240x320",
        "--pins=cs=GP17,dc=16",
        "--strict",
        "--png=a.png",
        "--record=a.vpt",
    )
    assert done.returncode == 0, done.stderr
    red, green, blue = Image.open("a.png").convert("RGB").getpixel((165, 100))
    assert red > 200 and green + blue < 30
    assert vpanel("replay", "a.vpt", "--png=b.png").returncode == 0
    assert pathlib.Path("a.png").read_bytes() == pathlib.Path("b.png").read_bytes()


def test_interrupts_reads_and_ticks(run):
    done = run(
        POWER_ON
        + "import utime\nPin(26).irq(lambda pin: print(pin(), utime.ticks_ms()), Pin.IRQ_RISING)\n"
        "time.sleep(3)\nspi = SoftSPI()\nspi.write(b'\\x71')\nPin(20)(1)\n"
        "print(spi.read(1)[0] & 5, time.ticks_ms())",
        *T8,
    )
    level, woken_ms, status, end_ms = map(int, done.stdout.split())
    assert (level, status) == (1, 5) and 30 < woken_ms < 70 and 3000 <= end_ms < 3010


@pytest.mark.parametrize(
    "text, options, status, message",
    [
        (
            POWER_ON + "while True:\n try: time.sleep(1)\n except: pass",
            [],
            0,
            "600 s of panel time",
        ),
        (POWER_ON + "while True: time.sleep(1)", ["--for=2s"], 0, "in 2.000 s"),
        (POWER_ON + "time.sleep(1)\nwhile Pin(26)(): pass", [], 1, "wait-timeout"),
        (POWER_ON + "1 / 0", [], 1, "ZeroDivisionError"),
        ("print(", [], 1, "SyntaxError"),
        ("", [], 1, "never sent"),
        ("", ["--pins=dc=A0"], 2, "a pin is a number"),
        ("", ["--panel=nope"], 2, "nope"),
        ("", ["--libraries=nope"], 2, "nope"),
    ],
)
def test_endings(run, text, options, status, message):
    done = run(text, *T8, *options)
    assert (done.returncode, message in done.stderr) == (status, True), done.stderr


def test_framebuf_needs_the_real_one(run):
    done = run(POWER_ON + "import framebuf", *T8)
    assert done.returncode == ("need MicroPython" in done.stderr) == (run.interpreter == "python3")


def test_a_scenario_runs_it(run):
    pathlib.Path("a.yaml").write_text(
        f"panel: st7789-240x320\nsteps:\n- firmware: {{micropython: {BARS}, "
        f"pins: 'cs=17,dc=16', interpreter: {run.interpreter}}}\n"
        "- delay: 100ms\n- expect: {pixel: {x: 165, y: 9, is: red}}\n"
    )
    done = vpanel("run", "a.yaml")
    assert done.returncode == 0, done.stdout + done.stderr
