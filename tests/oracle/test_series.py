"""A user's own series is checked for form, and against its digest."""

import pytest

from iecwind.oracle import check
from tests.oracle.build import INFLOW, edit_manifest, replace, save, single

BASICS = {"hub_height": 90, "diameter": 126, "decimals": 3, "units": "si"}
ROWS = "0 8 0 0 0 0.2 0 0\n1 9.5 3 0 0 0.2 0 0\n2 9 1 0 0 0.2 0 0\n"


@pytest.fixture
def path(tmp_path):
    header = "".join(f"! {k} = {v}\n" for k, v in {"iecwind": 1, "code": "SERIES_MAST", **BASICS}.items())
    inputs = {**BASICS, "direction": 0, **dict.fromkeys(["class", "vref", "iref", "vave"])}
    files = {"wind_file": "SERIES_MAST.wnd", "inflow_file": "SERIES_MAST_InflowWind.dat"}
    texts = dict(zip(files.values(), [header + ROWS, INFLOW.format(code="SERIES_MAST", **inputs)], strict=True))
    case = {**single("SERIES_MAST", 0), "code": "SERIES_MAST", "model": "series", **files}
    return save(tmp_path, inputs, [case], texts) / "SERIES_MAST.wnd"


def columns(path):
    return {finding.column for finding in check(path).findings}


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_clean(path, line_end):
    path.write_bytes(path.read_bytes().replace(b"\n", line_end))
    for entry in (path, path.parent, path.with_name("SERIES_MAST_InflowWind.dat")):
        report = check(entry)
        assert (report.files, report.rows, report.findings) == (1, 3, ())
        (note,) = report.notes
        assert "not compared with the standard" in note


@pytest.mark.parametrize(
    ("old", "new", "column"),
    [("9.5", "nan", "speed"), ("\n2 9", "\n1 9", "time"), ("9.5", "fast", "row"), (ROWS, "", "rows")],
)
def test_bad_rows(path, old, new, column):
    replace(path, old, new)
    assert columns(path) == columns(path.parent) == {column}


def test_edited_value(path):
    replace(path, "9.5", "9.6")
    assert (columns(path), columns(path.parent)) == (set(), {"sha256"})


def test_unlisted(path):
    edit_manifest(path.parent, lambda m: m["files"].pop(path.name))
    assert columns(path.parent) == {"sha256"}


def test_wrong_inflow_input(path):
    replace(path.with_name("SERIES_MAST_InflowWind.dat"), "90 RefHt_Uni", "80 RefHt_Uni")
    assert columns(path) == columns(path.parent) == {"RefHt_Uni"}
