"""The fixture, as a user's pytest run meets it."""
import pathlib
import shutil

import pytest
from PIL import Image

EXAMPLE = pathlib.Path(__file__).parents[2] / "scenarios/python"
HASTY = "self.send(command)\n", "self.send(command)\n            self.send(DTM2, picture)\n"


@pytest.fixture
def run(pytester):
    """Runs the example, with one text in one of its files changed."""
    shutil.copytree(EXAMPLE, pytester.path, dirs_exist_ok=True)

    def changed(file="driver.py", old="", new="", options=()):
        path = pytester.path / file
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        return pytester.runpytest_subprocess(*options)

    return changed


def test_an_error_fails_the_test_at_the_drivers_line(run):
    result = run("driver.py", *HASTY)
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(
        ["*driver.py:*: error: * [[]command-while-busy[]]", "*from *test_driver.py:* test_stripes"]
    )


def test_a_driver_that_would_hang_is_stopped(run):
    result = run(
        "driver.py", "self.send(PSR", "while self.ready.value: pass\n        self.send(PSR"
    )
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*polarity wrong*[[]wait-timeout[]]"])


def test_wrong_pins_are_named(run):
    result = run("test_driver.py", "busy=24", "busy=23")
    result.assert_outcomes(failed=1)
    result.stdout.fnmatch_lines(["*busy=24*[[]wiring[]]"])


def test_a_wrong_picture_leaves_a_difference_and_can_be_accepted(run, pytester):
    result = run("test_driver.py", r"\xf0", r"\xf1")
    result.stdout.fnmatch_lines(["*differs from the glass in 2888 pixels*"])
    (difference,) = pytester.path.glob("vpanel-out/*/stripes-difference.png")
    assert Image.open(difference).convert("RGB").getpixel((7, 0)) == (255, 0, 255)
    run(options=["--vpanel-update"]).assert_outcomes(passed=1)
    run().assert_outcomes(passed=1)


def test_a_failing_test_updates_no_picture(run, pytester):
    run("driver.py", *HASTY, ["--vpanel-update"]).assert_outcomes(failed=1)
    assert (pytester.path / "stripes.png").read_bytes() == (EXAMPLE / "stripes.png").read_bytes()
