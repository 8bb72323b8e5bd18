import json
import shutil

import pandas as pd
import pytest

from tests.support import ROOT


@pytest.fixture
def farm(cli, tmp_path):
    """Study a layout of (x, y) in diameters of 100 m, with a Ct of 0.64 from 4 to 25 m/s and a uniform rose."""
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    (tmp_path / "curves.csv").write_text("wind_speed,power_kw,ct\n4,100,0.64\n12,1700,0.64\n25,1700,0.64\n")
    (tmp_path / "rose.csv").write_text("direction,frequency,A,k\n0,1,9,2\n")

    def study(points, flags="", climate="rose.csv"):
        rows = "".join(f"T{n},{100 * x},{100 * y}\n" for n, (x, y) in enumerate(points, start=1))
        (tmp_path / "layout.csv").write_text("name,x,y\n" + rows)
        files = f"--layout layout.csv --curves curves.csv --climate {climate} --diameter 100 --hub-height 90"
        result = json.loads(cli(f"farm {files} --format json {flags}").out)
        for name, keys in (("turbines", "name"), ("checks", ["name", "check"]), ("ti", ["name", "wind_speed"])):
            result[name] = pd.DataFrame(result[name]).set_index(keys) if result[name] else None
        return result

    return study


@pytest.fixture
def refusal(farm, cli, tmp_path):
    """The error of a study of two turbines after one file is replaced or added. Nothing may be written."""

    def error(name, text, flags):
        farm([(0, 0), (5, 0)])
        (tmp_path / name).write_text(text)
        files = "--layout layout.csv --curves curves.csv --climate rose.csv --diameter 100 --hub-height 90"
        result = cli(f"farm {files} {flags} -o out", status=2)
        assert not (tmp_path / "out").exists()
        return result.err

    return error
