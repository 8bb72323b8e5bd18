"""Input that cannot be audited is refused by name; one bad file does not stop a set."""

import random
import struct

import pytest

from iecwind.oracle import OracleError, check
from tests.oracle.build import SPEEDS, edit_manifest, edit_row, replace, write_set

BLADED = struct.pack("<hhifff", -99, 4, 3, 50.0, 0.03, 90.0) + bytes(64)


def test_nothing_there(tmp_path):
    with pytest.raises(OracleError, match="absent: no such file or folder"):
        check(tmp_path / "absent")
    with pytest.raises(OracleError, match=r"no manifest\.json and no \.wnd"):
        check(tmp_path)


@pytest.mark.parametrize(
    ("text", "message"),
    [('{\n"format": 1,\n"inp', "line 3: cut off"), ("[" * 100_000, "too deep"), ("[]", "JSON object")],
    ids=["cut off", "nested", "list"],
)
def test_unreadable_manifest(folder, text, message):
    (folder / "manifest.json").write_text(text)
    with pytest.raises(OracleError, match=rf"manifest\.json: .*{message}"):
        check(folder)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda m: m.update(format=2), "format 2 is newer"),
        (lambda m: m.update(cases=[]), "no cases"),
        (lambda m: m["inputs"].update(edition="1"), "edition must be 4 or 3 or 2 or 61400-2"),
        (lambda m: m["inputs"].update(dt=1e-9), "dt must be"),
        (lambda m: m["inputs"].update(diameter=200), "twice the hub height"),
        (lambda m: m["cases"][0].update(wind_file="/a.wnd"), "absolute"),
        (lambda m: m["cases"][0].update(wind_file="C:\\a.wnd"), "absolute"),
        (lambda m: m["cases"][0].update(inflow_file="a/../../a.dat"), "outside the set"),
        (lambda m: m["files"].update({"..\\a.csv": "0"}), "outside the set"),
    ],
)
def test_refused_manifest(folder, edit, message):
    edit_manifest(folder, edit)
    with pytest.raises(OracleError, match=message):
        check(folder)


def test_link_out_of_the_set(folder):
    outside = (folder / "EOGO.wnd").rename(folder.parent / "EOGO.wnd")
    (folder / "EOGO.wnd").symlink_to(outside)
    with pytest.raises(OracleError, match="outside the set"):
        check(folder)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("iecwind = 1", "iecwind = 2", "line 1: header format 2"),
        ("code = EOGO", "code = EOGX", "line 2: EOGX is not a condition code"),
        ("class = IIB", "class = IVB", "line 4: class must be"),
        ("rated = 11.4", "rated = 11,4", "line 10: rated must be a number"),
        ("! slope = 0", "! rated = 12", "line 13: rated differs from line 10"),
    ],
)
def test_refused_header(folder, old, new, message):
    replace(folder / "EOGO.wnd", old, new)
    with pytest.raises(OracleError, match=rf"EOGO\.wnd: {message}"):
        check(folder / "EOGO.wnd")
    assert {finding.file for finding in check(folder).findings} == {"EOGO.wnd"}


def test_binary_wind_file(folder):
    (folder / "box.wnd").write_bytes(BLADED)
    with pytest.raises(OracleError, match=r"box\.wnd: binary"):
        check(folder / "box.wnd")
    (folder / "manifest.json").unlink()
    report = check(folder)
    assert (report.files, [finding.file for finding in report.findings]) == (len(SPEEDS), ["box.wnd"])


def test_too_large(folder):
    path = folder / "EOGO.wnd"
    path.write_text("0 1 0 0 0 0 0 0\n" * 500_001)
    with pytest.raises(OracleError, match="line 500001: more than 500,000 rows"):
        check(path)
    with path.open("wb") as stream:
        stream.truncate(200_000_001)
    with pytest.raises(OracleError, match="larger than 200 MB"):
        check(folder)


def test_inflow_input_that_leads_nowhere(folder):
    (folder / "EOGO.wnd").unlink()
    with pytest.raises(OracleError, match=r"FileName_Uni names .*EOGO\.wnd: no such file"):
        check(folder / "EOGO_InflowWind.dat")
    with pytest.raises(OracleError, match="not an InflowWind input"):
        check(folder / "cases.csv")


def test_bad_files_do_not_stop_a_set(folder):
    (folder / "cases.csv").unlink()
    (folder / "EWM50.wnd").unlink()
    (folder / "EWM01.wnd").write_bytes(BLADED)
    (folder / "NWP07_InflowWind.dat").write_text("")
    (folder / "EOGO.wnd").write_bytes((folder / "EOGO.wnd").read_bytes()[:2000])
    edit_row(folder / "ECD+R.wnd", 0, lambda fields: ["*********", *fields[1:]])
    report = check(folder)
    first = {finding.file: finding.found for finding in reversed(report.findings)}
    assert report.files == len(SPEEDS) - 2
    assert first.pop("cases.csv") == first.pop("EWM50.wnd") == "no such file"
    assert first.pop("ECD+R.wnd").startswith("line 19: *********")
    assert set(first) == {"EWM01.wnd", "NWP07_InflowWind.dat", "EOGO.wnd"}


@pytest.mark.parametrize("name", ["EDC+I.wnd", "EDC+I_InflowWind.dat", "manifest.json"])
def test_random_damage_gives_a_report_or_a_refusal(tmp_path, name):
    path = write_set(tmp_path, {"EDC+I": 3}, {"dt": 2}) / name
    clean, chance, outcomes = path.read_bytes(), random.Random(1), set()
    for _ in range(300):
        at = chance.randrange(len(clean))
        junk = chance.choice([b"", b"-", b"e999", b"nan", b"\n", b'"', b"9" * 400, chance.randbytes(3)])
        path.write_bytes(clean[:at] + junk + clean[at + chance.randrange(4) :])
        try:
            outcomes.add("passed" if check(path).ok else "failed")
        except OracleError:
            outcomes.add("refused")
    assert outcomes >= {"failed", "refused"}
