"""Each planted fault is found and located."""

import pytest

from iecwind.oracle import Finding, check
from iecwind.oracle.wnd import COLUMNS
from tests.oracle.build import INPUTS, edit_manifest, edit_row, replace, rows, write_set


def columns(path):
    return {finding.column for finding in check(path).findings}


@pytest.mark.parametrize(
    ("code", "speed", "fault", "column"),
    [("EOGO", 25, {"eog_factor": 3.2}, "gust"), ("EWSV+11.4", 11.4, {"ews_factor": 0.14}, "vertical shear")],
)
def test_wrong_constant(tmp_path, code, speed, fault, column):
    report = check(write_set(tmp_path, {code: speed}, {"shear": 0.14}, **fault))
    index = COLUMNS.index(column)
    wrong = [
        Finding(f"{code}.wnd", round(good[0], 3), column, f"{good[index]:z.3f}", f"{bad[index]:z.3f}")
        for good, bad in zip(rows(code, speed, INPUTS), rows(code, speed, INPUTS, **fault), strict=True)
        if abs(round(bad[index], 3) - good[index]) > 0.0005001
    ]
    assert not report.ok
    assert [finding for finding in report.findings if finding.column == column] == wrong[:3]
    assert f"{code}.wnd: {len(wrong) - 3} more in {column}" in report.notes


def test_flipped_sign(folder):
    edit_row(folder / "ECD+R.wnd", 70, lambda fields: [*fields[:2], "-" + fields[2], *fields[3:]])
    findings = check(folder).findings
    assert findings[0] == Finding("ECD+R.wnd", 70, "direction", f"{720 / 11.4:.3f}", f"{-720 / 11.4:.3f}")
    assert {finding.column[0] for finding in findings[1:]} == {"v"}


@pytest.mark.parametrize("offset", [0.003, -0.003, float("nan"), float("inf"), 1e300])
@pytest.mark.parametrize("index", range(9))
def test_one_wrong_value(tmp_path, index, offset):
    changes = {"upflow_column": True, "slope": 8}
    write_set(tmp_path, {"EOGO": 25}, changes)
    right = rows("EOGO", 25, {**INPUTS, **changes})[51][index]
    wrong = f"{right + offset:.3f}"
    edit_row(tmp_path / "EOGO.wnd", 65, lambda fields: [*fields[:index], wrong, *fields[index + 1 :]])
    expected = Finding("EOGO.wnd", 65, COLUMNS[index], f"{right:.3f}", "1e+300" if offset == 1e300 else wrong)
    assert expected in check(tmp_path).findings


@pytest.mark.parametrize("entry", ["", "EWSH-25.0.wnd", "EWSH-25.0_InflowWind.dat"])
def test_wrong_reference_length(folder, entry):
    replace(folder / "EWSH-25.0_InflowWind.dat", "126 RefLength", "63 RefLength")
    key, *velocities = check(folder / entry).findings
    assert key == Finding("EWSH-25.0_InflowWind.dat", None, "RefLength", "126", "63")
    assert {finding.column for finding in velocities} == {"u at y=63 z=90", "u at y=-63 z=90"}
    for finding in velocities:  # half the length doubles the shear
        assert finding.file == "EWSH-25.0.wnd"
        assert 60 < finding.time < 72
        assert float(finding.found) - 25 == pytest.approx(2 * (float(finding.expected) - 25), abs=0.013)


def test_wrong_reference_height(folder):
    replace(folder / "NWP07_InflowWind.dat", "90 RefHt_Uni", "80 RefHt_Uni")
    assert check(folder).findings[:2] == (
        Finding("NWP07_InflowWind.dat", None, "RefHt_Uni", "90", "80"),
        Finding("NWP07.wnd", 0, "u at y=0 z=90", "7.0000", f"{7 * (90 / 80) ** 0.2:.4f}"),
    )


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("2      WindType", "1 WindType", {"WindType"}),
        ("0 PropagationDir", "5 PropagationDir", {"PropagationDir"}),
        ("0      VFlowAng", "8 VFlowAng", {"VFlowAng", "w at y=0 z=90"}),
        ("False  VelInterpCubic", "True VelInterpCubic", {"VelInterpCubic"}),
        ("False  VelInterpCubic", "", {"VelInterpCubic"}),
        ("EOGO.wnd", "NWP07.wnd", {"FileName_Uni"}),
        ("126 RefLength", "0 RefLength", {"RefLength", "u at y=0 z=90"}),
        ("90 RefHt_Uni", "-90 RefHt_Uni", {"RefHt_Uni"}),
        ("126 RefLength", "", {"RefLength"}),
        ("END", "", {"file"}),
    ],
)
def test_wrong_inflow_input(folder, old, new, expected):
    replace(folder / "EOGO_InflowWind.dat", old, new)
    assert columns(folder) >= expected


def test_missing_row(folder):
    edit_row(folder / "EOGO.wnd", 63.3, lambda fields: [])
    assert check(folder).findings == (
        Finding("EOGO.wnd", None, "rows", "107", "106"),
        Finding("EOGO.wnd", 63.3, "time", "a row", "no row"),
    )


def test_repeated_row(folder):
    edit_row(folder / "EOGO.wnd", 0, lambda fields: [*fields, "\n", *fields])
    assert Finding("EOGO.wnd", 0, "time", "later than 0", "0") in check(folder).findings


def test_unordered_ninth_column(folder):
    edit_row(folder / "NWP07.wnd", 0, lambda fields: [*fields, "0"])
    assert check(folder).findings == (Finding("NWP07.wnd", 0, "columns", "8", "9"),)


def test_swapped_files(folder):
    one, other = folder / "EWM50.wnd", folder / "EWM01.wnd"
    text = one.read_text()
    one.write_text(other.read_text())
    other.write_text(text)
    assert set(check(folder).findings) >= {
        Finding("EWM50.wnd", None, "code", "EWM50", "EWM01"),
        Finding("EWM50.wnd", 0, "speed", "59.500", "47.600"),
        Finding("EWM01.wnd", 0, "speed", "47.600", "59.500"),
    }
    assert columns(one) == {"code"}


def test_class_name_outranks_stated_numbers(tmp_path):
    write_set(tmp_path, {"EWM50": 70}, {"vref": 50})
    assert set(check(tmp_path).findings) >= {
        Finding("manifest.json", None, "vref", "42.5", "50"),
        Finding("manifest.json", None, "vave", "8.5", "10"),
        Finding("EWM50.wnd", None, "vref", "42.5", "50"),
        Finding("EWM50.wnd", 0, "speed", "59.500", "70.000"),
    }
    assert columns(tmp_path / "EWM50.wnd") >= {"vref", "speed"}


def test_manifest_outranks_header(folder):
    replace(folder / "EOGO.wnd", "cut_out = 25", "cut_out = 24")
    assert check(folder).findings == (Finding("EOGO.wnd", None, "cut_out", "25", "24"),)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("model", "NTM"),
        ("model", "EOG"),
        ("code", None),
        ("wind_speed", 0.7),
        ("shear", 0.11),
        ("wind_file", None),
        ("wind_file", "EOGO.wnd"),
        ("inflow_file", None),
    ],
)
def test_wrong_case(folder, key, value):
    late = {"id": "DLClate_NWP07", "dlc": "late", key: value}
    edit_manifest(folder, lambda m: m["cases"].append(m["cases"][0] | late))
    (finding,) = check(folder).findings
    assert (finding.file, finding.column) == ("manifest.json", key)
    assert finding.found.endswith("(case DLClate_NWP07)")
