"""The manual's commands print what it shows, and its links and rules exist."""
import os
import pathlib
import re
import shutil
import subprocess

import pytest

PROJECT = pathlib.Path(__file__).parents[2]
PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]
PROGRAM = pathlib.Path(os.environ["VPANEL"])


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (PROJECT / page).read_text(), re.M | re.S)


def run(command, folder):
    path = f"{PROGRAM.parent}:{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "XDG_CACHE_HOME": str(folder / "cache")}
    done = subprocess.run(
        command, shell=True, cwd=folder, env=environment, capture_output=True, text=True
    )
    return (done.stdout + done.stderr).splitlines()


@pytest.mark.parametrize("page", ["README.md", "docs/tutorial.md", "docs/troubleshooting.md"])
def test_commands_print_the_lines_that_are_shown(page, tmp_path):
    if "tutorial" in page and not PROGRAM.with_name("vpanel-arduino").exists():
        pytest.skip("`vpanel arduino` was not built")
    shutil.copytree(PROJECT / "docs/tutorial", tmp_path, dirs_exist_ok=True)
    shutil.copytree(PROJECT / "scenarios", tmp_path / "scenarios")
    (tmp_path / "build").mkdir()
    sessions = "".join(blocks(page, "console")).replace("\\\n", "")
    assert sessions
    for command, *shown in (
        part.splitlines() for part in re.split(r"^\$ ", sessions, flags=re.M)[1:]
    ):
        printed = run(command, tmp_path)
        assert [line for line in shown if line not in printed] == [], printed


def test_the_listings_are_the_files_and_the_example_runs(tmp_path):
    assert blocks("docs/tutorial.md", "yaml") == [
        (PROJECT / "docs/tutorial/badge.yaml").read_text()
    ]
    test, example = blocks("docs/python.md", "python")
    assert test == (PROJECT / "scenarios/python/test_driver.py").read_text()
    (tmp_path / "example.py").write_text(example)
    assert (
        len(run("/usr/bin/python3 example.py", tmp_path)) >= 3 and (tmp_path / "glass.png").exists()
    )
    assert (
        blocks("docs/library.md", "c")[0]
        in (PROJECT / "scenarios/library/driver_test.c").read_text()
    )


def test_each_symptom_has_its_rule_and_each_rule_exists(tmp_path):
    page = (PROJECT / "docs/troubleshooting.md").read_text()
    rules = {line.split()[0] for line in run("vpanel rules", tmp_path) if line}
    named = set(re.findall(r"`([a-z-]+)`", "".join(re.findall(r"^\| `.*?\|", page, re.M))))
    expected = {
        rule
        for path in PROJECT.glob("scenarios/symptoms/*.yaml")
        for rule in re.findall(r"rule: ([a-z-]+)", path.read_text())
    }
    assert expected <= named <= rules


def test_the_page_of_options_has_them_all(tmp_path):
    page = (PROJECT / "docs/options.md").read_text()
    for command in "replay decode run view exec avr arduino micropython".split():
        options = re.findall(
            r"^  (--?[a-z-]+)", "\n".join(run(f"vpanel {command} --help", tmp_path)), re.M
        )
        assert [o for o in options if f"`{o}" not in page] == []


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (path, anchor)
