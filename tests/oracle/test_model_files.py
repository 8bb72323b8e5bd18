"""A case's OpenFAST files against the case."""

import pytest

from iecwind.oracle import OracleError, check
from tests.oracle.build import replace
from tests.oracle.build_swept import columns, is_clean, miswrite, spoil, write_dlc, write_models

FST, ELASTO, DISCON = "runs/1/case.fst", "runs/1/Elasto Dyn.dat", "runs/1/DISCON.IN"


def swept(folder, **more_keys):
    keys = {"ElastoDyn": {"blpitch1": [0.5, 2], "BldGagNd": [1, 2, 3]}, **more_keys}
    tags = {f"_A30_blpitch1+{pitch}": {"model_values": {"ElastoDyn.blpitch1": pitch}} for pitch in (0.5, 2)}
    write_dlc(folder, "NWP07", "normal_stop", tags, {"azimuth": [30], "keys": keys}, delay=10, azimuth=30)
    return write_models(folder, "SD_Time", [{"pitch": "5.0D-1"}, {"pitch": 2}])


@pytest.mark.parametrize(
    ("event", "inputs", "key"),
    [
        ("grid_loss", {}, "TimGenOf"),
        ("emergency_stop", {}, "TimGenOf"),
        ("pitch_runaway", {}, "TPitManS(1)"),
        ("pitch_stuck", {}, "TPitManS(1)"),
        ("yaw_fault", {}, "TYawManS"),
        ("start_up", {}, "SU_StartTime"),
        ("normal_stop", {}, "SD_Time"),
        ("normal_stop", {"fixed_pitch": True}, "THSSBrDp"),
    ],
)
def test_event_time(tmp_path, event, inputs, key):
    write_dlc(tmp_path, "NWP07", event, {"": 7}, inputs | {"override": {"9.1": {"event_delay": 7}}})
    timed = key.removesuffix("(1)")
    assert is_clean(write_models(tmp_path, timed))
    assert columns(write_models(tmp_path, timed, [{timed: 67.01}])) == {key}


@pytest.mark.parametrize(
    ("name", "old", "new", "column"),
    [
        (FST, "180 TMax", "120 TMax", "TMax"),
        (FST, "EDFile", "Other", "EDFile"),
        (FST, "Elasto Dyn.dat", "../0/Elasto Dyn.dat", "blpitch1"),
        (FST, "Elasto Dyn.dat", "absent.dat", "file"),
        (ELASTO, "30 Azimuth", "0 Azimuth", "Azimuth"),
        (ELASTO, "30 Azimuth", "! 30 Azimuth", "Azimuth"),
        (ELASTO, "2 BlPitch", "0.5 2 BlPitch", "blpitch1"),
        (ELASTO, "1, 2, 3", "1, 2", "BldGagNd"),
    ],
)
def test_miswritten(tmp_path, name, old, new, column):
    assert is_clean(swept(tmp_path))
    miswrite(tmp_path, name, old, new)
    assert columns(tmp_path) == {column}


@pytest.mark.parametrize(
    ("module", "key", "field", "values", "written"),
    [
        ("ElastoDyn", "FlapDOF2", "flap", {"-True": True, "-False": False}, ["T", "false"]),
        ("ElastoDyn", "DT", "dt", {"-no1": "default", "+0.01": 0.01}, ['"default"', "1E-2"]),
        ("DISCON", "F_FlCornerFreq", "corner", {"-no1": [0.2, 1], "-no2": [0.3, 1]}, ["0.2 1", "0.30  1.0"]),
    ],
)
def test_kinds_of_value(tmp_path, module, key, field, values, written):
    tags = {f"_{key}{word}": {"model_values": {f"{module}.{key}": value}} for word, value in values.items()}
    write_dlc(tmp_path, "NWP07", "none", tags, {"keys": {module: {key: list(values.values())}}})
    assert is_clean(write_models(tmp_path, None, [{field: text} for text in written]))
    assert columns(write_models(tmp_path, None, [{field: text} for text in reversed(written)])) == {key}


def test_users_own_keys(tmp_path):
    swept(tmp_path, fst={"tmax": 120}, rosco={"SD_Time": 99})
    miswrite(tmp_path, FST, "180 TMax", "120 TMax")
    miswrite(tmp_path, DISCON, "70\t", "99\t")
    assert is_clean(tmp_path)


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [(ELASTO, "30 Azimuth", "45 Azimuth", "Azimuth is 45 and not 30"), (FST, '"Elasto', '"../0/Elasto', "is 5.0D-1")],
)
def test_an_edit_is_a_note(tmp_path, name, old, new, said):
    replace(swept(tmp_path) / name, old, new)
    report = check(tmp_path)
    assert report.ok
    assert f"{name}: edited since it was written" in report.notes
    assert any(said in note for note in report.notes)


def test_missing_file_is_one_finding(tmp_path):
    (swept(tmp_path) / DISCON).unlink()
    (finding,) = check(tmp_path).findings
    assert (finding.file, finding.found) == (DISCON, "no such file")


def test_files_outside_the_set(tmp_path):
    folder = tmp_path / "set"
    folder.mkdir()
    (tmp_path / "own.dat").write_text("title\ntitle\n0 Azimuth - wrong, were it read\n")
    miswrite(swept(folder), FST, "Elasto Dyn.dat", "../../../own.dat")
    report = check(folder)
    assert report.ok
    assert "Azimuth was not checked where a case reads it from outside the set" in report.notes
    miswrite(folder, "runs/0/case.fst", "Elasto Dyn.dat", "../../../own.dat")
    assert columns(folder) == {"blpitch1"}
    with pytest.raises(OracleError, match="outside the set"):
        check(spoil(folder, fst_file="../own.dat"))
