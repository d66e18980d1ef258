"""The Panel class. The GDEW0154T8's datasheet gives its refresh as 6 s."""
import io
import pathlib

import pytest
from PIL import Image

import vpanel

SCENARIOS = pathlib.Path(__file__).parents[2] / "scenarios"


def start_refresh(panel):
    panel.command(0x00, [0x1F])
    panel.command(0x61, bytes([152, 0, 152]))
    panel.command(0x10, b"\xff" * 2888)
    panel.command(0x13, bytearray(b"\x0f" * 2888))
    panel.command(0x04)
    panel.wait()
    panel.command(0x12)


def test_a_refresh_takes_its_time_and_shows_its_picture():
    with vpanel.Panel("gdew0154t8") as panel:
        start_refresh(panel)
        assert panel.busy
        assert panel.wait() == pytest.approx(6, abs=0.1)
        assert panel.lightness(0, 0) < 30 < 60 < panel.lightness(4, 0)
        assert Image.open(io.BytesIO(panel._repr_png_())).tobytes() == panel.picture().tobytes()
        panel.finish()
        assert [d.rule for d in panel.diagnostics if d.severity == "warning"] == ["left-powered"]
        assert panel.report()["supply"]["charge_uc"] > 6 * 8000 * 0.9
    with pytest.raises(vpanel.Error, match="closed"):
        panel.picture()


def test_a_diagnostic_points_at_the_callers_line():
    panel = vpanel.Panel("gdew0154t8")
    start_refresh(panel)
    panel.command(0x13, b"\x00" * 2888)
    panel.finish()
    (error,) = panel.errors
    assert error.rule == "command-while-busy" and __file__.endswith(error.file)
    assert "panel.command(0x13" in error.excerpt
    assert error.busy_stack[0].endswith("start_refresh")


def test_a_state_carries_on_in_another_panel():
    first, second = vpanel.Panel("gdew0154t8", temperature=10), vpanel.Panel("gdew0154t8")
    start_refresh(first)
    first.delay(2)
    second.state = first.state
    assert first.wait() == second.wait()
    assert first.picture() == second.picture()


def test_reads_and_wide_buses():
    panel = vpanel.Panel("ili9341-240x320", bus="i80-16 1MHz")
    panel.command(0xD3)
    assert panel.read(4)[1:] == b"\x00\x93\x41"
    panel.command(0x11)
    panel.command(0x35, [0])
    panel.wait_te()
    assert panel.wait_te() == pytest.approx(1 / 70, rel=0.01)


def test_traces_replay_from_paths_and_from_bytes():
    path = SCENARIOS / "mistakes.vpt"
    (error,) = vpanel.replay(path).errors
    assert (error.file, error.line) == (str(path), 16)
    panel = vpanel.replay(path.read_bytes() + b"snap end\n", allow=["command-while-busy"])
    assert panel.errors == [] and panel.snaps["end"].size == (152, 152)


@pytest.mark.parametrize(
    "action, message",
    [
        (lambda: vpanel.Panel("gdew0154t9"), "did you mean 'gdew0154t8'"),
        (lambda: vpanel.Panel("gdew0154t8\0"), "zero byte"),
        (lambda: vpanel.Panel("gdew0154t8", allow=["nope"]), "nope"),
        (lambda: vpanel.Panel("gdew0154t8").set("vci", "high"), "high"),
        (lambda: vpanel.Panel("gdew0154t8").delay(1e30), "100 years"),
        (lambda: vpanel.Panel("gdew0154t8").select(1), "no such chip"),
        (lambda: vpanel.Panel("gdew0154t8").connect("dc=1,bsy=2"), "did you mean 'busy'"),
        (lambda: setattr(vpanel.Panel("gdew0154t8"), "state", b"junk"), "state"),
        (lambda: vpanel.replay(b"panel gdew0154t8\ncmd zz\n"), "<bytes>:2"),
        (lambda: vpanel.replay("missing.vpt"), "missing.vpt"),
    ],
)
def test_bad_input_raises_the_librarys_message(action, message):
    with pytest.raises(vpanel.Error, match=message):
        action()
