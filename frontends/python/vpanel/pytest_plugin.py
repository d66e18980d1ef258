"""The `panel` fixture. A test that uses it fails on an error diagnostic."""
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generator, Iterator

import pytest

from . import Error, Panel, Stopped, install_standins
from ._library import checked, library

if TYPE_CHECKING:
    from PIL.Image import Image

OUT = "vpanel-out"
WRONG = (255, 0, 255)
MARKER = "panel(name, pins=None, temperature=None, bus=None, allow=(), strict=False)"


def _write(picture: "Image", path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    checked(library.vp_write_rgb, picture.tobytes(), *picture.size, os.fsencode(path))


def _compare(actual: "Image", expected: "Image", tolerance: int) -> tuple[int, "Image"]:
    """Counts the wrong pixels, and marks them on a faded copy."""
    from PIL import Image, ImageChops

    red, green, blue = ImageChops.difference(actual, expected).split()
    mask = ImageChops.lighter(red, ImageChops.lighter(green, blue)).point(
        lambda gap: 255 * (gap > tolerance)
    )
    faded = Image.blend(expected, Image.new("RGB", actual.size, "white"), 0.6)
    return mask.histogram()[255], Image.composite(Image.new("RGB", actual.size, WRONG), faded, mask)


class PanelFixture(Panel):
    """A Panel that can compare its glass with a golden picture."""

    def __init__(
        self,
        item: pytest.Item,
        name: str,
        *,
        pins: str | None = None,
        strict: bool = False,
        **options: Any,
    ) -> None:
        beside = item.path.parent / name
        super().__init__(beside if beside.is_file() else name, **options)
        self._item = item
        self._strict = strict
        self._updates: list[tuple["Image", Path]] = []
        if pins is not None:
            self.connect(pins)

    def assert_picture(self, golden: str | os.PathLike[str], tolerance: int = 0) -> None:
        """The glass is as in that PNG beside the test, within `tolerance` of 255."""
        from PIL import Image

        __tracebackhide__ = True
        path, actual = self._item.path.parent / golden, self.picture()
        expected = Image.open(path).convert("RGB") if path.exists() else None
        stem = Path(OUT, re.sub(r"[^\w.-]+", "-", self._item.nodeid), path.stem)
        if expected is None:
            fault, difference = "does not exist", None
        elif expected.size != actual.size:
            fault, difference = (
                "is {}x{}, and the glass is {}x{}".format(*expected.size, *actual.size),
                None,
            )
        else:
            wrong, difference = _compare(actual, expected, tolerance)
            if wrong == 0:
                return
            fault = f"differs from the glass in {wrong} pixels; see {stem}-difference.png"
        if self._item.config.getoption("--vpanel-update"):
            self._updates.append((actual, path))
            return
        _write(actual, Path(f"{stem}-actual.png"))
        if difference is not None:
            _write(difference, Path(f"{stem}-difference.png"))
        raise AssertionError(
            f"{path} {fault}\nThe glass is in {stem}-actual.png; --vpanel-update accepts it"
        )

    def _judge(self, has_failed: bool) -> str:
        """Returns the diagnostics that fail the test."""
        if not self._closer.alive:
            return ""
        self.finish(early=has_failed)
        failing = ("error", "warning") if self._strict else ("error",)
        faults = "\n".join(str(d) for d in self.diagnostics if d.severity in failing)
        for d in self.diagnostics:
            if d.severity == "warning" and not self._strict:
                self._item.warn(pytest.PytestWarning(str(d)))
        for picture, path in self._updates if not (has_failed or faults) else []:
            _write(picture, path)
        return faults


@pytest.fixture
def panel(request: pytest.FixtureRequest) -> Iterator[PanelFixture]:
    """The module that @pytest.mark.panel names."""
    name, options = None, {}
    for marker in reversed(list(request.node.iter_markers("panel"))):  # the nearest counts most
        name = marker.args[0] if marker.args else name
        options.update(marker.kwargs)
    name = options.pop("name", name)
    if name is None:
        pytest.fail('name the module, as in @pytest.mark.panel("gdew0154t8")', pytrace=False)
    try:
        fixture = PanelFixture(request.node, name, **options)
    except Error as error:
        raise pytest.fail.Exception(str(error), pytrace=False) from None
    with fixture:
        yield fixture


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--vpanel-update",
        action="store_true",
        help="rewrite the golden pictures of tests that pass otherwise",
    )


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", f"{MARKER}: the module of the `panel` fixture")


def pytest_collectstart(collector: pytest.Collector) -> None:
    """A file that wires a panel may import its driver at the top, before any fixture runs."""
    if isinstance(collector, pytest.Module) and collector.path.is_file():
        source = collector.path.read_bytes()
        if b"mark.panel" in source and b"pins" in source:
            install_standins()


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_runtest_makereport(
    item: pytest.Item, call: "pytest.CallInfo[None]"
) -> Generator[None, Any, None]:
    report = (yield).get_result()
    fixture = getattr(item, "funcargs", {}).get("panel")
    if call.when != "call" or not isinstance(fixture, PanelFixture):
        return
    faults = fixture._judge(has_failed=not report.passed)
    was_stopped = call.excinfo is not None and call.excinfo.errisinstance(Stopped)
    if faults and (report.passed or was_stopped):
        report.outcome, report.longrepr = "failed", faults
    elif faults:
        report.sections.append(("vpanel", faults))
