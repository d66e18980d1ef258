"""The page against the program. `make check-web` sets WEB and VPANEL."""
import io
import itertools
import json
import os
import pathlib
import subprocess
import time
import zipfile

import pytest
from browser import Browser
from PIL import Image

PROJECT = pathlib.Path(__file__).parents[2]
SCENARIOS, PAGE = PROJECT / "scenarios", pathlib.Path(os.environ["WEB"], "index.html")
# Recorded drivers for every chip, where they are at hand.
CASES = sorted(PROJECT.parent.glob("shared/corpus/*/trace.vpt"))
BY_CHIP = itertools.groupby(CASES, lambda path: path.parent.name.split("-")[0])
TRACES = sorted(SCENARIOS.glob("*.vpt")) + [
    case for _, cases in BY_CHIP for case in list(cases)[::4]
]
HASTY = (
    "cmd 00\ndata 1f\ncmd 61\ndata 98 00 98\ncmd 10\ndata ff*2888\ncmd 13\ndata f0*2888\n"
    "cmd 04\nwait\ncmd 12\ncmd 13\ndata 00*2888\nwait\nwait\n"
)
DOWN, HOME, ENTER = ("ArrowDown", 40), ("Home", 36), ("Enter", 13, "\r")


def native(path, *options):
    words = [
        os.environ["VPANEL"],
        "replay",
        path.name,
        f"--png={os.getcwd()}/n.png",
        f"--report={os.getcwd()}/n.json",
        *options,
    ]
    return subprocess.run(words, cwd=path.parent, capture_output=True, text=True)


def pixels(path):
    return Image.open(path).convert("RGB").tobytes()


@pytest.fixture(autouse=True)
def in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def browser(tmp_path):
    opened = Browser(tmp_path, PAGE)
    yield opened
    opened.close()
    asked = [
        e["params"]["request"]["url"]
        for e in opened.events
        if e["method"] == "Network.requestWillBeSent"
    ]
    assert all(url.startswith(("file:", "blob:", "data:")) for url in asked)
    assert not [e for e in opened.events if e["method"] == "Runtime.exceptionThrown"]


def saved(browser, what, name):
    browser.press(f"save-{what}", *ENTER)
    for _ in range(500):
        if os.path.exists(name):
            return pathlib.Path(name)
        time.sleep(0.02)
    raise AssertionError(f"{name} was not saved")


def write_sigrok(path, trace):
    """Its bytes on SPI at 125 kHz, with a second's rest after each wait."""
    samples = bytearray([4] * 10)
    for words in (line.split("#")[0].split() for line in trace.splitlines()):
        samples += bytes([4]) * 10**6 * (words == ["wait"])
        for word in words[1:] if words[:1] in (["cmd"], ["data"]) else []:
            byte, _, count = word.partition("*")
            bits = [int(byte, 16) >> bit & 1 for bit in range(7, -1, -1)]
            dc = 8 * (words[0] == "data")
            samples += (
                bytes(2 * bit + dc + clock for bit in bits for clock in (0,) * 4 + (1,) * 4)
                + bytes([dc, 4])
            ) * int(count or 1)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr(
            "metadata",
            "[device 1]\ncapturefile=logic-1\ntotal probes=4\nsamplerate=1 MHz\nunitsize=1\n"
            "probe1=SCK\nprobe2=MOSI\nprobe3=CS\nprobe4=DC\n",
        )
        archive.writestr("logic-1-1", samples)


def test_the_page_is_one_small_file():
    assert PAGE.stat().st_size < 3_000_000


@pytest.mark.parametrize("trace", TRACES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_webassembly_gives_the_same_picture_and_report(trace):
    native(trace)
    subprocess.run(["node", PROJECT / "tests/web/replay.js", PAGE.parent, trace, "{}"], check=True)
    assert pathlib.Path("glass.rgb").read_bytes() == pixels("n.png")
    assert json.load(open("report.json")) == json.load(open("n.json"))


def test_a_trace_shows_its_error_and_runs_again_when_edited(browser):
    browser.open(SCENARIOS / "mistakes.vpt")
    browser.settle()
    assert "1 error, 1 warning" in browser.text("status")
    assert "wait for BUSY to go high" in browser.text("diagnostics")
    native(SCENARIOS / "mistakes.vpt")
    assert pixels(saved(browser, "picture", "mistakes.png")) == pixels("n.png")
    assert json.load(open(saved(browser, "report", "mistakes.json"))) == json.load(open("n.json"))
    browser.press("time", *HOME)
    browser.until("state.ns === 0 && !state.isSeeking")
    browser.press("play", *ENTER)
    browser.until("document.getElementById('clock').textContent.includes('BUSY')")
    browser.press("commands", *DOWN)
    assert browser.value("state.isPlaying") is False
    browser.value("editor.focus(); editor.select()")
    browser.send("Input.insertText", text="panel gdew0154t8\nwait <img src=x onerror=alert(1)>\n")
    browser.until("document.getElementById('status').textContent.includes('no errors')")
    assert "<img" in browser.text("commands") and browser.value("document.images.length") == 0
    browser.resize(360, 700)
    assert browser.value("document.documentElement.scrollWidth") <= 360


def test_a_sigrok_capture_suggests_its_module_and_shows_its_picture(browser, tmp_path):
    capture = tmp_path / "bus.sr"
    write_sigrok(capture, HASTY)
    browser.open(capture)
    browser.settle()
    assert native(capture).stderr.split("vpanel: error: ")[1].strip() == browser.text("status")
    browser.press("panel", *DOWN)
    browser.until("state.result && !state.isSeeking")
    native(capture, "--panel", browser.value("document.getElementById('panel').value"))
    assert browser.value("state.result.width") == 152
    assert "command-while-busy" in browser.text("diagnostics")
    assert pixels(saved(browser, "picture", "bus.png")) == pixels("n.png")
    assert "\ncmd 12" in saved(browser, "trace", "bus.vpt").read_text()
    assert Image.open(io.BytesIO(browser.screenshot())).size == (1280, 720)


def test_long_work_shows_progress_and_can_be_cancelled(browser, tmp_path):
    (tmp_path / "long.vpt").write_text(
        "panel st7789-240x320\n" + "cmd 2c\ndata 12*153600\n" * 20000
    )
    browser.open(tmp_path / "long.vpt")
    browser.until("document.getElementById('progress').value > 0")
    browser.press("cancel", *ENTER)
    assert browser.text("status") == "Cancelled."
    browser.press("examples", *DOWN)
    browser.until("state.result")
