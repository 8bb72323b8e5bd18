import re
import subprocess
import sys
from importlib import import_module

import pytest
import typer

import iecwind
from iecwind.cli import COMMANDS
from tests.support import ROOT

PAGES = [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md"), ROOT / "golden" / "README.md"]


def text(*parts):
    return ROOT.joinpath(*parts).read_text("utf-8")


def flags(command):
    app = typer.Typer(add_completion=False)
    app.command()(import_module(f"iecwind.cli.{command}").command)
    params = typer.main.get_command(app).params
    return {name for param in params for name in (*param.opts, *param.secondary_opts) if name.startswith("--")}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https:)([^)]+)\)", text(page)):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", text(target))
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles], link


def test_the_manual_and_the_commands_have_the_same_flags():
    written = set(re.findall(r"(?<![\w-])--[a-z][\w-]*", "".join(map(text, PAGES))))
    known = set().union(*map(flags, COMMANDS))
    assert written - known == {
        "--help",
        "--snapshot-update",
        "--no-deps",
        "--no-skips",
        "--everything",
        "--floor",
        "--pyconturb",
        "--pyiecwind",
        "--input",
    }
    assert known - written == {"--output", "--onshore"}


def test_the_public_names_are_those_of_the_api_page():
    page = text("docs", "api.md")
    assert [name for name in iecwind.__all__ if not re.search(rf"`{name}\b", page)] == []
    assert set(re.findall(r"(?m)^\| `(\w+)\(", page)) <= set(iecwind.__all__)
    assert all(getattr(iecwind, name).__doc__ for name in iecwind.__all__)


def test_ci_runs_the_readmes_test_command():
    assert next(line for line in text("README.md").splitlines() if "pytest" in line) in text(".ci", "run")


def test_ci_installs_the_programs_and_peers_that_the_manual_names():
    installs = re.findall(r"openfast=[\d.]+|pip install .*(?:rosco|peers).*", "".join(map(text, PAGES)))
    assert len(set(installs)) == 3
    assert [line for line in installs if line not in text(".ci", "run")] == []


def test_the_version_is_the_newest_of_the_changelog(cli):
    newest = re.search(r"(?m)^## (.*)", text("CHANGELOG.md"))[1]
    assert (iecwind.__version__, cli("--version").out) == (newest, f"iecwind {newest}\n")


@pytest.mark.parametrize(("line", "allowed"), [("--help", set()), ("gen --class IIB --dry-run", {"numpy", "typer"})])
def test_short_commands_load_no_heavy_library(line, allowed):
    command = [sys.executable, "-X", "importtime", "-m", "iecwind", *line.split()]
    loaded = set(
        re.findall(r"(?m)\| +(\w+)$", subprocess.run(command, capture_output=True, text=True, check=True).stderr)
    )
    assert loaded & {"numpy", "typer", "pandas", "scipy", "matplotlib", "rich"} == allowed
