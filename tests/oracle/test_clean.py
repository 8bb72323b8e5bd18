"""Right files pass, by every way in and however they were saved."""

import pytest

from iecwind.oracle import Report, check
from tests.oracle.build import SPEEDS, edit_manifest, replace, write_set

ROWS = 3 * 1 + 2 * (107 + 62 + 102 + 122)


def test_set(folder):
    assert check(folder) == check(str(folder / "manifest.json")) == Report(len(SPEEDS), ROWS, (), ())
    assert check(folder).ok


@pytest.mark.parametrize(
    "changes",
    [
        {"slope": 8, "shear": 0.142857},
        {"slope": -8, "decimals": 9},
        {"decimals": 1},
        {"start": 0},
        {"dt": 0.0625},
        {"dt": 0.4},
        {"upflow_column": True, "direction": -15},
        {"hub_height": 30, "diameter": 40, "edition": "3"},
        {"class": "IIA+", "iref": 0.18},
        {"class": "IIS", "iref": 0.21},
    ],
    ids=str,
)
def test_options(tmp_path, changes):
    assert check(write_set(tmp_path, changes=changes)).findings == ()


@pytest.mark.parametrize(
    ("changes", "speeds"),
    [
        ({"class": "IIB,T"}, {"EWM50": 79.8, "EWM01": 63.84, "EOG60.0": 60}),
        ({"class": "S", "vref": 24, "iref": 0.2}, {"EWM50": 33.6, "EOGO": 25, "ECD+3.5": 3.5}),
        (
            {"units": "english", "slope": 5},
            {"NWP10": 10, "EOGR+6.0": 11.4 + 6 / 3.2808, "EWSV-40": 40 / 3.2808, "ECD+32.808": 10},
        ),
    ],
)
def test_classes_and_units(tmp_path, changes, speeds):
    report = check(write_set(tmp_path, speeds, changes))
    assert (report.files, report.findings) == (len(speeds), ())


def test_shared_file_is_audited_once(folder):
    def repeat(manifest):
        manifest["cases"] += [case | {"id": f"DLC9.1_{case['code']}", "dlc": "9.1"} for case in manifest["cases"]]

    edit_manifest(folder, repeat)
    assert check(folder) == Report(len(SPEEDS), ROWS, (), ())


def test_lone_file(folder):
    wind, inflow = folder / "EOGO.wnd", folder / "EOGO_InflowWind.dat"
    assert check(wind) == check(inflow) == Report(1, 107, (), ())
    replace(inflow, "0 PropagationDir", "20 PropagationDir")
    assert check(wind).ok
    assert "PropagationDir turns the wind by 20" in check(wind).notes[0]
    inflow.unlink()
    report = check(wind.rename(folder / "gust.wnd"))
    assert report.ok
    assert "assumed RefHt_Uni = 90 and RefLength = 126" in report.notes[0]


def test_folder_without_manifest(folder):
    (folder / "manifest.json").unlink()
    report = check(folder)
    assert (report.files, report.rows, report.findings) == (len(SPEEDS), ROWS, ())


def test_layout_before_openfast_3_5(tmp_path):
    write_set(tmp_path, {"EOGO": 25}, {"openfast": "3.4"})
    assert [finding.column for finding in check(tmp_path).findings] == ["VelInterpCubic"]
    replace(tmp_path / "EOGO_InflowWind.dat", "False  VelInterpCubic - flag\n", "")
    assert check(tmp_path).ok


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_saved_again(folder, encoding):
    for path in folder.iterdir():
        text = path.read_text().replace("\t", "  ").replace("Free", "8°") + "\n \n"
        text = text.replace("RefLength", "REFLENGTH").replace("hub_height", "Hub_Height")
        path.write_bytes(text.replace("\n", "\r\n").encode(encoding))
    report = check(folder)
    assert (report.rows, report.findings) == (ROWS, ())
    *of_encoding, of_edits = report.notes
    assert of_edits.endswith(" and 20 more: edited since it was written")
    assert ["on which InflowWind stops" in note for note in of_encoding] == ([] if encoding == "cp1252" else [True])


def test_unused_wind_file_is_noted(folder):
    (folder / "old.wnd").write_text("")
    assert check(folder).notes == ("old.wnd: no case uses it, so it was not checked",)
