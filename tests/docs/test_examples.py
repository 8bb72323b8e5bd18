"""Every example of the manual and of the help is run, in a folder that holds what its page says the reader has."""

import os
import re
import runpy
import shlex
import shutil
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

from iecwind.cli import COMMANDS
from tests.loads.outputs import binary
from tests.simulation import toy
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
# It writes two swinging loads for as long as the .fst asks.
STAND_IN = f"""#!{sys.executable} -S
import math, re, sys
end = float(re.search(r"(?m)^\\s*(\\S+)\\s+TMax", open(sys.argv[1]).read())[1])
with open(sys.argv[1][:-3] + "out", "w") as output:
    output.write("Time RootMyc1 TwrBsMyt\\n(s) (kN-m) (kN-m)\\n")
    output.writelines(f"{{t}} {{math.sin(t):.3E}} {{math.cos(t):.3E}}\\n" for t in range(int(end) + 1))
"""


def with_model(monkeypatch):
    if os.name != "posix":
        pytest.skip("the stand-in for OpenFAST is a script")
    model = toy.write_model(Path.cwd())
    Path("turbine.fst").write_text(model.read_text() + "0.1 DT_Out - the step of the output\n")
    Path("libdiscon.so").write_bytes(b"\0")
    Path("bin").mkdir()
    Path("bin/openfast").write_text(STAND_IN)
    Path("bin/openfast").chmod(0o755)
    monkeypatch.setenv("PATH", str(Path("bin").resolve()), prepend=os.pathsep)


def with_output():
    time = np.arange(600) / 10
    channels = {("RootMyc1", "kN-m"): np.sin(time), ("TwrBsMyt", "kN-m"): np.cos(time)}
    Path("turbine.outb").write_bytes(binary(time, channels))


def run_line(cli, line):
    program, *arguments = shlex.split(line, comments=True)
    if program == "python":
        runpy.run_path(*arguments)
    else:
        assert program == "iecwind"
        cli("", *arguments)


@pytest.fixture
def clone(cli, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda p: p.name
)
def test_a_pages_examples_run_in_order(cli, clone, monkeypatch, page):
    if page.stem in ("api", "decks", "loads", "running", "simulation", "tutorial"):
        with_model(monkeypatch)
    if page.stem == "loads":
        with_output()
        for folder in ("wind", "site", "standard"):
            cli(f"gen --class IB --model turbine.fst --dlc 1.4 -o {folder}")
            cli(f"run {folder}")
    Path("asos.csv").write_text(
        "station,valid,tmpf,alti\nXYZ,2024-01-01 00:53,31,30.01\nXYZ,2024-01-01 01:53,30,30.02\n"
    )
    for language, text in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            exec(compile(text, page, "exec"), {})
        elif language == "toml":
            Path("example.toml").write_text(text)
            cli("turb example.toml" if page.stem == "box-order" else "gen example.toml --dry-run")
        else:
            assert language == "sh"
            # The lines that install are run by .ci/run.
            for line in text.replace("\\\n", " ").splitlines() if not re.search("-m venv|micromamba", text) else ():
                run_line(cli, line)


@pytest.mark.parametrize("command", COMMANDS)
def test_a_commands_help_ends_with_an_example_that_runs(cli, clone, monkeypatch, command):
    example = import_module(f"iecwind.cli.{command}").EXAMPLE
    assert "".join(cli(f"{command} --help").out.split()).endswith("".join(f"Example: {example}".split()))
    if command == "run":
        with_model(monkeypatch)
        cli("gen --class IIB --model turbine.fst --dlc 1.4,1.5 --speeds 12")
    elif command in ("turb", "check", "plot"):
        cli("gen --class IIB --dlc 1.2,2.3")
    elif command == "convert":
        cli("gen --class IIB --dlc 1.2 --speeds 12 --seeds 1 --duration 60")
        cli("turb wind")
    elif command == "site":
        run_line(cli, "python examples/make_reanalysis.py")
    with_output()
    run_line(cli, example)


def test_the_ci_recipe_passes_until_the_order_changes(cli):
    steps = re.findall(r"- run: iecwind (.*)", (ROOT / "examples" / "check-wind.yml").read_text())
    Path("iecwind.toml").write_text('class = "IIB"\ndlc = ["1.4"]\n')
    cli("gen")
    assert [cli(step).status for step in steps] == [0, 0]
    Path("iecwind.toml").write_text('class = "IIB"\ndlc = ["1.4"]\nshear = 0.1\n')
    cli(steps[0], status=1)
