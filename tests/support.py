"""What the tests share: where data lies, and readers that owe nothing to the package."""

import json
import shutil
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pytest

ROOT = Path(__file__).parents[1]
RECORDED = ROOT / "golden" / "recorded"
DATA = ROOT.parent / "shared" / "data"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the third-party reference data is not beside the checkout")

POSITIONAL_IPT = """\
A title
Output
True   SI
30.    start
Site
1      class
B      category
0.0    slope
1      standard
Turbine
90.0   hub
126.0  rotor
3.0    cut-in
11.4   rated
25.0   cut-out
Conditions
EOGr+2.0
EWSV+04.0
EWM50
"""


def needs_program(name):
    return pytest.mark.needs(found=shutil.which(name) is not None, reason=f"{name} is not on PATH")


def needs_package(name):
    return pytest.mark.needs(found=find_spec(name) is not None, reason=f"the package {name} is not installed")


def data_lines(text):
    return [line for line in text.splitlines() if not line.startswith("!")]


def rows(content):
    text = content.decode() if isinstance(content, bytes) else content.read_text()
    return np.array([line.split() for line in data_lines(text)], dtype=float)


def keyed_values(content):
    """The first word of each line of an OpenFAST input, by the key that follows it."""
    text = content.decode() if isinstance(content, bytes) else content.read_text("latin-1")
    words = [line.split() for line in text.splitlines()[2:]]
    return {line[1]: line[0].strip('"') for line in words if len(line) > 1}


def manifest(folder):
    return json.loads((Path(folder) / "manifest.json").read_text())


def contents(folder):
    folder = Path(folder)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
